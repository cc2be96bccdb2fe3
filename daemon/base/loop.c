#include "daemon/base/loop.h"

#include <errno.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "proto/base/alloc.h"

struct event_base *loop_new(void)
{
    struct event_config *config = must(event_config_new());

    /* With libevent's coarse or cached clock, a timer can fire too early. */
    event_config_set_flag(config, EVENT_BASE_FLAG_PRECISE_TIMER | EVENT_BASE_FLAG_NO_CACHE_TIME |
                                      EVENT_BASE_FLAG_IGNORE_ENV);

    struct event_base *loop = event_base_new_with_config(config);
    if (!loop)
        fatal("cannot create an event loop: %s", strerror(errno));
    event_config_free(config);
    return loop;
}

void timeout_set(struct event *event, usec_t delay)
{
    struct timeval time = clock_timeval(delay);

    event_add(event, &time);
}

void timer_set(struct event *timer, usec_t due)
{
    if (due == NEVER) {
        evtimer_del(timer);
        return;
    }

    usec_t left = due - clock_now();
    timeout_set(timer, MAX(left, 0));
}

struct event *watch_own(struct event_base *loop, int fd, event_callback_fn ready, void *context)
{
    if (fd < 0)
        fatal("cannot create a file descriptor: %s", strerror(errno));

    struct event *watch = must(event_new(loop, fd, EV_READ | EV_PERSIST, ready, context));
    event_add(watch, NULL);
    return watch;
}

void unwatch_own(struct event *watch)
{
    if (!watch)
        return;

    int fd = event_get_fd(watch);
    event_free(watch);
    close(fd);
}
