/* One run of oledctl: its command line, and its requests to the daemon. Functions that return an
 * int return an exit status. */
#pragma once

#include "client/cli/options.h"
#include "client/cli/output.h"
#include "client/session/message.h"
#include "client/session/socket.h"

struct client {
    struct command_line line;
    char *path;
    usec_t timeout;
    usec_t answer_time; /* Extra time for a reply that waits for a person. It may be NEVER. */
    struct connection connection;
};

void client_init(struct client *client, const struct command_line *line);
void client_finish(struct client *client);

/* An option as typed, or NULL. */
static inline const char *option_text(const struct client *client, enum option_id id)
{
    return client->line.options[id].text;
}

static inline int64_t option_number(const struct client *client, enum option_id id,
                                    int64_t fallback)
{
    return option_text(client, id) ? client->line.options[id].number : fallback;
}

/* How long to wait for a daemon to listen: a script may have started it on the line before. */
usec_t client_start_time(const struct client *client);

/* Does nothing if it is connected already. */
int client_connect(struct client *client);

/* Prints why the connection failed. `error` is a negative errno. */
int client_explain_error(const struct client *client, int error);

/* Adds the fields that options such as --screen and --ttl give, where the
 * request's command has them. False if there was none to add. */
bool client_apply_options(const struct client *client, cJSON *request);

/* Sends a request's text, or with --print prints it. `reply` may be a refusal, and is NULL if
 * nothing came; the caller deletes it. */
int client_send_text(struct client *client, const char *request, cJSON **reply);

/* The same for a request in JSON, which it deletes. */
int client_send(struct client *client, cJSON *request, cJSON **reply);

/* The same, but if the daemon refuses, it prints why and gives no reply. `reply` may be NULL. */
int client_query(struct client *client, cJSON *request, cJSON **reply);

/* With --json, prints the last message from the daemon. Returns whether it did. */
bool client_print_json(const struct client *client);

/* The exit status for a reply. Prints a refusal, after `place` ("file:line") if there is one. */
int reply_check(const cJSON *reply, const char *place);

/* Like client_query(), but for the verb's main request: it applies the options and obeys --json. */
int client_run(struct client *client, cJSON *request, cJSON **reply);

/* Asks for extra information. It ignores the options and prints no error. Returns the reply, for
 * the caller to delete, or NULL if the daemon does not answer within half a second. */
cJSON *client_try_command(const struct client *client, const char *command);

/* The size to draw for: that of --size, or else the panel's. */
int client_size(struct client *client, struct size *size);

/* The same, but gives 128x64 instead of an error if no daemon answers. */
struct size client_guess_size(const struct client *client);
