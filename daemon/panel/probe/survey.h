/* The search for panels on I2C, which --probe prints and --setup acts on. It sends no command and
 * no pixels, so it may run beside a program that drives the panel. */
#pragma once

#include "daemon/panel/bus/adapter.h"
#include "daemon/panel/probe/identify.h"

enum { FIRST_ADDRESS = 0x3C, ADDRESS_COUNT = 2 };

struct surveyed {
    struct adapter adapter;
    const char *reserved; /* If it was left alone: what it is for. */
    bool credulous;       /* Every address answers, so no answer counts. */
    struct answer answers[ADDRESS_COUNT];
};

struct survey {
    struct surveyed *buses;
    size_t count;
};

/* Searches the buses that are safe to search, or just `bus`, whatever it is for: a node, a number
 * or an adapter's name. Returns 0, or -1 if that names none. */
int survey_take(struct survey *survey, const char *bus, struct why *why);
void survey_free(struct survey *survey);

/* Whether there was any bus to search. */
bool survey_searched(const struct survey *survey);

/* What `device` should say to find the bus again, to be freed: the name where the number may
 * change, as a USB bridge's or a mux's does. */
char *survey_lasting_name(const struct adapter *adapter);
