#include "daemon/config/match.h"

#include <ctype.h>
#include <locale.h>
#include <regex.h>
#include <stdlib.h>

#include "proto/base/alloc.h"
#include "proto/base/clock.h"
#include "proto/base/utf8.h"

#define REPEATS "*+?{"

enum { COPIES_MOST = 256, SPAN_KIB = 2, SPAN = SPAN_KIB << 10, SEARCH_SECONDS = 1 };

/* What people know from Perl and Python. A tab in the text has become spaces. */
static const struct shorthand {
    char letter;
    const char *alone, *in_brackets;
} shorthands[] = {
    {'d', "[0-9]", "0-9"},
    {'s', "[[:space:]]", "[:space:]"},
    {'w', "[[:alnum:]_]", "[:alnum:]_"},
    {'n', "\n", "\n"},
    {'t', " +", " "},
    {'D', "[^0-9]"},
    {'S', "[^[:space:]]"},
    {'W', "[^[:alnum:]_]"},
    {'b', "\\b"},
};

static int add_escape(struct buffer *out, char letter, bool in_brackets, struct why *why)
{
    for (const struct shorthand *each = shorthands; each < shorthands + COUNT(shorthands); each++) {
        if (each->letter == letter && (!in_brackets || each->in_brackets)) {
            buffer_add_text(out, in_brackets ? each->in_brackets : each->alone);
            return 0;
        }
    }
    if (!ispunct((unsigned char)letter) && letter != ' ')
        return why_set(why, -1, "\\%c is not known here; use, for example, \\d, \\s or \\w",
                       isgraph((unsigned char)letter) ? letter : '?');
    if (in_brackets) /* POSIX has no escapes there. */
        buffer_printf(out, "[.%c.]", letter);
    else
        buffer_printf(out, "%s%c", strchr(".[]()|^$\\}" REPEATS, letter) ? "\\" : "", letter);
    return 0;
}

/* regcomp() copies what is repeated, so the counts of groups multiply. */
static long count_copies(const char *at, bool follows_group)
{
    if (*at != '{')
        return (*at == '+' && follows_group) || starts_with(at, "\\b") ? 2 : 1;

    char *comma;
    long least = strtol(at + 1, &comma, 10), most = *comma == ',' ? strtol(comma + 1, NULL, 10) : 0;
    long count = CLAMP(MAX(least, most), 1, COPIES_MOST + 1);
    return follows_group || count > COPIES_MOST ? count : 1;
}

/* Rewrites it for regcomp(), and refuses what that would misread or take long over. */
static int translate(const char *at, struct buffer *out, struct why *why)
{
    const char *brackets = NULL; /* Where the open [...] has its first member. */
    char last = '\0';            /* The character before, if it was outside brackets and escapes. */

    for (long copies = 1; *at; at++) {
        if (!brackets && last && strchr("*+?}", last) && strchr(REPEATS, *at))
            return why_set(why, -1,
                           "%c%c is not supported; instead of .*? write, for example, [^,]*", last,
                           *at);
        if (!brackets && (copies *= count_copies(at, last == ')')) > COPIES_MOST)
            return why_set(why, -1, "it repeats more than %d times; use * instead", COPIES_MOST);
        last = brackets || *at == '\\' ? '\0' : *at;
        if (*at == '\\') {
            if (add_escape(out, *++at, brackets, why) < 0)
                return -1;
            continue;
        }

        const char *class_end = brackets && starts_with(at, "[:") ? strstr(at, ":]") : NULL;
        size_t length = class_end ? class_end + 2 - at : 1;
        if (last == '[')
            brackets = at + 1 + (at[1] == '^');
        else if (*at == ']' && at != brackets)
            brackets = NULL;
        buffer_add(out, at, length);
        at += length - 1;
    }
    return 0;
}

static int compile(regex_t *regex, const char *expression, struct why *why)
{
    struct buffer posix = {0};
    int r = translate(expression, &posix, why);
    int error = r < 0 ? 0 : regcomp(regex, buffer_text(&posix), REG_EXTENDED | REG_NEWLINE);

    if (error)
        regerror(error, regex, why->text, sizeof why->text);
    buffer_free(&posix);
    return error ? -1 : r;
}

/* regexec() takes quadratic time and cannot be stopped. So it gets short pieces that overlap. */
static char *search(const regex_t *regex, const char *text, struct why *why)
{
    usec_t deadline = clock_read(CLOCK_THREAD_CPUTIME_ID) + SEARCH_SECONDS * SECOND;
    char piece[2 * SPAN + 1];
    regmatch_t found[2], *wanted = &found[regex->re_nsub > 0];

    for (const char *at = text; *at; at += utf8_prefix(at, SPAN)) {
        int length = utf8_prefix(at, 2 * SPAN);
        int flags = (at > text && at[-1] != '\n' ? REG_NOTBOL : 0) | (at[length] ? REG_NOTEOL : 0);

        memcpy(piece, at, length);
        piece[length] = '\0';
        if (regexec(regex, piece, COUNT(found), found, flags) == 0 &&
            (!at[length] || found->rm_so < SPAN)) {
            if (!at[length] || wanted->rm_eo < length)
                return xstrndup(piece + MAX(wanted->rm_so, 0), wanted->rm_eo - wanted->rm_so);
            why_set(why, 0, "the match is longer than %d KiB", SPAN_KIB);
            return NULL;
        }
        if (clock_read(CLOCK_THREAD_CPUTIME_ID) > deadline) {
            why_set(why, 0, "\"match\" took over %d s; start it with a fixed word", SEARCH_SECONDS);
            return NULL;
        }
    }
    why_set(why, 0, "\"match\" found nothing");
    return NULL;
}

/* In UTF-8, so that a dot matches all of a "°". With a NULL text, it only compiles. */
static int run(const char *expression, const char *text, char **found, struct why *why)
{
    locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL), before = uselocale(utf8);
    regex_t regex;
    int r = compile(&regex, expression, why);

    *found = r == 0 && text ? search(&regex, text, why) : NULL;
    if (r == 0)
        regfree(&regex);
    uselocale(before);
    if (utf8)
        freelocale(utf8);
    return r;
}

int match_check(const char *expression, struct why *why)
{
    char *unused;

    if (strlen(expression) > MATCH_MOST)
        return why_set(why, -1, "it can have at most %d bytes", MATCH_MOST);
    return run(expression, NULL, &unused, why);
}

char *match_find(const char *expression, const char *text, struct why *why)
{
    char *found;

    run(expression, text, &found, why);
    return found;
}
