/* Moments as programs print them. Each becomes whole seconds since 1970. */
#pragma once

#include "proto/base/number.h"

#define TIMESTAMP_MOST 1e11 /* The year 5138, or 1973 in milliseconds. */

/* Reads an ISO 8601 time, such as "2026-03-28 14:05:09.5+01:00". With no zone it is local time. */
bool timestamp_read(const char *text, struct number *number);

/* A number that is too large for seconds is milliseconds, microseconds or nanoseconds. */
double timestamp_seconds(double number);

/* A board with no clock battery is in 1970 until its clock is set. */
static inline bool timestamp_is_unset(double seconds)
{
    return seconds >= 0 && seconds < 365 * 86400;
}

/* Seconds from `then` until `now`. NAN if `then` stands for "never", or if only one of the two is
 * from a clock that was set. */
double timestamp_age(double then, double now);
