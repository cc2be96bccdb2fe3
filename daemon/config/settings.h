/* The table of keys, for the sections that have fixed ones. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/config/kinds.h"

extern const struct setting settings[]; /* Up to one with no key. */

/* Dashes, spaces and underscores in a key are all the same. NULL if there is no such key. */
const struct setting *setting_find(const char *section, const char *key);

/* An empty text restores the default. On a mistake it returns -1 and names the choices. */
int setting_apply(const struct setting *setting, struct config *config, const char *text,
                  struct why *why);

/* Reports an unknown key, with the valid keys and the one that was probably meant. Returns -1. */
int settings_refuse(const char *section, const char *key, struct why *why);

static inline void *setting_value(const struct setting *setting, const struct config *config)
{
    return (char *)config + setting->offset;
}
