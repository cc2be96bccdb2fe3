/* Writes a file on a short-lived thread, as an SD card can take seconds over it. Unlike a task, it
 * is never abandoned. For the event loop alone. */
#pragma once

#include <stdbool.h>

#include "proto/base/clock.h"

struct event_base;
struct write_thread;

/* `write` runs on the thread, and returns 0 or a negative errno. `done` gets that on the loop. */
struct write_thread *write_thread_new(struct event_base *loop, int (*write)(void *context),
                                      void (*done)(void *context, int result), void *context);

/* Waits first. */
void write_thread_free(struct write_thread *writer);

/* From a start until `done` is called. */
bool write_thread_is_busy(const struct write_thread *writer);

/* It must not be busy. */
void write_thread_start(struct write_thread *writer);

/* Blocks while it is busy, until `deadline` or NEVER, and calls `done` itself. */
void write_thread_wait(struct write_thread *writer, usec_t deadline);
