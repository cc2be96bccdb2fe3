"""Imagined machines for the built-in pages. Each gives every value, so that none is the host's."""
import math


def listed(name, **members):
    """A list and its values, each given as (label, value). An underscore stands for a dot."""
    members = {key.replace("_", "."): pair for key, pair in members.items()}
    return {name: " ".join(members), **{key: value for key, (_, value) in members.items()},
            **{f"{key}_label": label for key, (label, _) in members.items()}}


OFFLINE = dict(
    name="raspberrypi", ip="", iface="", gateway="", ssid="", links="", net_rx=0, net_tx=0,
    time="14:05", ampm="", weekday_long="Monday", day="21 Dec", uptime=1060000, cpu=23,
    mem=41, load=.42, temp="", fan="", cpu_freq="", sensors="", fans="", disk_free=23e9,
    disk_total=62e9, disk2_label="", battery=82, battery_state="charging", battery_time=7500,
    raid_rebuild="", **listed("disks", disk=("/", 62)))
WIRED = dict(
    OFFLINE, name="nas", ip="10.0.0.5", iface="eth0", gateway="10.0.0.1", temp=47.2, cpu_freq=1800,
    net_rx=1.3e6, net_tx=48e3, battery_state="full", battery=100, battery_time="",
    **listed("sensors", temp_cpu=("CPU", 47.2)))
HOME = dict(
    WIRED, name="raspberrypi", ip="192.168.1.42", iface="wlan0", ssid="Home-5G", wifi=-52, fan=3120,
    battery=82, battery_state="discharging", battery_time=7500,
    **listed("links", ip_wg0=("wg0", "10.8.0.6")),
    **listed("disks", disk=("System", 62), disk2=("Media", 81), disk3=("Backup", 34)),
    **listed("sensors", temp_cpu=("CPU", 47.2), temp_nvme0=("nvme0", 41), temp_sda=("sda", 34)),
    **listed("fans", fan_case=("Fan", 3120)))
CROWDED = dict(
    HOME, name="a-rather-long-host-name-01", ip="255.255.255.255", iface="wlx00c0ca123456",
    ssid="FRITZ!Box 7590 Guest Network", wifi=-100, time="12:59", ampm="PM",
    weekday_long="Wednesday", day="30 Sep", cpu=100, mem=100, temp=105,
    load=12.5, net_rx=118e6, net_tx=118e6, battery=100,
    **listed("disks", disk=("/", 100), disk2=("backup-disk-2", 42),
             **{f"disk{n}": (f"pool{n}", 11 * n) for n in range(3, 9)}))
ADDRESS6 = "2001:db8:1234:5678:9abc:def0:1234:5678"
IPV6 = dict(WIRED, ip=ADDRESS6, ip6=ADDRESS6, gateway="fe80::1")
TUNNELS = dict(
    HOME, name="k3s-worker-rpi5-03", iface="enx00e04c680123", ip="192.168.178.103",
    **listed("links", ip_wg0=("wg0", "fd7a:115c:a1e0:ab12:4843:cd96:6258:b240"),
             ip_tailscale0=("tailscale0", "100.101.102.103")))


def become(daemon, machine):
    """Sets the values, after a past for the graphs."""
    for n in range(127):
        busy = .22 + .06 * math.sin(n / 2) + .05 * math.sin(n / 5)
        busy += .3 * math.exp(-((n - 50) / 7) ** 2) + .65 * math.exp(-((n - 92) / 11) ** 2)
        daemon.do("set", values={"cpu": 100 * busy, "temp": 38 + 40 * busy,
                                 "net_rx": 4 * busy * machine["net_rx"]})
    daemon.do("set", values=machine)
    return daemon
