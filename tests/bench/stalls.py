"""How long one client waits while others ask for the dearest things that the limits allow."""
import json
import math
import multiprocessing
import random
import threading
import time
from pathlib import Path

from common import heading, oledd, row
from harness import Client, formatted, text

PATIENCE = 0.25  # Seconds: the promise.
GAPS = " " * 2000 + "a  b\n" * 2 + "\n" * 2000


def cjk(length, seed=0):
    return "".join(map(chr, random.Random(seed).choices(range(0x4E00, 0x9FA0), k=length)))


def draw(items, **fields):
    return {"cmd": "draw", "items": items, **fields}


def set_values(**values):
    return {"cmd": "set", "values": values}


def star(corners, radius):
    turns = (2 * math.pi * n * (corners // 2) / corners for n in range(corners))
    return [[64 + round(radius * math.cos(t)), 32 + round(radius * math.sin(t))] for t in turns]


class Burst(list):
    """Clients that all send everything at the same moment, and only then read the replies."""


def page_and_more(text, command):
    return Burst([{"cmd": "page", "screen": "page", "priority": "normal", "text": text},
                  {"cmd": command}] for _ in range(64))


# What each client sends.
WORKLOADS = {
    "1,250 fitted items of 4,000 spaces and newlines": lambda: [[
        set_values(v=GAPS), draw([formatted("{v}", overflow="fit")] * 1250),
        set_values(v=GAPS + "c")]],
    "A megabyte of CJK in wrapped items": lambda: [[
        draw([text(cjk(1300, n), id=n, overflow="wrap") for n in range(250)])]],
    "A megabyte of words in one fitted item": lambda: [[
        draw([text("to be or not " * 80_000, overflow="fit")])]],
    "A format that names a long value 300,000 times": lambda: [[
        set_values(v=cjk(1300)), draw([formatted("{v}" * 300_000, overflow="tail")])]],
    "Formats with 200,000 names that are nearly a metric's": lambda: [[
        draw([formatted("{di}{ne}" * 2000)] * 50)]],
    "Pages of 500 optional lines, and of 39 bars, each shown": lambda: [[
        *({"cmd": "page", "screen": str(n), "text": f"maybe big {cjk(38, n)}\n" * 500}
          for n in range(4)),
        *({"cmd": "page", "screen": f"w{n}", "text": "maybe bar to be or not | {cpu}\n" * 39}
          for n in range(8)), {"cmd": "list"}, *[{"cmd": "next"}] * 64]],
    "Pages that repeat their own Arabic value, from 16 clients": lambda: [[
        draw([{"type": "page", "text": "text {v}\n" * 20,
               "values": {"v": "سلام " * 450}}] * 4)]] * 16,
    "Rows and columns that repeat a long value 50,000 times": lambda: [[
        set_values(**{f"v.{n}": "a b " * 1000 for n in range(64)}),
        draw([{"type": "column", "items": [{"type": "row", "items": [
            formatted("{*}", each="v.*", overflow="wrap")] * 8}] * 100}])]],
    "A long page and a screenshot, from each of 64 clients": lambda: page_and_more(
        "maybe bar to be or not | {cpu}\n" * 39, "screenshot"),
    "3,000 marquees": lambda: [[draw([text("a rather long line " * 9, overflow="scroll")] * 3000)]],
    "Filled stars with 100,000 corners in all": lambda: [[
        draw([{"type": "polygon", "fill": True, "points": star(1001, 90)}] * 100)]],
    "25,000 icons at 16 times their size": lambda: [[
        draw([{"type": "icon", "name": "cpu", "scale": 16}] * 25_000)]],
    "Values with wait, from 16 clients, under a costly screen": lambda: [
        [draw([text("a b " * 60, id=n, overflow="wrap") for n in range(3000)])],
        *[[{**set_values(v=n), "wait": True} for n in range(8)]] * 16],
    "A megabyte of pixels, from each of 16 clients": lambda: [[
        draw([{"type": "pixel"}] * 60_000)] * 2] * 16,
    "All the samples that screens can hold": lambda: [[
        draw([{"type": "graph", "w": 128, "h": 64, "values": [n / 7 for n in range(48_000)]}],
             screen=str(screen)) for screen in range(21)]],
    "All the control characters that screens and values can hold": lambda: [[
        *(set_values(**{f"v{n}": "\1" * 4096}) for n in range(1024)),
        *(draw([formatted("\1" * 170_000)], screen=str(screen)) for screen in range(46))]],
}


def send(path, lines):
    client = Client(path)
    for line in lines:
        reply = client.raw(line)
        assert reply["ok"], reply
    time.sleep(0.5)  # For the frames and the saving that follow.


def send_burst(path, lines):
    clients = [Client(path) for _ in lines]
    clients[-1].do("info")  # So all have been accepted.
    for client, each in zip(clients, lines):
        client.socket.sendall(b"\n".join(each) + b"\n")
    assert all(client.read()["ok"] for client, each in zip(clients, lines) for _ in each)
    time.sleep(0.5)


def loop_time(daemon):
    """The CPU seconds of the thread that answers."""
    return int(Path(f"/proc/{daemon.process.pid}/schedstat").read_text().split()[0]) / 1e9


def worst_wait(daemon, clients):
    """In seconds, and the most CPU time that the daemon spent in one wait."""
    lines = [[json.dumps(request, ensure_ascii=False, separators=(",", ":")).encode()
              for request in requests] for requests in clients]
    jobs = [(send_burst, lines)] if isinstance(clients, Burst) else [(send, x) for x in lines]
    senders = [multiprocessing.Process(target=job, args=[daemon.path, x]) for job, x in jobs]
    waits = []
    for sender in senders:
        sender.start()
    while any(sender.is_alive() for sender in senders):
        start = time.perf_counter(), loop_time(daemon)
        daemon.do("info")
        waits.append((time.perf_counter() - start[0], loop_time(daemon) - start[1]))
        time.sleep(0.001)
    assert not any(sender.exitcode for sender in senders)
    return map(max, zip(*waits))


def restart(daemon):
    """The worst wait while a new daemon loads what this one saves, from its start; and the seconds
    until it has all of it, which a `list` waits for."""
    daemon.stop()
    times = [time.perf_counter()]
    lister = threading.Thread(target=Client(daemon.start().path).do, args=["list"])
    lister.start()
    while len(times) == 1 or lister.is_alive():
        daemon.do("info")
        times.append(time.perf_counter())
    return max(b - a for a, b in zip(times, times[1:])), times[-1] - times[0]


def run():
    heading("Stalls", "While others send", "Worst wait, ms", "CPU in a wait, ms",
            "Worst wait at a restart, ms", "All restored, ms")
    late = []
    for name, make in WORKLOADS.items():
        with oledd() as (daemon, _):
            wait, cpu = worst_wait(daemon, make())
            again, whole = restart(daemon)
            row(name, *(round(1000 * each) for each in (wait, cpu, again, whole)))
        late += [name] * (max(wait, again) >= PATIENCE)
    if late:
        raise SystemExit(f"a client waited {PATIENCE} s or more: {'; '.join(late)}")
