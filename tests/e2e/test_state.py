"""Screens and values across a restart."""
import json
import os
import random
import resource
import shutil
import threading
import time

import pytest

from ctl import screens, warnings
from harness import ROOT, Client, assert_golden, eventually, same, text
from state import EVERY_KIND, graphs, limit_files, saved


def fill(daemon):
    for ups in (20, 50, 97.25):
        daemon.do("set", values={"ups": ups, "note": "ok\x01"})
    daemon.do("log", line="one", priority="background")
    return daemon.draw(*EVERY_KIND)


@pytest.mark.parametrize("end", ["stop", "kill"])
def test_everything_survives(daemon, end):
    drawn = fill(daemon)
    daemon.do("draw", screen="timed", priority="background", ttl=1000, items=[])
    eventually(lambda: b"timed" in saved(daemon).read_bytes())
    before = screens(daemon)
    getattr(daemon, end)()
    after = screens(daemon.start())
    assert same(daemon.shot(), drawn) and daemon.log() == ""
    assert list(after) == list(before) and after["log"]["priority"] == "background"
    assert 900 < after["timed"]["ttl"] < before["timed"]["ttl"]


@pytest.mark.parametrize("number", [1, 2])
def test_each_format_opens_whole(daemons, number):
    daemon = daemons()
    shutil.copy(ROOT / f"tests/golden/format-{number}.state", saved(daemon))
    assert_golden(daemon.start().shot(), "format-1")
    assert list(screens(daemon)) == ["log", "main"] and daemon.log() == ""


def test_saved_rows_and_pages_always_open(daemons):
    daemon, other = daemons(), daemons().start()
    shutil.copy(ROOT / "tests/golden/format-2-layout.state", saved(daemon))
    assert_golden(daemon.start().shot(), "format-2-layout")
    daemon.do("remove", screen="main")
    other.do("page", text="title UPS\nbar {name} | {ups}", values={"name": "{a} | b", "ups": 82})
    assert same(daemon.shot(), other.shot()) and daemon.log() == ""


def test_the_screen_in_front_stays_in_front(daemon):
    for name in "abc":
        daemon.do("draw", screen=name, items=[])
    daemon.do("show", screen="b")
    daemon.stop()
    assert daemon.start().do("status")["screen"] == "b"


def test_time_runs_while_the_daemon_is_down(daemon):
    daemon.do("draw", items=[], ttl=0.3)
    daemon.do("set", values={"brief": 1}, ttl=0.3)
    daemon.stop()
    time.sleep(0.3)
    assert screens(daemon.start()) == {} and "brief" not in daemon.do("values")["values"]


@pytest.mark.parametrize("change, least, most", [({}, 900, 1000), ({"boot": "other"}, 400, 500)])
def test_the_wall_clock_counts_only_across_a_reboot(daemon, change, least, most):
    daemon.do("draw", items=[], ttl=1000)
    daemon.stop()
    header, rest = saved(daemon).read_text().split("\n", 1)
    header = {**json.loads(header), "time": time.time() - 500, **change}
    saved(daemon).write_text(json.dumps(header) + "\n" + rest)
    assert least < screens(daemon.start())["main"]["ttl"] < most


def test_a_kill_at_any_moment_leaves_a_readable_file(daemon):
    def scribble(client):
        try:
            while True:
                client.ask("draw", items=[text("x" * 2000, id=n) for n in range(50)])
        except (OSError, ValueError):
            client.close()
    drawn = daemon.draw(text("x" * 2000))
    eventually(saved(daemon).exists)
    rng = random.Random(1)
    for _ in range(15):
        thread = threading.Thread(target=scribble, args=[Client(daemon.path)])
        thread.start()
        time.sleep(rng.random() * 0.03)
        daemon.kill()
        thread.join()
        assert same(daemon.start().shot(), drawn)
    assert daemon.log() == ""


@pytest.mark.parametrize("damage, kept", [
    (lambda data: data.replace(b'"format":2,', b'"format":3,'), []),
    (lambda data: b"\xff\0junk", []),
    (lambda data: b"", []),
    (lambda data: data[:-20], ["log", "main"]),
    (lambda data: data[:data.rindex(b'{"end"')], ["log", "main"]),
    (lambda data: data[:data.index(b'{"screen":"main"')], ["log"]),
])
def test_a_file_that_cannot_be_used_is_set_aside(daemon, damage, kept):
    fill(daemon)
    daemon.stop()
    damaged = damage(saved(daemon).read_bytes())
    saved(daemon).write_bytes(damaged)
    assert list(screens(daemon.start())) == kept and "oledd.sock.state.bad" in daemon.log()
    assert (daemon.folder / "oledd.sock.state.bad").read_bytes() == damaged
    assert "oledd.sock.state.bad" in warnings(daemon)[0]
    daemon.kill()
    assert list(screens(daemon.start())) == kept and warnings(daemon) == []


@pytest.mark.parametrize("make", [os.mkfifo, os.mkdir])
def test_what_is_no_file_does_not_hold_up_the_start(daemons, make):
    daemon = daemons()
    make(saved(daemon))
    assert "not a plain file" in warnings(daemon.start())[0]


@pytest.mark.parametrize("length", [5000, 500_000])
def test_a_save_that_fails_is_shown_and_tried_again(daemon, length):
    daemon.do("draw", items=[text("x" * length, id=1)])
    daemon.do("draw", screen="alarm", priority="alert", items=[])
    eventually(lambda: saved(daemon).exists() and b"alarm" in saved(daemon).read_bytes())
    limit_files(daemon, 4000)
    daemon.do("remove", screen="alarm")
    [warning] = eventually(lambda: warnings(daemon))
    assert "oledd.sock.state" in warning and "File too large" in warning
    limit_files(daemon, resource.RLIM_INFINITY)
    eventually(lambda: b"alarm" not in saved(daemon).read_bytes())  # With no client about.
    eventually(lambda: warnings(daemon) == [])
    daemon.kill()
    assert list(screens(daemon.start())) == ["main"] and daemon.log().count(warning) == 1


def write_state(daemon, *lines):
    lines = {"format": 2}, *lines, {"end": True}
    saved(daemon).write_text("".join(json.dumps(line) + "\n" for line in lines))


def screen_line(name, **fields):
    return {"screen": name, "priority": "normal", **fields}


def test_screens_past_the_limit_still_load(daemons):
    daemon = daemons()
    write_state(daemon, screen_line("heavy"), *[text("x" * 1000_000, id=n) for n in range(9)],
                screen_line("last", turn=True), text("here"))
    assert list(screens(daemon.start())) == ["heavy", "last"] and daemon.log() == ""
    assert same(daemon.shot(), daemons().start().draw(text("here")))


def test_what_clients_do_while_a_large_state_is_restored_prevails(daemons):
    daemon, other = daemons(), daemons().start()
    write_state(daemon, screen_line("redrawn"), *graphs(20), {"value": "set", "number": 1},
                {"value": "unset", "number": 1}, screen_line("removed"), screen_line("early"),
                text("old"), screen_line("added to", turn=True), text("a"))
    daemon.start()
    daemon.do("draw", screen="redrawn", items=[text("new")])
    daemon.do("draw", screen="early", items=[text("new")])
    daemon.do("set", values={"set": 2})
    requests = [{"cmd": "set", "values": {"unset": None}}, {"cmd": "remove", "screen": "removed"},
                {"cmd": "draw", "screen": "added to", "append": True, "items": [text("b", x=9)]}]
    clients = [Client(daemon.path) for _ in requests]
    for client, request in zip(clients, requests):
        client.socket.sendall(json.dumps({**request, "id": 7}).encode() + b"\n")
    assert [client.read() for client in clients] == [{"ok": True, "id": 7}] * 3
    for _ in "now", "after a restart":
        values = daemon.do("values")["values"]
        assert values["set"] == 2 and "unset" not in values and "removed" not in screens(daemon)
        for name, items in [("redrawn", [text("new")]), ("early", [text("new")]),
                            ("added to", [text("a"), text("b", x=9)])]:
            daemon.do("show", screen=name)
            assert same(daemon.shot(), other.draw(*items)), name
        daemon.stop()
        daemon.start()


def test_a_stop_during_restoring_loses_nothing(daemons):
    daemon = daemons()
    write_state(daemon, screen_line("first"), *graphs(20), screen_line("last"))
    daemon.start().do("info")
    daemon.stop()
    assert list(screens(daemon.start())) == ["first", "last"] and daemon.log() == ""
    assert saved(daemon).read_text().count("graph") == 20


def test_status_pages_alone_write_nothing(start):
    daemon = start({"status.pages": None})
    daemon.do("next")
    daemon.do("values")
    daemon.stop()
    assert not saved(daemon).exists()
