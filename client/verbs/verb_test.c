/* Patterns for finding bad pixels, and a card that shows whether the configuration is right. */
#include <poll.h>
#include <signal.h>

#include "client/verbs/verbs.h"
#include "client/view/interrupts.h"
#include "proto/card.h"

#define SCREEN "oledctl-test"
#define REDRAW_INTERVAL SECOND /* The screen expires if the redrawing stops. */
enum { SCREEN_TTL_SECONDS = 3 };

enum pattern { ON, CHECKER, ROWS, COLUMNS, CARD, PATTERN_COUNT };

const char *const test_patterns[] = {"on", "checker", "rows", "columns", "card", NULL};

/* A pixel is lit where x * across + y * down is even. */
static const struct {
    int across, down;
    usec_t duration;
} patterns[PATTERN_COUNT] = {
    [ON] = {0, 0, 2 * REDRAW_INTERVAL},   [CHECKER] = {1, 1, 2 * REDRAW_INTERVAL},
    [ROWS] = {0, 1, 2 * REDRAW_INTERVAL}, [COLUMNS] = {1, 0, 2 * REDRAW_INTERVAL},
    [CARD] = {0, 0, 6 * REDRAW_INTERVAL},
};

struct tester {
    struct client *client;
    struct size size;
    struct pollfd interrupt;
};

/* Lit and dark swap at each redraw, so that every pixel is tested both ways. */
static cJSON *pattern_request(struct size size, enum pattern pattern, bool swapped)
{
    struct canvas canvas = {size.width, size.height};
    cJSON *request = request_new("draw");

    if (pattern == CARD) {
        put(request, "items", card_items(size.width, size.height));
        return request;
    }
    for (int y = 0; y < size.height; y++)
        for (int x = 0; x < size.width; x++)
            if ((x * patterns[pattern].across + y * patterns[pattern].down) % 2 ==
                (swapped && pattern != ON))
                canvas_light(&canvas, x, y);
    put_picture(request_add_box(request, "bitmap", canvas_box(&canvas)), &canvas);
    return request;
}

static cJSON *on_test_screen(cJSON *request)
{
    put_text(request, "screen", SCREEN);
    return request;
}

/* "show" keeps other alerts from taking a turn, and "wait" tells us if the panel is absent. */
static int show_and_wait(struct client *client, cJSON *draw)
{
    cJSON *reply;

    put_text(draw, "priority", "alert");
    put_number(draw, "ttl", SCREEN_TTL_SECONDS);
    int status = client_query(client, on_test_screen(draw), NULL);
    if (status != EXIT_DONE)
        return status;

    cJSON *show = on_test_screen(request_new("show"));
    put_bool(show, "wait", true);
    status = client_query(client, show, &reply);
    if (status == EXIT_DONE && !get_bool(reply, "shown"))
        status = fail(EXIT_FAILED, "the panel is off or asleep; first run: oledctl power on");
    cJSON_Delete(reply);
    return status;
}

static int run_pattern(struct tester *tester, enum pattern pattern)
{
    usec_t left = option_number(tester->client, OPT_TTL, patterns[pattern].duration);

    for (bool swapped = false; left > 0 && !tester->interrupt.revents; swapped = !swapped) {
        int status = show_and_wait(tester->client, pattern_request(tester->size, pattern, swapped));

        if (status != EXIT_DONE)
            return status;
        poll(&tester->interrupt, 1, MIN(left, REDRAW_INTERVAL) / MILLISECOND);
        left -= REDRAW_INTERVAL;
    }
    return EXIT_DONE;
}

static int run_patterns(struct tester *tester, enum pattern first, enum pattern last)
{
    int status = EXIT_DONE;

    for (enum pattern pattern = first; pattern <= last && status == EXIT_DONE; pattern++)
        status = run_pattern(tester, pattern);
    if (status != EXIT_NO_DAEMON) {
        cJSON *reply;

        client_send(tester->client, on_test_screen(request_new("remove")), &reply);
        cJSON_Delete(reply); /* It may have expired. */
    }
    return status;
}

int verb_test(struct client *client)
{
    static const int stop_signals[] = {SIGINT, SIGTERM, 0};
    struct tester tester = {client, .interrupt.events = POLLIN};
    enum pattern first = ON, last = CARD;
    int status = client_size(client, &tester.size);

    if (status != EXIT_DONE)
        return status;
    if (client->line.count)
        first = last = choice_find("test", test_patterns, client->line.operands[0]);
    if (option_text(client, OPT_PRINT))
        return client_run(client, pattern_request(tester.size, last, false), NULL);
    tester.interrupt.fd = interrupts_catch(stop_signals);
    status = run_patterns(&tester, first, last);
    interrupts_release(tester.interrupt.fd);
    return status;
}
