/* What the configuration asks to have shown at start. */
#pragma once

#include "daemon/config/config.h"

/* Shows it, in place of any earlier splash. A page that cannot be used is logged and skipped. */
void splash_show(struct scene *scene, const struct config *config, usec_t now);
