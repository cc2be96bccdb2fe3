"""oledctl identify."""
import socket
import time

import pytest
from PIL import ImageChops

from ctl import SIZES, shown
from harness import Client, assert_golden, eventually, picture, same, text

LONG_NAME = "k3s-worker-rpi5-03.rack-b4.example.org"


def dark_phase(daemon):
    return eventually(lambda: not (shot := daemon.shot()).getpixel((0, 0)) and shot)


@pytest.mark.parametrize("size", SIZES)
def test_a_long_name_covers_everything(start, size):
    daemon = start({"panel.model": f"ssd1306-{size}", "status.name": LONG_NAME})
    asker = Client(daemon.path)
    asker.socket.sendall(b'{"cmd":"ask","text":"Sure?"}\n')
    shown(daemon, "identify")
    daemon.draw(text("Fire"), priority="alert")
    assert_golden(dark_phase(daemon), f"identify-{size}")


def test_the_name_is_the_hosts(start):
    daemons = [start(), start({"status.name": socket.gethostname()})]
    for daemon in daemons:
        daemon.do("identify")
    assert same(*map(dark_phase, daemons))


def test_it_blinks_twice_a_second_at_most_and_then_ends(daemon):
    before = daemon.draw(text("before"))
    viewer = Client(daemon.path)
    viewer.do("subscribe", events=["frame"])
    began = time.monotonic()
    daemon.do("identify")
    frames = []
    for _ in range(4):
        frames.append(picture(viewer.read()))
        daemon.do("identify")
    assert time.monotonic() - began >= 1.5
    assert all(ImageChops.logical_xor(a, b).getextrema() == (255, 255)
               for a, b in zip(frames, frames[1:]))
    shown(daemon, "identify", "--ttl", "50ms")
    eventually(lambda: same(picture(viewer.read()), before))


@pytest.mark.parametrize("settings, words", [
    ({}, "power off"), ({}, "power sleep"), ({}, "press button long"),
    ({"care.sleep_after": "50ms"}, "next"),
    ({"care.night": "00:00-12:00, 12:00-00:00", "care.night_brightness": 0}, "next")])
def test_it_lights_a_dark_panel_and_then_leaves_it_as_it_was(start, settings, words):
    daemon = start(settings)
    shown(daemon, *words.split())
    before = eventually(lambda: (status := daemon.do("status"))["panel"] != "on" and status)
    assert daemon.do("identify", wait=True)["shown"]
    status = daemon.do("status")
    assert (status["panel"], status["dimmed"], status["reason"]) == ("on", False, "")
    daemon.do("identify", ttl=0.01)
    eventually(lambda: daemon.do("status")["reason"] == before["reason"])


@pytest.mark.parametrize("words", ["press button", "power off"])
def test_what_ends_it_early(daemon, words):
    alert = daemon.draw(text("Fire"), priority="alert")
    daemon.do("identify")
    assert same(shown(daemon, *words.split()), alert)
