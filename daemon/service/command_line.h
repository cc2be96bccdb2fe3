/* The command line of oledd, which oledd-setup shares. */
#pragma once

#include "daemon/base/places.h"
#include "daemon/config/config.h"
#include "proto/size.h"

enum { EXIT_USAGE = 2 };

enum task {
    TASK_RUN,
    TASK_CHECK,
    TASK_PROBE,
    TASK_SETUP,
    TASK_PRODUCTS,
    TASK_POWER_OFF,
    TASK_PREVIEW,
    TASK_HELP,
    TASK_VERSION,
};

struct options {
    enum task task;
    struct config_source source;
    const char *socket;
    const char *panel, *product, *bus; /* Or NULL. */
    const char *page;                  /* To preview, at `size`. */
    struct size size;
    bool has_config, yes, strict;
    char **words; /* The original argv. */
    struct places places;
};

/* First set `task` to the default task. Returns false after printing an error. Free the options
 * either way. */
bool options_parse(struct options *options, int argc, char **argv);
void options_free(struct options *options);

void options_print_help(void);
