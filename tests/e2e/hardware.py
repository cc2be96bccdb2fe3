"""What the tests on the simulated board share."""
import os
import random
import re
from pathlib import Path

from PIL import Image

from harness import bitmap, eventually

ALL_WIRES = "reset vcc vdd"


def speckle(size, seed=0):
    return Image.frombytes("1", size, random.Random(seed).randbytes(size[0] * size[1] // 8))


def draw(daemon, image, **fields):
    return daemon.ask("draw", items=[bitmap(image, x=0, y=0)], **fields)


def show(daemon, board, seed=0):
    """Draws a picture, which must be on the glass by the time of the reply, and returns it."""
    image = speckle(board.size, seed)
    reply = draw(daemon, image, wait=True)
    assert reply["ok"], reply
    assert board.shows(image)
    return image


def exercise(daemon, board):
    """Shows a whole new picture, a small change, and a scroll."""
    image = show(daemon, board)
    image.paste(speckle((8, 9), 1), (21, 3))
    scrolled = image.crop((0, 3, image.width, image.height + 3))
    for each in (image, scrolled):
        assert draw(daemon, each, wait=True)["ok"]
        assert board.shows(each)
    return scrolled


def absence(daemon):
    """Waits for the panel to be called absent, and returns the reason."""
    def reason():
        status = daemon.do("status")
        return status["panel"] == "absent" and status["reason"]

    return eventually(reason)


def is_powered_down(board):
    return not (board.on or board.vcc or board.vdd)


def footprint(daemon):
    """Private memory in kB, and open descriptors."""
    process = Path(f"/proc/{daemon.process.pid}")
    memory = re.search(r"RssAnon:\s*(\d+)", (process / "status").read_text())
    return int(memory[1]), len(os.listdir(process / "fd"))
