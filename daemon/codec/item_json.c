#include "daemon/codec/item_json.h"

#include <math.h>
#include <stdlib.h>

#include "daemon/codec/arrays.h"
#include "daemon/render/icons.h"
#include "daemon/render/prepare.h"
#include "daemon/render/qr.h"
#include "daemon/scene/format.h"
#include "proto/base/alloc.h"

static int read_id(const struct field *field, const cJSON *json, void *item,
                   struct refusal *refusal)
{
    if (cJSON_IsString(json))
        return field_name.read(field, json, item, refusal);
    if (!is_whole(json, -1e15, 1e15))
        return refuse_field(refusal, field->name, "id must be a string or a whole number");
    *(char **)field_in(field, item) = xasprintf("%lld", (long long)json->valuedouble);
    return 0;
}

static void write_id(const struct field *field, const void *item, const void *blank,
                     struct buffer *out)
{
    field_name.write(field, item, blank, out);
}

static const struct field_kind field_id = {read_id, write_id};

// clang-format off
static const char *const types[] = {
    "pixel", "line", "rect", "circle", "polygon", "bitmap", "text", "bar", "graph", "icon", "qr", NULL};
static const char *const colors[] = {"on", "off", "invert", NULL};
static const char *const aligns[] = {"left", "center", "right", "block", NULL};
static const char *const valigns[] = {"top", "middle", "bottom", NULL};
static const char *const overflows[] = {"clip", "ellipsis", "wrap", "tail", "fit", "scroll", NULL};

#define AT(member) offsetof(struct item, member)
#define IS(type) BIT(ITEM_##type)
#define GAUGES (IS(BAR) | IS(GRAPH))
#define BOXES (IS(RECT) | IS(BITMAP) | GAUGES)
#define STRINGS (IS(TEXT) | IS(QR))
#define COORDINATE .least = -LIMIT_COORDINATE, .most = LIMIT_COORDINATE
#define SIZE .most = LIMIT_COORDINATE

static const struct field fields[] = {
    {"type",     &field_choice,  AT(type),      EVERY, EVERY, .choices = types},
    {"id",       &field_id,      AT(id),        EVERY},
    {"color",    &field_choice,  AT(color),     EVERY, .choices = colors},
    {"blink",    &field_flag,    AT(blink),     EVERY},
    {"x",        &field_whole,   AT(x),         ~IS(POLYGON), COORDINATE},
    {"y",        &field_whole,   AT(y),         ~IS(POLYGON), COORDINATE},
    {"x2",       &field_whole,   AT(x2),        IS(LINE), IS(LINE), COORDINATE},
    {"y2",       &field_whole,   AT(y2),        IS(LINE), IS(LINE), COORDINATE},
    {"w",        &field_whole,   AT(w),         BOXES | IS(TEXT), BOXES, SIZE},
    {"h",        &field_whole,   AT(h),         BOXES | IS(TEXT), BOXES, SIZE},
    {"radius",   &field_whole,   AT(radius),    IS(RECT), SIZE},
    {"r",        &field_whole,   AT(radius),    IS(CIRCLE), IS(CIRCLE), SIZE},
    {"points",   &field_points,  AT(points),    IS(POLYGON), IS(POLYGON)},
    {"fill",     &field_flag,    AT(fill),      IS(RECT) | IS(CIRCLE) | IS(POLYGON) | IS(GRAPH)},
    {"data",     &field_bits,    AT(data),      IS(BITMAP)},
    {"frames",   &field_frames,  AT(data),      IS(BITMAP)},
    {"text",     &field_string,  AT(text),      STRINGS},
    {"format",   &field_string,  AT(format),    STRINGS},
    {"font",     &field_name,    AT(font),      IS(TEXT)},
    {"scale",    &field_whole,   AT(scale),     IS(TEXT) | IS(ICON), .least = 1, .most = 16},
    {"align",    &field_choice,  AT(align),     IS(TEXT), .choices = aligns},
    {"valign",   &field_choice,  AT(valign),    IS(TEXT), .choices = valigns},
    {"overflow", &field_choice,  AT(overflow),  IS(TEXT), .choices = overflows},
    {"margin",   &field_whole,   AT(margin),    IS(TEXT), SIZE},
    {"min",      &field_number,  AT(range.min), GAUGES},
    {"max",      &field_number,  AT(range.max), GAUGES},
    {"value",    &field_sample,  AT(values),    GAUGES},
    {"values",   &field_samples, AT(values),    GAUGES},
    {"source",   &field_name,    AT(source),    GAUGES},
    {"name",     &field_choice,  AT(icon),      IS(ICON), IS(ICON), .choices = icon_names},
    {"size",     &field_whole,   AT(size),      IS(QR), SIZE},
    {0},
};
// clang-format on

static int check_one_of(const void *a, const char *first, const void *b, const char *second,
                        struct refusal *refusal)
{
    if (a && b)
        return refuse_field(refusal, second, "give %s or %s, not both", first, second);
    return a || b ? 0 : refuse_field(refusal, first, "%s or %s is missing", first, second);
}

static int check_string(const struct item *item, struct refusal *refusal)
{
    struct why why;

    if (item->format && format_check(item->format, &why) < 0)
        return refuse_field(refusal, "format", "%s", why.text);
    return check_one_of(item->text, "text", item->format, "format", refusal);
}

static int check_gauge(const struct item *item, struct refusal *refusal)
{
    bool is_bar = item->type == ITEM_BAR;
    double min = is_bar && isnan(item->range.min) ? 0 : item->range.min;
    double max = is_bar && isnan(item->range.max) ? 100 : item->range.max;

    if (min >= max)
        return refuse_field(refusal, "max", "max (%g) must be above min (%g)", max, min);
    if (item->source && !value_name_is_valid(item->source))
        return refuse_field(refusal, "source", "source must be a value's name, without braces");
    return check_one_of(item->values.at, is_bar ? "value" : "values", item->source, "source",
                        refusal);
}

/* What no single field can tell. */
static int check_whole_item(const struct item *item, struct refusal *refusal)
{
    if (BIT(item->type) & STRINGS)
        return check_string(item, refusal);
    if (BIT(item->type) & GAUGES)
        return check_gauge(item, refusal);
    if (item->type == ITEM_BITMAP)
        return check_one_of(item->data.at, "data", NULL, "frames", refusal);
    return 0;
}

struct item *item_from_json(const cJSON *json, struct refusal *refusal)
{
    struct item sought = {0};

    if (fields_read_variant(fields, json, &sought, refusal) < 0)
        return NULL;

    struct item *item = item_new(sought.type);
    if (fields_read(fields, item->type, json, item, refusal) < 0 ||
        check_whole_item(item, refusal) < 0) {
        item_free(item);
        return NULL;
    }
    if (item->type == ITEM_TEXT && item->text) {
        char *raw = item->text;

        item->text = text_prepare(raw);
        free(raw);
    }
    return item;
}

void item_to_json(const struct item *item, struct buffer *out)
{
    struct item blank = item_blank(item->type);

    /* These are needed, so they must be written even at their defaults. */
    blank.type = blank.icon = blank.x2 = blank.y2 = INT32_MIN;
    blank.radius = item->type == ITEM_CIRCLE ? UNSET : 0;
    fields_write(fields, item->type, item, &blank, out);
}

static int check_font(const char *name, const struct fonts *fonts, struct refusal *refusal)
{
    struct buffer known = {0};

    if (fonts_find(fonts, name))
        return 0;
    for (size_t i = 0; fonts_at(fonts, i); i++)
        buffer_add_listed(&known, fonts_at(fonts, i)->name);
    refuse_field(refusal, "font", "unknown font \"%s\": use one of %s", name, known.data);
    buffer_free(&known);
    return -1;
}

static int check_qr(const struct item *item, const struct surface *surface, struct refusal *refusal)
{
    struct box square = render_qr_square(item, surface->width, surface->height);
    int room = CLAMP(square.w, 0, LIMIT_SIDE), least = qr_least_size(item->text ? item->text : "-");

    if (least < 0)
        return refuse_field(refusal, "type", "this oledd was built without QR codes");
    if (least == 0)
        return refuse_field(refusal, "text", "the text is %s for a QR code",
                            item->text && *item->text ? "too long" : "too short");
    if (least > room)
        return refuse_field(refusal, item->text ? "text" : "size",
                            "the QR code needs %d pixels, and there is room for %d", least, room);
    return 0;
}

/* A QR code is dear to check, so it counts even if it is then merged or replaced. */
static int check_suits(const struct item *item, const struct surface *surface, int *qr_codes,
                       struct refusal *refusal)
{
    if (item->font)
        return check_font(item->font, surface->fonts, refusal);
    if (item->type != ITEM_QR)
        return 0;
    if (++*qr_codes > LIMIT_QR_CODES)
        return refuse(refusal, "limit", "", "a screen can have at most %d QR codes",
                      LIMIT_QR_CODES);
    return check_qr(item, surface, refusal);
}

int items_from_json(const cJSON *list, const struct surface *surface, struct items *items,
                    struct refusal *refusal)
{
    const cJSON *json;
    size_t index = 0;
    int qr_codes = 0;

    cJSON_ArrayForEach (json, list) {
        struct item *item = item_from_json(json, refusal);

        if (!item || (surface && check_suits(item, surface, &qr_codes, refusal) < 0)) {
            item_free(item);
            return refuse_within(refusal, "items", index);
        }
        if (surface)
            items_add(items, item, surface);
        else
            item_free(item);
        if (items->weight > LIMIT_HELD)
            return refuse(refusal, "limit", "items", "the items would hold more than %d MiB",
                          LIMIT_HELD >> 20);
        index++;
    }
    return 0;
}
