/* INI as people write it: any line ends, indentation, quotes and trailing comments. inih is not
 * used because it cuts lines at 200 bytes and reads an indented line as more of the one before. */
#pragma once

#include "daemon/base/why.h"
#include "proto/base/buffer.h"

/* Called for each "key = value", and with a NULL key for each [section]. The section and the key
 * are in lower case. A negative result ends the parse. */
typedef int ini_fn(void *context, const char *section, const char *key, char *value,
                   struct why *why);

struct ini_position {
    int line;
    const char *comment; /* What follows the ";" that starts this line's comment, or NULL. */
};

/* Changes `text`, which is UTF-8. Keeps `at` at the line being read. Returns 0 or -1. */
int ini_parse(char *text, ini_fn *take, void *context, struct ini_position *at, struct why *why);

/* Cuts SECTION.KEY=VALUE into its parts, the first two in lower case. False for any other form. */
bool ini_split_assignment(char *text, char **section, char **key, char **value);

/* Cuts the next word or quoted string out of a list, with spaces or commas between. NULL at the
 * end. */
char *ini_word(char **list);

/* The same, but between double quotes \" stands for one. */
char *ini_escaped_word(char **list);

/* ini_skip finds the start of the next word. ini_ends_word says whether a word ends here. */
char *ini_skip(char *list);
bool ini_ends_word(const char *text);

/* Adds the text in quotes, choosing quote marks that are not in the text. */
void ini_quote(struct buffer *out, const char *text);

/* These three work in place. */
char *ini_trim(char *text);
char *ini_unquote(char *text);
char *ini_lower(char *text);
