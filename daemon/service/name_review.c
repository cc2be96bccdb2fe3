#include "daemon/service/name_review.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "daemon/layout/item_names.h"
#include "daemon/metrics/metrics.h"
#include "daemon/render/render.h"
#include "proto/base/alloc.h"
#include "proto/base/suggest.h"

#define SIGNS "+-*/"

enum { UNKNOWN_NAMES_MOST = 64 }; /* In one rule or page: each costs a search. */

/* Stricter than for a misspelt key, because a client may later set a value of any name. */
static int edits_allowed(const char *word)
{
    size_t length = strlen(word);

    return length < 3 ? 0 : length < 8 ? 1 : 2;
}

/* For a family such as "temp.", compares only the part before the dot. */
void name_search_try(void *context, const char *known)
{
    struct name_search *search = context;
    bool is_family = known[strlen(known) - 1] == '.';
    const char *rest = is_family ? strchr(search->typed, '.') : strchr(search->typed, '\0');

    if (!rest)
        return;

    char *typed = xstrndup(search->typed, rest - search->typed);
    char *stem = xstrndup(known, strlen(known) - is_family);
    struct suggestion guess = {.typed = typed};
    suggestion_offer(&guess, stem);
    if (guess.best && guess.distance <= edits_allowed(typed) && !streq(typed, stem) &&
        (!*search->best || guess.distance < search->distance)) {
        snprintf(search->best, sizeof search->best, "%s%s", stem, rest);
        search->distance = guess.distance;
    }
    free(stem);
    free(typed);
}

/* Names that people often guess for a metric. */
static void try_synonyms(struct name_search *search)
{
    static const char *const synonyms[][2] = {
        {"temperature", "temp"}, {"cpu_temp", "temp"}, {"memory", "mem"},
        {"ram", "mem"},          {"mounts", "disks"},
    };

    for (size_t i = 0; i < COUNT(synonyms) && !*search->best; i++)
        if (strcasecmp(search->typed, synonyms[i][0]) == 0)
            snprintf(search->best, sizeof search->best, "%s", synonyms[i][1]);
}

static bool is_from_source(const struct source_settings *sources, const char *name)
{
    for (size_t i = 0; i < sources->count; i++) {
        size_t length = strlen(sources->at[i].name);

        if (strncasecmp(name, sources->at[i].name, length) == 0 && strchr(".", name[length]))
            return true;
    }
    return false;
}

static bool is_known(const struct name_review *review, const char *name)
{
    return metrics_readers_for(name) || is_from_source(&review->config->sources, name) ||
           values_find(&review->facts->clients, name) || values_find(&review->facts->files, name);
}

static bool is_plain_number(const char *text)
{
    struct number number;

    return number_read(text, &number) && !number.measure;
}

/* For a name such as "w/1000" or "used-free", gives the same with spaces round the signs. Names
 * such as "home/temp" and "disk-1" are common, so its parts must be numbers or known values. */
static char *as_arithmetic(const struct name_review *review, const char *name)
{
    struct buffer spaced = {0};
    int unknown = 0, numbers = 0;
    bool has_now = false;

    for (const char *at = name;; at++) {
        char *part = xstrndup(at, strcspn(at, SIGNS)), *word = part + strspn(part, "(");

        buffer_add_text(&spaced, part);
        at += strlen(part);
        word[strcspn(word, ")")] = '\0';
        numbers += is_plain_number(word);
        has_now |= streq(word, "now");
        unknown += !is_plain_number(word) && !is_known(review, word);
        free(part);
        if (!*at)
            break;
        buffer_printf(&spaced, " %c ", *at);
    }
    if (strpbrk(name, SIGNS) && unknown <= (has_now || (numbers && !strchr(name, '-'))))
        return buffer_take(&spaced);
    buffer_free(&spaced);
    return NULL;
}

static char *hint_for(const struct name_review *review, const char *name)
{
    const struct source_settings *sources = &review->config->sources;
    struct name_search search = {.typed = name};
    char *arithmetic = as_arithmetic(review, name), *hint = NULL;

    for (size_t i = 0; i < sources->count; i++)
        name_search_try(&search, sources->at[i].name);
    metrics_each_name(name_search_try, &search);
    try_synonyms(&search);
    if (arithmetic)
        hint = xasprintf("to calculate, put spaces round each sign: {%s}", arithmetic);
    else if (*search.best)
        hint = xasprintf("did you mean %s?", search.best);
    free(arithmetic);
    return hint;
}

void name_review_add(void *context, const char *name)
{
    struct name_review *review = context;

    if (review->seen.count == UNKNOWN_NAMES_MOST || values_find(&review->seen, name) ||
        is_known(review, name))
        return;
    values_put(&review->seen, name, NEVER);

    char *hint = hint_for(review, name);
    if (!hint)
        return;

    char *text = xasprintf(
        "no value is called \"%s\", so it is missing unless a client sets it (%s)", name, hint);
    review->warn(review->context, text);
    free(text);
    free(hint);
}

void name_review_end(struct name_review *review)
{
    values_clear(&review->seen);
}

static void review_gauge_name(void *context, const char *name)
{
    struct name_review *review = context;
    const struct value *value = facts_find(review->facts, name);

    if (!value || !isnan(value->number) || review->seen.count == UNKNOWN_NAMES_MOST ||
        values_find(&review->seen, name))
        return;
    values_put(&review->seen, name, NEVER);

    char *reason = value_why_no_number(value);
    char *text = xasprintf("%s, so its bar or graph is empty", reason);
    review->warn(review->context, text);
    free(text);
    free(reason);
}

static bool review_gauge(void *review, const struct item *item)
{
    const char *expressions[] = {item->gauge.source, item->gauge.low, item->gauge.high};

    for (size_t i = 0; i < COUNT(expressions); i++)
        if (expressions[i])
            expression_visit_names(expressions[i], review_gauge_name, review);
    return true;
}

/* Far outside is by more than a quarter of the range. */
static bool review_range(void *context, const struct item *item)
{
    const struct name_review *review = context;
    struct range range;
    double value = render_bar_value(item, review->facts, &range),
           slack = (range.max - range.min) / 4;

    if (item->type == ITEM_GRAPH || item->role == ROLE_GRAPH ||
        !(value < range.min - slack || value > range.max + slack))
        return true;

    char *text = xasprintf(
        "%s is %.15g, far outside its bar's range of %.15g..%.15g; give a range that holds it, "
        "as in: bar Power | {watts} 0..3000",
        item->gauge.source ? item->gauge.source : "a value", value, range.min, range.max);
    review->warn(review->context, text);
    free(text);
    return true;
}

static void review_each(const struct scene *scene, gauge_fn *check, warning_fn *warn, void *context)
{
    struct name_review review = {NULL, &scene->facts, warn, context};

    for (const struct screen *screen = scene->screens; screen; screen = screen->next)
        for (size_t i = 0; i < screen->items.count; i++)
            item_visit_gauges(screen->items.at[i], &scene->facts, check, &review);
    name_review_end(&review);
}

void review_gauges(const struct scene *scene, warning_fn *warn, void *context)
{
    review_each(scene, review_gauge, warn, context);
}

void review_ranges(const struct scene *scene, warning_fn *warn, void *context)
{
    review_each(scene, review_range, warn, context);
}
