/* The command line: one table of options drives parsing, --help and completion. */
#pragma once

#include <stdint.h>

#include "proto/base/buffer.h"
#include "proto/base/number.h"
#include "proto/size.h"

enum option_id {
    OPT_SOCKET,
    OPT_PANEL,
    OPT_TIMEOUT,
    OPT_JSON,
    OPT_WAIT,
    OPT_PRINT,
    OPT_HELP,
    OPT_VERSION,
    OPT_SCREEN,
    OPT_PRIORITY,
    OPT_TTL,
    OPT_KEEP,
    OPT_HOLD,
    OPT_WAKE,
    OPT_SIZE,
    OPT_FONT,
    OPT_SCALE,
    OPT_ALIGN,
    OPT_VALIGN,
    OPT_OVERFLOW,
    OPT_SCROLL,
    OPT_TITLE,
    OPT_ICON,
    OPT_MAX,
    OPT_PREFIX,
    OPT_AS,
    OPT_ONLY,
    OPT_STRING,
    OPT_RESIZE,
    OPT_DITHER,
    OPT_THRESHOLD,
    OPT_INVERT,
    OPT_CHECK,
    OPT_PROMETHEUS,
    OPT_RESET,
    OPT_WATCH,
    OPT_SHEET,
    OPT_CONFIG,
    OPTION_COUNT,
};

/* Sets of options. */
#define OPTION(name) (UINT64_C(1) << OPT_##name)
#define OPTIONS_GENERAL (OPTION(SCREEN) - 1)
#define OPTIONS_DRAW                                                                               \
    (OPTION(SCREEN) | OPTION(PRIORITY) | OPTION(TTL) | OPTION(KEEP) | OPTION(WAKE) | OPTION(SIZE))

static inline bool options_include(uint64_t set, enum option_id id)
{
    return set >> id & 1;
}

enum option_kind {
    KIND_FLAG, /* The default: the option has no value. */
    KIND_TEXT,
    KIND_CHOICE,
    KIND_NUMBER,
    KIND_AMOUNT,
    KIND_DURATION,
    KIND_SIZE
};

struct option_spec {
    const char *name;
    enum option_kind kind;
    const char *argument; /* What --help calls the value. */
    const char *example;  /* A valid value, for error messages. */
    const char *help;
    char letter;
    const char *const *choices; /* Ends with NULL. */
    int low, high;              /* For KIND_NUMBER. */
};

extern const struct option_spec option_specs[OPTION_COUNT];

struct option_value {
    const char *text; /* As typed; empty for a flag; NULL if the option was not given. */
    int64_t number;   /* The number, the index of the choice, or the duration. */
    struct size size;
    struct number amount;
};

struct command_line {
    struct option_value options[OPTION_COUNT];
    const char *verb; /* NULL if there is none. */
    char **operands;
    int count;
    bool literal; /* The last operand came after "--", so "-" is text, not standard input. */
};

/* Returns an exit status. The result points into `words`, which is rearranged. */
int options_parse(struct command_line *line, char **words);

/* The option that a word such as "--ttl", "--ttl=5" or "-t" names, or NULL. */
const struct option_spec *option_find(const char *word);

/* Whether a word is meant as an option. "-" and "-5" are not. */
bool looks_like_option(const char *word);

/* The index of `word` in `choices`. If it is not there, prints an error and returns -1. */
int choice_find(const char *what, const char *const *choices, const char *word);

void choices_print(struct buffer *out, const char *const *choices);

/* Reads a number from `low` to `high`. The text may end with `unit`. */
bool whole_number_read(const char *text, const char *unit, int low, int high, int64_t *number);
