#include "daemon/service/service.h"

#include <malloc.h>
#include <sysexits.h>

#include "daemon/base/log.h"
#include "daemon/base/loop.h"
#include "daemon/base/notice.h"
#include "daemon/base/signals.h"
#include "daemon/base/systemd.h"
#include "daemon/config/command_config.h"
#include "daemon/service/input/keypad.h"
#include "daemon/service/pages/pages.h"
#include "daemon/service/pages/splash.h"
#include "daemon/service/review.h"
#include "daemon/service/server/listener.h"
#include "daemon/service/server/server.h"
#include "daemon/service/wake_lines.h"
#include "daemon/state/state_files.h"
#include "daemon/state/trend_store.h"
#include "proto/base/alloc.h"

struct service {
    const struct config_source *source;
    struct config *config;
    struct fonts *fonts;

    struct event_base *loop;
    struct event *signals, *watchdog;
    struct listener listener;
    struct director director;
    struct display *display;
    struct state_files *files;
    struct server *server;
    struct keypad *keypad;

    /* What systemd was last told. */
    const char *state;
    struct why reason;
};

static void notify_status(struct service *service)
{
    const char *state = display_state(service->display), *reason = display_reason(service->display);
    const char *device = service->config->device;

    if (state == service->state && streq(reason, service->reason.text))
        return;
    service->state = state;
    why_set(&service->reason, 0, "%s", reason);
    systemd_notify("STATUS=Panel %s (%s%s%s)%s%.*s", state, service->config->model,
                   *device ? " at " : "", device, *reason ? ": " : "", (int)strcspn(reason, "\n"),
                   reason);
}

static void on_news(void *context, enum news news)
{
    struct service *service = context;

    server_announce(service->server, news);
    if (news == NEWS_CHANGE)
        notify_status(service);
}

static void save(void *context)
{
    state_files_check(((struct service *)context)->files);
}

static void on_press(void *context, const struct press *press)
{
    struct service *service = context;

    server_announce_button(service->server, press);
    save(service);
}

/* Changes nothing unless all of it can be used. Returns an exit status. */
static int configure(struct service *service, const char *socket_path, struct why *why)
{
    struct config *config = config_load(service->source, why);
    struct fonts *fonts = config ? config_open_fonts(config, why) : NULL;
    int status = fonts ? EXIT_SUCCESS : EX_CONFIG;

    /* A reload is refused if the agent would refuse it. A start is not, so the panel works. */
    if (status == EXIT_SUCCESS && service->config &&
        has_commands(&config->sources, &config->buttons) &&
        command_config_check(service->source, why) < 0)
        status = EX_CONFIG;
    if (status == EXIT_SUCCESS && socket_path &&
        listener_open(&service->listener, socket_path, why) < 0)
        status = EXIT_FAILURE;
    if (status == EXIT_SUCCESS && display_configure(service->display, config, fonts, why) < 0)
        status = EXIT_FAILURE;
    if (status != EXIT_SUCCESS) {
        fonts_free(fonts);
        config_free(config);
        return status;
    }
    if (service->config && !streq(service->config->splash, config->splash))
        splash_show(&service->director.scene, config, clock_now());
    fonts_free(service->fonts);
    config_free(service->config);
    service->fonts = fonts;
    service->config = config;
    pages_load(&service->director.scene, config, clock_now());
    keypad_close(service->keypad);
    service->keypad = keypad_open(service->loop, service->display, on_press, service);
    return EXIT_SUCCESS;
}

static void reload(struct service *service)
{
    struct why why;

    systemd_notify("RELOADING=1\nMONOTONIC_USEC=%lld", (long long)clock_now());
    notice_clear("reload");
    if (configure(service, NULL, &why) == EXIT_SUCCESS) {
        config_review(service->config, &service->director.scene);
        log_info("reloaded %s", service->source->path);
    } else {
        notice_set("reload", "reload refused, keeping the running configuration: %s", why.text);
    }
    service->state = NULL;
    display_update_watched(service->display); /* A restarted panel thread has no frame yet. */
    save(service);
    systemd_notify("READY=1");
}

/* A signal waits for the loop, so none can come in the middle of a power sequence. */
static void on_signal(evutil_socket_t fd, UNUSED short what, void *context)
{
    struct service *service = context;

    if (signals_take_reload(fd, service->loop))
        reload(service);
}

static void on_watchdog(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    const struct service *service = context;

    if (display_is_alive(service->display))
        systemd_notify("WATCHDOG=1");
    else
        log_warning("the panel's thread is stuck in a transfer");
}

static void start_watchdog(struct service *service)
{
    usec_t limit = systemd_watchdog();

    service->watchdog = must(event_new(service->loop, -1, EV_PERSIST, on_watchdog, service));
    if (limit)
        timeout_set(service->watchdog, limit / 3);
}

static void on_kept(void *service)
{
    on_news(service, NEWS_ANSWER);
}

static void on_restored(void *context)
{
    struct service *service = context;

    splash_show(&service->director.scene, service->config, clock_now());
    config_review(service->config, &service->director.scene); /* With the restored values. */
    service->display->is_restored = true;
    wake_lines_check(service->display, clock_now());
    display_changed(service->display);
    on_news(service, NEWS_ANSWER);
}

static void serve(struct service *service)
{
    struct display *display = service->display;
    struct state_files_sink sink = {&display->keeping, on_restored, on_kept, service};
    struct trends trends = {0};
    struct trend_store *trend_store = trend_store_new(service->loop, &trends);

    display->scene->facts.trends = &trends;
    service->server = server_new(service->loop, service->listener.fd, display, save, service);
    service->files =
        state_files_new(service->loop, &service->director, service->listener.path, &sink);
    display->tell = on_news;
    display->context = service;
    display_update_watched(
        display); /* Asks for a report, to learn at once whether there is a panel. */
    start_watchdog(service);
    systemd_notify("READY=1");

    event_base_dispatch(service->loop);

    systemd_notify("STOPPING=1");
    event_del(service->signals);
    server_drain(service->server, service->listener.inode);
    display->tell = NULL;
    event_free(service->watchdog);
    server_free(service->server);
    state_files_free(service->files);
    trend_store_free(trend_store);
    trends_clear(&trends);
    display->scene->facts.trends = NULL;
}

static void keep_memory_small(void)
{
#ifdef M_ARENA_MAX
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_MMAP_THRESHOLD, 128 << 10); /* Once set, the threshold no longer grows. */
#endif
}

int service_run(const struct config_source *source, const char *socket_path)
{
    struct service service = {.source = source, .loop = loop_new()};
    struct why why;

    keep_memory_small();
    service.signals = watch_own(service.loop, signals_open(), on_signal, &service);
    service.display = display_new(service.loop, &service.director);

    int status = configure(&service, socket_path, &why);
    if (status == EXIT_SUCCESS)
        serve(&service);
    else
        log_error("%s", why.text);
    if (status == EX_CONFIG)
        listener_reject_waiting();

    listener_close(&service.listener);
    keypad_close(service.keypad);
    display_free(service.display);
    scene_clear(&service.director.scene);
    fonts_free(service.fonts);
    config_free(service.config);
    unwatch_own(service.signals);
    event_base_free(service.loop);
    return status;
}
