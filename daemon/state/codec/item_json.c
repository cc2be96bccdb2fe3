#include "daemon/state/codec/item_json.h"

#include <math.h>
#include <stdlib.h>

#include "daemon/render/icons.h"
#include "daemon/render/prepare.h"
#include "daemon/render/qr.h"
#include "daemon/scene/slots.h"
#include "daemon/state/codec/arrays.h"
#include "daemon/state/codec/page_json.h"
#include "daemon/values/condition_text.h"
#include "proto/base/alloc.h"

/* What a request can have. Each level takes an object and a list. */
enum { LEVELS_MOST = LIMIT_DEPTH / 2 - 2 };

static struct item *read_item(const cJSON *json, bool is_nested, const struct slots *slots,
                              struct refusal *refusal);

static bool repeats(const struct item *item)
{
    bool found = item->each;

    for (size_t i = 0; i < item->children.count && !found; i++)
        found = repeats(item_child(item, i));
    return found;
}

static int read_items(const struct field *field, const cJSON *json, void *object,
                      struct refusal *refusal)
{
    struct item *item = object;
    const cJSON *member;

    if (!cJSON_IsArray(json))
        return refuse_json(refusal, field->name, json, "%s must be a list in [ ]", field->name);
    if (cJSON_GetArraySize(json) > LIMIT_CHILDREN)
        return refuse(refusal, "limit", field->name, "a row or column can hold at most %d items",
                      LIMIT_CHILDREN);
    cJSON_ArrayForEach (member, json) {
        struct item *child = read_item(member, true, NULL, refusal);

        if (!child)
            return refuse_within(refusal, field->name, item->children.count);
        item_add_child(item, child);
        if (item->each && repeats(child))
            return refuse_field(refusal, "each",
                                "an item with \"each\" holds another item with \"each\"; only one "
                                "of them may repeat");
    }
    return 0;
}

static void write_items(const struct field *field UNUSED, const void *object, struct buffer *out)
{
    const struct item *item = object;

    buffer_add_text(out, "[");
    for (size_t i = 0; i < item->children.count; i++) {
        buffer_add_text(out, i ? "," : "");
        item_to_json(item_child(item, i), out);
    }
    buffer_add_text(out, "]");
}

static const struct field_kind field_items = {read_items, write_items};

static int read_condition(const struct field *field, const cJSON *json, void *item,
                          struct refusal *refusal)
{
    char *text = NULL;
    int r = field_name.read(&(struct field){field->name}, json, &text, refusal);

    if (r == 0)
        *(struct condition **)field_in(field, item) = condition_from_field(text);
    free(text);
    return r;
}

static void write_condition(const struct field *field, const void *item, struct buffer *out)
{
    const struct condition *condition = *(struct condition **)field_in(field, item);

    if (condition)
        field_name.write(&(struct field){field->name}, &condition->field, out);
}

static const struct field_kind field_condition = {read_condition, write_condition};

/* An end of a range is a number, or a string such as "{total}". */
static char **expression_of_end(const struct field *field, const struct item *item)
{
    return (char **)(streq(field->name, "min") ? &item->gauge.low : &item->gauge.high);
}

static int read_end(const struct field *field, const cJSON *json, void *item,
                    struct refusal *refusal)
{
    struct why why;

    if (!cJSON_IsString(json) || *json->valuestring != '{')
        return field_number.read(field, json, item, refusal);

    const char *end = expression_check(json->valuestring, &why);
    if (!end || *end)
        return refuse_field(refusal, field->name, "%s",
                            end ? "expected a value in braces, such as \"{total}\"" : why.text);
    *expression_of_end(field, item) = xstrdup(json->valuestring);
    return 0;
}

static void write_end(const struct field *field, const void *item, struct buffer *out)
{
    if (*expression_of_end(field, item))
        field_string.write(&(struct field){field->name}, expression_of_end(field, item), out);
    else if (!isnan(*(double *)field_in(field, item)))
        field_number.write(field, item, out);
}

static const struct field_kind field_end = {read_end, write_end};

// clang-format off
static const char *const types[] = {
    "pixel", "line", "rect", "circle", "polygon", "bitmap", "text", "bar", "graph", "icon", "qr",
    "row", "column", "page", NULL};
static const char *const colors[] = {"on", "off", "invert", NULL};
static const char *const aligns[] = {"left", "center", "right", "block", NULL};
static const char *const valigns[] = {"top", "middle", "bottom", NULL};
static const char *const box_aligns[] = {"left", "center", "right", "spread", NULL};
static const char *const box_valigns[] = {"top", "middle", "bottom", "spread", NULL};
static const char *const styles[] = {"plain", "light", NULL};
static const char *const overflows[] = {"clip", "ellipsis", "wrap", "tail", "fit", "scroll", NULL};

#define AT(member) offsetof(struct item, member)
#define IS(type) BIT(ITEM_##type)
#define GAUGES (IS(BAR) | IS(GRAPH))
#define BOXES (IS(RECT) | IS(BITMAP) | GAUGES)
#define STRINGS (IS(TEXT) | IS(QR))
#define FLEXES (IS(ROW) | IS(COLUMN))
#define WITH_FONT (IS(TEXT) | IS(PAGE))
#define PLACED (~IS(PAGE))
#define COORDINATE .least = -LIMIT_COORDINATE, .most = LIMIT_COORDINATE
#define SIZE .most = LIMIT_COORDINATE
#define SCALE .least = 1, .most = SCALE_MOST

static const struct field fields[] = {
    {"type",     &field_choice,  AT(type),             EVERY, EVERY, .choices = types},
    {"id",       &field_name_or_whole, AT(id),         EVERY},
    {"color",    &field_choice,  AT(color),            ~(FLEXES | IS(PAGE)), .choices = colors},
    {"blink",    &field_flag,    AT(blink),            ~(FLEXES | IS(PAGE))},
    {"x",        &field_whole,   AT(x),                PLACED & ~IS(POLYGON), COORDINATE},
    {"y",        &field_whole,   AT(y),                PLACED & ~IS(POLYGON), COORDINATE},
    {"x2",       &field_whole,   AT(shape.x2),         IS(LINE), IS(LINE), COORDINATE},
    {"y2",       &field_whole,   AT(shape.y2),         IS(LINE), IS(LINE), COORDINATE},
    {"w",        &field_whole,   AT(w),                BOXES | FLEXES | IS(TEXT), IS(BITMAP), SIZE},
    {"h",        &field_whole,   AT(h),                BOXES | FLEXES | IS(TEXT), IS(BITMAP), SIZE},
    {"radius",   &field_whole,   AT(shape.radius),     IS(RECT), SIZE},
    {"r",        &field_whole,   AT(shape.radius),     IS(CIRCLE), IS(CIRCLE), SIZE},
    {"points",   &field_points,  AT(shape.points),     IS(POLYGON), IS(POLYGON)},
    {"fill",     &field_flag,    AT(shape.fill),       IS(RECT) | IS(CIRCLE) | IS(POLYGON)},
    {"fill",     &field_flag,    AT(gauge.fill),       IS(GRAPH)},
    {"data",     &field_bits,    AT(bitmap.data),      IS(BITMAP)},
    {"frames",   &field_frames,  AT(bitmap.data),      IS(BITMAP)},
    {"text",     &field_string,  AT(text.string),      STRINGS | IS(PAGE), IS(PAGE)},
    {"format",   &field_string,  AT(text.format),      STRINGS},
    {"font",     &field_name,    AT(text.font),        WITH_FONT},
    {"scale",    &field_whole,   AT(text.scale),       WITH_FONT, SCALE},
    {"scale",    &field_whole,   AT(icon.scale),       IS(ICON), SCALE},
    {"align",    &field_choice,  AT(align),            WITH_FONT, .choices = aligns},
    {"valign",   &field_choice,  AT(valign),           WITH_FONT, .choices = valigns},
    {"overflow", &field_choice,  AT(text.overflow),    WITH_FONT, .choices = overflows},
    {"margin",   &field_whole,   AT(text.margin),      IS(TEXT), SIZE},
    {"min",      &field_end,     AT(gauge.range.min),  GAUGES},
    {"max",      &field_end,     AT(gauge.range.max),  GAUGES},
    {"value",    &field_sample,  AT(gauge.values),     GAUGES},
    {"values",   &field_samples, AT(gauge.values),     GAUGES},
    {"source",   &field_name,    AT(gauge.source),     GAUGES},
    {"over",     &field_seconds, AT(gauge.span),       IS(GRAPH), .least = SPAN_LEAST / MILLISECOND},
    {"name",     &field_choice,  AT(icon.index),       IS(ICON), IS(ICON), .choices = icon_names},
    {"size",     &field_whole,   AT(text.qr_size),     IS(QR), SIZE},
    {"style",    &field_choice,  AT(gauge.style),      GAUGES, .choices = styles},
    {"if",       &field_condition, AT(when),           PLACED},
    {"unless",   &field_condition, AT(unless),         PLACED},
    {"each",     &field_name,    AT(each),             PLACED},
    {"optional", &field_flag,    AT(optional),         PLACED},
    {"grow",     &field_whole_or_flag, AT(grow),       PLACED, .most = 100},
    {"gap",      &field_whole,   AT(flex.gap),         FLEXES, SIZE},
    {"padding",  &field_whole,   AT(flex.padding),     FLEXES, SIZE},
    {"align",    &field_choice,  AT(align),            FLEXES, .choices = box_aligns},
    {"valign",   &field_choice,  AT(valign),           FLEXES, .choices = box_valigns},
    {"items",    &field_items,   AT(children),         FLEXES, FLEXES},
    {"values",   &field_page_values,     AT(text.page_values), IS(PAGE)},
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

    if (item->text.format && format_check(item->text.format, &why) < 0)
        return refuse_field(refusal, "format", "%s", why.text);
    return check_one_of(item->text.string, "text", item->text.format, "format", refusal);
}

static int check_gauge(const struct item *item, struct refusal *refusal)
{
    bool is_bar = item->type == ITEM_BAR;
    struct range range = gauge_range(item->gauge.range, is_bar);
    const char *source = item->gauge.source;
    struct why why;

    if (range.min >= range.max && !item->gauge.low && !item->gauge.high)
        return refuse_field(refusal, "max", "max (%g) must be above min (%g)", range.max,
                            range.min);
    if (source && !value_name_is_valid(source)) {
        const char *end = *source == '{' ? expression_check(source, &why) : source;

        if (!end)
            return refuse_field(refusal, "source", "%s", why.text);
        if (*end)
            return refuse_field(refusal, "source",
                                "source is \"%s\", but must be a value's name, such as \"cpu\", "
                                "or arithmetic in braces, such as \"{used / size}\"",
                                source);
    }
    if (item->gauge.span && !source)
        return refuse_field(refusal, "over",
                            "\"over\" needs a \"source\" to record, such as \"cpu\"");
    return check_one_of(item->gauge.values.at, is_bar ? "value" : "values", item->gauge.source,
                        "source", refusal);
}

/* Within a row or a column an item needs no size, and outside one it cannot take part in layout. */
static int check_nesting(const struct item *item, bool is_nested, struct refusal *refusal)
{
    const char *side = item->w == UNSET ? "w" : item->h == UNSET ? "h" : NULL;
    const char *flex_field = item->each       ? "each"
                             : item->grow     ? "grow"
                             : item->optional ? "optional"
                                              : NULL;

    if (is_nested && item->type == ITEM_PAGE)
        return refuse_field(
            refusal, "type",
            "a page cannot be inside a row or a column; put it in the request's own items");
    if (!is_nested && side && BIT(item->type) & BOXES)
        return refuse_field(
            refusal, side,
            "%s is missing; outside a row or a column, give a size such as \"%s\": 20", side, side);
    if (!is_nested && flex_field)
        return refuse_field(refusal, flex_field,
                            "%s works only on an item inside a row or a column", flex_field);
    return 0;
}

/* The checks that need more than one field. */
static int check_whole_item(const struct item *item, struct refusal *refusal)
{
    if (BIT(item->type) & STRINGS)
        return check_string(item, refusal);
    if (BIT(item->type) & GAUGES)
        return check_gauge(item, refusal);
    if (item->type == ITEM_BITMAP)
        return check_one_of(item->bitmap.data.at, "data", NULL, "frames", refusal);
    return 0;
}

static int levels_of(const struct item *item)
{
    int levels = 0;

    for (size_t i = 0; i < item->children.count; i++) {
        int below = levels_of(item_child(item, i));

        levels = MAX(levels, below + 1);
    }
    return levels;
}

/* Replacing must not make a screen that one request could not, or it would not be restored. */
static int check_place(const struct item *item, bool is_nested, const struct slot *slot,
                       struct refusal *refusal)
{
    if (check_nesting(item, is_nested || slot, refusal) < 0)
        return -1;
    if (slot && slot->is_repeated && repeats(item))
        return refuse_field(
            refusal, "each",
            "the item that this replaces is inside one with \"each\"; only one of them may repeat");
    if (slot && slot->depth + levels_of(item) > LEVELS_MOST)
        return refuse(refusal, "limit", "items", "rows and columns can be at most %d levels deep",
                      LEVELS_MOST);
    return 0;
}

static struct item *read_item(const cJSON *json, bool is_nested, const struct slots *slots,
                              struct refusal *refusal)
{
    struct item first_field = {0};

    if (fields_read_variant(fields, json, &first_field, refusal) < 0)
        return NULL;

    struct item *item = item_new(first_field.type);
    if (fields_read(fields, item->type, json, item, refusal) < 0 ||
        check_place(item, is_nested, slots_find(slots, item->id), refusal) < 0 ||
        check_whole_item(item, refusal) < 0 ||
        (item->type == ITEM_PAGE && page_from_json(item, json_get(json, "values"), refusal) < 0)) {
        item_free(item);
        return NULL;
    }
    if (item->type == ITEM_TEXT && item->text.string) {
        char *raw = item->text.string;

        item->text.string = text_prepare(raw);
        free(raw);
    }
    return item;
}

struct item *item_from_json(const cJSON *json, struct refusal *refusal)
{
    return read_item(json, false, NULL, refusal);
}

void item_to_json(const struct item *item, struct buffer *out)
{
    struct item blank = item_blank(item->type);

    /* These fields are required, so they must be written even at their defaults. */
    blank.type = UNSET;
    if (item->type == ITEM_ICON)
        blank.icon.index = UNSET;
    if (item->type == ITEM_LINE || item->type == ITEM_CIRCLE)
        blank.shape.x2 = blank.shape.y2 = blank.shape.radius = INT32_MIN;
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
    int room = CLAMP(square.w, 0, LIMIT_WIDTH),
        least = qr_least_size(item->text.string ? item->text.string : "-");

    if (least < 0)
        return refuse_field(refusal, "type", "this oledd was built without QR codes");
    if (least == 0)
        return refuse_field(refusal, "text", "the text is %s for a QR code",
                            item->text.string && *item->text.string ? "too long" : "too short");
    if (least > room)
        return refuse_field(refusal, item->text.string ? "text" : "size",
                            "the QR code needs %d pixels, but there is room for %d; use a shorter "
                            "text or more room",
                            least, room);
    return 0;
}

/* A QR code is expensive to check, so it counts even if it is then merged or replaced. */
int item_check_for_panel(const struct item *item, const struct surface *surface, int *qr_codes,
                         struct refusal *refusal)
{
    if (TEXT_OF(item)->font && check_font(item->text.font, surface->fonts, refusal) < 0)
        return -1;
    for (size_t i = 0; i < item->children.count; i++)
        if (item_check_for_panel(item_child(item, i), surface, qr_codes, refusal) < 0)
            return item->type == ITEM_PAGE ? refuse_at(refusal, "text")
                                           : refuse_within(refusal, "items", i);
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
        struct item *item = read_item(json, false, items->slots, refusal);

        if (!item || (surface && item_check_for_panel(item, surface, &qr_codes, refusal) < 0)) {
            item_free(item);
            return refuse_within(refusal, "items", index);
        }

        struct slot *slot = slots_find(items->slots, item->id);
        if (surface && slot)
            slots_fill(items->slots, slot, item);
        else if (surface)
            items_add(items, item, surface);
        else
            item_free(item);
        if (items->weight + items->cache_weight > LIMIT_HELD)
            return refuse(
                refusal, "limit", "items",
                "the items would take more than %d MiB of memory; send fewer or smaller items",
                LIMIT_HELD >> 20);
        index++;
    }
    return 0;
}
