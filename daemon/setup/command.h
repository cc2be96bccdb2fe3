/* Runs the system's tools, such as systemctl. They are found through PATH, and no shell is used. */
#pragma once

#include <stdbool.h>

enum command_mode {
    COMMAND_FOREGROUND,    /* It has the terminal, and Ctrl-C reaches it. */
    COMMAND_UNINTERRUPTED, /* It runs to its end whatever is typed, and may print errors. */
    COMMAND_SILENT,        /* The same, but it prints nothing. */
};

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

bool command_exists(const char *program);

/* Waits for it, and tells whether it succeeded. */
bool command_run(enum command_mode mode, const char *const *words);
