#include "proto/base/plain.h"

#include "proto/base/utf8.h"

enum { ESC = 0x1B, CSI = 0x9B, TAB_STOP = 8 };

bool plain_is_control(uint32_t code)
{
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

bool plain_has_control(const char *text)
{
    while (*text)
        if (plain_is_control(utf8_next(&text)))
            return true;
    return false;
}

static const char *skip_range(const char *text, char low, char high)
{
    while (*text >= low && *text <= high)
        text++;
    return text;
}

/* A sequence is bytes from space up to `last_inner`, and then one final byte (ECMA-48). */
static const char *skip_sequence(const char *text, char last_inner)
{
    text = skip_range(text, ' ', last_inner);
    return text + (*text > last_inner && *text <= '~');
}

static const char *skip_escape(const char *text)
{
    if (*text == '[')
        return skip_sequence(text + 1, '?');
    if (*text && strchr("]PX^_", *text)) /* A title or a link. Its terminator is dropped later. */
        return text + strcspn(text, "\a\x1B\n");
    return skip_sequence(text, '/');
}

const char *plain_skip_escape(const char *text)
{
    return *text == ESC ? skip_escape(text + 1) : text;
}

static bool is_accent(uint32_t code)
{
    return code >= 0x300 && code < 0x370;
}

void plain_clean(struct buffer *out, const char *text)
{
    size_t column = 0;

    while (*text) {
        uint32_t code = utf8_next(&text);

        if (code == ESC) {
            text = skip_escape(text);
        } else if (code == CSI) {
            text = skip_sequence(text, '?');
        } else if (code == '\t') {
            buffer_repeat(out, ' ', TAB_STOP - column % TAB_STOP);
            column = 0;
        } else if (code == '\n' || (code == '\r' && *text != '\n' && *text != '\r')) {
            buffer_add_text(out, "\n");
            column = 0;
        } else if (!plain_is_control(code) && code != 0xFEFF) {
            utf8_add(out, code);
            column += !is_accent(code);
        }
    }
}

void plain_add_escape(struct buffer *out, uint32_t code)
{
    char escape[6] = {'\\', 'u'};

    for (int i = 5; i > 1; i--, code >>= 4)
        escape[i] = "0123456789abcdef"[code & 15];
    buffer_add(out, escape, sizeof escape);
}

void plain_escape(struct buffer *out, const char *text)
{
    while (*text) {
        const char *run = text;

        text = skip_range(text, ' ', '~'); /* Copied at once, as a reply can be megabytes. */
        buffer_add(out, run, text - run);
        if (!*text)
            break;

        uint32_t code = utf8_next(&text);
        if (plain_is_control(code))
            plain_add_escape(out, code);
        else
            utf8_add(out, code);
    }
}
