/* Allocation that ends the program when memory runs out. All input is bounded by the protocol's
 * limits, so that happens only to a machine in deep trouble, where a restart is the best cure. */
#pragma once

#include <stddef.h>

#include "proto/base/util.h"

#define NONNULL_RESULT __attribute__((returns_nonnull))

/* Passes on the result of a library's constructor. */
NONNULL_RESULT void *must(void *allocated);

/* After a peak: the allocator would keep what was freed. */
void give_memory_back(void);

NONNULL_RESULT void *xcalloc(size_t count, size_t size);
NONNULL_RESULT void *xrealloc(void *old, size_t count, size_t size);
NONNULL_RESULT char *xstrdup(const char *text);
NONNULL_RESULT char *xstrndup(const char *text, size_t length);
NONNULL_RESULT PRINTF(1, 2) char *xasprintf(const char *format, ...);
