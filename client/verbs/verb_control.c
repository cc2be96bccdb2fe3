/* The verbs that are one small request each. */
#include <strings.h>

#include "client/verbs/verbs.h"
#include "proto/base/words.h"
#include "proto/protocol.h"

int verb_simple(struct client *client)
{
    return client_run(client, request_new(client->line.verb), NULL);
}

int verb_power(struct client *client)
{
    cJSON *request = request_new("power");

    put_text(request, "state", client->line.operands[0]);
    return client_run(client, request, NULL);
}

int verb_invert(struct client *client)
{
    cJSON *request = request_new("display");

    put_bool(request, "invert", streq(client->line.operands[0], "on"));
    return client_run(client, request, NULL);
}

int verb_brightness(struct client *client)
{
    const char *text = client->line.operands[0];
    int64_t percent;

    if (!whole_number_read(text, "%", 0, 100, &percent))
        return fail(EXIT_USAGE, "brightness takes a whole number from 0 to 100, not \"%s\"", text);

    cJSON *request = request_new("display");
    put_number(request, "brightness", percent);
    return client_run(client, request, NULL);
}

/* How many screens are named, as an operand or with --screen. */
static int screens_named(const struct client *client)
{
    return client->line.count + (option_text(client, OPT_SCREEN) != NULL);
}

static cJSON *screen_request(const struct client *client, const char *command)
{
    cJSON *request = request_new(command);

    if (client->line.count)
        put(request, "screen", string_from_argument(client->line.operands[0]));
    return request;
}

static bool looks_like_image(const char *name)
{
    const char *suffix = strrchr(name, '.');

    return suffix && is_one_of_any_case(suffix, WORDS(".png", ".jpg", ".jpeg", ".gif", ".bmp",
                                                      ".pbm", ".pgm", ".ppm", ".xbm"));
}

int verb_show(struct client *client)
{
    if (screens_named(client) != 1)
        return fail(EXIT_USAGE,
                    "show needs the name of one screen, for example: oledctl show overview");

    int status = client_run(client, screen_request(client, "show"), NULL);
    if (status == EXIT_FAILED && client->line.count && looks_like_image(client->line.operands[0]))
        print_warning("to show a picture from a file, run: oledctl image %s",
                      client->line.operands[0]);
    return status;
}

/* The names of the screens that cover the status pages, for the caller to free. */
static struct buffer covering_screens(const struct client *client, bool only_alerts)
{
    cJSON *list = client_try_command(client, "list"), *screen;
    struct buffer names = {0};

    cJSON_ArrayForEach (screen, json_get(list, "screens")) {
        const char *priority = get_text(screen, "priority");

        if (streq(priority, "alert") || (!only_alerts && streq(priority, "normal")))
            buffer_add_listed(&names, get_text(screen, "name"));
    }
    cJSON_Delete(list);
    return names;
}

/* The panel does not show an alert's name, so list the names for a user who guessed wrong. */
static int refuse_with_alerts(const struct client *client, const cJSON *refusal)
{
    struct buffer alerts = covering_screens(client, true);

    fail(EXIT_FAILED, "%s%s%s", get_text(refusal, "message"),
         alerts.length ? "; the active alerts are: " : "", buffer_text(&alerts));
    buffer_free(&alerts);
    return EXIT_FAILED;
}

/* Somebody who names no screen expects the status pages to come back. */
static void warn_of_covering_screens(const struct client *client)
{
    struct buffer names = covering_screens(client, false);

    if (names.length)
        print_warning("these screens are still up: %s; to remove one, run: oledctl clear NAME",
                      names.data);
    buffer_free(&names);
}

int verb_clear(struct client *client)
{
    if (screens_named(client) > 1)
        return fail(EXIT_USAGE,
                    "clear takes the name of one screen, but got two; remove one of them");

    cJSON *request = screen_request(client, "remove"), *reply;
    client_apply_options(client, request);
    int status = client_send(client, request, &reply);
    bool missing = streq(get_text(reply, "error"), "not_found");

    if (missing && !screens_named(client)) {
        /* Not an error, so that a script can clean up without knowing whether it drew anything. */
        if (option_text(client, OPT_JSON))
            output_line("{\"ok\":true}");
    } else if (reply) {
        client_print_json(client);
        status = missing ? refuse_with_alerts(client, reply) : reply_check(reply, NULL);
    }
    if (reply && status == EXIT_DONE && !screens_named(client))
        warn_of_covering_screens(client);
    cJSON_Delete(reply);
    return status;
}

int verb_press(struct client *client)
{
    const char *press = client->line.count > 1 ? client->line.operands[1] : NULL;

    if (press) /* The configuration calls them press and hold. */
        press = streq(press, "press") ? "short" : streq(press, "hold") ? "long" : press;
    if (press && choice_find("press", press_names, press) < 0)
        return EXIT_USAGE;

    cJSON *request = request_new("press"), *reply = NULL;
    put(request, "name", string_from_argument(client->line.operands[0]));
    put_text(request, "press", press);

    int status = client_run(client, request, &reply);
    if (*get_text(reply, "note"))
        print_warning("%s", get_text(reply, "note"));
    cJSON_Delete(reply);
    return status;
}

static cJSON *question_request(const struct command_line *line)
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
    cJSON *request = question_request(&client->line), *reply;

    client->answer_time = option_number(client, OPT_TTL, NEVER);

    int status = client_run(client, request, &reply);
    if (reply && !option_text(client, OPT_JSON))
        output_line(get_text(reply, "choice"));
    if (strcasecmp(get_text(reply, "choice"), "no") == 0)
        status = EXIT_FAILED;
    cJSON_Delete(reply);
    return status;
}
