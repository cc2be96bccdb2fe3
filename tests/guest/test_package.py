"""The life of one installation, in order: each test leaves the machine as the next one needs it."""
import json
import re
from contextlib import contextmanager

import pytest

from machine import APT, until

UP = ["vdd on", "vcc on", "display on"]
DOWN = ["display off", "vcc off", "vdd off"]
CONFIG = "/etc/oledd/oledd.conf"
FAULTS = "/sys/module/board/parameters"
STILL = "[care]\nshift = off\ndim_after = off"  # So that pictures can be compared over time.


@contextmanager
def power_goes(panel, steps):
    """The block must lead to these changes and no others."""
    before = len(panel.changes())
    yield
    until(lambda: len(panel.changes()) >= before + len(steps))
    assert panel.changes()[before:] == steps


def state(guest, unit="oledd"):
    return guest.show(unit, "ActiveState")


def journal(guest):
    return guest.run("journalctl --sync; journalctl --unit=oledd --output=cat")


def await_saved(guest, text):
    until(lambda: text in guest.run("cat /run/oledd/oledd.sock.state"))


def signal_daemon(guest, name):
    guest.run(f"systemctl kill --kill-whom=main --signal={name} oledd")


def test_installing_starts_nothing(guest):
    guest.install()
    assert (state(guest), state(guest, "oledd.socket")) == ("inactive", "inactive")
    assert guest.show("oledd", "UnitFileState") == "disabled"


def test_without_a_model_it_fails_once_and_says_why(guest):
    assert guest.attempt("systemctl start oledd")[0] != 0
    assert (state(guest), guest.show("oledd", "ExecMainStatus")) == ("failed", "78")
    assert "no model is set" in journal(guest)


def test_a_client_starts_no_loop_on_a_bad_configuration(guest):
    assert guest.attempt("oledctl status")[0] == 69
    until(lambda: state(guest), "failed")
    assert state(guest, "oledd.socket") == "active"
    assert journal(guest).count("Starting oledd.service") == 2


def test_it_becomes_ready_as_its_own_user(guest, i2c):
    guest.append(CONFIG, i2c.model_setting())
    guest.append(f"{CONFIG}.d/board.conf", f"{i2c.wiring_settings()}\n{STILL}")
    with power_goes(i2c, UP):
        guest.run("systemctl enable --now oledd")
    assert state(guest) == "active"
    until(lambda: "ssd1306-128x32" in guest.show("oledd", "StatusText"))
    process = guest.show("oledd", "MainPID")
    assert guest.run(f"stat --format=%U /proc/{process}") == "oledd"
    assert re.search(r"^CapBnd:\s0+$", guest.run(f"cat /proc/{process}/status"), re.M)


def test_a_status_page_is_on_the_glass(i2c):
    assert i2c.ask("status")["screen"] in ("overview", "network", "storage")
    i2c.await_picture()


def test_a_member_of_oled_can_draw_but_not_reach_the_buses(guest, i2c):
    guest.run("useradd --groups oled member; runuser -u member -- oledctl text Member")
    assert i2c.ask("status")["screen"] == "main"
    i2c.await_picture()
    assert guest.run("runuser -u member -- find /dev/i2c-1 /dev/spidev0.0 /dev/gpiochip0 "
                     "-readable -o -writable") == ""
    assert guest.run("stat --format='%a %G' /run/oledd/oledd.sock") == "660 oled"


def test_another_user_cannot_draw_and_is_told_what_to_do(guest):
    status, output = guest.attempt("useradd other; runuser -u other -- oledctl text Other")
    assert status == 1 and "usermod -aG oled" in output
    assert guest.run("runuser -u other -- find /run/oledd -mindepth 1 -readable") == ""


def test_the_buses_keep_the_groups_that_the_system_gives_them(guest):
    groups = "stat --format=%G /dev/i2c-1 /dev/spidev0.0 /dev/gpiochip0"
    again = "udevadm control --reload; udevadm trigger --settle /dev/spidev0.0"
    rule = "/etc/udev/rules.d/60-local.rules"
    guest.append(rule, 'SUBSYSTEM=="spidev", GROUP="dialout"')
    assert guest.run(f"{again}; {groups}").split() == ["i2c", "dialout", "gpio"]
    assert guest.run(f"rm {rule}; {again}; {groups}").split() == ["i2c", "spi", "gpio"]


def test_two_panels_run_at_once(guest, i2c, spi):
    guest.append("/etc/oledd/side.conf",
                 f"{spi.model_setting()}\n{spi.wiring_settings()}\n{STILL}")
    with power_goes(spi, UP):
        guest.run("systemctl enable --now oledd@side")
    first, second = i2c.draw("I2C"), spi.draw("SPI")
    assert i2c.shows(first) and spi.shows(second)


def test_the_libraries_that_are_loaded_on_demand_are_there(guest):
    names = guest.run(r"grep -ahoE 'lib[a-z0-9]+\.so\.[0-9]+' $(command -v oledd oledctl)").split()
    known = guest.run("ldconfig --print-cache").split()
    assert "libfreetype.so.6" in names
    assert [name for name in names if name not in known] == []


def test_holding_the_button_puts_the_panel_to_sleep_with_vdd_on(guest, i2c):
    pull = f"/sys/devices/platform/gpio-sim.0/gpiochip0/sim_gpio{i2c.lines['button']}/pull"
    with power_goes(i2c, ["display off", "vcc off"]):
        guest.run(f"echo pull-down >{pull}")
    with power_goes(i2c, ["vcc on", "display on"]):
        guest.run(f"echo pull-up >{pull}; oledctl wake")


def test_stop_and_start_keep_the_power_order_and_the_screen(guest, i2c):
    shot = i2c.draw("Stop")
    with power_goes(i2c, DOWN):
        guest.run("systemctl stop oledd")
    assert guest.show("oledd", "Result") == "success"
    with power_goes(i2c, UP):
        guest.run("systemctl start oledd")
    until(lambda: i2c.shows(shot))


def test_a_client_starts_a_stopped_daemon(guest, i2c):
    with power_goes(i2c, DOWN + UP):
        guest.run("systemctl stop oledd")
        i2c.draw("Activated")
    assert state(guest) == "active"


def test_after_kill_9_the_panel_is_powered_down_in_order_and_comes_back(guest, i2c):
    i2c.ctl("set ups=97 --ttl 1h")
    shot = i2c.draw("Killed")
    await_saved(guest, "Killed")
    with power_goes(i2c, DOWN + UP):
        signal_daemon(guest, "KILL")
    until(lambda: i2c.shows(shot))
    assert i2c.ask("values")["values"]["ups"] == 97


def test_the_watchdog_restarts_a_stopped_daemon_and_spares_a_sound_one(guest, i2c, spi):
    shot = i2c.draw("Watchdog")
    await_saved(guest, "Watchdog")
    with power_goes(i2c, DOWN + UP):
        signal_daemon(guest, "STOP")
    until(lambda: i2c.shows(shot))
    assert journal(guest).count("Watchdog timeout") == 1
    assert spi.changes() == UP


def test_the_watchdog_notices_a_transfer_that_never_ends(guest, i2c):
    with power_goes(i2c, DOWN + UP):
        guest.run(f"echo 1 >{FAULTS}/i2c_stuck")
        i2c.draw("Stuck")
    assert journal(guest).count("Watchdog timeout") == 2


@pytest.mark.parametrize("bus", ["i2c", "spi"])
def test_broken_transfers_heal(guest, bus, request):
    panel = request.getfixturevalue(bus)
    errors = panel.ask("status")["errors"]
    guest.run(f"echo 3 >{FAULTS}/{bus}_glitches")
    panel.draw("Glitch")
    until(lambda: panel.ask("status")["errors"], errors + 3)


def test_an_absent_panel_causes_no_restart_and_is_found_again(guest, i2c):
    guest.run(f"echo 1 >{FAULTS}/i2c_unplugged; systemctl restart oledd")
    process = guest.show("oledd", "MainPID")
    until(lambda: "nothing answers at 0x3c" in guest.show("oledd", "StatusText"))
    guest.run(f"echo 0 >{FAULTS}/i2c_unplugged")
    i2c.draw("Found")
    assert guest.show("oledd", "MainPID") == process


def test_reload_takes_a_good_file_and_survives_a_bad_one(guest, i2c):
    process, drop_in = guest.show("oledd", "MainPID"), f"{CONFIG}.d/reload.conf"
    with power_goes(i2c, []):
        guest.append(drop_in, "[panel]\nbrightness = 80")
        guest.run("systemctl reload oledd")
        until(lambda: i2c.ask("status")["brightness"], 80)
        until(lambda: state(guest), "active")
        guest.append(drop_in, "brightness = 20\ncontrst = 1")
        assert guest.attempt("systemctl reload oledd")[0] != 0
        assert "reload.conf:4: unknown key" in journal(guest)
        until(lambda: "reload refused" in str(i2c.ask("status")["warnings"]))
    assert i2c.ask("status")["brightness"] == 80
    until(lambda: state(guest), "active")
    assert guest.show("oledd", "MainPID") == process
    guest.run(f"rm {drop_in}")


def metrics(guest, socket="/run/oledd/oledd.sock"):
    return json.loads(guest.run(f"oledctl --socket {socket} --json values"))["values"]


def test_the_sandbox_sees_mounts_and_changes_made_after_it_started(guest):
    guest.run("mkdir /home/early /home/late /mnt/late; mount -t tmpfs -o size=1M disk /home/early")
    guest.append(f"{CONFIG}.d/mounts.conf",
                 "[status]\nmounts = / /home/early /home/late /mnt/late /home")
    guest.run("""systemctl restart oledd
        mount -t tmpfs -o size=2M disk /home/late
        mount -t tmpfs -o size=4M disk /mnt/late
        head --bytes=1M /dev/zero >/mnt/late/file
        hostnamectl hostname renamed
        ip link add eth0 up type dummy
        ip address add 192.0.2.7/24 dev eth0
        ip route add default via 192.0.2.1
        systemd-run --wait false || true""")
    failed = int(guest.show("", "NFailedUnits"))
    assert failed > 0
    wanted = {"disk2_total": 1 << 20, "disk3_total": 2 << 20, "disk4_total": 4 << 20, "disk4": 25,
              "disk5_state": "unmounted", "hostname": "renamed", "ip": "192.0.2.7",
              "gateway": "192.0.2.1", "temp": 47.5, "failed_units": failed}
    until(lambda: {name: value for name, value in metrics(guest).items() if name in wanted}, wanted)


def test_the_sandbox_hides_no_metric_that_root_can_read(guest):
    def readable(values):
        return {name for name, value in values.items() if value is not None}

    guest.run("systemd-run --unit=unconfined --service-type=notify oledd --socket /run/root.sock "
              "--config /etc/oledd/side.conf --set panel.bus=sim --set gpio.vdd=none "
              "--set gpio.vcc=none --set gpio.reset=none --set gpio.dc=none")
    assert {"cpu", "mem", "load", "uptime", "disk"} <= readable(metrics(guest, "/run/root.sock"))
    until(lambda: readable(metrics(guest, "/run/root.sock")) - readable(metrics(guest)), set())
    guest.run("systemctl stop unconfined")


def test_an_upgrade_restarts_both_panels_and_keeps_configuration_and_screens(guest, i2c, spi):
    settings, shot = guest.run(f"cat {CONFIG}"), i2c.draw("Upgrade")
    with power_goes(i2c, DOWN + UP), power_goes(spi, DOWN + UP):
        guest.install("/opt/oledd-next.deb")
    assert guest.run(f"cat {CONFIG}") == settings
    until(lambda: i2c.shows(shot))


def test_removal_powers_both_panels_down(guest, i2c, spi):
    with power_goes(i2c, DOWN), power_goes(spi, DOWN):
        guest.run(f"{APT} remove oledd")
    assert guest.run("systemctl list-units --state=active --no-legend 'oledd*'") == ""
    assert guest.run("find /run/oledd -type s") == ""


def test_reinstalling_takes_up_the_old_configuration(guest, i2c):
    with power_goes(i2c, UP):
        guest.install()
    i2c.draw("Back")
    guest.run("systemctl start oledd@side")


def test_shutdown_powers_both_panels_down(guest, i2c, spi):
    spi.draw("Goodbye")
    with power_goes(i2c, DOWN), power_goes(spi, DOWN):
        guest.shut_down()


def test_both_panels_start_at_boot_and_an_early_script_loses_nothing(guest, i2c, spi):
    guest.boot()
    until(lambda: i2c.ask("status")["screen"], "early")
    for panel in i2c, spi:
        panel.await_picture()
        assert panel.changes() == UP


def test_purging_leaves_only_the_files_that_the_user_wrote(guest):
    guest.run(f"{APT} purge oledd")
    left = guest.run("find /etc /usr /run/oledd* -path '*oledd*' ! -type d 2>/dev/null || true")
    assert sorted(left.split()) == [f"{CONFIG}.d/board.conf", f"{CONFIG}.d/mounts.conf",
                                    "/etc/oledd/side.conf"]
