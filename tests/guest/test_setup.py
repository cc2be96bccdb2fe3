"""From a bare system to the status pages, in order: each test leaves what the next one needs."""
import json

import pytest

from machine import APT, PATIENCE, until
from panel import Panel

CONFIG = "/etc/oledd/oledd.conf"
SAMPLE = "/usr/share/oledd/oledd.conf"
UNPLUGGED = "/sys/module/board/parameters/i2c_unplugged"
SETUP = "SUDO_USER=owner oledd --setup"
INSTALL = "cd /opt; runuser -u owner -- ./dev install oledd.deb --yes"  # The guest has no compiler.
STILL = "--set care.shift=off"


def four_pins(guest, name="oledd", wire=None):
    return Panel(guest, name, "i2c", {}, chip="ssd1306", size=(128, 64), first_column=0,
                 com_pins=0x12, wire=wire)


@pytest.fixture
def panel(guest):
    return four_pins(guest)


def states(guest):
    return guest.run("systemctl is-active oledd.service oledd.socket || true").split()


def configuration(guest):
    return guest.run("cd /etc/oledd; tail -n +1 *.conf*")


def test_with_no_panel_nothing_changes(guest):
    guest.append("/etc/sudoers.d/owner", "owner ALL = NOPASSWD: ALL")
    guest.run("useradd owner; echo 127.0.1.1 $HOSTNAME >>/etc/hosts; : >/etc/apt/sources.list")
    guest.run(f"test ! -e /dev/i2c-1; echo 1 >{UNPLUGGED}")
    status, output = guest.attempt(INSTALL)
    assert status == 1 and "No panel answers" in output
    assert guest.run(f"ls /etc/oledd/*.conf*; cmp {CONFIG} {SAMPLE}") == CONFIG
    assert states(guest) == ["inactive", "inactive"]
    assert guest.show("oledd", "UnitFileState") == "disabled"
    assert guest.run("id --groups --name owner") == "owner"


def test_one_command_puts_the_status_pages_on_the_glass_with_ubuntus_groups(guest, panel):
    guest.append("/etc/udev/rules.d/60-gpio.rules", 'SUBSYSTEM=="i2c-dev", GROUP="dialout"')
    guest.run(f"udevadm control --reload; rmmod i2c-dev; echo 0 >{UNPLUGGED}")
    output = guest.run(INSTALL)
    assert "sudo oledctl watch" in output
    assert guest.run("stat --format=%G /dev/i2c-1") == "dialout"
    assert guest.show("oledd", "UnitFileState") == "enabled"
    status = guest.run(f"runuser -u owner -- oledctl --timeout {PATIENCE} --json status")
    assert json.loads(status)["screen"] in guest.run("oledd --check | grep ^pages").split()
    assert "fonts-unifont" in guest.run("dpkg-query -W -f '${Recommends}' oledd")
    panel.await_picture()


def test_a_second_run_changes_nothing_and_names_a_vendors_service(guest, panel):
    guest.run("systemd-run --unit=pironman5 --property=StandardInput=file:/dev/i2c-1 "
              "--service-type=exec sleep 1000")
    before, changes = configuration(guest), panel.changes()
    output = guest.run(f"{SETUP} --yes")
    assert "of pironman5.service" in output and "also runs the fan" in output
    assert guest.show("pironman5", "ActiveState") == "active"
    assert configuration(guest) == before and states(guest) == ["active", "active"]
    assert panel.changes()[len(changes):] == ["display off", "display on"] * 2
    guest.run("systemctl stop pironman5")
    until(lambda: guest.show("oledd-agent", "ActiveState"), "inactive")  # It has no command.


def test_installing_again_keeps_the_configuration(guest, panel):
    before = configuration(guest)
    assert "needs no change" in guest.run(INSTALL)
    assert configuration(guest) == before and states(guest) == ["active", "active"]
    panel.await_picture()


@pytest.mark.parametrize("stopped, after", [("oledd.service", ["inactive", "active"]),
                                            ("", ["active", "active"])])
def test_ctrl_c_brings_back_what_ran(guest, stopped, after):
    guest.run(f"systemctl start oledd; [ -z '{stopped}' ] || systemctl stop {stopped}")
    before = configuration(guest)
    status, output = guest.attempt(f"""set -m; : >/tmp/said
        {{ echo 3; sleep 1000; }} | {SETUP} >/tmp/said &
        until [ "$(grep -c 'Your answer' /tmp/said)" = 2 ]; do sleep 0.5; done
        systemctl is-active oledd.service oledd.socket || true
        kill -INT %1; wait $!""")
    assert (status, output.split()[:2]) == (130, ["inactive", "inactive"])
    assert configuration(guest) == before and states(guest) == after


def test_the_service_is_not_started_with_a_pin_that_a_drop_in_brings_back(guest):
    guest.append(f"{CONFIG}.d/old.conf", "[gpio]\nreset = GPIO26")
    before = guest.run(f"cat {CONFIG}")
    status, output = guest.attempt(f"systemctl stop oledd; {SETUP} --yes --product pironman")
    assert status == 78 and "old.conf:2 overrides" in output
    assert guest.run(f"cat {CONFIG}") == before and states(guest)[0] == "inactive"
    guest.run(f"rm -r {CONFIG}.d; systemctl start oledd")


def test_two_panels_at_one_address_behind_a_mux(guest, panel):
    guest.run("modprobe i2c-mux-pca954x; echo pca9548 0x70 >/sys/bus/i2c/devices/i2c-2/new_device;"
              "udevadm settle")
    panels = [four_pins(guest, f"mux{channel}", f"mux{channel}") for channel in range(2)]
    guest.run(f"{SETUP} --yes --panel mux1 {STILL} 'chan_id 1'")
    guest.run(f"{SETUP} --yes --panel mux0 {STILL}")  # The one that is left.
    assert "device = i2c-2-mux (chan_id 0)" in guest.run("cat /etc/oledd/mux0.conf")
    pictures = [each.draw(each.name) for each in panels]
    assert all(each.shows(picture) for each, picture in zip(panels, pictures))
    assert guest.run("oledd --probe").splitlines().count("[panel]") == 3
    panel.await_picture()


def test_the_pages_come_back_after_a_reboot(guest, panel):
    guest.shut_down()
    guest.boot()
    until(lambda: states(guest), ["active", "active"])
    panel.await_picture()


def test_an_upgrade_from_the_release_asks_nothing_and_keeps_the_model(guest, panel):
    """There is no input, so a question from dpkg would make the installation fail."""
    guest.run(f"{APT} purge oledd; test ! -e {CONFIG}")
    guest.install("/opt/oledd-released.deb")
    guest.run(f"{SETUP} --yes 1")
    before = guest.run(f"cat {CONFIG}")
    assert "\nmodel = ssd1306-128x64" in before
    guest.install()
    assert guest.run(f"cat {CONFIG}; find /etc/oledd -name '*.dpkg-*'") == before
    assert "needs no change" in guest.run(f"{SETUP} --yes")
    panel.await_picture()


def test_after_a_purge_the_next_installation_starts_from_the_sample(guest):
    guest.run(f"{APT} purge oledd; test ! -e {CONFIG}")
    guest.install()
    guest.run(f"cmp {CONFIG} {SAMPLE}")
