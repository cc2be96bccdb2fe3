/* A process that watches one run of a command. It adopts every process that the command leaves
 * behind, even one that left the process group. It ends only after all of them have ended. */
#pragma once

#include <sys/types.h>

#include "daemon/config/outcome.h"
#include "daemon/config/phrase.h"

struct command_job {
    struct command_setting command;
    /* NULL for a button: the output is ignored, and children may use the rest of the time. */
    const struct source_setting *source;
};

/* Returns a socket, or a negative errno. The socket delivers one struct outcome, and then end of
 * file. Shut it down or close it to kill the command. */
int supervisor_start(const struct command_job *job, pid_t *pid);
