#include "client/session/client.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "proto/base/alloc.h"
#include "proto/protocol.h"

#define DEFAULT_TIMEOUT (10 * SECOND) /* Twice as long as the daemon holds a reply for --wait. */
#define START_TIMEOUT (250 * MILLISECOND)
#define TRY_TIMEOUT (500 * MILLISECOND)

static const struct size default_size = {128, 64};

/* The options that become fields of each command's request. Other commands have none. */
static const struct {
    const char *command;
    uint64_t options;
} option_fields[] = {
    {"draw", OPTION(WAIT) | OPTION(HOLD) | OPTIONS_DRAW},
    {"page", OPTION(WAIT) | OPTION(HOLD) | OPTIONS_DRAW},
    {"log", OPTION(WAIT) | OPTION(HOLD) | OPTIONS_DRAW},
    {"set", OPTION(WAIT) | OPTION(TTL) | OPTION(KEEP) | OPTION(WAKE)},
    {"remove", OPTION(WAIT) | OPTION(SCREEN)},
    {"show", OPTION(WAIT) | OPTION(SCREEN)},
    {"next", OPTION(WAIT)},
    {"previous", OPTION(WAIT)},
    {"ask", OPTION(TTL)},
    {"press", OPTION(WAIT)},
    {"identify", OPTION(WAIT) | OPTION(TTL)},
    {"wake", OPTION(WAIT)},
    {"reset", OPTION(WAIT)},
    {"power", OPTION(WAIT) | OPTION(KEEP)},
    {"display", OPTION(WAIT) | OPTION(KEEP) | OPTION(WAKE)},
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
    client->timeout = option_number(client, OPT_TIMEOUT, DEFAULT_TIMEOUT);
}

void client_finish(struct client *client)
{
    connection_close(&client->connection);
    free(client->path);
}

int client_explain_error(const struct client *client, int error)
{
    const char *path = client->path;

    switch (-error) {
    case EACCES:
        return fail(EXIT_FAILED,
                    "no permission to use %s: join the group " CLIENT_GROUP
                    " with \"sudo usermod -aG " CLIENT_GROUP " $USER\", then log in again",
                    path);
    case ENOENT:
    case ECONNREFUSED:
        return fail(EXIT_NO_DAEMON,
                    "no daemon at %s: is oledd running? Check with: systemctl status oledd", path);
    case ETIMEDOUT:
        return fail(EXIT_NO_DAEMON, "the daemon at %s does not answer", path);
    case ECONNRESET:
    case EPIPE:
        return fail(EXIT_NO_DAEMON, "the daemon at %s closed the connection", path);
    case EPROTO:
        return fail(EXIT_NO_DAEMON, "the program that answers at %s is not oledd", path);
    default:
        return fail(EXIT_NO_DAEMON, "cannot reach a daemon at %s: %s", path, strerror(-error));
    }
}

usec_t client_start_time(const struct client *client)
{
    return option_number(client, OPT_TIMEOUT, START_TIMEOUT);
}

static int connect_with_retries(struct client *client)
{
    usec_t deadline = clock_now() + client_start_time(client);
    struct timespec pause = clock_timespec(5 * MILLISECOND);

    for (;; nanosleep(&pause, NULL)) {
        int r = connection_open(&client->connection, client->path, client->timeout);

        if ((r != -ENOENT && r != -ECONNREFUSED) || clock_now() >= deadline)
            return r;
    }
}

int client_connect(struct client *client)
{
    if (client->connection.fd >= 0)
        return EXIT_DONE;

    int r = connect_with_retries(client);
    return r < 0 ? client_explain_error(client, r) : EXIT_DONE;
}

static cJSON *option_as_field(const struct client *client, enum option_id id)
{
    switch (option_specs[id].kind) {
    case KIND_FLAG:
        return cJSON_CreateTrue();
    case KIND_DURATION:
        return cJSON_CreateNumber((double)option_number(client, id, 0) / SECOND);
    default:
        return string_from_argument(option_text(client, id));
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

    usec_t deadline = clock_now() + client->timeout;
    deadline += MIN(client->answer_time, NEVER - deadline);

    int r = connection_ask(&client->connection, request, deadline, reply);
    return r < 0 ? client_explain_error(client, r) : EXIT_DONE;
}

int client_send_text(struct client *client, const char *request, cJSON **reply)
{
    *reply = NULL;
    if (strlen(request) > LIMIT_LINE)
        return fail(EXIT_FAILED, "the request is larger than the limit of %d MiB",
                    LIMIT_LINE >> 20);
    if (!option_text(client, OPT_PRINT))
        return send_request(client, request, reply);
    output_line(request);
    return EXIT_DONE;
}

int client_send(struct client *client, cJSON *request, cJSON **reply)
{
    struct buffer text = {0};

    json_print(&text, request);
    cJSON_Delete(request);
    int status = client_send_text(client, buffer_text(&text), reply);
    buffer_free(&text);
    return status;
}

bool client_print_json(const struct client *client)
{
    if (!option_text(client, OPT_JSON))
        return false;
    output_line(buffer_text(&client->connection.line));
    return true;
}

int reply_check(const cJSON *reply, const char *place)
{
    const char *field = get_text(reply, "field");
    struct buffer prefix = {0};

    if (get_bool(reply, "ok"))
        return EXIT_DONE;
    if (place) /* Only a user who wrote the request knows what the field means. */
        buffer_printf(&prefix, "%s: %s%s", place, field, *field ? ": " : "");
    fail(EXIT_FAILED, "%s%s", buffer_text(&prefix), get_text(reply, "message"));
    buffer_free(&prefix);
    return EXIT_FAILED;
}

static int send_and_check(struct client *client, cJSON *request, bool obey_json, cJSON **wanted)
{
    cJSON *reply;
    int status = client_send(client, request, &reply);

    if (reply && obey_json)
        client_print_json(client);
    if (reply)
        status = reply_check(reply, NULL);
    if (wanted)
        *wanted = status == EXIT_DONE ? reply : NULL;
    if (!wanted || status != EXIT_DONE)
        cJSON_Delete(reply);
    return status;
}

int client_query(struct client *client, cJSON *request, cJSON **reply)
{
    return send_and_check(client, request, false, reply);
}

int client_run(struct client *client, cJSON *request, cJSON **reply)
{
    if (option_text(client, OPT_HOLD) && !option_text(client, OPT_PRINT)) {
        cJSON_Delete(request);
        return fail(EXIT_USAGE, "--hold needs a pipe, or the screen would go at once; for example: "
                                "backup | oledctl log --hold");
    }
    client_apply_options(client, request);
    return send_and_check(client, request, true, reply);
}

cJSON *client_try_command(const struct client *client, const char *command)
{
    struct connection connection = {.fd = -1};
    usec_t deadline = clock_now() + TRY_TIMEOUT;
    char *request = xasprintf("{\"cmd\":\"%s\"}", command);
    cJSON *reply = NULL;

    if (connection_open(&connection, client->path, TRY_TIMEOUT) == 0)
        connection_ask(&connection, request, deadline, &reply);
    connection_close(&connection);
    free(request);
    return reply;
}

static struct size size_from_info(const cJSON *info)
{
    if (!get_bool(info, "ok"))
        return default_size;
    return (struct size){CLAMP(get_int(info, "width"), 8, LIMIT_WIDTH),
                         CLAMP(get_int(info, "height"), 8, LIMIT_HEIGHT)};
}

struct size client_guess_size(const struct client *client)
{
    if (option_text(client, OPT_SIZE))
        return client->line.options[OPT_SIZE].size;

    cJSON *info = client_try_command(client, "info");
    struct size size = size_from_info(info);
    cJSON_Delete(info);
    return size;
}

int client_size(struct client *client, struct size *size)
{
    cJSON *info = NULL;

    if (option_text(client, OPT_SIZE) || option_text(client, OPT_PRINT)) {
        *size = client_guess_size(client);
        return EXIT_DONE;
    }

    int status = send_request(client, "{\"cmd\":\"info\"}", &info);
    if (status == EXIT_DONE)
        status = reply_check(info, NULL);
    *size = size_from_info(info);
    cJSON_Delete(info);
    return status;
}
