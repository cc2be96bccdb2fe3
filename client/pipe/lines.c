#include "client/pipe/lines.h"

#include "proto/base/utf8.h"
#include "proto/protocol.h"

enum { LONGEST = 32 * LOG_LINE_BYTES }; /* Enough when every letter comes with a colour. */

static void hand_over(struct lines *lines)
{
    lines->take(lines->context, buffer_text(&lines->line));
    buffer_truncate(&lines->line, 0);
}

/* A bare CR ends a line too, since progress meters never send anything else. */
static void end_line(struct lines *lines, char ending)
{
    bool has_text = lines->line.length > 0;

    if (has_text || (ending == '\n' && !lines->after_return))
        hand_over(lines);
    lines->after_return = ending == '\r' && (has_text || lines->after_return);
}

void lines_feed(struct lines *lines, const char *text, bool last)
{
    for (const char *at = text; *at;) {
        size_t length = strcspn(at, "\r\n");
        size_t room = LONGEST - lines->line.length;

        buffer_add(&lines->line, at, length <= room ? length : utf8_prefix(at, room));
        at += length;
        if (*at)
            end_line(lines, *at++);
    }
    if (last && lines->line.length)
        hand_over(lines);
    if (last)
        buffer_free(&lines->line);
}
