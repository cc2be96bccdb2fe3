/* Warns of what loads, but is probably not what was meant. */
#pragma once

#include "daemon/config/config.h"

/* A doubtful reading of a rule becomes a notice. A name in a rule or in one of the scene's pages is
 * logged if nothing has set it and it nearly is that of a metric or of one of [values]. */
void config_review(const struct config *config, const struct scene *scene);
void config_review_page(const struct config *config, const struct scene *scene,
                        const struct screen *page);

/* Warns of each "as USER" that names nobody known. For --check only: a look-up may wait on the
 * network. */
void config_review_users(const struct config *config);
