"""Measures bus cost, footprint, latency and growth, beside luma.oled, on the simulated board.

usage: bench.py BUILD [SECONDS]      how long each footprint is watched; default 30
"""
import json
import math
import multiprocessing
import os
import random
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import contextmanager
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent / "e2e"))
from board import Board  # noqa: E402
from harness import Client, Daemon, bitmap, eventually, text  # noqa: E402
from PIL import Image  # noqa: E402

BUILD = Path(sys.argv[1]).resolve()
SECONDS = int(sys.argv[2]) if sys.argv[2:] else 30
FRAMES = 60
WORDS = "backup started mounted /mnt/usb sent 1,204 files to nas pruned snapshot ok failed".split()
LUMA = """
import os, sys, time
from luma.core.interface.serial import i2c
from luma.core.render import canvas
from luma.oled.device import ssd1306
from PIL import Image
device = ssd1306(i2c(port=1))
"""
LUMA_FRAMES = LUMA + """
while data := sys.stdin.buffer.read(1024):
    device.display(Image.frombytes("1", (128, 64), data))
    print(flush=True)
"""
LUMA_STATUS = LUMA + """
while True:
    memory = dict(line.split()[:2] for line in open("/proc/meminfo"))
    disk = os.statvfs("/")
    with canvas(device) as draw:
        for row, line in enumerate([time.strftime("%H:%M:%S"), f"Load {os.getloadavg()[0]:.2f}",
                                    f"Mem {memory['MemAvailable:']}", f"Disk {disk.f_bavail}"]):
            draw.text((0, 16 * row), line, fill="white")
    time.sleep(1)
"""


def wave(n):
    return 50 + 30 * math.sin(n / 5) + n * n % 17


def noise(n):
    return Image.effect_noise((128, 64), 64 + n).convert("1")


# The request that makes frame n.
WORKLOADS = {
    "clock": lambda n: {"items": [text(f"12:{34 + n // 60}:{n % 60:02}", x=24, y=22,
                                       font="large")]},
    "status": lambda n: {"items": [text(f"192.168.1.42\nCPU {wave(n):.0f}%\nMEM {40 + n // 9}%\n"
                                        f"TEMP {47 + n // 4 % 3}°C", font="medium")]},
    "progress": lambda n: {"items": [text(f"Copying {n}%", y=8),
                                     {"type": "bar", "y": 32, "w": 128, "h": 12, "value": n}]},
    "marquee": lambda n: {"items": [text("Now playing: a rather long title", x=-2 * n, y=24)]},
    "graph": lambda n: {"items": [{"type": "graph", "y": 16, "w": 128, "h": 48, "max": 100,
                                   "values": [wave(n + x) for x in range(128)]}]},
    "log": lambda n: {"cmd": "log", "line": " ".join(random.Random(n).sample(WORDS, 4))[:25]},
    "pages": lambda n: {"cmd": "next"},
    "noise": lambda n: {"items": [bitmap(noise(n))]},
    "still": lambda n: {"items": [text("Nothing changes")]},
}


@contextmanager
def new_board(**numbers):
    with tempfile.TemporaryDirectory() as folder:
        yield Board(BUILD, folder, **numbers)


@contextmanager
def oledd(settings=None, **numbers):
    with new_board(**numbers) as board:
        settings = {**board.settings, **(settings or {})}
        daemon = Daemon(BUILD, board.folder.parent, settings, board.env)
        try:
            daemon.start().do("wake", wait=True)
            yield daemon, board
        finally:
            daemon.finish()


@contextmanager
def luma(program):
    with new_board() as board, subprocess.Popen(
            [sys.executable, "-c", program], env={**os.environ, **board.env}, bufsize=0,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        try:
            yield process, board
        finally:
            process.kill()


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(title, *cells):
    print(f"\n{title}\n")
    row(*cells)
    print("|---" * len(cells) + "|")


def chip_bytes(image):
    return image.transpose(Image.TRANSPOSE).tobytes()


def our_cost(name):
    pages = "overview network storage" if name == "pages" else "none"
    with oledd({"panel.refresh": "off", "status.pages": pages, "status.interval": "1h",
                "status.dwell": "off"}) as (daemon, board):
        frames, clocks = [], []
        for n in range(FRAMES + 10):
            daemon.do(**{"cmd": "draw", **WORKLOADS[name](n)}, wait=True)
            frames.append(board.glass())
            clocks.append(board.clocks)
        return frames[-FRAMES - 1:], (clocks[-1] - clocks[-FRAMES - 1]) / FRAMES


def luma_cost(frames):
    with luma(LUMA_FRAMES) as (process, board):
        clocks = []
        for frame in frames:
            process.stdin.write(frame.tobytes())
            process.stdout.readline()
            assert board.shows(frame)
            clocks.append(board.clocks)
        return (clocks[-1] - clocks[0]) / FRAMES


def bus_cost():
    heading("I2C clocks a frame", "Workload", "luma.oled", "oledd", "Changed bytes alone",
            "Times fewer")
    for name in WORKLOADS:
        frames, ours = our_cost(name)
        changed = sum(a != b for old, new in zip(frames, frames[1:])
                      for a, b in zip(chip_bytes(old), chip_bytes(new)))
        theirs = luma_cost(frames)
        row(name, round(theirs), round(ours), round(9 * changed / FRAMES),
            f"{theirs / ours:.1f}" if ours else "-")


def usage(pid):
    """CPU seconds, and times that a thread was given the CPU."""
    tasks = [path.read_text().split() for path in Path(f"/proc/{pid}/task").glob("*/schedstat")]
    return sum(int(task[0]) for task in tasks) / 1e9, sum(int(task[2]) for task in tasks)


def memory(pid):
    """Private (anonymous) and resident megabytes."""
    lines = Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()
    fields = dict(line.split()[:2] for line in lines)
    return int(fields["Anonymous:"]) / 1024, int(fields["Rss:"]) / 1024


def footprint():
    usual = {"status.pages": None, "care.shift": None, "care.dim_after": None}
    brisk = {**usual, "status.interval": "1s"}
    with luma(LUMA_STATUS) as (script, _), oledd(brisk) as (pages, _), oledd(usual) as (still, _):
        still.do("draw", items=[text("Hello")], wait=True)
        pids = {"luma.oled, four lines each second": script.pid,
                "oledd, default pages at 1 s": pages.process.pid,
                "oledd, a still screen": still.process.pid}
        time.sleep(3)
        before = {name: usage(pid) for name, pid in pids.items()}
        time.sleep(SECONDS)
        heading("Footprint", "Program", "CPU, ms a second", "Wake-ups a second", "Private MB",
                "Resident MB")
        for name, pid in pids.items():
            cpu, runs = (new - old for new, old in zip(usage(pid), before[name]))
            row(name, f"{1000 * cpu / SECONDS:.3f}", f"{runs / SECONDS:.1f}",
                *(f"{size:.2f}" for size in memory(pid)))


def run_time(command):
    start = time.perf_counter()
    assert os.waitpid(os.posix_spawn(command[0], command, os.environ), 0)[1] == 0
    return time.perf_counter() - start


def start_up():
    with oledd(pace_hz=100_000) as (daemon, _):
        commands = ["/bin/true"], [daemon.oledctl, "--socket", daemon.path, "text", "hello"]
        true, ours = map(statistics.median, zip(*([*map(run_time, commands)] for _ in range(1000))))
    row("`oledctl text hello`", f"{1000 * ours:.2f} ms, {ours / true:.1f} times /bin/true")


def saturate(path):
    client, frames = Client(path), [bitmap(noise(n)) for n in range(8)]
    for n in range(10**9):
        client.do("draw", items=[frames[n % 8]])
        time.sleep(0.01)


def reply_time():
    with oledd(pace_hz=100_000) as (daemon, board):
        load = multiprocessing.Process(target=saturate, args=[daemon.path])
        load.start()
        times, began, clocks = [], time.perf_counter(), board.clocks
        for n in range(3000):
            start = time.perf_counter()
            daemon.do("draw", screen="timed", priority="background", items=[text(str(n))])
            times.append(time.perf_counter() - start)
            time.sleep(0.001)
        busy = (board.clocks - clocks) / 100_000 / (time.perf_counter() - began)
        load.terminate()
    row(f"Reply, with a 100 kHz bus {busy:.0%} busy",
        f"median {1000 * statistics.median(times):.2f} ms, "
        f"99% within {1000 * statistics.quantiles(times, n=100)[98]:.2f} ms")


def pipeline(client, requests):
    """Returns the seconds from the first request to the last reply."""
    data = "".join(json.dumps(request) + "\n" for request in requests).encode()
    start = time.perf_counter()
    threading.Thread(target=client.socket.sendall, args=[data]).start()
    assert all(client.lines.readline() == b'{"ok":true}\n' for _ in requests)
    return time.perf_counter() - start


def throughput():
    with oledd(pace_hz=100_000) as (daemon, board):
        requests = [{"cmd": "draw", "items": [text(str(n), x=n % 90, y=n % 50)]}
                    for n in range(100_000)]
        last = noise(0)
        took = pipeline(daemon.client, requests + [{"cmd": "draw", "items": [bitmap(last)]}])
        start = time.perf_counter()
        eventually(lambda: board.shows(last))
        row("Small draws, pipelined by one client", f"{len(requests) / took:,.0f} a second")
        row("From the last reply to a whole new frame on the glass",
            f"{1000 * (time.perf_counter() - start):.0f} ms")


def load(screens, items, clients):
    """CPU milliseconds and added private kilobytes for 20 draws of each screen by each client."""
    with oledd() as (daemon, _):
        pid = daemon.process.pid
        before = usage(pid)[0], memory(pid)[0]
        crowd = [Client(daemon.path) for _ in range(clients)]
        for client in crowd:
            pipeline(client, [{"cmd": "draw", "screen": str(screen),
                               "items": [text(f"{n} {k}", id=k, y=k % 64) for k in range(items)]}
                              for n in range(20) for screen in range(screens)])
        return 1000 * (usage(pid)[0] - before[0]), 1024 * (memory(pid)[0] - before[1])


def growth():
    heading("Growth", "Screens, items, clients", "CPU, ms", "Added private kB")
    for size in [(6, 20, 20), (60, 20, 20), (6, 200, 20), (6, 20, 200)]:
        runs = zip(*(load(*size) for _ in range(7)))
        row(", ".join(map(str, size)), *(f"{statistics.median(each):.0f}" for each in runs))


if __name__ == "__main__":
    bus_cost()
    footprint()
    heading("Latency", "What", "Measured")
    start_up()
    reply_time()
    throughput()
    growth()
