/* [values]: values that come from a file or a command. A later line with the same name replaces a
 * value, and "off" removes it. */
#pragma once

#include "daemon/config/phrase.h"

enum { SOURCES_MOST = 64 };

struct source_setting {
    char *name;
    char *path; /* NULL for a command. */
    struct command_setting command;
    char *match;  /* A regular expression, or NULL. */
    usec_t every; /* 0 for a file that is read at [status] interval. */
    double scale; /* 0 for none. */
    bool is_list; /* One JSON object is a list of one. */
};

/* A zeroed struct is empty. */
struct source_settings {
    struct source_setting *at;
    size_t count;
};

/* A relative path starts at `folder`. Changes `text`, and returns 0 or -1. */
int source_settings_set(struct source_settings *sources, const char *name, char *text,
                        const char *folder, struct why *why);

struct source_setting *source_settings_find(const struct source_settings *sources,
                                            const char *name);
void source_settings_print(const struct source_settings *sources, struct buffer *out);
void source_settings_free(struct source_settings *sources);
