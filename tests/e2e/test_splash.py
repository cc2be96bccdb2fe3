"""What is shown at start."""
import json

import pytest

from ctl import screens
from harness import eventually, same, text

LONG = {"panel.splash_for": "1h", "status.dwell": "off"}


def front(daemon):
    return daemon.do("status")["screen"]


def test_a_text_looks_as_a_big_line_does(start):
    daemon = start({**LONG, "panel.splash": '"Rack {name}, é"', "status.name": "B4"})
    assert front(daemon) == "splash" and daemon.log() == ""
    daemon.do("values")
    splash = daemon.shot()
    daemon.configure({"status.pages": "mine"})
    daemon.write("pages/mine.page", "big Rack B4, é\n")
    daemon.reload()
    assert front(daemon) == "mine" and splash.getbbox() and same(daemon.shot(), splash)


@pytest.mark.parametrize("name", ["logo", "Logo", "logo.json"])
def test_a_page_is_known_by_its_name(daemons, name):
    daemon = daemons({**LONG, "panel.splash": name, "status.pages": "logo"})
    daemon.write("pages/logo.json", json.dumps([text("ACME")]))
    assert same(daemon.start().shot(), daemons().start().draw(text("ACME")))
    assert list(screens(daemon)) == ["logo", "splash"] and front(daemon) == "splash"


def test_it_gives_way_to_what_was_in_front_and_is_not_saved(daemon):
    for name in "abc":
        daemon.do("draw", screen=name, items=[])
    daemon.do("show", screen="b")
    daemon.stop()
    daemon.configure({**LONG, "panel.splash": "Hello"})
    assert front(daemon.start()) == "splash"
    daemon.do("remove", screen="splash")
    assert front(daemon) == "b"
    daemon.stop()
    daemon.configure({"panel.splash": "clock", "panel.splash_for": "50ms", "status.dwell": "off"})
    daemon.start()
    eventually(lambda: list(screens(daemon)) == ["a", "b", "c"])
    assert front(daemon) == "b"


def test_a_new_screen_covers_it(start):
    daemon = start({**LONG, "panel.splash": "Hello"})
    daemon.do("draw", items=[])
    assert front(daemon) == "main"


def test_a_reload_shows_it_only_if_it_has_changed(start):
    daemon = start({**LONG, "panel.splash": "Hello"})
    daemon.do("remove", screen="splash")
    for splash, shown in ("Hello", None), ("Hi", "splash"), ("Hi", "splash"), ("none", None):
        daemon.configure({**LONG, "panel.splash": splash})
        daemon.reload()
        assert front(daemon) == shown


@pytest.mark.parametrize("splash, status, word", [
    ("{name", 78, "splash"), ("logo.PNG", 78, "oledctl --print image"), ("x" * 2000, 78, "1024"),
    ("/etc/oledd/pages/logo.page", 78, "without its folder"), ("gone.page", 0, "gone.page"),
    ("broken", 0, "broken.page:1"), ("On {hostnmae}", 0, "did you mean hostname")],
    ids=lambda value: str(value)[:20])
def test_a_mistake_is_named(daemons, splash, status, word):
    daemon = daemons({"panel.splash": splash})
    daemon.write("pages/broken.page", "bgi Hello\n")
    result = daemon.run("--check")
    assert result.returncode == status and word in result.stderr


def test_check_prints_it(daemons):
    printed = daemons({"panel.splash": "'No. #1'"}).run("--check").stdout
    assert '\nsplash = "No. #1"\nsplash_for = 3s\n' in printed
