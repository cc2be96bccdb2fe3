"""Runs each recipe in docs/cookbook.md, and compares the panel with the picture under it.

UPDATE_GOLDEN=1 redraws the pictures.
"""
import contextlib
import os
import re
import signal
import socket
import subprocess
import sys
import textwrap
import threading

import pytest
from PIL import Image, ImageOps

import servers
from agent import agents_fixture  # noqa: F401
from buttons import hands_fixture  # noqa: F401
from ctl import Peer, check_schema, done, oledctl_fixture, screens  # noqa: F401
from harness import PATIENCE, ROOT, Client, eventually, same

SECTIONS = (ROOT / "docs/cookbook.md").read_text().split("\n## ")[1:]
RECIPES = {section.partition("\n")[0]: section for section in SECTIONS}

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
    "MQTT": (servers.mqtt, {"hall.temperature": 21.46, "hall.humidity": 48, "power": 412}),
    "A UPS": (servers.nut, {"battery.charge": 82, "battery.runtime": 2700, "ups.status": "OL"}),
    "Now playing": (servers.mpd, {"song.title": "Clair de lune", "song.length": "5:00"}),
    "A JSON API": (servers.web, {"current.temperature_2m": 17.3, "current.wind_speed_10m": 11.2}),
}
BUTTON, MENU, FILES = "A shut-down button", "Ask before acting", "A page with no script"
ANSIBLE = "Roll out with Ansible"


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

    def check_nothing_is_covered_for_good(self):
        for screen in screens(self.daemon).values():
            assert screen["priority"] == "background" or screen["ttl"], screen

    def check_picture(self, section):
        framed = ImageOps.expand(self.daemon.shot(), 3)
        image = framed.resize((framed.width * 3, framed.height * 3), Image.NEAREST)
        path = ROOT / "docs" / re.search(r"\]\((images/.*)\)", section)[1]
        if os.environ.get("UPDATE_GOLDEN"):
            image.save(path, optimize=True)
        assert same(image, Image.open(path)), f"differs from {path}"


def blocks(section):
    return re.findall(r"```(\w+)\n(.*?)```", section, re.DOTALL)


def code_of(name):
    return "".join(code for _, code in blocks(RECIPES[name]))


def swapped(code, public, private):
    assert public in code, "the recipe would reach something that is not this test's"
    return code.replace(public, private)


def harmless(code, notes):
    """What systemctl would be told goes to a file instead."""
    return swapped(code, "systemctl ", f"echo >{notes} ").replace("as root", f"as {servers.USER}")


@pytest.fixture
def kitchens(oledctl, tmp_path_factory):
    """kitchens(daemon) may be called once."""
    made = []

    def make(daemon):
        made.append(Kitchen(oledctl, daemon, tmp_path_factory.mktemp("k")))
        return made[0]

    yield make
    for kitchen in made:
        kitchen.listener.shutdown(socket.SHUT_RDWR)
        for request in kitchen.requests:
            check_schema(request)


@pytest.mark.parametrize("name", [name for name in RECIPES
                                  if name not in (*SERVED, BUTTON, MENU, FILES, ANSIBLE)])
def test_recipe(kitchens, start, tmp_path, name):
    kitchen = kitchens(start(env={"STATE_DIRECTORY": str(tmp_path)}))
    kitchen.cook(RECIPES[name])
    kitchen.check_picture(RECIPES[name])
    kitchen.check_nothing_is_covered_for_good()


def test_the_first_recipe_joins_the_status_pages(kitchens, start, tmp_path):
    daemon = start({"status.pages": "clock", "status.dwell": "off"},
                   env={"STATE_DIRECTORY": str(tmp_path)})
    kitchens(daemon).cook(SECTIONS[0])
    assert daemon.do("status")["screen"] != "clock"
    daemon.do("next")
    assert daemon.do("status")["screen"] == "clock"


def test_ansible_validates_its_drop_in(daemons):
    daemon, code = daemons(), code_of(ANSIBLE)
    content, command = re.search(r"content: \|\n(.*\n) +validate: (.*?)\n", code, re.S).groups()
    for name, status in ("temp", 0), ("tmep", 78):
        daemon.write("source", textwrap.dedent(content).replace("temp", name))
        assert daemon.run(*(command % (daemon.folder / "source")).split()[1:]).returncode == status


def test_the_page_with_no_script(kitchens, daemons):
    daemon, code = daemons({"status.dwell": "off"}), dict(blocks(RECIPES[FILES]))
    for path, reading in {"/sys/bus/w1/devices/28-01/temperature": "8437\n",
                          "/run/shed/door": "1\n"}.items():
        daemon.write(os.path.basename(path), reading)
        code["conf"] = swapped(code["conf"], path, os.path.basename(path))
    daemon.write("pages/shed.page", code["page"])
    daemon.write("oledd.conf", daemon.config.read_text() + code["conf"])
    kitchen = kitchens(daemon.start())
    eventually(lambda: kitchen.has({"door": 1}) and daemon.do("values")["values"]["shed"])
    daemon.do("show", screen="shed")
    kitchen.check_picture(RECIPES[FILES])


@pytest.mark.thorough
@pytest.mark.parametrize("name", SERVED)
def test_recipe_with_its_server(kitchens, daemon, name):
    kitchen, (server, values) = kitchens(daemon), SERVED[name]
    with server(kitchen.folder, kitchen.env) as (public, private):
        with kitchen.simmering(swapped(code_of(name), public, private)):
            eventually(lambda: kitchen.has(values))
            kitchen.check_picture(RECIPES[name])
            kitchen.check_nothing_is_covered_for_good()


@pytest.fixture
def notes(tmp_path):
    (tmp_path / "notes").touch()
    return tmp_path / "notes"


@pytest.fixture
def hand(hands, notes):
    """At the cookbook's button."""
    return hands(power=harmless(code_of(BUTTON), notes).split("power = GPIO13 ")[1].strip())


def test_the_button(hand, agents, notes):
    agents(hand.daemon)
    eventually(lambda: hand.daemon.do("status")["clients"] == 3)
    assert hand.press("power") == ("power", "short", "next")
    hand.hold("power")
    eventually(lambda: notes.read_text() == "poweroff\n")


def test_the_menu(kitchens, hand, notes):
    kitchen, before = kitchens(hand.daemon), hand.daemon.shot()
    with kitchen.simmering(harmless(code_of(MENU), notes)):
        hand.until_changed(before)
        hand.press("power")
        kitchen.check_picture(RECIPES[MENU])
        hand.hold("power")
        eventually(lambda: notes.read_text() == "restart smbd\n")
