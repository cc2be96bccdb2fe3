#include "daemon/config/alerts.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "daemon/config/ini.h"
#include "daemon/config/phrase.h"
#include "daemon/metrics/patterns.h"
#include "proto/base/alloc.h"
#include "proto/base/duration.h"
#include "proto/base/suggest.h"
#include "proto/base/words.h"

#define TESTS "above LIMIT, below LIMIT, is TEXT, is not TEXT or missing"

enum { WORD_MOST = 256 }; /* For a keyword or a limit. */

struct parser {
    char *text; /* What is left. */
    struct rule *rule;
    struct number limit, clear;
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

/* Accepts only a known unit. Any other word is the message. */
static bool set_unit(struct parser *p, struct number *number, const char *unit, size_t length)
{
    struct number tried = *number;
    char letter = toupper((unsigned char)*unit);

    if (!number_set_unit(&tried, length == 1 ? &letter : unit, length) ||
        tried.measure == MEASURE_OTHER || !isfinite(tried.value))
        return false;
    if (length == 1 && *unit == 'm')
        why_set(&p->warning, 0,
                "\"m\" is read as megabytes: write MB for a size, or min for minutes");
    *number = tried;
    return true;
}

/* Returns where the number and its unit end, or NULL. */
static char *scan_limit(struct parser *p, char *start, struct number *number)
{
    char *end = (char *)number_scan(start, number);

    if (!end)
        return NULL;

    char *unit = ini_skip(end), *after = word_end(unit);
    bool has_unit = !memchr(end, ',', unit - end) && set_unit(p, number, unit, after - unit);
    if (!has_unit && !ini_ends_word(end))
        return NULL;
    if (number->ambiguous)
        why_set(
            &p->warning, 0,
            "\"%.*s\" is read as %g: write it without the comma, or write %g if you meant decimals",
            (int)(end - start), start, number->written, number->written / 1000);
    p->extra_words += (has_unit && unit > end) + (memchr(start, ',', end - start) != NULL);
    return has_unit ? after : end;
}

static int take_limit(struct parser *p, struct number *number, struct why *why)
{
    char *start = ini_skip(p->text), *end = scan_limit(p, start, number);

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
    end = scan_limit(p, ini_trim(word), number);

    bool is_limit = end && !*end;
    if (!is_limit)
        why_set(why, -1, "expected a limit, not \"%.60s\": use a number such as 80, 90%% or 10 GB",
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
    struct rule *rule = p->rule;
    struct number number;

    rule->test = RULE_IS;

    char *start = ini_skip(p->text), *end = (char *)number_scan(start, &number);
    if (end) { /* It may hold a comma. */
        p->text = word_end(end);
        p->last_number = start;
        rule->text = xstrndup(start, p->text - start);
        return 0;
    }

    const char *word = ini_word(&p->text);
    if (!word)
        return why_set(why, -1, "\"is\" must be followed by a text, for example: is active");
    rule->text = xstrdup(word);

    const char *next = ini_skip(p->text);
    p->text_may_continue = word == start && isalpha((unsigned char)*next);
    return 0;
}

/* After "is", a word in quotes is a text. */
static bool take_test_word(struct parser *p, bool after_is, const char *word)
{
    return after_is ? phrase_take(&p->text, word) : take_keyword(p, word);
}

static int take_test(struct parser *p, struct why *why)
{
    struct rule *rule = p->rule;
    bool is = phrase_take(&p->text, "is");

    rule->negated = is && phrase_take(&p->text, "not");
    if (take_test_word(p, is, "above") || take_test_word(p, is, ">"))
        rule->test = RULE_ABOVE;
    else if (take_test_word(p, is, "below") || take_test_word(p, is, "<"))
        rule->test = RULE_BELOW;
    else if (phrase_take(&p->text, "missing"))
        rule->test = RULE_MISSING;
    else if (is)
        return take_equal(p, why);
    else
        return why_set(why, -1, "expected " TESTS " after \"%.60s\", for example: temp above 80",
                       rule->source);
    if (rule->negated && rule_has_limit(rule))
        return why_set(
            why, -1,
            "\"not\" cannot be used with a limit: instead of \"not above 80\", write \"below 80\"");
    return rule_has_limit(rule) ? take_limit(p, &p->limit, why) : 0;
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
                word, p->rule->text, word);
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
    if (!rule_has_limit(p->rule))
        return why_set(why, -1,
                       "\"clear\" needs above or below, for example: temp above 80 clear 75");
    p->has_clear = true;
    return take_limit(p, &p->clear, why);
}

/* Gives a number without a unit the unit of the other: in "below 10 GB clear 12", 12 is in GB. */
static void share_unit(struct parser *p, struct number *bare, const struct number *other)
{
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
    const char *name = p->rule->source;

    if (p->limit.measure == MEASURE_PERCENT && name_is_among(name, sizes))
        why_set(&p->warning, 0,
                "\"%s\" is in bytes, but its limit is a percentage: use a size such as 10 GB",
                name);
    if (p->limit.measure == MEASURE_SIZE && name_is_among(name, percentages))
        why_set(&p->warning, 0,
                "\"%s\" is a percentage, but its limit is a size: use a percentage such as 90%%",
                name);
}

static int finish_limits(struct parser *p, struct why *why)
{
    struct rule *rule = p->rule;

    if (p->has_clear) {
        share_unit(p, &p->clear, &p->limit);
        share_unit(p, &p->limit, &p->clear);
    }
    check_measure(p);
    rule->limit = p->limit.value;
    rule->clear = p->has_clear ? p->clear.value : rule->limit;
    if (p->limit.measure == MEASURE_TIME || p->limit.measure == MEASURE_BITRATE)
        rule->measure = p->limit.measure;
    if (rule->test == RULE_ABOVE ? rule->clear <= rule->limit : rule->clear >= rule->limit)
        return 0;

    /* The first release read one such extra word as the message, so that line must still load. */
    bool must_load = p->extra_words == 1 && !rule->message;
    rule->clear = rule->limit;
    return why_set(must_load ? &p->warning : why, must_load ? 0 : -1,
                   "the \"clear\" value must not be %s the limit, %.15g; for example: %s",
                   rule_test_name(rule), rule->limit,
                   rule->test == RULE_ABOVE ? "above 80 clear 75" : "below 10 clear 15");
}

int alert_parse(struct rule *rule, const char *name, char *text, const char *place, struct why *why)
{
    const char *source = ini_word(&text);
    struct parser p = {.text = text, .rule = rule};

    rule->name = xstrdup(name);
    rule->place = xstrdup(place);
    rule->source = xstrdup(source ? source : "");
    if (!value_name_is_valid(rule->source))
        return why_set(why, -1,
                       "expected the name of a value, not \"%.60s\"; for example: temp above 80",
                       rule->source);

    int r = take_test(&p, why);
    while (r == 0 && *ini_skip(p.text))
        r = take_clause(&p, why);
    if (r < 0 || finish_limits(&p, why) < 0)
        return -1;
    if (!rule->message)
        rule->message = xasprintf("%s {%s%s}", name, rule->source,
                                  rule->test == RULE_MISSING ? "|missing" : "");
    rule->doubt = *p.warning.text ? xstrdup(p.warning.text) : NULL;
    return 0;
}

static void print_limit(const struct rule *rule, double limit, struct buffer *out)
{
    if (rule->measure == MEASURE_BITRATE)
        buffer_printf(out, " %.15g bit/s", limit * 8);
    else
        buffer_printf(out, " %.15g%s", limit, rule->measure == MEASURE_TIME ? " s" : "");
}

/* Prints the text without quotes if it would be read back the same. */
static void print_text(const char *text, struct buffer *out)
{
    bool is_plain = !is_one_of_any_case(text, WORDS("", "not", "missing", "above", "below"));

    for (const char *at = text; *at; at++)
        is_plain &= isalnum((unsigned char)*at) != 0;
    buffer_add_text(out, " ");
    if (is_plain)
        buffer_add_text(out, text);
    else
        ini_quote(out, text);
}

void alert_print(const struct rule *rule, struct buffer *out)
{
    buffer_printf(out, "%s = %s %s", rule->name, rule->source, rule_test_name(rule));
    if (rule_has_limit(rule))
        print_limit(rule, rule->limit, out);
    if (rule->text)
        print_text(rule->text, out);
    buffer_add_text(out, " for ");
    duration_print(out, rule->delay);
    if (rule_has_limit(rule)) {
        buffer_add_text(out, " clear");
        print_limit(rule, rule->clear, out);
    }
    buffer_add_text(out, " ");
    ini_quote(out, rule->message);
    buffer_add_text(out, "\n");
}

void alert_clear(struct rule *rule)
{
    char *owned[] = {rule->name, rule->source, rule->text, rule->message, rule->place, rule->doubt};

    for (size_t i = 0; i < COUNT(owned); i++)
        free(owned[i]);
}
