#pragma once

#include <pthread.h>

/* Starts a thread with every signal blocked. Signals are the event loop's business: another thread
 * would have a transfer cut short by one, or sit on it while stuck in the kernel. With a NULL
 * `thread` it is detached. Returns 0 or a negative errno. */
int thread_start(pthread_t *thread, size_t stack_size, void *(*run)(void *), void *context);
