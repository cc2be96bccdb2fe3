/* Parses lines such as: hold 3 s run "reboot" as root. Each function moves `text` past the words
 * that it takes, and may overwrite them. */
#pragma once

#include "daemon/base/why.h"
#include "proto/base/buffer.h"
#include "proto/base/clock.h"

/* What oledd-agent runs. Both are allocated, or NULL. */
struct command_setting {
    char *line, *user;
};

/* Takes the next word if it is this one, in any letter case. */
bool phrase_take(char **text, const char *word);

/* Takes a time, which may be several words. False, with nothing taken, if none comes next. */
bool phrase_take_time(char **text, usec_t *time);

/* These take what follows "run" and "as". They return 0 or -1. */
int phrase_take_command(char **text, struct command_setting *command, struct why *why);
int phrase_take_user(char **text, struct command_setting *command, struct why *why);

/* Returns 0 if only blanks are left, and otherwise -1 with the word and what was `expected`. */
int phrase_end(char *text, const char *expected, struct why *why);

/* Checks the name of a new line in a section that has `count` lines and allows `most`. Returns 0 or
 * -1. */
int phrase_check_name(const char *name, size_t count, size_t most, struct why *why);

void command_setting_print(const struct command_setting *command, struct buffer *out);
void command_setting_free(struct command_setting *command);
