"""What the parts of the benchmark share: the two programs on a board, and tables."""
import ctypes
import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import contextmanager
from pathlib import Path

from board import Board
from harness import ROOT, Daemon
from PIL import Image

BUILD = Path(os.environ.get("OLEDD_BUILD", ROOT / ".build/plain")).resolve()
LUMA = """
import os, sys, time
from luma.core.interface.serial import i2c
from luma.core.render import canvas
from luma.oled.device import ssd1306
from PIL import Image
device = ssd1306(i2c(port=1))
"""


def noise(n):
    return Image.effect_noise((128, 64), 64 + n).convert("1")


@contextmanager
def new_board(**numbers):
    with tempfile.TemporaryDirectory() as folder:
        yield Board(BUILD, folder, **numbers)


@contextmanager
def oledd(settings=None, wear=None, build=BUILD, **numbers):
    """With a state directory, as the service has. `wear` is a map for it to start from."""
    with new_board(**numbers) as board:
        folder, settings = board.folder.parent, {**board.settings, **(settings or {})}
        daemon = Daemon(build, folder, settings, {**board.env, "STATE_DIRECTORY": str(folder)})
        if wear:
            daemon.write("oledd.wear", wear)
        try:
            daemon.start().do("wake", wait=True)
            yield daemon, board
        finally:
            daemon.finish()


@contextmanager
def on_board(*command):
    with new_board() as board, subprocess.Popen(
            command, env={**os.environ, **board.env}, bufsize=0,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        try:
            yield process, board
        finally:
            process.kill()


def luma(program):
    return on_board(sys.executable, "-c", program)


def pipeline(client, requests):
    """Returns the seconds from the first request to the last reply."""
    data = "".join(json.dumps(request) + "\n" for request in requests).encode()
    start = time.perf_counter()
    threading.Thread(target=client.socket.sendall, args=[data]).start()
    assert all(client.lines.readline() == b'{"ok":true}\n' for _ in requests)
    return time.perf_counter() - start


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(title, *cells):
    print(f"\n{title}\n")
    row(*cells)
    print("|---" * len(cells) + "|")


def usage(pid):
    """CPU seconds, and times that a thread was given the CPU."""
    tasks = [path.read_text().split() for path in Path(f"/proc/{pid}/task").glob("*/schedstat")]
    clock = ctypes.c_int()  # Unlike schedstat, it includes the threads that have ended.
    assert ctypes.CDLL(None).clock_getcpuclockid(pid, ctypes.byref(clock)) == 0
    return time.clock_gettime(clock.value), sum(int(task[2]) for task in tasks)


def memory(pid):
    """Private (anonymous) and resident megabytes."""
    lines = Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()
    fields = dict(line.split()[:2] for line in lines)
    return int(fields["Anonymous:"]) / 1024, int(fields["Rss:"]) / 1024
