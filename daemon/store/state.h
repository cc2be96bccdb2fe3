/* The clients' screens and values as a file. oledd(8) describes the format. */
#pragma once

#include <stdio.h>

#include "daemon/scene/scene.h"

enum { STATE_FORMAT = 1 };

/* A moment by both clocks. The wall clock, which may have been stepped, is used only across a
 * reboot. */
struct moment {
    char boot[40];
    usec_t now, wall;
};

void state_write(const struct scene *scene, const struct moment *moment, FILE *file);

/* Adds what the file holds to the scene, less what has expired meanwhile. It passes over a line
 * that it cannot use, and then returns -1 with the first such. */
int state_read(struct scene *scene, const struct moment *moment, FILE *file, struct why *why);
