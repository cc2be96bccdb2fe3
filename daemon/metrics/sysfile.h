/* Reads the kernel's text files in /proc and /sys. A file is normally opened again for each
 * reading, so it may appear, disappear or be replaced at any time. */
#pragma once

#include <dirent.h>
#include <glob.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "proto/base/util.h"

/* For tests: a folder that stands in for "/" in every path. The string is not copied. */
void sysfile_set_root(const char *folder);

/* A descriptor, or a negative errno. */
int sysfile_open(const char *path);

/* NULL, or for the caller to close. */
DIR *sysfile_open_folder(const char *path);

/* As much of the first line as fits, without its newline. */
bool sysfile_line(const char *path, char *line, size_t size);

/* The number that the file starts with, or NAN. */
double sysfile_number(const char *path);

/* The same two, for a file in a folder. */
bool sysfile_line_in(const char *folder, const char *name, char *line, size_t size);
double sysfile_number_in(const char *folder, const char *name);

/* Whether any path matches. */
bool sysfile_any(const char *pattern);

/* Makes an empty file, unless it is there. */
void sysfile_touch(const char *path);

/* The last part of a symbolic link's target, for the caller to free, or NULL. */
char *sysfile_link_name(const char *path);

/* The matching paths, with hwmon2 before hwmon10, for the caller to globfree. */
void sysfile_glob(const char *pattern, glob_t *found);

/* The last part of the first matching path, for the caller to free, or NULL. */
PRINTF(1, 2) char *sysfile_first_name(const char *pattern_format, ...);

/* The path of `name` in the same folder as `path`, for the caller to free. */
char *sysfile_sibling(const char *path, const char *name);

/* A file of any length, read line by line. */
struct lines {
    int fd;
    bool stays_open;
    size_t offset;     /* In the file. Reading at an offset saves a call to rewind it. */
    size_t start, end; /* What is unread of `data`. */
    char data[4096];
};

/* Returns 0 or a negative errno. After 0, call lines_close. */
int lines_open(struct lines *lines, const char *path);

/* Keeps a file open between ticks, because opening costs more than reading. Zero it to start. */
struct open_file {
    int fd;
    bool is_open;
};

/* Like lines_open, but a file in /proc, which is never replaced, stays open until
 * open_file_close. */
int lines_open_cached(struct lines *lines, const char *path, struct open_file *open_file);
void open_file_close(struct open_file *open_file);

/* Valid until the next call; NULL at the end. A line longer than `data` comes in pieces. */
char *lines_next(struct lines *lines);

void lines_close(struct lines *lines);

/* Each of these steps over what it reads. */

/* Ends the word in place. Empty at the end of the text. */
char *scan_word(char **text);

/* Decodes escapes in place. Each is `mark` and then `digits` digits, such as \040 or \x20. */
char *scan_unescape(char *word, const char *mark, int digits, int base);

/* NAN if there is no number. */
double scan_number(char **text);

/* Returns how many there were, up to `count`. */
size_t scan_counters(char **text, uint64_t *counters, size_t count);
