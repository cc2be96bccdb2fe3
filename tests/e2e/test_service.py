"""What systemd relies on, as far as it can be tested without a virtual machine."""
import re
import signal
import socket
import subprocess
import time

import pytest

from harness import PATIENCE, ROOT, Daemon


class Manager:
    """Stands where systemd does, at the far end of sd_notify()."""

    def __init__(self, path):
        self.env = {"NOTIFY_SOCKET": str(path)}
        self.socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.socket.bind(re.sub("^@", "\0", str(path)))
        self.socket.settimeout(PATIENCE)
        self.unread = []

    def read(self):
        self.unread = self.unread or self.socket.recv(4096).decode().splitlines()
        return self.unread.pop(0)

    def expect(self, start):
        """Skips to the next assignment that starts so, and returns it."""
        deadline = time.monotonic() + PATIENCE
        while not (line := self.read()).startswith(start):
            assert time.monotonic() < deadline, f"no {start}"
        return line


@pytest.fixture
def manager(tmp_path_factory):
    manager = Manager(tmp_path_factory.mktemp("m") / "notify")
    yield manager
    manager.socket.close()


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


@pytest.mark.parametrize("unit", ["oledd.service", "oledd@.service"])
def test_exposure_is_at_most_1_5(build, unit):
    run("systemd-analyze", "security", "--offline=true", "--threshold=15", build / "systemd" / unit)


def test_it_announces_readiness_reload_and_stop(manager, start):
    daemon = start(env=manager.env)
    manager.expect("READY=1")
    daemon.process.send_signal(signal.SIGHUP)
    manager.expect("RELOADING=1")
    manager.expect("READY=1")
    daemon.stop()
    manager.expect("STOPPING=1")


def test_a_refused_reload_ends_in_readiness_too(manager, start):
    daemon = start(env=manager.env)
    daemon.configure({"panel.contrst": 1})
    daemon.process.send_signal(signal.SIGHUP)
    manager.expect("RELOADING=1")
    manager.expect("READY=1")
    assert "contrst" in daemon.log()


def test_an_absent_panel_does_not_hold_up_readiness(manager, start, tmp_path):
    start({"panel.bus": "i2c", "panel.device": tmp_path / "i2c-9"}, env=manager.env)
    manager.expect("READY=1")


def test_the_status_line_says_why_a_panel_is_absent(manager, start, tmp_path):
    start({"panel.bus": "i2c", "panel.device": tmp_path / "i2c-9"}, env=manager.env)
    assert "i2c-9 does not exist" in manager.expect("STATUS=Panel absent")


@pytest.mark.parametrize("power", ["on", "sleep", "off"])
def test_an_idle_daemon_keeps_feeding_the_watchdog(manager, start, power):
    daemon = start({"panel.refresh": "off"}, env={**manager.env, "WATCHDOG_USEC": "200000"})
    daemon.do("power", state=power, wait=True)
    for _ in range(15):  # A second's worth.
        manager.expect("WATCHDOG=1")


def test_the_manager_may_have_an_abstract_address(start, tmp_path):
    manager = Manager(f"@{tmp_path}")
    start(env=manager.env)
    manager.expect("READY=1")


def test_what_was_meant_for_another_process_is_ignored(manager, start):
    daemon = start(env={**manager.env, "WATCHDOG_USEC": "3000", "WATCHDOG_PID": "1",
                        "LISTEN_FDS": "1", "LISTEN_PID": "1"})
    daemon.do("wake", wait=True)
    daemon.stop()
    assert "WATCHDOG=1" not in iter(manager.read, "STOPPING=1")


def test_it_serves_a_socket_that_it_is_handed_and_leaves_it_there(daemons):
    daemon = daemons()
    daemon.wrapper = ["systemd-socket-activate", "--listen", daemon.path]
    daemon.start()  # The program itself is started by this connection.
    assert daemon.draw({"type": "pixel", "x": 3, "y": 4}).getbbox() == (3, 4, 4, 5)
    daemon.stop()
    assert daemon.path.is_socket()


def test_a_bad_configuration_leaves_no_client_waiting_to_start_it_again(daemons):
    daemon = daemons({"panel.model": None})
    with socket.socket(socket.AF_UNIX) as listener, socket.socket(socket.AF_UNIX) as client:
        listener.bind(str(daemon.path))
        listener.listen()
        client.connect(str(daemon.path))
        hand_over = 'LISTEN_PID=$$ LISTEN_FDS=1 exec "$@" 3<&0'
        done = subprocess.run(["sh", "-c", hand_over, "sh", *daemon.command()], stdin=listener,
                              timeout=PATIENCE)
        assert done.returncode == 78
        assert client.recv(1, socket.MSG_DONTWAIT) == b""


def install_from_a_clone(folder):
    """Returns the prefix. The clone is gone by then."""
    clone, prefix = folder / "clone", folder / "prefix"
    run("git", "clone", "--depth=1", ROOT.as_uri(), clone)
    run("meson", "setup", "out", f"--prefix={prefix}", "-Dtests=disabled", "-Dbuildtype=plain",
        cwd=clone)
    run("meson", "install", "-C", "out", cwd=clone)
    run("rm", "-r", clone)
    return prefix


@pytest.mark.thorough
def test_an_installation_works_outside_the_checkout(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("i")
    prefix = install_from_a_clone(folder)
    monkeypatch.chdir(folder)

    units = prefix / "lib/systemd/system"
    # Without --recursive-errors, a misspelt key is only a warning.
    run("systemd-analyze", "verify", "--recursive-errors=no", "--man=no", units / "oledd.service",
        units / "oledd.socket", units / "oledd@side.service", units / "oledd@side.socket")

    daemon = Daemon(prefix, folder, {"status.pages": None})
    daemon.oledd, daemon.oledctl = prefix / "sbin/oledd", prefix / "bin/oledctl"
    try:
        daemon.start()
        assert daemon.do("status")["screen"] == "overview" and daemon.shot().getbbox()
        assert daemon.ctl("text", "--wait", "Hello").returncode == 0
        assert daemon.do("status")["screen"] == "main" and daemon.shot().getbbox()
    finally:
        daemon.finish()
