/* Runs a day of the default pages in seconds: the real scene and driver on a simulated clock and
 * bus, with the readings of an imagined board.
 *
 * usage: day MODEL     writes the wear map, at full weight, to standard output, and the I2C clocks
 *                      a second to standard error */
#include "tests/unit/panel_fixture.h"

#include <stdio.h>
#include <syslog.h>

#include "daemon/metrics/metrics.h"
#include "daemon/scene/director.h"
#include "daemon/service/pages/pages.h"
#include "daemon/state/wear_file.h"
#include "proto/base/alloc.h"

#define LENGTH (24 * HOUR)
#define GIB (1024.0 * 1024 * 1024)

// clang-format off
static const struct { const char *name, *text; } texts[] = {
    {"name", "raspberrypi"}, {"date", "2026-12-21"}, {"weekday", "Mon"}, {"day", "21 Dec"},
    {"ip", "192.168.1.42"}, {"ip4", "192.168.1.42"}, {"gateway", "192.168.1.1"},
    {"iface", "wlan0"}, {"ssid", "Home-5G"}, {"ip.wlan0", "192.168.1.42"}, {"ip.wg0", "10.8.0.6"},
    {"links", "ip.wg0"}, {"disks", "disk disk2 disk3"},
    {"disk_mount", "/"},            {"disk_label", "System"},  {"disk_state", "ok"},
    {"disk2_mount", "/srv/media"},  {"disk2_label", "Media"},  {"disk2_state", "ok"},
    {"disk3_mount", "/srv/backup"}, {"disk3_label", "Backup"}, {"disk3_state", "ok"},
};

/* At each reading a number takes a random step of at most `step`, and keeps within its range. */
static const struct wanderer { const char *name; double least, most, step; } numbers[] = {
    {"cpu", 2, 45, 8}, {"load", 0.1, 1.5, 0.05}, {"load5", 0.4}, {"load15", 0.4},
    {"mem", 38, 44, 0.2}, {"mem_used", 1.6 * GIB}, {"mem_total", 4 * GIB}, {"temp", 44, 52, 0.6},
    {"net_rx", 0, 2e6, 2e5}, {"net_tx", 0, 1e5, 1e4}, {"wifi", -56, -48, 0.5}, {"wifi_quality", 90},
    {"disk", 62},  {"disk_used", 18 * GIB},    {"disk_free", 11 * GIB},    {"disk_total", 29 * GIB},
    {"disk2", 81}, {"disk2_used", 3018 * GIB}, {"disk2_free", 708 * GIB},  {"disk2_total", 3726 * GIB},
    {"disk3", 34}, {"disk3_used", 2330 * GIB}, {"disk3_free", 4520 * GIB}, {"disk3_total", 6850 * GIB},
    {"disk_max", 81},
};
// clang-format on

static struct director director;

static struct value *metric(const char *name)
{
    return values_put(&director.scene.facts.metrics, name, NEVER);
}

static void wander(const struct wanderer *number)
{
    struct value *value = metric(number->name);
    double next = value->number + number->step * ((int)roll(2001) - 1000) / 1000;

    next =
        number->step && value->samples ? CLAMP(next, number->least, number->most) : number->least;
    value_set_number(value, next);
    value_record(value, next);
}

static void take_readings(usec_t now)
{
    char time[16];

    for (size_t i = 0; i < COUNT(numbers); i++)
        wander(&numbers[i]);
    snprintf(time, sizeof time, "%02d:%02d", (int)(now / HOUR % 24), (int)(now / MINUTE % 60));
    value_set_text(metric("time"), time);
    value_set_number(metric("uptime"), (double)now / SECOND);
}

static void set_stage(const struct config *config, usec_t now)
{
    const struct setup *setup = &config->panel.setup;

    director = (struct director){
        .scene = {.surface = {fonts_new(), setup_width(setup), setup_height(setup),
                              setup_seam(setup)},
                  .dwell = config->dwell,
                  .shift = config->shift,
                  .began = now,
                  .tag = metrics_readers_for},
        .care = {.config = config->care, .began = now, .active_at = now},
        .brightness = config->brightness,
    };
    fixture.wish.refresh = config->refresh;
    for (size_t i = 0; i < COUNT(texts); i++)
        value_set_text(metric(texts[i].name), texts[i].text);
    value_set_text(metric("panel_size"), strchr(config->model, '-') + 1);
    take_readings(now);
    pages_load(&director.scene, config, now);
}

/* Returns when the picture changes by itself. */
static usec_t draw(usec_t now)
{
    usec_t due = director_advance(&director, now, now);
    usec_t moves = scene_render(&director.scene, &fixture.canvas, now);

    frame_from_canvas(&fixture.wish.frame, &fixture.canvas, &fixture.setup);
    fixture.wish.look.brightness = director.verdict.brightness;
    fixture.wish.turn_at = scene_turn_ends(&director.scene);
    return MIN(due, moves);
}

/* The readings fall between the page turns, which is the more expensive case. */
static void live(const struct config *config, struct wear *wear, usec_t now, usec_t end)
{
    wear_light(wear, 1, false, now);
    for (usec_t beat = now + config->interval / 2; now < end;) {
        if (now >= beat) {
            take_readings(now);
            beat += config->interval;
        }

        usec_t next = draw(now);
        wear_draw(wear, &fixture.wish.frame, now);
        now = MIN(next, beat);
        run_for(now - fixture.port.now);
    }
}

int main(int argc, char **argv)
{
    char *text = xasprintf("[panel]\nmodel = %s\n", argc == 2 ? argv[1] : "");
    struct buffer file = {0};
    struct why why;
    struct config *config = config_parse(text, "/nowhere/day.conf", &why);

    if (!config) {
        fprintf(stderr, "%s\n", why.text);
        return EXIT_FAILURE;
    }
    wire_up(config->model, 0);

    usec_t start = fixture.port.now;
    struct wear *wear = wear_new(&fixture.setup.module);
    set_stage(config, start);
    live(config, wear, start, start + LENGTH);
    settle();
    assert_shown();
    if (fixture.logged[LOG_WARNING]) {
        fprintf(stderr, "%s\n", fixture.last_line);
        return EXIT_FAILURE;
    }
    wear_file_write(wear_read(wear, start + LENGTH), &file);
    fwrite(file.data, 1, file.length, stdout);
    fprintf(stderr, "%.0f\n", (double)fixture.port.clocks * SECOND / LENGTH);
    return EXIT_SUCCESS;
}
