#!/usr/bin/python3
"""Sends oledd a stream of requests while its bus misbehaves, and checks how it comes out of it."""
import argparse
import errno
import json
import random
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent / "e2e"))
from board import Board  # noqa: E402
from hardware import ALL_WIRES, draw, footprint, is_powered_down, speckle  # noqa: E402
from harness import Daemon, bitmap, eventually  # noqa: E402

BATCH = 100
GROWTH_KB = 256  # Allowed after the first fifth of the run.
SETTINGS = {"panel.refresh": "300ms", "status.pages": None, "status.interval": "100ms",
            "status.dwell": "200ms", "care.shift": "100ms"}


def some_item(rng):
    x, y, w, h = (rng.randrange(-8, 128), rng.randrange(-8, 64), rng.randrange(1, 128),
                  rng.randrange(1, 64))
    return rng.choice([
        lambda: {"type": "text", "x": x, "y": y, "format": f"{w} {{v{h % 8}}} {{cpu}}"},
        lambda: {"type": "text", "y": y, "w": w, "text": "on and " * h, "overflow": "scroll"},
        lambda: {"type": "rect", "x": x, "y": y, "w": w, "h": h, "fill": True, "color": "invert"},
        lambda: {"type": "circle", "x": x, "y": y, "r": h, "blink": True},
        lambda: {"type": "graph", "x": x, "y": y, "w": w, "h": h, "source": f"v{h % 8}"},
        lambda: bitmap(speckle((32, 16), w), x=x, y=y),
    ])()


def some_request(rng):
    screen = f"s{rng.randrange(12)}"
    weights, makers = zip(
        (4000, lambda: {"cmd": "draw", "screen": screen, "ttl": rng.choice([0.05, 5]),
                        "items": [some_item(rng) for _ in range(rng.randrange(4))]}),
        (2000, lambda: {"cmd": "set", "values": {f"v{rng.randrange(8)}": rng.randrange(100)}}),
        (1500, lambda: {"cmd": "log", "line": "x" * rng.randrange(60)}),
        (500, lambda: {"cmd": rng.choice(["remove", "show"]), "screen": screen}),
        (500, lambda: {"cmd": rng.choice(["status", "list", "next", "wake", "screenshot"])}),
        (200, lambda: {"cmd": "draw", "items": [{"type": "rect", "w": "wide"}]}),
        (50, lambda: {"cmd": "display", "brightness": rng.randrange(101)}),
        (10, lambda: {"cmd": "power", "state": "on"}),
        (1, lambda: {"cmd": "power", "state": rng.choice(["sleep", "off"])}),
        (0.2, lambda: {"cmd": "reset"}),
    )
    return rng.choices(makers, weights)[0]()


def faults(board, rng, counts):
    """Each turn starts a fault or ends one. An outage lasts until the daemon has met it, since no
    driver could keep the rules for a panel that is swapped behind its back."""
    board.cut_rate, board.brown_out_rate = 20_000, 2000
    while True:
        for _ in range(rng.randrange(60)):
            yield
        kind = rng.choice(["unplugged", "stuck bus", "lost node"])
        counts[kind] = counts.get(kind, 0) + 1
        refusals = board.refusals
        if kind == "unplugged":
            board.unplug()
        else:
            board.bus_errno = errno.ETIMEDOUT if kind == "stuck bus" else errno.ENODEV
            board.open_errno = errno.ENXIO if kind == "lost node" else 0
        for _ in range(rng.randrange(10)):
            yield
        while kind == "unplugged" and board.refusals <= refusals + 12:
            yield
        board.bus_errno = board.open_errno = 0
        board.plugged = True


def send_batch(daemon, rng):
    requests = [some_request(rng) for _ in range(BATCH)]
    daemon.client.socket.sendall("".join(json.dumps(each) + "\n" for each in requests).encode())
    for request in requests:
        reply = daemon.client.read()
        expected = "invalid" if '"wide"' in json.dumps(request) else "not_found"
        assert reply["ok"] or reply["error"] == expected, (request, reply)


def finish(daemon, board):
    """With the faults over, the last picture must appear, and SIGTERM must power down."""
    board.cut_rate = board.brown_out_rate = board.bus_errno = board.open_errno = 0
    board.plugged = True
    image = speckle(board.size)
    daemon.do("power", state="on")
    draw(daemon, image, screen="last", priority="alert")
    eventually(lambda: daemon.shot().getbbox() and board.shows(daemon.shot()))
    assert board.shows(image), "the last picture is wrong"
    daemon.stop()
    assert is_powered_down(board), "still powered after SIGTERM"


def soak(daemon, board, requests, rng):
    counts, sizes, began = {}, [], time.monotonic()
    trouble = faults(board, rng, counts)
    for _ in range(requests // BATCH):
        next(trouble)
        send_batch(daemon, rng)
        assert not board.breach, board.breach
        sizes.append(footprint(daemon))
    status = daemon.do("status")
    finish(daemon, board)
    assert not board.breach, board.breach

    fifth = len(sizes) // 5
    early, late = (list(map(max, zip(*part))) for part in (sizes[:fifth], sizes[fifth:]))
    counts.update({"cut transfer": board.cuts, "brown-out": board.brown_outs})
    print(f"requests     {len(sizes) * BATCH} in {time.monotonic() - began:.0f} s")
    print("faults      ", ", ".join(f"{kind} {count}" for kind, count in counts.items()))
    print("panel       ", ", ".join(f"{k} {status[k]}" for k in ("frames", "errors", "recoveries")))
    print(f"memory       at most {early[0]} kB private in the first fifth, {late[0]} kB after")
    print(f"descriptors  at most {early[1]} in the first fifth, {late[1]} after")
    assert late[0] <= early[0] + GROWTH_KB, "memory grew"
    assert min(count for _, count in sizes[-fifth:]) <= early[1], "descriptors leaked"
    print("no power rule broken, and the last picture is right")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=Path(".build/plain"))
    parser.add_argument("--requests", type=int, default=1_000_000)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        board = Board(options.build, folder, wires=ALL_WIRES, seed=options.seed)
        daemon = Daemon(options.build, Path(folder), {**board.settings, **SETTINGS}, env=board.env)
        try:
            soak(daemon.start(), board, options.requests, random.Random(options.seed))
        finally:
            daemon.finish()


if __name__ == "__main__":
    main()
