/* Writes a file on a short-lived thread, as an SD card can take seconds over it. Unlike a task, it
 * is never abandoned. For the event loop alone. */
#pragma once

#include <stdbool.h>

#include "proto/base/clock.h"

struct event_base;
struct scribe;

/* `write` runs on the thread, and returns 0 or a negative errno. `done` gets that on the loop. */
struct scribe *scribe_new(struct event_base *loop, int (*write)(void *context),
                          void (*done)(void *context, int result), void *context);

/* Waits first. */
void scribe_free(struct scribe *scribe);

/* From a start until `done` is called. */
bool scribe_is_busy(const struct scribe *scribe);

/* It must not be busy. */
void scribe_start(struct scribe *scribe);

/* Blocks while it is busy, until `deadline` or NEVER, and calls `done` itself. */
void scribe_wait(struct scribe *scribe, usec_t deadline);
