/* Reads metrics such as "cpu" and "temp", but only those that are in use. It runs on the event loop
 * and never blocks it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "daemon/metrics/patterns.h"
#include "proto/base/clock.h"

struct event_base;
struct metrics;

/* A string that is NULL or empty stands for the default. */
struct metrics_config {
    usec_t interval;
    /* For "disk", "disk2" and so on. Each line is "auto" or a mount point, which a tab and a label
     * may follow. */
    const char *mounts;
    const char *sensor;    /* What "temp" reads: a sensor's name, a file, or "auto". */
    const char *name;      /* For "name". The default is the host name. */
    const char *interface; /* The link for "ip", or "auto". */
    const char *locale;    /* As language_open takes it. */
    bool twelve_hours;
    int width, height; /* Of the picture. */
};

struct reading {
    enum {
        READING_NONE,
        READING_NUMBER,
        READING_TEXT,
        READING_GONE
    } kind; /* GONE: the name too. */
    double number;
    const char *text; /* UTF-8, valid during the call. */
    bool is_periodic; /* Taken at the regular interval, so a graph should record it. */
};

struct metrics_sink {
    void (*publish)(void *context, const char *name, const struct reading *reading);
    /* After a batch of readings that came from the event loop rather than from metrics_want. */
    void (*changed)(void *context);
    /* The answer to metrics_read_all, always from the event loop. */
    void (*all_read)(void *context);
    /* Calls `visit` with each name that is in use. Some families, such as "unit.", are too large to
     * read whole. */
    void (*each_in_use)(void *context, void (*visit)(void *visitor, const char *name),
                        void *visitor);
    void *context;
};

/* Copies both structs and their strings. Reads nothing yet. */
struct metrics *metrics_new(struct event_base *loop, const struct metrics_config *config,
                            const struct metrics_sink *sink);
void metrics_free(struct metrics *metrics);

/* Whether it already runs with these settings. */
bool metrics_has_config(const struct metrics *metrics, const struct metrics_config *config);

/* The set of readers that a value's name needs; 0 if it is no metric. Sets can be or-ed. */
unsigned metrics_readers_for(const char *name);

/* Calls `visit` with each fixed name, such as "temp" and "disk2_free", and with the start of each
 * family, which ends in a dot, such as "temp.". The name is valid during the call. */
void metrics_each_name(void (*visit)(void *context, const char *name), void *context);

/* Keeps exactly this set of readers running. A new reader runs before the call returns, unless it
 * could block. Cheap when the set is unchanged. */
void metrics_want(struct metrics *metrics, unsigned readers);

/* If the next tick is very near, runs it now, and counts the later ticks from now. It does not
 * call `changed`. */
void metrics_tick_early(struct metrics *metrics);

/* Reads everything once, and calls all_read within a quarter of a second. */
void metrics_read_all(struct metrics *metrics);
