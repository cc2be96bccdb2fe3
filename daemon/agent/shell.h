/* Starts the shell that runs a command, as its user and with a clean environment. */
#pragma once

#include <pwd.h>

/* For a new process. `user` is NULL to keep our own. If it fails, it says why on standard error and
 * exits. */
_Noreturn void shell_exec(const char *line, const struct passwd *user);
