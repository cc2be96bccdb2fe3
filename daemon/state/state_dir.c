#include "daemon/state/state_dir.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "proto/base/alloc.h"

static char panel[NAME_MAX];

void state_dir_name_panel(const char *name, const char *socket_path)
{
    snprintf(panel, sizeof panel, "%s", basename(name ? name : socket_path));

    char *dot = strrchr(panel, '.');
    if (!name && dot && streq(dot, ".sock"))
        *dot = '\0';
}

char *state_dir_path(const char *kind)
{
    const char *folders = getenv("STATE_DIRECTORY"); /* systemd may list several. */
    int length = folders ? strcspn(folders, ":") : 0;

    return length ? xasprintf("%.*s/%s.%s", length, folders, panel, kind) : NULL;
}
