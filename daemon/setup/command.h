/* The system's own tools. They are found by PATH, and no shell sees their words. */
#pragma once

#include <stdbool.h>

enum command_mode {
    COMMAND_FOREGROUND,    /* It has the terminal, and Ctrl-C reaches it. */
    COMMAND_UNINTERRUPTED, /* It runs to its end whatever is typed, and may print errors. */
    COMMAND_SILENT,        /* Likewise, and prints nothing. */
};

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

bool command_exists(const char *program);

/* Waits for it, and tells whether it succeeded. */
bool command_run(enum command_mode mode, const char *const *words);
