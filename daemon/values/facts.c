#include "daemon/values/facts.h"

#include <fnmatch.h>
#include <stdio.h>
#include <strings.h>

/* A name under [values] works in any letter case. If `name` is one or starts with one, as Pi.temp
 * does, this writes its stored spelling, pi.temp, to `spelt`. */
static bool respell(const struct facts *facts, const char *name, char spelt[LIMIT_NAME + 1])
{
    for (size_t i = facts->source_names.count; i-- > 0;) {
        const char *source = facts->source_names.at[i]->name;
        size_t length = strlen(source);

        if (strncasecmp(name, source, length) == 0 && (!name[length] || name[length] == '.')) {
            snprintf(spelt, LIMIT_NAME + 1, "%s%s", source, name + length);
            return !streq(name, spelt);
        }
    }
    return false;
}

static const struct value *find_exactly(const struct facts *facts, const char *name)
{
    const struct value *value = values_find(&facts->clients, name);

    if (!value)
        value = values_find(&facts->files, name);
    if (!value && streq(name, NOW))
        value = wall_clock_read(facts->clock);
    return value ? value : values_find(&facts->metrics, name);
}

const struct value *facts_find(const struct facts *facts, const char *name)
{
    const struct value *value = find_exactly(facts, name);
    char spelt[LIMIT_NAME + 1];

    if (!value && respell(facts, name, spelt))
        value = find_exactly(facts, spelt);
    return value && value->kind != VALUE_NULL ? value : NULL;
}

static bool ends_with(const char *text, const char *end)
{
    return strlen(text) >= strlen(end) && streq(text + strlen(text) - strlen(end), end);
}

const char *pattern_tail(const char *pattern)
{
    const char *tail = strchr(pattern, '\0');

    while (tail > pattern && !strchr("*?]\\", tail[-1]))
        tail--;
    return tail;
}

/* The table may be large, so the plain text at the end is tried before the slow fnmatch. */
static bool matches(const char *pattern, const char *name)
{
    return ends_with(name, pattern_tail(pattern)) && !ends_with(name, LABEL_SUFFIX) &&
           fnmatch(pattern, name, 0) == 0;
}

/* Copies the shortest start of the name that ends at a dot, or at its end, and matches. */
static bool find_object(const char *pattern, const char *name, char object[LIMIT_NAME + 1])
{
    for (size_t length = 1; length <= LIMIT_NAME && name[length - 1]; length++) {
        object[length - 1] = name[length - 1];
        object[length] = '\0';
        if ((name[length] == '.' || !name[length]) && matches(pattern, object))
            return true;
    }
    *object = '\0';
    return false;
}

static void match_in(const struct values *values, const char *pattern, bool objects, name_fn *visit,
                     void *context)
{
    struct value_range range = values_with_prefix(values, pattern, strcspn(pattern, "*?[\\"));
    char object[LIMIT_NAME + 1] = "";

    for (struct value **at = range.first; at != range.end; at++) {
        const char *name = (*at)->name;
        bool is_in_object = *object && starts_with(name, object) && name[strlen(object)] == '.';

        if ((*at)->kind == VALUE_NULL || is_in_object)
            continue;
        if (objects ? find_object(pattern, name, object) : matches(pattern, name))
            visit(context, objects ? object : name);
    }
}

void facts_match(const struct facts *facts, const char *pattern, bool objects, name_fn *visit,
                 void *context)
{
    char spelt[LIMIT_NAME + 1];

    if (respell(facts, pattern, spelt))
        facts_match(facts, spelt, objects, visit, context);
    match_in(&facts->metrics, pattern, objects, visit, context);
    match_in(&facts->files, pattern, objects, visit, context);
    match_in(&facts->clients, pattern, objects, visit, context);
}
