"""Each limit, and clients that behave badly. The plain build has its memory and CPU capped."""
import json
import os
import resource
import socket
import time
from pathlib import Path

import pytest

from hardware import footprint
from harness import Client, eventually, formatted, same, text

MIB = 1 << 20


def is_sanitized(daemon):
    return b"san_init" in daemon.oledd.read_bytes()


@pytest.fixture
def daemon(start):
    daemon = start()
    if not is_sanitized(daemon):
        resource.prlimit(daemon.process.pid, resource.RLIMIT_AS, (160 * MIB,) * 2)
        resource.prlimit(daemon.process.pid, resource.RLIMIT_CPU, (20, 20))
    return daemon


def padded(size):
    return b'{"cmd":"next"}'.ljust(size)


def heap(daemon):
    return footprint(daemon)[0] << 10


def wake_ups(daemon):
    return sum(int(line.split()[1]) for task in Path(f"/proc/{daemon.process.pid}/task").iterdir()
               for line in (task / "status").read_text().splitlines() if "ctxt_switches" in line)


def test_line(daemon):
    assert daemon.client.raw(padded(MIB))["ok"]
    assert daemon.client.raw(padded(MIB + 1))["error"] == "limit"
    daemon.client.socket.sendall(padded(2 * MIB))
    assert daemon.client.read()["error"] == "limit"  # Before the line has ended.
    for _ in range(200):
        daemon.client.socket.sendall(bytes(MIB))
    assert daemon.client.raw(b'\n{"cmd":"next","id":1}') == {"ok": True, "id": 1}


def test_depth(daemon):
    def nested(depth):  # Within the request, which counts as one.
        return daemon.client.raw(b'{"cmd":"next","id":%s}' % (b"[" * depth + b"]" * depth))
    assert nested(15)["ok"]
    assert nested(16)["error"] == nested(400_000)["error"] == "limit"


def test_screens(start):
    daemon = start({"status.pages": None})
    for n in range(64):
        daemon.do("draw", screen=f"s{n}", items=[])
    assert daemon.ask("draw", items=[])["error"] == daemon.ask("log", line="")["error"] == "limit"
    daemon.do("draw", screen="s0", items=[])
    daemon.do("remove", screen="s0")
    daemon.do("draw", items=[])


def test_values(daemon):
    assert daemon.ask("set", values={f"v{n}": 0 for n in range(60_000)})["error"] == "limit"
    daemon.do("set", values={f"v{n}": n for n in range(16384)})
    assert daemon.ask("set", values={"v0": "changed", "more": 1})["error"] == "limit"
    assert daemon.do("values")["values"]["v0"] == 0
    daemon.do("set", values={"more": "x" * 4096, "v0": None})
    assert daemon.ask("set", values={"more": "x" * 4097})["error"] == "limit"


def test_names_and_qr_codes(daemon):
    daemon.do("draw", screen="n" * 128, items=[{"type": "qr", "text": "a"}] * 16)
    assert daemon.ask("draw", screen="n" * 129, items=[])["error"] == "limit"
    assert daemon.ask("draw", items=[{"type": "qr", "text": "a"}] * 17)["error"] == "limit"


def test_held(daemon):
    items = [text("x" * 1_000_000)]
    replies = [daemon.ask("draw", screen=f"s{n}", items=items).get("error") for n in range(10)]
    assert replies == [None] * 8 + ["limit"] * 2
    daemon.do("draw", screen="s0", items=items)


def page_of(line, count):
    return {"cmd": "page", "text": "".join(line % (n, n) + "\n" for n in range(count))}


PAGES = {
    "50 rows": page_of("row Sensor %d | {v%d:.1}", 50),
    "18 KB in long lines": page_of("text %d " + "word " * 70 + "{v%d}", 50),
    "18 KB in short lines": page_of("row {name%d} of it | {value%d:.1} C", 500),
}


@pytest.mark.parametrize("kind", PAGES)
def test_64_pages_fit(daemon, kind):
    before = heap(daemon)
    for n in range(64):
        daemon.do(**PAGES[kind], screen=str(n))
        daemon.do("show", screen=str(n))
        assert daemon.shot().getbbox()
    assert is_sanitized(daemon) or heap(daemon) - before < 8 * MIB


@pytest.mark.parametrize("items", [
    [formatted("{v}", overflow="fit")] * 1000, [{"type": "pixel", "blink": True}] * 1000,
    [text("a long line " * 99, overflow="scroll")] * 150,
    [{"type": "page", "text": PAGES["50 rows"]["text"]}] * 4 + [text("x" * 30_000)],
], ids=["formats", "pixels", "marquees", "pages"])
def test_the_limit_is_near_the_memory_that_is_held(daemon, items):
    before = heap(daemon)
    for n in range(64):
        if not daemon.ask("draw", screen=str(n), items=items)["ok"]:
            break
        daemon.shot()
    daemon.do("draw", screen="0", items=[])
    daemon.do("show", screen="0")
    daemon.shot()
    daemon.client.raw(padded(100_000))  # After a long request, free memory is given back.
    assert 30 < n < 63
    assert is_sanitized(daemon) or 6 * MIB < heap(daemon) - before < 13 * MIB


def test_a_long_page_looks_like_a_short_one_and_stays_live(daemon, start):
    def picture(daemon, filler):
        daemon.do("page", text="title {own}\nbar Tank | {v}\nnote {host}\n" + filler,
                  values={"own": 1.5})
        daemon.draw(text("in between"), priority="alert")
        daemon.do("remove")
        pictures = []
        for value in 10, 90:
            daemon.do("set", values={"v": value})
            pictures.append(daemon.shot())
        return pictures
    short, long = picture(start(), ""), picture(daemon, "if unset row a | b\n" * 400)
    assert all(map(same, short, long)) and not same(*long)
    daemon.stop()
    assert same(daemon.start().shot(), short[1])


def test_one_screen_must_fit_with_what_drawing_it_takes(daemon):
    items = [formatted("{v}")] * 1000
    daemon.do("draw", items=items)
    assert daemon.ask("draw", items=items, append=True)["error"] == "limit"
    assert daemon.ask("draw", items=items * 2)["error"] == "limit"


def test_clients(daemon):
    crowd = [Client(daemon.path) for _ in range(255)]
    assert crowd[-1].do("status")["clients"] == 256
    assert Client(daemon.path).ask("info")["error"] == "limit"
    assert b"too many clients" in daemon.ctl("log", input=b"line\n").stderr
    crowd.pop().close()
    Client(daemon.path).do("info")


def test_subscribers_that_have_gone_make_room(daemon):
    for _ in range(300):
        client = Client(daemon.path)
        client.socket.sendall(b'{"cmd":"subscribe","events":["button"]}\n')
        client.socket.shutdown(socket.SHUT_WR)
        assert client.read()["ok"]
        client.close()
    eventually(lambda: Client(daemon.path).do("status")["clients"] == 2)


def test_appending_for_ever(start):
    daemon = start(env={"ASAN_OPTIONS": "quarantine_size_mb=0"})

    def append(rounds):
        for n in range(rounds):
            daemon.do("draw", append=True, items=[{"type": "circle", "x": n, "r": 9}] * 500)
        return heap(daemon)
    assert -append(20) + append(200) < MIB


def test_what_is_hidden_costs_little(daemon):
    far = {"x": -32767, "y": -32767}
    for _ in range(20):
        daemon.draw(*({**item, "id": f"{n} {k}"} for n in range(200) for k, item in enumerate([
            {"type": "circle", "r": 32767, "fill": True},
            {"type": "line", **far, "x2": 32767, "y2": 32767},
            {"type": "rect", "w": 32767, "h": 32767, "radius": 9999},
            {"type": "graph", "w": 32767, "h": 32767, "values": [1, 2]}])))
    for overflow in ("clip", "ellipsis", "wrap", "tail", "fit", "scroll"):
        for _ in range(3):
            item = text("word " * 20_000, overflow=overflow, w=32767, h=32767)
            assert daemon.draw(item).getbbox()


def test_clients_that_never_read_hurt_only_themselves(daemon):
    hogs = [Client(daemon.path) for _ in range(100)]
    for hog in hogs:
        hog.socket.sendall(b'{"cmd":"screenshot"}\n' * 3000)
    for n in range(100):
        assert daemon.draw(text(str(n))).getbbox()
    assert all(hogs[0].read()["ok"] for _ in range(3000))


def test_large_replies_that_are_never_read(daemon):
    for part in range(8):
        daemon.do("set", values={f"v{part}.{n}": "x" * 4096 for n in range(128)})
    hogs = [Client(daemon.path) for _ in range(40)]
    hogs[-1].do("next")
    for hog in hogs:
        hog.socket.sendall(b'{"cmd":"values"}\n')
    eventually(lambda: daemon.do("status")["clients"] < 20)
    assert len(daemon.do("values")["values"]) > 1024


def test_memory_is_given_back_after_a_large_request(daemon):
    before = heap(daemon)
    assert daemon.client.raw(b"[" + b"0," * 500_000 + b"0]")["error"] == "invalid"
    daemon.do("draw", items=[text("a")])
    assert is_sanitized(daemon) or heap(daemon) - before < 2 * MIB


def test_clients_that_never_finish_a_line_hurt_only_themselves(daemon):
    crowd = [Client(daemon.path) for _ in range(200)]
    for client in crowd:
        client.socket.sendall(padded(MIB - 1))
    assert daemon.client.raw(padded(MIB))["ok"]
    assert crowd[0].read()["error"] == "limit" and crowd[0].raw(b"\n" + padded(0))["ok"]
    assert crowd[-1].raw(b"")["ok"]


def test_a_client_that_dribbles_and_one_that_vanishes(daemon):
    line = json.dumps({"cmd": "draw", "items": [text("é")]}, ensure_ascii=False).encode()
    slow, gone = Client(daemon.path), Client(daemon.path)
    gone.socket.sendall(line[:-1])
    gone.close()
    for byte in line:
        slow.socket.sendall(bytes([byte]))
        assert not daemon.shot().getbbox()
    assert slow.raw(b"")["ok"] and same(daemon.shot(), daemon.draw(text("é")))


def test_running_out_of_descriptors_does_not_spin(daemon):
    def ticks():
        return sum(map(int, Path(f"/proc/{pid}/stat").read_text().split()[13:15]))
    pid = daemon.process.pid
    daemon.do("wake", wait=True)
    usual = resource.prlimit(pid, resource.RLIMIT_NOFILE)
    in_use = len(os.listdir(f"/proc/{pid}/fd"))
    resource.prlimit(pid, resource.RLIMIT_NOFILE, (in_use + 5, usual[1]))
    crowd = [Client(daemon.path) for _ in range(20)]
    eventually(lambda: "new clients must wait" in daemon.log())
    before = ticks()
    time.sleep(1)
    assert ticks() - before < 10 and daemon.log().count("must wait") == 1
    for client in crowd[:-1]:
        client.close()
    crowd[-1].do("info")
    resource.prlimit(pid, resource.RLIMIT_NOFILE, usual)


def test_a_still_screen_wakes_nothing(start):
    pages = "storage clock"  # A graph would go on gathering its history.
    daemon = start({"panel.refresh": "off", "status.pages": pages, "status.interval": "50ms"})
    daemon.do("draw", items=[text("still")], wait=True)

    def is_still():
        before = wake_ups(daemon)
        time.sleep(1)
        return wake_ups(daemon) == before
    eventually(is_still)
