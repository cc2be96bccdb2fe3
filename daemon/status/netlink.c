#include "daemon/status/netlink.h"

#include <errno.h>
#include <linux/if.h>
#include <linux/rtnetlink.h>
#include <net/if_arp.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "proto/base/alloc.h"

/* The kernel fills a datagram up to this size, or up to what the reader last offered. */
enum { DATAGRAM_SIZE = 8192 };

enum { DRAIN_MAX = 64 }; /* Datagrams at a time, so that a storm cannot hold the loop. */

#define APPEND(array, count, item)                                                                 \
    ((array) = xrealloc(array, (count) + 1, sizeof *(array)), (array)[(count)++] = (item))

/* Part of a message. `data` is NULL for an attribute that is not there. */
struct span {
    const char *data;
    size_t size;
};

static struct span after(struct span span, size_t size)
{
    size = NLMSG_ALIGN(size);
    return size < span.size ? (struct span){span.data + size, span.size - size} : (struct span){0};
}

/* Copies as much as there is, and returns whether that filled `out`. */
static bool copy(struct span span, void *out, size_t size)
{
    if (!span.data)
        return false;
    memcpy(out, span.data, MIN(span.size, size));
    return span.size >= size;
}

static struct span attribute(struct span list, unsigned type)
{
    struct rtattr header;

    for (; copy(list, &header, sizeof header); list = after(list, header.rta_len)) {
        if (header.rta_len < sizeof header || header.rta_len > list.size)
            break;
        if ((header.rta_type & NLA_TYPE_MASK) == type)
            return after((struct span){list.data, header.rta_len}, sizeof header);
    }
    return (struct span){0};
}

static uint32_t number_in(struct span list, unsigned type)
{
    uint32_t number = 0;

    copy(attribute(list, type), &number, sizeof number);
    return number;
}

static struct ip to_ip(struct span span)
{
    struct ip ip = {.family = span.size == 4 ? AF_INET : span.size == 16 ? AF_INET6 : AF_UNSPEC};

    copy(span, ip.bytes, sizeof ip.bytes);
    return ip;
}

static void add_link(struct network *network, struct span body)
{
    struct ifinfomsg info;

    if (!copy(body, &info, sizeof info))
        return;
    struct span list = after(body, sizeof info);
    struct link link = {
        .index = info.ifi_index,
        .master = (int)number_in(list, IFLA_MASTER),
        .carrier = (info.ifi_flags & (IFF_LOWER_UP | IFF_DORMANT)) == IFF_LOWER_UP,
        .loopback = info.ifi_flags & IFF_LOOPBACK,
        .ethernet = info.ifi_type == ARPHRD_ETHER,
    };

    copy(attribute(list, IFLA_IFNAME), link.name, sizeof link.name - 1);
    copy(attribute(attribute(list, IFLA_LINKINFO), IFLA_INFO_KIND), link.kind,
         sizeof link.kind - 1);
    APPEND(network->links, network->link_count, link);
}

static bool is_usable(const struct ifaddrmsg *info)
{
    bool unproven = (info->ifa_flags & (IFA_F_TENTATIVE | IFA_F_OPTIMISTIC)) == IFA_F_TENTATIVE;

    return info->ifa_scope < RT_SCOPE_HOST && !unproven && !(info->ifa_flags & IFA_F_DADFAILED);
}

static void add_address(struct network *network, struct span body)
{
    struct ifaddrmsg info;

    if (!copy(body, &info, sizeof info) || !is_usable(&info))
        return;
    struct span list = after(body, sizeof info);
    /* Where there are both, IFA_ADDRESS is the far end of a point-to-point link. */
    struct span local = attribute(list, IFA_LOCAL);
    struct ip ip = to_ip(local.data ? local : attribute(list, IFA_ADDRESS));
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

static void add_hop(struct network *network, struct route route, int link, struct span list)
{
    struct span via = attribute(list, RTA_VIA); /* A gateway of the other family. */
    size_t skip = offsetof(struct rtvia, rtvia_addr);

    route.link = link;
    route.gateway = to_ip(via.size > skip ? (struct span){via.data + skip, via.size - skip}
                                          : attribute(list, RTA_GATEWAY));
    APPEND(network->routes, network->route_count, route);
}

static bool is_default_route(struct span body, struct rtmsg *info)
{
    return copy(body, info, sizeof *info) && info->rtm_dst_len == 0 &&
           info->rtm_table == RT_TABLE_MAIN;
}

static void add_route(struct network *network, struct span body)
{
    struct rtmsg info;
    struct rtnexthop hop;

    if (!is_default_route(body, &info) || info.rtm_type != RTN_UNICAST)
        return;
    struct span list = after(body, sizeof info);
    struct span hops = attribute(list, RTA_MULTIPATH);
    struct route route = {
        .family = info.rtm_family,
        .metric = number_in(list, RTA_PRIORITY),
        .source = to_ip(attribute(list, RTA_PREFSRC)),
    };

    if (!hops.data)
        add_hop(network, route, (int)number_in(list, RTA_OIF), list);
    for (; copy(hops, &hop, sizeof hop) && hop.rtnh_len; hops = after(hops, hop.rtnh_len)) {
        struct span own = {hops.data, MIN(hop.rtnh_len, hops.size)};

        add_hop(network, route, hop.rtnh_ifindex, after(own, sizeof hop));
    }
}

/* Takes the first message off a datagram, and returns its type; 0 if there is none. */
static unsigned next_message(struct span *datagram, struct span *body)
{
    struct nlmsghdr header;

    if (!copy(*datagram, &header, sizeof header) || header.nlmsg_len < sizeof header)
        return 0;
    *body =
        after((struct span){datagram->data, MIN(header.nlmsg_len, datagram->size)}, sizeof header);
    *datagram = after(*datagram, header.nlmsg_len);
    return header.nlmsg_type;
}

static const struct dump {
    uint16_t request, reply;
    size_t header_size;
    void (*add)(struct network *network, struct span body);
} dumps[] = {
    {RTM_GETLINK, RTM_NEWLINK, sizeof(struct ifinfomsg), add_link},
    {RTM_GETADDR, RTM_NEWADDR, sizeof(struct ifaddrmsg), add_address},
    {RTM_GETROUTE, RTM_NEWROUTE, sizeof(struct rtmsg), add_route},
};

static int request_dump(int fd, const struct dump *dump)
{
    struct {
        struct nlmsghdr header;
        struct ifinfomsg any; /* The largest of the three; zeros ask for everything. */
    } request = {.header = {.nlmsg_len = NLMSG_LENGTH(dump->header_size),
                            .nlmsg_type = dump->request,
                            .nlmsg_flags = NLM_F_REQUEST | NLM_F_DUMP}};

    return send(fd, &request, request.header.nlmsg_len, 0) < 0 ? -errno : 0;
}

/* The kernel makes each datagram as the one before is taken, so there is never a wait. A dump
 * that a change has torn is good enough, since notice of that change follows. */
static int receive_dump(int fd, const struct dump *dump, struct network *network)
{
    char data[DATAGRAM_SIZE];

    for (;;) {
        ssize_t got = recv(fd, data, sizeof data, 0);
        struct span datagram = {data, got}, body;

        if (got <= 0)
            return got < 0 ? -errno : -EIO;
        for (unsigned type; (type = next_message(&datagram, &body));) {
            if (type == NLMSG_DONE || type == NLMSG_ERROR)
                return type == NLMSG_DONE ? 0 : -EIO;
            if (type == dump->reply)
                dump->add(network, body);
        }
    }
}

static int open_socket(uint32_t groups)
{
    struct sockaddr_nl local = {.nl_family = AF_NETLINK, .nl_groups = groups};
    int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC | SOCK_NONBLOCK, NETLINK_ROUTE);

    if (fd < 0)
        return -errno;
    if (bind(fd, (struct sockaddr *)&local, sizeof local) < 0) {
        int r = -errno;

        close(fd);
        return r;
    }
    return fd;
}

int netlink_read(struct network *network)
{
    int r = 0, fd = open_socket(0);

    *network = (struct network){0};
    if (fd < 0)
        return fd;
    for (size_t i = 0; i < COUNT(dumps) && r == 0; i++) {
        r = request_dump(fd, &dumps[i]);
        if (r == 0)
            r = receive_dump(fd, &dumps[i], network);
    }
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
    return open_socket(RTMGRP_LINK | RTMGRP_IPV4_IFADDR | RTMGRP_IPV6_IFADDR | RTMGRP_IPV4_ROUTE |
                       RTMGRP_IPV6_ROUTE);
}

static bool matters(struct span datagram)
{
    struct span body;
    struct rtmsg route;

    for (unsigned type; (type = next_message(&datagram, &body));)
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
        changed |= matters((struct span){data, got});
    }
    return changed;
}
