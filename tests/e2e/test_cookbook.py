"""Runs each recipe in docs/cookbook.md, and compares the panel with the picture under it.

UPDATE_GOLDEN=1 redraws the pictures.
"""
import contextlib
import json
import os
import re
import signal
import socket
import subprocess
import sys
import threading

import pytest
from PIL import Image, ImageOps

import servers
from ctl import Peer, check_schema, done, oledctl_fixture  # noqa: F401
from harness import PATIENCE, ROOT, Client, eventually, same

SECTIONS = (ROOT / "docs/cookbook.md").read_text().split("\n## ")[1:]
RECIPES = {re.search(r"\(images/cookbook-(.*)\.png\)", section)[1]: section for section in SECTIONS}

# What these would print depends on the machine.
STAND_INS = {
    "df": "Mounted on Avail Use%\n/            24G  15%\n/home       212G  54%",
    "journalctl": "Starting backup\nMounted /mnt/usb\nScanning /home\n1,204 files changed\n"
                  "Sent 3.2G to nas\nPruned 3 snapshots\nUnmounted /mnt/usb\nDone in 4m 12s",
}
COMMANDS = {
    "sh": lambda code: ["sh", "-ec", code],
    "crontab": lambda code: ["sh", "-c", code.split(maxsplit=5)[5]],
    "ini": lambda code: ["sh", "-c", re.search("ExecStart=(.*)", code)[1].replace("%i", "backup")],
    "python": lambda code: [sys.executable, "-c", code],
}
# The recipes that need a server, with values that they must come to set. They may run for ever.
SERVED = {
    "mqtt": (servers.mqtt, {"hall.temperature": 21.46, "hall.humidity": 48, "power": 412}),
    "ups": (servers.nut, {"battery.charge": 82, "battery.runtime": 2700, "ups.status": "OL"}),
    "mpd": (servers.mpd, {"song.title": "Clair de lune", "song.length": "5:00"}),
    "curl": (servers.web, {"current.temperature_2m": 17.3, "current.wind_speed_10m": 11.2}),
}


class Kitchen:
    """A daemon, with a relay before it that notes each request."""

    def __init__(self, oledctl, daemon, folder):
        self.daemon, self.folder, self.socket = daemon, folder, str(oledctl.path)
        self.listener, self.requests = oledctl.listen(), []
        self.env = {**servers.environment(folder), "OLEDD_SOCKET": self.socket}
        self.env["PATH"] = f"{folder}:{oledctl.program.parent}:{self.env['PATH']}"
        for name, output in STAND_INS.items():
            (folder / name).write_text(f"#!/bin/sh\necho '{output}'\n")
            (folder / name).chmod(0o755)
        (folder / "disk.img").write_bytes(bytes(100_000))
        threading.Thread(target=self.accept, daemon=True).start()

    def accept(self):
        with contextlib.suppress(OSError), self.listener:
            while True:
                threading.Thread(target=self.relay, args=[Peer(self.listener)], daemon=True).start()

    def relay(self, peer):
        with contextlib.suppress(OSError), contextlib.closing(peer), \
                contextlib.closing(Client(self.daemon.path)) as client:
            while request := peer.read():
                self.requests.append(request)
                peer.answer(**client.ask(**request))

    def cook(self, section):
        for language, code in blocks(section):
            if language == "json":
                check_schema(json.loads(code))
                (self.folder / re.search(r"`(\w+\.json)`", section)[1]).write_text(code)
            else:
                command = COMMANDS[language](code.replace("/run/oledd/oledd.sock", self.socket))
                done(subprocess.run(command, cwd=self.folder, env=self.env, capture_output=True,
                                    timeout=PATIENCE))

    @contextlib.contextmanager
    def simmering(self, script):
        with subprocess.Popen(COMMANDS["sh"](script), cwd=self.folder, env=self.env,
                              start_new_session=True) as shell:
            try:
                yield
            finally:
                os.killpg(shell.pid, signal.SIGKILL)

    def has(self, values):
        return values.items() <= self.daemon.do("values")["values"].items()

    def check_picture(self, name):
        framed = ImageOps.expand(self.daemon.shot(), 3)
        image = framed.resize((framed.width * 3, framed.height * 3), Image.NEAREST)
        path = ROOT / f"docs/images/cookbook-{name}.png"
        if os.environ.get("UPDATE_GOLDEN"):
            image.save(path, optimize=True)
        assert same(image, Image.open(path)), f"differs from {path}"


def blocks(section):
    return re.findall(r"```(\w+)\n(.*?)```", section, re.DOTALL)


@pytest.fixture
def kitchen(oledctl, daemon, tmp_path_factory):
    made = Kitchen(oledctl, daemon, tmp_path_factory.mktemp("k"))
    yield made
    made.listener.shutdown(socket.SHUT_RDWR)
    for request in made.requests:
        check_schema(request)


@pytest.mark.parametrize("name", [name for name in RECIPES if name not in SERVED])
def test_recipe(kitchen, name):
    kitchen.cook(RECIPES[name])
    kitchen.check_picture(name)


@pytest.mark.parametrize("name", SERVED)
def test_recipe_with_its_server(kitchen, name):
    server, values = SERVED[name]
    script = "".join(code for _, code in blocks(RECIPES[name]))
    with server(kitchen.folder, kitchen.env) as (public, private):
        assert public in script, "the recipe would talk to a server that is not this test's"
        with kitchen.simmering(script.replace(public, private)):
            eventually(lambda: kitchen.has(values))
            kitchen.check_picture(name)
