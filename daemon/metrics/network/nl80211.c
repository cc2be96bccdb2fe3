#include "daemon/metrics/network/nl80211.h"

#include <linux/genetlink.h>
#include <linux/nl80211.h>
#include <unistd.h>

#include "daemon/metrics/network/netlink_message.h"
#include "daemon/metrics/sysfile.h"

struct radio_search {
    const char *preferred;
    uint16_t family;
    struct radio radio;
    uint32_t index;
    bool is_client;
    int score;
};

static struct message_part attribute_of(struct message_part body, unsigned type)
{
    return part_attribute(part_after(body, GENL_HDRLEN), type);
}

static void take_family(void *context, struct message_part body)
{
    struct radio_search *search = context;

    part_copy(attribute_of(body, CTRL_ATTR_FAMILY_ID), &search->family, sizeof search->family);
}

static void take_interface(void *context, struct message_part body)
{
    struct radio_search *search = context;
    struct message_part list = part_after(body, GENL_HDRLEN);
    uint32_t type = part_number(list, NL80211_ATTR_IFTYPE);
    bool is_client = type == NL80211_IFTYPE_STATION || type == NL80211_IFTYPE_P2P_CLIENT;
    struct radio radio = {0};

    part_copy(part_attribute(list, NL80211_ATTR_IFNAME), radio.link, sizeof radio.link - 1);
    part_copy(part_attribute(list, NL80211_ATTR_SSID), radio.ssid, SSID_MOST);

    /* Some kernels do not report a client's SSID, but still report its signal. */
    bool is_preferred = streq(radio.link, search->preferred);
    int score = 4 * (is_preferred && (is_client || *radio.ssid)) + 2 * !!*radio.ssid + is_client;
    if (score <= search->score)
        return;
    search->radio = radio;
    search->index = part_number(list, NL80211_ATTR_IFINDEX);
    search->is_client = is_client;
    search->score = score;
}

/* A client's first station is its access point. */
static void take_station(void *context, struct message_part body)
{
    struct radio_search *search = context;
    struct message_part info = attribute_of(body, NL80211_ATTR_STA_INFO);
    int8_t level = 0;

    part_copy(part_attribute(info, NL80211_STA_INFO_SIGNAL), &level, sizeof level);
    if (!search->radio.level && level < 0)
        search->radio.level = (int)level;
}

/* A command, with one attribute unless its value has no data. */
struct wifi_command {
    uint8_t number;
    void (*take)(void *context, struct message_part body);
    uint16_t attribute;
    struct message_part value;
};

static bool ask(int fd, uint16_t family, struct wifi_command command, struct radio_search *search)
{
    struct {
        struct genlmsghdr header;
        struct nlattr attribute;
        char value[GENL_NAMSIZ];
    } body = {{command.number, 1}, {NLA_HDRLEN + command.value.size, command.attribute}};
    size_t size = GENL_HDRLEN + (command.value.data ? NLA_ALIGN(body.attribute.nla_len) : 0);
    struct netlink_request request = {
        family, family, {(char *)&body, size}, command.take, .is_dump = family != GENL_ID_CTRL};

    part_copy(command.value, body.value, sizeof body.value);
    return netlink_call(fd, &request, search) == 0;
}

struct radio nl80211_read(const char *preferred)
{
    struct radio_search search = {preferred};
    struct message_part name = {NL80211_GENL_NAME, sizeof NL80211_GENL_NAME};
    struct message_part index = {(char *)&search.index, sizeof search.index};
    struct wifi_command family = {CTRL_CMD_GETFAMILY, take_family, CTRL_ATTR_FAMILY_NAME, name};
    struct wifi_command interfaces = {NL80211_CMD_GET_INTERFACE, take_interface};
    struct wifi_command stations = {NL80211_CMD_GET_STATION, take_station, NL80211_ATTR_IFINDEX,
                                    index};
    int fd = netlink_socket(NETLINK_GENERIC, 0);

    if (fd < 0)
        return search.radio;
    if (ask(fd, GENL_ID_CTRL, family, &search) && ask(fd, search.family, interfaces, &search) &&
        search.is_client)
        ask(fd, search.family, stations, &search);
    close(fd);
    return search.radio;
}

bool nl80211_is_present(void)
{
    return sysfile_any("/sys/class/ieee80211/*");
}
