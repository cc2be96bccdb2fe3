/* A scrolling log is an ordinary screen with one text item, which holds the last lines. */
#pragma once

#include "daemon/scene/scene.h"

/* The item that replaces the screen's log once `line` is added. `screen` may be NULL. */
struct item *log_screen_extend(const struct screen *screen, const char *line);

bool log_screen_is(const struct screen *screen);
