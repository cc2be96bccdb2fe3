#include "daemon/metrics/network/netlink.h"

#include <errno.h>
#include <linux/if.h>
#include <linux/rtnetlink.h>
#include <net/if_arp.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "daemon/metrics/network/netlink_message.h"
#include "proto/base/alloc.h"

enum { DRAIN_MAX = 64 }; /* Datagrams at a time, so that a flood cannot block the loop. */

#define APPEND(array, count, item)                                                                 \
    ((array) = xrealloc(array, (count) + 1, sizeof *(array)), (array)[(count)++] = (item))

static struct ip to_ip(struct message_part part)
{
    struct ip ip = {.family = part.size == 4 ? AF_INET : part.size == 16 ? AF_INET6 : AF_UNSPEC};

    part_copy(part, ip.bytes, sizeof ip.bytes);
    return ip;
}

static void add_link(void *context, struct message_part body)
{
    struct network *network = context;
    struct ifinfomsg info;

    if (!part_copy(body, &info, sizeof info))
        return;
    struct message_part list = part_after(body, sizeof info);
    struct link link = {
        .index = info.ifi_index,
        .master = (int)part_number(list, IFLA_MASTER),
        .carrier = (info.ifi_flags & (IFF_LOWER_UP | IFF_DORMANT)) == IFF_LOWER_UP,
        .loopback = info.ifi_flags & IFF_LOOPBACK,
        .ethernet = info.ifi_type == ARPHRD_ETHER,
    };

    part_copy(part_attribute(list, IFLA_IFNAME), link.name, sizeof link.name - 1);
    part_copy(part_attribute(part_attribute(list, IFLA_LINKINFO), IFLA_INFO_KIND), link.kind,
              sizeof link.kind - 1);
    APPEND(network->links, network->link_count, link);
}

static bool is_usable(const struct ifaddrmsg *info)
{
    bool unproven = (info->ifa_flags & (IFA_F_TENTATIVE | IFA_F_OPTIMISTIC)) == IFA_F_TENTATIVE;

    return info->ifa_scope < RT_SCOPE_HOST && !unproven && !(info->ifa_flags & IFA_F_DADFAILED);
}

static void add_address(void *context, struct message_part body)
{
    struct network *network = context;
    struct ifaddrmsg info;

    if (!part_copy(body, &info, sizeof info) || !is_usable(&info))
        return;
    struct message_part list = part_after(body, sizeof info);
    /* Where there are both, IFA_ADDRESS is the far end of a point-to-point link. */
    struct message_part local = part_attribute(list, IFA_LOCAL);
    struct ip ip = to_ip(local.data ? local : part_attribute(list, IFA_ADDRESS));
    bool self_assigned = ip.family == AF_INET && ip.bytes[0] == 169 && ip.bytes[1] == 254;
    struct address address = {
        .link = (int)info.ifa_index,
        .ip = ip,
        .prefix = info.ifa_prefixlen,
        .link_local = info.ifa_scope == RT_SCOPE_LINK || self_assigned,
        .deprecated = info.ifa_flags & IFA_F_DEPRECATED,
        .secondary = info.ifa_flags & IFA_F_SECONDARY,
    };

    if (ip.family != AF_UNSPEC)
        APPEND(network->addresses, network->address_count, address);
}

static void add_hop(struct network *network, struct route route, int link, struct message_part list)
{
    struct message_part via = part_attribute(list, RTA_VIA); /* A gateway of the other family. */
    size_t skip = offsetof(struct rtvia, rtvia_addr);

    route.link = link;
    route.gateway = to_ip(via.size > skip ? (struct message_part){via.data + skip, via.size - skip}
                                          : part_attribute(list, RTA_GATEWAY));
    APPEND(network->routes, network->route_count, route);
}

static bool is_default_route(struct message_part body, struct rtmsg *info)
{
    return part_copy(body, info, sizeof *info) && info->rtm_dst_len == 0 &&
           info->rtm_table == RT_TABLE_MAIN;
}

static void add_route(void *context, struct message_part body)
{
    struct network *network = context;
    struct rtmsg info;
    struct rtnexthop hop;

    if (!is_default_route(body, &info) || info.rtm_type != RTN_UNICAST)
        return;
    struct message_part list = part_after(body, sizeof info);
    struct message_part hops = part_attribute(list, RTA_MULTIPATH);
    struct route route = {
        .family = info.rtm_family,
        .metric = part_number(list, RTA_PRIORITY),
        .source = to_ip(part_attribute(list, RTA_PREFSRC)),
    };

    if (!hops.data)
        add_hop(network, route, (int)part_number(list, RTA_OIF), list);
    for (; part_copy(hops, &hop, sizeof hop) && hop.rtnh_len;
         hops = part_after(hops, hop.rtnh_len)) {
        struct message_part own = {hops.data, MIN(hop.rtnh_len, hops.size)};

        add_hop(network, route, hop.rtnh_ifindex, part_after(own, sizeof hop));
    }
}

/* A request of zeros asks for everything. A change during a dump does no harm, because the kernel
 * then reports that change and we read again. */
static const char zeros[sizeof(struct ifinfomsg)];
static const struct netlink_request dumps[] = {
    {RTM_GETLINK, RTM_NEWLINK, {zeros, sizeof(struct ifinfomsg)}, add_link, .is_dump = true},
    {RTM_GETADDR, RTM_NEWADDR, {zeros, sizeof(struct ifaddrmsg)}, add_address, .is_dump = true},
    {RTM_GETROUTE, RTM_NEWROUTE, {zeros, sizeof(struct rtmsg)}, add_route, .is_dump = true},
};

int netlink_read(struct network *network)
{
    int r = 0, fd = netlink_socket(NETLINK_ROUTE, 0);

    *network = (struct network){0};
    if (fd < 0)
        return fd;
    for (size_t i = 0; i < COUNT(dumps) && r == 0; i++)
        r = netlink_call(fd, &dumps[i], network);
    close(fd);
    if (r < 0)
        network_free(network);
    return r;
}

void network_free(struct network *network)
{
    free(network->links);
    free(network->addresses);
    free(network->routes);
    *network = (struct network){0};
}

int netlink_watch(void)
{
    return netlink_socket(NETLINK_ROUTE, RTMGRP_LINK | RTMGRP_IPV4_IFADDR | RTMGRP_IPV6_IFADDR |
                                             RTMGRP_IPV4_ROUTE | RTMGRP_IPV6_ROUTE);
}

static bool is_relevant(struct message_part datagram)
{
    struct message_part body;
    struct rtmsg route;

    for (unsigned type; (type = part_next_message(&datagram, &body));)
        if ((type != RTM_NEWROUTE && type != RTM_DELROUTE) || is_default_route(body, &route))
            return true;
    return false;
}

bool netlink_drain(int watch)
{
    char data[DATAGRAM_SIZE];
    bool changed = false;

    for (int i = 0; i < DRAIN_MAX; i++) {
        ssize_t got = recv(watch, data, sizeof data, 0);

        if (got < 0)
            return changed || errno == ENOBUFS; /* Notices were lost. */
        changed |= is_relevant((struct message_part){data, got});
    }
    return changed;
}
