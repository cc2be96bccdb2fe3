#include "proto/json.h"

#include <ctype.h>
#include <float.h>
#include <stdio.h>
#include <stdlib.h>

#include "proto/base/alloc.h"
#include "proto/base/plain.h"
#include "proto/base/utf8.h"
#include "proto/protocol.h"

#define TRAILING_COMMA "JSON allows no trailing comma: remove it"

enum { ZEROS_MOST = 20 }; /* After the point. A smaller number is written with an exponent. */

struct scanner {
    const char *text;
    const char *at;
    struct json_scan *scan;
    bool is_lenient;
    struct buffer repaired; /* Strict JSON for the first `copied` bytes of the text. */
    size_t copied;
    struct buffer numbers; /* If lenient: each as typed, with a NUL after it. */
};

static bool scan_value(struct scanner *s, int depth);

static bool fail(struct scanner *s, const char *problem)
{
    s->scan->problem = problem;
    return false;
}

/* Fails between two tokens, where the cause is often a comment. */
static bool expected(struct scanner *s, const char *problem)
{
    return fail(s, *s->at == '/' || *s->at == '#' ? "JSON has no comments" : problem);
}

/* Skips the input up to `end`. cJSON will read `strict` in its place. */
static void replace_input(struct scanner *s, const char *end, const char *strict)
{
    buffer_add(&s->repaired, s->text + s->copied, s->at - s->text - s->copied);
    buffer_add_text(&s->repaired, strict);
    s->at = end;
    s->copied = end - s->text;
}

static void skip_blanks(struct scanner *s)
{
    while (*s->at == ' ' || *s->at == '\t' || *s->at == '\r' || *s->at == '\n')
        s->at++;
}

static void skip_space(struct scanner *s)
{
    for (skip_blanks(s); s->is_lenient && plain_skip_escape(s->at) > s->at; skip_blanks(s))
        replace_input(s, plain_skip_escape(s->at), "");
}

static bool take(struct scanner *s, char byte)
{
    if (*s->at != byte)
        return false;
    s->at++;
    return true;
}

static bool take_word(struct scanner *s, const char *word)
{
    if (!starts_with(s->at, word))
        return false;
    s->at += strlen(word);
    return true;
}

static bool take_non_number(struct scanner *s)
{
    static const char *const words[] = {"NaN",  "Infinity", "-Infinity", "nan",
                                        "-nan", "inf",      "-inf"};

    for (size_t i = 0; s->is_lenient && i < COUNT(words); i++) {
        if (starts_with(s->at, words[i])) {
            replace_input(s, s->at + strlen(words[i]), "null");
            return true;
        }
    }
    return false;
}

static bool take_digits(struct scanner *s)
{
    const char *start = s->at;

    while (*s->at >= '0' && *s->at <= '9')
        s->at++;
    return s->at > start;
}

/* The value of "uXXXX", or -1. */
static long take_code_unit(struct scanner *s)
{
    long unit = 0;

    if (!take(s, 'u'))
        return -1;
    for (int i = 0; i < 4; i++) {
        unsigned char digit = s->at[i];

        if (!isxdigit(digit))
            return -1;
        unit = 16 * unit + (digit <= '9' ? digit - '0' : (digit | ' ') - 'a' + 10);
    }
    s->at += 4;
    return unit;
}

static bool scan_escape(struct scanner *s)
{
    if (*s->at && *s->at != 'u' && strchr("\"\\/bfnrt", *s->at))
        return take(s, *s->at);

    long unit = take_code_unit(s);
    if (unit < 0)
        return fail(s, "invalid escape after a backslash: write \\\\ for a backslash");
    if (unit == 0)
        return fail(s, "a string cannot hold \\u0000");
    if (unit < 0xD800 || unit > 0xDFFF)
        return true;
    long low = unit < 0xDC00 && take(s, '\\') ? take_code_unit(s) : -1;
    return (low >= 0xDC00 && low <= 0xDFFF) ||
           fail(s, "found half of a surrogate pair: write both, for example \\ud83d\\ude00");
}

static bool scan_string(struct scanner *s)
{
    while (!take(s, '"')) {
        uint32_t code = (unsigned char)*s->at;
        int size = code < 0x80 ? 1 : utf8_decode(s->at, 4, &code);

        if (size <= 0)
            return fail(s, "a string is not UTF-8");
        if (code == '\0' || code == '\n' || code == '\r')
            return fail(s, "a string is not closed: expected \" before the end of the line");
        if (code < ' ')
            return fail(s, "a control character in a string must be escaped, for example \\t");
        s->at += size;
        if (code == '\\' && !scan_escape(s))
            return false;
    }
    return true;
}

static bool scan_number(struct scanner *s)
{
    enum { LONGEST = 63 }; /* What every build of cJSON reads. */
    const char *start = s->at;

    take(s, '-');
    if (!take(s, '0') && !take_digits(s))
        return expected(s, "expected a value");
    if (take(s, '.') && !take_digits(s))
        return fail(s, "expected a digit after the point");
    if (take(s, 'e') || take(s, 'E')) {
        s->at += *s->at == '+' || *s->at == '-';
        if (!take_digits(s))
            return fail(s, "expected digits after the e, for example 1e3");
    }
    if (s->is_lenient) {
        buffer_add(&s->numbers, start, s->at - start);
        buffer_add(&s->numbers, "", 1);
    }
    return s->at - start <= LONGEST || fail(s, "a number has too many digits");
}

static bool scan_member(struct scanner *s, int depth)
{
    skip_space(s);
    bool is_id = depth == 1 && starts_with(s->at, "\"id\"");
    if (!take(s, '"'))
        return expected(s, "expected a name in double quotes");
    if (!scan_string(s))
        return false;
    skip_space(s);
    if (!take(s, ':'))
        return expected(s, "expected a colon");
    skip_space(s);

    const char *start = s->at;
    if (!scan_value(s, depth))
        return false;
    if (is_id) {
        s->scan->id_at = start - s->text;
        s->scan->id_length = s->at - start;
    }
    return true;
}

static bool is_trailing_comma(const struct scanner *s, char closer)
{
    return *s->at == ',' && s->at[1 + strspn(s->at + 1, " \t\r\n")] == closer;
}

static bool scan_container(struct scanner *s, char closer, int depth)
{
    if (depth > LIMIT_DEPTH) {
        s->scan->over_limit = true;
        return fail(s, "nested more than 16 deep");
    }
    skip_space(s);
    if (take(s, closer))
        return true;
    do {
        if (!(closer == '}' ? scan_member(s, depth) : scan_value(s, depth)))
            return false;
        skip_space(s);
        if (is_trailing_comma(s, closer))
            return fail(s, TRAILING_COMMA);
    } while (take(s, ','));
    return take(s, closer) ||
           expected(s, closer == '}' ? "expected a comma or }" : "expected a comma or ]");
}

static bool scan_value(struct scanner *s, int depth)
{
    skip_space(s);
    if (take(s, '{'))
        return scan_container(s, '}', depth + 1);
    if (take(s, '['))
        return scan_container(s, ']', depth + 1);
    if (take(s, '"'))
        return scan_string(s);
    if (depth == 0 && *s->at == ',') /* After one value of several. */
        return fail(s, TRAILING_COMMA);
    return take_word(s, "true") || take_word(s, "false") || take_word(s, "null") ||
           take_non_number(s) || scan_number(s);
}

/* Returns the texts that are left. */
static const char *attach_numbers(cJSON *json, const char *texts)
{
    for (; json; json = json->next) {
        if (cJSON_IsNumber(json)) {
            size_t size = strlen(texts) + 1;

            json->valuestring = memcpy(must(cJSON_malloc(size)), texts, size);
            texts += size;
        }
        texts = attach_numbers(json->child, texts);
    }
    return texts;
}

static cJSON *build(struct scanner *s)
{
    if (s->copied)
        replace_input(s, s->at, "");

    cJSON *value = s->copied ? cJSON_ParseWithLength(s->repaired.data, s->repaired.length)
                             : cJSON_ParseWithLength(s->text, s->scan->end);
    if (!value) {
        s->scan->over_limit = true;
        fail(s, "not enough memory to read it");
    }
    return value;
}

static cJSON *parse(struct scanner *s, size_t length, bool alone)
{
    *s->scan = (struct json_scan){0};
    if (scan_value(s, 0))
        skip_blanks(s);
    s->scan->end = s->at - s->text;
    if (!s->scan->problem && alone && s->scan->end < length)
        expected(s, *s->at == ',' ? TRAILING_COMMA : "unexpected text after the value");

    cJSON *value = s->scan->problem ? NULL : build(s);
    if (s->numbers.length)
        attach_numbers(value, s->numbers.data);
    buffer_free(&s->numbers);
    buffer_free(&s->repaired);
    return value;
}

cJSON *json_parse_first(const char *text, size_t length, struct json_scan *scan)
{
    return parse(&(struct scanner){text, text, scan}, length, false);
}

cJSON *json_parse(const char *text, size_t length, struct json_scan *scan)
{
    return parse(&(struct scanner){text, text, scan}, length, true);
}

cJSON *json_parse_printed(const char *text, size_t length, struct json_scan *scan)
{
    return parse(&(struct scanner){text, text, scan, .is_lenient = true}, length, false);
}

int json_line_at(const char *text, size_t offset)
{
    int line = 1;

    for (size_t i = 0; i < offset; i++)
        line += text[i] == '\n' || (text[i] == '\r' && text[i + 1] != '\n');
    return line;
}

void json_print(struct buffer *out, const cJSON *value)
{
    char *text = must(cJSON_PrintUnformatted(value));

    plain_escape(out, text);
    cJSON_free(text);
}

void json_add_string(struct buffer *out, const char *text)
{
    buffer_add_text(out, "\"");
    while (*text) {
        size_t plain = 0;

        while ((unsigned char)text[plain] >= ' ' && text[plain] != '"' && text[plain] != '\\')
            plain++;
        buffer_add(out, text, plain);
        text += plain;
        if (*text)
            plain_add_escape(out, *text++);
    }
    buffer_add_text(out, "\"");
}

/* With the fewest digits that read back the same, and small numbers without an exponent. */
void json_add_number(struct buffer *out, double number)
{
    char digits[64];
    int precision = DBL_DIG;

    if (number > -1e15 && number < 1e15 && number != 0 && number == (double)(long long)number) {
        buffer_printf(out, "%lld", (long long)number); /* Much faster, and the commonest. */
        return;
    }
    do
        snprintf(digits, sizeof digits, "%.*g", precision, number);
    while (precision++ < DBL_DECIMAL_DIG && strtod(digits, NULL) != number);

    const char *e = strstr(digits, "e-"), *first = digits + (number < 0);
    long zeros = e ? strtol(e + 2, NULL, 10) - 1 : 0;
    if (!e || zeros > ZEROS_MOST) {
        buffer_add_text(out, digits);
        return;
    }
    buffer_add_text(out, number < 0 ? "-0." : "0.");
    buffer_repeat(out, '0', zeros);
    for (; first < e; first++)
        buffer_add(out, first, *first != '.');
}
