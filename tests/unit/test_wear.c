/* Counting wear, against plain arithmetic; and saving it by the hour. */
#include "tests/unit/unit.h"

#include <math.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/base/loop.h"
#include "daemon/base/notice.h"
#include "daemon/state/state_dir.h"
#include "daemon/state/wear_store.h"

enum { WIDTH = 72, HEIGHT = 40 };

static const struct module module = {.width = WIDTH, .height = HEIGHT};

TEST(years_of_changes_add_up)
{
    static double expected[HEIGHT][WIDTH];
    struct wear *wear = wear_new(&module);
    struct frame frame = {0};
    usec_t now = HOUR, lit = 0;
    int changes = 600;

    for (int i = 0; i < changes; i++) {
        double level = roll(5) ? (1 + roll(255)) / 207.0 : 0;
        usec_t lasts = roll(2) ? roll(SECOND) : roll(40) * DAY;
        bool invert = roll(3) == 0;

        for (int count = roll(200); count > 0; count--)
            frame.at[roll(HEIGHT / 8)][roll(WIDTH)] = roll(256);
        wear_draw(wear, &frame, now);
        wear_light(wear, level, invert, now);
        now += lasts;
        lit += level ? lasts : 0;

        double gain = level ? pow(0.3 + 0.7 * level, 1.8) * lasts / MILLISECOND : 0;
        for (int y = 0; y < HEIGHT; y++)
            for (int x = 0; x < WIDTH; x++)
                expected[y][x] += (frame.at[y / 8][x] >> y % 8 & 1) != invert ? gain : 0;
    }

    struct wear_map *map = wear_read(wear, now);
    assert_int_equal(map->lit, lit / MILLISECOND);
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        assert_true(map->pixels[i] > UINT32_MAX);
        assert_true(fabs(map->pixels[i] - expected[i / WIDTH][i % WIDTH]) < sqrt(changes) * 2);
    }
    free(map);
    wear_free(wear);
}

static int find_timer(UNUSED const struct event_base *loop, const struct event *event, void *found)
{
    if (!event_pending(event, EV_TIMEOUT, NULL))
        return 0;
    *(const struct event **)found = event;
    return 1;
}

static int is_writing(UNUSED const struct event_base *loop, const struct event *event,
                      UNUSED void *context)
{
    return event_pending(event, EV_READ, NULL) != 0;
}

static struct event *timer_of(struct event_base *loop)
{
    struct event *timer = NULL;

    event_base_foreach_event(loop, find_timer, &timer);
    return timer;
}

static void pass_an_hour(struct event_base *loop)
{
    event_active(timer_of(loop), EV_TIMEOUT, 0);
    do
        event_base_loop(loop, EVLOOP_ONCE);
    while (event_base_foreach_event(loop, is_writing, NULL));
}

static void ignore(UNUSED void *context)
{
}

TEST(each_hour_saves_what_is_new_and_tries_again_after_a_failure)
{
    char folder[] = "/tmp/oledd-wear-XXXXXX";
    struct event_base *loop = loop_new();

    setenv("STATE_DIRECTORY", mkdtemp(folder), true);
    state_dir_name_panel("test", NULL);

    char *path = state_dir_path("wear");
    struct wear_store *store = wear_store_new(loop, ignore, NULL);
    struct wear *wear = wear_store_select(store, &module);
    struct timeval due;
    event_pending(timer_of(loop), EV_TIMEOUT, &due);
    assert_in_range(due.tv_sec - time(NULL), 3000, 3601);

    usec_t later = clock_now() + DAY;
    wear_light(wear, 1, false, later);
    wear_light(wear, 0, false, later + HOUR);

    rmdir(folder);
    pass_an_hour(loop);
    assert_non_null(strstr(notice_at(0), "cannot save the wear map"));
    mkdir(folder, 0700);
    pass_an_hour(loop);
    assert_null(notice_at(0));
    assert_int_equal(unlink(path), 0);

    pass_an_hour(loop);
    wear_store_free(store);
    assert_int_equal(rmdir(folder), 0);
    free(path);
    event_base_free(loop);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(years_of_changes_add_up),
        cmocka_unit_test(each_hour_saves_what_is_new_and_tries_again_after_a_failure),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
