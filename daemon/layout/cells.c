#include "daemon/layout/cells.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "daemon/layout/range.h"
#include "daemon/render/icons.h"
#include "daemon/render/prepare.h"
#include "proto/base/alloc.h"
#include "proto/base/utf8.h"

#define ICON "{icon "

int word_find(const char *word, const char *const *known, const char *noun, struct why *why)
{
    for (int i = 0; known[i]; i++)
        if (strcasecmp(known[i], word) == 0)
            return i;
    return why_unknown(why, noun, word, known);
}

int cells_add_icon(struct buffer *out, const char *name, struct why *why)
{
    int icon = word_find(name, icon_names, "icon", why);

    if (icon >= 0)
        utf8_add(out, ICON_CODE + icon);
    return icon < 0 ? -1 : 0;
}

/* The text of a format that refers to no value, or else NULL. */
static char *as_literal(const char *format)
{
    struct buffer text = {0};

    for (; *format; format++) {
        if (format[0] == '{' && format[1] != '{') {
            buffer_free(&text);
            return NULL;
        }
        format += strchr("{}", format[0]) && format[1] == format[0];
        buffer_add(&text, format, 1);
    }
    return buffer_take(&text);
}

void cells_add(struct item *line, const char *format)
{
    bool is_code = line->role == ROLE_QR;
    struct item *cell = item_new(is_code ? ITEM_QR : ITEM_TEXT);
    char *literal = as_literal(format);

    cell->text.format = literal ? NULL : xstrdup(format);
    cell->text.string = !literal ? NULL : is_code ? xstrdup(literal) : text_prepare(literal);
    item_add_child(line, cell);
    free(literal);
}

/* One side of a line, as it is being read. */
struct side {
    struct buffer format;
    bool as_shape, has_own_number;
    char first[LIMIT_NAME + 1]; /* The first value that it refers to. */
    size_t first_at, first_end; /* Where that reference is in the format. */
};

/* These two read what starts with a brace. They return what follows it, or NULL for a mistake. */
static const char *take_icon(struct side *side, const char *at, struct why *why)
{
    at += strlen(ICON);
    at += strspn(at, BLANKS);

    size_t length = strcspn(at, "}");
    char *name = xstrndup(at, MIN(length, strcspn(at, BLANKS)));
    int r = at[length]
                ? cells_add_icon(&side->format, name, why)
                : why_set(why, -1, "\"{icon\" has no closing brace; write it like {icon wifi}");

    free(name);
    return r < 0 ? NULL : at + length + 1;
}

static const char *take_reference(struct side *side, const char *at, const struct facts *own,
                                  struct why *why)
{
    char name[LIMIT_NAME + 1];
    const char *end = format_take_reference(at, name, why);

    if (!end)
        return NULL;

    size_t start = side->format.length;
    const struct value *value = facts_find(own, name);
    if (!value) {
        buffer_add(&side->format, at, end - at);
    } else if (value->text && at[1 + strlen(name)] == '}') {
        /* Copy it whole: expanding a format would limit its length. */
        format_quote(&side->format, value->text);
    } else {
        struct buffer text = {0};
        char *reference = xstrndup(at, end - at);

        (side->as_shape ? format_shape : format_expand)(reference, own, &text);
        side->has_own_number |= !value->text;
        format_quote(&side->format, buffer_text(&text));
        buffer_free(&text);
        free(reference);
    }
    if (!*side->first) {
        memcpy(side->first, name, sizeof name);
        side->first_at = start;
        side->first_end = side->format.length;
    }
    return end;
}

/* Reads up to a single "|", or to the end. Blanks at either end are left out. */
static const char *take_side(struct side *side, const char *at, bool may_split,
                             const struct facts *own, struct why *why)
{
    for (at += strspn(at, BLANKS); at && side->format.length <= 2 * LIMIT_PAGE;) {
        const char *rest = at + strspn(at, BLANKS);
        bool doubled = *at && strchr("{|}", *at) && at[1] == *at;

        if (!*rest || (may_split && rest[0] == '|' && rest[1] != '|'))
            return rest;
        if (rest > at) {
            buffer_add(&side->format, at, rest - at);
            at = rest;
        } else if (*at == '{' && !doubled) {
            at = strncasecmp(at, ICON, strlen(ICON)) == 0 ? take_icon(side, at, why)
                                                          : take_reference(side, at, own, why);
        } else {
            format_quote(&side->format, (char[]){*at, '\0'});
            at += 1 + doubled;
        }
    }
    if (at)
        why_set(why, 0, "a page can hold at most %d KiB of text", LIMIT_PAGE >> 10);
    return NULL;
}

/* A bar or a graph shows the first value on the line's last side. A fixed number works too. */
static int take_source(struct item *line, const struct side *side, const struct facts *own,
                       struct why *why)
{
    const struct value *value = *side->first ? facts_find(own, side->first) : NULL;
    struct number number = {0};

    if (*side->first && !value) {
        line->gauge.source = xstrdup(side->first);
        return 0;
    }
    if (!value && !number_read(buffer_text(&side->format), &number))
        return why_set(why, -1,
                       "there is nothing to draw: a bar or a graph needs a number such as 42, or a "
                       "value such as {cpu}");
    if (number.ambiguous)
        return why_set(why, -1, "\"%s\" could mean %g or %g; write one of those", side->format.data,
                       number.written, number.written / 1000);
    line->gauge.values = (struct array){xcalloc(1, sizeof(double)), 1};
    *(double *)line->gauge.values.at = value ? value->number : number_amount(&number);
    return 0;
}

/* A number that comes with the page gets as much room as a value that is set later. So nothing
 * jumps when a script draws the page again with other numbers. */
static void add_side(struct item *line, const struct side *side, const char *text,
                     const struct facts *own)
{
    struct side again = {.as_shape = true};
    struct why why;

    cells_add(line, buffer_text(&side->format));

    struct item *cell = item_child(line, line->children.count - 1);
    if (side->has_own_number && cell->type == ITEM_TEXT && cell->text.string &&
        take_side(&again, text, true, own, &why)) {
        char *shape = as_literal(buffer_text(&again.format));

        cell->text.shape = text_prepare(shape ? shape : cell->text.string);
        free(shape);
    }
    buffer_free(&again.format);
}

/* A bar or graph with one side shows no text. So text before the value must be meant as a label,
 * and digits after it as a range. */
static int split_off_label(struct side *left, struct side *right, struct why *why)
{
    const char *format = buffer_text(&left->format);
    size_t label = left->first_at;

    if (*left->first && !label && strpbrk(format + left->first_end, "0123456789"))
        return why_set(why, -1, "unexpected number after the value; " RANGE_HELP);
    if (!label)
        return 0;
    buffer_add_text(&right->format, format + label);
    while (label && strchr(BLANKS, format[label - 1]))
        label--;
    buffer_truncate(&left->format, label);
    left->has_own_number = false;
    return 0;
}

int cells_read(struct item *line, const char *text, const struct facts *own, struct why *why)
{
    bool has_range = !isnan(line->gauge.range.min) || !isnan(line->gauge.range.max);
    bool has_gauge = line->role == ROLE_BAR || line->role == ROLE_GRAPH || has_range;
    struct side left = {0}, right = {0};
    const char *at = take_side(&left, text, line->role != ROLE_QR, own, why);
    const char *second = at && *at ? at + 1 : NULL;

    if (second)
        at = take_side(&right, second, true, own, why);

    int r = !at   ? -1
            : *at ? why_set(why, -1,
                            "the line has more than one \"|\", but can have only two sides; to "
                            "show a \"|\", write \"||\"")
                  : 0;
    if (r == 0 && has_gauge)
        r = take_source(line, second ? &right : &left, own, why);
    if (r == 0 && !second && (line->role == ROLE_BAR || line->role == ROLE_GRAPH))
        r = split_off_label(&left, &right, why);
    if (r == 0)
        add_side(line, &left, text, own);
    if (r == 0 && right.format.length)
        add_side(line, &right, second, own);
    buffer_free(&left.format);
    buffer_free(&right.format);
    return r;
}
