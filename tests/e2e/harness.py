"""Runs the built programs as users do."""
import base64
import json
import os
import re
import signal
import socket
import subprocess
import time
from pathlib import Path

from PIL import Image, ImageChops

ROOT = Path(__file__).resolve().parents[2]
QUIET = {"panel.model": "ssd1306-128x64", "panel.bus": "sim", "status.pages": "none",
         "care.shift": "off", "care.dim_after": "off"}
SAVED_AS = {  # The ways in which editors save a text.
    "plain": lambda text: text.encode(),
    "BOM": lambda text: text.encode("utf-8-sig"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16BE": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "no last newline": lambda text: text.rstrip("\n").encode(),
}
PATIENCE = 60  # Seconds. Only a failing test waits this long.


def eventually(condition):
    """Returns the first true result of condition()."""
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return result


def picture(reply):
    """A screenshot or a frame event as an image."""
    return Image.frombytes("1", (reply["width"], reply["height"]), base64.b64decode(reply["data"]))


def bitmap(image, **fields):
    return {"type": "bitmap", "w": image.width, "h": image.height,
            "data": base64.b64encode(image.tobytes()).decode(), **fields}


def same(a, b):
    return a.size == b.size and not ImageChops.logical_xor(a, b).getbbox()


def lit(image):
    return {(n % image.width, n // image.width) for n, on in enumerate(image.getdata()) if on}


def text(string, **fields):
    return {"type": "text", "text": string, **fields}


def formatted(string, **fields):
    return {"type": "text", "format": string, **fields}


def assert_golden(image, name):
    """UPDATE_GOLDEN=1 rewrites the file: look at it before you commit it."""
    path = ROOT / "tests/golden" / f"{name}.png"
    if os.environ.get("UPDATE_GOLDEN"):
        image.save(path)
    assert same(image, Image.open(path).convert("1")), f"differs from {path}"


class Client:
    def __init__(self, path):
        self.socket = socket.socket(socket.AF_UNIX)
        try:
            self.socket.connect(str(path))
        except OSError:
            self.socket.close()
            raise
        self.socket.settimeout(PATIENCE)
        self.lines = self.socket.makefile("rb")

    def close(self):
        self.lines.close()
        self.socket.close()

    def read(self):
        return json.loads(self.lines.readline().decode())

    def raw(self, line):
        self.socket.sendall(line + b"\n")
        return self.read()

    def ask(self, cmd, **fields):
        return self.raw(json.dumps({"cmd": cmd, **fields}).encode())

    def do(self, cmd, **fields):
        reply = self.ask(cmd, **fields)
        assert reply["ok"] is True, reply
        return reply


class Daemon:
    """settings maps SECTION.KEY to a value, on top of QUIET; None leaves the product's default."""

    def __init__(self, build, folder, settings=None, env=None, wrapper=()):
        self.oledd, self.oledctl = build / "daemon/oledd", build / "client/oledctl"
        self.folder, self.wrapper, self.env = folder, wrapper, {**os.environ, **(env or {})}
        self.config, self.path = folder / "oledd.conf", folder / "oledd.sock"
        self.process = self.client = None
        self.configure(settings)

    def configure(self, settings):
        settings = {**QUIET, **(settings or {})}
        pairs = (name.split(".", 1) + [value] for name, value in settings.items())
        self.config.write_text("".join(f"[{section}]\n{key} = {value}\n"
                                       for section, key, value in pairs if value is not None))

    def write(self, name, content):
        """Puts text or bytes in a file beside the configuration."""
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())

    def reload(self):
        """Returns what the daemon logs about it."""
        before = len(self.log())
        self.process.send_signal(signal.SIGHUP)
        eventually(lambda: re.search("reloaded|keeping the running", self.log()[before:]))
        return self.log()[before:]

    def command(self, *options):
        return [*self.wrapper, self.oledd, "--config", self.config, "--socket", self.path, *options]

    def run(self, *options):
        """Runs oledd to its end, as for --check."""
        return subprocess.run(self.command(*options), env=self.env, capture_output=True, text=True,
                              timeout=PATIENCE)

    def start(self):
        with open(self.folder / "log", "a") as log:
            self.process = subprocess.Popen(self.command(), env=self.env, stderr=log)
        self.client = eventually(self.try_connect)
        self.do, self.ask = self.client.do, self.client.ask
        return self

    def try_connect(self):
        assert self.process.poll() is None, self.log()
        try:
            return Client(self.path)
        except (FileNotFoundError, ConnectionRefusedError):
            return None

    def stop(self):
        self.process.terminate()
        assert self.process.wait(PATIENCE) == 0, self.log()

    def kill(self):
        self.process.kill()
        self.process.wait()

    def finish(self):
        """A sanitizer's report makes the exit status non-zero."""
        if self.process:
            try:
                if self.process.poll() is None:
                    self.stop()
                assert self.process.returncode in (0, -9), self.log()
            finally:
                self.kill()

    def log(self):
        return (self.folder / "log").read_text()

    def shot(self):
        return picture(self.do("screenshot"))

    def draw(self, *items, **fields):
        """Draws, and returns the picture."""
        self.do("draw", items=items, **fields)
        return self.shot()

    def ctl(self, *words, **options):
        options.setdefault("input", None if "stdin" in options else b"")
        return subprocess.run([self.oledctl, "--socket", self.path, *words], capture_output=True,
                              timeout=PATIENCE, **options)
