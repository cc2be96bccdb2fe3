#include "daemon/service/server/inbox.h"

#include "proto/base/utf8.h"
#include "proto/protocol.h"

void inbox_add(struct inbox *inbox, const char *bytes, size_t length)
{
    const char *from = inbox->skipping ? memchr(bytes, '\n', length) : bytes;

    if (!from)
        return;
    inbox->skipping = false;
    buffer_add(&inbox->bytes, from, bytes + length - from);
}

void inbox_skip(struct inbox *inbox)
{
    buffer_free(&inbox->bytes);
    *inbox = (struct inbox){.skipping = true, .ended = inbox->ended};
}

static enum inbox_result take_any(struct inbox *inbox, char **line, size_t *length)
{
    size_t size = inbox->bytes.length;

    if (inbox->taken == size)
        return INBOX_EMPTY;

    char *data = inbox->bytes.data;
    char *end = memchr(data + inbox->scanned, '\n', size - inbox->scanned);
    *line = data + inbox->taken;
    *length = (end ? end : data + size) - *line;

    bool too_long = *length - (*length && (*line)[*length - 1] == '\r') > LIMIT_LINE;
    if (!end && too_long) {
        inbox_skip(inbox);
    } else if (!end && !inbox->ended) {
        inbox->scanned = size;
        return INBOX_EMPTY;
    } else {
        (*line)[*length] = '\0';
        inbox->taken = inbox->scanned = end ? (size_t)(end + 1 - data) : size;
    }
    return too_long ? INBOX_TOO_LONG : INBOX_LINE;
}

enum inbox_result inbox_take(struct inbox *inbox, char **line, size_t *length)
{
    enum inbox_result result;

    while ((result = take_any(inbox, line, length)) == INBOX_LINE) {
        size_t mark = starts_with(*line, UTF8_BYTE_ORDER_MARK) ? strlen(UTF8_BYTE_ORDER_MARK) : 0;

        *line += mark;
        *length -= mark;
        if (strspn(*line, " \t\r") < *length)
            break;
    }
    return result;
}

size_t inbox_next_length(const struct inbox *inbox)
{
    const char *data = buffer_text(&inbox->bytes);
    const char *end = memchr(data + inbox->scanned, '\n', inbox->bytes.length - inbox->scanned);

    if (end)
        return end + 1 - data - inbox->taken;
    return inbox->ended ? inbox->bytes.length - inbox->taken : 0;
}

void inbox_compact(struct inbox *inbox)
{
    struct buffer rest = {0};

    if (!inbox->taken)
        return;
    buffer_add(&rest, inbox->bytes.data + inbox->taken, inbox->bytes.length - inbox->taken);
    buffer_free(&inbox->bytes);
    inbox->bytes = rest;
    inbox->scanned -= inbox->taken;
    inbox->taken = 0;
}
