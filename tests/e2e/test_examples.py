"""The examples of the README and of --help, typed into a shell beside a running `./dev run`."""
import fcntl
import os
import re
import shutil
import subprocess
import termios
import threading

import pytest
from PIL import Image

from ctl import done, terminal_fixture  # noqa: F401
from harness import PATIENCE, ROOT, Client, eventually

README = (ROOT / "README.md").read_text()
ENDLESS = ("oledctl events", "--watch")
STAND_INS = {"dpkg-query": "echo install ok installed", "ninja": "true", "journalctl": "echo Hello"}


class Checkout:
    """A copy of `dev` that finds everything installed and built."""

    def __init__(self, build, folder, terminal):
        self.folder, self.terminal = folder, terminal
        shutil.copy(ROOT / "dev", folder)
        for name in ("bin", "build"):
            (folder / name).mkdir()
        for name, target in {"conf": ROOT, "docs": ROOT, "build/daemon": build,
                             "build/client": build}.items():
            (folder / name).symlink_to(target / os.path.basename(name))
        (folder / "build/build.ninja").touch()
        (folder / "build/options").write_text("-Dtests=disabled")
        for name, line in STAND_INS.items():
            (folder / "bin" / name).write_text(f"#!/bin/sh\n{line}\n")
            (folder / "bin" / name).chmod(0o755)
        self.env = {**os.environ, "OLEDD_SOCKET": str(folder / "s"),
                    "PATH": f"{folder}/bin:{folder}/build/client:{os.environ['PATH']}"}
        self.env.pop("STATE_DIRECTORY", None)

    def start(self, *options):
        tty = self.terminal.theirs
        self.process = subprocess.Popen(
            [self.folder / "dev", "run", *options], env=self.env, stdin=tty, stdout=tty, stderr=tty,
            start_new_session=True, preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))
        self.terminal.expect("for a long or double press")
        self.client = Client(self.folder / "s")
        self.reader = threading.Thread(target=self.terminal.expect, args=["\x1b[?25h"])
        self.reader.start()

    def quit(self):
        self.type("q")
        assert self.process.wait(PATIENCE) == 0
        self.reader.join()

    def type(self, keys):
        os.write(self.terminal.ours, keys.encode())

    def begin(self, line):
        return subprocess.Popen(["bash", "-o", "pipefail", "-c", line], cwd=self.folder,
                                env=self.env, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                stderr=subprocess.PIPE, text=True, start_new_session=True)

    def run(self, line):
        process = self.begin(line)
        if "oledctl ask" in line:
            eventually(lambda: self.is_asking() or process.poll() is not None)
            self.type("1l1")
        if any(word in line for word in ENDLESS):
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(0.5)
            os.killpg(process.pid, 15)
            return process.communicate(timeout=PATIENCE)[0]
        output, errors = process.communicate(timeout=PATIENCE)
        assert process.returncode == 0, (line, errors)
        return output

    def is_asking(self):
        """A question covers the screen that is in front."""
        front = self.client.do("status")["screen"]
        return self.client.ask("show", screen=front, wait=True).get("shown") is False


@pytest.fixture(name="checkout")
def checkout_fixture(build, tmp_path_factory, terminal):
    made = Checkout(build, tmp_path_factory.mktemp("e"), terminal)
    made.start()
    yield made
    made.quit()


def test_the_readme(checkout):
    blocks = "".join(re.findall(r"```sh\n(.*?)```", README, re.S))
    lines = [line for line in blocks.splitlines() if "oledctl " in line]
    lines += re.findall(r"`(oledctl [^`]+)`", README)
    (checkout.folder / "tank.page").write_text("title Rain tank\nbig {tank:percent}\nbar {tank}\n")
    assert len(lines) > 12
    for line in lines:
        checkout.run(line)


def test_the_readmes_configuration(checkout):
    config = checkout.folder / "my.conf"
    config.write_text(re.search(r"```ini\n(.*?)```", README, re.S)[1])
    checkout.quit()
    checkout.start("--config", config)
    eventually(lambda: "value tank is missing" in checkout.run("oledctl status"))
    checkout.run("oledctl press a && oledctl set tank=5")
    eventually(lambda: checkout.client.do("status")["screen"] == "alert-dry")


def test_what_is_kept_survives_until_the_next_run(checkout):
    checkout.run("oledctl page tank 'big {tank}' --keep && oledctl text Hello")
    checkout.quit()
    checkout.start()
    names = {screen["name"] for screen in checkout.client.do("list")["screens"]}
    assert "tank" in names and "main" not in names


def test_the_help(checkout):
    Image.new("L", (64, 48), 128).save(checkout.folder / "photo.jpg")
    (checkout.folder / "page.json").write_text(checkout.run("oledctl --print text Hello"))
    (checkout.folder / "ups.page").write_text("big {ups:percent}\n")
    checkout.run(re.search(r"For example: (.*)", checkout.run("oledctl --help"))[1])
    verbs = [line.split("\t")[0] for line in checkout.run("oledctl --complete ''").splitlines()]
    assert len(verbs) > 20
    for verb in verbs:
        example = checkout.run(f"oledctl help {verb}").split("Example:\n")[1].strip()
        checkout.run(example.replace("card --ttl 1m", "card --ttl 100ms"))
        checkout.client.do("power", state="on")


def test_clear_says_what_is_still_up(daemon):
    daemon.do("page", text="big Page")
    assert done(daemon.ctl("clear")) == ""
    for verb in ("text", "log", "alert"):
        done(daemon.ctl(verb, "Hello"))
    for _ in range(2):
        result = daemon.ctl("clear")
        assert (result.returncode, result.stdout) == (0, b"")
        assert b"still up: log, alert;" in result.stderr
