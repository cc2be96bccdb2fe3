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

/* Detects UTF-16 without a byte order mark: spaces, digits and Latin letters have a zero high
 * byte. */
static void guess_unmarked(struct decoder *decoder)
{
    size_t length = MIN(decoder->held.length, 256) & ~(size_t)1;
    size_t zeros[2] = {0, 0};

    for (size_t i = 0; i < length; i++)
        zeros[i % 2] += decoder->held.data[i] == '\0';
    size_t most = MAX(zeros[0], zeros[1]);
    decoder->unit = most * 4 > length && MIN(zeros[0], zeros[1]) * 4 < most ? 2 : 1;
    decoder->big_endian = zeros[0] > zeros[1];
    decoder->by_locale = decoder->unit == 1 && charset_is_named();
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

static uint32_t from_windows_1252(uint8_t byte)
{
    return byte >= 0x80 && byte < 0xA0 ? windows_1252[byte & 31] : byte ? byte : UTF8_REPLACEMENT;
}

/* The next two return the size of the first character, or 0 to wait for more bytes. */
static size_t next_narrow(const char *bytes, size_t length, bool last, uint32_t *code)
{
    int size = utf8_decode(bytes, length, code);

    if (size > 0 || (size < 0 && !last))
        return MAX(size, 0);
    *code = from_windows_1252(bytes[0]);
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

/* These return how many bytes they have dealt with. */
static size_t add_unicode(const struct decoder *decoder, const char *bytes, size_t length,
                          bool last, struct buffer *out)
{
    size_t at = 0;

    while (at < length) {
        uint32_t code;
        size_t size = decoder->unit == 1 ? next_narrow(bytes + at, length - at, last, &code)
                                         : next_wide(decoder, bytes + at, length - at, last, &code);
        if (!size)
            break;
        utf8_add(out, code ? code : UTF8_REPLACEMENT);
        at += size;
    }
    return at;
}

/* ASCII stays as it is: Shift-JIS would make a yen sign of every backslash. */
static size_t add_legacy(struct charset *charset, const char *bytes, size_t length, bool last,
                         struct buffer *out)
{
    size_t at = 0;

    while (at < length) {
        int size = bytes[at] & 0x80 ? charset_decode(charset, bytes + at, length - at, out) : 0;

        if (size < 0 && !last)
            break;
        if (size <= 0)
            utf8_add(out, from_windows_1252(bytes[at]));
        at += MAX(size, 1);
    }
    return at;
}

/* The size of the longest character if the bytes so far are valid UTF-8, and otherwise 0. */
static int widest_in_utf8(const char *bytes, size_t length, bool last)
{
    int widest = 1;

    for (size_t at = 0; at < length;) {
        uint32_t code;
        int size = utf8_decode(bytes + at, length - at, &code);

        if (size <= 0)
            return size < 0 && !last ? widest : 0;
        widest = MAX(widest, size);
        at += size;
    }
    return widest;
}

/* A log may mix UTF-8 and legacy lines. In a set with two-byte characters, short words are often
 * valid UTF-8 by chance. There, a line counts as UTF-8 only if it has a character of three bytes or
 * more. */
static bool is_legacy(struct charset *charset, const char *line, size_t length, bool last)
{
    int widest = widest_in_utf8(line, length, last);
    struct buffer unused = {0};
    bool has_pairs = widest == 2 && charset_decode(charset, "\xE0", 1, &unused) < 0;

    buffer_free(&unused);
    return !widest || has_pairs;
}

static size_t add_lines(struct decoder *decoder, const char *bytes, size_t length, bool last,
                        struct buffer *out)
{
    size_t at = 0;

    for (size_t end = 0; end < length;) {
        const char *newline = memchr(bytes + at, '\n', length - at);
        bool whole = newline || last;

        end = newline ? (size_t)(newline + 1 - bytes) : length;
        at += is_legacy(decoder->charset, bytes + at, end - at, whole)
                  ? add_legacy(decoder->charset, bytes + at, end - at, whole, out)
                  : add_unicode(decoder, bytes + at, end - at, whole, out);
    }
    return at;
}

/* An unfinished word waits for more input: it is too short to show its character set. */
static size_t up_to_last_word(const struct buffer *held)
{
    enum { LONGEST_WORD = 4096 };
    size_t length = held->length;

    while (length && held->data[length - 1] & 0x80)
        length--;
    return held->length - length > LONGEST_WORD ? held->length : length;
}

static void drain(struct decoder *decoder, bool last, struct buffer *out)
{
    struct buffer *held = &decoder->held;

    if (!decoder->unit && held->length)
        detect(decoder, last);
    if (!decoder->unit)
        return;

    size_t length = decoder->by_locale && !last ? up_to_last_word(held) : held->length;
    if (decoder->by_locale && !decoder->charset && !widest_in_utf8(held->data, length, last)) {
        decoder->charset = charset_open();
        decoder->by_locale = decoder->charset;
    }
    buffer_drop_front(held, decoder->charset ? add_lines(decoder, held->data, length, last, out)
                                             : add_unicode(decoder, held->data, length, last, out));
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
    charset_close(decoder->charset);
    decoder->charset = NULL;
}

void decode_text(const void *bytes, size_t length, struct buffer *out)
{
    struct decoder decoder = {0};

    buffer_add(&decoder.held, bytes, length);
    decoder_finish(&decoder, out);
}

char *decode_string(const char *text)
{
    struct buffer out = {0};

    decode_text(text, strlen(text), &out);
    return buffer_take(&out);
}
