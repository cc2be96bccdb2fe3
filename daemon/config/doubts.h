/* Warnings about lines that load, but may not mean what was intended. */
#pragma once

#include "daemon/values/values.h"

enum { DOUBTS_MOST = 64 };

/* A zeroed struct is empty. */
struct doubts {
    struct doubt {
        char *subject; /* SECTION.KEY. A later line with that key ends the doubt. */
        char *text;    /* It starts with the file and line. */
        char *pages;   /* Unless NULL, the doubt holds only if each of these words is a page. */
    } at[DOUBTS_MOST];
    size_t count;
    struct values places; /* Where each SECTION.NAME that the user chose was last defined. */
};

struct config;
struct config_line;

void doubts_check_line(struct doubts *doubts, const struct config_line *line);

/* For a configuration that is complete. */
void doubts_check_gpio(struct config *config);

/* Finds devices among the mount points. */
void doubts_check_mounts(struct config *config);

void doubts_free(struct doubts *doubts);
