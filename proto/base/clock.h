#pragma once

#include <stdint.h>
#include <sys/time.h>
#include <time.h>

/* A duration, or a moment on the monotonic clock, in microseconds. */
typedef int64_t usec_t;

#define MILLISECOND ((usec_t)1000)
#define SECOND (1000 * MILLISECOND)
#define MINUTE (60 * SECOND)
#define HOUR (60 * MINUTE)
#define DAY (24 * HOUR)
#define NEVER INT64_MAX

static inline usec_t clock_read(clockid_t clock)
{
    struct timespec now;

    clock_gettime(clock, &now);
    return now.tv_sec * SECOND + now.tv_nsec / 1000;
}

static inline usec_t clock_now(void)
{
    return clock_read(CLOCK_MONOTONIC);
}

/* When a period that starts at `from` ends. A period of 0 means "off". */
static inline usec_t clock_after(usec_t from, usec_t period)
{
    return period ? from + period : NEVER;
}

static inline struct timespec clock_timespec(usec_t time)
{
    return (struct timespec){.tv_sec = time / SECOND, .tv_nsec = time % SECOND * 1000};
}

static inline struct timeval clock_timeval(usec_t time)
{
    return (struct timeval){.tv_sec = time / SECOND, .tv_usec = time % SECOND};
}
