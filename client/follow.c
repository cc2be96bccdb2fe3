#include "client/follow.h"

#include <errno.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include "client/lines.h"
#include "proto/protocol.h"

#define PACE (50 * MILLISECOND) /* Between batches, and between tries to reconnect. */

/* Lines are numbered from 0. One batch is out at a time, which the socket's buffer always has room
 * for, so sending never blocks. */
struct follower {
    struct client *client;
    struct feed *feed;
    struct lines input;
    struct buffer kept[LOG_LINES]; /* Line n is at n % keep. */
    uint64_t sent, answered;       /* The lines before these are. */
    bool listing;                  /* The reply that is due is to "list". */
    bool unshown;                  /* The last wait was not met. */
    usec_t next_batch, last_answer;
    usec_t give_up; /* NEVER until the input ends. */
};

static void keep_line(void *context, const char *line)
{
    struct follower *f = context;

    if (f->feed->accept && !f->feed->accept(f->feed->context, line))
        return;

    struct buffer *slot = &f->kept[f->feed->accepted++ % f->feed->keep];
    buffer_truncate(slot, 0);
    buffer_add_text(slot, line);
}

static const char *kept_line(const struct follower *f, uint64_t number)
{
    return buffer_text(&f->kept[number % f->feed->keep]);
}

static uint64_t oldest_kept(const struct follower *f)
{
    return f->feed->accepted - MIN(f->feed->accepted, f->feed->keep);
}

static int read_input(struct follower *f)
{
    int r = lines_read(&f->input, STDIN_FILENO);

    if (r <= 0) {
        lines_finish(&f->input);
        f->give_up = clock_now() + f->client->patience;
    }
    return r < 0 ? complain(EXIT_FAILED, "standard input: %s", strerror(-r)) : EXIT_DONE;
}

/* What was not answered goes again. */
static void hang_up(struct follower *f)
{
    connection_close(&f->client->connection);
    f->sent = f->answered;
    f->listing = false;
}

/* A failure shows when the connection is next read, after any replies that did come. */
static void transmit(struct follower *f, struct buffer *requests)
{
    if (connection_send(&f->client->connection, requests) < 0)
        shutdown(f->client->connection.fd, SHUT_WR);
    buffer_free(requests);
}

static void send_batch(struct follower *f)
{
    struct buffer batch = {0};

    f->answered = MAX(f->answered, oldest_kept(f));
    for (f->sent = f->answered; f->sent < f->feed->accepted; f->sent++) {
        cJSON *request = f->feed->request(f->feed->context, kept_line(f, f->sent));

        client_apply_options(f->client, request);
        if (f->sent + 1 < f->feed->accepted) /* One wait does for the batch. */
            cJSON_DeleteItemFromObjectCaseSensitive(request, "wait");
        json_print(&batch, request);
        buffer_add_text(&batch, "\n");
        cJSON_Delete(request);
    }
    transmit(f, &batch);
}

/* Only when there is something to send: connecting would start a daemon that was stopped. */
static void reconnect(struct follower *f)
{
    struct buffer request = {0};

    if (connection_open(&f->client->connection, f->client->path, PACE) < 0)
        return;
    buffer_add_text(&request, "{\"cmd\":\"list\"}\n");
    transmit(f, &request);
    f->listing = true;
}

/* If the new daemon has lost the screen, the lines that the old one had go again too. */
static void take_list(struct follower *f, const cJSON *reply)
{
    const char *chosen = option_text(f->client, OPT_SCREEN);
    const cJSON *screen;

    f->listing = false;
    cJSON_ArrayForEach (screen, json_get(reply, "screens"))
        if (streq(get_text(screen, "name"), chosen ? chosen : f->feed->screen))
            return;
    if (clock_now() - f->last_answer < option_number(f->client, OPT_TTL, NEVER))
        f->sent = f->answered = oldest_kept(f);
}

static int take_answer(struct follower *f, const cJSON *reply)
{
    bool was_unshown = f->unshown;

    client_echo(f->client);
    f->answered++;
    f->last_answer = clock_now();
    if (!streq(get_text(reply, "error"), "panel")) {
        f->unshown &= !json_get(reply, "shown");
        return reply_status(reply, NULL);
    }
    f->unshown = true; /* The line was taken, and shows when the panel is back. */
    if (!was_unshown)
        reply_status(reply, NULL);
    return EXIT_DONE;
}

static int read_replies(struct follower *f)
{
    int status = EXIT_DONE, r = 0;
    cJSON *reply;

    while (status == EXIT_DONE &&
           (r = connection_receive(&f->client->connection, 0, &reply)) == 0) {
        if (f->listing)
            take_list(f, reply);
        else if (f->answered < f->sent)
            status = take_answer(f, reply);
        else if (!f->last_answer) /* Turned away at the door. */
            status = reply_status(reply, NULL);
        cJSON_Delete(reply);
    }
    if (r == -EPROTO)
        return client_lost(f->client, r);
    if (r < 0 && r != -ETIMEDOUT)
        hang_up(f);
    return status;
}

static usec_t batch_due(const struct follower *f)
{
    bool ready = !f->listing && f->answered == f->sent && f->sent < f->feed->accepted;

    return ready ? f->next_batch : NEVER;
}

static int step(struct follower *f)
{
    struct pollfd sources[] = {
        {.fd = f->give_up == NEVER ? STDIN_FILENO : -1, .events = POLLIN},
        {.fd = f->client->connection.fd, .events = POLLIN},
    };
    int status = EXIT_DONE;

    if (clock_now() >= f->give_up)
        return client_lost(f->client, sources[1].fd < 0 ? -ECONNRESET : -ETIMEDOUT);
    if (clock_now() >= batch_due(f)) {
        (sources[1].fd < 0 ? reconnect : send_batch)(f);
        f->next_batch = clock_now() + PACE;
    } else if (poll(sources, COUNT(sources), poll_timeout(MIN(batch_due(f), f->give_up))) > 0) {
        if (sources[1].revents)
            status = read_replies(f);
        if (sources[0].revents && status == EXIT_DONE)
            status = read_input(f);
    }
    return status;
}

static int run(struct follower *f)
{
    int status = client_connect(f->client);

    while (status == EXIT_DONE && (f->give_up == NEVER || f->answered < f->feed->accepted))
        status = step(f);
    return status == EXIT_DONE && f->unshown ? EXIT_FAILED : status;
}

static int print_page(struct follower *f)
{
    struct buffer lines = {0};
    int status = EXIT_DONE;

    while (status == EXIT_DONE && f->give_up == NEVER)
        status = read_input(f);
    for (uint64_t number = oldest_kept(f); number < f->feed->accepted; number++)
        buffer_printf(&lines, "%s\n", kept_line(f, number));
    if (status == EXIT_DONE && f->feed->accepted)
        status = client_do(f->client, f->feed->page(f->feed->context, buffer_text(&lines)), NULL);
    buffer_free(&lines);
    return status;
}

int follow(struct client *client, struct feed *feed)
{
    struct follower f = {.client = client, .feed = feed, .give_up = NEVER};

    f.input = (struct lines){.take = keep_line, .context = &f};
    int status = option_text(client, OPT_PRINT) ? print_page(&f) : run(&f);
    lines_finish(&f.input);
    for (size_t i = 0; i < COUNT(f.kept); i++)
        buffer_free(&f.kept[i]);
    return status;
}
