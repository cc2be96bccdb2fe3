"""What the tests of oledctl share."""
import base64
import fcntl
import json
import os
import pty
import select
import socket
import struct
import subprocess
import termios

import jsonschema
import pytest
from PIL import Image

from harness import PATIENCE, ROOT

SIZES = ["128x32", "128x64"]


def check_schema(request):
    schema = json.loads((ROOT / "proto/request.schema.json").read_text())
    jsonschema.validators.validator_for(schema)(schema).validate(request)


def done(result):
    """The output of a run that succeeded and had nothing to complain of."""
    assert (result.returncode, result.stderr) == (0, b""), result.stderr.decode(errors="replace")
    return result.stdout.decode()


def refused(result, status):
    """The one line of a run that failed."""
    message = result.stderr.decode()
    assert (result.returncode, result.stdout) == (status, b""), message
    assert message.startswith("oledctl: ") and message.count("\n") == 1, message
    return message


def shown(daemon, *words, **options):
    """Runs a verb that should say nothing, and returns the picture."""
    assert done(daemon.ctl(*words, **options)) == ""
    return daemon.shot()


def screens(daemon):
    return {screen["name"]: screen for screen in daemon.do("list")["screens"]}


def warnings(daemon):
    return daemon.do("status")["warnings"]


def unpack(item, data):
    return Image.frombytes("1", (item["w"], item["h"]), base64.b64decode(data))


def scan(image, folder):
    """What a phone would read from the picture."""
    path = folder / "scan.png"
    image.resize((image.width * 6, image.height * 6), Image.NEAREST).save(path)
    return subprocess.run(["zbarimg", "--nodbus", "-q", "--raw", "-Sbinary", "-1", path],
                          capture_output=True, timeout=PATIENCE).stdout.decode()


class Oledctl:
    """The program, with a socket at which nothing listens unless a test does."""

    def __init__(self, build, folder):
        self.program, self.path, self.started = build / "client/oledctl", folder / "s", []
        self.env = {**os.environ, "OLEDD_SOCKET": str(self.path)}

    def __call__(self, *words, **options):
        options.setdefault("input", None if "stdin" in options else b"")
        options.setdefault("env", self.env)
        return subprocess.run([self.program, *words], capture_output=True, timeout=PATIENCE,
                              **options)

    def request(self, *words, **options):
        line, = done(self("--print", *words, **options)).splitlines()
        check_schema(json.loads(line))
        return json.loads(line)

    def start(self, *words, **options):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        self.started.append(subprocess.Popen([self.program, *words], env=self.env, bufsize=0,
                                             **{**pipes, **options}))
        return self.started[-1]

    def listen(self):
        """Stands in for a daemon, for the timing and the failures that a real one cannot give."""
        self.path.unlink(missing_ok=True)
        listener = socket.socket(socket.AF_UNIX)
        listener.bind(str(self.path))
        listener.listen()
        listener.settimeout(PATIENCE)
        return listener


class Peer:
    """The daemon's end of a connection."""

    def __init__(self, listener):
        self.socket = listener.accept()[0]
        self.socket.settimeout(PATIENCE)
        self.lines = self.socket.makefile("rb")

    def read(self):
        line = self.lines.readline()
        return line and json.loads(line)

    def answer(self, **fields):
        self.socket.sendall(json.dumps({"ok": True, **fields}).encode() + b"\n")

    def serve(self):
        """Agrees to everything until the client leaves, and returns what it asked."""
        requests = []
        while request := self.read():
            requests.append(request)
            self.answer()
        return requests

    def close(self):
        self.lines.close()
        self.socket.close()


def feed(process, data):
    while data:
        data = data[process.stdin.write(data):]


def finish(process, last=b""):
    """Ends a started program's input, and returns its result."""
    out, errors = process.communicate(last, timeout=PATIENCE)
    return subprocess.CompletedProcess(process.args, process.returncode, out, errors)


@pytest.fixture(name="oledctl")
def oledctl_fixture(build, tmp_path_factory):
    program = Oledctl(build, tmp_path_factory.mktemp("c"))
    yield program
    for process in program.started:
        with process:
            process.kill()


class Terminal:
    def __init__(self):
        self.ours, self.theirs = pty.openpty()
        self.seen = b""

    def run(self, oledctl, columns, rows, *words):
        if "preview" in words:  # A hang-up during its daemon's leak check makes that spin for ever.
            oledctl.env["ASAN_OPTIONS"] = "detect_leaks=0"
        self.resize(columns, rows)
        return oledctl.start(*words, stdin=self.theirs, stdout=self.theirs, start_new_session=True,
                             preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))

    def resize(self, columns, rows):
        fcntl.ioctl(self.ours, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))

    def expect(self, text):
        """Returns what came before it."""
        while text.encode() not in self.seen:
            assert select.select([self.ours], [], [], PATIENCE)[0], self.seen
            self.seen += os.read(self.ours, 65536)
        before, _, self.seen = self.seen.partition(text.encode())
        return before.decode()

    def echoes(self):
        return bool(termios.tcgetattr(self.theirs)[3] & termios.ECHO)


@pytest.fixture(name="terminal")
def terminal_fixture():
    made = Terminal()
    yield made
    os.close(made.ours)
    os.close(made.theirs)
