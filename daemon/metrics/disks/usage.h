/* How full a file system is. */
#pragma once

#include <limits.h>

#include "daemon/metrics/disks/volumes.h"

/* The figures are NAN unless the state is "ok". */
struct usage {
    const char *state;
    double used, free, total;
};

struct usage usage_none(const char *state);

/* It blocks for as long as the file system does. */
struct usage usage_measure(const char *path);

/* What a worker is asked, and its answer. It is kept from one round to the next. */
struct usage_query {
    struct usage usage;
    bool is_pool;
    bool mounted;    /* Known to be, so the table need not be read. */
    usec_t expiry;   /* As in struct finding. */
    usec_t measured; /* When it was last touched. */
    char path[PATH_MAX];
};

/* Takes a struct usage_query. It touches no file system that is not mounted at the path. */
void usage_run_query(void *data);
