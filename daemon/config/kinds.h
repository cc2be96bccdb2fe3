/* The kinds of value that a setting can have: how each is read and written. */
#pragma once

#include <stddef.h>

#include "daemon/base/why.h"
#include "proto/base/buffer.h"

struct keyword {
    const char *name; /* NULL ends a list. */
    int value;        /* The first name for a value is the one that is printed. */
};

struct setting {
    const char *section, *key;
    const struct kind *kind;
    size_t offset;      /* In struct config. */
    const char *preset; /* The default. Empty if it depends on the model. */
    int least, most;
    const struct keyword *choices;
    bool live; /* A reload applies it without restarting the panel. */
};

struct kind {
    /* May change `text`. On a mistake it returns -1 and says what the value should be. */
    int (*parse)(const struct setting *setting, char *text, void *value, struct why *why);
    void (*print)(const struct setting *setting, const void *value, struct buffer *out);
    bool is_string;
    bool keeps_quotes; /* `parse` also gets the quotes around the whole value. */
};

/* These store an int. */
extern const struct kind kind_choice, kind_whole, kind_byte, kind_address, kind_hertz;

/* These store a usec_t. A period may be off. */
extern const struct kind kind_duration, kind_period;

/* These store an allocated string. */
extern const struct kind kind_text, kind_model, kind_device, kind_pages, kind_splash, kind_mounts,
    kind_name, kind_link, kind_locale;

/* These store a struct hours, a struct line, and `most` lines. For kind_line, `least` is 1 if the
 * line is active low by default, and `most` is 1 if the user may change that. */
extern const struct kind kind_hours, kind_line, kind_lines;

/* How many GPIO lines the setting holds. */
int kind_count_lines(const struct setting *setting);

/* Like ini_word, but it keeps the two words of "GPIO 5" together. */
char *kind_take_line_name(char **text);

/* Reads the text of a kind_hours. Returns the number of periods, or -1. `doubt` gets a warning if a
 * period is probably a mistake, and is empty otherwise. */
struct hours;
int hours_read(const char *text, struct hours *hours, struct why *doubt);

bool kind_is_off(const char *text);

/* For kinds that store a string. kind_store frees the old string, and returns 0. */
int kind_store(void *value, char *allocated);
void kind_print_string(const struct setting *setting, const void *value, struct buffer *out);

/* Adds it in quotes if it would not read back without. */
void kind_print_text(struct buffer *out, const char *text);
