#include "daemon/service/server/server.h"

#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/base/loop.h"
#include "daemon/config/command_config.h"
#include "daemon/service/server/call.h"
#include "daemon/service/server/connection.h"
#include "proto/base/alloc.h"

#define ACCEPT_PAUSE (100 * MILLISECOND)
#define DRAIN_MOST (250 * MILLISECOND)

enum { ACCEPTS_AT_ONCE = 16, REJECTED_MOST = 32 };

struct server {
    struct clients clients;
    struct event *arrivals, *pause, *close_timer;
    bool lacks_descriptors;

    /* They stay open for a second, so that a client can write its request and then read why. */
    int rejected[REJECTED_MOST];
    size_t rejected_count;

    /* What subscribers were last told. */
    char *front, *reason;
    const char *state;
};

static void close_rejected(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    struct server *server = context;

    while (server->rejected_count)
        close(server->rejected[--server->rejected_count]);
}

static void reject(struct server *server, int fd)
{
    static const char reply[] =
        "{\"ok\":false,\"error\":\"limit\",\"message\":\"there are too many clients\"}\n";

    if (server->rejected_count == REJECTED_MOST)
        close_rejected(-1, 0, server);
    send(fd, reply, strlen(reply), MSG_NOSIGNAL);
    shutdown(fd, SHUT_WR);
    server->rejected[server->rejected_count++] = fd;
    timer_set(server->close_timer, clock_now() + SECOND);
}

/* The listener stays readable, so without a pause the loop would spin. */
static void pause_accepting(struct server *server)
{
    if (!server->lacks_descriptors)
        log_warning("new clients must wait: %s", strerror(errno));
    server->lacks_descriptors = true;
    clients_drop_closed(&server->clients);
    event_del(server->arrivals);
    timer_set(server->pause, clock_now() + ACCEPT_PAUSE);
}

static void on_pause_over(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    event_add(((struct server *)context)->arrivals, NULL);
}

static bool accept_one(struct server *server)
{
    /* Those in the queue may have hung up, so there may be room once they are served. */
    if (server->clients.count >= LIMIT_CLIENTS && server->clients.queued)
        return false;

    int fd = accept4(event_get_fd(server->arrivals), NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);

    if (fd < 0) {
        if (errno == EAGAIN)
            server->lacks_descriptors = false;
        else if (errno != ECONNABORTED && errno != EINTR)
            pause_accepting(server);
        return false;
    }
    if (server->clients.count >= LIMIT_CLIENTS)
        clients_drop_closed(&server->clients);
    if (server->clients.count >= LIMIT_CLIENTS)
        reject(server, fd);
    else
        clients_add(&server->clients, fd);
    return true;
}

static void on_arrival(UNUSED evutil_socket_t fd, UNUSED short what, void *server)
{
    for (int i = 0; i < ACCEPTS_AT_ONCE && accept_one(server); i++)
        continue;
}

struct server *server_new(struct event_base *loop, int listener, struct display *display,
                          void (*before_replies)(void *context), void *context)
{
    struct server *server = xcalloc(1, sizeof *server);

    server->clients = (struct clients){loop, display, before_replies, context};
    server->arrivals = must(event_new(loop, listener, EV_READ | EV_PERSIST, on_arrival, server));
    server->pause = must(evtimer_new(loop, on_pause_over, server));
    server->close_timer = must(evtimer_new(loop, close_rejected, server));
    event_add(server->arrivals, NULL);
    return server;
}

void server_drain(struct server *server, bool accept_waiting)
{
    usec_t deadline = clock_now() + DRAIN_MOST;

    while (accept_waiting && clock_now() < deadline && accept_one(server))
        continue;
    event_del(server->arrivals);
    event_del(server->pause);
    while (clock_now() < deadline && clients_are_busy(&server->clients)) {
        timer_set(server->close_timer, deadline);
        event_base_loop(server->clients.loop, EVLOOP_ONCE);
    }
}

void server_free(struct server *server)
{
    if (!server)
        return;
    clients_clear(&server->clients);
    close_rejected(-1, 0, server);
    event_free(server->close_timer);
    event_free(server->pause);
    event_free(server->arrivals);
    free(server->front);
    free(server->reason);
    free(server);
}

static cJSON *make_event(enum topic topic)
{
    cJSON *event = must(cJSON_CreateObject());

    cJSON_AddStringToObject(event, "event", topic_names[topic]);
    return event;
}

static struct buffer event_line(const cJSON *event)
{
    struct buffer line = {0};

    json_print(&line, event);
    buffer_add_text(&line, "\n");
    return line;
}

static void announce(struct server *server, enum topic topic,
                     void (*describe)(cJSON *event, const struct display *display))
{
    if (!(server->clients.topics & BIT(topic)))
        return;

    cJSON *event = make_event(topic);
    describe(event, server->clients.display);

    struct buffer line = event_line(event);
    clients_send_event(&server->clients, topic, &line);
    buffer_free(&line);
    cJSON_Delete(event);
}

/* Returns whether the text changed. */
static bool update_text(char **known, const char *text)
{
    if (*known && streq(*known, text))
        return false;
    free(*known);
    *known = xstrdup(text);
    return true;
}

static void announce_changes(struct server *server)
{
    const struct display *display = server->clients.display;
    const struct screen *front = display->scene->front;
    const char *state = display_state(display);

    if (update_text(&server->front, front ? front->name : ""))
        announce(server, TOPIC_SCREEN, report_front);
    if (update_text(&server->reason, display_reason(display)) || state != server->state)
        announce(server, TOPIC_PANEL, report_panel);
    server->state = state;
}

void server_announce(struct server *server, enum news news)
{
    if (news == NEWS_CHANGE)
        announce_changes(server);
    else if (news == NEWS_PICTURE)
        announce(server, TOPIC_FRAME, report_picture);
    else
        clients_resume(&server->clients);
}

static void announce_command(struct server *server, const struct press *press, cJSON *event,
                             const struct buffer *line)
{
    const struct button_setting *button =
        button_settings_find(&server->clients.display->config->buttons, press->button);
    char *name = button_command_name(button, press->gesture);
    char *description = button_command_describe(button, press->gesture);

    cJSON_AddTrueToObject(event, "confirmed");

    struct buffer confirmed = event_line(event);
    if (!clients_send_command_event(&server->clients, name, description, line, &confirmed))
        log_warning("button %s: no oledd-agent has the same command, so it does not run (see "
                    "systemctl status 'oledd-agent*')",
                    press->button);
    buffer_free(&confirmed);
    free(description);
    free(name);
}

void server_announce_button(struct server *server, const struct press *press)
{
    cJSON *event = make_event(TOPIC_BUTTON);

    clients_resume(&server->clients); /* It may have answered a question. */
    cJSON_AddStringToObject(event, "press", press_names[press->gesture]);
    cJSON_AddStringToObject(event, "name", press->button);
    cJSON_AddStringToObject(event, "action", action_names[press->action]);
    if (press->app)
        cJSON_AddStringToObject(event, "screen", press->app->name);

    struct buffer line = event_line(event);
    if (press->app)
        clients_send_to_holder(&server->clients, press->app->holder, &line);
    else if (press->action == ACTION_RUN)
        announce_command(server, press, event, &line);
    else
        clients_send_event(&server->clients, TOPIC_BUTTON, &line);
    buffer_free(&line);
    cJSON_Delete(event);
}
