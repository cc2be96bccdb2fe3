"""The readers against a real kernel's drivers, from inside the service's sandbox."""
import json

import pytest

from machine import until

DEVICES = """-blockdev null-co,node-name=sata,read-zeroes=on -device ide-hd,drive=sata
    -blockdev null-co,node-name=flash,read-zeroes=on -device nvme,drive=flash,serial=1""".split()
CONFIG = """[panel]
model = ssd1306-128x64
bus = sim
[status]
pages = none
interval = 200ms
[care]
dim_after = off"""


@pytest.fixture(scope="module", autouse=True)
def service(booted):
    booted.install()
    booted.append("/etc/oledd/oledd.conf", CONFIG)
    booted.run("systemctl start oledd")


def values(guest):
    return json.loads(guest.run("oledctl --json values"))["values"]


def expect(guest, wanted):
    def pick(seen):
        return {name: seen.get(name, "absent") for name in wanted}

    until(lambda: pick(values(guest)), wanted)


def use(guest, *names):
    """Keeps their readers running, as a page would."""
    item = {"type": "text", "format": " ".join(f"{{{name}}}" for name in names)}
    guest.run(f"oledctl send <<'END'\n{json.dumps([item])}\nEND")


def loop_device(guest):
    return guest.run("f=$(mktemp -p /var/tmp); truncate -s 64M $f; losetup --find --show $f")


def test_asking_about_wifi_loads_no_module(guest):
    expect(guest, {"ssid": None, "wifi": None, "battery": None})
    assert "cfg80211" not in guest.run("cat /proc/modules")


def test_wifi_follows_the_network(guest):
    guest.append("/run/hostapd.conf", "interface=wlan1\nssid=Café 5G\nchannel=1")
    guest.run("""modprobe mac80211_hwsim; udevadm settle
        systemd-run --unit=ap hostapd /run/hostapd.conf""")
    expect(guest, {"ssid": "Café 5G", "wifi": None})

    guest.run("""ip link set wlan0 up; iw wlan0 connect -w 'Café 5G' 2412
        ip address add 192.0.2.7/24 dev wlan0""")
    level = int(guest.run("iw wlan0 link | awk '/signal:/ { print $2 }'"))
    assert -110 < level < 0
    expect(guest, {"ssid": "Café 5G", "iface": "wlan0", "iface_label": "Café 5G", "wifi": level,
                   "wifi_quality": min(100, round((level + 110) / 0.7, 1))})

    # The signal does not come from the old wireless extensions.
    process = guest.show("oledd", "MainPID")
    inside = f"nsenter --target {process} --mount"
    guest.run(f"{inside} mount --types tmpfs empty /proc/{process}/net")
    expect(guest, {"wifi": level, "net_rx.wlan0": "absent"})
    guest.run(f"{inside} umount /proc/{process}/net")
    until(lambda: values(guest).get("net_rx.wlan0") is not None)

    guest.run("iw wlan0 disconnect; systemctl stop ap")
    expect(guest, {"ssid": None, "wifi": None, "wifi_quality": None})
    guest.run("modprobe --remove mac80211_hwsim")


def test_a_battery_and_its_chargers(guest):
    guest.run("modprobe test_power")
    expect(guest, {"battery": 50, "battery_state": "discharging", "battery_time": 3600, "mains": 1})
    guest.run("""cd /sys/module/test_power/parameters
        printf off >ac_online; printf off >usb_online; printf 7 >battery_capacity
        printf not-charging >battery_status""")
    expect(guest, {"battery": 7, "battery_state": "not charging", "battery_time": None, "mains": 0})
    guest.run("printf false >/sys/module/test_power/parameters/battery_present")
    expect(guest, {"battery": None, "battery_state": None, "mains": 0})


def test_a_fan_and_a_dip_while_the_daemon_was_stopped(guest):
    guest.run("modprobe pi; udevadm trigger --settle --subsystem-match=hwmon")
    expect(guest, {"fan": 2400, "fans": "fan.pwmfan", "undervoltage": 0, "undervoltage_seen": 0})
    guest.run("""systemctl stop oledd
        echo 1 >/sys/module/pi/parameters/alarm; echo 0 >/sys/module/pi/parameters/alarm
        udevadm trigger --settle --subsystem-match=hwmon; systemctl start oledd""")
    expect(guest, {"undervoltage": 0, "undervoltage_seen": 1})


def test_an_idle_disk_is_sent_no_command(guest):
    def commands():
        return guest.run("cat /sys/block/sda/device/iorequest_cnt")

    guest.run("modprobe --all ata_piix sd_mod nvme drivetemp; udevadm settle")
    use(guest, "sensors")
    assert guest.run("cat /sys/block/sda/queue/rotational") == "1"
    degrees = int(guest.run("cat /sys/block/sda/device/hwmon/*/temp1_input")) / 1000
    until(lambda: guest.run("dd if=/dev/sda of=/dev/null count=1 iflag=direct")
          and values(guest).get("temp.sda"), degrees)
    expect(guest, {"temp.drivetemp": degrees, "temp.nvme0": 49.9})
    assert values(guest)["sensors"].split()[:3] == ["temp.cpu_thermal", "temp.nvme0", "temp.sda"]

    guest.run("oledctl values; sleep 1")
    before = commands()
    guest.run("sleep 3")
    expect(guest, {"temp.sda": degrees})
    assert commands() == before


def test_arrays(guest):
    guest.run("""ln -s /dev/null /etc/udev/rules.d/64-md-raid-assembly.rules
        udevadm control --reload; modprobe --all loop raid1""")
    a, b, c, d = (loop_device(guest) for _ in range(4))
    guest.run(f"""mdadm --create /dev/md0 --run --level=1 --assume-clean -n 2 {a} {b}
        mdadm --create /dev/md1 --run --metadata=ddf -n 2 {c} {d}""")
    assert "external:ddf" in guest.run("cat /proc/mdstat")
    expect(guest, {"raid_degraded": 0})
    guest.run(f"mdadm /dev/md0 --fail {b}")
    expect(guest, {"raid_degraded": 1})
    guest.run("mdadm --stop /dev/md0")
    expect(guest, {"raid_degraded": 0})
    guest.run(f"mdadm --zero-superblock {a}; mdadm --incremental {b} || true")
    assert guest.run("grep --count inactive /proc/mdstat") == "2"
    expect(guest, {"raid_degraded": 1})
    guest.run("mdadm --stop --scan")


def test_units(guest):
    guest.append("/run/systemd/system/web.service", "[Service]\nExecStart=sleep infinity")
    guest.run("ln -s web.service /run/systemd/system/www.service; systemctl daemon-reload")
    use(guest, "unit.web", "unit.www", "unit.oledd.socket", "unit.wbe", "unit.getty@")
    expect(guest, {"unit.web": "inactive", "unit.oledd.socket": "active", "unit.wbe": "inactive"})
    assert "unit.wbe: systemd has no such unit" in guest.run("oledctl status")
    guest.run("systemctl start web")
    expect(guest, {"unit.web": "active", "unit.www": "active"})
    guest.run("systemctl kill --signal=KILL web")
    expect(guest, {"unit.web": "failed"})


def test_auto_follows_mounts(guest):
    expect(guest, {"disks": "disk", "disk_label": "System"})
    named, plain = loop_device(guest), loop_device(guest)
    bare = "/srv/dev-disk-by-uuid-1b2c3d4e-0000-4000-8000-123456789abc"
    guest.run(f"""mkfs.ext4 -q -L 'Fotos für mich' {named}; mkfs.ext4 -q {plain}
        udevadm trigger --settle {named}
        mount --mkdir {named} '/mnt/My Disk'; mount --mkdir {plain} {bare}
        mount --mkdir --bind {bare}/lost+found /export""")
    total = int(guest.run("df --block-size=1 --output=size '/mnt/My Disk' | tail -n 1"))
    expect(guest, {"disks": "disk disk2 disk3", "disk2_mount": "/mnt/My Disk", "disk2_total": total,
                   "disk2_label": "Fotos für mich", "disk3_label": "1b2c3d4e"})
    guest.run(f"umount {named}; umount --all-targets {plain}")
    expect(guest, {"disks": "disk", "disk2": "absent"})


def test_an_automount_expires_while_it_is_shown(guest):
    def is_mounted():
        return " /mnt/auto ext4 " in guest.run("cat /proc/mounts")

    device = loop_device(guest)
    guest.run(f"""mkfs.ext4 -q {device}; udevadm trigger --settle {device}
        systemd-mount --automount=yes --timeout-idle-sec=6 {device} /mnt/auto""")
    use(guest, "disk2")
    # The premise: a look every second keeps it mounted for well over its timeout.
    mounted = guest.run("ls /mnt/auto; for _ in {1..12}; do sleep 1; grep -c '/mnt/auto ext4' "
                        "/proc/mounts; stat --file-system /mnt/auto >/dev/null; done")
    assert mounted.split()[1:] == ["1"] * 12
    until(lambda: guest.run("ls /mnt/auto") and values(guest).get("disk2_state"), "ok")
    until(is_mounted, False)
    expect(guest, {"disks": "disk"})
    assert not is_mounted()


def test_another_users_fuse_mount_is_unreadable(guest):
    guest.run("""modprobe fuse; mkdir /mnt/theirs; exec 9<>/dev/fuse
        mount -i -t fuse -o fd=9,rootmode=40000,user_id=1000,group_id=1000 theirs /mnt/theirs""")
    assert guest.run("stat --file-system --format=%b /mnt/theirs") == "0"
    guest.append("/etc/oledd/oledd.conf", "[status]\nmounts = / /mnt/theirs")
    guest.run("systemctl reload oledd")
    expect(guest, {"disk2_state": "unreadable", "disk2_free": None})
