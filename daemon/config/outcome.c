#include "daemon/config/outcome.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/config/ini.h"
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

static void read_scaled(struct outcome *outcome, const char *line, double scale)
{
    struct number number;
    char rounded[32];

    if (!number_read(line, &number) || !isfinite(number.written * scale)) {
        outcome_fail(outcome, "\"scale\" needs a number such as 21.5, but the first line is text");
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

void outcome_read(struct outcome *outcome, const struct buffer *bytes, double scale)
{
    char *text = outcome_plain(bytes), *line = first_line(text);

    if (!*line)
        outcome_fail(outcome, "the first line is empty");
    else if (strlen(line) > LIMIT_VALUE_TEXT)
        outcome_fail(outcome, "the first line is longer than %d bytes", LIMIT_VALUE_TEXT);
    else if (scale)
        read_scaled(outcome, line, scale);
    else
        read_unscaled(outcome, line);
    free(text);
}
