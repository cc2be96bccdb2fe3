#pragma once

#include "proto/base/buffer.h"
#include "proto/base/number.h"

#define DURATION_MAX (3650 * DAY)
#define DURATION_HELP "a duration such as 500ms, 10s, 5min, 2h or 1d"

/* Reads "90", "1.5s", "1,5 h", "10 MIN" or "1h30m". A bare number is seconds. */
bool duration_parse(const char *text, usec_t *duration);

/* Writes it exactly, in the largest unit that divides it. */
void duration_print(struct buffer *out, usec_t duration);

/* Writes it rounded down to at most two units: "45s", "12m", "3h 05m", "12d 4h". */
void duration_print_short(struct buffer *out, double seconds);
