"""Every test runs once for each build in OLEDD_BUILDS (folders, separated by colons)."""
import os
from pathlib import Path

import pytest

from harness import Daemon

BUILDS = [Path(path).resolve() for path in os.environ.get("OLEDD_BUILDS", "build").split(":")]


@pytest.fixture(params=BUILDS, ids=lambda path: path.name)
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


def pytest_unconfigure(config):
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if reporter and not hasattr(config, "workerinput"):
        passed, failed, errors, skipped = (
            len(reporter.stats.get(kind, [])) for kind in ("passed", "failed", "error", "skipped"))
        print(f"{passed} passed, {failed + errors} failed" + f", {skipped} skipped" * bool(skipped))
