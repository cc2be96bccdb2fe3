/* Loads an image library on first use. Linking them would double the time that every other verb
 * takes.
 *
 * A reader lists the functions that it calls in a macro, and applies that to LIBRARY_POINTER to
 * declare the members of `lib`, and to LIBRARY_SYMBOL to make the table for library_load(). */
#pragma once

#include "client/image/image.h"

struct symbol {
    const char *name;
    void *pointer; /* Where the function's address goes. */
};

#define LIBRARY_POINTER(name) __typeof__(name) *(name);
#define LIBRARY_SYMBOL(name) {#name, &lib.name},

/* False with `problem` set. The library stays loaded. */
bool library_load(struct image_reader *reader, const char *soname, const struct symbol *symbols,
                  size_t count);
