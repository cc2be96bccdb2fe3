#include "daemon/agent/daemon_link.h"

#include <errno.h>
#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/base/loop.h"
#include "daemon/base/notice.h"
#include "daemon/config/trust.h"
#include "proto/base/alloc.h"
#include "proto/protocol.h"

#define PAUSE_LEAST (20 * MILLISECOND)
#define PAUSE_MOST SECOND

enum { BACKLOG_MOST = 4 * LIMIT_LINE };

struct daemon_link {
    struct event_base *loop;
    const char *path;
    struct daemon_link_handlers handlers;
    struct bufferevent *stream; /* NULL while there is no daemon. */
    struct event *retry;
    usec_t pause;
};

static void retry_later(struct daemon_link *link)
{
    link->pause = CLAMP(2 * link->pause, PAUSE_LEAST, PAUSE_MOST);
    timeout_set(link->retry, link->pause);
}

static void disconnect(struct daemon_link *link)
{
    bufferevent_free(link->stream);
    link->stream = NULL;
    retry_later(link);
}

static void handle_message(struct daemon_link *link, const cJSON *message)
{
    const char *refusal = cJSON_GetStringValue(json_get(message, "message"));

    if (refusal) {
        notice_set("refusal", "oledd refused a request: %s", refusal);
        return;
    }
    link->pause = 0;
    link->handlers.received(link->handlers.context, message);
}

static void on_input(struct bufferevent *stream, void *context)
{
    struct evbuffer *input = bufferevent_get_input(stream);
    struct json_scan scan;
    size_t length;

    for (char *line; (line = evbuffer_readln(input, &length, EVBUFFER_EOL_LF)); free(line)) {
        cJSON *message = json_parse(line, length, &scan);

        handle_message(context, message);
        cJSON_Delete(message);
    }
    if (evbuffer_get_length(input) > LIMIT_LINE)
        disconnect(context);
}

static void on_end(UNUSED struct bufferevent *stream, UNUSED short what, void *link)
{
    disconnect(link);
}

int daemon_connect(const char *path, struct why *why)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0), r = -EACCES;

    snprintf(address.sun_path, sizeof address.sun_path, "%s", path);
    if (fd < 0 || connect(fd, (struct sockaddr *)&address, sizeof address) < 0)
        r = why_set(why, -errno, "%s", strerror(errno));
    else if (trust_peer(fd, why) == 0)
        return fd;
    if (fd >= 0)
        close(fd);
    return r;
}

static void on_retry(UNUSED evutil_socket_t unused, UNUSED short what, void *context)
{
    struct daemon_link *link = context;
    struct why why;
    int fd = daemon_connect(link->path, &why);

    if (fd < 0) {
        if (link->pause ==
            PAUSE_MOST) /* A restart of the daemon is quicker, and needs no warning. */
            notice_set("link", "no daemon at %s: %s", link->path, why.text);
        retry_later(link);
        return;
    }
    notice_clear("link");
    link->stream = must(bufferevent_socket_new(link->loop, fd, BEV_OPT_CLOSE_ON_FREE));
    bufferevent_setcb(link->stream, on_input, NULL, on_end, link);
    bufferevent_enable(link->stream, EV_READ);
    link->handlers.connected(link->handlers.context);
}

void daemon_link_send(struct daemon_link *link, cJSON *request)
{
    struct buffer line = {0};

    json_print(&line, request);
    buffer_add_text(&line, "\n");
    if (link->stream && evbuffer_get_length(bufferevent_get_output(link->stream)) < BACKLOG_MOST)
        bufferevent_write(link->stream, line.data, line.length);
    buffer_free(&line);
    cJSON_Delete(request);
}

struct daemon_link *daemon_link_new(struct event_base *loop, const char *path,
                                    struct daemon_link_handlers handlers)
{
    struct daemon_link *link = xcalloc(1, sizeof *link);

    *link = (struct daemon_link){loop, path, handlers,
                                 .retry = must(evtimer_new(loop, on_retry, link))};
    timeout_set(link->retry, 0);
    return link;
}

void daemon_link_free(struct daemon_link *link)
{
    if (!link)
        return;
    if (link->stream) { /* Send what is still queued, as far as the socket takes it. */
        struct evbuffer *output = bufferevent_get_output(link->stream);

        send(bufferevent_getfd(link->stream), evbuffer_pullup(output, -1),
             evbuffer_get_length(output), MSG_NOSIGNAL);
        bufferevent_free(link->stream);
    }
    event_free(link->retry);
    free(link);
}
