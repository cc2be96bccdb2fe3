/* Standing warnings: each is logged once, and listed by `status` until its cause is gone. A topic
 * is a name of the caller's choice, such as "save" or "rule heat". For the event loop alone. */
#pragma once

#include <stddef.h>

#include "proto/base/util.h"

/* Replaces what stands under the topic. It is logged unless it is the same as before. */
PRINTF(2, 3) void notice_set(const char *topic, const char *format, ...);

void notice_clear(const char *topic);

/* Clears every topic that starts so. */
void notice_clear_all(const char *prefix);

/* Each text in turn, oldest first, from index 0 until NULL. */
const char *notice_at(size_t index);
