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
import textwrap
import threading

import pytest
from PIL import Image, ImageOps

import servers
from agent import agents_fixture, reason, value  # noqa: F401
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
# The recipes whose commands the agent runs.
INSTALLED = PIHOLE, PRINTER, SMART, DOCKER = "Pi-hole", "A 3D printer", "Disk health", "Containers"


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


def check_picture(daemon, section):
    framed = ImageOps.expand(daemon.shot(), 3)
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


@pytest.mark.parametrize("name", [name for name in RECIPES if name not in
                                  (*SERVED, *INSTALLED, BUTTON, MENU, FILES, ANSIBLE)])
def test_recipe(kitchens, start, tmp_path, name):
    kitchen = kitchens(start(env={"STATE_DIRECTORY": str(tmp_path)}))
    kitchen.cook(RECIPES[name])
    check_picture(kitchen.daemon, RECIPES[name])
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
    check_picture(kitchen.daemon, RECIPES[FILES])


@pytest.mark.thorough
@pytest.mark.parametrize("name", SERVED)
def test_recipe_with_its_server(kitchens, daemon, name):
    kitchen, (server, values) = kitchens(daemon), SERVED[name]
    with server(kitchen.folder, kitchen.env) as (public, private):
        with kitchen.simmering(swapped(code_of(name), public, private)):
            eventually(lambda: kitchen.has(values))
            check_picture(kitchen.daemon, RECIPES[name])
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
        check_picture(kitchen.daemon, RECIPES[MENU])
        hand.hold("power")
        eventually(lambda: notes.read_text() == "restart smbd\n")


class Installation:
    """A recipe's page and settings, with the agent to run its commands."""

    def __init__(self, daemon, reference, agents):
        self.daemon, self.reference, self.agents = daemon, reference, agents

    def stand_in(self, command, output, status=0):
        """From now on, this exact command line gives this result. Any other fails."""
        program, _, words = command.partition(" ")
        answer = f"bin/{program} {words.replace('/', '_')}"
        self.replace(answer, f"cat <<'END'\n{output}END\nexit {status}\n" if output
                     else f"exit {status}\n")
        self.replace(f"bin/{program}", '#!/bin/sh\n. "$0 $(echo "$*" | tr / _)"\n')

    def replace(self, name, script):
        """In one step, as the agent may be running the old script."""
        self.daemon.write("bin/new", script)
        new = self.daemon.folder / "bin/new"
        new.chmod(0o755)
        new.replace(self.daemon.folder / name)

    def start(self, name, swaps=(), variant=False):
        """With variant, the recipe's later value replaces its first."""
        daemon, self.section = self.daemon, RECIPES[name]
        (_, page), (_, conf), *later = blocks(self.section)
        if variant:
            conf = re.sub(r"\[values\]\n.*\n", lambda _: later[0][1], conf)
        self.page = re.search(r"/etc/oledd/pages/(\w+)\.page", self.section)[1]
        daemon.write(f"pages/{self.page}.page", page)
        base = daemon.config.read_text()
        daemon.write("oledd.conf", base + conf)
        check = daemon.run("--check", "--strict")
        assert check.returncode == 0, check.stderr

        for public, private in dict(swaps).items():
            conf = swapped(conf, public, private)
        for pattern, quick in {r"every \w+( as root)?": f"every 1s as {servers.USER}",
                               r"for \d+min": "for 2s", r"--ttl \w+": "--ttl 4s"}.items():
            conf = re.sub(pattern, quick, conf)
        daemon.write("oledd.conf", base + conf)
        path = f"{daemon.folder}/bin:{daemon.oledctl.parent}:{os.environ['PATH']}"
        self.agents(daemon.start(), env={"PATH": path})

    def wait_for(self, values):
        eventually(lambda: values.items() <= self.daemon.do("values")["values"].items())

    def wait_for_alerts(self, *rules):
        eventually(lambda: {name for name in screens(self.daemon) if name.startswith("alert-")}
                   == {f"alert-{rule}" for rule in rules})

    def wait_for_message(self, message):
        """The panel must come to look as it does when a client raises this alert."""
        self.reference.ctl("alert", message)
        eventually(lambda: same(self.daemon.shot(), self.reference.shot()))

    def shot(self):
        """Of the page, once no alert covers it."""
        self.wait_for_alerts()
        self.daemon.do("show", screen=self.page)
        return self.daemon.shot()

    def check_picture(self):
        self.shot()
        check_picture(self.daemon, self.section)


@pytest.fixture
def installation(daemons, daemon, agents):
    return Installation(daemons({"status.dwell": "off"}), daemon, agents)


def test_pihole(installation):
    command = "pihole api stats/summary"
    installation.stand_in(command, json.dumps(servers.PiHole.SUMMARY, indent=2) + "\n")
    installation.start(PIHOLE)
    installation.wait_for({"pihole.queries.total": 48213})
    installation.check_picture()

    # When the API refuses, the command still exits with 0.
    installation.stand_in(command, 'Status: 401\n{"error": {"key": "unauthorized"}}\n')
    installation.wait_for_alerts("pihole")


def test_pihole_on_another_machine(installation):
    pihole, daemon = servers.PiHole("a $ecret"), installation.daemon
    daemon.write("login", json.dumps({"password": pihole.password}) + "\n")
    with servers.json_api(pihole) as url:
        swaps = {"http://pi.hole": url, "/etc/oledd/pihole.json": f"{daemon.folder}/login"}
        installation.start(PIHOLE, swaps, variant=True)
        installation.wait_for({"pihole.queries.total": 48213})
        installation.check_picture()
        eventually(lambda: pihole.logouts >= 2 and not pihole.sessions)

        pihole.password = "changed"
        installation.wait_for_alerts("pihole")
        assert reason(daemon, "pihole")


def test_the_printer(installation):
    printer = servers.Moonraker()
    with servers.json_api(printer) as url:
        installation.start(PRINTER, {"http://localhost:7125": url})
        installation.wait_for({"printer.result.status.print_stats.state": "printing"})
        installation.check_picture()

        printer.objects["print_stats"]["state"] = "paused"
        printer.objects["webhooks"]["state"] = "shutdown"
        installation.wait_for_alerts("klipper")
        printer.objects["print_stats"]["state"] = "error"
        installation.wait_for_alerts("klipper", "print")


SDA, NVME = "smartctl -j -H -A /dev/sda", "smartctl -j -H -A /dev/nvme0"


def test_a_disk_that_starts_to_fail(installation):
    installation.stand_in(SDA, *servers.smartctl(True, 34))
    installation.stand_in(NVME, *servers.smartctl(True, 41))
    installation.start(SMART)
    installation.wait_for({"smart.sda.temperature.current": 34,
                           "smart.nvme0.temperature.current": 41})
    installation.check_picture()

    installation.stand_in(SDA, *servers.smartctl(False, 34))
    installation.wait_for_alerts("smart")
    installation.wait_for_message("Disk sda is failing")


def test_a_disk_that_never_answered(installation):
    installation.stand_in(SDA, *servers.smartctl())
    installation.stand_in(NVME, *servers.smartctl(True, 41))
    installation.start(SMART)
    installation.wait_for({"smart.sda.smartctl.exit_status": 2})
    installation.wait_for_alerts("sda")


DOCKER_PS = "docker ps --all --size=false --format {{json .}}"
RUNNING = dict.fromkeys(["web", "jellyfin", "db.main"], "running")


def test_a_container_that_stops_and_is_removed(installation):
    installation.stand_in(DOCKER_PS, servers.docker_ps(RUNNING))
    installation.start(DOCKER)
    installation.wait_for({f"container.{name}.State": "running" for name in RUNNING})
    installation.check_picture()
    before = installation.shot()

    installation.stand_in(DOCKER_PS, servers.docker_ps({"backup": "exited", **RUNNING}))
    installation.wait_for_alerts("container")
    installation.wait_for_message("backup is not running")
    installation.stand_in(DOCKER_PS, servers.docker_ps(RUNNING))
    eventually(lambda: value(installation.daemon, "container.backup.State") is None)
    assert same(installation.shot(), before)


def test_docker_that_stops(installation):
    installation.stand_in(DOCKER_PS, servers.docker_ps(RUNNING))
    installation.start(DOCKER)
    installation.wait_for({"docker": "ok"})
    installation.stand_in(DOCKER_PS, "", 1)
    installation.wait_for_alerts("docker")
