"""Runs the C unit tests, so that one command and one count cover everything."""
import subprocess

import pytest

from harness import ROOT

UNITS = sorted(path.stem for path in (ROOT / "tests/unit").glob("test_*.c"))


@pytest.mark.parametrize("unit", UNITS)
def test_unit(build, unit):
    done = subprocess.run([build / "tests/unit" / unit], capture_output=True, errors="replace")
    if done.returncode == 77:
        pytest.skip(done.stdout + done.stderr)
    assert done.returncode == 0, done.stdout + done.stderr
