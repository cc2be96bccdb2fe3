/* Warnings that last: each is logged once, and `oledctl status` lists it until it is cleared. The
 * caller chooses a topic for each, such as "save" or "rule heat". Use them only from the event
 * loop. */
#pragma once

#include <stddef.h>

#include "proto/base/util.h"

/* Replaces the topic's warning, and logs it unless the text is the same as before. */
PRINTF(2, 3) void notice_set(const char *topic, const char *format, ...);

void notice_clear(const char *topic);

/* Clears every topic that starts with `prefix`. */
void notice_clear_all(const char *prefix);

/* The text of a warning. The oldest has index 0. NULL after the last. */
const char *notice_at(size_t index);
