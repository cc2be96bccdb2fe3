/* Loads a library on first use. Linking it would cost start-up time and memory, even for users who
 * never need it.
 *
 * A user lists the functions that it calls in a macro, and passes that to LIBRARY_DECLARE. This
 * declares `lib`, with a pointer for each function, and the table `symbols` for library_load(). */
#pragma once

#include <dlfcn.h>
#include <stdbool.h>
#include <string.h>

struct symbol {
    const char *name;
    void *pointer; /* Where the function's address goes. */
};

#define LIBRARY_POINTER(name) __typeof__(name) *(name);
#define LIBRARY_SYMBOL(name) {#name, &lib.name},
#define LIBRARY_DECLARE(functions)                                                                 \
    static struct {                                                                                \
        functions(LIBRARY_POINTER)                                                                 \
    } lib;                                                                                         \
    static const struct symbol symbols[] = {functions(LIBRARY_SYMBOL)}

/* If it fails, dlerror() says why. The library stays loaded. */
static inline bool library_load(const char *soname, const struct symbol *symbols, size_t count)
{
    void *library = dlopen(soname, RTLD_NOW);

    for (size_t i = 0; library && i < count; i++) {
        void *address = dlsym(library, symbols[i].name);

        if (!address)
            return false;
        memcpy(symbols[i].pointer, &address, sizeof address);
    }
    return library;
}
