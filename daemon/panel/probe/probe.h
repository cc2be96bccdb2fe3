/* oledd --probe */
#pragma once

#include <stdbool.h>

/* Prints what it finds. If `bus` is given, it looks only there.
 * False if no panel answered. */
bool probe(const char *bus);
