#include "daemon/config/alerts.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#include "daemon/config/ini.h"
#include "daemon/config/phrase.h"
#include "daemon/metrics/patterns.h"
#include "daemon/values/condition_text.h"
#include "proto/base/alloc.h"
#include "proto/base/duration.h"
#include "proto/base/suggest.h"
#include "proto/base/words.h"

#define TESTS "above LIMIT, below LIMIT, is TEXT, is not TEXT, missing, or one of < <= > >= = !="

enum { WORD_MOST = 256 }; /* For a keyword or a limit. */

struct parser {
    char *text; /* What is left. */
    struct rule *rule;
    bool has_clear;
    bool text_may_continue;  /* After "is On Battery": "Battery" may belong to the text. */
    const char *last_number; /* The number of the previous clause, or NULL. */
    int extra_words;         /* Counts units after a space, and digits after a comma. */
    struct why warning;
};

static char *word_end(char *text)
{
    while (!ini_ends_word(text))
        text++;
    return text;
}

/* Like ini_word, but returns a copy, so that a warning can still quote the line. Empty at the
 * end. */
static char *copy_word(char **text)
{
    char *copy = xstrndup(*text, WORD_MOST), *rest = copy;
    const char *word = ini_word(&rest);
    char *result = xstrdup(word ? word : "");

    *text += rest - copy;
    free(copy);
    return result;
}

/* A keyword may be in quotes, except at the end of the line, where quoted text is the message. */
static bool take_keyword(struct parser *p, const char *keyword)
{
    char *rest = ini_skip(p->text), *word = copy_word(&rest);
    bool found = strcasecmp(word, keyword) == 0 && *ini_skip(rest);

    free(word);
    p->text = found ? rest : p->text;
    return found || phrase_take(&p->text, keyword);
}

/* Returns where the number and its unit end, or NULL. */
static char *scan_limit(struct parser *p, char *start, struct limit *limit)
{
    char *end = (char *)limit_take_number(limit, start, &p->warning);
    struct number number;

    if (end && ini_ends_word(end)) {
        const char *digits_end = number_scan(start, &number);

        p->extra_words += (digits_end < end && ini_ends_word(digits_end)) +
                          (memchr(start, ',', digits_end - start) != NULL);
        return end;
    }
    return NULL;
}

static int take_expression(struct parser *p, char **expression, struct why *why)
{
    p->text = (char *)expression_take(ini_skip(p->text), expression, why);
    return p->text ? 0 : -1;
}

static int take_limit(struct parser *p, struct limit *limit, struct why *why)
{
    char *start = ini_skip(p->text), *end = scan_limit(p, start, limit);
    const struct number *number = &limit->number;

    if (*start == '{')
        return take_expression(p, &limit->expression, why);
    p->last_number = start;
    if (end && start[-1] == ',' && start[-2] == ' ')
        why_set(&p->warning, 0,
                "\",%g\" is read as %g: remove the comma, or put a 0 before it, as in 0,5",
                number->written, number->written);
    if (end) {
        p->text = end;
        return 0;
    }
    p->text = start;

    char *word = copy_word(&p->text); /* It may be in quotes, or end at a comma. */
    end = scan_limit(p, ini_trim(word), limit);

    bool is_limit = end && !*end;
    if (!is_limit)
        why_set(why, -1,
                "expected a limit, not \"%.60s\": use a number such as 80, 90%% or 10 GB, or a "
                "value such as {total}",
                word);
    free(word);
    return is_limit ? 0 : -1;
}

static int take_delay(struct parser *p, struct why *why)
{
    p->last_number = ini_skip(p->text);
    if (phrase_take_time(&p->text, &p->rule->delay))
        return 0;

    const char *word = ini_word(&p->text); /* It may be in quotes. */
    p->last_number = NULL;
    if (word && duration_parse(word, &p->rule->delay))
        return 0;
    return why_set(why, -1, "expected a time after \"for\", not \"%.60s\": use %s",
                   word ? word : "", DURATION_HELP);
}

static int take_equal(struct parser *p, struct why *why)
{
    struct limit *limit = &p->rule->condition.limit;
    struct number number;
    char *start = ini_skip(p->text), *end = (char *)number_scan(start, &number);

    if (limit_is_expression(start))
        return take_expression(p, &limit->expression, why);
    if (end) { /* It may hold a comma. */
        p->text = word_end(end);
        p->last_number = start;
        limit->text = xstrndup(start, p->text - start);
        return 0;
    }

    const char *word = ini_word(&p->text);
    if (!word)
        return why_set(why, -1, "\"is\" must be followed by a text, for example: is active");
    limit->text = xstrdup(word);

    const char *next = ini_skip(p->text);
    p->text_may_continue = word == start && isalpha((unsigned char)*next);
    return 0;
}

/* A name may contain a sign, so in "temp>80" the sign ends it only if no test follows. */
static int take_subject(struct parser *p, struct why *why)
{
    struct condition *condition = &p->rule->condition, next = {0};
    char *start = ini_skip(p->text), *end = word_end(start);

    if (*start == '{')
        return take_expression(p, &condition->subject, why);
    if (condition_take_test(&next, end, why) && !next.test &&
        start + strcspn(start, CONDITION_SIGNS) < end) {
        p->text = start + strcspn(start, CONDITION_SIGNS);
        condition->subject = xstrndup(start, p->text - start);
    } else {
        condition->subject = copy_word(&p->text);
    }
    if (value_name_is_valid(condition->subject))
        return 0;
    return why_set(why, -1,
                   "expected the name of a value, not \"%.60s\"; for example: temp above 80",
                   condition->subject);
}

static int take_test(struct parser *p, struct why *why)
{
    struct condition *condition = &p->rule->condition;

    if (!(p->text = (char *)condition_take_test(condition, p->text, why)))
        return -1;
    if (!condition->test) /* The word may be in quotes. */
        condition->test = take_keyword(p, "above") || take_keyword(p, ">")   ? TEST_ABOVE
                          : take_keyword(p, "below") || take_keyword(p, "<") ? TEST_BELOW
                                                                             : TEST_EXISTS;
    if (!condition->test)
        return why_set(why, -1, "expected " TESTS " after \"%.60s\", for example: temp above 80",
                       condition->subject);
    if (condition->test == TEST_EQUAL)
        return take_equal(p, why);
    return test_has_order(condition->test) ? take_limit(p, &condition->limit, why) : 0;
}

/* Such as "000", "V" or "mni". */
static bool looks_like_part_of_number(const char *word)
{
    static const char *const units[] = {"seconds", "min", "minutes", "hour", "days", "bytes"};
    static const char *const unknown_units[] = {
        "kHz", "MHz",  "GHz",   "rpm",    "dBm",  "volts", "watts",   "amps",       "PiB", "megs",
        "gig", "gigs", "month", "months", "year", "years", "celsius", "fahrenheit", NULL};
    struct suggestion guess = {.typed = word};

    if (is_one_of_any_case(word, unknown_units))
        return true;
    for (size_t i = 0; i < COUNT(units); i++)
        suggestion_offer(&guess, units[i]);
    return isdigit((unsigned char)*word) || strlen(word) <= 2 || (guess.best && guess.distance < 2);
}

static int take_message(struct parser *p, const char *last_number, struct why *why)
{
    const char *start = ini_skip(p->text), *word = ini_word(&p->text);

    if (p->rule->message)
        return why_set(why, -1,
                       "unexpected \"%.60s\" after \"%.60s\": put a message in quotes, and use "
                       "only known units, for example: above 10 GB \"Too full\"",
                       word, p->rule->message);
    p->rule->message = xstrdup(word);
    if (last_number && word == start && looks_like_part_of_number(word))
        why_set(&p->warning, 0,
                "in \"%.60s\", \"%.60s\" is read as the message, not as part of the number: if "
                "that is right, put it in quotes",
                last_number, word);
    if (p->text_may_continue)
        why_set(&p->warning, 0,
                "\"%.60s\" is read as the message: if that is right, put it in quotes; to compare "
                "with both words, write: is \"%.60s %.60s\"",
                word, p->rule->condition.limit.text, word);
    return format_check(word, why);
}

static int take_clause(struct parser *p, struct why *why)
{
    const char *last_number = p->last_number;

    p->last_number = NULL;
    if (take_keyword(p, "for")) {
        p->text_may_continue = false;
        return take_delay(p, why);
    }
    if (!take_keyword(p, "clear"))
        return take_message(p, last_number, why);
    if (!test_has_order(p->rule->condition.test))
        return why_set(why, -1,
                       "\"clear\" needs above or below, for example: temp above 80 clear 75");
    p->has_clear = true;
    free(p->rule->clear.expression);
    p->rule->clear.expression = NULL;
    return take_limit(p, &p->rule->clear, why);
}

/* Gives a number without a unit the unit of the other: in "below 10 GB clear 12", 12 is in GB. */
static void share_unit(struct parser *p, struct number *bare, const struct number *other)
{
    if (!bare->measure && other->prefix)
        number_set_unit(bare, other->metric_unit, strlen(other->metric_unit));
    if (bare->measure || other->value == other->written)
        return;
    if (other->measure == MEASURE_DEGREES)
        number_set_unit(bare, "F", 1);
    else
        bare->value *= other->value / other->written;
    bare->measure = other->measure;
    why_set(&p->warning, 0,
            "\"%g\" has no unit, so it gets the unit of \"%g\": give each limit a unit, for "
            "example: below 10 GB clear 12 GB",
            bare->written, other->written);
}

/* Warns of a limit in the wrong unit: "disk_free below 10%" would mean below ten bytes. */
static void check_measure(struct parser *p)
{
    static const char *const sizes[] = {"mem_used",  "swap_used",  "disk#_used", "disk#_free",
                                        "disk_read", "disk_write", "net_rx",     "net_tx",
                                        "net_rx.",   "net_tx.",    NULL};
    static const char *const percentages[] = {"cpu", "mem", "swap", "disk#", "disk_max", NULL};
    const char *name = p->rule->condition.subject;
    enum measure measure = p->rule->condition.limit.number.measure;

    if (measure == MEASURE_PERCENT && name_is_among(name, sizes))
        why_set(&p->warning, 0,
                "\"%s\" is in bytes, but its limit is a percentage: use a size such as 10 GB",
                name);
    if (measure == MEASURE_SIZE && name_is_among(name, percentages))
        why_set(&p->warning, 0,
                "\"%s\" is a percentage, but its limit is a size: use a percentage such as 90%%",
                name);
}

static int finish_limits(struct parser *p, struct why *why)
{
    struct rule *rule = p->rule;
    struct limit *limit = &rule->condition.limit, *clear = &rule->clear;
    bool rises = rule->condition.test == TEST_ABOVE || rule->condition.test == TEST_AT_LEAST;

    if (!p->has_clear)
        *clear = (struct limit){limit->expression ? xstrdup(limit->expression) : NULL,
                                .number = limit->number};
    if (limit->expression || clear->expression)
        return 0;
    share_unit(p, &clear->number, &limit->number);
    share_unit(p, &limit->number, &clear->number);
    clear->number.measure = limit->number.measure;
    check_measure(p);

    double gap = number_without_prefix(&limit->number) - number_without_prefix(&clear->number);
    if (rises ? gap >= 0 : gap <= 0)
        return 0;

    /* The first release read one such extra word as the message, so that line must still load. */
    bool must_load = p->extra_words == 1 && !rule->message;
    clear->number = limit->number;
    return why_set(must_load ? &p->warning : why, must_load ? 0 : -1,
                   "the \"clear\" value must not be %s the limit, %.15g; for example: %s",
                   rises ? "above" : "below", limit->number.value,
                   rises ? "above 80 clear 75" : "below 10 clear 15");
}

static void note_pattern(void *context, const char *name)
{
    struct rule *rule = context;

    if (!rule->pattern && strchr(name, '*'))
        rule->pattern = xstrdup(name);
}

static char *default_message(const struct rule *rule)
{
    const char *subject = rule->condition.subject;

    return xasprintf("%s %s{%s%s%s}", rule->name, rule->pattern ? "{*_label} " : "",
                     *subject == '{' ? " " : "", subject,
                     rule->condition.test == TEST_MISSING ? "|missing" : "");
}

int alert_parse(struct rule *rule, const char *name, char *text, const char *place, struct why *why)
{
    struct parser p = {.text = text, .rule = rule};

    rule->name = xstrdup(name);
    rule->place = xstrdup(place);

    int r = take_subject(&p, why) < 0 ? -1 : take_test(&p, why);
    while (r == 0 && *ini_skip(p.text))
        r = take_clause(&p, why);
    if (r < 0 || finish_limits(&p, why) < 0)
        return -1;
    expression_visit_names(rule->condition.subject, note_pattern, rule);
    rule->message = rule->message ? rule->message : default_message(rule);
    rule->doubt = *p.warning.text ? xstrdup(p.warning.text) : NULL;
    return 0;
}

/* Prints the text without quotes if it would be read back the same. */
static void print_text(const char *text, struct buffer *out)
{
    bool is_plain = !is_one_of_any_case(text, WORDS("", "not", "missing", "above", "below"));

    for (const char *at = text; *at; at++)
        is_plain &= isalnum((unsigned char)*at) != 0;
    if (is_plain)
        buffer_add_text(out, text);
    else
        ini_quote(out, text);
}

void alert_print(const struct rule *rule, struct buffer *out)
{
    const struct condition *condition = &rule->condition;

    buffer_printf(out, "%s = ", rule->name);
    condition_print_subject(condition, out);
    buffer_printf(out, " %s%s", condition_test_name(condition),
                  condition->test == TEST_MISSING ? "" : " ");
    if (condition->limit.text)
        print_text(condition->limit.text, out);
    else if (condition->test != TEST_MISSING)
        limit_print(&condition->limit, out);
    buffer_add_text(out, " for ");
    duration_print(out, rule->delay);
    if (test_has_order(condition->test)) {
        buffer_add_text(out, " clear ");
        limit_print(&rule->clear, out);
    }
    buffer_add_text(out, " ");
    ini_quote(out, rule->message);
    buffer_add_text(out, "\n");
}
