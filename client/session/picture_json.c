#include "client/session/picture_json.h"

#include <stdlib.h>

#include "client/cli/complain.h"
#include "client/cli/output.h"
#include "client/image/encode.h"
#include "proto/base64.h"

void picture_put(cJSON *object, const struct canvas *canvas)
{
    uint8_t bytes[sizeof canvas->rows];
    char *data = base64_encode(bytes, canvas_pack(canvas, bytes));

    put_text(object, "data", data);
    free(data);
}

bool picture_get(const cJSON *message, struct canvas *canvas)
{
    int width = get_int(message, "width"), height = get_int(message, "height");
    struct buffer bytes = {0};

    if (MIN(width, height) < 1 || width > LIMIT_WIDTH || height > LIMIT_HEIGHT)
        return false;
    *canvas = (struct canvas){width, height};

    bool ok = base64_decode(get_text(message, "data"), &bytes) &&
              bytes.length == canvas_packed_size(canvas);
    if (ok)
        canvas_unpack(canvas, (const uint8_t *)bytes.data);
    buffer_free(&bytes);
    return ok;
}

static const struct file_type {
    const char *suffix;
    void (*encode)(struct buffer *out, const struct canvas *canvas);
} file_types[] = {{".png", encode_png}, {".pbm", encode_pbm}};

static const struct file_type *file_type_of(const char *path)
{
    for (size_t i = 0; i < COUNT(file_types); i++)
        if (output_has_suffix(path, file_types[i].suffix))
            return &file_types[i];
    return NULL;
}

int picture_check_name(const char *path)
{
    if (file_type_of(path))
        return EXIT_DONE;
    return fail(EXIT_USAGE, "%s: the name must end in .png or .pbm", path);
}

int picture_save(const char *path, const struct canvas *canvas)
{
    const struct file_type *type = file_type_of(path);
    struct buffer bytes = {0};

    if (!type)
        return picture_check_name(path);
    type->encode(&bytes, canvas);

    int status = output_file(path, &bytes);
    buffer_free(&bytes);
    return status;
}
