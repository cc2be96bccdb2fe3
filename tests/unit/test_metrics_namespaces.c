/* Addresses, mounts and the host name on the real kernel, in namespaces that need no root. Each
 * cable is a veth pair, whose far end is pulled by taking it down. */
#include "tests/unit/metrics_fixture.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/if_tun.h>
#include <net/if.h>
#include <sched.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/mount.h>
#include <unistd.h>

#include "daemon/base/notice.h"
#include "daemon/metrics/sysfile.h"
#include "proto/base/alloc.h"

enum { EXIT_SKIP = 77 };

static bool succeeds(const char *commands)
{
    char *script = xasprintf("PATH=$PATH:/usr/sbin:/sbin; set -e; %s", commands);
    int status = system(script);

    free(script);
    return status == 0;
}

static void shell(const char *commands)
{
    assert_true(succeeds(commands));
}

static void skip_because(const char *reason)
{
    print_message("%s\n", reason);
    skip();
}

/* A link with carrier and, unless `address` is NULL, that address and no other. */
static void cable(const char *name, const char *address)
{
    char *commands =
        xasprintf("n='%s' a='%s'; ip link add $n type veth peer name far-$n;"
                  "for end in $n far-$n; do ip link set $end addrgenmode none up; done;"
                  "case $a in *:*) a=\"$a nodad\"; esac;"
                  "[ -z \"$a\" ] || ip address add $a dev $n",
                  name, address ? address : "");

    shell(commands);
    free(commands);
}

/* With no ticks, so that only the kernel's notices can cause a reading. */
static void new_network(void)
{
    assert_int_equal(unshare(CLONE_NEWNET), 0);
    if (!succeeds("ip link set lo up; ip link add br0 type bridge; ip link add ve0 type veth;"
                  "ip link set ve0 addrgenmode none; ip link del br0; ip link del ve0"))
        skip_because("this needs iproute2, and a kernel with veth, bridges and IPv6");
    start((struct metrics_config){.interval = NO_TICKS});
    want("ip");
}

/* Reads again, for tests that check that nothing has changed. */
static void assert_uplink(const char *ip, const char *iface, const char *gateway)
{
    want("");
    want("ip");
    assert_value("ip", ip);
    assert_value("iface", iface);
    assert_value("gateway", gateway);
}

TEST(loopback_never_counts)
{
    new_network();
    shell("ip address add 10.9.9.9/32 dev lo; ip route add default dev lo");
    assert_uplink(NONE, NONE, NONE);
    assert_value("ip4", NONE);
    assert_value("ip6", NONE);
}

TEST(the_default_route_decides_whatever_the_name)
{
    new_network();
    cable("eth0", "10.0.0.5/24");
    cable("veth7", "192.168.1.20/24");
    assert_uplink("10.0.0.5", "eth0", NONE);
    shell("ip route add default via 192.168.1.1 metric 600");
    await_value("ip", "192.168.1.20");
    assert_uplink("192.168.1.20", "veth7", "192.168.1.1");
    shell("ip route add default via 10.0.0.1 metric 100");
    await_value("gateway", "10.0.0.1");
    assert_value("ip", "10.0.0.5");
}

TEST(the_source_is_the_one_that_the_route_would_use)
{
    new_network();
    cable("eth0", "10.0.0.5/24");
    shell("ip address add 192.168.1.20/24 dev eth0; ip address add 192.168.1.21/24 dev eth0;"
          "ip route add default via 192.168.1.1");
    assert_uplink("192.168.1.20", "eth0", "192.168.1.1");
    shell("ip route replace default via 192.168.1.1 src 192.168.1.21");
    await_value("ip", "192.168.1.21");
}

TEST(other_tables_and_dead_ends_are_no_default_route)
{
    new_network();
    cable("eth0", "10.0.0.5/24");
    cable("eth1", "10.1.0.5/24");
    shell("ip route add default via 10.1.0.1 table 7; ip route add unreachable default;"
          "ip route add 0.0.0.0/1 via 10.1.0.1");
    assert_uplink("10.0.0.5", "eth0", NONE);
}

TEST(late_dhcp_and_a_pulled_cable_are_followed)
{
    new_network();
    cable("eth0", NULL);
    await_value("ip.eth0", NONE);
    assert_value("ip", NONE);
    shell("ip address add 192.168.100.200/24 dev eth0; ip route add default via 192.168.100.1");
    await_value("ip", "192.168.100.200");
    shell("ip link set far-eth0 down");
    await_value("ip", NONE);
    assert_value("ip.eth0", NONE);
    assert_value("gateway", NONE);
    shell("ip link set far-eth0 up");
    await_value("ip", "192.168.100.200");
    shell("ip address flush dev eth0");
    await_value("ip", NONE);
}

TEST(a_pulled_cable_gives_way_to_the_next_route)
{
    new_network();
    cable("wlan0", "10.1.0.5/24");
    cable("eth0", "10.0.0.5/24");
    assert_uplink("10.0.0.5", "eth0", NONE);
    shell("ip route add default via 10.0.0.1 metric 1; ip route add default via 10.1.0.1 metric 2");
    assert_uplink("10.0.0.5", "eth0", "10.0.0.1");
    shell("ip link set far-eth0 down");
    await_value("iface", "wlan0");
    assert_value("gateway", "10.1.0.1");
}

TEST(a_route_may_have_several_hops)
{
    new_network();
    cable("eth0", "10.0.0.5/24");
    cable("eth1", "10.1.0.5/24");
    if (!succeeds("ip route add default nexthop via 10.0.0.1 nexthop via 10.1.0.1"))
        skip_because("this kernel has no multipath routes");
    assert_uplink("10.0.0.5", "eth0", "10.0.0.1");
    shell("ip link set far-eth0 down");
    await_value("gateway", "10.1.0.1");
}

TEST(container_bridges_never_count)
{
    new_network();
    shell("i=0; for b in docker0 br-0123456789ab virbr0 custom; do i=$((i + 1));"
          "ip link add $b up type bridge; ip address add 172.17.$i.1/24 dev $b;"
          "ip link add veth$i up master $b type veth peer name far$i;"
          "ip link set far$i addrgenmode none up;"
          "ip address add fe80::$i/64 dev veth$i nodad; done;"
          "ip route add default via 172.17.1.2");
    await_value("ip.docker0", "172.17.1.1");
    await_value("ip.custom", "172.17.4.1");
    assert_uplink(NONE, NONE, NONE);
    cable("eth0", "169.254.3.4/16");
    await_value("ip", "169.254.3.4");
}

TEST(a_bridge_with_a_real_port_counts)
{
    new_network();
    cable("eth0", "fe80::1/64");
    shell("ip link add br-lan up type bridge; ip link set eth0 master br-lan;"
          "ip address add 10.0.0.5/24 dev br-lan");
    await_value("ip", "10.0.0.5");
    assert_value("iface", "br-lan");
}

TEST(link_local_is_the_last_resort)
{
    new_network();
    cable("eth0", "fe80::5/64");
    assert_uplink("fe80::5", "eth0", NONE);
    shell("ip address add 169.254.3.4/16 dev eth0; ip route add default dev eth0");
    assert_uplink("169.254.3.4", "eth0", NONE);
    cable("eth1", "fd00::5/64");
    assert_uplink("fd00::5", "eth1", NONE);
}

TEST(an_ipv6_only_box_shows_its_address_whole)
{
    static const char whole[] = "2001:db8:1234:5678:9abc:def0:1234:5678";

    new_network();
    cable("eth0", "2001:db8:1234:5678:9abc:def0:1234:5678/64");
    shell("for a in fe80::5/64 fd00::5/64 '2001:db8::5/64 preferred_lft 0'; do "
          "ip address add $a dev eth0 nodad; done; ip route add default via fe80::1 dev eth0");
    assert_uplink(whole, "eth0", "fe80::1");
    assert_value("ip4", NONE);

    cable("eth1", "10.0.0.5/24");
    assert_uplink(whole, "eth0", "fe80::1");
    assert_value("ip4", "10.0.0.5");
    shell("ip route add default via 10.0.0.1");
    await_value("ip", "10.0.0.5");
    assert_value("ip6", whole);
}

TEST(a_tunnel_is_a_value_but_no_real_link)
{
    new_network();
    if (!succeeds("ip tuntap add vpn0 mode tun"))
        skip_because("this needs access to /dev/net/tun");
    struct ifreq request = {.ifr_name = "vpn0", .ifr_flags = IFF_TUN | IFF_NO_PI};
    int tunnel = open("/dev/net/tun", O_RDWR | O_CLOEXEC);

    assert_int_equal(ioctl(tunnel, TUNSETIFF, &request), 0);
    shell("ip link set vpn0 up; ip address add 10.8.0.2 peer 10.8.0.1 dev vpn0");
    await_value("ip.vpn0", "10.8.0.2");
    assert_value("ip", NONE);
    shell("ip route add default dev vpn0");
    await_value("ip", "10.8.0.2");
    close(tunnel);
}

TEST(a_link_takes_its_name_with_it)
{
    new_network();
    cable("a{b|\xff", "10.0.0.5/24");
    await_value("ip.a_b__", "10.0.0.5");
    assert_value("iface", "a{b|\uFFFD");
    shell("ip link set 'a{b|\xff' down; ip link set 'a{b|\xff' name lan up");
    await_value("ip.lan", "10.0.0.5");
    assert_value("ip.a_b__", ABSENT);
    shell("ip link del lan");
    await_value("ip.lan", ABSENT);
}

TEST(a_storm_of_changes_ends_in_the_right_address)
{
    new_network();
    cable("eth0", "10.0.0.5/8");
    assert_uplink("10.0.0.5", "eth0", NONE);
    /* More than the socket holds, so that the notice which matters is lost. */
    shell("{ seq 0 4999 | while read i; do echo route add 11.$((i / 256)).$((i % 256)).0/24 dev "
          "eth0; done; echo route add default via 10.0.0.1; } | ip -batch -");
    await_value("gateway", "10.0.0.1");
}

static void put_traffic(int bytes)
{
    put("/proc/net/dev",
        "Inter-|   Receive\n face |bytes packets\n"
        " veth0: 5 0 0 0 0 0 0 0 5 0 0 0 0 0 0 0\n"
        "  eth0:%d 1 0 0 0 0 0 0 %d 1 0 0 0 0 0 0\n",
        bytes, 4 * bytes);
    run_for(30 * MILLISECOND);
    want("");
    want("net_rx wifi");
}

TEST(rates_and_signal_are_those_of_the_uplink)
{
    new_network();
    cable("eth0", "10.0.0.5/24");
    put("/proc/net/wireless", "wlan1: 0000 20. -90. -256\n eth0: 0000 60. -50. -256\n");
    put_traffic(0);
    put_traffic(100000);
    assert_int_equal(number("net_tx") / number("net_rx") + 0.5, 4);
    assert_value("wifi", "-50");
    put_traffic(10);
    assert_value("net_rx", "0");
    shell("ip link del eth0");
    put_traffic(20);
    assert_value("net_rx", NONE);
}

TEST(the_host_name_is_followed)
{
    sysfile_set_root("");
    start((struct metrics_config){.interval = QUICK});
    want("hostname");
    assert_int_equal(sethostname("renamed", strlen("renamed")), 0);
    await_value("hostname", "renamed");
}

static const char *watch_folder(void)
{
    const char *folder = in_tree("/disk/");

    sysfile_set_root("");
    start((struct metrics_config){.interval = QUICK, .mounts = folder});
    want("disk");
    await_value("disk_state", "unmounted");
    return folder;
}

TEST(a_real_mount_is_told_from_a_bound_folder)
{
    const char *folder = watch_folder();

    assert_int_equal(mount(folder, folder, NULL, MS_BIND, NULL), 0);
    int before = ticks("disk");
    await(ticks("disk") > before + 1);
    assert_value("disk_state", "unmounted");

    assert_int_equal(mount("tmpfs", folder, "tmpfs", 0, "size=512m"), 0);
    await_value("disk_total", "536870912");
    assert_int_equal(umount2(folder, MNT_DETACH), 0);
    await_value("disk_state", "unmounted");
    assert_int_equal(umount2(folder, MNT_DETACH), 0);
}

TEST(a_file_system_whose_server_is_silent_has_no_answer)
{
    const char *folder = watch_folder();
    int server = open("/dev/fuse", O_RDWR | O_CLOEXEC);
    char options[80];

    snprintf(options, sizeof options, "fd=%d,rootmode=40000,user_id=0,group_id=0", server);
    if (mount("silent", folder, "fuse", 0, options) < 0) {
        close(server);
        skip_because("this needs access to /dev/fuse");
    }
    await_value("disk_state", "no answer");
    read_all();
    assert_true(number("uptime") > 0);
    close(server);
    await_value("disk_state", "unreadable");
    assert_int_equal(umount2(folder, MNT_DETACH), 0);
}

TEST(the_list_of_links_has_only_the_others_that_lead_out)
{
    new_network();
    cable("eth0", "10.0.0.5/24");
    cable("eth1", "fe80::5/64");
    cable("veth3", "172.18.0.1/24");
    cable("docker0", "172.17.0.1/24");
    shell("ip link add custom up type bridge; ip address add 172.19.0.1/24 dev custom;"
          "ip link set far-veth3 master custom; ip link set far-veth3 down;"
          "ip link set far-veth3 name veth4 up; ip route add default via 10.0.0.1");
    assert_uplink("10.0.0.5", "eth0", "10.0.0.1");
    assert_value("links", NONE);
    cable("wg0", "10.8.0.2/24");
    cable("zt0", "fd00::2/64");
    await_value("links", "ip.wg0 ip.zt0");
}

TEST(the_interface_can_be_chosen)
{
    new_network();
    cable("wan", "203.0.113.5/24");
    shell("ip route add default via 203.0.113.1");
    start((struct metrics_config){.interval = NO_TICKS, .interface = "eth0"});
    assert_uplink(NONE, NONE, NONE);
    assert_non_null(strstr(notice_at(0), "no network interface called eth0"));
    assert_value("ip_other", "203.0.113.5");

    cable("eth0", NULL);
    assert_uplink(NONE, "eth0", NONE);
    assert_null(notice_at(0));
    shell("ip address add 192.168.1.1/24 dev eth0; ip address add fd00::1/64 dev eth0 nodad");
    assert_uplink("192.168.1.1", "eth0", NONE);
    assert_value("ip6", "fd00::1");
    assert_value("links", "ip.wan");
    assert_value("ip_other", NONE);
    put_traffic(0);
    put_traffic(100000);
    assert_int_equal(number("net_tx") / number("net_rx") + 0.5, 4);
    assert_value("iface_label", "eth0");
}

static bool write_to(const char *path, const char *text)
{
    FILE *file = fopen(path, "we");

    return file && (fputs(text, file), fclose(file) == 0);
}

static bool enter_namespaces(void)
{
    char users[32], groups[32];

    snprintf(users, sizeof users, "0 %u 1", getuid());
    snprintf(groups, sizeof groups, "0 %u 1", getgid());
    return unshare(CLONE_NEWUSER | CLONE_NEWNET | CLONE_NEWNS | CLONE_NEWUTS) == 0 &&
           write_to("/proc/self/uid_map", users) && write_to("/proc/self/setgroups", "deny") &&
           write_to("/proc/self/gid_map", groups) &&
           mount(NULL, "/", NULL, MS_REC | MS_PRIVATE, NULL) == 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(loopback_never_counts),
        FIXTURE_TEST(the_default_route_decides_whatever_the_name),
        FIXTURE_TEST(the_source_is_the_one_that_the_route_would_use),
        FIXTURE_TEST(other_tables_and_dead_ends_are_no_default_route),
        FIXTURE_TEST(late_dhcp_and_a_pulled_cable_are_followed),
        FIXTURE_TEST(a_pulled_cable_gives_way_to_the_next_route),
        FIXTURE_TEST(a_route_may_have_several_hops),
        FIXTURE_TEST(container_bridges_never_count),
        FIXTURE_TEST(a_bridge_with_a_real_port_counts),
        FIXTURE_TEST(link_local_is_the_last_resort),
        FIXTURE_TEST(an_ipv6_only_box_shows_its_address_whole),
        FIXTURE_TEST(a_tunnel_is_a_value_but_no_real_link),
        FIXTURE_TEST(a_link_takes_its_name_with_it),
        FIXTURE_TEST(a_storm_of_changes_ends_in_the_right_address),
        FIXTURE_TEST(rates_and_signal_are_those_of_the_uplink),
        FIXTURE_TEST(the_host_name_is_followed),
        FIXTURE_TEST(a_real_mount_is_told_from_a_bound_folder),
        FIXTURE_TEST(a_file_system_whose_server_is_silent_has_no_answer),
        FIXTURE_TEST(the_list_of_links_has_only_the_others_that_lead_out),
        FIXTURE_TEST(the_interface_can_be_chosen),
    };

    if (!enter_namespaces()) {
        printf("skipped: cannot make a user namespace: %s\n", strerror(errno));
        return EXIT_SKIP;
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
