/* oledd --probe */
#pragma once

#include <stdbool.h>

/* Prints what it finds, and changes nothing on any device. With a `bus` it looks at that alone.
 * False if no panel answered. */
bool probe(const char *bus);
