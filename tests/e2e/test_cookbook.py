"""Runs each recipe in docs/cookbook.md, and compares the panel with the picture under it.

UPDATE_GOLDEN=1 redraws the pictures.
"""
import json
import os
import re
import socket
import subprocess
import sys
import threading

import pytest
from PIL import Image, ImageOps

from ctl import Peer, check_schema, done, oledctl_fixture  # noqa: F401
from harness import PATIENCE, ROOT, same

SECTIONS = (ROOT / "docs/cookbook.md").read_text().split("\n## ")[1:]
RECIPES = {re.search(r"\]\((images/.*)\)", section)[1]: section for section in SECTIONS}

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


def relay(listener, daemon):
    """Passes requests on to the daemon and returns a list that they are added to."""
    requests = []

    def run():
        while True:
            try:
                peer = Peer(listener)
            except OSError:
                return
            while request := peer.read():
                requests.append(request)
                peer.answer(**daemon.ask(**request))
            peer.close()
    threading.Thread(target=run, daemon=True).start()
    return requests


def cook(section, oledctl, folder):
    for name, output in STAND_INS.items():
        (folder / name).write_text(f"#!/bin/sh\necho '{output}'\n")
        (folder / name).chmod(0o755)
    (folder / "disk.img").write_bytes(bytes(100_000))
    env = {**oledctl.env, "PATH": f"{folder}:{oledctl.program.parent}:{os.environ['PATH']}"}
    for language, code in re.findall(r"```(\w+)\n(.*?)```", section, re.DOTALL):
        if language == "json":
            check_schema(json.loads(code))
            (folder / re.search(r"`(\w+\.json)`", section)[1]).write_text(code)
        else:
            command = COMMANDS[language](code.replace("/run/oledd/oledd.sock", str(oledctl.path)))
            done(subprocess.run(command, cwd=folder, env=env, capture_output=True,
                                timeout=PATIENCE))


def illustration(image):
    framed = ImageOps.expand(image, 3)
    return framed.resize((framed.width * 3, framed.height * 3), Image.NEAREST)


@pytest.mark.parametrize("picture", RECIPES)
def test_recipe(oledctl, daemon, tmp_path, picture):
    with oledctl.listen() as listener:
        requests = relay(listener, daemon)
        cook(RECIPES[picture], oledctl, tmp_path)
        listener.shutdown(socket.SHUT_RDWR)
    assert requests
    for request in requests:
        check_schema(request)
    image, path = illustration(daemon.shot()), ROOT / "docs" / picture
    if os.environ.get("UPDATE_GOLDEN"):
        image.save(path, optimize=True)
    assert same(image, Image.open(path)), f"differs from {path}"
