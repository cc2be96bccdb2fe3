#include <stdlib.h>

#include "client/input.h"
#include "client/verbs.h"
#include "proto/base/alloc.h"

/* The first word of a line never has an equals sign. */
static bool is_value(const char *word)
{
    return word[0] != '#' && word[strcspn(word, "= \t\n")] == '=';
}

static void add_value(cJSON *request, const char *word)
{
    cJSON *values = cJSON_GetObjectItemCaseSensitive(request, "values");
    char *name = xstrndup(word, strcspn(word, "="));

    put_text(values ? values : cJSON_AddObjectToObject(request, "values"), name,
             word + strlen(name) + 1);
    free(name);
}

int verb_page(struct client *client)
{
    struct client piped = *client;
    struct buffer lines = {0};
    cJSON *request = request_new("page");
    int status = EXIT_DONE;

    put(request, "screen", string_from_typed(client->line.operands[0]));
    for (int i = 1; i < client->line.count; i++) {
        cJSON *word = string_from_typed(client->line.operands[i]);

        if (is_value(word->valuestring))
            add_value(request, word->valuestring);
        else if (!streq(word->valuestring, "-"))
            buffer_printf(&lines, "%s%s", lines.data ? "\n" : "", word->valuestring);
        cJSON_Delete(word);
    }
    piped.line.count = 0;
    if (!lines.data)
        status = input_read(&piped, &lines);
    put_text(request, "text", buffer_text(&lines));
    buffer_free(&lines);
    if (status == EXIT_DONE)
        return client_do(client, request, NULL);
    cJSON_Delete(request);
    return status;
}
