"""How evenly a simulated day of the default pages wears the glass, and what it costs the bus.

The maps are left beside the build's `day`. UPDATE_GOLDEN=1 also redraws the one in docs/.
"""
import os
import shutil
import statistics
import subprocess

from common import BUILD, heading, oledd, row
from harness import ROOT

FOLDER = BUILD / "tests/bench"
SIZES = ["128x64", "128x32"]


def edge(duties, width):
    """The 99th percentile of the differences between neighbours, across and down."""
    across = [abs(duties[n] - duties[n - 1]) for n in range(len(duties)) if n % width]
    down = [abs(upper - lower) for upper, lower in zip(duties, duties[width:])]
    return statistics.quantiles(across + down, n=100)[98]


def report(size, day):
    """Reads the day's map as an owner would, through the daemon."""
    wear, clocks = day.communicate()
    assert day.returncode == 0, clocks
    with oledd(wear=wear, model=f"ssd1306-{size}") as (daemon, _):
        reply = daemon.do("wear")
        daemon.ctl("wear", FOLDER / f"wear-{size}.png", check=True)
    duties = [hours / reply["hours"] for hours in reply["pixels"]]
    row(size, f"{edge(duties, reply['width']):.3f}", f"{max(duties):.2f}",
        f"{statistics.mean(duties):.2f}", int(clocks))


def run():
    days = [subprocess.Popen([FOLDER / "day", f"ssd1306-{size}"], stdout=subprocess.PIPE,
                             stderr=subprocess.PIPE) for size in SIZES]
    heading("A day of the default pages", "Panel", "Edge", "Worst duty", "Mean duty",
            "I2C clocks a second")
    for size, day in zip(SIZES, days):
        report(size, day)
    print(f"\nThe maps are {FOLDER}/wear-*.png")
    if os.environ.get("UPDATE_GOLDEN"):
        shutil.copy(FOLDER / f"wear-{SIZES[0]}.png", ROOT / "docs/images/wear.png")
