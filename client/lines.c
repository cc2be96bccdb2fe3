#include "client/lines.h"

#include <errno.h>
#include <unistd.h>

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

/* Frees `text`. */
static void split(struct lines *lines, struct buffer *text)
{
    for (const char *at = buffer_text(text); *at;) {
        size_t length = strcspn(at, "\r\n");
        size_t room = LONGEST - lines->line.length;

        buffer_add(&lines->line, at, length <= room ? length : utf8_prefix(at, room));
        at += length;
        if (*at)
            end_line(lines, *at++);
    }
    buffer_free(text);
}

int lines_read(struct lines *lines, int fd)
{
    struct buffer text = {0};
    char chunk[16384];
    ssize_t got = read(fd, chunk, sizeof chunk);

    if (got < 0)
        return errno == EINTR || errno == EAGAIN ? 1 : -errno;
    decoder_feed(&lines->decoder, chunk, got, &text);
    split(lines, &text);
    return got > 0;
}

void lines_finish(struct lines *lines)
{
    struct buffer text = {0};

    decoder_finish(&lines->decoder, &text);
    split(lines, &text);
    if (lines->line.length)
        hand_over(lines);
    buffer_free(&lines->line);
}
