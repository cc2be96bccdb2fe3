/* The size of a panel, as it is written on a command line. */
#pragma once

#include <stdbool.h>

struct size {
    int width, height;
};

/* Reads a size such as "128x64", from 8x8 up to the largest panel. */
bool size_parse(const char *text, struct size *size);
