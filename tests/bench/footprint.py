"""What the status pages take of the CPU, memory and the bus, beside luma.oled."""
import os
import time
from contextlib import ExitStack

from common import LUMA, heading, luma, memory, oledd, row, usage
from harness import text

SECONDS = int(os.environ.get("BENCH_SECONDS", 30))  # Whole rounds of three pages are fairest.
USUAL = {"status.pages": None, "care.shift": None, "care.dim_after": None}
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


def start_all(stack):
    """Each program's process and board, by its name."""
    script = stack.enter_context(luma(LUMA_STATUS))
    brisk, usual, still = (stack.enter_context(oledd({**USUAL, "status.interval": interval}))
                           for interval in ("1s", None, None))
    still[0].do("draw", items=[text("Hello")], wait=True)
    ours = {"default pages at 1 s": brisk, "default pages": usual, "a still screen": still}
    return {"luma.oled, four lines each second": script,
            **{f"oledd, {name}": (daemon.process, board) for name, (daemon, board) in ours.items()}}


def counts(process, board):
    return *usage(process.pid), board.clocks


def run():
    with ExitStack() as stack:
        programs = start_all(stack)
        time.sleep(3)
        before = {name: counts(*program) for name, program in programs.items()}
        time.sleep(SECONDS)
        heading("Footprint", "Program", "CPU, ms a second", "Wake-ups a second",
                "I2C clocks a second", "Private MB", "Resident MB")
        for name, (process, board) in programs.items():
            cpu, runs, clocks = ((new - old) / SECONDS
                                 for new, old in zip(counts(process, board), before[name]))
            row(name, f"{1000 * cpu:.3f}", f"{runs:.1f}", round(clocks),
                *(f"{size:.2f}" for size in memory(process.pid)))
