"""oledd --setup has the owner press a product's buttons."""
import configparser
import os
import re
import select
import subprocess
import time

import pytest

from dialogue import PROMPT, Dialogue
from harness import PATIENCE

REQUEST = re.compile(r"press\s+Enter\.\s+$")
POWER = 16  # The Pironman's button.
OWN = 'power = GPIO16 press show clock hold 3s run "echo a # b; poweroff" as root'


class Owner(Dialogue):
    """Also stops listening when setup waits for a button."""

    def listen(self):
        heard = ""
        while not PROMPT.search(heard) and not REQUEST.search(heard):
            assert select.select([self.terminal], [], [], PATIENCE)[0], heard
            try:
                heard += os.read(self.terminal, 1 << 16).decode(errors="replace")
            except OSError:
                self.process.wait(PATIENCE)
                break
        self.page = heard.replace("\r\n", "\n")
        self.text += " ".join(self.page.split()) + " "

    def press(self, board, line, level):
        assert REQUEST.search(self.page), self.page
        board.edges(line, (0, level))
        time.sleep(0.15)
        board.edges(line, (0.15, not level))
        self.listen()


@pytest.fixture
def check(wired):
    """Runs setup up to the offer. `rest` has the lines' levels while nobody presses."""
    owners = []

    def begin(rest, product="pironman", text="", drop_in="", **machine):
        daemon, board = wired(lawful=False, **machine)
        daemon.write("oledd.conf", text)
        daemon.write("oledd.conf.d/own.conf", drop_in)
        for line, level in rest.items():
            board.edges(line, (0, level))
        owners.append(owner := Owner(daemon, "--product", product))
        owner.choose("Yes")
        assert "Check the buttons" in owner.page
        return daemon, board, owner

    yield begin
    for owner in owners:
        owner.finish()


def buttons(daemon, owner):
    assert owner.process.returncode == 0, owner.text
    settings = configparser.ConfigParser(interpolation=None)
    settings.read_string(daemon.run("--check").stdout)
    return dict(settings["buttons"])


@pytest.mark.parametrize("no_interrupts", [False, True])
def test_a_button_that_works_changes_nothing(check, no_interrupts):
    daemon, board, owner = check({POWER: 1}, no_interrupts=no_interrupts)
    owner.type("\n")
    owner.press(board, POWER, 0)
    assert "power works." in owner.text and buttons(daemon, owner) == {"power": "GPIO16"}
    assert "[buttons]" not in daemon.config.read_text()


def test_each_button_gets_its_own_polarity_and_keeps_its_actions(check):
    lines = {"a": 5, "b": 6, "up": 17}
    off = "[buttons]\n" + "".join(f"{name} = off\n" for name in ("down", "left", "right", "centre"))
    daemon, board, owner = check({5: 1, 6: 0, 17: 1}, "adafruit-bonnet", off)
    owner.type("y\n")
    for name, line in lines.items():
        assert f"button {name} briefly" in owner.page
        owner.press(board, line, name == "b")
    assert buttons(daemon, owner) == {"a": "GPIO5 press next", "up": "GPIO17 press previous",
                                      "b": "GPIO6 active-high press dismiss"}


def test_a_button_that_answers_only_with_the_other_pull(check):
    daemon, board, owner = check({4: 1}, "argon-one-v5")
    owner.type("y\n")
    assert board.pulled_up == 1 << 4
    board._drive(1 << 4, False)  # The level that the pull-down will give.
    owner.type("\n")
    assert "Once more" in owner.page and not board.pulled_up
    owner.press(board, 4, 1)
    assert buttons(daemon, owner) == {"page": "GPIO4 active-high"}


def test_a_tap_counts(check):
    daemon, board, owner = check({26: 0}, "pironman5-max")
    owner.type("y\n")
    board.edges(26, (0, 1), (0.002, 0))
    owner.listen()
    assert "tap works." in owner.text and owner.process.returncode == 0


def test_the_owners_own_actions_stay(check):
    daemon, board, owner = check({POWER: 0}, text=f"[buttons]\n{OWN}\n")
    owner.type("y\n")
    owner.press(board, POWER, 1)
    assert "power = " + buttons(daemon, owner)["power"] == OWN.replace("16", "16 active-high")


def test_a_line_in_a_drop_in_is_left_for_the_owner_to_change(check):
    daemon, board, owner = check({POWER: 0}, drop_in=f"[buttons]\n{OWN}\n")
    owner.type("y\n")
    owner.press(board, POWER, 1)
    assert "own.conf:2 to: " + OWN.replace("16", "16 active-high") in owner.text
    assert owner.process.returncode == 0 and "poweroff" not in daemon.config.read_text()


@pytest.mark.parametrize("rest", [0, 1])
@pytest.mark.parametrize("answer, left", [("Turn it off", {}), ("Leave", {"power": "GPIO16"})])
def test_a_button_that_never_answers(check, rest, answer, left):
    daemon, _, owner = check({POWER: rest})
    owner.type("y\n")
    owner.type("\n")
    assert ("10k resistor" in owner.page) == (rest == 0)
    owner.choose("Try again")
    owner.type("\n")
    owner.choose(answer)
    assert buttons(daemon, owner) == left


def test_the_owners_own_line_is_never_turned_off(check):
    daemon, _, owner = check({POWER: 1}, text=f"[buttons]\n{OWN}\n")
    for _ in range(3):
        owner.type("\n")
    assert "Turn it off" not in owner.text and OWN in daemon.config.read_text()
    assert owner.process.returncode == 0


def test_a_line_that_the_vendors_program_holds_is_left_alone(check):
    daemon, board, owner = check({POWER: 1})
    board.hold(POWER, "lg")
    owner.type("y\n")
    assert "cannot be checked" in owner.text and buttons(daemon, owner) == {"power": "GPIO16"}


def test_an_interruption_changes_nothing(check):
    daemon, _, owner = check({POWER: 1})
    owner.type("y\n")
    owner.type("\x03")
    assert owner.process.returncode == 130 and daemon.config.read_text() == ""


def test_it_is_not_offered_with_yes_or_without_a_terminal(wired):
    daemon, _ = wired()
    owner = Owner(daemon, "--yes", "--product", "pironman")
    owner.finish()
    piped = subprocess.run(daemon.command("--setup"), env=daemon.env, input="1\n", text=True,
                           capture_output=True, timeout=PATIENCE)
    assert (owner.process.returncode, piped.returncode) == (0, 0)
    assert "Check the buttons" not in owner.text + piped.stdout
