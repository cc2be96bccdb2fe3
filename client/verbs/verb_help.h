#pragma once

#include "client/verbs/verbs.h"

/* Prints help on a verb, or on the whole program if it is NULL. */
void help_print(const struct verb *verb);
