/* Chooses the address by which the machine is reached. */
#pragma once

#include "daemon/status/netlink.h"

/* Points into the network. All NULL if there is no address to show. */
struct uplink {
    const struct link *link;
    const struct address *address;
    const struct route *route; /* NULL too if no default route leaves from the address. */
};

/* `family` may be AF_UNSPEC, for either. */
struct uplink uplink_choose(const struct network *network, int family);

/* The best address on one link of any kind, or NULL. */
const struct address *uplink_address_on(const struct network *network, const struct link *link);
