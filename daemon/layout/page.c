#include "daemon/layout/page.h"

#include <stdlib.h>

#include "daemon/layout/cells.h"
#include "daemon/layout/range.h"
#include "daemon/layout/resolve.h"
#include "proto/base/alloc.h"
#include "proto/base/plain.h"
#include "proto/base/utf8.h"

#define FORMAT "1"
#define NO_BREAK_SPACE "\u00A0"

/* The words that a line starts with: the roles in their order, and then these. */
enum { WORD_IF = ROLE_QR + 1, WORD_UNLESS, WORD_EACH, WORD_MAYBE, WORD_FORMAT };

static const char *const words[] = {"title", "big",   "text",   "note", "row", "bar",
                                    "stat",  "graph", "icon",   "qr",   "if",  "unless",
                                    "each",  "maybe", "format", NULL};

/* Ends the word that `*at` starts with, and moves on to the next. NAME="A B" is one word. */
static char *take_word(char **at)
{
    char *word = *at + strspn(*at, BLANKS), *end = word + strcspn(word, BLANKS "=");
    char *quote = starts_with(end, "=\"") ? strchr(end + 2, '"') : NULL;

    end = quote ? quote : end;
    end += strcspn(end, BLANKS);
    *at = end + strspn(end, BLANKS);
    *end = '\0';
    return word;
}

/* People often type a colon after the word, or braces around a name. */
static char *strip_around(char *word, const char *before, char after)
{
    size_t length = strlen(word);

    if (!starts_with(word, before) || length <= strlen(before) || word[length - 1] != after)
        return word;
    word[length - 1] = '\0';
    return word + strlen(before);
}

/* A name may contain these signs, so "load>2" would be accepted and never be true. */
static bool is_comparison(const char *condition, const char *next)
{
    size_t length = strcspn(condition, "=");

    return strcspn(condition, "<>!") < length || starts_with(condition + length, "==") ||
           (*next && strchr("=<>!", *next));
}

static int take_name(char **name, char **at, const char *word, struct why *why)
{
    char *given = strip_around(take_word(at), "{", '}');
    bool compares = is_comparison(given, *at), is_long = strlen(given) > LIMIT_NAME;
    char *text = given;

    if (*name)
        return why_set(why, -1, "\"%s\" is given twice; a line can have it only once", word);
    given = strip_around(strsep(&text, "="), "{", '}');
    if (is_long || !value_name_is_valid(given))
        return why_set(why, -1,
                       "\"%s\" must be followed by the name of a value, for example: %s disks",
                       word, word);
    if (compares)
        return why_set(why, -1,
                       "\"%s\" cannot compare in this way; write NAME, or NAME=TEXT with no "
                       "spaces, for example: %s state=on",
                       word, word);
    *name = text ? xasprintf("%s=%s", given, strip_around(text, "\"", '"')) : xstrdup(given);
    return 0;
}

static int read_icon(struct item *line, const char *name, struct why *why)
{
    struct buffer glyph = {0};
    int r = cells_add_icon(&glyph, name, why);

    if (r == 0)
        cells_add(line, glyph.data);
    buffer_free(&glyph);
    return r;
}

static int read_content(struct item *line, char *text, const struct facts *own, struct why *why)
{
    bool takes_range =
        line->role == ROLE_BAR || line->role == ROLE_STAT || line->role == ROLE_GRAPH;

    if (line->role == ROLE_ICON)
        return read_icon(line, text, why);
    if (line->role == ROLE_QR && !*text)
        return why_set(why, -1, "\"qr\" must be followed by a text, for example: qr http://{ip}");
    if (takes_range && range_take(&line->gauge.range, text, line->role != ROLE_GRAPH, why) < 0)
        return -1;
    return cells_read(line, text, own, why);
}

/* A condition with nothing after it is one for the whole page. */
static int move_conditions(struct item *page, struct item *line, struct why *why)
{
    if (line->each || line->optional)
        return why_set(
            why, -1, "%s",
            line->each ? "\"each LIST\" must be followed by a line, for example: each disks bar {*}"
                       : "\"maybe\" must be followed by a line, for example: maybe note Hello");
    if ((page->when && line->when) || (page->unless && line->unless))
        return why_set(why, -1,
                       "the page already has a condition of this kind; it can have one \"if\" and "
                       "one \"unless\"");
    page->when = line->when ? line->when : page->when;
    page->unless = line->unless ? line->unless : page->unless;
    line->when = line->unless = NULL;
    return 0;
}

/* A line that shows nothing, such as "format 1", is left without cells. */
static int read_line(struct item *page, struct item *line, char *text, const struct facts *own,
                     struct why *why)
{
    char **names[] = {
        [WORD_IF] = &line->when, [WORD_UNLESS] = &line->unless, [WORD_EACH] = &line->each};

    while (*text) {
        int word = word_find(strip_around(take_word(&text), "", ':'), words, "word", why);

        if (word < 0)
            return -1;
        if (word <= ROLE_QR) {
            line->role = word;
            return read_content(line, text, own, why);
        }
        if (word == WORD_FORMAT)
            return streq(text, FORMAT)
                       ? 0
                       : why_set(
                             why, -1,
                             "unknown format \"%.*s\"; this oledd reads pages of format " FORMAT,
                             (int)utf8_prefix(text, 40), text);
        line->optional |= word == WORD_MAYBE;
        if (word != WORD_MAYBE && take_name(names[word], &text, words[word], why) < 0)
            return -1;
    }
    return move_conditions(page, line, why);
}

/* A condition on a value that came with the page is decided now. Returns whether the line stays. */
static bool apply_own_condition(char **condition, bool wanted, const struct facts *own)
{
    char *name = *condition ? xstrndup(*condition, strcspn(*condition, "=")) : NULL;
    bool stays = true;

    if (name && facts_find(own, name)) {
        stays = item_is_shown(&(struct item){.when = *condition}, own) == wanted;
        free(*condition);
        *condition = NULL;
    }
    free(name);
    return stays;
}

static size_t text_in(const struct item *line)
{
    size_t bytes = 0;

    for (size_t i = 0; i < line->children.count; i++) {
        const struct item *cell = item_child(line, i);

        bytes += strlen(cell->text.string ? cell->text.string : cell->text.format);
    }
    return bytes;
}

static int add_line(struct item *page, char *text, const struct facts *own, size_t *bytes,
                    struct why *why)
{
    struct item *line = item_new(ITEM_PAGE_LINE);
    int r = read_line(page, line, text, own, why);

    *bytes += text_in(line);
    if (r == 0 && line->children.count && apply_own_condition(&line->when, true, own) &&
        apply_own_condition(&line->unless, false, own))
        item_add_child(page, line);
    else
        item_free(line);
    if (r == 0 && page->children.count > LIMIT_PAGE_LINES)
        return why_set(why, -1, "a page can have at most %d lines", LIMIT_PAGE_LINES);
    if (r == 0 && *bytes > 2 * LIMIT_PAGE) /* Preparing a text may lengthen it. */
        return why_set(why, -1, "a page can hold at most %d KiB of text", LIMIT_PAGE >> 10);
    return r;
}

/* In text that is copied from a web page, every space may be a no-break space. */
static void replace_no_break_spaces(char *line)
{
    char *to = strstr(line, NO_BREAK_SPACE);

    if (!to || to > line + strcspn(line, BLANKS))
        return;
    for (const char *from = to; *from; from++) {
        bool is_space = starts_with(from, NO_BREAK_SPACE);

        *to++ = is_space ? ' ' : *from;
        from += is_space;
    }
    *to = '\0';
}

/* A script may colour its output, and files that were joined keep their byte order marks. */
static char *copy_plain(const char *text, size_t length)
{
    char *line = xstrndup(text, length);
    struct buffer plain = {0};

    if (!strchr(line, '\x1B') && !strstr(line, UTF8_BYTE_ORDER_MARK))
        return line;
    plain_clean(&plain, line);
    free(line);
    return buffer_take(&plain);
}

static char *trim(char *line)
{
    char *end = strchr(line, '\0');

    while (end > line && strchr(BLANKS, end[-1]))
        *--end = '\0';
    return line + strspn(line, BLANKS);
}

int page_parse(struct item *page, const char *text, const struct facts *own, struct why *why)
{
    size_t bytes = 0;

    for (int number = 1; *text; number++) {
        size_t length = strcspn(text, "\r\n");
        char *copy = copy_plain(text, length);

        replace_no_break_spaces(copy);

        char *line = trim(copy);
        int r = *line && *line != '#' ? add_line(page, line, own, &bytes, why) : 0;

        free(copy);
        if (r < 0)
            return number;
        text += length + starts_with(text + length, "\r\n") + (text[length] != '\0');
    }
    return 0;
}

static struct item *new_line(struct item *page, enum line_role role)
{
    struct item *line = item_new(ITEM_PAGE_LINE);

    line->role = role;
    item_add_child(page, line);
    return line;
}

struct item *page_saying(const char *format, const char *icon)
{
    struct item *page = item_new(ITEM_PAGE);
    struct why why;

    if (icon)
        read_icon(new_line(page, ROLE_ICON), icon, &why);
    cells_add(new_line(page, ROLE_BIG), format);
    return page;
}
