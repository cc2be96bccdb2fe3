/* Keeps the histories of graphs in the state directory, if there is one. To spare an SD card it
 * writes every half hour, and only if something has been recorded since. */
#pragma once

#include "daemon/values/trends.h"

struct event_base;
struct trend_store;

/* Loads the file into `trends`, which is zeroed, and borrows that. A file that cannot be used is
 * set aside. Returns NULL if there is no state directory. */
struct trend_store *trend_store_new(struct event_base *loop, struct trends *trends);

/* Saves for the last time. Accepts NULL. */
void trend_store_free(struct trend_store *store);
