#include "daemon/service/review.h"

#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "daemon/base/log.h"
#include "daemon/base/notice.h"
#include "daemon/config/ini.h"
#include "daemon/layout/item_names.h"
#include "daemon/metrics/metrics.h"
#include "daemon/service/pages/pages.h"
#include "proto/base/alloc.h"
#include "proto/base/suggest.h"

#define TOPIC "reading of "
#define DIGITS "0123456789"

enum { UNKNOWN_NAMES_MOST = 64 }; /* In one rule or page: each costs a search. */

struct search {
    const char *typed;
    char best[LIMIT_NAME + 1];
    int distance;
};

/* Stricter than for a misspelt key, because a client may later set a value of any name. */
static int edits_allowed(const char *word)
{
    size_t length = strlen(word);

    return length < 3 ? 0 : length < 8 ? 1 : 2;
}

/* For a family such as "temp.", compares only the part before the dot. */
static void try_name(void *context, const char *known)
{
    struct search *search = context;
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
static void try_synonyms(struct search *search)
{
    static const char *const synonyms[][2] = {
        {"temperature", "temp"}, {"cpu_temp", "temp"}, {"memory", "mem"},
        {"ram", "mem"},          {"mounts", "disks"},
    };

    for (size_t i = 0; i < COUNT(synonyms) && !*search->best; i++)
        if (strcasecmp(search->typed, synonyms[i][0]) == 0)
            snprintf(search->best, sizeof search->best, "%s", synonyms[i][1]);
}

struct review {
    const struct config *config;
    const struct facts *facts;
    char *where;
    struct values unknown_names;
};

static void review_name(void *context, const char *name)
{
    struct review *review = context;
    const struct source_settings *sources = &review->config->sources;
    struct search search = {.typed = name};

    if (review->unknown_names.count == UNKNOWN_NAMES_MOST ||
        values_find(&review->unknown_names, name) || metrics_readers_for(name) ||
        source_settings_find(sources, name) || values_find(&review->facts->clients, name))
        return;
    values_put(&review->unknown_names, name, NEVER);
    for (size_t i = 0; i < sources->count; i++)
        try_name(&search, sources->at[i].name);
    metrics_each_name(try_name, &search);
    try_synonyms(&search);
    if (*search.best)
        log_warning("%s: no value is called \"%s\", so it is missing unless a client sets it (did "
                    "you mean %s?)",
                    review->where, name, search.best);
}

static void end_review(struct review *review)
{
    values_clear(&review->unknown_names);
    free(review->where);
}

static void review_rule(const struct config *config, const struct scene *scene,
                        const struct rule *rule)
{
    char *where = xasprintf("%s: alert %s", rule->place, rule->name);
    char *topic = xasprintf(TOPIC "%s", rule->name);
    struct review review = {config, &scene->facts, where};

    if (rule->doubt)
        notice_set(topic, "%s: %s", where, rule->doubt);
    free(topic);
    rule_visit_names(rule, review_name, &review);
    end_review(&review);
}

/* The name of one GPIO line may have a space, as in "PIN 7". Two words with digits are two
 * lines. */
static bool names_several(const char *name)
{
    const char *digit = strpbrk(name, DIGITS), *gap = digit ? strpbrk(digit, " \t") : NULL;

    return strchr(name, ',') || (gap && strpbrk(gap, DIGITS));
}

static bool names_gesture(const char *name)
{
    char *copy = xstrdup(name), *rest = copy;
    bool found = false;

    while (!found && ini_word(&rest))
        for (enum gesture gesture = 0; gesture < GESTURES; gesture++)
            found |= phrase_take(&rest, gesture_names[gesture]);
    free(copy);
    return found;
}

static void review_button(const char *name)
{
    if (names_gesture(name))
        notice_set(TOPIC "[gpio] button",
                   "[gpio] button cannot have gestures: move the line under [buttons], for "
                   "example: a = %s",
                   name);
    else if (names_several(name))
        notice_set(TOPIC "[gpio] button",
                   "[gpio] button takes one GPIO line, not \"%s\": give each button its own key "
                   "under [buttons], for example: a = %.*s press next",
                   name, (int)strcspn(name, ", \t"), name);
}

static void review_button_page(const struct scene *scene, const struct button_setting *button,
                               const char *page)
{
    struct search search = {.typed = page};

    if (!page || scene_find_any(scene, page))
        return;
    for (const struct builtin_page *each = builtin_pages; each->name; each++)
        try_name(&search, each->name);
    for (const struct screen *screen = scene->screens; screen; screen = screen->next)
        try_name(&search, screen->name);
    if (*search.best)
        log_warning(
            "%s: button %s: there is no page \"%s\" unless a client adds it (did you mean %s?)",
            button->place, button->name, page, search.best);
}

static void review_user(const char *kind, const char *name, const struct command_setting *command)
{
    if (command->user && !getpwnam(command->user))
        log_warning("%s %s: there is no user %s, so its command cannot run", kind, name,
                    command->user);
}

void config_review_users(const struct config *config)
{
    const struct button_settings *buttons = &config->buttons;

    for (size_t i = 0; i < config->sources.count; i++)
        review_user("value", config->sources.at[i].name, &config->sources.at[i].command);
    for (size_t i = 0; i < buttons->count; i++)
        for (enum gesture gesture = 0; gesture < GESTURES; gesture++)
            review_user("button", buttons->at[i].name, &buttons->at[i].on[gesture].command);
}

void config_review_page(const struct config *config, const struct scene *scene,
                        const struct screen *page)
{
    struct review review = {config, &scene->facts, xasprintf("page %s", page->name)};

    for (size_t i = 0; i < page->items.count; i++)
        item_visit_names(page->items.at[i], review_name, &review);
    end_review(&review);
}

void config_review(const struct config *config, const struct scene *scene)
{
    notice_clear_all(TOPIC);
    review_button(config->button.name);
    for (size_t i = 0; i < config->buttons.count; i++)
        for (enum gesture gesture = 0; gesture < GESTURES; gesture++)
            review_button_page(scene, &config->buttons.at[i],
                               config->buttons.at[i].on[gesture].page);
    for (size_t i = 0; i < config->rule_count; i++)
        review_rule(config, scene, &config->rules[i]);
    for (const struct screen *screen = scene->screens; screen; screen = screen->next)
        if (screen->origin == FROM_PAGE || screen->origin == FROM_SPLASH)
            config_review_page(config, scene, screen);
}
