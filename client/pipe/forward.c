#include "client/pipe/forward.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <sys/socket.h>
#include <unistd.h>

#include "proto/base/alloc.h"
#include "proto/base/decode.h"
#include "proto/protocol.h"

#define INTERVAL (50 * MILLISECOND) /* Between batches, and between tries to connect. */
#define STALL (5 * SECOND) /* A daemon that is silent for so long no longer holds up the input. */

/* With this much unsent, reading waits for a daemon that is at work, so that no name is lost. */
enum { CROWDED = LIMIT_VALUES / 2 };

/* Only one batch waits for replies at a time. */
struct forwarder {
    struct client *client;
    const struct queue_ops *ops;
    void *queue;
    struct decoder decoder;
    struct buffer outgoing;
    size_t written; /* How much of that the socket has taken. */
    int unanswered;
    bool awaiting_state; /* The next reply is to the queue's state_command. */
    bool was_connected;
    bool panel_absent; /* The last --wait failed. */
    bool has_failed;   /* A request was refused, or the input could not be read. */
    bool has_given_up;
    int outage_status; /* Set once we have said that the daemon cannot be reached. */
    usec_t outage_at;  /* When a missing daemon becomes an error. NEVER while it answers. */
    usec_t next_batch;
    usec_t deadline; /* NEVER until the input ends. */
};

static void read_input(struct forwarder *f)
{
    struct buffer text = {0};
    char chunk[16384];
    ssize_t got = read(STDIN_FILENO, chunk, sizeof chunk);

    if (got < 0 && (errno == EINTR || errno == EAGAIN))
        return;
    if (got < 0)
        f->has_failed = fail(EXIT_FAILED, "cannot read standard input: %s", strerror(errno));
    if (got > 0) {
        decoder_feed(&f->decoder, chunk, got, &text);
    } else {
        decoder_finish(&f->decoder, &text);
        f->deadline = clock_now() + f->client->timeout;
    }
    f->ops->add_input(f->queue, buffer_text(&text), got <= 0);
    buffer_free(&text);
}

static void report_outage(struct forwarder *f, int error)
{
    if (!f->outage_status && !f->has_failed)
        f->outage_status = client_explain_error(f->client, error);
    f->has_given_up = f->deadline != NEVER;
}

/* A daemon that is starting or restarting gets some time. Requests that got no reply are sent again
 * later. */
static void disconnect(struct forwarder *f, int error)
{
    usec_t now = clock_now();

    connection_close(&f->client->connection);
    f->ops->requeue_unanswered(f->queue, f->unanswered);
    buffer_free(&f->outgoing);
    f->written = f->unanswered = 0;
    f->awaiting_state = false;
    if (f->outage_at == NEVER)
        f->outage_at = now + (f->was_connected ? f->client->timeout : client_start_time(f->client));
    if (error == -EPROTO || (!f->was_connected && error != -ENOENT && error != -ECONNREFUSED))
        report_outage(f, error);
    else if (now >= f->outage_at && (!f->was_connected || f->ops->count_unsent(f->queue)))
        report_outage(f, f->was_connected ? -ECONNRESET : error);
}

/* A failure is noticed at the next read, after any replies that did arrive. */
static void write_requests(struct forwarder *f)
{
    int fd = f->client->connection.fd;
    ssize_t sent = send(fd, f->outgoing.data + f->written, f->outgoing.length - f->written,
                        MSG_DONTWAIT | MSG_NOSIGNAL);
    bool is_broken = sent < 0 && errno != EAGAIN && errno != EINTR;

    f->written += MAX(sent, 0);
    if (is_broken)
        shutdown(fd, SHUT_WR);
    if (is_broken || f->written == f->outgoing.length) {
        buffer_free(&f->outgoing);
        f->written = 0;
    }
}

static void send_batch(struct forwarder *f)
{
    cJSON *batch = must(cJSON_CreateArray()), *request;

    f->ops->fill_batch(f->queue, batch);
    cJSON_ArrayForEach (request, batch) {
        if (request->next) /* Only the last request of a batch needs to wait. */
            cJSON_DeleteItemFromObjectCaseSensitive(request, "wait");
        json_print(&f->outgoing, request);
        buffer_add_text(&f->outgoing, "\n");
        f->unanswered++;
    }
    cJSON_Delete(batch);
}

/* The first try has more time, as oledd-agent may have to connect for us. */
static void connect_to_daemon(struct forwarder *f)
{
    int r =
        connection_open(&f->client->connection, f->client->path, f->next_batch ? INTERVAL : SECOND);

    if (r < 0) {
        disconnect(f, r);
        return;
    }
    f->awaiting_state = f->was_connected;
    if (f->was_connected)
        buffer_printf(&f->outgoing, "{\"cmd\":\"%s\"}\n", f->ops->state_command);
    else
        f->outage_at = NEVER;
    f->was_connected = true;
}

static void check_reply(struct forwarder *f, const cJSON *reply)
{
    if (get_bool(reply, "ok")) {
        f->panel_absent &= !json_get(reply, "shown");
        f->outage_at = NEVER;
    } else if (streq(get_text(reply, "error"), "panel")) {
        if (!f->panel_absent)
            reply_check(reply, NULL);
        f->panel_absent = true; /* The daemon shows the request when the panel is back. */
    } else if (!f->ops->handle_refusal || !f->ops->handle_refusal(f->queue, reply)) {
        f->has_failed = f->has_failed || reply_check(reply, NULL);
        f->outage_at = 0; /* If it hangs up now, it has turned us away and is not restarting. */
    }
}

static void read_replies(struct forwarder *f)
{
    cJSON *reply;
    int result;

    while ((result = connection_receive(&f->client->connection, 0, &reply)) == 0) {
        if (f->awaiting_state) {
            f->ops->requeue_lost(f->queue, reply);
        } else if (f->unanswered) {
            client_print_json(f->client);
            f->unanswered--;
        }
        f->awaiting_state = false;
        check_reply(f, reply);
        cJSON_Delete(reply);
    }
    if (result != -ETIMEDOUT)
        disconnect(f, result);
}

/* After the start we connect only to send, because connecting would start a stopped daemon. */
static bool has_work(const struct forwarder *f)
{
    /* A held screen went with the connection, so it must be sent again even if no input comes. */
    bool lost_screen = option_text(f->client, OPT_HOLD) && f->was_connected &&
                       f->client->connection.fd < 0 && f->deadline == NEVER;

    return lost_screen || f->ops->count_unsent(f->queue) ||
           (!f->was_connected && (!f->outage_status || f->deadline != NEVER));
}

static void step(struct forwarder *f)
{
    int fd = f->client->connection.fd;
    usec_t now = clock_now(), stalled = f->next_batch + STALL;
    usec_t due = !f->awaiting_state && !f->unanswered && has_work(f) ? f->next_batch : NEVER;
    bool pauses = fd >= 0 && now < stalled && f->ops->count_unsent(f->queue) >= CROWDED;
    struct pollfd sources[] = {
        {.fd = f->deadline == NEVER && !pauses ? STDIN_FILENO : -1, .events = POLLIN},
        {.fd = fd, .events = POLLIN | (f->outgoing.length ? POLLOUT : 0)},
    };

    if (now >= f->deadline && f->was_connected) {
        report_outage(f, fd < 0 ? -ECONNRESET : -ETIMEDOUT);
    } else if (now >= due) {
        bool was_connected = f->was_connected;

        (fd < 0 ? connect_to_daemon : send_batch)(f);
        f->next_batch = clock_now() + (f->was_connected == was_connected ? INTERVAL : 0);
    } else if (poll(sources, COUNT(sources),
                    poll_timeout(MIN(due, pauses ? stalled : f->deadline))) > 0) {
        if (sources[1].revents & POLLOUT)
            write_requests(f);
        if (sources[1].revents & ~POLLOUT)
            read_replies(f);
        if (sources[0].revents)
            read_input(f);
    }
}

static int run(struct forwarder *f)
{
    while (!f->has_given_up && (f->deadline == NEVER || f->unanswered || has_work(f)))
        step(f);
    if (f->has_given_up && !f->has_failed)
        return f->outage_status;
    return f->has_failed || f->panel_absent ? EXIT_FAILED : EXIT_DONE;
}

static int print_summary(struct forwarder *f)
{
    while (f->deadline == NEVER)
        read_input(f);
    if (f->has_failed)
        return EXIT_FAILED;

    cJSON *request = f->ops->summarize(f->queue);
    return request ? client_run(f->client, request, NULL) : EXIT_DONE;
}

int forward_input(struct client *client, const struct queue_ops *ops, void *queue)
{
    if (option_text(client, OPT_KEEP))
        return fail(EXIT_USAGE, "--keep cannot be used with lines from standard input, because "
                                "every line would be written to the disk");

    signal(SIGPIPE, SIG_IGN); /* The reader of our own output may leave, too. */

    struct forwarder f = {client, ops, queue, .outage_at = NEVER, .deadline = NEVER};
    int status = option_text(client, OPT_PRINT) ? print_summary(&f) : run(&f);

    buffer_free(&f.outgoing);
    return status;
}
