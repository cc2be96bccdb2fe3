#include <strings.h>

#include "client/cli/output.h"
#include "client/verbs/verbs.h"

static cJSON *question_of(const struct command_line *line)
{
    cJSON *request = request_new("ask");

    put(request, "text", string_from_argument(line->operands[0]));

    cJSON *choices = line->count > 1 ? cJSON_AddArrayToObject(request, "choices") : NULL;
    for (int i = 1; i < line->count; i++)
        cJSON_AddItemToArray(choices, string_from_argument(line->operands[i]));
    return request;
}

int verb_ask(struct client *client)
{
    cJSON *request = question_of(&client->line), *reply;

    client->answer_time = option_number(client, OPT_TTL, NEVER);
    client_apply_options(client, request);

    int status = client_send(client, request, &reply);
    if (!reply)
        return status;

    bool echoed = client_print_json(client);
    status = reply_check(reply, NULL);
    if (status == EXIT_DONE && !echoed)
        output_line(get_text(reply, "choice"));
    if (strcasecmp(get_text(reply, "choice"), "no") == 0)
        status = EXIT_FAILED;
    cJSON_Delete(reply);
    return status;
}
