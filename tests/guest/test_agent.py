"""The agent's unit follows its panel's, in order: each test leaves what the next one needs."""
import json

import pytest

from machine import until

CONFIG = "/etc/oledd/oledd.conf"
SWAP_NAMES = f"sed -i 's/^a = /b = /; t; s/^b = /a = /' {CONFIG}"
SIMULATED = "[panel]\nmodel = ssd1306-128x64\nbus = sim"


def state(guest, unit="oledd-agent"):
    return guest.show(unit, "ActiveState")


def value(guest, name, panel="oledd"):
    return json.loads(guest.run(f"oledctl --panel {panel} --json values"))["values"].get(name)


def reloads(guest):
    """How many the daemon and the agent have accepted."""
    return [guest.run(f"journalctl --unit={unit}").count("reloaded ")
            for unit in ("oledd", "oledd-agent")]


def hold(guest, line, ended):
    pull = f"/sys/devices/platform/gpio-sim.0/gpiochip0/sim_gpio{line}/pull"
    guest.run(f"rm -f /run/held; echo pull-down >{pull}")
    until(ended)
    guest.run(f"echo pull-up >{pull}")


def held(guest, line):
    """What the line's command writes."""
    hold(guest, line, lambda: guest.attempt("test -s /run/held")[0] == 0)
    return guest.run("cat /run/held")


def test_without_a_command_no_agent_stays(guest):
    guest.install()
    guest.append(CONFIG, SIMULATED)
    guest.run("systemctl start oledd")
    guest.run("for n in $(seq 7); do systemctl reload oledd; done")
    until(lambda: (state(guest), guest.run("systemctl list-jobs --no-legend")), ("inactive", ""))
    assert guest.show("oledd-agent", "Result") == "success"


def test_a_reload_starts_it_for_a_first_command_which_runs_as_nobody(guest):
    guest.append(CONFIG, '[values]\nusual = run "id -un"\ntold = run "id -un" as root\n'
                         "hidden = file /tmp/hidden")
    guest.run("echo 1 >/tmp/hidden; systemctl reload oledd")
    until(lambda: (value(guest, "usual"), value(guest, "told")), ("nobody", "root"))


def test_status_says_that_the_sandbox_hides_a_file(guest):
    until(lambda: "/tmp/hidden: the service's sandbox hides it" in guest.run("oledctl status"))


def test_a_command_of_nobody_reaches_the_daemon_but_nobody_else_does(guest):
    before = guest.show("oledd-agent", "MainPID")
    guest.append(CONFIG, 'piped = run "echo lent=1 | oledctl set -"')
    guest.run("systemctl reload oledd")
    until(lambda: (value(guest, "lent"), "piped" in guest.run("oledctl status")), (1, False))
    assert "no permission" in guest.attempt("runuser -u nobody oledctl status 2>&1")[1]
    assert guest.show("oledd-agent", "MainPID") == before


def test_a_held_button_runs_its_command(guest):
    daemon, agent = reloads(guest)
    guest.append(CONFIG, '[buttons]\na = GPIO17 hold run "id -un >/run/held" as root\n'
                         'b = GPIO5 hold run "echo other >/run/held" as root')
    guest.run(f"systemctl reload oledd; cp {CONFIG} /run/good")
    until(lambda: reloads(guest), [daemon + 1, agent + 1])
    assert held(guest, 17) == "root"


@pytest.mark.parametrize("fault", [
    f"printf '[care]\\ndim_aftr = 1min\\n' >>{CONFIG}", f"chmod g+w {CONFIG}",
    f"chown oledd {CONFIG}"])
def test_both_refuse_a_reload_that_either_would(guest, fault):
    def refusals():
        return guest.run("journalctl --unit=oledd --unit=oledd-agent").count("keeping the running")

    before, refused = reloads(guest), refusals()
    guest.run(f"{SWAP_NAMES}; {fault}")
    assert guest.attempt("systemctl reload oledd")[0] != 0
    until(lambda: "reload refused" in guest.run("oledctl status"))
    guest.run("systemctl kill --kill-whom=main --signal=HUP oledd-agent")
    until(refusals, refused + 2)
    assert held(guest, 17) == "root" and reloads(guest) == before
    guest.run(f"install -m 644 /run/good {CONFIG}")


def test_a_button_runs_nothing_while_only_the_agent_has_reloaded(guest):
    daemon, agent = reloads(guest)
    guest.run(f"{SWAP_NAMES}; chmod 600 {CONFIG}")
    assert guest.attempt("systemctl reload oledd")[0] != 0
    guest.run("systemctl reload oledd-agent")
    until(lambda: reloads(guest), [daemon, agent + 1])
    hold(guest, 17, lambda: "not running its command" in guest.run("journalctl --unit=oledd-agent"))
    guest.run(f"test ! -e /run/held; install -m 644 /run/good {CONFIG}; systemctl reload oledd")
    until(lambda: reloads(guest), [daemon + 1, agent + 2])


def test_removing_the_last_command_ends_it(guest):
    guest.run(f"sed -i '/ run /d' {CONFIG}; chmod g+w {CONFIG}; systemctl reload oledd")
    until(lambda: (state(guest), value(guest, "usual")), ("inactive", None))


def test_a_masked_agent_does_not_break_a_reload(guest):
    guest.run(f"install -m 644 /run/good {CONFIG}; systemctl mask oledd-agent")
    guest.run("systemctl reload oledd")
    assert state(guest) == "inactive"
    guest.run("systemctl unmask oledd-agent; systemctl reload oledd")
    until(lambda: value(guest, "usual"), "nobody")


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
    guest.append("/etc/oledd/side.conf", SIMULATED)
    guest.run("systemctl start oledd@side")
    until(lambda: guest.show("oledd-agent@side", "ExecMainExitTimestampMonotonic") != "0")
    guest.append("/etc/oledd/side.conf", '[values]\nside = run "oledctl set side=7"')
    guest.run("systemctl reload oledd@side")
    until(lambda: value(guest, "side", "side"), 7)
    assert state(guest) == "inactive"
    guest.run("systemctl stop oledd@side")
    assert state(guest, "oledd-agent@side") == "inactive"


def test_a_writable_file_stops_only_the_agent(guest):
    guest.run(f"chmod o+w {CONFIG}; systemctl start oledd")
    until(lambda: state(guest), "failed")
    assert guest.show("oledd-agent", "ExecMainStatus") == "78"
    assert state(guest, "oledd") == "active"
