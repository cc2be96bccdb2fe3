#include "client/pipe/relay.h"

#include <errno.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include "proto/base/alloc.h"
#include "proto/base/decode.h"

#define PACE (50 * MILLISECOND) /* Between batches, and between tries to reconnect. */

/* One batch is out at a time, so sending never blocks. */
struct relay {
    struct client *client;
    const struct backlog_ops *ops;
    void *backlog;
    struct decoder decoder;
    int unanswered;
    bool surveying; /* The reply that is due is to the backlog's survey. */
    bool admitted;  /* A request has been answered. */
    bool unshown;   /* The last wait was not met. */
    usec_t next_batch;
    usec_t give_up; /* NEVER until the input ends. */
};

static int read_input(struct relay *r)
{
    struct buffer text = {0};
    char chunk[16384];
    ssize_t got = read(STDIN_FILENO, chunk, sizeof chunk);

    if (got < 0 && (errno == EINTR || errno == EAGAIN))
        return EXIT_DONE;
    if (got < 0)
        return complain(EXIT_FAILED, "standard input: %s", strerror(errno));
    if (got) {
        decoder_feed(&r->decoder, chunk, got, &text);
    } else {
        decoder_finish(&r->decoder, &text);
        r->give_up = clock_now() + r->client->patience;
    }

    int status = r->ops->take(r->backlog, buffer_text(&text), got == 0);
    buffer_free(&text);
    return status;
}

/* What was not answered goes again. */
static void hang_up(struct relay *r)
{
    connection_close(&r->client->connection);
    r->ops->take_back(r->backlog, r->unanswered);
    r->unanswered = 0;
    r->surveying = false;
}

/* A failure shows when the connection is next read, after any replies that did come. */
static void transmit(struct relay *r, struct buffer *requests)
{
    if (connection_send(&r->client->connection, requests) < 0)
        shutdown(r->client->connection.fd, SHUT_WR);
    buffer_free(requests);
}

static void send_batch(struct relay *r)
{
    cJSON *batch = must(cJSON_CreateArray()), *request;
    struct buffer text = {0};

    r->ops->fill(r->backlog, batch);
    cJSON_ArrayForEach (request, batch) {
        if (request->next) /* One wait does for the batch. */
            cJSON_DeleteItemFromObjectCaseSensitive(request, "wait");
        json_print(&text, request);
        buffer_add_text(&text, "\n");
        r->unanswered++;
    }
    cJSON_Delete(batch);
    transmit(r, &text);
}

/* Only when there is something to send: connecting would start a daemon that was stopped. */
static void reconnect(struct relay *r)
{
    struct buffer request = {0};

    if (connection_open(&r->client->connection, r->client->path, PACE) < 0)
        return;
    buffer_printf(&request, "{\"cmd\":\"%s\"}\n", r->ops->survey);
    transmit(r, &request);
    r->surveying = true;
}

static int take_answer(struct relay *r, const cJSON *reply)
{
    bool was_unshown = r->unshown;

    client_echo(r->client);
    r->unanswered--;
    r->admitted = true;
    if (!streq(get_text(reply, "error"), "panel")) {
        r->unshown &= !json_get(reply, "shown");
        return reply_status(reply, NULL);
    }
    r->unshown = true; /* It was taken, and shows when the panel is back. */
    if (!was_unshown)
        reply_status(reply, NULL);
    return EXIT_DONE;
}

static int read_replies(struct relay *r)
{
    int status = EXIT_DONE, result = 0;
    cJSON *reply;

    while (status == EXIT_DONE &&
           (result = connection_receive(&r->client->connection, 0, &reply)) == 0) {
        if (r->surveying)
            r->ops->restore(r->backlog, reply);
        else if (r->unanswered)
            status = take_answer(r, reply);
        else if (!r->admitted) /* Turned away at the door. */
            status = reply_status(reply, NULL);
        r->surveying = false;
        cJSON_Delete(reply);
    }
    if (result == -EPROTO)
        return client_lost(r->client, result);
    if (result < 0 && result != -ETIMEDOUT)
        hang_up(r);
    return status;
}

static usec_t batch_due(const struct relay *r)
{
    bool ready = !r->surveying && !r->unanswered && r->ops->has_unsent(r->backlog);

    return ready ? r->next_batch : NEVER;
}

static int step(struct relay *r)
{
    struct pollfd sources[] = {
        {.fd = r->give_up == NEVER ? STDIN_FILENO : -1, .events = POLLIN},
        {.fd = r->client->connection.fd, .events = POLLIN},
    };
    int status = EXIT_DONE;

    if (clock_now() >= r->give_up)
        return client_lost(r->client, sources[1].fd < 0 ? -ECONNRESET : -ETIMEDOUT);
    if (clock_now() >= batch_due(r)) {
        (sources[1].fd < 0 ? reconnect : send_batch)(r);
        r->next_batch = clock_now() + PACE;
    } else if (poll(sources, COUNT(sources), poll_timeout(MIN(batch_due(r), r->give_up))) > 0) {
        if (sources[1].revents)
            status = read_replies(r);
        if (sources[0].revents && status == EXIT_DONE)
            status = read_input(r);
    }
    return status;
}

static int run(struct relay *r)
{
    int status = client_connect(r->client);

    while (status == EXIT_DONE &&
           (r->give_up == NEVER || r->unanswered || r->ops->has_unsent(r->backlog)))
        status = step(r);
    return status == EXIT_DONE && r->unshown ? EXIT_FAILED : status;
}

static int print_sum(struct relay *r)
{
    int status = EXIT_DONE;

    while (status == EXIT_DONE && r->give_up == NEVER)
        status = read_input(r);

    cJSON *request = status == EXIT_DONE ? r->ops->sum_up(r->backlog) : NULL;
    return request ? client_do(r->client, request, NULL) : status;
}

int relay(struct client *client, const struct backlog_ops *ops, void *backlog)
{
    if (option_text(client, OPT_KEEP))
        return complain(EXIT_USAGE, "--keep does not go with following standard input, as each "
                                    "line would be written to the disk");

    struct relay r = {client, ops, backlog, .give_up = NEVER};
    struct buffer unread = {0};
    int status = option_text(client, OPT_PRINT) ? print_sum(&r) : run(&r);

    decoder_finish(&r.decoder, &unread);
    buffer_free(&unread);
    return status;
}
