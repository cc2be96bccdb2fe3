/* Holds a wear map for each size of panel, and keeps the maps in the state directory if there is
 * one. To spare an SD card it writes a map once an hour, and only if the panel has been lit since.
 * All reading and writing is done on a thread. */
#pragma once

#include "daemon/panel/wear.h"
#include "daemon/state/state_files.h"

struct wear_store;

/* `tell` is called when the report has changed. */
struct wear_store *wear_store_new(struct event_base *loop, void (*tell)(void *context),
                                  void *context);

/* The wear of a panel of this size, which the store owns. What its file holds is added to it: at
 * once in the first call, and otherwise when wear_store_is_loading becomes false. */
struct wear *wear_store_select(struct wear_store *store, const struct module *module);
bool wear_store_is_loading(const struct wear_store *store);

/* Zeroes the selected wear and saves it. Returns the count of edits to wait for in the report. */
unsigned wear_store_reset(struct wear_store *store);
const struct disk_report *wear_store_report(const struct wear_store *store);

/* Saves for the last time. Accepts NULL. */
void wear_store_free(struct wear_store *store);
