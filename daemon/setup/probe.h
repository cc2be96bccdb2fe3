/* oledd --probe */
#pragma once

#include <stdbool.h>

/* Prints what it finds, and changes nothing on any device. False if no panel answered. */
bool probe(void);
