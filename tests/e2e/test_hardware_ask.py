"""oledctl ask."""
import contextlib
import json
import socket
import subprocess

import pytest
from PIL import Image

from buttons import hands_fixture  # noqa: F401
from harness import PATIENCE, Client, assert_golden, eventually, same

RUNS = 'press run "true" double run "true" hold run "true"'


@pytest.fixture
def ask():
    """Starts oledctl, and returns it once its question shows."""
    with contextlib.ExitStack() as stack:
        def start(hand, *words):
            before = hand.daemon.shot()
            asker = stack.enter_context(subprocess.Popen(
                [hand.daemon.oledctl, "--socket", hand.daemon.path, "ask", *words], text=True,
                stdout=subprocess.PIPE, stderr=subprocess.PIPE))
            stack.callback(asker.kill)
            hand.until_changed(before)
            return asker
        yield start


def outcome(asker):
    return asker.communicate(timeout=PATIENCE)[0], asker.returncode


@pytest.mark.parametrize("choices, presses, wanted", [
    ([], 0, ("no\n", 1)), ([], 1, ("yes\n", 0)), (["Tea", "Café", "NO"], 4, ("Café\n", 0)),
    (["Tea", "Café", "NO"], 2, ("NO\n", 1))])
def test_one_button_moves_and_chooses_and_runs_nothing(hands, ask, choices, presses, wanted):
    hand = hands(a=RUNS)
    before = hand.daemon.shot()
    asker = ask(hand, "Erase the disk?", *choices)
    for _ in range(presses):
        assert hand.press("a") == ("a", "short", "none")
    assert hand.hold("a") == ("a", "long", "none")
    assert outcome(asker) == wanted
    assert same(hand.daemon.shot(), before) and hand.is_quiet()
    assert hand.hold("a") == ("a", "long", "run")


def test_several_buttons_keep_their_sense(hands, ask):
    hand = hands(on="press next", back="press previous", centre="press sleep", x="press dismiss")
    asker = ask(hand, "Which?", "a", "b", "c", "d")
    for name in ("back", "back", "on", "centre"):
        hand.press(name)
    assert outcome(asker) == ("d\n", 0)
    asker = ask(hand, "Sure?")
    hand.press("on")
    hand.press("x")
    assert outcome(asker) == ("", 1)
    assert hand.front() == "third" and hand.board.on


def test_the_question_goes_with_its_client_and_its_press_runs_nothing(hands, ask):
    hand = hands(a=RUNS)
    before = hand.daemon.shot()
    asker = ask(hand, "Hold the button")
    hand.move("a", True)
    asker.kill()
    eventually(lambda: same(hand.daemon.shot(), before))
    assert hand.heard() == ("a", "long", "none")


def test_a_press_answers_only_the_question_that_it_began_in(hands, ask):
    hand = hands(a="press next hold 1min none")
    hand.move("a", True)
    asker = ask(hand, "--json", "Sure?")
    hand.move("a", False)
    assert hand.heard() == ("a", "short", "next")
    hand.hold("a")
    assert json.loads(outcome(asker)[0]) == {"ok": True, "choice": "no", "index": 0}


def test_no_answer_in_time(hands):
    hand = hands(a="")
    before = hand.daemon.shot()
    result = hand.daemon.ctl("ask", "--ttl", "200ms", "Anyone?")
    assert (result.returncode, result.stdout) == (1, b"") and b"no answer in time" in result.stderr
    assert same(hand.daemon.shot(), before)


def test_a_panel_without_buttons(wired):
    result = wired()[0].start().ctl("ask", "Anyone?")
    assert (result.returncode, result.stdout) == (1, b"") and b"no buttons" in result.stderr


def test_it_wakes_the_panel_outlasts_a_reload_and_is_alone(hands, ask):
    hand = hands({"care.sleep_after": "100ms"}, a="")
    eventually(lambda: not hand.board.on)
    asker = ask(hand, "First?")
    shown = hand.daemon.shot()
    hand.daemon.reload()
    assert hand.daemon.ask("ask", text="Second?")["error"] == "limit"
    assert same(hand.daemon.draw(priority="alert"), shown)
    eventually(lambda: hand.board.shows(shown))
    hand.daemon.configure({**hand.board.settings})
    hand.daemon.reload()
    assert "no buttons" in asker.communicate(timeout=PATIENCE)[1]


def test_a_client_that_shut_its_sending_side_gets_the_answer(hands):
    hand = hands(a="")
    before = hand.daemon.shot()
    with contextlib.closing(Client(hand.daemon.path)) as client:
        client.socket.sendall(b'{"cmd":"ask","text":"Go?","choices":["Go"],"id":7}\n')
        client.socket.shutdown(socket.SHUT_WR)
        hand.until_changed(before)
        hand.hold("a")
        assert client.read() == {"ok": True, "choice": "Go", "index": 0, "id": 7}


@pytest.mark.parametrize("fields, error, field", [
    ({}, "invalid", "text"), ({"text": " "}, "invalid", "text"),
    ({"text": "x" * 1025}, "limit", "text"), ({"text": "x", "choices": [1]}, "invalid", "choices"),
    ({"text": "x", "choices": ["y"] * 65}, "limit", "choices")])
def test_bad_questions(daemon, fields, error, field):
    reply = daemon.ask("ask", **fields)
    assert (reply["error"], reply["field"]) == (error, field)


def test_a_question_that_is_a_row_too_high_scrolls_rather_than_lose_its_end(hands, ask):
    hand = hands(a="")
    ask(hand, "Which backup should be restored to the second disk tonight?",
        "The full one of last Sunday", "Another")
    hand.press("a")
    hand.until_changed(hand.daemon.shot())


@pytest.mark.parametrize("model", ["ssd1306-128x64", "ssd1306-128x32", "ssd1306-96x16",
                                   "ssd1306-64x48", "sh1107-128x128"])
def test_the_look(hands, ask, model):
    hand = hands(board={"model": model}, a="")
    before, (width, height) = hand.daemon.shot(), hand.board.size
    sheet = Image.new("1", (width, 2 * height + 2), 1)
    for n, words in enumerate([["Erase disk?"], ["Service", "Restart", "Stop", "Update", "Back up",
                                                 "Show log", "Cancel"]]):
        asker = ask(hand, *words)
        hand.press("a")
        sheet.paste(hand.daemon.shot(), (0, n * (height + 2)))
        asker.kill()
        eventually(lambda: same(hand.daemon.shot(), before))
    assert_golden(sheet, f"ask-{width}x{height}")
