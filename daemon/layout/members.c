#include "daemon/layout/members.h"

#include <stdlib.h>

#include "proto/base/alloc.h"

#define SEPARATORS "._-/"

/* A value from a script or the configuration joins a built-in list if its name matches. */
static const struct {
    const char *list, *pattern;
} kinds[] = {
    {"disks", "disk*[0-9]"},
    {"sensors", "temp.*"},
    {"fans", "fan.*"},
    {"links", "ip.*"},
};

static bool has(const struct members *members, const char *name)
{
    for (size_t i = 0; i < members->count; i++)
        if (streq(members->at[i], name))
            return true;
    return false;
}

/* Keeps the first names in natural order, where 4 comes before 12. */
static void add_sorted(void *context, const char *name)
{
    struct members *members = context;
    size_t place = members->count;

    while (place > members->listed && strverscmp(name, members->at[place - 1]) < 0)
        place--;
    if (place == MEMBERS_MOST || strlen(name) > LIMIT_NAME || has(members, name))
        return;
    members->count = MIN(members->count + 1, MEMBERS_MOST);
    memmove(members->at + place + 1, members->at + place,
            (members->count - place - 1) * sizeof members->at[0]);
    memcpy(members->at[place], name, strlen(name) + 1);
}

static void add_listed(struct members *members, const char *names)
{
    char *copy = xstrdup(names), *rest = copy;

    for (char *name; (name = strtok_r(rest, " ,\n", &rest)); members->listed = members->count)
        if (value_name_is_valid(name))
            add_sorted(members, name);
    free(copy);
}

void members_find(struct members *members, const char *list, const char *key,
                  const struct facts *facts)
{
    const struct value *names = facts_find(facts, list);
    const struct facts added = {.clients = facts->clients, .files = facts->files};

    members->count = members->listed = 0;
    if (names && names->text)
        add_listed(members, names->text);
    if (strchr(list, '*'))
        facts_match(facts, list, key, add_sorted, members);
    for (size_t i = 0; i < COUNT(kinds); i++)
        if (streq(kinds[i].list, list))
            facts_match(&added, kinds[i].pattern, "", add_sorted, members);
}

/* The part of the member's name that its pattern does not spell out: "b" of sdb.ok for sd*.ok. */
static const char *matched_part(const struct member *member, size_t *length)
{
    size_t before = strcspn(member->list, "*?[\\"), after = strlen(pattern_tail(member->list));
    size_t whole = strlen(member->name);

    *length = whole - MIN(before + after, whole);
    return member->name + MIN(before, whole);
}

static void add_with_stars(struct buffer *out, const char *at, size_t length, const char *star,
                           size_t star_length)
{
    for (const char *end = at + length; at < end && out->length <= EXPANSION_MOST; at++)
        buffer_add(out, *at == '*' ? star : at, *at == '*' ? star_length : 1);
}

static void replace_stars(const void *context, const char *name, struct buffer *other,
                          double *number UNUSED)
{
    const struct member *member = context;
    const char *star = member->name;
    size_t length = strlen(star);

    if (member->is_of_rule && streq(name, member->list))
        name = "*";
    else if (member->is_of_rule && !member_is_meant(name))
        star = matched_part(member, &length);
    if (strchr(name, '*'))
        add_with_stars(other, name, strlen(name), star, length);
}

char *member_in_expression(const char *expression, const struct member *member)
{
    struct buffer out = {0};

    expression_replace(expression, replace_stars, member, &out);
    return buffer_take(&out);
}

struct condition member_in_condition(const struct condition *condition, const struct member *member)
{
    struct condition copy = condition_replace(condition, replace_stars, member);
    const char *text = condition->limit.text;
    struct buffer out = {0};

    if (text) {
        add_with_stars(&out, text, strlen(text), member->name, strlen(member->name));
        free(copy.limit.text);
        copy.limit.text = buffer_take(&out);
    }
    return copy;
}

/* For a member with no label: what the star matched, or else what follows the first dot. */
static void add_default_label(struct buffer *out, const struct member *member)
{
    const char *dot = strchr(member->name, '.'), *label = dot ? dot + 1 : member->name;
    size_t length = strlen(label);

    if (strchr(member->list, '*'))
        label = matched_part(member, &length);
    for (; length && strchr(SEPARATORS, *label); length--)
        label++;
    while (length && strchr(SEPARATORS, label[length - 1]))
        length--;
    buffer_add(out, length ? label : member->name, length ? length : strlen(member->name));
}

static bool needs_default_label(const char *expression, const struct member *member,
                                const struct facts *facts)
{
    char name[LIMIT_NAME + 1];

    if (!expression_is_name(expression, name) || !streq(name, "*" LABEL_SUFFIX))
        return false;

    char *label = xasprintf("%s" LABEL_SUFFIX, member->name);
    bool exists = facts_find(facts, label);
    free(label);
    return !exists;
}

/* A fallback that is plain text can have a star too. */
static void add_reference(struct buffer *out, const char *at, const char *end,
                          const struct member *member)
{
    buffer_add_text(out, "{");
    at = expression_replace(at + 1, replace_stars, member, out);

    const char *fallback = at + strcspn(at, "|}");
    if (starts_with(fallback, "|{")) {
        buffer_add(out, at, fallback + 2 - at);
        at = expression_replace(fallback + 2, replace_stars, member, out);
    }
    add_with_stars(out, at, end - at, member->name, strlen(member->name));
}

char *member_in_format(const char *format, const struct member *member, const struct facts *facts)
{
    struct buffer out = {0};
    struct why why;

    for (const char *end; *format && out.length <= EXPANSION_MOST; format = end) {
        bool is_reference = format[0] == '{' && format[1] != '{';

        end = is_reference ? format_take_reference(format, &why) : format + 1 + (format[0] == '{');
        if (!is_reference)
            buffer_add(&out, format, end - format);
        else if (needs_default_label(format + 1, member, facts))
            add_default_label(&out, member);
        else
            add_reference(&out, format, end, member);
    }
    return buffer_take(&out);
}
