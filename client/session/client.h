/* One run of oledctl: its command line, and its talk with the daemon as the options shape it.
 * Functions that return an int give an exit status. */
#pragma once

#include "client/cli/options.h"
#include "client/cli/output.h"
#include "client/session/message.h"
#include "client/session/socket.h"

struct client {
    struct command_line line;
    char *path;
    usec_t timeout;
    usec_t answer_time; /* That a person gets for the reply, besides. It may be NEVER. */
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

/* Does nothing if it is connected already. */
int client_connect(struct client *client);

/* Explains a connection's failure. */
int client_explain_error(const struct client *client, int error);

/* Adds the fields that --screen, --priority, --ttl, --keep, --wake and --wait give, where the
 * request's command has them. False if there was none to add. */
bool client_apply_options(const struct client *client, cJSON *request);

/* Sends a request's text, or with --print prints it. `reply` may be a refusal, and is NULL if
 * nothing came; the caller deletes it. */
int client_send_text(struct client *client, const char *request, cJSON **reply);

/* The same for a request, which it deletes. */
int client_send(struct client *client, cJSON *request, cJSON **reply);

/* The same, but a refusal is reported and leaves no reply. `reply` itself may be NULL. */
int client_query(struct client *client, cJSON *request, cJSON **reply);

/* With --json, prints the last message from the daemon. False without. */
bool client_print_json(const struct client *client);

/* The status that a reply calls for. A refusal is reported, after `place` unless that is NULL. */
int reply_check(const cJSON *reply, const char *place);

/* Like client_query(), but for the verb's main request: it applies the options and obeys --json. */
int client_run(struct client *client, cJSON *request, cJSON **reply);

/* Asks something on the way to the verb's real request, so that the options do not apply and
 * nothing is said. NULL if the daemon does not answer within half a second. */
cJSON *client_try_command(const struct client *client, const char *command);

/* The size to lay out for. */
int client_size(struct client *client, struct size *size);

/* The same where no daemon is needed: that of --size, of a daemon that answers, or else 128x64. */
struct size client_guess_size(const struct client *client);
