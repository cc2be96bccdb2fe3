"""Real buttons, while a held screen has taken them."""
from buttons import hands_fixture  # noqa: F401
from ctl import refused
from harness import Client


def app(hand):
    client = Client(hand.daemon.path)
    client.do("draw", screen="app", hold=True, buttons=True, items=[])
    return client


def test_every_gesture_reaches_the_app_even_if_it_has_no_action(hands):
    hand = hands(a='press run "true"')
    others, hand.listener = hand.listener, app(hand)
    assert [hand.press("a"), hand.double("a"), hand.hold("a")] == \
        [("a", press, "none") for press in ("short", "double", "long")]
    assert hand.front() == "app" and "event" not in others.ask("info")


def test_a_hold_that_runs_a_command_is_not_taken(hands):
    hand = hands(a='press next hold 200ms run "true"')
    client = app(hand)
    assert hand.hold("a") == ("a", "long", "run")
    assert "event" not in client.ask("info")


def test_a_press_does_nothing_if_an_app_comes_during_it(hands):
    hand = hands(a="press next hold 1min sleep")
    hand.move("a", True)
    client = app(hand)
    hand.move("a", False)
    assert hand.heard() == ("a", "short", "none") and "event" not in client.ask("info")


def test_a_real_panel_refuses_a_simulated_press(hands):
    hand = hands(a="press next")
    info = hand.daemon.do("info")
    assert (info["buttons"], info["simulated"]) == (["a"], False)
    assert "only on a simulated panel" in refused(hand.daemon.ctl("press", "a"), 1)
    assert hand.is_quiet() and hand.front() == "third"
