/* Whether a drive can be asked for its temperature. Some spin up to answer, and some never spin
 * down while they are asked. Its power state is for root alone, so only recent traffic shows that
 * it is awake. */
#pragma once

#include "daemon/metrics/reader.h"

/* Zero it to start. */
struct drive_activity {
    uint64_t requests; /* That it had served at the last look. */
    usec_t looked;
};

/* True for a drive without a motor, and for one that has read or written since the last call, if
 * that was within a minute. */
bool drive_is_awake(struct drive_activity *activity, const char *drive, usec_t now);
