#include "daemon/metrics/network/uplink.h"

#include <sys/socket.h>

#include "proto/base/words.h"

#define HEX "[0-9a-f]"

/* The networks of containers and virtual machines, which never count. */
static const char *const guest_networks[] = {
    "docker*",    "br-" HEX HEX HEX HEX HEX HEX "*",
    "podman*",    "cni*",
    "virbr*",     "lxcbr*",
    "lxdbr*",     "incusbr*",
    "hassio",     "cali*",
    "flannel*",   "cilium_*",
    "kube-*",     "vxlan.calico",
    "tunl0",      "nodelocaldns",
    "lxc_health", NULL,
};

/* Links that look like Ethernet but have no cable. They count only with a default route. */
static const char *const virtual_links[] = {
    "veth*", "vnet*", "tap*", "dummy*", "zt*", "vboxnet*", "vmnet*", NULL,
};

/* The virtual links that lead to a container or a virtual machine. The others may be a VPN. */
static const char *const guest_links[] = {"veth*", "vnet*", "vboxnet*", "vmnet*", NULL};

static bool is_among(const struct link *link, const char *const *patterns)
{
    return pattern_index(link->name, patterns) >= 0;
}

static const struct link *link_at(const struct network *network, int index)
{
    for (size_t i = 0; i < network->link_count; i++)
        if (network->links[i].index == index)
            return &network->links[i];
    return NULL;
}

static bool is_candidate(const struct link *link)
{
    return link && link->carrier && !link->loopback && !is_among(link, guest_networks);
}

/* Hardware, or something like a VLAN on top of it, as opposed to a tunnel. */
static bool is_wire(const struct link *link)
{
    return (link->ethernet || !*link->kind) && !is_among(link, virtual_links);
}

/* A bridge is real if one of its ports is, whatever its name. */
static bool is_real(const struct network *network, const struct link *link)
{
    if (!streq(link->kind, "bridge"))
        return is_wire(link);
    for (size_t i = 0; i < network->link_count; i++) {
        const struct link *port = &network->links[i];

        if (port->master == link->index && port->carrier && is_wire(port) &&
            !streq(port->kind, "tun"))
            return true;
    }
    return false;
}

static bool same_prefix(const struct ip *a, const struct ip *b, unsigned bits)
{
    for (unsigned i = 0; i < MIN(bits, 8 * sizeof a->bytes); i++)
        if ((a->bytes[i / 8] ^ b->bytes[i / 8]) & (0x80 >> i % 8))
            return false;
    return a->family == b->family;
}

static bool leaves_from(const struct route *route, const struct address *address)
{
    if (route->source.family != AF_UNSPEC)
        return same_prefix(&route->source, &address->ip, 128);
    return route->link == address->link && route->family == address->ip.family;
}

static const struct route *route_from(const struct network *network, const struct address *address)
{
    const struct route *best = NULL;

    for (size_t i = 0; i < network->route_count; i++) {
        const struct route *route = &network->routes[i];

        if (leaves_from(route, address) && is_candidate(link_at(network, route->link)) &&
            (!best || route->metric < best->metric))
            best = route;
    }
    return best;
}

/* How good an address is, the most important score first. Higher is better. */
struct scores {
    int64_t of[9];
};

static struct scores scores_of(const struct uplink *choice)
{
    const struct address *address = choice->address;
    const struct route *route = choice->route;
    bool unique_local = address->ip.family == AF_INET6 && (address->ip.bytes[0] & 0xfe) == 0xfc;

    return (struct scores){{
        !address->link_local,
        route != NULL,
        address->ip.family == AF_INET,
        route ? -(int64_t)route->metric : 0,
        !starts_with(choice->link->name, "wl"),
        !address->deprecated,
        route && same_prefix(&route->gateway, &address->ip, address->prefix),
        !unique_local,
        !address->secondary,
    }};
}

/* In a tie the earlier stays, as with the kernel's own choice. */
static void keep_better(struct uplink *best, struct uplink offer)
{
    if (best->address) {
        struct scores held = scores_of(best), offered = scores_of(&offer);
        size_t i = 0;

        while (i < COUNT(held.of) - 1 && held.of[i] == offered.of[i])
            i++;
        if (offered.of[i] <= held.of[i])
            return;
    }
    *best = offer;
}

static bool is_of(const struct address *address, int family)
{
    return family == AF_UNSPEC || family == address->ip.family;
}

struct uplink uplink_choose(const struct network *network, int family)
{
    struct uplink best = {0};

    for (size_t i = 0; i < network->address_count; i++) {
        const struct address *address = &network->addresses[i];
        const struct link *link = link_at(network, address->link);

        if (!is_candidate(link) || !is_of(address, family))
            continue;
        const struct route *route = route_from(network, address);
        bool idle_port = link->master && address->link_local;

        if (route || (is_real(network, link) && !idle_port))
            keep_better(&best, (struct uplink){link, address, route});
    }
    return best;
}

struct uplink uplink_on(const struct network *network, const struct link *link, int family)
{
    struct uplink best = {.link = link};

    for (size_t i = 0; link && link->carrier && i < network->address_count; i++) {
        const struct address *address = &network->addresses[i];

        if (address->link == link->index && is_of(address, family))
            keep_better(&best, (struct uplink){link, address, route_from(network, address)});
    }
    return best;
}

const struct link *uplink_named(const struct network *network, const char *name)
{
    for (size_t i = 0; i < network->link_count; i++)
        if (streq(network->links[i].name, name))
            return &network->links[i];
    return NULL;
}

bool uplink_leads_out(const struct network *network, const struct uplink *uplink)
{
    const struct link *link = uplink->link;

    if (!uplink->address || uplink->address->link_local || !is_candidate(link))
        return false;
    return streq(link->kind, "bridge") ? is_real(network, link) : !is_among(link, guest_links);
}
