#include "daemon/config/outcome.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/config/ini.h"
#include "daemon/config/match.h"
#include "proto/base/decode.h"
#include "proto/base/number.h"
#include "proto/base/plain.h"
#include "proto/base/utf8.h"
#include "proto/value_rules.h"

#define WAS_NUL "\ufffd"

enum { QUOTE_MOST = 300 };

void outcome_fail(struct outcome *outcome, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(outcome->text, sizeof outcome->text, format, arguments);
    va_end(arguments);
    outcome->kind = OUTCOME_FAILURE;
    outcome->own_length = strlen(outcome->text);
    *outcome->warning.text = *outcome->members = '\0';
}

void outcome_quote(struct outcome *outcome, const char *line)
{
    if (*line)
        snprintf(outcome->text + outcome->own_length, sizeof outcome->text - outcome->own_length,
                 ": %.*s", (int)utf8_prefix(line, QUOTE_MOST), line);
}

char *outcome_plain(const struct buffer *bytes)
{
    struct buffer decoded = {0}, plain = {0};

    decode_text(buffer_text(bytes), bytes->length, &decoded);
    plain_clean(&plain, buffer_text(&decoded));
    buffer_free(&decoded);
    return buffer_take(&plain);
}

/* The device tree ends its strings with NULs. */
static char *first_line(char *text)
{
    size_t length = strcspn(text, "\n"), nul = strlen(WAS_NUL);

    while (length >= nul && starts_with(text + length - nul, WAS_NUL))
        length -= nul;
    text[length] = '\0';
    return ini_trim(text);
}

static void read_scaled(struct outcome *outcome, const char *line, double scale, const char *what)
{
    struct number number;
    char rounded[32];

    if (!number_read(line, &number) || !isfinite(number.written * scale)) {
        outcome_fail(outcome, "\"scale\" needs a number such as 21.5, but %s is text", what);
        outcome_quote(outcome, line);
        return;
    }
    snprintf(rounded, sizeof rounded, "%.15g", number.written * scale); /* 0.001 is not exact. */
    outcome->kind = OUTCOME_NUMBER;
    outcome->number = strtod(rounded, NULL);
}

static void read_unscaled(struct outcome *outcome, const char *line)
{
    outcome->number = value_number_from_text(line, TEXT_FROM_SOURCE);
    outcome->kind = isnan(outcome->number) ? OUTCOME_TEXT : OUTCOME_NUMBER;
    snprintf(outcome->text, sizeof outcome->text, "%s", line);
}

/* `what` names the text in a failure's reason. */
static void read_line(struct outcome *outcome, char *text, double scale, const char *what)
{
    const char *line = first_line(text);

    if (!*line)
        outcome_fail(outcome, "%s is empty", what);
    else if (strlen(line) > LIMIT_VALUE_TEXT)
        outcome_fail(outcome, "%s is longer than %d bytes", what, LIMIT_VALUE_TEXT);
    else if (scale)
        read_scaled(outcome, line, scale, what);
    else
        read_unscaled(outcome, line);
}

static void read_match(struct outcome *outcome, const char *text,
                       const struct source_setting *source)
{
    struct why why;
    char *found = match_find(source->match, text, &why);

    if (found)
        read_line(outcome, found + strspn(found, " \n"), source->scale, "the match");
    else
        outcome_fail(outcome, "%s", why.text);
    free(found);
}

static void read_whole(struct outcome *outcome, char *text, const struct source_setting *source,
                       bool is_cut)
{
    if (!source->scale && outcome_read_json(outcome, text, source, is_cut))
        return;

    struct why broken = outcome->warning;
    read_line(outcome, text, source->scale, "the first line");
    if (*broken.text && (outcome->kind == OUTCOME_FAILURE || !outcome->text[1]))
        outcome_fail(outcome, "%s", broken.text); /* A lone bracket is no value. */
}

void outcome_read(struct outcome *outcome, const struct buffer *bytes,
                  const struct source_setting *source)
{
    char *text = outcome_plain(bytes);
    bool is_cut = bytes->length > OUTCOME_MIB << 20;

    *outcome->warning.text = *outcome->members = '\0';
    if (!source->match)
        read_whole(outcome, text, source, is_cut);
    else if (is_cut)
        outcome_fail(outcome, "\"match\" can search at most %d MiB", OUTCOME_MIB);
    else
        read_match(outcome, text, source);
    free(text);
}
