/* The machine's addresses, read again whenever the kernel reports a change. */
#include <arpa/inet.h>

#include "daemon/base/loop.h"
#include "daemon/base/notice.h"
#include "daemon/metrics/name_set.h"
#include "daemon/metrics/network/uplink.h"
#include "proto/base/alloc.h"

#define SETTLE (100 * MILLISECOND) /* Changes come in bursts. */
#define RETRY SECOND
#define TOPIC "interface"

struct addresses {
    struct event *watch;
    struct event *timer;
    struct name_set names;
};

static void publish_ip(struct reader *reader, const char *name, const struct ip *ip)
{
    char text[INET6_ADDRSTRLEN];

    publish_text(reader, name, ip ? inet_ntop(ip->family, ip->bytes, text, sizeof text) : NULL);
}

static void publish_address(struct reader *reader, const char *name, const struct address *address)
{
    publish_ip(reader, name, address ? &address->ip : NULL);
}

static struct uplink choose(const struct network *network, const char *setting, int family)
{
    return streq(setting, "auto") ? uplink_choose(network, family)
                                  : uplink_on(network, uplink_named(network, setting), family);
}

static void publish_uplink(struct reader *reader, const struct network *network)
{
    const char *setting = reader->env->config.interface;
    struct uplink uplink = choose(network, setting, AF_UNSPEC);

    if (uplink.link || streq(setting, "auto"))
        notice_clear(TOPIC);
    else
        notice_set(TOPIC,
                   "interface: there is no network interface called %s; \"ip link\" lists them",
                   setting);
    publish_address(reader, "ip", uplink.address);
    publish_address(reader, "ip_other",
                    uplink.address ? NULL : uplink_choose(network, AF_UNSPEC).address);
    publish_address(reader, "ip4", choose(network, setting, AF_INET).address);
    publish_address(reader, "ip6", choose(network, setting, AF_INET6).address);
    publish_ip(reader, "gateway", uplink.route ? &uplink.route->gateway : NULL);
    publish_text(reader, "iface", uplink.link ? uplink.link->name : NULL);
    stpncpy(reader->env->uplink, uplink.link ? uplink.link->name : "", IF_NAMESIZE);
}

static void publish_links(struct reader *reader, const struct network *network)
{
    struct addresses *addresses = reader->state;
    struct name_set names = {0};
    struct buffer others = {0};

    for (size_t i = 0; i < network->link_count; i++) {
        const struct link *link = &network->links[i];
        struct uplink own = uplink_on(network, link, AF_UNSPEC);
        struct buffer name = {0};

        if (link->loopback)
            continue;
        buffer_add_text(&name, "ip.");
        value_name_append(&name, link->name, '_');
        name_set_add(&names, name.data);
        publish_address(reader, name.data, own.address);
        if (!streq(link->name, reader->env->uplink) && uplink_leads_out(network, &own))
            list_add(&others, name.data);
        buffer_free(&name);
    }
    publish_list(reader, "links", &others);
    name_set_replace(reader, &addresses->names, &names);
}

static void read_after(struct addresses *addresses, usec_t delay)
{
    if (!evtimer_pending(addresses->timer, NULL))
        timeout_set(addresses->timer, delay);
}

static void on_netlink(evutil_socket_t fd, UNUSED short what, void *context)
{
    if (netlink_drain(fd))
        read_after(context, SETTLE);
}

static void on_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *context)
{
    addresses_reader.read(context);
    reader_report_change(context);
}

static void start_watching(struct addresses *addresses, struct event_base *loop)
{
    int fd = netlink_watch();

    if (fd >= 0)
        addresses->watch = watch_own(loop, fd, on_netlink, addresses);
}

static void read_addresses(struct reader *reader)
{
    struct addresses *addresses = reader->state;
    struct network network;

    if (!addresses->timer)
        addresses->timer = must(evtimer_new(reader->env->loop, on_timer, reader));
    /* Watch first and read second, so that no change is missed. */
    if (!addresses->watch)
        start_watching(addresses, reader->env->loop);
    if (netlink_read(&network) < 0 || !addresses->watch)
        read_after(addresses, RETRY);
    publish_uplink(reader, &network);
    publish_links(reader, &network);
    network_free(&network);
}

static void stop_watching(struct reader *reader)
{
    struct addresses *addresses = reader->state;

    unwatch_own(addresses->watch);
    event_free(addresses->timer);
    addresses->watch = addresses->timer = NULL;
}

static void release_addresses(struct reader *reader)
{
    struct addresses *addresses = reader->state;

    name_set_free(&addresses->names);
    notice_clear(TOPIC);
}

const struct reader_kind addresses_reader = {
    .names = WORDS("ip", "ip4", "ip6", "ip_other", "iface", "gateway", "ip.", "links"),
    .schedule = READ_ON_OWN_EVENTS,
    .state_size = sizeof(struct addresses),
    .read = read_addresses,
    .stop = stop_watching,
    .release = release_addresses,
};
