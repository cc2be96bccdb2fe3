/* The lines of [alerts], read and written. */
#pragma once

#include "daemon/scene/rule.h"

/* Fills in a zeroed rule, and changes `text`. Returns 0 or -1; clear the rule either way. */
int alert_parse(struct rule *rule, const char *name, char *text, const char *place,
                struct why *why);

void alert_print(const struct rule *rule, struct buffer *out);
