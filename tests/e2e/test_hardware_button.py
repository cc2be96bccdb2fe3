"""The push button."""
import contextlib
import signal
import time

import pytest

from board import LINES
from harness import Client, eventually

BUTTON = LINES["button"]


class Finger:
    def __init__(self, daemon, board):
        self.daemon, self.board, self.listener = daemon, board, Client(daemon.path)
        self.listener.do("subscribe", events=["button"])

    def press(self, bounces=0):
        """Returns what the subscriber heard. On a busy machine the daemon may miss a short press
        altogether, so it is tried again for longer."""
        for seconds in (0.15, 0.3, 0.6, 0.9):
            for pressed in (True, False):
                for level in [pressed, not pressed] * bounces + [pressed]:
                    self.board.button(level)
                time.sleep(seconds)
            if heard := self.heard():
                return heard

    def heard(self):
        self.listener.socket.sendall(b'{"cmd":"info"}\n')
        return [event["press"] for event in iter(self.next_event, None)]

    def next_event(self):
        line = self.listener.read()
        return line if "event" in line else None

    def hold(self):
        self.board.button(True)
        return self.next_event()["press"]


@pytest.fixture
def finger(wired):
    daemon, board = wired(wires="button")
    daemon.start()
    for name in ("first", "second"):
        daemon.do("draw", screen=name, items=[{"type": "text", "text": name}], wait=True)
    finger = Finger(daemon, board)
    with contextlib.closing(finger.listener):
        yield finger


def front(finger):
    return finger.daemon.do("status")["screen"]


def test_a_press_turns_one_page_however_it_bounces(finger):
    assert finger.board.pulled_up == 1 << BUTTON
    for bounces, screen in ((0, "first"), (3, "second")):
        assert finger.press(bounces) == ["short"]
        assert front(finger) == screen
    eventually(lambda: finger.board.shows(finger.daemon.shot()))


def pulses(length, count):
    """Edges of closures that are as far apart as they are long."""
    return [(n * length, n % 2) for n in range(2 * count)]


@pytest.mark.parametrize("edges", [pulses(50e-6, 1), pulses(500e-6, 20), [(0, 1), (0.005, 1)]],
                         ids=["a spike", "a burst", "spikes that the kernel read too late"])
def test_noise_is_no_press(finger, edges):
    finger.board.edges(BUTTON, *edges)
    time.sleep(0.3)
    assert finger.heard() == []
    assert finger.press() == ["short"]


@pytest.mark.parametrize("length, count", [(0.002, 1), (0.01, 1), (0.002, 8)])
def test_a_tap_is_one_press_however_often_it_closes(finger, length, count):
    finger.board.edges(BUTTON, *pulses(length, count))
    assert finger.next_event()["press"] == "short"
    time.sleep(0.3)
    assert finger.heard() == [] and front(finger) == "first"


def test_bounces_as_long_as_taps_belong_to_their_press(finger):
    finger.board.edges(BUTTON, *pulses(0.002, 3), (0.012, 0))
    time.sleep(0.3)
    finger.board.edges(BUTTON, *pulses(0.002, 3)[1:])
    assert finger.next_event()["press"] == "short"
    time.sleep(0.3)
    assert finger.heard() == []


def test_a_tap_on_a_pironman_5_max_wakes_the_panel(wired):
    daemon, board = wired(settings={"panel.product": "pironman5-max", "care.sleep_after": "1s"})
    finger = Finger(daemon.start(), board)
    with contextlib.closing(finger.listener):
        eventually(lambda: board.blinks and not board.on)
        board.edges(26, (0, 1), (0.002, 0))
        assert finger.next_event()["name"] == "tap"
        eventually(lambda: board.on)
        assert finger.heard() == []


def test_a_long_press_puts_it_to_sleep_and_a_short_one_only_wakes_it(finger):
    assert finger.hold() == "long"
    eventually(lambda: not finger.board.on)
    finger.board.button(False)
    time.sleep(0.15)
    assert finger.heard() == []
    assert finger.press() == ["short"]
    eventually(lambda: finger.board.on)
    assert front(finger) == "second"


def test_a_press_dismisses_an_alert(finger):
    finger.daemon.do("draw", screen="fire", priority="alert", items=[])
    assert finger.press() == ["short"]
    assert front(finger) != "fire"


def test_it_works_after_a_reload(finger):
    finger.daemon.process.send_signal(signal.SIGHUP)
    eventually(lambda: "reloaded" in finger.daemon.log())
    assert finger.press() == ["short"]


@pytest.mark.parametrize("line, words", [("GPIO99", "no GPIO line"), (f"GPIO{BUTTON}", '"keys"')])
def test_a_bad_line_is_only_a_warning(wired, line, words):
    daemon, board = wired(settings={"gpio.button": line})
    board.hold(BUTTON, "keys")
    daemon.start().do("wake", wait=True)
    assert board.on
    assert "warning: going on without the button" in daemon.log() and words in daemon.log()
