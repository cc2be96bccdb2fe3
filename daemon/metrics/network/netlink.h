/* Reads the kernel's links (network interfaces), addresses and default routes, and watches them. */
#pragma once

#include <net/if.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct ip {
    int family; /* AF_UNSPEC if there is none. */
    uint8_t bytes[16];
};

struct link {
    int index;
    int master; /* The bridge or bond that it is a port of, or 0. */
    char name[IF_NAMESIZE];
    char kind[16]; /* Such as "bridge"; empty for hardware. */
    bool carrier, loopback, ethernet;
};

struct address {
    int link;
    struct ip ip;
    unsigned prefix;
    bool link_local, deprecated;
    bool secondary; /* Or, in IPv6, temporary. */
};

/* One hop of a default route in the main table. */
struct route {
    int family;
    int link;
    uint32_t metric;
    struct ip gateway, source;
};

struct network {
    struct link *links;
    struct address *addresses; /* Those that others can reach, so neither ::1 nor a duplicate. */
    struct route *routes;
    size_t link_count, address_count, route_count;
};

/* 0 or a negative errno, with the network left empty. */
int netlink_read(struct network *network);
void network_free(struct network *network);

/* A socket that becomes readable when something changes, or a negative errno. */
int netlink_watch(void);

/* Reads what is waiting there. True if netlink_read might now give another result. */
bool netlink_drain(int watch);
