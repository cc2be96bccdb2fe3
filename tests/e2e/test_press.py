"""The buttons of a simulated panel, and screens that take the buttons."""
import os

import pytest

from agent import agents_fixture  # noqa: F401
from ctl import (done, finish, oledctl_fixture, refused, screens, shown,  # noqa: F401
                 terminal_fixture)
from harness import Client, eventually, text

TWO = {"buttons.up": "GPIO5 press previous", "buttons.down": "GPIO6 press next"}


def listener(daemon):
    client = Client(daemon.path)
    client.do("subscribe", events=["button"])
    return client


def app(daemon):
    client = Client(daemon.path)
    client.do("draw", screen="app", hold=True, buttons=True, items=[text("app")])
    return client


def is_quiet(client):
    return "event" not in client.ask("info")


def test_info_lists_the_buttons(daemon):
    assert daemon.do("info")["buttons"] == ["button"] and daemon.do("info")["simulated"]
    daemon.configure(TWO)
    daemon.reload()
    assert daemon.do("info")["buttons"] == ["up", "down"]
    assert "the buttons are: up, down" in refused(daemon.ctl("press", "button"), 1)
    assert "short, double or long" in refused(daemon.ctl("press", "up", "hard"), 2)


def test_the_default_button_turns_pages_and_switches_off(daemon):
    for name in "ab":
        daemon.draw(screen=name)
    for press, panel, front in [("short", "on", "a"), ("long", "sleep", "a"), ("short", "on", "a"),
                                ("short", "on", "b")]:
        shown(daemon, "press", "button", press)
        status = daemon.do("status")
        assert (status["panel"], status["screen"]) == (panel, front)


def test_a_question_is_answered(oledctl, daemon):
    client = app(daemon)
    before = daemon.shot()
    asker = oledctl.start("--socket", daemon.path, "ask", "Back up now?")
    eventually(lambda: daemon.shot() != before)
    shown(daemon, "press", "button")
    shown(daemon, "press", "button", "long")
    assert done(finish(asker)) == "yes\n" and is_quiet(client)


@pytest.mark.parametrize("press", ["short", "double", "long"])
def test_it_never_runs_a_command(start, agents, tmp_path, press):
    run = f'run "touch {tmp_path}/ran"'
    daemon = start({"buttons.a": f"GPIO5 press {run} double {run} hold {run}",
                    "values.ready": 'run "echo 1" every 1h'})
    agent, heard = agents(daemon), listener(daemon)
    eventually(lambda: daemon.do("values")["values"].get("ready"))
    result = daemon.ctl("press", "a", press)
    assert result.returncode == 0 and b"simulated one never does" in result.stderr
    assert heard.read() == {"event": "button", "press": press, "name": "a", "action": "none"}
    agent.stop()
    assert "button" not in agent.log() and not (tmp_path / "ran").exists()


def test_presses_go_to_the_screen_in_front_and_do_nothing_else(daemon):
    daemon.draw(screen="other")
    client, heard = app(daemon), listener(daemon)
    client.do("draw", screen="app", append=True, items=[])
    for press in ("short", "double", "long"):
        daemon.do("press", name="button", press=press)
        assert client.read() == {"event": "button", "press": press, "name": "button",
                                 "action": "none", "screen": "app"}
    assert is_quiet(heard) and screens(daemon)["app"]["visible"]
    assert daemon.do("status")["panel"] == "on"


@pytest.mark.parametrize("cmd, fields, action", [
    ("draw", {"screen": "fire", "priority": "alert"}, "dismiss"), ("draw", {}, "next"),
    ("draw", {"screen": "app"}, "next"),
    ("draw", {"screen": "app", "hold": True, "append": True}, "next")])
def test_the_buttons_come_back(daemon, cmd, fields, action):
    client, heard = app(daemon), listener(daemon)
    daemon.do(cmd, items=[], **fields)
    shown(daemon, "press", "button")
    assert heard.read()["action"] == action and is_quiet(client)


def test_a_press_that_wakes_the_panel_is_not_for_the_app(daemon):
    client = app(daemon)
    daemon.draw(screen="other")
    daemon.do("press", name="button", press="long")
    daemon.do("show", screen="app")
    daemon.do("press", name="button")
    assert is_quiet(client) and daemon.do("status")["panel"] == "on"


def test_keys_in_watch(oledctl, start, terminal):
    daemon = start(TWO)
    client = app(daemon)
    watch = terminal.run(oledctl, 132, 50, "--socket", daemon.path, "watch")
    terminal.expect("┘")
    os.write(terminal.ours, b"1l23d1x2q")
    assert [(event["name"], event["press"]) for event in (client.read() for _ in range(4))] == \
        [("up", "short"), ("down", "long"), ("up", "double"), ("down", "short")]
    assert b'1 presses "up", 2 presses "down"' in finish(watch, None).stderr
    assert is_quiet(client)


@pytest.mark.parametrize("other, presses", [("next", ["b", "a"]), ("run true", ["a", "a long"])])
def test_a_run_button_chooses_if_another_moves_the_mark(oledctl, start, other, presses):
    daemon = start({"buttons.a": "GPIO5 press run true", "buttons.b": f"GPIO6 press {other}"})
    before = daemon.shot()
    asker = oledctl.start("--socket", daemon.path, "ask", "Back up now?")
    eventually(lambda: daemon.shot() != before)
    for press in presses:
        shown(daemon, "press", *press.split())  # It would warn if a command were due.
    assert done(finish(asker)) == "yes\n"


@pytest.mark.parametrize("word, press", [("hold", "long"), ("press", "short")])
def test_the_words_of_the_configuration_work_too(oledctl, word, press):
    assert oledctl.request("press", "a", word)["press"] == press
