#include "client/pipe/forward.h"

#include <errno.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include "proto/base/alloc.h"
#include "proto/base/decode.h"

#define INTERVAL (50 * MILLISECOND) /* Between batches, and between tries to reconnect. */

/* Only one batch waits for replies at a time, so sending never blocks. */
struct forwarder {
    struct client *client;
    const struct queue_ops *ops;
    void *queue;
    struct decoder decoder;
    int unanswered;
    bool awaiting_state; /* The next reply is to the queue's state_command. */
    bool any_answered;   /* The daemon has accepted us as a client. */
    bool panel_absent;   /* The last --wait failed. */
    usec_t next_batch;
    usec_t deadline; /* NEVER until the input ends. */
};

static int read_input(struct forwarder *f)
{
    struct buffer text = {0};
    char chunk[16384];
    ssize_t got = read(STDIN_FILENO, chunk, sizeof chunk);

    if (got < 0 && (errno == EINTR || errno == EAGAIN))
        return EXIT_DONE;
    if (got < 0)
        return fail(EXIT_FAILED, "cannot read standard input: %s", strerror(errno));
    if (got) {
        decoder_feed(&f->decoder, chunk, got, &text);
    } else {
        decoder_finish(&f->decoder, &text);
        f->deadline = clock_now() + f->client->timeout;
    }

    int status = f->ops->add_input(f->queue, buffer_text(&text), got == 0);
    buffer_free(&text);
    return status;
}

/* Requests that got no reply are sent again later. */
static void disconnect(struct forwarder *f)
{
    connection_close(&f->client->connection);
    f->ops->requeue_unanswered(f->queue, f->unanswered);
    f->unanswered = 0;
    f->awaiting_state = false;
}

/* A failure is noticed at the next read, after any replies that did arrive. */
static void send_text(struct forwarder *f, struct buffer *requests)
{
    if (connection_send(&f->client->connection, requests) < 0)
        shutdown(f->client->connection.fd, SHUT_WR);
    buffer_free(requests);
}

static void send_batch(struct forwarder *f)
{
    cJSON *batch = must(cJSON_CreateArray()), *request;
    struct buffer text = {0};

    f->ops->fill_batch(f->queue, batch);
    cJSON_ArrayForEach (request, batch) {
        if (request->next) /* Only the last request of a batch needs to wait. */
            cJSON_DeleteItemFromObjectCaseSensitive(request, "wait");
        json_print(&text, request);
        buffer_add_text(&text, "\n");
        f->unanswered++;
    }
    cJSON_Delete(batch);
    send_text(f, &text);
}

/* Called only when there is something to send, because connecting would start a stopped daemon. */
static void reconnect(struct forwarder *f)
{
    struct buffer request = {0};

    if (connection_open(&f->client->connection, f->client->path, INTERVAL) < 0)
        return;
    buffer_printf(&request, "{\"cmd\":\"%s\"}\n", f->ops->state_command);
    send_text(f, &request);
    f->awaiting_state = true;
}

static int handle_reply(struct forwarder *f, const cJSON *reply)
{
    bool was_absent = f->panel_absent;

    client_print_json(f->client);
    f->unanswered--;
    f->any_answered = true;
    if (!streq(get_text(reply, "error"), "panel")) {
        f->panel_absent &= !json_get(reply, "shown");
        return reply_check(reply, NULL);
    }
    f->panel_absent = true; /* The daemon has the request, and shows it when the panel is back. */
    if (!was_absent)
        reply_check(reply, NULL);
    return EXIT_DONE;
}

static int read_replies(struct forwarder *f)
{
    int status = EXIT_DONE, result = 0;
    cJSON *reply;

    while (status == EXIT_DONE &&
           (result = connection_receive(&f->client->connection, 0, &reply)) == 0) {
        if (f->awaiting_state)
            f->ops->requeue_lost(f->queue, reply);
        else if (f->unanswered)
            status = handle_reply(f, reply);
        else if (!f->any_answered) /* The daemon refused the connection. */
            status = reply_check(reply, NULL);
        f->awaiting_state = false;
        cJSON_Delete(reply);
    }
    if (result == -EPROTO)
        return client_explain_error(f->client, result);
    if (result < 0 && result != -ETIMEDOUT)
        disconnect(f);
    return status;
}

static usec_t batch_due(const struct forwarder *f)
{
    /* A held screen went with the connection, so it must be sent again even if no input comes. */
    bool lost_screen = option_text(f->client, OPT_HOLD) && f->client->connection.fd < 0;
    bool ready =
        !f->awaiting_state && !f->unanswered && (lost_screen || f->ops->has_unsent(f->queue));

    return ready ? f->next_batch : NEVER;
}

static int step(struct forwarder *f)
{
    struct pollfd sources[] = {
        {.fd = f->deadline == NEVER ? STDIN_FILENO : -1, .events = POLLIN},
        {.fd = f->client->connection.fd, .events = POLLIN},
    };
    int status = EXIT_DONE;

    if (clock_now() >= f->deadline)
        return client_explain_error(f->client, sources[1].fd < 0 ? -ECONNRESET : -ETIMEDOUT);
    if (clock_now() >= batch_due(f)) {
        (sources[1].fd < 0 ? reconnect : send_batch)(f);
        f->next_batch = clock_now() + INTERVAL;
    } else if (poll(sources, COUNT(sources), poll_timeout(MIN(batch_due(f), f->deadline))) > 0) {
        if (sources[1].revents)
            status = read_replies(f);
        if (sources[0].revents && status == EXIT_DONE)
            status = read_input(f);
    }
    return status;
}

static int run(struct forwarder *f)
{
    int status = client_connect(f->client);

    while (status == EXIT_DONE &&
           (f->deadline == NEVER || f->unanswered || f->ops->has_unsent(f->queue)))
        status = step(f);
    return status == EXIT_DONE && f->panel_absent ? EXIT_FAILED : status;
}

static int print_summary(struct forwarder *f)
{
    int status = EXIT_DONE;

    while (status == EXIT_DONE && f->deadline == NEVER)
        status = read_input(f);

    cJSON *request = status == EXIT_DONE ? f->ops->summarize(f->queue) : NULL;
    return request ? client_run(f->client, request, NULL) : status;
}

int forward_input(struct client *client, const struct queue_ops *ops, void *queue)
{
    if (option_text(client, OPT_KEEP))
        return fail(EXIT_USAGE, "--keep cannot be used with lines from standard input, because "
                                "every line would be written to the disk");

    struct forwarder f = {client, ops, queue, .deadline = NEVER};
    struct buffer unread = {0};
    int status = option_text(client, OPT_PRINT) ? print_summary(&f) : run(&f);

    decoder_finish(&f.decoder, &unread);
    buffer_free(&unread);
    return status;
}
