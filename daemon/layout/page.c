#include "daemon/layout/page.h"

#include <stdlib.h>

#include "daemon/layout/cells.h"
#include "daemon/layout/range.h"
#include "daemon/values/condition_text.h"
#include "proto/base/alloc.h"
#include "proto/base/plain.h"
#include "proto/base/utf8.h"
#include "proto/picture_text.h"

#define FORMAT "1"
#define WAKE_HELP "\"wake\" needs a line of its own, for example: wake {song}, or: wake if call"
#define NO_BREAK_SPACE "\u00A0"

enum { WARNINGS_MOST = 16 };

/* The words that a line starts with: the roles in their order, and then these. */
enum { WORD_IF = ROLE_QR + 1, WORD_UNLESS, WORD_EACH, WORD_MAYBE, WORD_FORMAT, WORD_WAKE };

static const char *const words[] = {"title",  "big",   "text",  "note",    "row",  "bar",
                                    "stat",   "graph", "icon",  "picture", "qr",   "if",
                                    "unless", "each",  "maybe", "format",  "wake", NULL};

/* Ends the word that `*at` starts with, and moves on to the next. People often type a colon or an
 * equals sign after the word, as in "title: Hello" or "title = Hello". */
static char *take_word(char **at)
{
    char *word = *at + strspn(*at, BLANKS), *end = word + MAX(strcspn(word, BLANKS "="), 1);
    char *next = end + strspn(end, BLANKS);
    bool has_sign = *next == '=' && (next == end || (next[1] == ' ' && next[2] != '='));

    *at = has_sign ? next + 1 + strspn(next + 1, BLANKS) : next;
    end -= end > word + 1 && end[-1] == ':';
    *end = '\0';
    return word;
}

static int take_list(struct item *line, char **at, struct why *why)
{
    size_t length = strcspn(*at, BLANKS);
    bool has_braces = length > 2 && **at == '{' && (*at)[length - 1] == '}';

    line->each = xstrndup(*at + has_braces, length - 2 * has_braces);
    *at += length + strspn(*at + length, BLANKS);
    if (strlen(line->each) <= LIMIT_NAME && value_name_is_valid(line->each))
        return 0;
    return why_set(why, -1,
                   "\"each\" must be followed by a list or a pattern, for example: each disks");
}

static int take_condition(struct page_reader *reader, struct condition **condition, char **at)
{
    *condition = xcalloc(1, sizeof **condition);

    const char *end = condition_take(*condition, *at, &reader->warning, reader->why);
    if (!end)
        return -1;
    *at += end - *at + strspn(end, BLANKS);
    return 0;
}

/* For a word that can come before the line's own. */
static int take_prefix(struct page_reader *reader, struct item *line, int word, char **at)
{
    struct condition **condition = word == WORD_IF ? &line->when : &line->unless;

    if (word == WORD_MAYBE) {
        line->optional = true;
        return 0;
    }
    if (word == WORD_EACH ? line->each != NULL : *condition != NULL)
        return why_set(reader->why, -1, "\"%s\" is given twice; a line can have it only once",
                       words[word]);
    return word == WORD_EACH ? take_list(line, at, reader->why)
                             : take_condition(reader, condition, at);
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

static int read_icon_value(struct page_reader *reader, struct item *line, const char *reference)
{
    const char *end = format_take_reference(reference, reader->why);

    if (!end)
        return -1;
    if (*end)
        return why_set(reader->why, -1,
                       "\"icon\" takes one name or one value, for example: icon {sky}");

    char *text = xasprintf("{icon %s}", reference);
    int r = cells_read(reader, line, text);
    free(text);
    return r;
}

static int read_content(struct page_reader *reader, struct item *line, char *text)
{
    bool takes_range =
        line->role == ROLE_BAR || line->role == ROLE_STAT || line->role == ROLE_GRAPH;

    if (line->role == ROLE_ICON)
        return *text == '{' ? read_icon_value(reader, line, text)
                            : read_icon(line, text, reader->why);
    if (line->role == ROLE_PICTURE && *text != '{' &&
        !picture_text_read(text, 0, 0, &(struct canvas){0}))
        return why_set(reader->why, -1,
                       "found \"%.*s\" after \"picture\", but " PICTURE_HELP
                       ", or a value such as {cover}",
                       (int)utf8_prefix(text, 40), text);
    if (line->role == ROLE_QR && !*text)
        return why_set(reader->why, -1,
                       "\"qr\" must be followed by a text, for example: qr http://{ip}");
    if (takes_range && range_take(reader, line, text) < 0)
        return -1;
    return cells_read(reader, line, text);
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

static int check_format(const char *number, struct why *why)
{
    if (streq(number, FORMAT))
        return 0;
    return why_set(why, -1, "unknown format \"%.*s\"; this oledd reads pages of format " FORMAT,
                   (int)utf8_prefix(number, 40), number);
}

/* What follows "wake" is a condition, or the text to watch, or nothing. */
static int read_wake(struct page_reader *reader, struct item *line, char *text)
{
    while (*text && *text != '{') {
        int word = word_find(take_word(&text), words, "word", reader->why);

        if (word != WORD_IF && word != WORD_UNLESS)
            return why_set(reader->why, -1, WAKE_HELP);
        if (take_prefix(reader, line, word, &text) < 0)
            return -1;
    }
    if (line->each || line->optional)
        return why_set(reader->why, -1, WAKE_HELP);
    reader->wakes = true;
    return cells_read(reader, line, *text ? text : "wake");
}

/* A line that shows nothing, such as "format 1", is left without cells. */
static int read_line(struct page_reader *reader, struct item *page, struct item *line, char *text)
{
    while (*text) {
        int word = word_find(take_word(&text), words, "word", reader->why);

        if (word < 0)
            return -1;
        if (word <= ROLE_QR) {
            line->role = word;
            return read_content(reader, line, text);
        }
        if (word == WORD_FORMAT)
            return check_format(text, reader->why);
        if (word == WORD_WAKE)
            return read_wake(reader, line, text);
        if (take_prefix(reader, line, word, &text) < 0)
            return -1;
    }
    return move_conditions(page, line, reader->why);
}

/* A condition on values that came with the page is decided now. Returns whether the line stays. */
static bool apply_own_condition(struct condition **condition, bool wanted, const struct facts *own)
{
    if (!*condition || !condition_fill_in(*condition, own))
        return true;

    bool stays = condition_holds(*condition, own) == wanted;
    condition_free(*condition);
    *condition = NULL;
    return stays;
}

static void warn_of_second_picture(const struct item *page, const struct item *line,
                                   struct why *warning)
{
    for (size_t i = 0; i < page->children.count && line->role >= ROLE_ICON; i++) {
        const struct item *first = item_child(page, i);

        if (first->role >= ROLE_ICON && !first->when && !first->unless && !first->each &&
            !first->optional)
            why_set(warning, 0,
                    "this line is ignored, because a page shows only its first icon, picture or qr "
                    "line; "
                    "for an icon within a text, write {icon NAME}");
    }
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

/* A line that can never apply is there too, so that the others keep their places. */
static int add_wake_line(struct item *page, struct item *line, struct why *why)
{
    page->wakes = page->wakes ? page->wakes : item_new(ITEM_COLUMN);
    item_add_child(page->wakes, line);
    if (page->wakes->children.count > WAKE_LINES_MOST)
        return why_set(why, -1, "a page can have at most %d wake lines", WAKE_LINES_MOST);
    return 0;
}

static int add_line(struct page_reader *reader, struct item *page, char *text, size_t *bytes)
{
    const struct facts *own = reader->own;
    struct why *why = reader->why;
    struct item *line = item_new(ITEM_PAGE_LINE);
    int r = read_line(reader, page, line, text);

    warn_of_second_picture(page, line, &reader->warning);
    *bytes += text_in(line);

    bool stays = r == 0 && line->children.count && apply_own_condition(&line->when, true, own) &&
                 apply_own_condition(&line->unless, false, own);
    if (!stays)
        item_free(line);
    else if (!reader->wakes)
        item_add_child(page, line);
    if (r == 0 && reader->wakes)
        r = add_wake_line(page, stays ? line : item_new(ITEM_PAGE_LINE), why);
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
    struct buffer warnings = {0};
    size_t bytes = 0;
    int mistake = 0;

    for (int number = 1, warned = 0; *text && !mistake; number++) {
        struct page_reader reader = {own, why};
        size_t length = strcspn(text, "\r\n");
        char *copy = copy_plain(text, length);

        replace_no_break_spaces(copy);

        char *line = trim(copy);
        if (*line && *line != '#' && add_line(&reader, page, line, &bytes) < 0)
            mistake = number;
        if (*reader.warning.text && warned++ < WARNINGS_MOST)
            buffer_printf(&warnings, "line %d: %s\n", number, reader.warning.text);
        free(copy);
        text += length + starts_with(text + length, "\r\n") + (text[length] != '\0');
    }
    page->text.warnings = warnings.data;
    return mistake;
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
