"""Strings that people mean as numbers."""
import pytest

from harness import formatted, same, text

BAR = {"type": "bar", "w": 104, "h": 10}
GRAPH = {"type": "graph", "w": 8, "h": 60}


def assert_shows(daemon, value, format, shown):
    daemon.do("set", values={"v": value})
    assert same(daemon.draw(formatted(format)), daemon.draw(text(shown))), (value, format)


@pytest.mark.parametrize("typed, number", [
    ("12%", 12), ("12,5", 12.5), ("012", 12), ("+12", 12), (".5", 0.5), ("48.3'C", 48.3),
    ("45.0 Minutes", 45)])
def test_it_shows_as_typed_and_counts_as_a_number(daemon, typed, number):
    assert daemon.ctl("set", f"ups={typed}").returncode == 0
    assert daemon.do("values")["values"]["ups"] == typed
    assert same(daemon.draw(formatted("{ups}")), daemon.draw(text(typed)))
    assert same(daemon.draw(formatted("{ups:6.1f}")), daemon.draw(text(f"{number:6.1f}")))
    assert same(daemon.draw({**BAR, "source": "ups"}), daemon.draw({**BAR, "value": number}))


def test_a_graph_records_them_and_survives_a_restart(daemon):
    for typed, number in ("900 MB", 900), ("n/a", None), ("1,5 GB", 1536), ("2G", 2048):
        daemon.do("set", values={"typed": typed, **({"plain": number} if number else {})})
    wanted = daemon.draw({**GRAPH, "source": "plain"})
    assert same(daemon.draw({**GRAPH, "source": "typed"}), wanted)
    daemon.stop()
    assert same(daemon.start().shot(), wanted)


def test_units_convert(daemon):
    for case in [("12,6%", "{v:percent}", "13%"), ("176 °F", "{v:degrees}", "80°C"),
                 ("1536 MB", "{v:bytes}", "1.5G"), ("8 Mbit/s", "{v:rate}", "977K/s"),
                 ("125.0 Minutes", "{v:duration}", "2h 05m"), ("007", "{v:04d}", "0007"),
                 ("12345", "{v:.2} {v:s}", "12 12345"), ("1,234", "{v:d}", "1,234"),
                 ("soon", "{v:duration}", "soon")]:
        assert_shows(daemon, *case)


def test_the_unit_clock(daemon):
    for seconds, shown in [(62, "1:02"), (0, "0:00"), (59.9, "0:59"), (3725, "1:02:05"),
                           (-62, "-1:02"), (-0.5, "0:00"), (36000, "10:00:00"), ("2 min", "2:00")]:
        assert_shows(daemon, seconds, "{v:clock}", shown)
