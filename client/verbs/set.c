#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <stdlib.h>

#include "client/verbs.h"
#include "proto/base/alloc.h"
#include "proto/base/decode.h"

static int significant_digits(const char *number)
{
    int digits = 0;

    for (number += strspn(number, "-0."); *number && tolower((unsigned char)*number) != 'e';
         number++)
        digits += *number != '.';
    return digits;
}

/* A serial number or a hash may look like a number that no double can hold. */
static bool survives_as_number(const char *number)
{
    bool whole = !strpbrk(number, ".eE");

    errno = 0;
    (void)strtod(number, NULL);
    return errno == 0 && (!whole || significant_digits(number) <= DBL_DIG);
}

static cJSON *read_value(const char *text, bool as_typed)
{
    struct json_scan scan;

    if (!*text)
        return cJSON_CreateNull();

    cJSON *value = as_typed ? NULL : json_parse(text, strlen(text), &scan);
    if (cJSON_IsNumber(value) && survives_as_number(text))
        return value;
    cJSON_Delete(value);
    return cJSON_CreateString(text);
}

int verb_set(struct client *client)
{
    cJSON *request = request_new("set");
    cJSON *values = must(cJSON_AddObjectToObject(request, "values"));

    for (int i = 0; i < client->line.count; i++) {
        char *name = decode_string(client->line.operands[i]), *equals = strchr(name, '=');

        if (!equals || equals == name) {
            cJSON_Delete(request);
            free(name);
            return complain(EXIT_USAGE, "set takes NAME=VALUE, not \"%s\"",
                            client->line.operands[i]);
        }
        *equals = '\0';
        put(values, name, read_value(equals + 1, option_text(client, OPT_STRING)));
        free(name);
    }
    return client_do(client, request, NULL);
}
