#include "daemon/state/codec/arrays.h"

#include <stdlib.h>

#include "daemon/render/item.h"
#include "proto/base/alloc.h"
#include "proto/base64.h"

/* Makes room for each element of a list, and reads it there. */
static int read_each(const struct field *field, const cJSON *json, struct array *array, size_t size,
                     int (*read)(const cJSON *, void *, struct refusal *), struct refusal *refusal)
{
    const cJSON *element;

    if (!cJSON_IsArray(json))
        return refuse_json(refusal, field->name, json, "%s must be a list in [ ]", field->name);
    array->at = xcalloc(cJSON_GetArraySize(json) + 1, size);
    cJSON_ArrayForEach (element, json) {
        if (read(element, (char *)array->at + size * array->count, refusal) < 0)
            return refuse_within(refusal, field->name, array->count);
        array->count++;
    }
    return 0;
}

static bool is_coordinate(const cJSON *json)
{
    return is_whole(json, -LIMIT_COORDINATE, LIMIT_COORDINATE);
}

static int read_point(const cJSON *json, void *point, struct refusal *refusal)
{
    const cJSON *x = cJSON_IsArray(json) ? json->child : NULL, *y = x ? x->next : NULL;

    if (!y || y->next || !is_coordinate(x) || !is_coordinate(y))
        return refuse_field(refusal, "",
                            "a point must be two whole numbers from %d to %d, such as [10, 20]",
                            -LIMIT_COORDINATE, LIMIT_COORDINATE);
    *(struct point *)point = (struct point){x->valueint, y->valueint};
    return 0;
}

static int read_points(const struct field *field, const cJSON *json, void *object,
                       struct refusal *refusal)
{
    struct array *points = field_in(field, object);

    if (read_each(field, json, points, sizeof(struct point), read_point, refusal) < 0)
        return -1;
    if (points->count < 3)
        return refuse_json(refusal, field->name, json,
                           "points must be three or more, such as [[0,0],[9,0],[0,9]]");
    return 0;
}

static void write_points(const struct field *field, const void *object, struct buffer *out)
{
    const struct array *array = field_in(field, object);
    const struct point *points = array->at;

    buffer_add_text(out, "[");
    for (size_t i = 0; i < array->count; i++)
        buffer_printf(out, "%s[%d,%d]", i ? "," : "", points[i].x, points[i].y);
    buffer_add_text(out, "]");
}

static int read_number(const cJSON *json, void *number, struct refusal *refusal)
{
    if (!is_finite(json))
        return refuse_json(refusal, "", json, "each of the values must be a number such as 42.5");
    *(double *)number = json->valuedouble;
    return 0;
}

static int read_samples(const struct field *field, const cJSON *json, void *object,
                        struct refusal *refusal)
{
    struct array *array = field_in(field, object);

    if (array->at)
        return refuse_field(refusal, field->name, "give value or values, not both");
    return read_each(field, json, array, sizeof(double), read_number, refusal);
}

static void write_samples(const struct field *field, const void *object, struct buffer *out)
{
    const struct array *array = field_in(field, object);

    if (!array->at)
        return;
    buffer_add_text(out, "[");
    for (size_t i = 0; i < array->count; i++) {
        buffer_add_text(out, i ? "," : "");
        json_add_number(out, ((const double *)array->at)[i]);
    }
    buffer_add_text(out, "]");
}

static int read_sample(const struct field *field, const cJSON *json, void *object,
                       struct refusal *refusal)
{
    struct array *array = field_in(field, object);

    if (!is_finite(json))
        return refuse_json(refusal, field->name, json, "%s must be a number such as 42.5",
                           field->name);
    *array = (struct array){xcalloc(1, sizeof(double)), 1};
    return read_number(json, array->at, refusal);
}

static size_t frame_size(const struct item *item)
{
    return (size_t)bits_stride(item->w) * item->h;
}

static int decode_frame(const struct item *item, const cJSON *json, struct buffer *bytes,
                        struct refusal *refusal)
{
    size_t before = bytes->length;

    if (!cJSON_IsString(json) || !base64_decode(json->valuestring, bytes))
        return refuse_field(refusal, "data",
                            "data must be a string in base64, such as \"/4GB/w==\"");
    if (bytes->length - before != frame_size(item))
        return refuse_field(
            refusal, "data",
            "data has %zu bytes, but %d by %d pixels take %zu; each row is padded to whole bytes",
            bytes->length - before, item->w, item->h, frame_size(item));
    return 0;
}

static void keep_bytes(struct item *item, struct buffer *bytes)
{
    item->bitmap.data.count = bytes->length;
    item->bitmap.data.at = buffer_take(bytes);
}

static void encode_frame(const struct item *item, size_t frame, struct buffer *out)
{
    const uint8_t *bytes = item->bitmap.data.at;
    char *text = base64_encode(bytes + frame * frame_size(item), frame_size(item));

    json_add_string(out, text);
    free(text);
}

static int read_bits(const struct field *field UNUSED, const cJSON *json, void *item,
                     struct refusal *refusal)
{
    struct buffer bytes = {0};
    int r = decode_frame(item, json, &bytes, refusal);

    keep_bytes(item, &bytes);
    return r;
}

static void write_bits(const struct field *field UNUSED, const void *object, struct buffer *out)
{
    const struct item *item = object;

    if (!item->bitmap.delays.count)
        encode_frame(item, 0, out);
}

static int read_frame(struct item *item, const cJSON *json, struct buffer *bytes,
                      struct refusal *refusal)
{
    struct frame_fields {
        const cJSON *data;
        usec_t delay;
    } frame = {0};
    static const struct field fields[] = {
        {"data", &field_json, offsetof(struct frame_fields, data), EVERY, EVERY},
        {"delay", &field_seconds, offsetof(struct frame_fields, delay), EVERY, EVERY, .least = 20},
        {0},
    };

    if (fields_read(fields, 0, json, &frame, refusal) < 0 ||
        decode_frame(item, frame.data, bytes, refusal) < 0)
        return refuse_within(refusal, "frames", item->bitmap.delays.count);
    ((usec_t *)item->bitmap.delays.at)[item->bitmap.delays.count++] = frame.delay;
    return 0;
}

static int read_frames(const struct field *field, const cJSON *json, void *object,
                       struct refusal *refusal)
{
    struct item *item = object;
    struct buffer bytes = {0};
    int r = 0;

    if (item->bitmap.data.at)
        return refuse_field(refusal, field->name, "give data or frames, not both");
    if (!cJSON_IsArray(json) || !json->child)
        return refuse_json(refusal, field->name, json,
                           "frames must be a list of one or more objects with data and delay");
    item->bitmap.delays.at = xcalloc(cJSON_GetArraySize(json), sizeof(usec_t));
    for (const cJSON *frame = json->child; frame && r == 0; frame = frame->next)
        r = read_frame(item, frame, &bytes, refusal);
    keep_bytes(item, &bytes);
    return r;
}

static void write_frames(const struct field *field UNUSED, const void *object, struct buffer *out)
{
    const struct item *item = object;
    const usec_t *delays = item->bitmap.delays.at;

    for (size_t i = 0; i < item->bitmap.delays.count; i++) {
        buffer_printf(out, "%s{\"delay\":%.6f,\"data\":", i ? "," : "[",
                      (double)delays[i] / SECOND);
        encode_frame(item, i, out);
        buffer_add_text(out, i + 1 < item->bitmap.delays.count ? "}" : "}]");
    }
}

const struct field_kind field_points = {read_points, write_points};
const struct field_kind field_samples = {read_samples, write_samples};
const struct field_kind field_sample = {read_sample};
const struct field_kind field_bits = {read_bits, write_bits};
const struct field_kind field_frames = {read_frames, write_frames};
