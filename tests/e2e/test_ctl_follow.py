"""log and progress on a pipe."""
import re
import time
from pathlib import Path

import pytest

from ctl import Peer, done, feed, finish, oledctl_fixture, refused, screens, shown  # noqa: F401
from harness import eventually, same

KEPT = 32


def numbers(first, last):
    return b"".join(b"%d\n" % number for number in range(first, last + 1))


def peak_memory(process):
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(re.search(r"VmHWM:\s*(\d+)", status)[1]) * 1024


@pytest.fixture
def listener(oledctl):
    with oledctl.listen() as listening:
        yield listening


def rest_of(client, peer):
    """Ends the input, and returns the lines that are still to come."""
    client.stdin.close()
    client.stdin = None
    lines = [request["line"] for request in peer.serve()]
    done(finish(client, None))
    return lines


def test_lines_go_as_they_come_however_they_are_split(oledctl, listener):
    client, peer = oledctl.start("log", "--ttl", "1m"), Peer(listener)
    for piece, line in [(b"one\r", "one"), (b"\ntwo\ncaf\xc3", "two"), (b"\xa9\r\r\n", "café"),
                        (b"\n", "")]:
        feed(client, piece)
        assert peer.read() == {"cmd": "log", "line": line, "ttl": 60}
        peer.answer()
    feed(client, b"no newline")
    assert rest_of(client, peer) == ["no newline"]


def test_a_stalled_daemon_does_not_hold_up_the_pipe(oledctl, listener):
    client, peer = oledctl.start("log"), Peer(listener)
    feed(client, b"first\n")
    assert peer.read()["line"] == "first"
    feed(client, numbers(1, 200_000))
    peer.answer()
    lines = [int(line) for line in rest_of(client, peer)]
    assert lines == sorted(set(lines)) and lines[-KEPT:] == list(range(200_001 - KEPT, 200_001))


def test_a_flood_goes_in_at_most_twenty_batches_a_second(oledctl, listener, tmp_path):
    (tmp_path / "flood").write_bytes(numbers(1, 300_000))
    began = time.monotonic()
    with open(tmp_path / "flood") as flood:
        oledctl.start("log", stdin=flood)
    requests = Peer(listener).serve()
    assert requests[-1]["line"] == "300000"
    assert len(requests) <= KEPT * (1 + 20 * (time.monotonic() - began))


def test_an_endless_line_is_cut_and_takes_no_memory(oledctl, listener):
    oledctl.env["ASAN_OPTIONS"] = "quarantine_size_mb=0"
    client, peer = oledctl.start("log"), Peer(listener)
    feed(client, b"x" * 200_000)
    before = peak_memory(client)
    feed(client, b"x" * 8_000_000)
    assert peak_memory(client) - before < 4_000_000
    feed(client, b"\nnext\n")
    assert rest_of(client, peer) == ["x" * 260, "next"]


@pytest.mark.parametrize("survivors, expected", [([{"name": "log"}], "234"), ([], "1234")])
def test_a_new_daemon_gets_what_it_lacks(oledctl, listener, survivors, expected):
    client, peer = oledctl.start("log"), Peer(listener)
    feed(client, numbers(1, 3))
    assert [peer.read()["line"] for _ in range(3)] == list("123")
    peer.answer()
    peer.close()
    feed(client, b"4\n")
    peer = Peer(listener)
    assert peer.read() == {"cmd": "list"}
    peer.answer(screens=survivors)
    assert rest_of(client, peer) == list(expected)


def test_a_daemon_that_never_returns(oledctl, listener):
    client, peer = oledctl.start("log", "--timeout", "200ms"), Peer(listener)
    listener.close()
    peer.close()
    assert "closed the connection" in refused(finish(client, b"lost\n"), 69)


@pytest.mark.parametrize("verb", ["log", "progress"])
def test_across_a_restart(oledctl, start, verb):
    daemon, reference = start(), start()
    client = oledctl.start("--socket", daemon.path, verb)
    feed(client, numbers(1, 2))
    halfway = shown(reference, verb, input=numbers(1, 2))
    eventually(lambda: same(daemon.shot(), halfway))
    daemon.stop()
    feed(client, numbers(3, 4))
    daemon.start()
    done(finish(client, b"5\n"))
    assert same(daemon.shot(), shown(reference, verb, input=numbers(3, 5)))


def test_a_refusal_ends_it(daemon):
    assert "128" in refused(daemon.ctl("log", "--screen", "x" * 200, input=numbers(1, 3)), 1)


def test_one_line_from_the_arguments(daemon):
    piped = shown(daemon, "log", "--wait", "--screen", "a", input=b"one\ntwo words\n")
    shown(daemon, "log", "one")
    assert same(shown(daemon, "log", "two", "words"), piped)
    assert set(screens(daemon)) == {"a", "log"}


@pytest.mark.parametrize("text", [b"1\n20\n42\n", b"42", b" 42.0 %\r\n", b"7\r42\r", b"1.5031 42\n",
                                  b"42\npv: write failed\n\n3 files\nnan\n1.2.3\n-\n"])
def test_progress_shows_the_last_number(daemon, text):
    assert same(shown(daemon, "progress", "Copying", input=text),
                shown(daemon, "progress", "42", "Copying"))


def test_progress_without_a_number(daemon):
    assert "no number" in refused(daemon.ctl("progress", "4x2", input=b"pv: no such file\n"), 1)
    assert not screens(daemon)
