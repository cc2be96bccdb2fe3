"""What the status pages take of the CPU, memory and the bus, beside luma.oled and a bare loop.

BENCH_BESIDE names the folder of another build, to measure at the same time.
"""
import os
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

from common import BUILD, LUMA, heading, luma, memory, oledd, on_board, row, usage
from harness import text

SECONDS = int(os.environ.get("BENCH_SECONDS", 30))  # Whole rounds of three pages are fairest.
BESIDE = os.environ.get("BENCH_BESIDE")
OURS, OTHER = "oledd, default pages at 1 s", "The other build, default pages at 1 s"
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


@contextmanager
def pages(interval, build=BUILD, covered=False):
    with oledd({**USUAL, "status.interval": interval}, build=build) as (daemon, board):
        if covered:
            daemon.do("draw", items=[text("Hello")], wait=True)
        yield daemon.process, board


def start_all(stack):
    """Each program's process and board, by its name."""
    programs = {"luma.oled, four lines each second": luma(LUMA_STATUS),
                OURS: pages("1s"),
                "oledd, default pages": pages(None),
                "oledd, a still screen": pages(None, covered=True),
                "A bare C loop, three files each second": on_board(BUILD / "tests/bench/floor")}
    if BESIDE:
        programs[OTHER] = pages("1s", Path(BESIDE).resolve())
    started = {}
    for name, program in programs.items():
        time.sleep(1 / len(programs))  # So that no program finds the caches warm from another.
        started[name] = stack.enter_context(program)
    return started


def counts(process, board):
    return *usage(process.pid), board.clocks


def run():
    with ExitStack() as stack:
        programs = start_all(stack)
        time.sleep(3)
        before = {name: counts(*program) for name, program in programs.items()}
        time.sleep(SECONDS)
        rates = {name: [(new - old) / SECONDS for new, old in zip(counts(*program), before[name])]
                 for name, program in programs.items()}
        heading("Footprint", "Program", "CPU, ms a second", "Wake-ups a second",
                "I2C clocks a second", "Private MB", "Resident MB")
        for name, (cpu, runs, clocks) in rates.items():
            row(name, f"{1000 * cpu:.3f}", f"{runs:.1f}", round(clocks),
                *(f"{size:.2f}" for size in memory(programs[name][0].pid)))
    if BESIDE:
        print(f"\nThis build takes {rates[OURS][0] / rates[OTHER][0]:.2f} of the other's CPU time.")
