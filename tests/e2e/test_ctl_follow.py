"""log and progress on a pipe."""
import http.server
import re
import subprocess
import threading
import time
from pathlib import Path

import pytest

from ctl import Peer, done, feed, finish, oledctl_fixture, refused, screens, shown  # noqa: F401
from harness import PATIENCE, eventually, same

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


def test_a_refusal_is_reported_once(daemon):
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


VERBS = [["log"], ["progress"], ["set", "-", "--as", "n"]]
FLOOD = numbers(1, 100) * 2000  # Much more than a pipe holds.


@pytest.mark.parametrize("verb", VERBS)
def test_without_a_daemon_the_input_is_still_read(oledctl, verb):
    client = oledctl.start(*verb)
    assert b"no daemon" in client.stderr.readline()
    feed(client, FLOOD)
    result = finish(client)
    assert (result.returncode, result.stderr) == (69, b"")


@pytest.mark.parametrize("verb", VERBS)
def test_a_daemon_that_comes_late_gets_the_latest(oledctl, verb):
    client = oledctl.start(*verb)
    feed(client, b"77\n")
    assert b"no daemon" in client.stderr.readline()
    with oledctl.listen() as listener:
        peer = Peer(listener)
    assert "77" in str(peer.read())
    peer.answer()
    done(finish(client))


@pytest.mark.parametrize("verb", VERBS)
@pytest.mark.parametrize("reply, status", [(b'{"ok":false,"message":"no"}\n', 1), (b"HTTP\n", 69)])
def test_after_a_bad_reply_the_input_is_still_read(oledctl, listener, verb, reply, status):
    client, peer = oledctl.start(*verb, "--timeout", "500ms"), Peer(listener)
    feed(client, b"1\n")
    assert peer.read()
    peer.socket.sendall(reply)
    assert client.stderr.readline()
    feed(client, FLOOD)
    result = finish(client)
    assert (result.returncode, result.stderr) == (status, b"")


@pytest.mark.parametrize("option", ["--print", "--json"])
@pytest.mark.parametrize("verb", [["log"], ["progress"], ["set", "-"]])
def test_the_input_is_still_read_when_nobody_reads_the_output(oledctl, daemon, verb, option):
    client = oledctl.start("--socket", daemon.path, *verb, option)
    client.stdout.close()
    client.stderr.close()
    feed(client, b'{"a":1,}\na=1\n' + FLOOD)
    client.stdin.close()
    assert client.wait(PATIENCE) in (0, 1)


def percent_of(request):
    return request["items"][0]["values"]["done"]


METERS = {
    "rsync": [("list\n\r     32,7", None), ("68   1%    0.00kB/s    0:00:00  ", 1),
              ("\n2024\n50% off.pdf\n\r  1,343,488  4", None), ("2%    1.17MB/s", 42),
              ("\nsent 1,000 bytes  received 35 bytes\n\r  3,145", None)],
    "dd": [("\r25", None), ("00 bytes (2.5 kB, 2.4 KiB) copied, 1 s", 25),
           ("\n9+0 records in\n5000 bytes (5.0 kB) copied, 2 s, 2.5 kB/s\n", 50)],
    "curl": [("\r##O#- #   \r####     1", None), ("6.", None), ("7%", 16.7), ("\r### 100,0%", 100)],
    "wget": [("--  http://h/a%20b\n  0K ...... ..... 16%  157K 2s\n", 16),
             (" 50K ...... .....100%  125K 0s\n", 100), ("\r50%.bin    1", None), ("2%[=>  ]", 12)],
    "pv": [("1.17KiB 0:00:01 [1.08KiB/s] [==>   ] 39% ETA 0:00:01\r", 39),
           ("5.00KiB 0:00:02 [1.16KiB/s] [ <=>  ]\r", 51.2)],
    "numbers": [("10\n2", 0.1), ("000\ndisk 93% full\n", 20)],
}


@pytest.mark.parametrize("program", METERS)
def test_a_meter_is_shown_at_once_and_never_half_read(oledctl, listener, program):
    client, peer = oledctl.start("progress", "--max", "10000"), Peer(listener)
    latest = None
    for piece, percent in METERS[program]:
        feed(client, piece.encode())
        time.sleep(0.06)
        while percent and latest != percent:
            before, latest = latest, round(percent_of(peer.read()), 6)
            peer.answer()
            assert latest in (before, percent)
    client.stdin.close()
    assert all(round(percent_of(request), 6) == latest for request in peer.serve())


class Download(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.send_header("Content-Length", "300000")
        self.end_headers()
        self.wfile.write(bytes(300_000))


@pytest.mark.parametrize("command", ["dd status=progress if=file of=copy", "pv -f file >copy",
                                     "curl --noproxy 127.0.0.1 -# -o copy http://127.0.0.1:$0/"])
def test_real_programs_reach_the_end(oledctl, tmp_path, command):
    (tmp_path / "file").write_bytes(bytes(300_000))
    with http.server.HTTPServer(("127.0.0.1", 0), Download) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        meter = subprocess.run(["sh", "-c", command, str(server.server_port)], cwd=tmp_path,
                               capture_output=True, check=True, timeout=PATIENCE).stderr
        server.shutdown()
    assert percent_of(oledctl.request("progress", "--max", "300000", input=meter)) == 100


@pytest.mark.parametrize("words", [
    ["progress", "--max", "", "Copy"], ["progress", "--hlod"], ["progress", "--max"],
    ["log", "--keep"], ["set", "--prefix", "a b", "-"]], ids=" ".join)
def test_a_mistyped_option_does_not_close_the_pipe(oledctl, words):
    process = oledctl.start(*words)
    feed(process, b"50\n" * 100_000)
    refused(finish(process), 2)


@pytest.mark.parametrize("words", [["progress", "--hlod", "42"], ["log", "--hlod", "a line"]])
def test_a_mistake_in_a_loop_leaves_the_loops_input(oledctl, words):
    assert oledctl.start(*words).wait(timeout=PATIENCE) == 2
