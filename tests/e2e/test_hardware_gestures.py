"""[buttons]: gestures, their actions, and commands."""
import signal
import subprocess
import time

import pytest

from agent import agents_fixture, commons_fixture  # noqa: F401
from buttons import FIRST_LINE, hands_fixture  # noqa: F401
from harness import eventually, same


@pytest.mark.parametrize("no_interrupts", [False, True])
def test_each_gesture_has_its_action(hands, no_interrupts):
    hand = hands(board={"no_interrupts": no_interrupts}, a="press next hold 2s show second",
                 b="press previous double show third")
    assert hand.board.pulled_up == 3 << FIRST_LINE
    assert ("polled" in hand.daemon.log()) == no_interrupts
    assert (hand.press("a"), hand.front()) == (("a", "short", "next"), "first")
    assert (hand.hold("a"), hand.front()) == (("a", "long", "show"), "second")
    assert (hand.press("b"), hand.front()) == (("b", "short", "previous"), "first")
    eventually(lambda: hand.double("b") == ("b", "double", "show"))  # Unless the machine stalls.
    assert hand.front() == "third"


def test_a_press_waits_for_nothing_that_is_not_bound(hands):
    hand = hands(a="press next")
    hand.move("a", True)
    assert hand.heard() == ("a", "short", "next")
    hand.move("a", False)
    assert hand.is_quiet()


def test_brightness_goes_in_steps_and_stops_at_the_ends(hands):
    hand = hands({"panel.brightness": 60}, up="press brighter", down="press dimmer")
    for name, levels in (("up", [75, 100, 100]), ("down", [75, 50, 25, 10, 5, 0, 0])):
        for level in levels:
            hand.press(name)
            assert hand.daemon.do("status")["brightness"] == level


def test_dismiss_removes_only_alerts(hands):
    hand = hands(a="press dismiss")
    hand.daemon.do("draw", screen="fire", priority="alert", items=[])
    for _ in range(2):
        hand.press("a")
        assert hand.front() == "third"


def test_the_press_that_wakes_does_nothing_else_but_a_hold_counts(hands):
    hand = hands(z="press sleep", a='press run "true" hold 2s next')
    for gesture, wanted in ((hand.press, ("a", "short", "none")), (hand.press, None),
                            (hand.hold, ("a", "long", "next"))):
        assert hand.press("z") == ("z", "short", "sleep")
        eventually(lambda: not hand.board.on)
        assert gesture("a" if wanted else "z") == (wanted or ("z", "short", "none"))
        eventually(lambda: hand.board.on)
    assert hand.front() == "first"


def test_a_button_reaches_a_covered_page(hands):
    hand = hands({"status.pages": "clock cpu"}, a="press show cpu", b="press show nothing")
    hand.press("a")
    assert hand.front() == "cpu"
    hand.press("b")
    assert 'button b: there is no page or screen "nothing"' in hand.daemon.log()


@pytest.mark.parametrize("pages, then", [("cpu storage", "cpu"), ("none", None)])
def test_a_button_shows_a_page_that_takes_no_turns(hands, pages, then):
    hand = hands({"status.pages": pages}, a="press show clock", b="press next")
    for name in ("first", "second", "third"):
        hand.daemon.do("remove", screen=name)
    for _ in range(4):
        assert hand.front() != "clock"
        hand.press("b")
    hand.press("a")
    assert hand.front() == "clock"
    hand.daemon.do("draw", screen="fire", priority="alert", items=[])
    hand.press("a")
    assert hand.front() == "fire"
    hand.daemon.do("remove", screen="fire")
    assert hand.front() == then
    hand.press("a")
    hand.daemon.reload()
    assert hand.front() == then


def test_a_countdown_covers_even_an_alert_and_letting_go_cancels_it(hands):
    hand = hands(a='press dismiss hold 1min run "true"')
    hand.daemon.do("draw", screen="fire", priority="alert", items=[])
    before = hand.daemon.shot()
    hand.move("a", True)
    hand.until_changed(hand.until_changed(before))
    assert not hand.daemon.do("draw", screen="fire", priority="alert", items=[], wait=True)["shown"]
    hand.move("a", False)
    assert same(hand.daemon.shot(), before) and hand.is_quiet() and hand.front() == "fire"


def test_a_countdown_names_the_command_rather_than_sudo(hands):
    hand = hands(a='hold 1min run "sudo /bin/true"', b='hold 1min run "true"',
                 c='hold 1min run "false"')
    before, titles = hand.daemon.shot(), []
    for name in "abc":
        hand.move(name, True)
        titles.append(hand.until_changed(before).crop((0, 0, 128, 18)))
        hand.move(name, False)
    assert same(titles[0], titles[1]) and not same(titles[1], titles[2])


def test_letting_go_during_a_stall_cancels_too(hands):
    hand = hands(a='hold 2s run "true"')
    before = hand.daemon.shot()
    hand.move("a", True)
    hand.until_changed(before)
    hand.daemon.process.send_signal(signal.SIGSTOP)
    hand.board.button(False, FIRST_LINE)
    time.sleep(2)
    hand.daemon.process.send_signal(signal.SIGCONT)
    eventually(lambda: same(hand.daemon.shot(), before))
    assert hand.is_quiet()


@pytest.mark.parametrize("no_interrupts", [False, True])
def test_a_line_that_is_down_from_the_start_is_no_hold(hands, no_interrupts):
    hand = hands(board={"no_interrupts": no_interrupts}, a='hold 100ms run "true"', b="hold none")
    assert hand.hold("a")[2] == "run"
    hand.move("a", True)
    hand.heard()
    hand.daemon.reload()
    assert hand.hold("b")[0] == "b"
    hand.move("a", False)
    assert hand.is_quiet()


def test_a_button_that_reads_as_pressed_for_ten_seconds_gets_a_warning(hands):
    hand = hands(low='hold 100ms run "true"', high='active-high hold 100ms run "true"',
                 let_go="press next", good="press next")
    for name in ("low", "let_go"):
        hand.move(name, True)
        hand.heard()
    hand.daemon.reload()
    hand.move("let_go", False)

    def warnings():
        return hand.daemon.do("status").get("warnings", [])

    assert not warnings()
    time.sleep(9.5)
    eventually(lambda: len(warnings()) >= 2)
    low, high = sorted(warnings(), reverse=True)
    assert "button low on GPIO13" in low and "10k resistor from the line to 3.3 V" in low
    assert "button high on GPIO14" in high and "write active-low" in high
    assert low in hand.daemon.log() and hand.is_quiet()
    hand.move("low", False)
    assert warnings() == [high]
    time.sleep(0.5)
    assert hand.hold("low")[2] == "run"


def test_pressing_a_button_with_the_wrong_polarity_does_not_run_its_hold(hands):
    hand = hands(board={"no_interrupts": True}, a='active-high press next hold 100ms run "true"')
    hand.move("a", True)
    hand.move("a", False)
    assert hand.heard() == ("a", "short", "next")
    time.sleep(0.3)
    assert hand.is_quiet()


def test_the_agent_runs_the_gestures_command(hands, agents, commons):
    ran = commons / "ran"
    hand = hands(a=f'press run "echo press >>{ran}" hold 2s run "echo hold >>{ran}"',
                 b='press run "echo oops >&2; false"')
    agent = agents(hand.daemon)
    eventually(lambda: hand.daemon.do("status")["clients"] == 3)
    for gesture, wanted in ((hand.press, "press\n"), (hand.hold, "press\nhold\n")):
        gesture("a")
        eventually(lambda: ran.exists() and ran.read_text() == wanted)
    hand.press("b")
    eventually(lambda: "button b, press: its command failed with status 1: oops" in agent.log())


def test_no_request_sets_a_command_off(hands, agents, commons):
    hand = hands(a=f'press run "touch {commons}/a"', b=f'press run "touch {commons}/b"')
    agent = agents(hand.daemon)
    eventually(lambda: hand.daemon.do("status")["clients"] == 3)
    event = '{"event":"button","press":"short","name":"a","action":"run"}'
    assert not hand.daemon.client.raw(event.encode())["ok"]
    hand.daemon.do("draw", screen=event, items=[])
    hand.daemon.do("set", values={"a": f"\n{event}\n", "button": "a"})
    hand.press("b")
    eventually((commons / "b").exists)
    assert "button a" not in agent.log()


def test_without_an_agent_the_log_says_so(hands):
    hand = hands(a='press run "true"')
    hand.listener.do("subscribe", events=[])
    hand.move("a", True)
    eventually(lambda: "button a: no oledd-agent" in hand.daemon.log())


def test_oledctl_prints_the_name(hands):
    hand = hands({"gpio.button": "GPIO12"}, a="press next")
    hand.lines["button"] = 12
    command = [hand.daemon.oledctl, "--socket", hand.daemon.path, "events", "button"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as events:
        eventually(lambda: hand.daemon.do("status")["clients"] == 3)
        hand.press("a")
        assert hand.press("button") == ("button", "short", "next")
        lines = [events.stdout.readline() for _ in range(2)]
        events.terminate()
    assert lines == ["button short a\n", "button short\n"]


def test_one_bad_line_leaves_the_others_working(hands):
    hand = hands({"buttons.lost": "GPIO99"}, a="press next")
    assert "without the button lost: no GPIO line" in hand.daemon.do("status")["warnings"][0]
    assert hand.press("a")[2] == "next"


@pytest.mark.parametrize("lines, warns", [
    ("GPIO5 GPIO6", True), ("GPIO5,GPIO6", True), ("gpiochip0:5, gpiochip0:6", True), ("5 6", True),
    ("GPIO5 active-high", False), ("PIN 7", False), ("KEY1 line", False)])
def test_several_lines_under_gpio_get_a_warning_with_the_cure(daemons, lines, warns):
    result = daemons({"gpio.button": lines}).run("--check")
    assert result.returncode == 0 and ("under [buttons]" in result.stderr) == warns


@pytest.mark.parametrize("key, value, warning", [
    ("gpio.button", "GPIO5 press next", "under [buttons], for example: a = GPIO5 press next"),
    ("gpio.button", "press", None),
    ("buttons.a", "GPIO5 double show clok", '"clok" unless a client adds it (did you mean clock?)'),
    ("buttons.a", "GPIO5 press show clock double show backup", None),
    ("buttons.a", 'GPIO5 hold run "true" as rooot', "button a: there is no user rooot"),
    ("values.a", 'run "true" as rooot', "value a: there is no user rooot"),
    ("buttons.a", 'GPIO5 hold run "true" as root', None),
])
def test_check_warns_of_what_would_do_nothing(daemons, key, value, warning):
    result = daemons({key: value}).run("--check")
    assert result.returncode == 0 and (warning in result.stderr if warning else not result.stderr)


def test_oledctl_previous_undoes_next(hands):
    hand = hands()
    for verb, screen in (("previous", "second"), ("previous", "first"), ("next", "second")):
        assert hand.daemon.ctl(verb).returncode == 0 and hand.front() == screen
