#include "daemon/config/source_settings.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "daemon/config/ini.h"
#include "daemon/config/kinds.h"
#include "daemon/config/match.h"
#include "proto/base/alloc.h"
#include "proto/base/duration.h"
#include "proto/base/number.h"

#define EVERY_LEAST (10 * MILLISECOND)

static void source_free(struct source_setting *source)
{
    free(source->name);
    free(source->path);
    free(source->match);
    command_setting_free(&source->command);
}

struct source_setting *source_settings_find(const struct source_settings *sources, const char *name)
{
    for (size_t i = 0; i < sources->count; i++)
        if (streq(sources->at[i].name, name))
            return &sources->at[i];
    return NULL;
}

static void remove_source(struct source_settings *sources, const char *name)
{
    struct source_setting *source = source_settings_find(sources, name);

    if (!source)
        return;
    source_free(source);
    memmove(source, source + 1, (sources->at + --sources->count - source) * sizeof *source);
}

static int take_path(struct source_setting *source, char **text, const char *folder,
                     struct why *why)
{
    const char *path = ini_word(text);

    if (!path || !*path || strlen(path) >= PATH_MAX)
        return why_set(why, -1, "\"file\" needs a path, for example: file /run/room_temp");
    source->path = *path == '/' ? xstrdup(path) : xasprintf("%s/%s", folder, path);
    return 0;
}

static int take_every(struct source_setting *source, char **text, struct why *why)
{
    if (!phrase_take_time(text, &source->every) || source->every < EVERY_LEAST)
        return why_set(why, -1, "\"every\" needs a time of at least 10ms, for example: every 30s");
    return 0;
}

static int take_scale(struct source_setting *source, char **text, struct why *why)
{
    char *start = ini_skip(*text);
    struct number number;
    const char *end = number_scan(start, &number);

    if (!end || !ini_ends_word(end) || !isnormal(number.written))
        return why_set(
            why, -1,
            "\"scale\" needs a number other than 0 to multiply by, for example: scale 0.001");
    if (number.ambiguous)
        return why_set(why, -1,
                       "scale %.*s is ambiguous, because a comma can mark decimals or thousands; "
                       "write, for example, 1.5 or 1500",
                       (int)(end - start), start);
    source->scale = number.written;
    *text = start + (end - start);
    return 0;
}

static int take_match(struct source_setting *source, char **text, struct why *why)
{
    const char *start = ini_skip(*text), *expression = ini_escaped_word(text);

    if (!expression || !*expression || expression == start || !ini_ends_word(*text))
        return why_set(why, -1,
                       "\"match\" needs a regular expression in quotes, with \\\" for a quote "
                       "inside it, for example: match \"t=(-?[0-9]+)\"");
    if (match_check(expression, why) < 0)
        return why_prefix(why, -1, "match \"%.60s\"", expression);
    free(source->match);
    source->match = xstrdup(expression);
    return 0;
}

static int take_clauses(struct source_setting *source, char *text, struct why *why)
{
    const char *expected = source->path
                               ? "match, list, every or scale (a path with spaces goes in quotes)"
                               : "match, list, every, scale or as (a command goes in quotes)";
    int r = 0;

    while (r == 0) {
        if (phrase_take(&text, "every"))
            r = take_every(source, &text, why);
        else if (phrase_take(&text, "scale"))
            r = take_scale(source, &text, why);
        else if (phrase_take(&text, "match"))
            r = take_match(source, &text, why);
        else if (phrase_take(&text, "list"))
            source->is_list = true;
        else if (!source->path && phrase_take(&text, "as"))
            r = phrase_take_user(&text, &source->command, why);
        else
            return phrase_end(text, expected, why);
        if (source->is_list && (source->match || source->scale))
            r = why_set(why, -1, "\"list\" reads JSON, so it cannot have \"match\" or \"scale\"");
    }
    return r;
}

static int parse(struct source_setting *source, char *text, const char *folder, struct why *why)
{
    int r;

    if (phrase_take(&text, "file")) {
        r = take_path(source, &text, folder, why);
    } else if (phrase_take(&text, "run")) {
        source->every = MINUTE;
        r = phrase_take_command(&text, &source->command, why);
    } else {
        r = why_set(why, -1, "expected file PATH, run \"COMMAND\" or off, not \"%.60s\"", text);
    }
    return r < 0 ? r : take_clauses(source, text, why);
}

int source_settings_set(struct source_settings *sources, const char *name, char *text,
                        const char *folder, struct why *why)
{
    struct source_setting source = {0};

    remove_source(sources, name);
    text = ini_unquote(text);
    if (!*text || kind_is_off(text))
        return 0;
    if (phrase_check_name(name, sources->count, SOURCES_MOST, why) < 0)
        return -1;
    if (parse(&source, text, folder, why) < 0) {
        source_free(&source);
        return why_prefix(why, -1, "value %s", name);
    }
    source.name = xstrdup(name);
    sources->at = xrealloc(sources->at, sources->count + 1, sizeof source);
    sources->at[sources->count++] = source;
    return 0;
}

static void print_source(const struct source_setting *source, struct buffer *out)
{
    buffer_printf(out, "%s = ", source->name);
    if (source->path) {
        buffer_add_text(out, "file ");
        kind_print_text(out, source->path);
    } else {
        command_setting_print(&source->command, out);
    }
    if (source->match) {
        buffer_add_text(out, " match ");
        ini_quote(out, source->match);
    }
    if (source->every) {
        buffer_add_text(out, " every ");
        duration_print(out, source->every);
    }
    if (source->scale)
        buffer_printf(out, " scale %.15g", source->scale);
    buffer_add_text(out, source->is_list ? " list\n" : "\n");
}

void source_settings_print(const struct source_settings *sources, struct buffer *out)
{
    buffer_add_text(out, "\n[values]\n");
    for (size_t i = 0; i < sources->count; i++)
        print_source(&sources->at[i], out);
}

void source_settings_free(struct source_settings *sources)
{
    for (size_t i = 0; i < sources->count; i++)
        source_free(&sources->at[i]);
    free(sources->at);
    *sources = (struct source_settings){0};
}
