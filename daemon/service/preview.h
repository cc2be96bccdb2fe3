/* The daemon's half of `oledctl preview`: one page on a simulated panel, for the one client whose
 * socket is standard output. It has no hardware and no socket of its own, and writes no file. */
#pragma once

#include "daemon/service/command_line.h"

/* Runs until the client hangs up. Returns an exit status. */
int preview_run(const struct options *options);
