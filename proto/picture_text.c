#include "proto/picture_text.h"

#include <stdlib.h>

#include "proto/base/alloc.h"
#include "proto/base64.h"

#define FORMAT "v1"

void picture_text_add(struct buffer *text, const struct canvas *size)
{
    uint8_t bytes[sizeof size->rows];
    char *data = base64_encode(bytes, canvas_pack(size, bytes));

    buffer_printf(text, "%s,%dx%d:%s", text->length ? "" : FORMAT, size->width, size->height, data);
    free(data);
}

/* Returns what follows the size, or NULL. */
static const char *read_size(const char *text, struct canvas *canvas)
{
    char *at;
    long width = strtol(text, &at, 10), height = *at == 'x' ? strtol(at + 1, &at, 10) : 0;

    if (*at != ':' || width < 1 || width > LIMIT_WIDTH || height < 1 || height > LIMIT_HEIGHT)
        return NULL;
    canvas_init(canvas, width, height);

    char *data = xstrndup(at + 1, strcspn(at + 1, ","));
    struct buffer bytes = {0};
    bool is_whole = base64_decode(data, &bytes) && bytes.length == canvas_packed_size(canvas);

    if (is_whole)
        canvas_unpack(canvas, (const uint8_t *)bytes.data);
    buffer_free(&bytes);
    free(data);
    return is_whole ? at + strcspn(at, ",") : NULL;
}

bool picture_text_read(const char *text, int width, int height, struct canvas *canvas)
{
    struct canvas size;

    canvas_init(canvas, 0, 0);
    text = starts_with(text, FORMAT ",") ? text + strlen(FORMAT) : NULL;
    while (text && *text && (text = read_size(text + 1, &size)))
        if (!canvas->width && size.width <= width && size.height <= height)
            *canvas = size;
    return text;
}
