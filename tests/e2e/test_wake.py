"""What wakes the panel: --wake, and the wake lines of a page. And what keeps it dark."""
import pytest

from ctl import refused, shown
from harness import eventually
from sheets import STILL, place
from state import cut_power


def is_awake(daemon):
    return daemon.do("status")["panel"] == "on"


def wakes(daemon, *words, **options):
    """Puts the panel to sleep with its button, and runs a verb."""
    if is_awake(daemon):
        daemon.do("press", name="button", press="long")
    assert not is_awake(daemon)
    shown(daemon, *words, **options)
    return is_awake(daemon)


@pytest.mark.parametrize("words", ["set a=1", "set -", "brightness 30"])
def test_the_option(daemon, words):
    assert not wakes(daemon, *words.split(), input=b"a=1\n")
    assert wakes(daemon, *words.split(), "--wake", input=b"a=1\n")


@pytest.mark.parametrize("lines, story", [
    (["wake {song}"], "song=A! song=A n=1 song=B! song= song=B!"),
    (["wake {song} | {artist}"], "song=A! artist=X! n=2"),
    (["wake if call"], "call=Ann! call=Bob call= call=Ann!"),
    (["if t > 30 wake"], "t=20 t=31! t=32 t=29 t=40!"),
    (["if call", "wake"], "n=1 call=Ann! n=2 call="),
    (["if on", "wake {song}"], "song=A on=1! song=B! on= song=C"),
    (["wake if a", "wake if b"], "a=1! b=1! a= b=2"),
])
def test_a_wake_line_acts_only_on_what_it_names(daemon, lines, story):
    shown(daemon, "page", "p", "text {n} {time}", *lines)
    for step in story.split():
        assert wakes(daemon, "set", step.rstrip("!")) == step.endswith("!"), step


def test_a_page_that_is_drawn_again_wakes_only_for_a_new_text(daemon):
    page = "page", "p", "text {song} {at}", "wake {song}"
    shown(daemon, *page, "song=A", "at=1")
    assert not wakes(daemon, *page, "song=A", "at=2")
    assert wakes(daemon, *page, "song=B", "at=0")


def test_the_page_comes_to_the_front_but_not_over_an_alert(start):
    daemon = start({**STILL, "status.pages": "clock"})
    shown(daemon, "page", "p", "if call", "big {call}", "wake")
    shown(daemon, "text", "Covered")
    shown(daemon, "set", "call=Ann")
    assert place(daemon) == ("p", 1)
    for words in "set call=", "alert Fire", "set call=Bob":
        shown(daemon, *words.split())
    assert place(daemon) == ("alert", 1)


def test_a_start_or_a_reload_is_no_news(daemons, tmp_path):
    (tmp_path / "door").write_text("open\n")
    daemon = daemons({"status.pages": "p", "care.night": "00:00-12:00, 12:00-00:00",
                      "care.night_brightness": 0, "values.door": f"file {tmp_path}/door every 1s"})
    daemon.write("pages/p.page",
                 "text Hi\nwake {song}\nwake {door}\nwake {hostname}\nwake if uptime")
    shown(daemon.start(), "set", "song=A")
    assert is_awake(daemon)
    daemon.stop()
    daemon.start()
    for _ in range(2):
        eventually(lambda: {"door", "song"} <= set(daemon.do("values")["values"]))
        assert not is_awake(daemon)
        daemon.reload()
    (tmp_path / "door").write_text("shut\n")
    assert eventually(lambda: is_awake(daemon))


@pytest.mark.parametrize("lines", [["wake title Hi"], ["wake song"], ["each a.* wake {*}"],
                                   ["wake {song}"] * 9])
def test_mistakes(daemon, lines):
    assert "wake" in refused(daemon.ctl("page", "p", *lines), 1)


@pytest.mark.parametrize("state", ["off", "sleep"])
def test_a_kept_power_state_survives_until_it_is_changed(start, tmp_path, state):
    daemon = start(env={"STATE_DIRECTORY": str(tmp_path)})
    for words, after in [([state, "--keep"], state), (["on"], "on"), ([state, "--keep"], state),
                         ([state], "on"), ([state, "--keep"], state), (["on", "--keep"], "on")]:
        shown(daemon, "power", *words)
        for _ in range(2):
            status = cut_power(daemon).do("status")
            assert (status["panel"], status["warnings"]) == (after, [])
            assert after == "on" or status["frames"] == 0
