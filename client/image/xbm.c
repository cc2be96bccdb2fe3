/* X bitmaps: C source with a width, a height and an array, low bit first. Set bits are white. */
#include <ctype.h>
#include <stdlib.h>

#include "client/image/formats.h"
#include "proto/base/decode.h"

/* Skips white space, commas and comments. */
static const char *skip_filler(const char *text)
{
    for (;;) {
        text += strspn(text, " \t\r\n,");
        if (starts_with(text, "//")) {
            text += strcspn(text, "\r\n");
        } else if (starts_with(text, "/*")) {
            const char *end = strstr(text + 2, "*/");

            text = end ? end + 2 : strchr(text, '\0');
        } else {
            return text;
        }
    }
}

struct header {
    int64_t width, height; /* -1 until they are defined. */
    int unit;              /* Bits in an element: X10 used shorts. */
};

static bool ends_with(const char *word, size_t length, const char *suffix)
{
    return length >= strlen(suffix) && starts_with(word + length - strlen(suffix), suffix);
}

/* Returns the place of the opening brace, or of the end. */
static const char *read_header(const char *text, struct header *header)
{
    *header = (struct header){-1, -1, 8};
    while (*(text = skip_filler(text)) && *text != '{') {
        size_t length = strcspn(text, " \t\r\n{");
        const char *next = text + length + strspn(text + length, " \t");

        if (isdigit((unsigned char)*next) && ends_with(text, length, "width"))
            header->width = strtoll(next, NULL, 0);
        else if (isdigit((unsigned char)*next) && ends_with(text, length, "height"))
            header->height = strtoll(next, NULL, 0);
        else if (length == strlen("short") && starts_with(text, "short"))
            header->unit = 16;
        text = next;
    }
    return text;
}

/* Returns what follows the row, or NULL. */
static const char *read_row(struct image_reader *reader, const char *text, int unit, int y)
{
    for (int x = 0; x < reader->image.width;) {
        char *end;

        text = skip_filler(text);
        unsigned long bits = strtoul(text, &end, 0);
        if (end == text || bits >> unit) {
            image_damaged(reader, *text ? "a byte is missing or wrong" : "the file ends too early");
            return NULL;
        }
        for (int i = 0; i < unit && x < reader->image.width; i++, x++)
            *image_at(&reader->image, x, y) = (struct pixel){bits >> i & 1 ? 255 : 0, 255};
        text = end;
    }
    return text;
}

static bool parse(struct image_reader *reader, const char *text, const char *start)
{
    struct header header;

    text = read_header(text, &header);
    if (header.width < 0 || header.height < 0)
        return image_refuse_unsupported(reader, start);
    if (*text++ != '{')
        return image_cut_short(reader);
    if (!image_allocate(reader, header.width, header.height))
        return false;
    for (int y = 0; text && y < reader->image.height; y++)
        text = read_row(reader, text, header.unit, y);
    return text && (*skip_filler(text) == '}' ||
                    image_damaged(reader, "it has more data than its width and height allow"));
}

bool xbm_read(struct image_reader *reader)
{
    enum { SAMPLE_BYTES = 4096 };
    struct buffer start = {0}, text = {0};

    /* Every unknown file arrives here, so decode all of it only if it starts like an XBM. */
    decode_text(reader->bytes, MIN(reader->length, SAMPLE_BYTES), &start);
    if (strstr(buffer_text(&start), "#define"))
        decode_text(reader->bytes, reader->length, &text);

    bool ok = parse(reader, buffer_text(&text), buffer_text(&start));
    buffer_free(&start);
    buffer_free(&text);
    return ok;
}
