#include "daemon/service/server/connection.h"

#include <errno.h>
#include <event2/buffer.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "daemon/base/loop.h"
#include "daemon/service/server/exchange.h"
#include "daemon/service/server/inbox.h"
#include "proto/base/alloc.h"

#define TURN (MILLISECOND / 2)
#define NEWCOMER SECOND
#define ASKER_CHECK (100 * MILLISECOND)

enum {
    READ_MOST = 64 << 10,
    BYTES_A_TURN = 8 << 10, /* Roughly, of a request that is all items. */
    POOL = 32 << 20,        /* For all unfinished lines, and again for all unread replies. */
    ALLOWANCE = 4 << 20,
    LEAN_ALLOWANCE = 64 << 10,
};

struct connection {
    LIST_ENTRY(connection) link;
    struct crowd *crowd;
    int fd;
    struct event *readable, *writable, *timer;
    struct exchange exchange;
    struct inbox inbox;
    struct evbuffer *outbox;
    size_t unserved, unsent; /* Its part of the crowd's. */
    usec_t served_at;        /* Or when it came, or began a line. */
    usec_t cost;             /* Of its last turn. */
    usec_t place;            /* In the queue, where the least goes first; 0 if it is not there. */
    bool has_asked;
    bool wants_input; /* The inbox has no whole line. */
    bool deaf;        /* It reads no more, but what it sent still counts. */
    bool lagged;      /* Its replies have piled up at some time. */
    bool frame_owed, doomed;
};

static bool has_backlog(const struct connection *c)
{
    return c->unsent > LEAN_ALLOWANCE;
}

static void account(struct connection *c)
{
    struct crowd *crowd = c->crowd;

    crowd->unserved += c->inbox.bytes.length - c->unserved;
    crowd->unsent += evbuffer_get_length(c->outbox) - c->unsent;
    c->unserved = c->inbox.bytes.length;
    c->unsent = evbuffer_get_length(c->outbox);
    c->lagged |= has_backlog(c);
}

static void gather_topics(struct crowd *crowd)
{
    const struct connection *c;

    crowd->topics = 0;
    LIST_FOREACH (c, &crowd->connections, link)
        crowd->topics |= c->exchange.topics;
    crowd->display->observed = crowd->topics & BIT(TOPIC_FRAME);
    display_changed(crowd->display);
}

static void drop(struct connection *c)
{
    LIST_REMOVE(c, link);
    c->crowd->count--;
    c->crowd->queued -= c->place != 0;
    c->crowd->unserved -= c->unserved;
    c->crowd->unsent -= c->unsent;
    if (c->exchange.topics)
        gather_topics(c->crowd);
    event_free(c->timer);
    event_free(c->writable);
    unwatch_own(c->readable);
    evbuffer_free(c->outbox);
    buffer_free(&c->inbox.bytes);
    exchange_clear(&c->exchange);
    if (c->lagged)
        give_memory_back();
    free(c);
}

static bool is_far_behind(const struct connection *c)
{
    return evbuffer_get_length(c->outbox) >= (c->crowd->unsent > POOL ? LEAN_ALLOWANCE : ALLOWANCE);
}

static void post(struct connection *c, const struct buffer *text)
{
    if (!c->deaf && text->length && evbuffer_add(c->outbox, text->data, text->length) < 0)
        c->doomed = true;
    account(c);
}

static void post_and_free(struct connection *c, struct buffer *text)
{
    post(c, text);
    buffer_free(text);
}

static void stop_sending(struct connection *c)
{
    evbuffer_drain(c->outbox, evbuffer_get_length(c->outbox));
    c->deaf = true;
    account(c);
}

static void poke(struct connection *c)
{
    timer_set(c->timer, 0);
}

static bool is_in_long_line(const struct connection *c)
{
    return c->wants_input && c->unserved > READ_MOST;
}

/* Of the clients that are so, the one that was served longest ago. */
static struct connection *stalest(const struct crowd *crowd, bool (*is)(const struct connection *))
{
    struct connection *c, *found = NULL;

    LIST_FOREACH (c, &crowd->connections, link)
        if (is(c) && (!found || c->served_at <= found->served_at))
            found = c;
    return found;
}

static void make_room(struct crowd *crowd)
{
    struct connection *c;

    /* One reply can be megabytes, so allowances alone do not bound the sum. */
    while (crowd->unsent > 2 * POOL && (c = stalest(crowd, has_backlog))) {
        stop_sending(c);
        c->doomed = true;
        poke(c);
    }
    while (crowd->unserved > POOL && (c = stalest(crowd, is_in_long_line))) {
        struct buffer reply = {0};

        inbox_skip(&c->inbox);
        exchange_refuse(&c->exchange, "too many long requests are unfinished at once", &reply);
        post_and_free(c, &reply);
        poke(c);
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
    post_and_free(c, &reply);
    if (length > READ_MOST) /* Its parse tree was up to forty times as large. */
        give_memory_back();
    c->has_asked = true;
    c->served_at = clock_now();
    if (topics != c->exchange.topics)
        gather_topics(c->crowd);
}

static void take_turn(struct connection *c)
{
    usec_t began = clock_now(), served_at = c->served_at;

    if (c->exchange.awaiting) {
        struct buffer reply = {0};

        exchange_resume(&c->exchange, &reply);
        post_and_free(c, &reply);
    }
    while (can_serve(c) && c->served_at < began + TURN)
        serve_line(c);
    inbox_tidy(&c->inbox);

    usec_t cost = clock_now() - began;
    c->cost = c->served_at != served_at ? cost : MAX(c->cost, cost);
    if (cost >= TURN)
        timer_set(c->crowd->usher, 0);
}

static usec_t expected_cost(const struct connection *c)
{
    size_t length = can_serve(c) ? inbox_peek(&c->inbox) : 0;

    return length || c->exchange.awaiting ? MAX(c->cost, (usec_t)length * TURN / BYTES_A_TURN) : 0;
}

/* A request is never split, so a turn can overrun. Once one has, the clients that are likely to do
 * the same queue, and one is called in each round of the loop. However many they are, a quick
 * client then waits for only one. The dearer its turn, the further back a client starts. */
static void serve(struct connection *c)
{
    struct crowd *crowd = c->crowd;

    if (c->place)
        return;

    usec_t cost = evtimer_pending(crowd->usher, NULL) ? expected_cost(c) : 0;
    if (cost < TURN)
        take_turn(c);
    else
        c->place = clock_now() + 2 * cost * ++crowd->queued;
}

static void send_queued(struct connection *c)
{
    if (c->frame_owed && evbuffer_get_length(c->outbox) < LEAN_ALLOWANCE / 2) {
        post(c, &c->crowd->frame);
        c->frame_owed = false;
    }
    if (evbuffer_get_length(c->outbox) && evbuffer_write(c->outbox, c->fd) < 0 && errno != EAGAIN)
        stop_sending(c);
    account(c);
}

static bool has_hung_up(const struct connection *c)
{
    struct pollfd state = {.fd = c->fd};

    return poll(&state, 1, 0) > 0;
}

static bool is_done(const struct connection *c)
{
    if (!c->inbox.ended || !c->wants_input || c->unsent)
        return false;
    return !c->exchange.topics || c->deaf || has_hung_up(c);
}

/* A question goes with its client. One that has only shut its sending side still waits for the
 * answer, and the loop cannot tell the two apart, so this is tried at intervals. */
static void check_asker(struct connection *c)
{
    if (c->exchange.question && has_hung_up(c))
        exchange_clear(&c->exchange);
}

static void enable(struct event *event, bool on)
{
    if (on)
        event_add(event, NULL);
    else
        event_del(event);
}

/* Sends what is ready, and waits for what comes next. It may drop the connection. */
static void follow_up(struct connection *c)
{
    struct crowd *crowd = c->crowd;
    usec_t due = c->exchange.awaiting ? c->exchange.deadline : NEVER;

    if (c->exchange.question)
        due = MIN(due, clock_now() + ASKER_CHECK);
    crowd->before_replies(crowd->context);
    send_queued(c);
    if (c->doomed || is_done(c)) {
        drop(c);
        return;
    }
    enable(c->readable, c->wants_input && !c->inbox.ended && !is_far_behind(c));
    enable(c->writable, c->unsent || c->frame_owed);
    timer_set(c->timer, c->place ? NEVER : can_serve(c) ? 0 : due);
    make_room(crowd);
}

static void on_ready(UNUSED evutil_socket_t fd, short what, void *connection)
{
    if (what & EV_READ)
        receive(connection);
    check_asker(connection);
    serve(connection);
    follow_up(connection);
}

static void on_usher(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    struct crowd *crowd = context;
    struct connection *c, *first = NULL;

    LIST_FOREACH (c, &crowd->connections, link)
        if (c->place && (!first || c->place < first->place))
            first = c;
    if (!first)
        return;
    if (--crowd->queued)
        timer_set(crowd->usher, 0);
    first->place = 0;
    take_turn(first);
    follow_up(first);
}

/* A subscriber that has shut its sending side gives no further sign when it goes. */
static void drop_departed(struct crowd *crowd)
{
    for (struct connection *c = LIST_FIRST(&crowd->connections), *next; c; c = next) {
        next = LIST_NEXT(c, link);
        check_asker(c);
        if (is_done(c))
            drop(c);
    }
}

void crowd_admit(struct crowd *crowd, int fd)
{
    struct connection *c = xcalloc(1, sizeof *c);

    drop_departed(crowd);
    if (!crowd->usher)
        crowd->usher = must(evtimer_new(crowd->loop, on_usher, crowd));
    *c = (struct connection){
        .crowd = crowd,
        .fd = fd,
        .readable = must(event_new(crowd->loop, fd, EV_READ | EV_PERSIST, on_ready, c)),
        .writable = must(event_new(crowd->loop, fd, EV_WRITE | EV_PERSIST, on_ready, c)),
        .timer = must(evtimer_new(crowd->loop, on_ready, c)),
        .exchange = {.display = crowd->display, .clients = &crowd->count},
        .outbox = must(evbuffer_new()),
        .served_at = clock_now(),
        .wants_input = true,
    };
    LIST_INSERT_HEAD(&crowd->connections, c, link);
    crowd->count++;
    on_ready(fd, EV_READ, c); /* Its request is usually there already. */
}

static void send_event(struct connection *c, enum topic topic, const struct buffer *line)
{
    if (!(c->exchange.topics & BIT(topic)))
        return;
    if (topic == TOPIC_FRAME)
        c->frame_owed = true;
    else if (is_far_behind(c))
        c->doomed = true;
    else
        post(c, line);
    if (c->doomed || !event_pending(c->writable, EV_WRITE, NULL))
        poke(c);
}

void crowd_tell(struct crowd *crowd, enum topic topic, const struct buffer *line)
{
    struct connection *c;

    if (topic == TOPIC_FRAME) {
        buffer_truncate(&crowd->frame, 0);
        buffer_add(&crowd->frame, line->data, line->length);
    }
    LIST_FOREACH (c, &crowd->connections, link)
        send_event(c, topic, line);
}

static uid_t user_of(const struct connection *c)
{
    struct ucred peer = {.uid = (uid_t)-1};

    getsockopt(c->fd, SOL_SOCKET, SO_PEERCRED, &peer, &(socklen_t){sizeof peer});
    return peer.uid;
}

/* A confirmation tells a client that it has guessed a command, which may hold a password. So only
 * each user's newest agent counts, and a guess costs one press of the real button. */
static bool is_newest_agent(const struct connection *c)
{
    const struct connection *newer = LIST_FIRST(&c->crowd->connections);

    while (newer != c && !(newer->exchange.commands && user_of(newer) == user_of(c)))
        newer = LIST_NEXT(newer, link);
    return newer == c;
}

bool crowd_tell_command(struct crowd *crowd, const char *name, const char *description,
                        const struct buffer *line, const struct buffer *confirmed)
{
    struct connection *c;
    bool any = false;

    LIST_FOREACH (c, &crowd->connections, link) {
        const char *its = cJSON_GetStringValue(json_get(c->exchange.commands, name));
        bool agrees = its && streq(its, description) && is_newest_agent(c) &&
                      (c->exchange.topics & BIT(TOPIC_BUTTON));

        send_event(c, TOPIC_BUTTON, agrees ? confirmed : line);
        any |= agrees;
    }
    return any;
}

void crowd_resume(struct crowd *crowd)
{
    struct connection *c;

    LIST_FOREACH (c, &crowd->connections, link)
        if (c->exchange.awaiting)
            poke(c);
}

void crowd_sweep(struct crowd *crowd)
{
    for (struct connection *c = LIST_FIRST(&crowd->connections), *next; c; c = next) {
        next = LIST_NEXT(c, link);
        if (c->wants_input && has_hung_up(c))
            on_ready(c->fd, EV_READ, c);
    }
}

bool crowd_is_busy(const struct crowd *crowd)
{
    const struct connection *c;

    LIST_FOREACH (c, &crowd->connections, link) {
        struct pollfd input = {c->fd, POLLIN};

        if (!c->wants_input || (!c->has_asked && clock_now() < c->served_at + NEWCOMER) ||
            (!c->inbox.ended && poll(&input, 1, 0) > 0))
            return true;
    }
    return false;
}

void crowd_clear(struct crowd *crowd)
{
    for (struct connection *c = LIST_FIRST(&crowd->connections), *next; c; c = next) {
        next = LIST_NEXT(c, link);
        drop(c);
    }
    if (crowd->usher)
        event_free(crowd->usher);
    buffer_free(&crowd->frame);
}
