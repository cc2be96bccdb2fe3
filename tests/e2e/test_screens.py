"""Scripts sharing the panel: screens, values and the log."""
from concurrent.futures import ThreadPoolExecutor

import pytest

from ctl import screens
from harness import Client, eventually, formatted, lit, same, text


def front(daemon):
    return daemon.do("status")["screen"]


def test_the_highest_class_shows_and_what_was_beneath_comes_back(daemon):
    for name, priority, expected in [("n", "normal", "n"), ("b", "background", "n"),
                                     ("a", "alert", "a"), ("m", "normal", "a")]:
        daemon.do("draw", screen=name, priority=priority, items=[])
        assert front(daemon) == expected
    for name, expected in [("a", "m"), ("m", "n"), ("n", "b"), ("b", None)]:
        daemon.do("remove", screen=name)
        assert front(daemon) == expected
    assert daemon.ask("remove", screen="n")["error"] == "not_found"
    assert daemon.ask("show", screen="n")["error"] == "not_found"


def test_a_redraw_does_not_jump_the_queue(start):
    daemon = start({"status.dwell": "off"})
    for name in "abca":
        daemon.do("draw", screen=name, items=[])
    assert front(daemon) == "c"
    daemon.do("next")
    assert front(daemon) == "a"
    daemon.do("show", screen="c")
    assert [name for name, row in screens(daemon).items() if row["visible"]] == ["c"]


def test_clearing_a_new_screen_brings_back_the_one_that_it_covered(start):
    daemon = start({"status.dwell": "off"})
    for name in "abcd":
        daemon.do("draw", screen=name, items=[])
    for name, expected in ("dc", "bc", "ca"):
        daemon.do("remove", screen=name)
        assert front(daemon) == expected


def test_a_scripts_clean_up_cannot_remove_a_status_page(start):
    daemon = start({"status.pages": "storage"})
    daemon.do("draw", screen="storage", items=[])
    daemon.do("remove", screen="storage")
    assert daemon.ask("remove", screen="storage")["error"] == "not_found"
    assert front(daemon) == "storage"


def test_screens_take_turns(start):
    daemon = start({"status.dwell": "30ms"})
    for name in "abc":
        daemon.do("draw", screen=name, items=[])
    daemon.do("subscribe", events=["screen"])
    assert "".join(daemon.client.read()["screen"] for _ in range(6)) in "abc" * 3


def test_a_covered_screen_expires(daemon):
    daemon.do("draw", screen="cover", priority="alert", items=[], ttl=1000)
    daemon.do("draw", screen="brief", items=[], ttl=0.05)
    eventually(lambda: list(screens(daemon)) == ["cover"])
    assert 900 < screens(daemon)["cover"]["ttl"] < 1000


def test_append_and_replace_by_id(daemon):
    daemon.draw({"type": "pixel", "id": "dot"}, priority="alert", ttl=100)
    daemon.draw({"type": "pixel", "x": 5, "color": "invert"}, append=True)
    assert lit(daemon.shot()) == {(0, 0), (5, 0)}
    assert lit(daemon.draw({"type": "pixel", "id": "dot", "x": 5}, append=True)) == set()
    row = screens(daemon)["main"]
    assert row["priority"] == "alert" and row["ttl"]


def test_fifty_scripts_lose_no_write_and_tear_no_frame(daemon):
    def script(n):
        client = Client(daemon.path)
        for y in range(0, 40, 2):
            client.do("draw", append=True, items=[{"type": "pixel", "x": n, "y": y},
                                                  {"type": "pixel", "x": n + 64, "y": y}])
        client.close()
    with ThreadPoolExecutor(50) as pool:
        running = [pool.submit(script, n) for n in range(50)]
        while not all(each.done() for each in running):
            shot = daemon.shot()
            assert same(shot.crop((0, 0, 64, 64)), shot.crop((64, 0, 128, 64)))
    assert len(lit(daemon.shot())) == 50 * 20 * 2


FORMATS = [
    ("{v}", 97, "97"), ("{v}", 0.1, "0.1"), ("{v:.1}", 21.46, "21.5"), ("{v:.0}", -0.2, "0"),
    ("[{v:5.1f}]", 3, "[  3.0]"), ("[{v:<4}]", 3, "[3   ]"), ("{v:04d}", -3, "-003"),
    ("[{v:4}]", "é", "[é   ]"), ("{v:.2}", "éèê", "éè"), ("{v:bytes}", 1536, "1.5K"),
    ("{v:bytes}", 1023, "1.0K"), ("{v:bytes}", 20e12, "18T"), ("{v:rate}", 0, "0B/s"),
    ("{v:duration}", 7500, "2h 05m"), ("{v:degrees}", 47.2, "47°C"), ("{v:percent}", 41.7, "42%"),
    ("{v}", None, "--"), ("{v:bytes|none}", None, "none"), ("{{v}}", 1, "{v}"),
    ("{v|{w|none}}", None, "none"), ("{w|{v:percent}}!", 5, "5%!"), ("{v|{w}}", 5, "5"),
    ("{v}", "{v} %s%n", "{v} %s%n"), ("{v}", "\x1b[31mred", "red"),
]


def test_formats(daemon):
    for form, value, expected in FORMATS:
        daemon.do("set", values={"v": value})
        assert same(daemon.draw(formatted(form)), daemon.draw(text(expected))), form


def test_fahrenheit(start):
    daemon = start({"status.temp_unit": "F"})
    daemon.do("set", values={"temp": 47.2})
    assert same(daemon.draw(formatted("{temp:degrees}")), daemon.draw(text("117°F")))


def test_a_dead_scripts_value_turns_into_dashes(daemon):
    dashes = daemon.draw(text("--"))
    daemon.do("set", values={"ups": 97}, ttl=0.1)
    daemon.draw(formatted("{ups}"))
    eventually(lambda: same(daemon.shot(), dashes))
    assert "ups" not in daemon.do("values")["values"]


def test_a_value_hides_a_metric_while_it_lasts(daemon):
    own = daemon.do("values")["values"]["hostname"]
    daemon.do("set", values={"hostname": "other"})
    assert daemon.do("values")["values"]["hostname"] == "other"
    daemon.do("set", values={"hostname": None})
    assert daemon.do("values")["values"]["hostname"] == own


@pytest.mark.parametrize("kind, literal", [("bar", {"value": 30}),
                                           ("graph", {"values": [9, 70, 30]})])
def test_gauges_follow_a_value(daemon, kind, literal):
    shape = {"type": kind, "w": 3 if kind == "graph" else 100, "h": 20, "max": 100}
    for sample in (9, 70, 30):
        daemon.do("set", values={"v": sample})
    assert same(daemon.draw({**shape, "source": "v"}), daemon.draw({**shape, **literal}))


def test_the_log_keeps_the_last_lines_in_order(daemon):
    for n in range(100):
        daemon.do("log", line=f"line {n} {{cpu}}")
    shown = daemon.shot()
    expected = "\n".join(f"line {n} {{cpu}}" for n in range(92, 100))
    assert same(shown, daemon.draw(text(expected, font="5x8")))
