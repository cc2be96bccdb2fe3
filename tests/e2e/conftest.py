"""Every test runs once for each build in OLEDD_BUILDS (folders, separated by colons).

The builds in OLEDD_HARDWARE_BUILDS get only the tests that drive hardware or run threads.
"""
import os
import re
from pathlib import Path

import pytest

from board import Board
from harness import Daemon
from tally import pytest_unconfigure  # noqa: F401

BUILDS = [Path(path).resolve() for path in os.environ.get("OLEDD_BUILDS", "build").split(":")]
HARDWARE_BUILDS = [Path(path).resolve()
                   for path in os.environ.get("OLEDD_HARDWARE_BUILDS", "").split(":") if path]
HARDWARE_TESTS = re.compile(r"test_hardware|test_metrics_(disks|sensors)")


def pytest_configure(config):
    config.addinivalue_line(
        "markers", "thorough: needs a server, a locale or a second build; only in ./dev test --all")


# Pixels must not depend on the machine's speed, so a frame is limited by steps and not by time.
# A test of the real limit starts its daemon with this variable empty.
os.environ["OLEDD_FRAME_STEPS"] = "5000000"


def pytest_collection_modifyitems(items):
    def is_wanted(item):
        build = item.callspec.params.get("build") if hasattr(item, "callspec") else None
        return build not in HARDWARE_BUILDS or HARDWARE_TESTS.search(item.nodeid)

    items[:] = filter(is_wanted, items)


@pytest.fixture(params=BUILDS + HARDWARE_BUILDS, ids=lambda path: path.name)
def build(request):
    return request.param


@pytest.fixture
def daemons(build, tmp_path_factory):
    """Makes daemons that are not started yet, and checks that each one ends cleanly."""
    made = []

    def make(settings=None, **options):
        made.append(Daemon(build, tmp_path_factory.mktemp("d"), settings, **options))
        return made[-1]

    yield make
    for each in made:
        each.finish()


@pytest.fixture
def start(daemons):
    """start({"panel.rotate": 90}) gives a running daemon."""
    return lambda settings=None, **options: daemons(settings, **options).start()


@pytest.fixture
def daemon(start):
    """A blank, simulated 128x64 panel."""
    return start()


@pytest.fixture
def wired(build, daemons, tmp_path_factory):
    """Takes Board's arguments, and gives a daemon that is not started yet and the board that it is
    wired to. No rule of the datasheets may be broken by the end, unless `lawful` is false."""
    if not (build / "tests/board").exists():
        pytest.skip("the simulated board needs a 64-bit machine")
    made = []

    def make(*arguments, settings=(), lawful=True, **options):
        board = Board(build, tmp_path_factory.mktemp("b"), *arguments, **options)
        made.append((daemons({**board.settings, **dict(settings)}, env=board.env), board, lawful))
        return made[-1][:2]

    yield make
    for daemon, board, lawful in made:
        daemon.finish()
        assert not (lawful and board.breach), board.breach
