#include "client/picture.h"

#include <stdlib.h>

#include "proto/base64.h"

void picture_put(cJSON *object, const struct bitmap *bitmap)
{
    char *data = base64_encode(bitmap->bits, bitmap_bytes(bitmap));

    put_text(object, "data", data);
    free(data);
}

bool picture_get(const cJSON *message, struct bitmap *bitmap)
{
    int width = get_int(message, "width"), height = get_int(message, "height");
    struct buffer bytes = {0};

    if (MIN(width, height) < 1 || MAX(width, height) > LIMIT_SIDE)
        return false;
    *bitmap = (struct bitmap){width, height};

    bool ok =
        base64_decode(get_text(message, "data"), &bytes) && bytes.length == bitmap_bytes(bitmap);
    if (ok)
        memcpy(bitmap->bits, bytes.data, bytes.length);
    buffer_free(&bytes);
    return ok;
}
