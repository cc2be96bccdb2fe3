/* Text from the command line or standard input, in any usual encoding. */
#pragma once

#include "client/cli/options.h"

/* Whether the operands are none, or just "-". */
bool input_is_stdin(const struct command_line *line);

/* Fails if standard input is a terminal: the user probably forgot an argument. Returns an exit
 * status. */
int input_refuse_terminal(const struct command_line *line, const char *what);

/* Appends the operands from `first` on, joined by spaces, in UTF-8. */
void input_join(const struct command_line *line, int first, struct buffer *text);

/* Appends the operands, or else standard input without its final line ends, in UTF-8. Returns an
 * exit status. */
int input_read(const struct command_line *line, struct buffer *text);

/* What a terminal would show of `text`, without the final line ends. The caller frees it. */
char *input_clean(const char *text);
