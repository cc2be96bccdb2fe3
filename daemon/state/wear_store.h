/* Keeps a panel's wear in the state directory, if there is one. To spare an SD card it writes once
 * an hour, and only if the panel has been lit since. */
#pragma once

#include "daemon/panel/wear.h"

struct event_base;
struct wear_store;

/* Loads the file into `wear`, which it borrows. One that cannot be used is set aside. Returns NULL,
 * which the other functions accept, if there is no state directory. */
struct wear_store *wear_store_new(struct event_base *loop, struct wear *wear);

/* Removes the file, after a reset. */
void wear_store_forget(struct wear_store *store);

/* Saves for the last time. */
void wear_store_free(struct wear_store *store);
