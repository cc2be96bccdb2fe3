#include "daemon/config/ini.h"

#include <ctype.h>

#include "proto/base/words.h"

#define BLANKS " \t\f\v"
#define NO_BREAK_SPACE "\u00a0" /* Common in text copied from a web page. */

static const struct quote {
    const char *open, *close;
} quotes[] = {{"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}};

static size_t blank_at(const char *text)
{
    return starts_with(text, NO_BREAK_SPACE) ? 2 : *text && strchr(BLANKS, *text);
}

static char *skip_blanks(char *text)
{
    while (blank_at(text))
        text += blank_at(text);
    return text;
}

char *ini_trim(char *text)
{
    char *end = text = skip_blanks(text);

    for (char *at = text; *at; at = skip_blanks(at))
        end = ++at;
    *end = '\0';
    return text;
}

char *ini_lower(char *text)
{
    for (char *at = text; *at; at++)
        *at = tolower((unsigned char)*at);
    return text;
}

static const struct quote *quote_at(const char *text)
{
    for (size_t i = 0; i < COUNT(quotes); i++)
        if (starts_with(text, quotes[i].open))
            return &quotes[i];
    return NULL;
}

/* Where the quoted string at `text` has its closing mark; NULL if there is no such string. */
static char *closing_mark(char *text)
{
    const struct quote *quote = quote_at(text);

    return quote ? strstr(text + strlen(quote->open), quote->close) : NULL;
}

/* The same, but skips each \" if another closing mark follows. */
static char *unescaped_mark(char *text)
{
    char *first = closing_mark(text), *mark = first;

    while (mark && *text == '"' && mark[-1] == '\\')
        mark = strchr(mark + 1, '"');
    return mark ? mark : first;
}

/* Ends the string at its closing mark, and sets `rest` to what follows that. */
static char *cut_quoted(char *text, char *mark, char **rest)
{
    const struct quote *quote = quote_at(text);

    *rest = mark + strlen(quote->close);
    *mark = '\0';
    return text + strlen(quote->open);
}

char *ini_unquote(char *text)
{
    char *mark = closing_mark(text), *rest;

    return mark && streq(mark, quote_at(text)->close) ? cut_quoted(text, mark, &rest) : text;
}

void ini_quote(struct buffer *out, const char *text)
{
    const struct quote *quote = quotes;

    while (strstr(text, quote->close) && quote < quotes + COUNT(quotes) - 1)
        quote++;
    buffer_printf(out, "%s%s%s", quote->open, text, quote->close);
}

char *ini_skip(char *list)
{
    for (list = skip_blanks(list); *list == ',';)
        list = skip_blanks(list + 1);
    return list;
}

bool ini_ends_word(const char *text)
{
    return !*text || *text == ',' || blank_at(text);
}

char *ini_word(char **list)
{
    char *word = ini_skip(*list), *mark = closing_mark(word), *end = word;

    if (mark)
        return cut_quoted(word, mark, list);
    while (!ini_ends_word(end))
        end++;
    *list = end + (*end == ',' ? 1 : blank_at(end));
    *end = '\0';
    return *word ? word : NULL;
}

char *ini_escaped_word(char **list)
{
    char *word = ini_skip(*list), *mark = unescaped_mark(word);

    if (!mark || *word != '"')
        return ini_word(list);
    word = cut_quoted(word, mark, list);

    char *to = word;
    for (const char *from = word; *from; from++)
        if (!starts_with(from, "\\\""))
            *to++ = *from;
    *to = '\0';
    return word;
}

static bool takes_escapes(const char *word)
{
    size_t length = leading_word(word, WORDS("run", "match"));

    return length && ini_ends_word(word + length);
}

/* A quote or a # is special only at the start of a word, so not in "it's" or "D/C#". Only a command
 * and a match have escapes: any other string may end with a backslash. Returns what follows a ";",
 * or NULL. */
static const char *cut_comment(char *line)
{
    bool word_starts = true, may_quote = true, has_escapes = false;

    for (char *at = line; *at; at += MAX(blank_at(at), 1)) {
        if (*at == ';' || (*at == '#' && word_starts)) {
            const char *comment = *at == ';' ? at + 1 : NULL;

            *at = '\0';
            return comment;
        }
        if (word_starts && may_quote && quote_at(at)) {
            char *mark = has_escapes ? unescaped_mark(at) : closing_mark(at);

            may_quote = mark; /* Or unclosed quotes would take quadratic time. */
            at = mark ? mark : at;
        }
        has_escapes = word_starts && !blank_at(at) ? takes_escapes(at) : has_escapes;
        word_starts = blank_at(at) || *at == '=' || *at == ']';
    }
    return NULL;
}

static int parse_line(char *line, const char **section, ini_fn *take, void *context,
                      struct why *why)
{
    line = ini_trim(line);
    if (!*line)
        return 0;
    if (*line == '[') {
        char *end = strchr(line, ']');

        if (!end || end[1])
            return why_set(why, -1,
                           "expected a section such as [panel] alone on its line, not \"%.60s\"",
                           line);
        *end = '\0';
        *section = ini_lower(ini_trim(line + 1));
        return take(context, *section, NULL, NULL, why);
    }

    char *sign = strpbrk(line, "=:");
    if (!sign || sign == line)
        return why_set(why, -1, "expected KEY = VALUE or [SECTION], not \"%.60s\"", line);
    *sign = '\0';
    return take(context, *section, ini_lower(ini_trim(line)), ini_trim(sign + 1), why);
}

int ini_parse(char *text, ini_fn *take, void *context, struct ini_position *at, struct why *why)
{
    const char *section = "";

    for (at->line = 1; *text; at->line++) {
        char *end = text + strcspn(text, "\r\n");
        char *next = end + (starts_with(end, "\r\n") ? 2 : *end != '\0');

        *end = '\0';
        at->comment = cut_comment(text);
        if (parse_line(text, &section, take, context, why) < 0)
            return -1;
        text = next;
    }
    return 0;
}

bool ini_split_assignment(char *text, char **section, char **key, char **value)
{
    char *dot = strchr(text, '.'), *sign = strchr(text, '=');

    if (!dot || !sign || dot == text || dot > sign)
        return false;
    *dot = *sign = '\0';
    *section = ini_lower(text);
    *key = ini_lower(ini_trim(dot + 1));
    *value = ini_trim(sign + 1);
    return true;
}
