/* The search for panels on I2C, which --probe prints and --setup acts on. It sends no command and
 * no pixels, so it may run beside a program that drives the panel. */
#pragma once

#include "daemon/panel/bus/adapter.h"
#include "daemon/panel/probe/identify.h"

enum { FIRST_ADDRESS = 0x3C, ADDRESS_COUNT = 2 };

struct scanned_bus {
    struct adapter adapter;
    const char *reserved;    /* What it is for, if it was skipped. */
    bool answers_everywhere; /* So its answers are ignored. */
    struct answer answers[ADDRESS_COUNT];
};

struct scan {
    struct scanned_bus *buses;
    size_t count;
};

/* Searches the buses that are safe to search, or only `bus`, even if that is reserved. `bus` is a
 * path, a number or an adapter's name. Returns 0, or -1 if there is no such bus. */
int scan_buses(struct scan *scan, const char *bus, struct why *why);
void scan_free(struct scan *scan);

/* Whether there was any bus to search. */
bool scan_had_bus(const struct scan *scan);

/* The value for `device` in the configuration, to be freed. It is the adapter's name for a USB
 * bridge or a mux, because their numbers can change, and otherwise the path. */
char *stable_bus_name(const struct adapter *adapter);
