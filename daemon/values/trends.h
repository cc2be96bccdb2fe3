/* The histories of graphs that span a time, as in "graph {temp} over 24h". Each is a row of equal
 * slots of time, with the mean of the value in each, or NAN for a gap.
 *
 * What this run records is placed by the time since boot, which never steps. What earlier runs
 * recorded is kept apart, and placed by the wall clock whenever it is read. So setting the clock
 * changes only the gap between the two, and destroys nothing. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "proto/base/clock.h"

enum { TRENDS_MOST = 64, TREND_SLOTS = 128 };

#define SPAN_LEAST SECOND

struct trend {
    char *source; /* An expression. */
    usec_t span;
    double earlier[TREND_SLOTS]; /* Oldest first. The last is the slot of `saved`. */
    double slots[TREND_SLOTS];   /* A ring, by the number of the slot. */
    usec_t weight;               /* For how much of the newest slot there was a value. */
    double value;                /* Since `sampled`. NAN if it is missing, or no graph shows it. */
    usec_t sampled;
    bool is_wanted, was_wanted; /* In this round of trends_sample, and in the last. */
};

/* Starts zeroed. Its own times start at the wall clock's, and then follow the time since boot. */
struct trends {
    struct trend *at[TRENDS_MOST];
    size_t count;
    usec_t saved;              /* The wall clock at the end of the earlier runs. */
    usec_t began, now, booted; /* `began` is 0 until the first trends_advance. */
    usec_t wall;
    bool has_news; /* Something was recorded since this was last cleared. */
};

void trends_clear(struct trends *trends);

/* Finds it, or adds it empty. If there are too many, one that no graph shows makes room. NULL if
 * there is no such one. */
struct trend *trends_put(struct trends *trends, const char *source, usec_t span);

/* Records that each value has stayed as it was last sampled. */
void trends_advance(struct trends *trends, usec_t uptime, usec_t wall);

/* After trends_advance, sample each graph and then end the round. That returns how soon the next
 * round is due, or NEVER. trends_sample is false if there is no room. */
bool trends_sample(struct trends *trends, const char *source, usec_t span, double value);
usec_t trends_end_round(struct trends *trends);

/* Fills up to TREND_SLOTS columns with the whole span, oldest first. Returns how many, or 0 if
 * there is nothing but a gap. */
size_t trends_read(const struct trends *trends, const char *source, usec_t span, double *columns,
                   size_t most);

/* The best guess at the true time, for the next run's `saved`. */
usec_t trends_time(const struct trends *trends);
