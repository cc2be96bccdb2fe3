#include "daemon/setup/trial.h"

#include <errno.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/setup/talk.h"
#include "daemon/state/codec/item_json.h"
#include "proto/card.h"

enum { TICKET = 1, BRIGHTNESS_MIN = 30 };

static void draw_card(struct canvas *canvas, const struct setup *setup)
{
    struct surface surface = {fonts_new(), setup_width(setup), setup_height(setup)};
    struct render render = {.fonts = surface.fonts, .next = NEVER};
    cJSON *list = card_items(surface.width, surface.height);
    struct items items = {0};
    struct refusal refusal;

    if (items_from_json(list, &surface, &items, &refusal) < 0)
        fatal("the test card: %s", refusal.why.text);
    canvas_init(canvas, surface.width, surface.height);
    for (size_t i = 0; i < items.count; i++)
        render_item(&render, canvas, items.at[i]);
    items_clear(&items);
    cJSON_Delete(list);
    fonts_free(surface.fonts);
}

static void send_card(struct trial *trial, const struct config *config)
{
    struct wish wish = {
        .power = POWER_ON,
        .look.brightness = MAX(config->brightness, BRIGHTNESS_MIN),
        .refresh = config->refresh,
        .turn_at = NEVER,
    };

    draw_card(&trial->card, &config->panel.setup);
    frame_from_canvas(&wish.frame, &trial->card, &config->panel.setup);
    panel_wish(trial->panel, &wish, TICKET, true);
}

static int wait_for_card(struct trial *trial, struct why *why)
{
    struct panel_report report = {0};
    eventfd_t unused;

    while (report.met < TICKET && report.failed < TICKET) {
        if (!talk_wait(trial->report_fd, -1))
            return why_set(why, -EINTR, "interrupted");
        eventfd_read(trial->report_fd, &unused);
        panel_report(trial->panel, &report);
    }
    return report.met < TICKET ? why_set(why, -ENODEV, "%s", report.health.why.text) : 0;
}

int trial_begin(struct trial *trial, const struct config *config, struct why *why)
{
    trial_end(trial);
    trial->report_fd = eventfd(0, EFD_CLOEXEC);
    if (trial->report_fd < 0)
        fatal("cannot make an eventfd: %s", strerror(errno));
    trial->panel = panel_start(&config->panel, trial->report_fd, why);
    if (!trial->panel) {
        close(trial->report_fd);
        return -EBUSY;
    }
    send_card(trial, config);

    int r = wait_for_card(trial, why);
    if (r < 0)
        trial_end(trial);
    return r;
}

void trial_end(struct trial *trial)
{
    if (!trial->panel)
        return;
    panel_stop(trial->panel, 0);
    close(trial->report_fd);
    trial->panel = NULL;
}
