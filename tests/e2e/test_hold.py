"""Screens that go with their connection."""
import socket

import pytest

from ctl import done, feed, finish, oledctl_fixture, refused, screens  # noqa: F401
from harness import Client, eventually, same, text
from state import cut_power, saved

REQUESTS = {"draw": {"items": [text("app")]}, "page": {"text": "big app"}, "log": {"line": "app"}}


def holder(daemon, cmd="draw", **fields):
    client = Client(daemon.path)
    client.do(cmd, screen="app", hold=True, **REQUESTS[cmd], **fields)
    return client


def leave(daemon, client):
    count = daemon.do("status")["clients"]
    client.close()
    eventually(lambda: daemon.do("status")["clients"] < count)


@pytest.mark.parametrize("cmd", REQUESTS)
def test_it_goes_with_its_client_and_is_never_saved(daemon, cmd):
    daemon.do("set", values={"a": 1})
    client = holder(daemon, cmd)
    assert screens(daemon)["app"]["held"] and daemon.shot().getbbox()
    assert "app" not in saved(daemon).read_text()
    leave(daemon, client)
    assert not screens(daemon) and not daemon.shot().getbbox()


@pytest.mark.parametrize("keep", [False, True])
@pytest.mark.parametrize("ending", ["stop", "kill", "power cut"])
def test_what_it_replaced_does_not_come_back(start, tmp_path, keep, ending):
    daemon = start(env={"STATE_DIRECTORY": str(tmp_path)})
    daemon.draw(text("old"), screen="app", keep=keep)
    client = holder(daemon)
    if ending == "power cut":
        cut_power(daemon)
    else:
        getattr(daemon, ending)()
        daemon.start()
    assert not screens(daemon)
    client.close()


@pytest.mark.parametrize("cmd, fields, stays", [
    ("draw", {"items": []}, True), ("draw", {"items": [], "hold": True}, True),
    ("draw", {"items": [], "append": True}, False), ("log", {"line": "more"}, False),
    ("log", {"line": "more", "hold": True}, True), ("log", {"line": "more", "keep": True}, True)])
def test_another_client_draws_on_it(start, tmp_path, cmd, fields, stays):
    daemon = start(env={"STATE_DIRECTORY": str(tmp_path)})
    client = holder(daemon, "log")
    daemon.do(cmd, screen="app", **fields)
    leave(daemon, client)
    assert ("app" in screens(daemon)) == stays
    assert ("app" in saved(daemon).read_text()) == (stays and "hold" not in fields)


def test_a_later_screen_of_that_name_is_not_the_holders(daemon):
    client = holder(daemon)
    daemon.do("remove", screen="app")
    daemon.do("log", screen="app", line="mine")
    leave(daemon, client)
    assert "app" in screens(daemon)


def test_a_half_closed_connection_still_holds(daemon):
    client = holder(daemon)
    client.socket.sendall(b'{"cmd":"draw","screen":"two","hold":true,"items":[]}')
    client.socket.shutdown(socket.SHUT_WR)
    assert client.read()["ok"]  # Only the end of the input completes that line.
    assert set(screens(daemon)) == {"app", "two"}
    leave(daemon, client)
    assert not screens(daemon)


def test_a_ttl_can_end_it_first(daemon):
    client = holder(daemon, ttl=0.05)
    client.socket.shutdown(socket.SHUT_WR)
    assert client.lines.read() == b"" and not screens(daemon)
    client.close()


def test_what_cannot_go_together(start, tmp_path):
    daemon = start(env={"STATE_DIRECTORY": str(tmp_path)})
    assert daemon.ask("draw", items=[], hold=True, keep=True)["field"] == "hold"
    assert daemon.ask("draw", items=[], buttons=True)["field"] == "buttons"
    for words in ("log hello", "progress 5"):
        assert "needs a pipe" in refused(daemon.ctl("--hold", *words.split()), 2)
    assert not screens(daemon)


@pytest.mark.parametrize("verb, line", [
    ("log", b"one\n"), ("progress", b"42\n"), ("send", b'{"cmd":"log","line":"one"}\n')])
@pytest.mark.parametrize("killed", [False, True])
def test_a_verb_that_follows_a_pipe(oledctl, daemon, verb, line, killed):
    client = oledctl.start("--socket", daemon.path, verb, "--hold")
    feed(client, line)
    eventually(lambda: screens(daemon))
    if killed:
        client.kill()
    else:
        done(finish(client))
    eventually(lambda: not screens(daemon))


@pytest.mark.parametrize("verb", ["log", "progress"])
def test_it_comes_back_after_a_restart_although_the_pipe_is_quiet(oledctl, daemon, verb):
    client = oledctl.start("--socket", daemon.path, verb, "--hold")
    feed(client, b"42\n")
    eventually(lambda: screens(daemon))
    before = daemon.shot()
    daemon.stop()
    daemon.start()
    eventually(lambda: same(daemon.shot(), before))
    assert finish(client).returncode == 0
    eventually(lambda: not screens(daemon))
