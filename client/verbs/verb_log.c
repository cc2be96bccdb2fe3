#include <stdlib.h>

#include "client/cli/input.h"
#include "client/pipe/line_queue.h"
#include "client/verbs/verbs.h"
#include "proto/base/utf8.h"
#include "proto/protocol.h"

static cJSON *log_request(const char *text, size_t longest)
{
    cJSON *request = request_new("log");
    char *clean = input_clean(text);

    clean[utf8_prefix(clean, longest)] = '\0';
    put_text(request, "line", clean);
    free(clean);
    return request;
}

/* Sends one character more than the daemon keeps, so that the daemon adds its ellipsis. */
static cJSON *line_request(const void *context UNUSED, const char *line)
{
    return log_request(line, LOG_LINE_BYTES + 4);
}

/* The output of --print can be saved as a page, which must be a draw. This one looks like a log. */
static cJSON *summary_request(const void *context UNUSED, const char *lines)
{
    char *clean = input_clean(lines);
    cJSON *request = request_new("draw"), *item = request_add_item(request, "text");

    put_text(item, "text", clean);
    put_text(item, "id", "log");
    put_text(item, "font", "mono-8");
    put_text(item, "overflow", "tail");
    put_text(request, "screen", "log");
    free(clean);
    return request;
}

int verb_log(struct client *client)
{
    struct line_handler handler = {"log", LOG_LINES, .request = line_request,
                                   .page = summary_request};
    struct buffer text = {0};

    if (input_is_stdin(&client->line))
        return line_queue_follow(client, &handler);
    input_join(&client->line, 0, &text);

    cJSON *request = option_text(client, OPT_PRINT) ? summary_request(NULL, buffer_text(&text))
                                                    : log_request(buffer_text(&text), LIMIT_LINE);
    buffer_free(&text);
    return client_run(client, request, NULL);
}
