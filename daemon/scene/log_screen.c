#include "daemon/scene/log_screen.h"

#include <stdlib.h>

#include "daemon/render/prepare.h"
#include "proto/base/alloc.h"
#include "proto/base/utf8.h"

static const char *lines_of(const struct screen *screen)
{
    const struct item *item = screen ? items_find(&screen->items, LOG_ID) : NULL;

    return item && item_is_log(item) ? item->text.string : NULL;
}

bool log_screen_is(const struct screen *screen)
{
    return lines_of(screen);
}

static const char *last_lines(const char *text, size_t length)
{
    const char *end = text + length;

    for (int i = 0; i < LOG_LINES; i++)
        if (!(end = memrchr(text, '\n', end - text)))
            return text;
    return end + 1;
}

static void add_line(struct buffer *text, const char *line, size_t length)
{
    size_t kept = utf8_prefix(line, MIN(length, LOG_LINE_BYTES));

    buffer_add_text(text, "\n");
    buffer_add(text, line, kept);
    buffer_add_text(text, kept < length ? "…" : "");
}

struct item *log_screen_extend(const struct screen *screen, const char *line)
{
    const char *before = lines_of(screen);
    char *prepared = text_prepare(line);
    struct buffer text = {0};
    const char *at = prepared;

    buffer_add_text(&text, before ? before : "");
    do {
        size_t length = strcspn(at, "\n");

        add_line(&text, at, length);
        at += length + (at[length] == '\n');
    } while (*at);

    struct item *item = item_new(ITEM_TEXT);
    item->id = xstrdup(LOG_ID);
    item->text.font = xstrdup(LOG_FONT);
    item->text.overflow = OVERFLOW_TAIL;
    item->text.string = xstrdup(last_lines(text.data + !before, text.length - !before));
    buffer_free(&text);
    free(prepared);
    return item;
}
