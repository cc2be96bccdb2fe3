#include "daemon/layout/members.h"

#include <fnmatch.h>
#include <stdlib.h>

#include "daemon/render/item.h"
#include "proto/base/alloc.h"

#define LABEL "_label"

/* A value from a script or the configuration joins a built-in list if its name matches. */
static const struct {
    const char *list, *pattern;
} kinds[] = {
    {"disks", "disk*[0-9]"},
    {"sensors", "temp.*"},
    {"fans", "fan.*"},
    {"links", "ip.*"},
};

static void add(struct members *members, const char *name)
{
    for (size_t i = 0; i < members->count; i++)
        if (streq(members->at[i], name))
            return;
    if (members->count < MEMBERS_MOST && strlen(name) <= LIMIT_NAME && value_name_is_valid(name))
        members->at[members->count++] = name;
}

static void add_matches(struct members *members, const struct values *values, const char *pattern)
{
    size_t fixed = strcspn(pattern, "*?[\\");

    for (size_t i = 0; i < values->count && members->count < MEMBERS_MOST; i++) {
        const struct value *value = values->at[i];

        if (strncmp(value->name, pattern, fixed) == 0 && value->kind != VALUE_NULL &&
            fnmatch(pattern, value->name, 0) == 0 && fnmatch("*" LABEL, value->name, 0) != 0)
            add(members, value->name);
    }
}

static const char *pattern_of(const char *list)
{
    for (size_t i = 0; i < COUNT(kinds); i++)
        if (streq(kinds[i].list, list))
            return kinds[i].pattern;
    return strchr(list, '*') ? list : NULL;
}

void members_find(struct members *members, const char *list, const struct facts *facts)
{
    const struct value *names = facts_find(facts, list);
    const char *pattern = pattern_of(list);
    char *rest = members->text = names && names->text ? xstrdup(names->text) : NULL;

    members->count = 0;
    for (char *name; rest && (name = strtok_r(rest, " ,\n", &rest));)
        add(members, name);
    if (pattern == list)
        add_matches(members, &facts->metrics, pattern);
    if (pattern) {
        add_matches(members, &facts->files, pattern);
        add_matches(members, &facts->clients, pattern);
    }
}

static void add_with_member(struct buffer *out, const char *at, const char *end, const char *member)
{
    for (; at < end && out->length <= EXPANSION_MOST; at++)
        buffer_add(out, *at == '*' ? member : at, *at == '*' ? strlen(member) : 1);
}

char *member_in_name(const char *name, const char *member)
{
    struct buffer out = {0};

    add_with_member(&out, name, name + strlen(name), member);
    return buffer_take(&out);
}

/* A member with no label is shown by its name after the first dot: ip.wg0 as wg0. */
static const char *default_label(const char *name, const char *member, const struct facts *facts)
{
    if (!streq(name, "*" LABEL))
        return NULL;

    char *label = member_in_name(name, member);
    const char *dot = strchr(member, '.');
    bool exists = facts_find(facts, label);

    free(label);
    return exists ? NULL : dot ? dot + 1 : member;
}

char *member_in_format(const char *format, const char *member, const struct facts *facts)
{
    struct buffer out = {0};
    char name[LIMIT_NAME + 1];
    struct why why;

    for (const char *end; *format && out.length <= EXPANSION_MOST; format = end) {
        if (format[0] != '{' || format[1] == '{') {
            end = format + 1 + (format[0] == '{');
            buffer_add(&out, format, end - format);
            continue;
        }
        end = format_take_reference(format, name, &why);

        const char *text = default_label(name, member, facts);
        if (text)
            buffer_add_text(&out, text);
        else
            add_with_member(&out, format, end, member);
    }
    return buffer_take(&out);
}
