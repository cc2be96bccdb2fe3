#include "proto/base/pool.h"

#include <stdlib.h>

#include "proto/base/alloc.h"

void *pool_add(struct pool *pool, void *allocated)
{
    if (pool->count == pool->capacity) {
        pool->capacity = 2 * pool->capacity + 32;
        pool->at = xrealloc(pool->at, pool->capacity, sizeof(void *));
    }
    return pool->at[pool->count++] = allocated;
}

void pool_free(struct pool *pool)
{
    while (pool->count)
        free(pool->at[--pool->count]);
    free(pool->at);
    *pool = (struct pool){0};
}
