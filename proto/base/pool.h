/* Allocations that are freed together. A zeroed struct is an empty pool. */
#pragma once

#include <stddef.h>

struct pool {
    void **at;
    size_t count, capacity;
};

/* Takes over memory from malloc, and returns it. */
void *pool_add(struct pool *pool, void *allocated);

void pool_free(struct pool *pool);
