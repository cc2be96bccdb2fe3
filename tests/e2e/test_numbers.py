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
                 ("12345", "{v:.2s} {v:s}", "12 12345"), ("1,234", "{v:d}", "1,234"),
                 ("soon", "{v:duration}", "soon")]:
        assert_shows(daemon, *case)


def test_the_unit_clock(daemon):
    for seconds, shown in [(62, "1:02"), (0, "0:00"), (59.9, "0:59"), (3725, "1:02:05"),
                           (-62, "-1:02"), (-0.5, "0:00"), (36000, "10:00:00"), ("2 min", "2:00")]:
        assert_shows(daemon, seconds, "{v:clock}", shown)


@pytest.mark.parametrize("value, format, shown", [
    ("21.50", "{v:.1}", "21.5"), ("12,75", "{v:.1} {v:.2}", "12.8 12.75"),
    ("48.3'C", "{v:.0} {v:.1} {v:.4} {v:.6}", "48 48.3 48.3 48.3'C"), ("61.8 %", "{v:.1}", "61.8"),
    ("10.5 GB", "{v:.1}", "10.5"), ("-3.25 V", "{v:6.1}", "  -3.2"), ("5120", "{v:.1}", "5120.0"),
    ("1,234", "{v:.1}", "1,234"), ("21 Guns", "{v:.12}|{v:.4}", "21 Guns|21 G"),
    ("21.50", "{v:.2s}", "21"), (2026, "{v:.2s}", "20"), ("10.0.0.1", "{v:.4}", "10.0"),
    ("8912345678901234567", "{v} {v:.1}", "8912345678901234567 8")])
def test_a_precision_never_cuts_digits(daemon, value, format, shown):
    assert_shows(daemon, value, format, shown)


@pytest.mark.parametrize("value, format, shown", [
    (0.00001234, "{v}", "0.00001234"), (-1e-9, "{v}", "-0.000000001"),
    (1798028316886445, "{v}", "1798028316886445"),
    (1800, "{v:si} {v:.2si}", "1.8k 1.80k"), (999.6, "{v:si}", "1.0k"), (-18e6, "{v:si}", "-18M"),
    (5, "{v:si}", "5"), (0, "{v:si}", "0"), (0.0042, "{v:si}A", "4.2mA"),
    ("1800 W", "{v:si}", "1.8k"),
    (1_500_000, "{v:bits}", "12Mb/s"), (0, "{v:bits}", "0b/s"),
    ("940 Mbit/s", "{v:bits}", "940Mb/s"),
    (1234567.891, "{v:,.1}", "1,234,567.9"), (-1000, "{v:,}", "-1,000"), (999, "{v:,}", "999"),
    ("123456", "{v:>8,d}", " 123,456"), (2.5, "{v:+} {v:+05.1}", "+2.5 +02.5"),
    (-0.04, "{v:+.1} {v:+.2}", "+0.0 -0.04"), (3, "{v:+degrees} { v : d }", "+3°C 3")])
def test_ways_to_print_a_number(daemon, value, format, shown):
    assert_shows(daemon, value, format, shown)
