"""What a frame of each kind costs on the bus, beside luma.oled."""
import math
import random

from common import LUMA, heading, luma, noise, oledd, row
from harness import bitmap, text
from PIL import Image

FRAMES = 60
WORDS = "backup started mounted /mnt/usb sent 1,204 files to nas pruned snapshot ok failed".split()
LUMA_FRAMES = LUMA + """
while data := sys.stdin.buffer.read(1024):
    device.display(Image.frombytes("1", (128, 64), data))
    print(flush=True)
"""


def wave(n):
    return 50 + 30 * math.sin(n / 5) + n * n % 17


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


def run():
    heading("I2C clocks a frame", "Workload", "luma.oled", "oledd", "Changed bytes alone",
            "Times fewer")
    for name in WORKLOADS:
        frames, ours = our_cost(name)
        changed = sum(a != b for old, new in zip(frames, frames[1:])
                      for a, b in zip(chip_bytes(old), chip_bytes(new)))
        theirs = luma_cost(frames)
        row(name, round(theirs), round(ours), round(9 * changed / FRAMES),
            f"{theirs / ours:.1f}" if ours else "-")
