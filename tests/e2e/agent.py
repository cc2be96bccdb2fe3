"""Runs oledd-agent beside a daemon."""
import os
import signal
import subprocess
import tempfile
from pathlib import Path

import pytest

from harness import PATIENCE, eventually

as_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can change users")


class Agent:
    def __init__(self, daemon, *words, **options):
        self.program = daemon.oledd.with_name("oledd-agent")
        self.path = daemon.folder / "agent.log"
        with open(self.path, "w") as log:
            self.process = subprocess.Popen(
                [self.program, "--config", daemon.config, "--socket", daemon.path, *words],
                stderr=log, **options)

    def log(self):
        return self.path.read_text()

    def handles_signals(self):
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return "SigBlk:\t0000000000000000" not in status

    def reload(self):
        """Returns what the agent logs about it."""
        eventually(self.handles_signals)
        before = len(self.log())
        self.process.send_signal(signal.SIGHUP)
        eventually(lambda: "reloaded" in self.log()[before:] or "keeping" in self.log()[before:])
        return self.log()[before:]

    def stop(self):
        self.process.terminate()
        assert self.process.wait(PATIENCE) == 0, self.log()


@pytest.fixture(name="agents")
def agents_fixture():
    """agents(daemon) starts one, and checks that it ends cleanly."""
    made = []

    def start(daemon, *words, **options):
        made.append(Agent(daemon, *words, **options))
        return made[-1]

    yield start
    for agent in made:
        if agent.process.poll() is None:
            agent.stop()


@pytest.fixture(name="commons")
def commons_fixture():
    """A folder in which the commands of any user can leave marks."""
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o777)
        yield Path(folder)


def value(daemon, name):
    return daemon.do("values")["values"].get(name)


def reason(daemon, name):
    """Why status says that the value is missing, or nothing."""
    return "".join(warning for warning in daemon.do("status")["warnings"]
                   if warning.startswith(f"value {name} is missing: "))
