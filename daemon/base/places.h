/* Which file and socket --config, --socket and --panel mean, for the daemon and the agent alike. */
#pragma once

#include <stdbool.h>

struct places {
    char *config, *socket;
    bool optional; /* Nobody named the file, so it need not exist. */
};

/* Each is NULL if it was not given. */
struct places places_choose(const char *config, const char *socket, const char *panel);
void places_free(struct places *places);
