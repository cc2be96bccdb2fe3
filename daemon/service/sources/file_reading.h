/* One reading of a file under [values]. It may take any time, so it runs on a thread. */
#pragma once

#include <limits.h>

#include "daemon/config/match.h"
#include "daemon/config/outcome.h"

/* It holds no pointer, because the thread may run on after a reload. */
struct file_reading {
    char name[LIMIT_NAME + 1], path[PATH_MAX], match[MATCH_MOST + 1];
    double scale;
    bool is_list;
    struct outcome outcome;
};

/* Fills in the outcome of a struct file_reading. */
void file_reading_run(void *data);
