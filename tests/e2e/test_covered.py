"""Reaching the status pages while a script's screen covers them."""
import pytest

from buttons import hands_fixture  # noqa: F401
from ctl import shown
from harness import same, text
from sheets import STILL, place, steps

PAGES = {"status.pages": "clock cpu"}


def turns(daemon, count, command, **fields):
    """The screens that come to the front after a command."""
    daemon.do("subscribe", events=["screen"])
    names = [daemon.ask(command, **fields)] + [daemon.client.read() for _ in range(count)]
    return [line["screen"] for line in names if "event" in line]


def test_show_brings_a_page_forward_for_one_dwell(start):
    daemon = start({**PAGES, "status.dwell": "300ms"})
    cover = daemon.draw(text("cover"))
    assert turns(daemon, 2, "show", screen="cpu") == ["cpu", "main"]
    assert same(daemon.shot(), cover)


def test_next_stays_with_the_cover_until_a_page_is_brought_forward(start):
    daemon = start({**PAGES, **STILL})
    shown(daemon, "text", "Cover")
    assert steps(daemon, 2) == [("main", 1)] * 2
    shown(daemon, "show", "clock")
    assert [name for name, _ in steps(daemon, 3)] == ["cpu", "main", "main"]


def test_an_alert_still_covers_everything(start):
    daemon = start({**PAGES, **STILL})
    shown(daemon, "text", "Cover")
    shown(daemon, "show", "cpu")
    alert = shown(daemon, "alert", "Fire")
    for words in (["show", "clock"], ["next"], ["previous"]):
        assert same(shown(daemon, *words), alert)
    shown(daemon, "clear", "alert")
    assert place(daemon) == ("main", 1)


@pytest.mark.parametrize("words, front", [
    ("text Again", "mine"), ("text --screen new Hello", "new"), ("show main", "main"),
    ("clear mine", "main"), ("clear main", "mine")])
def test_what_ends_a_visit(start, words, front):
    daemon = start({**PAGES, **STILL})
    shown(daemon, "text", "Cover")
    shown(daemon, "page", "mine", "big Mine")
    assert place(daemon) == ("main", 1)
    shown(daemon, "show", "mine")
    shown(daemon, *words.split())
    assert place(daemon) == (front, 1)


def test_presses_go_through_the_screens_and_then_the_pages(hands):
    hand = hands(PAGES, on="press next", back="press previous")
    onward = ["clock", "cpu", "first", "second", "third"]
    assert [hand.press("on") and hand.front() for _ in onward] == onward
    assert [hand.press("back") and hand.front() for _ in onward] == onward[-2::-1] + ["third"]
