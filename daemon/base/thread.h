#pragma once

#include <pthread.h>

/* Starts a thread with all signals blocked, so that they go to the event loop. On another thread, a
 * signal could interrupt a transfer, or be delayed while the thread hangs in the kernel. If
 * `thread` is NULL, the thread is detached. Returns 0 or a negative errno. */
int thread_start(pthread_t *thread, size_t stack_size, void *(*run)(void *), void *context);
