/* A client's bytes, through framing and commands to pixels and the saved state. */
#include "tests/fuzz/fuzz.h"

#include "daemon/base/loop.h"
#include "daemon/service/server/exchange.h"
#include "daemon/service/server/inbox.h"
#include "proto/base/alloc.h"

static struct display *make_display(void)
{
    char text[] = "[panel]\nmodel = ssd1306-72x40\nbus = sim\n";
    static struct director director;
    struct display *display = display_new(loop_new(), &director);
    struct why why;

    require(display_configure(display, must(config_parse(text, "fuzz", &why)),
                              fuzz_scene().surface.fonts, &why) == 0);
    return display;
}

static void serve(struct display *display, const char *line, size_t length)
{
    static const int clients = 1;
    struct exchange exchange = {.display = display, .clients = &clients};
    struct buffer reply = {0};
    struct json_scan scan;

    exchange_serve(&exchange, line, length, &reply);
    if (!exchange.awaiting) {
        cJSON *json = json_parse(reply.data, reply.length, &scan);

        require(cJSON_IsBool(json_get(json, "ok")));
        require(strchr(reply.data, '\n') == reply.data + reply.length - 1);
        cJSON_Delete(json);
    }
    buffer_free(&reply);
    exchange_clear(&exchange);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct display *display;
    struct inbox inbox = {0};
    size_t length;
    char *line;

    if (!display)
        display = make_display();
    display->director->power = POWER_OFF;
    for (size_t at = 0, piece = size % 97 + 1; at < size; at += piece) {
        inbox_add(&inbox, (const char *)data + at, MIN(piece, size - at));
        inbox.ended = at + piece >= size;
        while (inbox_take(&inbox, &line, &length) == INBOX_LINE)
            serve(display, line, length);
        inbox_compact(&inbox);
    }
    fuzz_exercise(display->scene, clock_now());
    scene_clear(display->scene);
    buffer_free(&inbox.bytes);
    return 0;
}
