#include "proto/base64.h"

#include "proto/base/alloc.h"

#define SPACE " \t\r\n"

static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

char *base64_encode(const uint8_t *bytes, size_t length)
{
    char *text = xcalloc((length + 2) / 3 * 4 + 1, 1);
    char *out = text;

    for (size_t at = 0; at < length; at += 3) {
        size_t have = MIN(length - at, 3);
        uint32_t group = 0;

        for (size_t i = 0; i < have; i++)
            group |= (uint32_t)bytes[at + i] << (16 - 8 * i);
        for (size_t i = 0; i < 4; i++)
            *out++ = i <= have ? digits[group >> (18 - 6 * i) & 63] : '=';
    }
    return text;
}

bool base64_decode(const char *text, struct buffer *bytes)
{
    uint32_t group = 0;
    int bits = 0;

    for (; *text && *text != '='; text++) {
        const char *digit = strchr(digits, *text);

        if (!digit && strchr(SPACE, *text))
            continue;
        if (!digit)
            return false;
        group = group << 6 | (digit - digits);
        bits += 6;
        if (bits >= 8) {
            bits -= 8;
            buffer_add(bytes, &(uint8_t){group >> bits}, 1);
        }
    }
    return bits != 6 && text[strspn(text, "=" SPACE)] == '\0';
}
