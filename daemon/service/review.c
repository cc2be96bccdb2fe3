#include "daemon/service/review.h"

#include <errno.h>
#include <pwd.h>
#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/base/notice.h"
#include "daemon/config/ini.h"
#include "daemon/layout/figure.h"
#include "daemon/layout/item_names.h"
#include "daemon/layout/resolve.h"
#include "daemon/service/pages/pages.h"
#include "proto/base/alloc.h"

#define TOPIC "reading of "
#define DIGITS "0123456789"

static void log_at_place(void *where, const char *text)
{
    log_warning("%s: %s", (const char *)where, text);
}

static void review_rule(const struct config *config, const struct scene *scene,
                        const struct rule *rule)
{
    char *where = xasprintf("%s: alert %s", rule->place, rule->name);
    char *topic = xasprintf(TOPIC "%s", rule->name);
    struct name_review review = {config, &scene->facts, log_at_place, where};

    if (rule->doubt)
        notice_set(topic, "%s: %s", where, rule->doubt);
    free(topic);
    rule_visit_names(rule, name_review_add, &review);
    name_review_end(&review);
    free(where);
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
    struct name_search search = {.typed = page};

    if (!page || scene_find_any(scene, page))
        return;
    for (const struct builtin_page *each = builtin_pages; each->name; each++)
        name_search_try(&search, each->name);
    for (const struct screen *screen = scene->screens; screen; screen = screen->next)
        name_search_try(&search, screen->name);
    if (*search.best)
        log_warning(
            "%s: button %s: there is no page \"%s\" unless a client adds it (did you mean %s?)",
            button->place, button->name, page, search.best);
}

static bool are_pages(const char *words, const struct config *config, const struct scene *scene)
{
    char *copy = xstrdup(words), *rest = copy;
    struct items items = {0};
    struct why unused;
    bool all = true;

    for (const char *word; all && (word = ini_word(&rest)); items_clear(&items))
        all = pages_read_named(word, config->folder, &scene->surface, &items, &unused) != -ENOENT;
    free(copy);
    return all;
}

static void review_doubts(const struct config *config, const struct scene *scene)
{
    for (size_t i = 0; i < config->doubts.count; i++) {
        const struct doubt *doubt = &config->doubts.at[i];
        char *topic = xasprintf(TOPIC "line %zu", i);

        if (!doubt->pages || are_pages(doubt->pages, config, scene))
            notice_set(topic, "%s", doubt->text);
        free(topic);
    }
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

struct figure_review {
    const struct scene *scene;
    const struct screen *screen;
    struct meter meter;
    warning_fn *warn;
    void *context;
};

/* Stops at the first fault. */
static bool review_node(struct figure_review *review, const struct node *node)
{
    const char *format = TEXT_OF(&node->item)->format;
    struct why why;

    if (meter_is_spent(&review->meter, node->item.type == ITEM_QR ? METER_STRIDE : 1))
        return false;
    if ((format && format_lacks_icon(format, &review->scene->facts, &why)) ||
        figure_has_fault(node, &review->scene->surface, &why)) {
        why_prefix(&why, 0, "screen \"%s\"", review->screen->name);
        review->warn(review->context, why.text);
        return false;
    }
    for (node = node->first; node && review_node(review, node);)
        node = node->next;
    return !node;
}

void review_figures(const struct scene *scene, warning_fn *warn, void *context)
{
    struct figure_review review = {scene, scene->screens, .warn = warn, .context = context};

    for (; review.screen; review.screen = review.screen->next) {
        for (size_t i = 0; i < review.screen->items.count && !review.meter.spent; i++) {
            const struct item *item = review.screen->items.at[i];
            const struct composition *made = item->cache.composition;

            if (item->digest && made) /* A packed page has lines only while in front. */
                item = made->lines;

            struct resolver resolver = {&scene->facts, &review.meter, LIMIT_LINE};
            const struct node *root =
                item_is_shown(item, &scene->facts) ? resolve(&resolver, item) : NULL;

            if (root)
                review_node(&review, root);
            buffer_free(&resolver.cache_key);
            pool_free(&resolver.pool);
            pool_free(&resolver.premises.pool);
        }
    }
}

void review_page(const struct config *config, const struct scene *scene, const struct screen *page,
                 warning_fn *warn, void *context)
{
    struct name_review review = {config, &scene->facts, warn, context};

    for (size_t i = 0; i < page->items.count; i++) {
        const char *warnings = TEXT_OF(page->items.at[i])->warnings;
        char *copy = xstrdup(warnings ? warnings : ""), *rest = copy;

        for (char *line; (line = strtok_r(rest, "\n", &rest));)
            warn(context, line);
        free(copy);
        item_visit_names(page->items.at[i], name_review_add, &review);
    }
    name_review_end(&review);
}

void config_review_page(const struct config *config, const struct scene *scene,
                        const struct screen *page)
{
    char *where = xasprintf("page %s", page->name);

    review_page(config, scene, page, log_at_place, where);
    free(where);
}

void config_review(const struct config *config, const struct scene *scene)
{
    notice_clear_all(TOPIC);
    review_doubts(config, scene);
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
