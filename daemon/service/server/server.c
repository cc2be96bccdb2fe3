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

enum { ACCEPTS_AT_ONCE = 16, TURNED_AWAY_MOST = 32 };

struct server {
    struct crowd crowd;
    struct event *arrivals, *pause, *farewells;
    bool starved; /* Of descriptors. */

    /* They stay open for a second, so that a client can write its request and then read why. */
    int turned_away[TURNED_AWAY_MOST];
    size_t turned_away_count;

    /* As subscribers last heard them. */
    char *front, *reason;
    const char *state;
};

static void on_farewells(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    struct server *server = context;

    while (server->turned_away_count)
        close(server->turned_away[--server->turned_away_count]);
}

static void turn_away(struct server *server, int fd)
{
    static const char reply[] =
        "{\"ok\":false,\"error\":\"limit\",\"message\":\"there are too many clients\"}\n";

    if (server->turned_away_count == TURNED_AWAY_MOST)
        on_farewells(-1, 0, server);
    send(fd, reply, strlen(reply), MSG_NOSIGNAL);
    shutdown(fd, SHUT_WR);
    server->turned_away[server->turned_away_count++] = fd;
    timer_set(server->farewells, clock_now() + SECOND);
}

/* The listener stays readable, so without a pause the loop would spin. */
static void pause_accepting(struct server *server)
{
    if (!server->starved)
        log_warning("new clients must wait: %s", strerror(errno));
    server->starved = true;
    crowd_sweep(&server->crowd);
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
    if (server->crowd.count >= LIMIT_CLIENTS && server->crowd.queued)
        return false;

    int fd = accept4(event_get_fd(server->arrivals), NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);

    if (fd < 0) {
        if (errno == EAGAIN)
            server->starved = false;
        else if (errno != ECONNABORTED && errno != EINTR)
            pause_accepting(server);
        return false;
    }
    if (server->crowd.count >= LIMIT_CLIENTS)
        crowd_sweep(&server->crowd);
    if (server->crowd.count >= LIMIT_CLIENTS)
        turn_away(server, fd);
    else
        crowd_admit(&server->crowd, fd);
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

    server->crowd = (struct crowd){loop, display, before_replies, context};
    server->arrivals = must(event_new(loop, listener, EV_READ | EV_PERSIST, on_arrival, server));
    server->pause = must(evtimer_new(loop, on_pause_over, server));
    server->farewells = must(evtimer_new(loop, on_farewells, server));
    event_add(server->arrivals, NULL);
    return server;
}

void server_drain(struct server *server, bool last_call)
{
    usec_t deadline = clock_now() + DRAIN_MOST;

    while (last_call && clock_now() < deadline && accept_one(server))
        continue;
    event_del(server->arrivals);
    event_del(server->pause);
    while (clock_now() < deadline && crowd_is_busy(&server->crowd)) {
        timer_set(server->farewells, deadline);
        event_base_loop(server->crowd.loop, EVLOOP_ONCE);
    }
}

void server_free(struct server *server)
{
    if (!server)
        return;
    crowd_clear(&server->crowd);
    on_farewells(-1, 0, server);
    event_free(server->farewells);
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
    if (!(server->crowd.topics & BIT(topic)))
        return;

    cJSON *event = make_event(topic);
    describe(event, server->crowd.display);

    struct buffer line = event_line(event);
    crowd_tell(&server->crowd, topic, &line);
    buffer_free(&line);
    cJSON_Delete(event);
}

/* Says whether it differed. */
static bool remember(char **known, const char *text)
{
    if (*known && streq(*known, text))
        return false;
    free(*known);
    *known = xstrdup(text);
    return true;
}

static void announce_changes(struct server *server)
{
    const struct display *display = server->crowd.display;
    const struct screen *front = display->scene->front;
    const char *state = display_state(display);

    if (remember(&server->front, front ? front->name : ""))
        announce(server, TOPIC_SCREEN, report_front);
    if (remember(&server->reason, display_reason(display)) || state != server->state)
        announce(server, TOPIC_PANEL, report_panel);
    server->state = state;
}

void server_hear(struct server *server, enum news news)
{
    if (news == NEWS_CHANGE)
        announce_changes(server);
    else if (news == NEWS_PICTURE)
        announce(server, TOPIC_FRAME, report_picture);
    else
        crowd_resume(&server->crowd);
}

static void announce_command(struct server *server, const struct press *press, cJSON *event,
                             const struct buffer *line)
{
    const struct button_setting *button =
        button_settings_find(&server->crowd.display->config->buttons, press->button);
    char *name = button_command_name(button, press->gesture);
    char *description = button_command_describe(button, press->gesture);

    cJSON_AddTrueToObject(event, "confirmed");

    struct buffer confirmed = event_line(event);
    if (!crowd_tell_command(&server->crowd, name, description, line, &confirmed))
        log_warning("button %s: no oledd-agent has the same command, so it does not run (see "
                    "systemctl status 'oledd-agent*')",
                    press->button);
    buffer_free(&confirmed);
    free(description);
    free(name);
}

void server_hear_button(struct server *server, const struct press *press)
{
    cJSON *event = make_event(TOPIC_BUTTON);

    crowd_resume(&server->crowd); /* It may have answered a question. */
    cJSON_AddStringToObject(event, "press", press_names[press->gesture]);
    cJSON_AddStringToObject(event, "name", press->button);
    cJSON_AddStringToObject(event, "action", action_names[press->action]);

    struct buffer line = event_line(event);
    if (press->action == ACTION_RUN)
        announce_command(server, press, event, &line);
    else
        crowd_tell(&server->crowd, TOPIC_BUTTON, &line);
    buffer_free(&line);
    cJSON_Delete(event);
}
