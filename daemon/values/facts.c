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

static bool has_key(const struct values *values, const char *object, const char *key)
{
    char name[2 * LIMIT_NAME + 1];

    snprintf(name, sizeof name, "%s%s", object, key);
    return values_find(values, name);
}

static bool ends_with_index(const char *name)
{
    const char *last = strrchr(name, '.');

    return last && !last[1 + strspn(last + 1, "0123456789")];
}

/* An object's own name may have dots, as "db.main" has. That shows if only longer names have the
 * key. An element of a list is never such a name, and is shown even without the key. */
static void visit_object(const struct values *values, const char *object, const char *key,
                         name_fn *visit, void *context)
{
    char name[LIMIT_NAME + 2];
    struct value_range range = {0};

    if (!has_key(values, object, key) && !ends_with_index(object))
        range = values_with_prefix(values, name, snprintf(name, sizeof name, "%s.", object));

    bool has_longer = false;
    for (struct value **at = range.first; at != range.end; at++) {
        if (ends_with((*at)->name, key)) {
            snprintf(name, sizeof name, "%.*s", (int)(strlen((*at)->name) - strlen(key)),
                     (*at)->name);
            visit(context, name);
            has_longer = true;
        }
    }
    if (!has_longer)
        visit(context, object);
}

static void match_in(const struct values *values, const char *pattern, const char *key,
                     name_fn *visit, void *context)
{
    struct value_range range = values_with_prefix(values, pattern, strcspn(pattern, "*?[\\"));
    char object[LIMIT_NAME + 1] = "";

    for (struct value **at = range.first; at != range.end; at++) {
        const char *name = (*at)->name;
        bool is_in_object = *object && starts_with(name, object) && name[strlen(object)] == '.';

        if ((*at)->kind == VALUE_NULL || is_in_object)
            continue;
        if (*key && find_object(pattern, name, object))
            visit_object(values, object, key, visit, context);
        else if (!*key && matches(pattern, name))
            visit(context, name);
    }
}

void facts_match(const struct facts *facts, const char *pattern, const char *key, name_fn *visit,
                 void *context)
{
    char spelt[LIMIT_NAME + 1];

    if (respell(facts, pattern, spelt))
        facts_match(facts, spelt, key, visit, context);
    match_in(&facts->metrics, pattern, key, visit, context);
    match_in(&facts->files, pattern, key, visit, context);
    match_in(&facts->clients, pattern, key, visit, context);
}
