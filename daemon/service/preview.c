#include "daemon/service/preview.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/base/loop.h"
#include "daemon/layout/design.h"
#include "daemon/service/display.h"
#include "daemon/service/pages/pages.h"
#include "daemon/service/review.h"
#include "daemon/service/server/connection.h"
#include "daemon/service/server/listener.h"
#include "proto/base/alloc.h"

/* The largest panel, so that a page of any size fits on it. */
static const char *simulated[] = {
    "panel.model=sh1107-128x128", "panel.bus=sim", "care.shift=off", "care.dim_after=off", NULL,
};

static struct config *load_config(const struct options *options, struct why *why)
{
    struct config_source source = options->source;

    source.looks_only = true;
    source.overrides = simulated;
    return config_load(&source, why);
}

static int load_page(struct scene *scene, const char *page, const struct config *config,
                     struct why *why)
{
    if (strpbrk(page, "./"))
        return pages_add_file(scene, basename(page), page, clock_now(), why);
    return pages_add_named(scene, page, config->folder, clock_now(), why);
}

struct preview_server {
    struct clients clients;
    bool has_reviewed;
};

static void log_text(UNUSED void *context, const char *text)
{
    log_warning("%s", text);
}

/* The client has the metrics read once it has set its example values. */
static void on_news(void *context, enum news news)
{
    struct preview_server *server = context;
    const struct display *display = server->clients.display;

    if (news != NEWS_ANSWER)
        return;
    if (display->readings && !server->has_reviewed) {
        config_review(display->config, display->scene);
        review_ranges(display->scene, log_text, NULL);
    }
    server->has_reviewed = display->readings;
    clients_resume(&server->clients);
}

static void save_nothing(UNUSED void *context)
{
}

static void serve(struct event_base *loop, struct display *display)
{
    struct preview_server server = {{loop, display, save_nothing}};

    display->tell = on_news;
    display->context = &server;
    display_update_watched(display);
    fcntl(STDOUT_FILENO, F_SETFL, O_NONBLOCK);
    clients_add(&server.clients, dup(STDOUT_FILENO));
    while (server.clients.count)
        event_base_loop(loop, EVLOOP_ONCE);
    display->tell = NULL;
    clients_clear(&server.clients);
}

/* By now the client has set all its values, so the page is laid out as it was shown. */
static void log_omissions(struct scene *scene)
{
    design_logs_drafts = false;
    design_logs_omissions = true;
    for (struct screen *screen = scene->screens; screen; screen = screen->next) {
        for (size_t i = 0; i < screen->items.count; i++)
            item_drop_cache(screen->items.at[i]);
        if (!screen->absent)
            scene_lay_out(scene, screen);
    }
}

static int show(const char *page, struct config *config, struct surface surface, struct why *why)
{
    struct event_base *loop = loop_new();
    struct director director = {0};
    struct display *display = display_new(loop, &director);
    int r = display_configure(display, config, surface.fonts, why);

    if (r == 0) {
        scene_set_surface(display->scene, surface);
        r = load_page(display->scene, page, config, why);
    }
    if (r == 0) {
        sources_wait(&display->sources);
        serve(loop, display);
        review_figures(display->scene, log_text, NULL);
        log_omissions(display->scene);
    }
    display_free(display);
    scene_clear(&director.scene);
    event_base_free(loop);
    return r;
}

int preview_run(const struct options *options)
{
    int width = options->size.width, height = options->size.height;
    struct surface surface = {NULL, width, height, seam_of(width, height, 0)};
    struct why why;

    if (!is_unix_stream(STDOUT_FILENO, false)) {
        log_error("--preview is only for use by oledctl: run \"oledctl preview PAGE\" instead");
        return EXIT_USAGE;
    }
    log_name = "oledctl"; /* That is the command that the user ran. */
    signal(SIGPIPE, SIG_IGN);
    unsetenv("STATE_DIRECTORY");

    struct config *config = load_config(options, &why);
    surface.fonts = config ? config_open_fonts(config, &why) : NULL;
    if (surface.fonts)
        config->dwell = 0; /* The client turns the sheets. */

    int r = surface.fonts ? show(options->page, config, surface, &why) : -1;
    if (r < 0)
        log_error("%s", why.text);
    fonts_free(surface.fonts);
    config_free(config);
    return r < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
