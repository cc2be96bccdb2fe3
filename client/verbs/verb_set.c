#include <ctype.h>
#include <stdlib.h>

#include "client/cli/input.h"
#include "client/pipe/value_queue.h"
#include "client/verbs/verbs.h"
#include "proto/base/alloc.h"
#include "proto/base/decode.h"
#include "proto/flatten.h"
#include "proto/value_rules.h"

/* In UTF-8, for the caller to free. NULL if it is not given. */
static char *read_option(const struct client *client, enum option_id id)
{
    return option_text(client, id) ? decode_string(option_text(client, id)) : NULL;
}

/* A dot follows, unless it ends with a mark of its own. The caller frees it. */
static char *read_prefix(const struct client *client)
{
    char *typed = read_option(client, OPT_PREFIX);
    unsigned char last = typed && *typed ? typed[strlen(typed) - 1] : '.';
    char *prefix = xasprintf("%s%s", typed ? typed : "", ispunct(last) && last != '}' ? "" : ".");

    free(typed);
    return prefix;
}

/* The length of the {field} that the text starts with, or 0. */
static size_t field_length(const char *text)
{
    size_t inner = *text == '{' ? strcspn(text + 1, "{}") : 0;

    return inner && text[inner + 1] == '}' ? inner + 2 : 0;
}

/* Appends a pattern for every prefix that this one can become. False if it is no valid prefix. */
static bool add_prefix_pattern(struct buffer *pattern, const char *prefix)
{
    for (const char *at = prefix; *at; at += MAX(field_length(at), 1)) {
        if (field_length(at))
            buffer_add_text(pattern, "*");
        else if (strchr(NOT_IN_NAMES, *at))
            return false;
        else
            value_pattern_append(pattern, (char[]){*at, '\0'});
    }
    return true;
}

/* In a pattern that a user types, only *, \* and | are special. */
static void add_typed_pattern(struct buffer *pattern, const char *prefix, const char *typed)
{
    add_prefix_pattern(pattern, prefix);
    for (; *typed; typed++) {
        if (*typed == '*' || starts_with(typed, "\\*"))
            buffer_add(pattern, typed, 1);
        else
            value_pattern_append(pattern, (char[]){*typed, '\0'});
        if (*typed == '|')
            add_prefix_pattern(pattern, prefix);
    }
}

static int add_value(const struct client *client, const char *prefix, const char *word,
                     cJSON *request)
{
    if (*word == '=' || !strchr(word, '='))
        return fail(EXIT_USAGE, "set takes NAME=VALUE, such as temp=21.5, not \"%s\"", word);

    char *pair = decode_string(word), *value = pair;
    const char *bare = strsep(&value, "=");
    struct buffer name = {0};

    if (value && !*value && strchr(bare, '*')) {
        add_typed_pattern(&name, prefix, bare);
        request_add_removal(request, name.data);
    } else {
        buffer_printf(&name, "%s%s", prefix, bare);
        put(values_of(request), name.data,
            flatten_read_text(value ? value : "", option_text(client, OPT_STRING)));
    }
    buffer_free(&name);
    free(pair);
    return EXIT_DONE;
}

static int set_operands(struct client *client, const char *prefix)
{
    if (option_text(client, OPT_AS) || option_text(client, OPT_ONLY) || strchr(prefix, '{'))
        return fail(EXIT_USAGE, "--as, --only and a --prefix with a {field} need a pipe, for "
                                "example: date | oledctl set - --as today");

    cJSON *request = request_new("set");
    values_of(request);
    for (int i = 0; i < client->line.count; i++) {
        if (add_value(client, prefix, client->line.operands[i], request) != EXIT_DONE) {
            cJSON_Delete(request);
            return EXIT_USAGE;
        }
    }
    return client_run(client, request, NULL);
}

/* --only matches a name with or without the prefix. */
static int set_piped(struct client *client, const char *prefix)
{
    char *name = read_option(client, OPT_AS), *typed = read_option(client, OPT_ONLY);
    struct buffer only = {0};
    int status;

    if (typed && *prefix) {
        add_typed_pattern(&only, prefix, typed);
        buffer_add_text(&only, "|");
    }
    if (typed)
        add_typed_pattern(&only, "", typed);
    if (name && !value_name_is_valid(name))
        status =
            fail(EXIT_USAGE,
                 "--as takes a name without spaces or { } : |, such as song, not \"%s\"", name);
    else
        status = value_queue_follow(client, prefix, name, only.data);
    buffer_free(&only);
    free(typed);
    free(name);
    return status;
}

int verb_set(struct client *client)
{
    char *prefix = read_prefix(client);
    struct buffer pattern = {0};
    int status;

    if (!add_prefix_pattern(&pattern, prefix))
        status = fail(EXIT_USAGE,
                      "--prefix takes a name without spaces or { } : |, such as ups, or a field of "
                      "JSON, such as '{Name}', not \"%s\"",
                      option_text(client, OPT_PREFIX));
    else
        status = (input_is_stdin(&client->line) ? set_piped : set_operands)(client, prefix);
    buffer_free(&pattern);
    free(prefix);
    return status;
}
