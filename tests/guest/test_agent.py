"""The agent's unit follows its panel's, in order: each test leaves what the next one needs."""
import json

from machine import until

CONFIG = "/etc/oledd/oledd.conf"
SIMULATED = "[panel]\nmodel = ssd1306-128x64\nbus = sim"


def state(guest, unit="oledd-agent"):
    return guest.show(unit, "ActiveState")


def value(guest, name, panel="oledd"):
    return json.loads(guest.run(f"oledctl --panel {panel} --json values"))["values"].get(name)


def test_it_starts_with_the_panel_and_only_sleeps(guest):
    guest.install()
    guest.append(CONFIG, SIMULATED)
    guest.run("systemctl start oledd")
    until(lambda: state(guest), "active")
    assert json.loads(guest.run("oledctl --json status"))["clients"] == 1


def test_it_reloads_with_the_panel_and_runs_commands_as_nobody(guest):
    before = guest.show("oledd-agent", "MainPID")
    guest.append(CONFIG, '[values]\nusual = run "id -un"\ntold = run "id -un" as root\n'
                         "hidden = file /tmp/hidden")
    guest.run("echo 1 >/tmp/hidden; systemctl reload oledd")
    until(lambda: (value(guest, "usual"), value(guest, "told")), ("nobody", "root"))
    assert guest.show("oledd-agent", "MainPID") == before


def test_status_says_that_the_sandbox_hides_a_file(guest):
    until(lambda: "/tmp/hidden: the service's sandbox hides it" in guest.run("oledctl status"))


def test_a_held_button_runs_its_command(guest):
    pull = "/sys/devices/platform/gpio-sim.0/gpiochip0/sim_gpio17/pull"
    guest.append(CONFIG, '[buttons]\na = GPIO17 hold run "id -un >/run/held" as root')
    guest.run("systemctl reload oledd")
    until(lambda: guest.run("journalctl --unit=oledd --unit=oledd-agent").count("reloaded "), 4)
    guest.run(f"echo pull-down >{pull}")
    until(lambda: guest.attempt("cat /run/held"), (0, "root"))
    guest.run(f"echo pull-up >{pull}")


def test_it_is_back_after_a_restart_and_after_a_crash_of_the_panel(guest):
    for command in ("restart", "kill --kill-whom=main --signal=KILL"):
        before = guest.show("oledd", "MainPID")
        guest.run(f"oledctl set usual=old; systemctl {command} oledd")
        until(lambda: guest.show("oledd", "MainPID") not in ("0", before))
        until(lambda: value(guest, "usual"), "nobody")
        assert state(guest) == "active"


def test_it_stops_with_the_panel_and_does_not_start_it_again(guest):
    guest.run("systemctl stop oledd; sleep 3")
    assert (state(guest), state(guest, "oledd")) == ("inactive", "inactive")


def test_a_further_panel_has_an_agent_of_its_own(guest):
    guest.append("/etc/oledd/side.conf", f'{SIMULATED}\n[values]\nside = run "echo 7"')
    guest.run("systemctl start oledd@side")
    until(lambda: value(guest, "side", "side"), 7)
    assert state(guest) == "inactive"
    guest.run("systemctl stop oledd@side")
    assert state(guest, "oledd-agent@side") == "inactive"


def test_a_writable_file_stops_only_the_agent(guest):
    guest.run(f"chmod o+w {CONFIG}; systemctl start oledd")
    until(lambda: state(guest), "failed")
    assert guest.show("oledd-agent", "ExecMainStatus") == "78"
    assert state(guest, "oledd") == "active"
