#include "proto/base/decode.h"

#include "proto/base/utf8.h"

/* Bytes 0x80 to 0x9F. The rest of Windows-1252 is Latin-1. */
static const uint16_t windows_1252[32] = {
    0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178,
};

static const struct mark {
    const char *bytes;
    size_t length;
    int unit;
    bool big_endian;
} marks[] = {
    {"\xFF\xFE\0\0", 4, 4, false}, {"\0\0\xFE\xFF", 4, 4, true}, {"\xEF\xBB\xBF", 3, 1, false},
    {"\xFF\xFE", 2, 2, false},     {"\xFE\xFF", 2, 2, true},
};

/* Unmarked UTF-16 gives itself away: spaces, digits and Latin letters have a zero high byte. */
static void guess_unmarked(struct decoder *decoder)
{
    size_t length = MIN(decoder->held.length, 256) & ~(size_t)1;
    size_t zeros[2] = {0, 0};

    for (size_t i = 0; i < length; i++)
        zeros[i % 2] += decoder->held.data[i] == '\0';
    size_t most = MAX(zeros[0], zeros[1]);
    decoder->unit = most * 4 > length && MIN(zeros[0], zeros[1]) * 4 < most ? 2 : 1;
    decoder->big_endian = zeros[0] > zeros[1];
}

static void detect(struct decoder *decoder, bool last)
{
    struct buffer *held = &decoder->held;

    for (const struct mark *mark = marks; mark < marks + COUNT(marks); mark++) {
        if (memcmp(held->data, mark->bytes, MIN(mark->length, held->length)) != 0)
            continue;
        if (held->length >= mark->length) {
            decoder->unit = mark->unit;
            decoder->big_endian = mark->big_endian;
            buffer_drop_front(held, mark->length);
            return;
        }
        if (!last)
            return;
    }
    if (last || held->length > 1 || held->data[0] == '\n')
        guess_unmarked(decoder);
}

static uint32_t unit_at(const struct decoder *decoder, const char *bytes)
{
    uint32_t value = 0;

    for (int i = 0; i < decoder->unit; i++)
        value = value << 8 | (uint8_t)bytes[decoder->big_endian ? i : decoder->unit - 1 - i];
    return value;
}

/* The next two return the size of the first character, or 0 to wait for more bytes. */
static size_t next_narrow(const char *bytes, size_t length, bool last, uint32_t *code)
{
    int size = utf8_decode(bytes, length, code);
    uint8_t byte = bytes[0];

    if (size > 0 || (size < 0 && !last))
        return MAX(size, 0);
    *code = byte < 0xA0 ? windows_1252[byte & 31] : byte;
    return 1;
}

static size_t next_wide(const struct decoder *decoder, const char *bytes, size_t length, bool last,
                        uint32_t *code)
{
    size_t size = decoder->unit;
    uint32_t first = length >= size ? unit_at(decoder, bytes) : 0;
    bool pair = size == 2 && first >= 0xD800 && first < 0xDC00;

    *code = UTF8_REPLACEMENT;
    if (length < (pair ? 4 : size))
        return last ? length : 0;
    if (pair && unit_at(decoder, bytes + 2) >> 10 == 0xDC00 >> 10) {
        *code = 0x10000 + ((first & 0x3FF) << 10 | (unit_at(decoder, bytes + 2) & 0x3FF));
        return 4;
    }
    if (first < 0xD800 || (first > 0xDFFF && first <= 0x10FFFF))
        *code = first;
    return size;
}

static void drain(struct decoder *decoder, bool last, struct buffer *out)
{
    struct buffer *held = &decoder->held;
    size_t at = 0;

    if (!decoder->unit && held->length)
        detect(decoder, last);
    while (decoder->unit && at < held->length) {
        uint32_t code;
        size_t size = decoder->unit == 1
                          ? next_narrow(held->data + at, held->length - at, last, &code)
                          : next_wide(decoder, held->data + at, held->length - at, last, &code);
        if (!size)
            break;
        utf8_add(out, code ? code : UTF8_REPLACEMENT);
        at += size;
    }
    buffer_drop_front(held, at);
}

void decoder_feed(struct decoder *decoder, const void *bytes, size_t length, struct buffer *out)
{
    buffer_add(&decoder->held, bytes, length);
    drain(decoder, false, out);
}

void decoder_finish(struct decoder *decoder, struct buffer *out)
{
    drain(decoder, true, out);
    buffer_free(&decoder->held);
}

void decode_text(const void *bytes, size_t length, struct buffer *out)
{
    struct decoder decoder = {0};

    decoder_feed(&decoder, bytes, length, out);
    decoder_finish(&decoder, out);
}
