#include "daemon/service/server/connection.h"

#include <errno.h>
#include <event2/buffer.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/base/loop.h"
#include "daemon/base/places.h"
#include "daemon/service/server/exchange.h"
#include "daemon/service/server/inbox.h"
#include "proto/base/alloc.h"

#define TURN (MILLISECOND / 2)
#define NEW_CLIENT_GRACE SECOND
#define HANG_UP_CHECK (100 * MILLISECOND)

enum {
    READ_MOST = 64 << 10,
    BYTES_A_TURN = 8 << 10, /* About how much of a request full of items is served in one turn. */
    TOTAL_BYTES_MOST =
        32 << 20, /* For all unfinished lines together. The same again for unread replies. */
    BACKLOG_MOST = 4 << 20,
    SMALL_BACKLOG = 64 << 10,
    PIECE = 63 << 10, /* libevent rounds each addition up to a power of two, with its header. */
};

struct connection {
    LIST_ENTRY(connection) link;
    struct clients *clients;
    int fd;
    struct event *readable, *writable, *timer;
    struct exchange exchange;
    struct inbox inbox;
    struct evbuffer *outbox;
    size_t unserved, unsent; /* Its part of the totals in struct clients. */
    usec_t served_at;        /* Or when it connected, or began a line. */
    usec_t cost;             /* Of its last turn. */
    usec_t queue_rank;       /* In the queue, the lowest goes first. 0 if it is not queued. */
    bool has_asked;
    bool wants_input;     /* The inbox has no whole line. */
    bool stopped_reading; /* It gets no replies, but its requests are still served. */
    bool had_backlog;     /* So memory is returned to the system when it goes. */
    bool frame_owed, must_close;
};

static bool has_backlog(const struct connection *c)
{
    return c->unsent > SMALL_BACKLOG;
}

static void update_totals(struct connection *c)
{
    struct clients *clients = c->clients;

    clients->unserved += c->inbox.bytes.length - c->unserved;
    clients->unsent += evbuffer_get_length(c->outbox) - c->unsent;
    c->unserved = c->inbox.bytes.length;
    c->unsent = evbuffer_get_length(c->outbox);
    c->had_backlog |= has_backlog(c);
}

static void gather_topics(struct clients *clients)
{
    const struct connection *c;

    clients->topics = 0;
    LIST_FOREACH (c, &clients->connections, link)
        clients->topics |= c->exchange.topics;
    clients->display->observed = clients->topics & BIT(TOPIC_FRAME);
    display_changed(clients->display);
}

static void drop(struct connection *c)
{
    LIST_REMOVE(c, link);
    c->clients->count--;
    c->clients->queued -= c->queue_rank != 0;
    c->clients->unserved -= c->unserved;
    c->clients->unsent -= c->unsent;
    if (c->exchange.topics)
        gather_topics(c->clients);
    event_free(c->timer);
    event_free(c->writable);
    unwatch_own(c->readable);
    evbuffer_free(c->outbox);
    buffer_free(&c->inbox.bytes);
    exchange_clear(&c->exchange);
    if (c->had_backlog)
        give_memory_back();
    free(c);
}

static bool is_far_behind(const struct connection *c)
{
    return evbuffer_get_length(c->outbox) >=
           (c->clients->unsent > TOTAL_BYTES_MOST ? SMALL_BACKLOG : BACKLOG_MOST);
}

static void queue_output(struct connection *c, const struct buffer *text)
{
    for (size_t at = 0; at < text->length && !c->stopped_reading && !c->must_close; at += PIECE)
        c->must_close = evbuffer_add(c->outbox, text->data + at, MIN(text->length - at, PIECE)) < 0;
    update_totals(c);
}

static void queue_and_free(struct connection *c, struct buffer *text)
{
    queue_output(c, text);
    buffer_free(text);
}

static void stop_sending(struct connection *c)
{
    evbuffer_drain(c->outbox, evbuffer_get_length(c->outbox));
    c->stopped_reading = true;
    update_totals(c);
}

static void serve_soon(struct connection *c)
{
    timer_set(c->timer, 0);
}

static bool is_in_long_line(const struct connection *c)
{
    return c->wants_input && c->unserved > READ_MOST;
}

/* Of the clients for which `is` holds, the one that was served longest ago. */
static struct connection *longest_unserved(const struct clients *clients,
                                           bool (*is)(const struct connection *))
{
    struct connection *c, *found = NULL;

    LIST_FOREACH (c, &clients->connections, link)
        if (is(c) && (!found || c->served_at <= found->served_at))
            found = c;
    return found;
}

static void make_room(struct clients *clients)
{
    struct connection *c;

    /* One reply can be megabytes, so the limit for each client does not limit the sum. */
    while (clients->unsent > 2 * TOTAL_BYTES_MOST && (c = longest_unserved(clients, has_backlog))) {
        stop_sending(c);
        c->must_close = true;
        serve_soon(c);
    }
    while (clients->unserved > TOTAL_BYTES_MOST &&
           (c = longest_unserved(clients, is_in_long_line))) {
        struct buffer reply = {0};

        inbox_skip(&c->inbox);
        exchange_refuse(&c->exchange,
                        "too many clients are sending long requests at the same time; try again",
                        &reply);
        queue_and_free(c, &reply);
        serve_soon(c);
    }
}

static void receive(struct connection *c)
{
    static char bytes[READ_MOST];
    ssize_t length = read(c->fd, bytes, sizeof bytes);

    if (length < 0 && (errno == EAGAIN || errno == EINTR))
        return;
    if (!c->inbox.bytes.length) /* A line's age counts from here, however long it was idle. */
        c->served_at = clock_now();
    if (length > 0)
        inbox_add(&c->inbox, bytes, length);
    c->inbox.ended = length <= 0;
    c->wants_input = false;
}

static bool can_serve(const struct connection *c)
{
    return !c->wants_input && !c->exchange.awaiting && !is_far_behind(c);
}

static void serve_line(struct connection *c)
{
    unsigned topics = c->exchange.topics;
    struct buffer reply = {0};
    size_t length = 0;
    char *line;
    enum inbox_result result = inbox_take(&c->inbox, &line, &length);

    c->wants_input = result == INBOX_EMPTY;
    if (c->wants_input)
        return;
    if (result == INBOX_LINE)
        exchange_serve(&c->exchange, line, length, &reply);
    else
        exchange_refuse(&c->exchange, "a request can be at most 1 MiB", &reply);
    queue_and_free(c, &reply);
    if (length > READ_MOST) /* Its parse tree was up to forty times as large. */
        give_memory_back();
    c->has_asked = true;
    c->served_at = clock_now();
    if (topics != c->exchange.topics)
        gather_topics(c->clients);
}

static void take_turn(struct connection *c)
{
    usec_t began = clock_now(), served_at = c->served_at;
    usec_t used = clock_read(CLOCK_THREAD_CPUTIME_ID);

    if (c->exchange.awaiting) {
        struct buffer reply = {0};

        exchange_resume(&c->exchange, &reply);
        queue_and_free(c, &reply);
    }
    while (can_serve(c) && c->served_at < began + TURN)
        serve_line(c);
    inbox_compact(&c->inbox);

    /* In processor time, or a busy machine would make a quick client look slow. */
    usec_t cost = clock_read(CLOCK_THREAD_CPUTIME_ID) - used;
    c->cost = c->served_at != served_at ? cost : MAX(c->cost, cost);
    if (cost >= TURN)
        timer_set(c->clients->queue_timer, 0);
}

static usec_t expected_cost(const struct connection *c)
{
    size_t length = can_serve(c) ? inbox_next_length(&c->inbox) : 0;

    return length || c->exchange.awaiting ? MAX(c->cost, (usec_t)length * TURN / BYTES_A_TURN) : 0;
}

/* A request is never split, so a turn can take too long. After such a turn, the clients that are
 * likely to be slow wait in a queue, and each round of the loop serves one of them. So a quick
 * client waits for only one slow turn. The more expensive a turn is, the further back its client
 * starts. */
static void serve(struct connection *c)
{
    struct clients *clients = c->clients;

    if (c->queue_rank)
        return;

    usec_t cost = evtimer_pending(clients->queue_timer, NULL) ? expected_cost(c) : 0;
    if (cost < TURN)
        take_turn(c);
    else
        c->queue_rank = clock_now() + 2 * cost * ++clients->queued;
}

static void send_queued(struct connection *c)
{
    if (c->frame_owed && evbuffer_get_length(c->outbox) < SMALL_BACKLOG / 2) {
        queue_output(c, &c->clients->frame);
        c->frame_owed = false;
    }
    if (evbuffer_get_length(c->outbox) && evbuffer_write(c->outbox, c->fd) < 0 && errno != EAGAIN)
        stop_sending(c);
    update_totals(c);
}

static bool has_hung_up(const struct connection *c)
{
    struct pollfd state = {.fd = c->fd};

    return poll(&state, 1, 0) > 0;
}

static bool holds_screen(const struct connection *c)
{
    return scene_find_held(c->clients->display->scene, &c->exchange);
}

static bool is_done(const struct connection *c)
{
    if (!c->inbox.ended || !c->wants_input || c->unsent)
        return false;
    return !(c->exchange.topics || holds_screen(c)) || c->stopped_reading || has_hung_up(c);
}

/* A question ends when its client goes. A client that has only shut its sending side still waits
 * for the answer. The loop gets no event when that client goes, so we check at intervals. The same
 * is true for a held screen. */
static void check_asker(struct connection *c)
{
    if (c->exchange.question && has_hung_up(c))
        exchange_clear(&c->exchange);
}

static void set_enabled(struct event *event, bool on)
{
    if (on)
        event_add(event, NULL);
    else
        event_del(event);
}

/* Sends what is ready, and waits for what comes next. It may drop the connection. */
static void flush_and_wait(struct connection *c)
{
    struct clients *clients = c->clients;
    usec_t due = c->exchange.awaiting ? c->exchange.deadline : NEVER;

    if (c->exchange.question || (c->inbox.ended && holds_screen(c)))
        due = MIN(due, clock_now() + HANG_UP_CHECK);
    clients->before_replies(clients->context);
    send_queued(c);
    if (c->must_close || is_done(c)) {
        drop(c);
        return;
    }
    set_enabled(c->readable, c->wants_input && !c->inbox.ended && !is_far_behind(c));
    set_enabled(c->writable, c->unsent || c->frame_owed);
    timer_set(c->timer, c->queue_rank ? NEVER : can_serve(c) ? 0 : due);
    make_room(clients);
}

static void on_ready(UNUSED evutil_socket_t fd, short what, void *connection)
{
    if (what & EV_READ)
        receive(connection);
    check_asker(connection);
    serve(connection);
    flush_and_wait(connection);
}

static void on_queue_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    struct clients *clients = context;
    struct connection *c, *first = NULL;

    LIST_FOREACH (c, &clients->connections, link)
        if (c->queue_rank && (!first || c->queue_rank < first->queue_rank))
            first = c;
    if (!first)
        return;
    if (--clients->queued)
        timer_set(clients->queue_timer, 0);
    first->queue_rank = 0;
    take_turn(first);
    flush_and_wait(first);
}

/* A subscriber that has shut its sending side gives no further sign when it goes. */
static void drop_finished(struct clients *clients)
{
    for (struct connection *c = LIST_FIRST(&clients->connections), *next; c; c = next) {
        next = LIST_NEXT(c, link);
        check_asker(c);
        if (is_done(c))
            drop(c);
    }
}

void clients_add(struct clients *clients, int fd)
{
    struct connection *c = xcalloc(1, sizeof *c);

    drop_finished(clients);
    if (!clients->queue_timer)
        clients->queue_timer = must(evtimer_new(clients->loop, on_queue_timer, clients));
    *c = (struct connection){
        .clients = clients,
        .fd = fd,
        .readable = must(event_new(clients->loop, fd, EV_READ | EV_PERSIST, on_ready, c)),
        .writable = must(event_new(clients->loop, fd, EV_WRITE | EV_PERSIST, on_ready, c)),
        .timer = must(evtimer_new(clients->loop, on_ready, c)),
        .exchange = {.display = clients->display, .clients = &clients->count},
        .outbox = must(evbuffer_new()),
        .served_at = clock_now(),
        .wants_input = true,
    };
    LIST_INSERT_HEAD(&clients->connections, c, link);
    clients->count++;
    on_ready(fd, EV_READ, c); /* Its request is usually there already. */
}

static void queue_event(struct connection *c, enum topic topic, const struct buffer *line)
{
    if (topic == TOPIC_FRAME)
        c->frame_owed = true;
    else if (is_far_behind(c))
        c->must_close = true;
    else
        queue_output(c, line);
    if (c->must_close || !event_pending(c->writable, EV_WRITE, NULL))
        serve_soon(c);
}

static void send_event(struct connection *c, enum topic topic, const struct buffer *line)
{
    if (c->exchange.topics & BIT(topic))
        queue_event(c, topic, line);
}

void clients_send_to_holder(struct clients *clients, const void *holder, const struct buffer *line)
{
    struct connection *c;

    LIST_FOREACH (c, &clients->connections, link)
        if (&c->exchange == holder)
            queue_event(c, TOPIC_BUTTON, line);
}

void clients_send_event(struct clients *clients, enum topic topic, const struct buffer *line)
{
    struct connection *c;

    if (topic == TOPIC_FRAME) {
        buffer_truncate(&clients->frame, 0);
        buffer_add(&clients->frame, line->data, line->length);
    }
    LIST_FOREACH (c, &clients->connections, link)
        send_event(c, topic, line);
}

/* A confirmation tells a client that it has guessed a command, which may hold a password. So only
 * each user's newest agent counts, and a guess costs one press of the real button. */
static bool is_newest_agent(const struct connection *c)
{
    const struct connection *newer = LIST_FIRST(&c->clients->connections);
    uid_t user = socket_peer(c->fd).uid;

    while (newer != c && !(newer->exchange.commands && socket_peer(newer->fd).uid == user))
        newer = LIST_NEXT(newer, link);
    return newer == c;
}

bool clients_send_command_event(struct clients *clients, const char *name, const char *description,
                                const struct buffer *line, const struct buffer *confirmed)
{
    struct connection *c;
    bool any = false;

    LIST_FOREACH (c, &clients->connections, link) {
        const char *its = cJSON_GetStringValue(json_get(c->exchange.commands, name));
        bool agrees = its && streq(its, description) && is_newest_agent(c) &&
                      (c->exchange.topics & BIT(TOPIC_BUTTON));

        send_event(c, TOPIC_BUTTON, agrees ? confirmed : line);
        any |= agrees;
    }
    return any;
}

void clients_resume(struct clients *clients)
{
    struct connection *c;

    LIST_FOREACH (c, &clients->connections, link)
        if (c->exchange.awaiting)
            serve_soon(c);
}

void clients_drop_closed(struct clients *clients)
{
    for (struct connection *c = LIST_FIRST(&clients->connections), *next; c; c = next) {
        next = LIST_NEXT(c, link);
        if (c->wants_input && has_hung_up(c))
            on_ready(c->fd, EV_READ, c);
    }
}

bool clients_are_busy(const struct clients *clients)
{
    const struct connection *c;

    LIST_FOREACH (c, &clients->connections, link) {
        struct pollfd input = {c->fd, POLLIN};

        if (!c->wants_input || (!c->has_asked && clock_now() < c->served_at + NEW_CLIENT_GRACE) ||
            (!c->inbox.ended && poll(&input, 1, 0) > 0))
            return true;
    }
    return false;
}

void clients_clear(struct clients *clients)
{
    for (struct connection *c = LIST_FIRST(&clients->connections), *next; c; c = next) {
        next = LIST_NEXT(c, link);
        drop(c);
    }
    if (clients->queue_timer)
        event_free(clients->queue_timer);
    buffer_free(&clients->frame);
}
