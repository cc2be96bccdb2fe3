"""The verbs that control the panel, and those that report on it."""
import io
import json
import os
import select
import signal

import pytest
from PIL import Image

from ctl import done, finish, oledctl_fixture, refused, shown, terminal_fixture  # noqa: F401
from harness import eventually, same

CORNER = [{"type": "line", "x2": 1, "y2": 0}, {"type": "line", "x": 1, "y": 1, "x2": 2, "y2": 1}]
HOSTILE = "a\x1b[2J\nforged\x9b\u202e"


def table(daemon, verb):
    return [line.split() for line in done(daemon.ctl(verb)).splitlines()]


def test_the_panel_obeys(daemon):
    for words, field, value in [
            ("brightness 30", "brightness", 30), ("invert on", "invert", True),
            ("power sleep", "panel", "sleep"), ("power off", "panel", "off"),
            ("power on", "panel", "on"), ("reset", "panel", "on"), ("wake", "dimmed", False),
            ("set a=1", "panel", "on")]:
        shown(daemon, "--wait", *words.split())
        assert daemon.do("status")[field] == value


def test_screens(daemon):
    shown(daemon, "clear")
    first = shown(daemon, "text", "one")
    second = shown(daemon, "text", "two", "--screen", "backup", "--ttl", "2d12h30m")
    assert sorted(table(daemon, "list")) == [["NAME", "PRIORITY", "TTL", "VISIBLE"],
                                             ["backup", "normal", "2d", "12h", "yes"],
                                             ["main", "normal", "--", "no"]]
    assert same(shown(daemon, "next", "--wait"), first)
    assert same(shown(daemon, "show", "backup", "--wait"), second)
    assert same(shown(daemon, "clear", "backup", "--wait"), first)
    assert not shown(daemon, "clear").getbbox()
    for verb in ("clear", "show"):
        assert "main" in refused(daemon.ctl(verb, "main"), 1)


def test_values(daemon):
    shown(daemon, "set", "ups=97", "room=21.5", "agent=007", "gone=1")
    shown(daemon, "set", "gone=")
    rows = {name: rest for name, *rest in table(daemon, "values")}
    assert [rows.get(name) for name in ("ups", "room", "agent", "gone")] == \
        [["97"], ["21.5"], ["007"], None]


def test_status_and_info(daemon):
    daemon.do("draw", items=[], wait=True)
    assert ["panel", "on"] in table(daemon, "status")
    assert ["width", "128"] in table(daemon, "info")
    assert json.loads(done(daemon.ctl("info", "--json"))) == daemon.do("info")


def test_a_refusal_with_json_goes_to_both_outputs(daemon):
    result = daemon.ctl("show", "none", "--json")
    assert (result.returncode, json.loads(result.stdout)["error"]) == (1, "not_found")
    assert b"none" in result.stderr
    assert json.loads(done(daemon.ctl("clear", "--json"))) == {"ok": True}


@pytest.mark.parametrize("words", ["list", "status", "values", "list --json", "values --json"])
def test_other_clients_cannot_reach_the_terminal(daemon, words):
    assert daemon.ask("draw", screen=HOSTILE, items=[])["error"] == "invalid"
    daemon.do("draw", screen="not forged", items=[])
    daemon.do("set", values={"a": HOSTILE})
    output = done(daemon.ctl(*words.split()))
    assert "forged" in output and "\nforged" not in output
    assert not set(output) & set("\x1b\x9b\u202e")


@pytest.mark.parametrize("options, expected", [
    ([], b"screen main\n"), (["--json", "screen"], b'{"event":"screen","screen":"main"}\n')])
def test_events(oledctl, daemon, options, expected):
    client = oledctl.start("--socket", daemon.path, "events", *options)

    def provoke():
        daemon.ask("remove")
        daemon.draw()
        return select.select([client.stdout], [], [], 0)[0]
    eventually(provoke)
    daemon.ask("remove")
    daemon.draw()
    eventually(lambda: client.stdout.readline() == expected)
    daemon.stop()
    assert finish(client).returncode == 69


@pytest.mark.parametrize("verb", ["screenshot", "watch"])
def test_one_frame_in_half_blocks(daemon, verb):
    daemon.draw(*CORNER)
    assert done(daemon.ctl(verb)).splitlines() == ["▀█▄".ljust(128)] + [" " * 128] * 31


def test_screenshot_files(daemon, tmp_path):
    image = daemon.draw(*CORNER)
    assert same(Image.open(io.BytesIO(daemon.ctl("screenshot", "-").stdout)), image)
    assert "No such file" in refused(daemon.ctl("screenshot", tmp_path / "no/a.png"), 1)


@pytest.mark.parametrize("ending", ["Ctrl-C", "q", "SIGTERM", "daemon"])
def test_watch_draws_in_place_and_restores_the_terminal(oledctl, daemon, terminal, ending):
    client = terminal.run(oledctl, 132, 50, "--socket", daemon.path, "watch")
    assert "\x1b[2J" not in terminal.expect("┘")
    assert not terminal.echoes()
    daemon.draw(*CORNER)
    assert "\x1b[34A" in terminal.expect("│▀█▄ ")
    {"Ctrl-C": lambda: os.write(terminal.ours, b"\3"), "q": lambda: os.write(terminal.ours, b"q"),
     "SIGTERM": lambda: client.send_signal(signal.SIGTERM), "daemon": daemon.stop}[ending]()
    terminal.expect("\x1b[?25h")
    assert finish(client, None).returncode == (69 if ending == "daemon" else 0)
    assert terminal.echoes()


def test_watch_fits_a_small_terminal_and_follows_its_size(oledctl, daemon, terminal):
    daemon.draw(*CORNER)
    terminal.run(oledctl, 80, 24, "--socket", daemon.path, "watch")
    lines = terminal.expect("┘").split("\r\n")
    assert len(lines) == 18 and lines[1] == "│⠙⠂" + "⠀" * 62 + "│"
    terminal.resize(132, 50)
    assert "\x1b[18A\x1b[J" in terminal.expect("│▀█▄ ")
