/* Replaces a file whole, so that a power cut at any moment leaves either the old or the new. An SD
 * card can take seconds over that, so a short-lived thread does it. For the event loop alone. */
#pragma once

#include "proto/base/buffer.h"

struct event_base;
struct scribe;

/* Called on the event loop once the latest contents are on the disk, with 0, or have failed to get
 * there, with a negative errno. */
typedef void scribe_fn(void *context, int result);

struct scribe *scribe_new(struct event_base *loop, const char *path, scribe_fn *done,
                          void *context);

/* Takes the contents and leaves the buffer empty. They supersede any that still wait their turn. */
void scribe_write(struct scribe *scribe, struct buffer *contents);

/* Waits until all is written, and calls back before it returns if anything was under way. */
void scribe_finish(struct scribe *scribe);

/* Finishes first. */
void scribe_free(struct scribe *scribe);
