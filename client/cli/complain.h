/* How oledctl ends. A function that returns an exit status has already said what went wrong. */
#pragma once

#include "proto/base/util.h"

enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_USAGE = 2, EXIT_NO_DAEMON = 69 };

/* Prints one line on standard error, with control characters spelt out. Returns `status`. */
PRINTF(2, 3) int fail(int status, const char *format, ...);

/* The same for a problem that does not stop the verb. */
#define print_warning(...) ((void)fail(EXIT_DONE, __VA_ARGS__))
