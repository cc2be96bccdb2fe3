/* Becoming the shell that runs a command: as its user, with a clean environment. */
#pragma once

#include "daemon/config/phrase.h"

/* For a new process. If it fails, it says why on standard error and exits. */
_Noreturn void shell_exec(const struct command_setting *command);
