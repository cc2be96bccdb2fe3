/* Allocation that ends the program when memory runs out. The protocol limits all input, so this
 * happens only when the whole machine is out of memory, and then a restart is best. */
#pragma once

#include <stddef.h>

#include "proto/base/util.h"

#define NONNULL_RESULT __attribute__((returns_nonnull))

/* Returns what a library has allocated, or ends the program if that is NULL. */
NONNULL_RESULT void *must(void *allocated);

/* Returns freed memory to the system. Call it after using a lot: malloc would keep it. */
void give_memory_back(void);

NONNULL_RESULT void *xcalloc(size_t count, size_t size);
NONNULL_RESULT void *xrealloc(void *old, size_t count, size_t size);
NONNULL_RESULT char *xstrdup(const char *text);
NONNULL_RESULT char *xstrndup(const char *text, size_t length);
NONNULL_RESULT PRINTF(1, 2) char *xasprintf(const char *format, ...);
