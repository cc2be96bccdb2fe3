/* The status pages: files of lines or of JSON, the user's or the built-in ones. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/scene/scene.h"

struct builtin_page {
    const char *name, *text;
};

extern const struct builtin_page builtin_pages[]; /* Up to one with no name. */

/* Replaces the scene's pages by those of the configuration. Skips a broken one, with a notice. */
void pages_load(struct scene *scene, const struct config *config, usec_t now);

/* Adds one page from its text, which came from `place`. Returns 0 or -1. */
int pages_add(struct scene *scene, const char *name, const char *text, const char *place,
              usec_t now, struct why *why);

/* The same from a file, and by name: from the configuration's folder, or else the built-in page. */
int pages_add_file(struct scene *scene, const char *name, const char *path, usec_t now,
                   struct why *why);
int pages_add_named(struct scene *scene, const char *name, const char *folder, usec_t now,
                    struct why *why);

/* Only reads its items. Clear them even on failure. Returns -ENOENT if there is no such page. */
int pages_read_named(const char *name, const char *folder, const struct surface *surface,
                     struct items *items, struct why *why);
