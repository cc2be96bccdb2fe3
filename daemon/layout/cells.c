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
    cell->role = line->role == ROLE_PICTURE ? ROLE_PICTURE : cell->role;
    item_add_child(line, cell);
    free(literal);
}

/* One side of a line, as it is being read. */
struct side {
    struct buffer format;
    struct why warning;
    bool as_shape, has_own_number;
    const char *first;          /* The first expression in the text, or NULL. */
    size_t first_at, first_end; /* Where that reference is in the format. */
};

/* For a reference whose values all came with the page. */
static void add_own(struct side *side, const char *at, const char *end, const struct facts *own)
{
    char name[LIMIT_NAME + 1];
    const struct value *value = expression_is_name(at + 1, name) ? facts_find(own, name) : NULL;
    bool is_text = value && value->text;

    if (is_text && at + strcspn(at, ":|}") == end - 1) {
        format_quote(&side->format, value->text); /* Expanding would limit its length. */
        return;
    }

    struct buffer text = {0};
    char *reference = xstrndup(at, end - at);
    (side->as_shape ? format_shape : format_expand)(reference, own, &text);
    format_lacks_icon(reference, own, &side->warning);
    side->has_own_number |= !is_text;
    format_quote(&side->format, buffer_text(&text));
    buffer_free(&text);
    free(reference);
}

/* These read what starts with a brace. They return what follows it, or NULL for a mistake. */
static const char *take_reference(struct side *side, const char *at, const struct facts *own,
                                  struct why *why)
{
    const char *end = format_take_reference(at, why);
    size_t start = side->format.length;

    if (!end)
        return NULL;
    if (expression_is_known(at + 1, own) && !format_counts_time(at)) {
        add_own(side, at, end, own);
    } else {
        buffer_add_text(&side->format, "{");

        const char *rest = expression_replace(at + 1, replace_by_numbers, own, &side->format);
        buffer_add(&side->format, rest, end - rest);
    }
    if (!side->first) {
        side->first = at + 1;
        side->first_at = start;
        side->first_end = side->format.length;
    }
    return end;
}

/* {sky|sun} becomes {sky:icon|sun}. It is never the value of a bar. */
static const char *take_icon_value(struct side *side, const char *at, const struct facts *own,
                                   struct why *why)
{
    const char *end = format_take_reference(at, why), *first = side->first;

    if (!end)
        return NULL;

    const char *fallback = at + strcspn(at, "|}");
    char *reference =
        xasprintf("%.*s:icon%.*s", (int)strcspn(at, ":|}"), at, (int)(end - fallback), fallback);
    end = take_reference(side, reference, own, why) ? end : NULL;
    side->first = first;
    side->first_at = first ? side->first_at : 0;
    free(reference);
    return end;
}

static const char *take_icon(struct side *side, const char *at, const struct facts *own,
                             struct why *why)
{
    at += strlen(ICON);
    at += strspn(at, BLANKS);

    bool is_value = *at == '{';
    if (is_value && !(at = take_icon_value(side, at, own, why)))
        return NULL;

    size_t length = strcspn(at, "}");
    char *name = xstrndup(at, MIN(length, strcspn(at, BLANKS)));
    int r = !at[length] || (is_value && strspn(at, BLANKS) < length)
                ? why_set(why, -1, "\"{icon\" has no closing brace; write it like {icon wifi}")
            : is_value ? 0
                       : cells_add_icon(&side->format, name, why);

    free(name);
    return r < 0 ? NULL : at + length + 1;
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
            at = strncasecmp(at, ICON, strlen(ICON)) == 0 ? take_icon(side, at, own, why)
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

static void set_number(struct item *line, double number)
{
    line->gauge.values = (struct array){xcalloc(1, sizeof number), 1};
    *(double *)line->gauge.values.at = number;
}

static void take_expression(struct page_reader *reader, struct item *line, const char *expression)
{
    struct buffer source = {0};

    if (!expression_is_known(expression, reader->own)) {
        expression_replace(expression, replace_by_numbers, reader->own, &source);
        line->gauge.source = buffer_take(&source);
        return;
    }

    double number = expression_number(expression, reader->own);
    set_number(line, number);
    if (line->gauge.span)
        why_set(&reader->warning, 0,
                "\"over\" is ignored, because the value came with the page; to record a value, "
                "give it to oledctl set");
    if (isnan(number))
        why_set(&reader->warning, 0, "{%.*s} is not a number, so there is nothing to draw",
                (int)strcspn(expression, ":|}"), expression);
}

/* A bar or a graph shows the first value on the line's last side. A fixed number works too. */
static int take_source(struct page_reader *reader, struct item *line, const struct side *side)
{
    struct number number;

    if (side->first)
        take_expression(reader, line, side->first);
    else if (!number_read(buffer_text(&side->format), &number))
        return why_set(reader->why, -1,
                       "there is nothing to draw: a bar or a graph needs a number such as 42, or a "
                       "value such as {cpu}");
    else if (number.ambiguous)
        return why_set(reader->why, -1, "\"%s\" %s", side->format.data,
                       number_ambiguity(&number).text);
    else
        set_number(line, number_amount(&number));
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
static int split_off_label(struct page_reader *reader, struct side *left, struct side *right)
{
    const char *format = buffer_text(&left->format);
    size_t label = left->first_at;
    const char *rest = left->first && !label ? format + left->first_end : "";

    rest += strspn(rest, BLANKS);
    if (strcspn(rest, "0123456789") < strcspn(rest, "{"))
        return why_set(reader->why, -1, "unexpected number after the value; " RANGE_HELP);
    if (*rest)
        why_set(&reader->warning, 0,
                "\"%.*s\" is ignored: the line draws one value, and shows text only with a label, "
                "as in: bar Power | {watts} W",
                (int)utf8_prefix(rest, 40), rest);
    if (!label)
        return 0;
    buffer_add_text(&right->format, format + label);
    while (label && strchr(BLANKS, format[label - 1]))
        label--;
    buffer_truncate(&left->format, label);
    left->has_own_number = false;
    return 0;
}

int cells_read(struct page_reader *reader, struct item *line, const char *text)
{
    const struct facts *own = reader->own;
    struct why *why = reader->why;
    bool has_gauge =
        line->role == ROLE_BAR || line->role == ROLE_GRAPH || gauge_has_range(&line->gauge);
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
        r = take_source(reader, line, second ? &right : &left);
    if (r == 0 && !second && (line->role == ROLE_BAR || line->role == ROLE_GRAPH))
        r = split_off_label(reader, &left, &right);
    if (r == 0)
        add_side(line, &left, text, own);
    if (r == 0 && right.format.length)
        add_side(line, &right, second, own);
    if (*left.warning.text || *right.warning.text)
        reader->warning = *left.warning.text ? left.warning : right.warning;
    buffer_free(&left.format);
    buffer_free(&right.format);
    return r;
}
