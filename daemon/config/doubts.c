#include "daemon/config/doubts.h"

#include <ctype.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "daemon/config/files.h"
#include "daemon/config/ini.h"
#include "daemon/config/kinds.h"
#include "daemon/config/settings.h"
#include "proto/base/alloc.h"
#include "proto/base/words.h"

static void add(struct doubts *doubts, const char *subject, const char *place, const char *text,
                const char *pages)
{
    if (doubts->count < DOUBTS_MOST)
        doubts->at[doubts->count++] = (struct doubt){
            xstrdup(subject), xasprintf("%s: %s", place, text), pages ? xstrdup(pages) : NULL};
}

/* With a NULL subject, all of them. */
static void forget(struct doubts *doubts, const char *subject)
{
    size_t kept = 0;

    for (struct doubt *doubt = doubts->at; doubt < doubts->at + doubts->count; doubt++) {
        if (subject && !streq(doubt->subject, subject)) {
            doubts->at[kept++] = *doubt;
            continue;
        }
        free(doubt->subject);
        free(doubt->text);
        free(doubt->pages);
    }
    doubts->count = kept;
}

void doubts_free(struct doubts *doubts)
{
    forget(doubts, NULL);
    values_clear(&doubts->places);
}

/* Whether `rest` is a clause that the line could have had. One that the line has already, as in
 * "every 5 ; every 5 seconds", is only an explanation. */
static bool is_new_clause(const struct config_line *line, const char *rest)
{
    char *first = xstrndup(rest, strcspn(rest, " \t"));
    char *text = xasprintf("%s %s", streq(line->section, "values") ? "run x" : "GPIO0", rest);
    struct source_settings sources = {0};
    struct button_settings buttons = {0};
    struct why unused;
    bool is_clause = false;

    if (streq(line->section, "values"))
        is_clause = source_settings_set(&sources, "x", text, "", &unused) == 0 &&
                    (!sources.at->command.user || streq(sources.at->command.user, "root"));
    else if (streq(line->section, "buttons"))
        is_clause = button_settings_set(&buttons, "x", text, "", &unused) == 0 &&
                    !leading_word(rest, WORDS("active low", "active-low"));
    else if (streq(line->section, "alerts"))
        is_clause = leading_word(rest, WORDS("\"", "“")) ||
                    (is_one_of_any_case(first, WORDS("for", "clear")) &&
                     strspn(rest + strlen(first), " -0123456789") > 1);
    is_clause = is_clause && (!isalpha((unsigned char)*first) || !strcasestr(line->value, first));
    source_settings_free(&sources);
    button_settings_free(&buttons);
    free(text);
    free(first);
    return is_clause;
}

static bool is_other_night(const char *value, const char *rest)
{
    struct hours first, second;
    struct why unused;

    return hours_read(value, &first, &unused) > 0 && hours_read(rest, &second, &unused) > 0 &&
           memcmp(first.windows, second.windows, sizeof *first.windows) != 0;
}

static bool ends_with_bare_command(const char *value)
{
    char *copy = xstrdup(value), *rest = copy;

    while (!phrase_take(&rest, "run") && ini_word(&rest))
        continue;

    const char *start = ini_skip(rest);
    bool is_bare = ini_word(&rest) == start && !ini_word(&rest);
    free(copy);
    return is_bare;
}

static bool is_assignment(const char *section, const char *text)
{
    char *copy = xstrndup(text, strcspn(text, "=")), *key = ini_lower(ini_trim(copy));
    bool has_own_keys = is_one_of(section, WORDS("values", "buttons", "alerts"));
    bool is_key = has_own_keys ? !strchr(key, ' ') : setting_find(section, key) != NULL;

    free(copy);
    return is_key && strchr(text, '=');
}

/* How to write the line if `rest` seems to belong to it. NULL for an ordinary comment. Any words
 * could continue a text or a command, so there it counts only if no blank is before the ";". */
static const char *advice_for(const struct config_line *line, const char *rest)
{
    const char *key = setting_find(line->section, line->key) ? line->key : "";
    bool is_attached = line->comment == line->value + strlen(line->value) + 1;
    bool is_quoted = leading_word(line->value, WORDS("\"", "'", "“", "‘"));

    if (is_attached && is_assignment(line->section, rest))
        return "put each setting on its own line";
    if (is_new_clause(line, rest) || streq(key, "pages") ||
        (streq(key, "night") && is_other_night(line->value, rest)) ||
        (streq(key, "mounts") && *rest == '/' && rest[1] != ' '))
        return "write a space instead of the ;";
    if (is_attached && ends_with_bare_command(line->value))
        return "put the whole command in quotes, for example: run \"uptime; date\"";
    if (is_attached && !is_quoted && is_one_of(key, WORDS("splash", "farewell", "name")))
        return "put the whole text in quotes";
    return NULL;
}

static void check_comment(struct doubts *doubts, const char *subject,
                          const struct config_line *line)
{
    char *copy = xstrndup(line->comment, strcspn(line->comment, ";#")), *rest = ini_trim(copy);
    const char *advice = *rest && *line->value ? advice_for(line, rest) : NULL;
    struct why why;

    if (advice) {
        why_set(&why, 0, "%s: a ; starts a comment, so \"%.60s\" is ignored. To use it, %s",
                line->key, rest, advice);
        add(doubts, subject, line->place, why.text, streq(subject, "status.pages") ? rest : NULL);
    }
    free(copy);
}

/* To replace a name from another file or with --set is normal, and so is to switch it off. */
static void check_repeat(struct doubts *doubts, const char *subject, const struct config_line *line)
{
    const char *colon = strrchr(line->place, ':');
    struct value *earlier = values_put(&doubts->places, subject, NEVER);
    struct why why;

    if (!*line->value || kind_is_off(line->value) || !colon || starts_with(line->place, "--set ")) {
        values_remove(&doubts->places, subject);
        return;
    }

    size_t file = colon + 1 - line->place;
    if (earlier->kind == VALUE_TEXT && strncmp(earlier->text, line->place, file) == 0) {
        why_set(&why, 0,
                "[%s] has the name %s twice, so line %s is ignored. To use both, rename one",
                line->section, line->key, earlier->text + file);
        add(doubts, subject, line->place, why.text, NULL);
    }
    value_set_text(earlier, line->place);
}

void doubts_check_line(struct doubts *doubts, const struct config_line *line)
{
    char *subject = xasprintf("%s.%s", line->section, line->key);
    struct hours hours;
    struct why doubt;

    forget(doubts, subject);
    if (is_one_of(line->section, WORDS("alerts", "values", "buttons", "fonts")))
        check_repeat(doubts, subject, line);
    if (line->comment)
        check_comment(doubts, subject, line);
    if (streq(subject, "care.night") && hours_read(line->value, &hours, &doubt) > 0 && *doubt.text)
        add(doubts, subject, line->place, doubt.text, NULL);
    free(subject);
}

struct used_lines {
    const struct line *at[BUTTONS_MOST + SETTINGS_MOST];
    size_t count;
};

static void check_gpio_line(struct doubts *doubts, struct used_lines *used, const struct line *line,
                            const char *place)
{
    struct why why;

    if (!line->name[0])
        return;
    /* Some chips really call their lines PIN 7 or PIN_7. */
    if (gpio_explain_pin(line->name, &why) && !starts_with(line->name, "PIN ") &&
        !starts_with(line->name, "PIN_"))
        add(doubts, "", place, why.text, NULL);
    for (size_t i = 0; i < used->count; i++) {
        if (strcasecmp(used->at[i]->name, line->name) == 0) {
            why_set(&why, 0, "%s is used twice, in two spellings: choose another line", line->name);
            add(doubts, "", place, why.text, NULL);
        }
    }
    used->at[used->count++] = line;
}

void doubts_check_gpio(struct config *config)
{
    struct used_lines used = {0};

    for (const struct setting *setting = settings; setting->key; setting++)
        for (int i = 0; i < kind_count_lines(setting); i++)
            check_gpio_line(&config->doubts, &used,
                            (struct line *)setting_value(setting, config) + i,
                            config->places[setting - settings]);
    for (size_t i = 0; i < config->buttons.count; i++)
        check_gpio_line(&config->doubts, &used, &config->buttons.at[i].line,
                        config->buttons.at[i].place);
}

/* It looks only under /dev, because a stat elsewhere could hang on a dead mount. */
void doubts_check_mounts(struct config *config)
{
    char *copy = xstrdup(config->mounts), *rest = copy;
    struct stat found;
    struct why why;

    for (char *line; (line = strsep(&rest, "\n"));) {
        const char *path = strsep(&line, "\t");

        if (!starts_with(path, "/dev/") || starts_with(path, "/dev/shm/") ||
            (stat(path, &found) == 0 && S_ISDIR(found.st_mode)))
            continue;
        why_set(&why, 0,
                "mounts: \"%.60s\" is a device, not a folder: give the folder where it is mounted, "
                "such as /srv",
                path);
        add(&config->doubts, "", config->places[setting_find("status", "mounts") - settings],
            why.text, NULL);
    }
    free(copy);
}
