/* One line on standard error for each call, from any thread. Whatever the arguments hold, it stays
 * one line and cannot act on a terminal. */
#pragma once

#include <stdlib.h>
#include <syslog.h>

#include "proto/base/util.h"

extern const char *log_name; /* The program's. */

PRINTF(2, 3) void log_at(int level, const char *format, ...);

#define log_error(...) log_at(LOG_ERR, __VA_ARGS__)
#define log_warning(...) log_at(LOG_WARNING, __VA_ARGS__)
#define fatal(...) (log_error(__VA_ARGS__), exit(EXIT_FAILURE))
#define log_info(...) log_at(LOG_INFO, __VA_ARGS__)
