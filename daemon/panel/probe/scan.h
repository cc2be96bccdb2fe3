/* The search for panels on I2C, which --probe prints and --setup acts on. It sends no command and
 * no pixels, so it may run beside a program that drives the panel. */
#pragma once

#include "daemon/panel/bus/adapter.h"
#include "daemon/panel/probe/identify.h"

enum { FIRST_ADDRESS = 0x3C, ADDRESS_COUNT = 2 };

struct scanned_bus {
    struct adapter adapter;
    const char *reserved;    /* If it was left alone: what it is for. */
    bool answers_everywhere; /* Every address answers, so no answer counts. */
    struct answer answers[ADDRESS_COUNT];
};

struct scan {
    struct scanned_bus *buses;
    size_t count;
};

/* Searches the buses that are safe to search, or just `bus`, whatever it is for: a node, a number
 * or an adapter's name. Returns 0, or -1 if that names none. */
int scan_buses(struct scan *scan, const char *bus, struct why *why);
void scan_free(struct scan *scan);

/* Whether there was any bus to search. */
bool scan_had_bus(const struct scan *scan);

/* What `device` should say to find the bus again, to be freed: the name where the number may
 * change, as a USB bridge's or a mux's does. */
char *stable_bus_name(const struct adapter *adapter);
