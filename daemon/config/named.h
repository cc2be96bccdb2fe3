/* The sections whose keys are the user's own names: [fonts] and [alerts]. A later line replaces an
 * earlier one of the same name, and "off" removes it. */
#pragma once

#include "daemon/config/config.h"

/* Each changes `text`, and returns 0 or -1. */
int named_set_font(struct config *config, const char *name, char *text, const char *place,
                   struct why *why);
int named_set_rule(struct config *config, const char *name, char *text, const char *place,
                   struct why *why);

void named_print(const struct config *config, struct buffer *out);
void named_free(struct config *config);
