#include <ctype.h>
#include <stdlib.h>

#include "client/cli/input.h"
#include "client/pipe/pairs.h"
#include "client/pipe/value_queue.h"
#include "client/verbs/verbs.h"
#include "proto/base/alloc.h"
#include "proto/base/decode.h"

/* A dot follows, unless it ends with a mark of its own. The caller frees it. */
static char *read_prefix(const struct client *client)
{
    const char *typed = option_text(client, OPT_PREFIX);
    struct buffer prefix = {0};

    if (typed)
        decode_text(typed, strlen(typed), &prefix);
    if (prefix.length && !ispunct((unsigned char)prefix.data[prefix.length - 1]))
        buffer_add_text(&prefix, ".");
    return buffer_take(&prefix);
}

static int add_value(const struct client *client, const char *prefix, const char *word,
                     cJSON *values)
{
    if (*word == '=' || !strchr(word, '='))
        return fail(EXIT_USAGE, "set takes NAME=VALUE, such as temp=21.5, not \"%s\"", word);

    char *pair = decode_string(word), *value = pair;
    char *name = xasprintf("%s%s", prefix, strsep(&value, "="));
    put(values, name, flatten_read_text(value ? value : "", option_text(client, OPT_STRING)));
    free(name);
    free(pair);
    return EXIT_DONE;
}

static int set_operands(struct client *client, const char *prefix)
{
    cJSON *request = request_new("set");
    cJSON *values = values_of(request);

    for (int i = 0; i < client->line.count; i++) {
        if (add_value(client, prefix, client->line.operands[i], values) != EXIT_DONE) {
            cJSON_Delete(request);
            return EXIT_USAGE;
        }
    }
    return client_run(client, request, NULL);
}

int verb_set(struct client *client)
{
    char *prefix = read_prefix(client);
    int status;

    if (strpbrk(prefix, NOT_IN_NAMES))
        status = fail(EXIT_USAGE,
                      "--prefix takes a name without spaces or { } : |, such as ups, not \"%s\"",
                      prefix);
    else if (input_is_stdin(&client->line))
        status = value_queue_follow(client, prefix);
    else
        status = set_operands(client, prefix);
    free(prefix);
    return status;
}
