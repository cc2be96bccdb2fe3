/* The lines of a page that wake the panel when they start to apply, or when their text changes. */
#pragma once

#include "daemon/service/display.h"

/* Compares each with what it was at the last call. The first sight of a line is no change. */
void wake_lines_check(struct display *display, usec_t now);
