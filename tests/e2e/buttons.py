"""Works the simulated board's buttons."""
import contextlib
import time

import pytest

from harness import Client, eventually, same

FIRST_LINE = 13


class Hand:
    def __init__(self, daemon, board, names):
        self.daemon, self.board, self.listener = daemon, board, Client(daemon.path)
        self.lines = {name: FIRST_LINE + n for n, name in enumerate(names)}
        self.listener.do("subscribe", events=["button"])

    def move(self, name, down):
        """Returns once the daemon has noticed, however busy the machine is. Each reply shows that
        its loop has come round, and each pause outlasts the debouncing."""
        self.board.button(down, self.lines[name])
        for pause in (0.032, 0.032, 0):
            self.daemon.do("list")
            time.sleep(pause)

    def heard(self):
        """The next event."""
        event = self.listener.read()
        return event["name"], event["press"], event["action"]

    def is_quiet(self):
        return "event" not in self.listener.ask("info")

    def press(self, name):
        self.move(name, True)
        self.move(name, False)
        return self.heard()

    def double(self, name):
        self.move(name, True)
        self.move(name, False)
        return self.press(name)

    def hold(self, name):
        self.move(name, True)
        heard = self.heard()
        self.move(name, False)
        return heard

    def front(self):
        return self.daemon.do("status")["screen"]

    def until_changed(self, before):
        """Returns the first picture that differs."""
        return eventually(lambda: not same(shot := self.daemon.shot(), before) and shot)


@pytest.fixture(name="hands")
def hands_fixture(wired):
    """hands(a="press next") starts a daemon with such buttons and three screens."""
    with contextlib.ExitStack() as stack:
        def make(settings=(), board=(), **buttons):
            lines = {f"buttons.{name}": f"GPIO{FIRST_LINE + n} {gestures}"
                     for n, (name, gestures) in enumerate(buttons.items())}
            daemon, board = wired(settings={"status.dwell": "off", **lines, **dict(settings)},
                                  **dict(board))
            for n in range(len(buttons)):
                board.button(False, FIRST_LINE + n)
            daemon.start()
            for name in ("first", "second", "third"):
                daemon.do("draw", screen=name, items=[{"type": "text", "text": name}])
            hand = Hand(daemon, board, buttons)
            stack.callback(hand.listener.close)
            return hand
        yield make
