/* Samples the graphs that span a time, on every screen, whether it is seen or not. */
#pragma once

#include "daemon/scene/scene.h"

/* Call it whenever a value or a screen may have changed. `uptime` includes any time for which the
 * machine was suspended. Returns when to call again at the latest, by the clock of `now`. */
usec_t recorder_update(struct scene *scene, usec_t now, usec_t uptime, usec_t wall);
