/* Chooses the place on I2C that setup may write to, and asks the user where there is doubt. While
 * it looks, it raises the reset and vdd lines of the given configuration. */
#pragma once

#include "daemon/panel/probe/scan.h"
#include "daemon/setup/session.h"

#define USUAL_BUS ADAPTER_NODE "1"

struct candidate {
    struct adapter adapter;
    struct answer answer;
};

enum search_result {
    SEARCH_FOUND,
    SEARCH_REFUSED, /* Something answers, but it may be no panel. The user has been told. */
    SEARCH_NO_ANSWER,
    SEARCH_NO_BUS, /* There was no bus to search. */
    SEARCH_FAILED, /* The session has the reason. */
};

/* Looks on every bus, or on the one that the command line names. It prefers `expected_bus`. */
enum search_result search_buses(struct session *session, const struct config *wiring,
                                const char *expected_bus, struct candidate *found);

/* Looks at both addresses on the bus of the session's configuration, and prefers the address that
 * this has. With `is_named`, the user has said that a panel is there. */
enum search_result search_addresses(struct session *session, bool is_named,
                                    struct candidate *found);

/* Whether the file, before any change, has a panel where the session's configuration has it. */
bool is_configured_place(const struct session *session);
