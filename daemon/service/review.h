/* Warns about settings that load, but are probably mistakes. */
#pragma once

#include "daemon/config/config.h"

/* A rule that may have been misread gets a notice. A name in a rule or a page gets a warning in the
 * log if it is not set, and is similar to the name of a metric or of a line in [values]. */
void config_review(const struct config *config, const struct scene *scene);
void config_review_page(const struct config *config, const struct scene *scene,
                        const struct screen *page);

/* Warns about each "as USER" with an unknown user. Only for --check, because looking a user up may
 * wait for the network. */
void config_review_users(const struct config *config);
