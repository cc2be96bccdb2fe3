/* Tells a line with a name and a value from prose. */
#pragma once

#include "proto/base/buffer.h"

/* Reads "name=value", "name: value", "topic value" or a sample of Prometheus, from a line without
 * control characters. Appends a valid name, and returns the value, which is in `line`. Otherwise
 * returns NULL and leaves the line as it was. */
char *pair_line_read(char *line, struct buffer *name);

/* For "topic {JSON}": where the JSON starts. Otherwise NULL. */
const char *pair_line_find_json(const char *line);

/* Removes the spaces at both ends. */
char *pair_line_trim(char *text);
