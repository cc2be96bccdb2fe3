/* The verbs that are one small request each. */
#include <stdlib.h>

#include "client/output.h"
#include "client/verbs.h"

int verb_bare(struct client *client)
{
    return client_do(client, request_new(client->line.verb), NULL);
}

int verb_power(struct client *client)
{
    cJSON *request = request_new("power");

    put_text(request, "state", client->line.operands[0]);
    return client_do(client, request, NULL);
}

int verb_invert(struct client *client)
{
    cJSON *request = request_new("display");

    put_bool(request, "invert", streq(client->line.operands[0], "on"));
    return client_do(client, request, NULL);
}

int verb_brightness(struct client *client)
{
    const char *text = client->line.operands[0];
    char *end;
    long percent = strtol(text, &end, 10);

    if (end == text || (*end && !streq(end, "%")) || percent < 0 || percent > 100)
        return complain(EXIT_USAGE, "brightness takes a whole number from 0 to 100, not \"%s\"",
                        text);

    cJSON *request = request_new("display");
    put_number(request, "brightness", percent);
    return client_do(client, request, NULL);
}

/* How many screens are named, as an operand or with --screen. */
static int screens_named(const struct client *client)
{
    return client->line.count + (option_text(client, OPT_SCREEN) != NULL);
}

static int do_to_screen(struct client *client, const char *command)
{
    if (screens_named(client) != 1)
        return complain(EXIT_USAGE, "%s takes the name of one screen", client->line.verb);

    cJSON *request = request_new(command);
    put_text(request, "screen", client->line.count ? client->line.operands[0] : NULL);
    return client_do(client, request, NULL);
}

int verb_show(struct client *client)
{
    return do_to_screen(client, "show");
}

/* A script that tidies up need not know whether it drew anything. */
static int clear_main(struct client *client)
{
    cJSON *request = request_new("remove"), *reply;

    client_apply_options(client, request);
    int status = client_ask(client, request, &reply);
    if (!reply)
        return status;
    if (!streq(get_text(reply, "error"), "not_found")) {
        client_echo(client);
        status = reply_status(reply, NULL);
    } else if (option_text(client, OPT_JSON)) {
        output_line("{\"ok\":true}");
    }
    cJSON_Delete(reply);
    return status;
}

int verb_clear(struct client *client)
{
    return screens_named(client) ? do_to_screen(client, "remove") : clear_main(client);
}
