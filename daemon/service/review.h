/* Warns about settings that load, but are probably mistakes. */
#pragma once

#include "daemon/service/name_review.h"

/* A rule that may have been misread gets a notice. Names in rules and pages, and
 * the lines of pages, get warnings in the log. */
void config_review(const struct config *config, const struct scene *scene);
void config_review_page(const struct config *config, const struct scene *scene,
                        const struct screen *page);

/* Gives the warnings about a page to `warn`, and not to the log. */
void review_page(const struct config *config, const struct scene *scene, const struct screen *page,
                 warning_fn *warn, void *context);

/* Warns about each "as USER" with an unknown user. Only for --check, because looking a user up may
 * wait for the network. */
void config_review_users(const struct config *config);

/* Warns of icons, pictures and QR codes that cannot be drawn from the values that they have now. */
void review_figures(const struct scene *scene, warning_fn *warn, void *context);
