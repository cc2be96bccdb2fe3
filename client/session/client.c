#include "client/session/client.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "client/cli/output.h"
#include "proto/base/alloc.h"
#include "proto/protocol.h"

#define USUAL_PATIENCE (10 * SECOND) /* Twice as long as the daemon holds a reply for --wait. */
#define START_PATIENCE (250 * MILLISECOND)
#define PEEK_PATIENCE (500 * MILLISECOND)

static const struct size usual_size = {128, 64};

/* The options that each command has a field for. Those not listed have none. */
static const struct {
    const char *command;
    uint64_t options;
} option_fields[] = {
    {"draw", OPTION(WAIT) | OPTIONS_DRAW},
    {"page", OPTION(WAIT) | OPTIONS_DRAW},
    {"log", OPTION(WAIT) | OPTIONS_DRAW},
    {"set", OPTION(WAIT) | OPTION(TTL) | OPTION(KEEP)},
    {"remove", OPTION(WAIT) | OPTION(SCREEN)},
    {"show", OPTION(WAIT) | OPTION(SCREEN)},
    {"next", OPTION(WAIT)},
    {"previous", OPTION(WAIT)},
    {"ask", OPTION(TTL)},
    {"wake", OPTION(WAIT)},
    {"reset", OPTION(WAIT)},
    {"power", OPTION(WAIT)},
    {"display", OPTION(WAIT) | OPTION(KEEP)},
};

static char *socket_path(const struct client *client)
{
    const char *panel = option_text(client, OPT_PANEL);
    const char *inherited = getenv("OLEDD_SOCKET");

    if (option_text(client, OPT_SOCKET))
        return xstrdup(option_text(client, OPT_SOCKET));
    if (!panel && inherited && *inherited)
        return xstrdup(inherited);
    return xasprintf(RUN_DIR "/%s.sock", panel ? panel : DEFAULT_PANEL);
}

void client_init(struct client *client, const struct command_line *line)
{
    *client = (struct client){.line = *line, .connection.fd = -1};
    client->path = socket_path(client);
    client->patience = option_number(client, OPT_TIMEOUT, USUAL_PATIENCE);
}

void client_finish(struct client *client)
{
    connection_close(&client->connection);
    free(client->path);
}

int client_lost(const struct client *client, int error)
{
    const char *path = client->path;

    switch (-error) {
    case EACCES:
        return complain(EXIT_FAILED,
                        "no permission to use %s: join the group " CLIENT_GROUP
                        " with \"sudo usermod -aG " CLIENT_GROUP " $USER\", then log in again",
                        path);
    case ENOENT:
    case ECONNREFUSED:
        return complain(EXIT_NO_DAEMON, "no daemon at %s: is oledd running?", path);
    case ETIMEDOUT:
        return complain(EXIT_NO_DAEMON, "the daemon at %s does not answer", path);
    case ECONNRESET:
    case EPIPE:
        return complain(EXIT_NO_DAEMON, "the daemon at %s has gone", path);
    case EPROTO:
        return complain(EXIT_NO_DAEMON, "what answers at %s is not oledd", path);
    default:
        return complain(EXIT_NO_DAEMON, "cannot reach a daemon at %s: %s", path, strerror(-error));
    }
}

/* A script may have started the daemon on the line before, and it takes a moment to listen. */
static int open_when_there(struct client *client)
{
    usec_t give_up = clock_now() + option_number(client, OPT_TIMEOUT, START_PATIENCE);
    struct timespec pause = clock_timespec(5 * MILLISECOND);

    for (;; nanosleep(&pause, NULL)) {
        int r = connection_open(&client->connection, client->path, client->patience);

        if ((r != -ENOENT && r != -ECONNREFUSED) || clock_now() >= give_up)
            return r;
    }
}

int client_connect(struct client *client)
{
    if (client->connection.fd >= 0)
        return EXIT_DONE;

    int r = open_when_there(client);
    return r < 0 ? client_lost(client, r) : EXIT_DONE;
}

static cJSON *option_as_field(const struct client *client, enum option_id id)
{
    switch (option_specs[id].kind) {
    case KIND_FLAG:
        return cJSON_CreateTrue();
    case KIND_DURATION:
        return cJSON_CreateNumber((double)option_number(client, id, 0) / SECOND);
    default:
        return string_from_typed(option_text(client, id));
    }
}

bool client_apply_options(const struct client *client, cJSON *request)
{
    uint64_t fields = 0;
    bool applied = false;

    for (size_t i = 0; i < COUNT(option_fields); i++)
        if (streq(option_fields[i].command, get_text(request, "cmd")))
            fields = option_fields[i].options & ~OPTION(SIZE);
    for (int id = 0; id < OPTION_COUNT; id++) {
        if (options_include(fields, id) && option_text(client, id)) {
            put(request, option_specs[id].name, option_as_field(client, id));
            applied = true;
        }
    }
    return applied;
}

static int send_request(struct client *client, const char *request, cJSON **reply)
{
    int status = client_connect(client);

    if (status != EXIT_DONE)
        return status;

    usec_t deadline = clock_now() + client->patience;
    deadline += MIN(client->thinking_time, NEVER - deadline);

    int r = connection_ask(&client->connection, request, deadline, reply);
    return r < 0 ? client_lost(client, r) : EXIT_DONE;
}

int client_exchange(struct client *client, const char *request, cJSON **reply)
{
    *reply = NULL;
    if (strlen(request) > LIMIT_LINE)
        return complain(EXIT_FAILED, "the request is larger than the limit of %d MiB",
                        LIMIT_LINE >> 20);
    if (!option_text(client, OPT_PRINT))
        return send_request(client, request, reply);
    output_line(request);
    return EXIT_DONE;
}

int client_ask(struct client *client, cJSON *request, cJSON **reply)
{
    struct buffer text = {0};

    json_print(&text, request);
    cJSON_Delete(request);
    int status = client_exchange(client, buffer_text(&text), reply);
    buffer_free(&text);
    return status;
}

bool client_echo(const struct client *client)
{
    if (!option_text(client, OPT_JSON))
        return false;
    output_line(buffer_text(&client->connection.line));
    return true;
}

int reply_status(const cJSON *reply, const char *place)
{
    const char *field = get_text(reply, "field");
    struct buffer prefix = {0};

    if (get_bool(reply, "ok"))
        return EXIT_DONE;
    if (place) /* A field means something only to those who wrote the request themselves. */
        buffer_printf(&prefix, "%s: %s%s", place, field, *field ? ": " : "");
    complain(EXIT_FAILED, "%s%s", buffer_text(&prefix), get_text(reply, "message"));
    buffer_free(&prefix);
    return EXIT_FAILED;
}

/* Hands a reply to a caller that wants it, or else deletes it. */
static void pass_on(cJSON *reply, bool usable, cJSON **wanted)
{
    if (wanted)
        *wanted = usable ? reply : NULL;
    if (!wanted || !usable)
        cJSON_Delete(reply);
}

int client_demand(struct client *client, cJSON *request, cJSON **reply)
{
    cJSON *got;
    int status = client_ask(client, request, &got);

    if (got)
        status = reply_status(got, NULL);
    pass_on(got, status == EXIT_DONE, reply);
    return status;
}

int client_do(struct client *client, cJSON *request, cJSON **answer)
{
    cJSON *reply;

    client_apply_options(client, request);
    int status = client_ask(client, request, &reply);
    bool echoed = reply && client_echo(client);
    if (reply)
        status = reply_status(reply, NULL);
    pass_on(reply, status == EXIT_DONE && !echoed, answer);
    return status;
}

cJSON *client_peek(const struct client *client, const char *command)
{
    struct connection connection = {.fd = -1};
    usec_t deadline = clock_now() + PEEK_PATIENCE;
    char *request = xasprintf("{\"cmd\":\"%s\"}", command);
    cJSON *reply = NULL;

    if (connection_open(&connection, client->path, PEEK_PATIENCE) == 0)
        connection_ask(&connection, request, deadline, &reply);
    connection_close(&connection);
    free(request);
    return reply;
}

static struct size size_in(const cJSON *info)
{
    if (!get_bool(info, "ok"))
        return usual_size;
    return (struct size){CLAMP(get_int(info, "width"), 8, LIMIT_WIDTH),
                         CLAMP(get_int(info, "height"), 8, LIMIT_HEIGHT)};
}

struct size client_likely_size(const struct client *client)
{
    if (option_text(client, OPT_SIZE))
        return client->line.options[OPT_SIZE].size;

    cJSON *info = client_peek(client, "info");
    struct size size = size_in(info);
    cJSON_Delete(info);
    return size;
}

int client_size(struct client *client, struct size *size)
{
    cJSON *info = NULL;

    if (option_text(client, OPT_SIZE) || option_text(client, OPT_PRINT)) {
        *size = client_likely_size(client);
        return EXIT_DONE;
    }

    int status = send_request(client, "{\"cmd\":\"info\"}", &info);
    if (status == EXIT_DONE)
        status = reply_status(info, NULL);
    *size = size_in(info);
    cJSON_Delete(info);
    return status;
}
