/* The files of a configuration: the main one, then its drop-ins in order of name. */
#pragma once

#include "daemon/base/why.h"

enum { CONFIG_FILE_MOST = 1 << 20 };

struct config_line {
    const char *section, *key, *value, *place;
    const char *comment; /* As in struct ini_position. It is in the same array as `value`. */
};

/* A file that is read as if it were installed as a drop-in. */
struct trial_drop_in {
    const char *path; /* NULL if there is none. */
    const char *name; /* It replaces the drop-in of this name. If NULL, it is read last. */
};

struct config_reader {
    /* For each "key = value" at a `place`, FILE:LINE; and with a NULL key for each [section].
     * Returns 0, or -1 to end the reading. */
    int (*take)(void *context, const char *section, const char *key, char *value, const char *place,
                struct why *why);
    void *context;
    /* Unless NULL, for each file and for the drop-ins' folder, before it is opened. */
    void (*before_open)(void *context, const char *path);
    const char *text;  /* Unless NULL, it is read instead of the main file. */
    bool regular_only; /* Skip devices and pipes, which root should not open for another user. */
    /* Unless NULL, for each "key = value", before `take` changes the value. */
    void (*inspect)(void *context, const struct config_line *line);
    struct trial_drop_in trial;
};

/* Whether a file of this name is read, if it is in the drop-ins' folder. */
bool config_is_drop_in(const char *name);

/* With `optional` the main file need not exist. Returns 0, or -1 with the file and line. */
int config_read_files(const struct config_reader *reader, const char *path, bool optional,
                      struct why *why);

/* The same for the text of one file, which is changed. */
int config_read_text(const struct config_reader *reader, char *text, const char *path,
                     struct why *why);
