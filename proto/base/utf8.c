#include "proto/base/utf8.h"

static bool is_continuation(char byte)
{
    return (byte & 0xC0) == 0x80;
}

int utf8_decode(const char *text, size_t length, uint32_t *code)
{
    static const uint32_t smallest[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    uint8_t lead = text[0];

    *code = lead;
    if (lead < 0x80)
        return 1;
    if (lead < 0xC2 || lead > 0xF4)
        return 0;

    int size = 2 + (lead >= 0xE0) + (lead >= 0xF0);
    *code = lead & (0x7F >> size);
    for (int i = 1; i < size; i++) {
        if ((size_t)i == length)
            return -1;
        if (!is_continuation(text[i]))
            return 0;
        *code = *code << 6 | (text[i] & 0x3F);
    }
    bool surrogate = *code >= 0xD800 && *code <= 0xDFFF;
    return *code < smallest[size] || *code > 0x10FFFF || surrogate ? 0 : size;
}

uint32_t utf8_next(const char **text)
{
    uint32_t code;
    int size = utf8_decode(*text, 4, &code); /* It never reads past the NUL. */

    *text += MAX(size, 1);
    return size > 0 ? code : UTF8_REPLACEMENT;
}

void utf8_add(struct buffer *out, uint32_t code)
{
    static const uint8_t leads[] = {[2] = 0xC0, [3] = 0xE0, [4] = 0xF0};
    int size = 1 + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    uint8_t bytes[4];

    for (int i = size - 1; i > 0; i--, code >>= 6)
        bytes[i] = 0x80 | (code & 0x3F);
    bytes[0] = leads[size] | code;
    buffer_add(out, bytes, size);
}

size_t utf8_length(const char *text)
{
    size_t count = 0;

    for (; *text; text++)
        count += !is_continuation(*text);
    return count;
}

size_t utf8_prefix(const char *text, size_t limit)
{
    size_t size = strnlen(text, limit);

    while (size && is_continuation(text[size]))
        size--;
    return size;
}
