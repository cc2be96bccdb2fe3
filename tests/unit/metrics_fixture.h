/* The metrics on an event loop of their own, with an empty folder in the place of "/" and a sink
 * that remembers what they publish. */
#pragma once

#include "tests/unit/unit.h"

#include <event2/event.h>

#include "daemon/metrics/metrics.h"

#define FIXTURE_TEST(name) cmocka_unit_test_setup_teardown(name, fixture_setup, fixture_teardown)

/* An interval that keeps ticks out of a test, and one that brings them quickly. */
#define NO_TICKS HOUR
#define QUICK (5 * MILLISECOND)

/* What value() gives for a name that has no reading, and for one that is not there. */
#define NONE "--"
#define ABSENT "(absent)"

struct fixture {
    struct event_base *loop;
    struct metrics *metrics;
    char *root;
    char in_use[256]; /* The names that were last wanted. */
    int published, changes, answers;
};

extern struct fixture fixture;
extern const struct metrics_sink fixture_sink;

int fixture_setup(void **state);
int fixture_teardown(void **state);

/* The path in the fixture's tree, with the folders above it made. Valid until the next call. */
const char *in_tree(const char *path);

/* Replaces a file in one step. */
PRINTF(2, 3) void put(const char *path, const char *format, ...);
void put_link(const char *path, const char *target);
void erase(const char *path);

void start(struct metrics_config config);
void stop(void);

/* Wants exactly these names, which are separated by spaces. */
void want(const char *names);

/* Returns once the request has been answered. */
void read_all(void);

void run_for(usec_t time);

/* The latest reading, as text. */
const char *value(const char *name);
double number(const char *name);

/* How many readings of the name were on the tick. */
int ticks(const char *name);

/* The entries in a folder such as /proc/self/fd. */
int count_entries(const char *folder);

/* After stop(): waits for the threads that were left to finish by themselves. */
void await_threads(void);

/* Runs the loop a little. Fails the test if that has gone on far too long since `since`. */
void turn_loop(usec_t since, const char *file, int line);

#define await(condition)                                                                           \
    for (usec_t since = clock_now(); !(condition);)                                                \
    turn_loop(since, __FILE__, __LINE__)

#define await_value(name, expected) await(streq(value(name), expected))
#define assert_value(name, expected) assert_string_equal(value(name), expected)
