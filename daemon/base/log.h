/* Each call writes one line to standard error, from any thread. Control characters in the arguments
 * are escaped, so they cannot break the line or control a terminal. */
#pragma once

#include <stdlib.h>
#include <syslog.h>

#include "proto/base/util.h"

extern const char *log_name; /* The program's name, which starts each line. */
extern _Atomic unsigned log_warning_count;

PRINTF(2, 3) void log_at(int level, const char *format, ...);

#define log_error(...) log_at(LOG_ERR, __VA_ARGS__)
#define log_warning(...) log_at(LOG_WARNING, __VA_ARGS__)
#define fatal(...) (log_error(__VA_ARGS__), exit(EXIT_FAILURE))
#define log_info(...) log_at(LOG_INFO, __VA_ARGS__)
