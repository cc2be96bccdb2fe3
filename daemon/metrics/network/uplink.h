/* Chooses the address by which the machine is reached. */
#pragma once

#include "daemon/metrics/network/netlink.h"

/* Points into the network. All NULL if there is no address to show. */
struct uplink {
    const struct link *link;
    const struct address *address;
    const struct route *route; /* NULL too if no default route leaves from the address. */
};

/* `family` may be AF_UNSPEC, for either. */
struct uplink uplink_choose(const struct network *network, int family);

/* The same, but only on `link`, which may be of any kind, or NULL. The result has that link even if
 * it has no address. */
struct uplink uplink_on(const struct network *network, const struct link *link, int family);

/* NULL if there is no such link. */
const struct link *uplink_named(const struct network *network, const char *name);

/* Whether other machines can reach the address, as opposed to this one's containers and guests. */
bool uplink_leads_out(const struct network *network, const struct uplink *uplink);
