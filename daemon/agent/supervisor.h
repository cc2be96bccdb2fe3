/* A process that sees one run of a command through. It adopts whatever the command leaves behind,
 * so that no child escapes by leaving its process group, and it ends only when they all have. */
#pragma once

#include <sys/types.h>

#include "daemon/config/outcome.h"
#include "daemon/config/phrase.h"

struct command_job {
    struct command_setting command;
    bool for_value; /* Otherwise nothing is read, and children may use the rest of the time. */
    double scale;
};

/* Returns a socket, or a negative errno. One struct outcome comes from it, and then its end. The
 * command is killed if the socket is shut down or closed. */
int supervisor_start(const struct command_job *job, pid_t *pid);
