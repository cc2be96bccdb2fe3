"""Arithmetic and conditions, wherever a value can be named."""
import random
from fractions import Fraction

import pytest

from ctl import check_schema, screens, warnings
from harness import eventually, formatted, lit, same, text

VALUES = {"watts": 1840, "a": 21.5, "b": 21.4, "zero": 0, "ready": 3, "total": 3, "10": 7,
          "ip.br-lan": 4, "home/temp": "19,5", "T(C)": 30, "left": "45 min", "door": "open",
          "wanted": "Open", "power": "1.5 kW", "lamp": "500 W", "core": "880.00 mV",
          "free": 5 << 30}
BAR = {"type": "bar", "w": 104, "h": 10}
GRAPH = {"type": "graph", "w": 20, "h": 60, "min": 0, "max": 60}


@pytest.fixture
def panel(daemon):
    daemon.do("set", values=VALUES)
    return daemon


def page(daemon, lines, **fields):
    daemon.do("page", screen="mine", text=lines, **fields)
    return daemon.shot()


@pytest.mark.parametrize("format, shown", [
    ("{watts / 1000:.1} kW", "1.8 kW"), ("{1 + 2 * 3} {(1 + 2) * 3}", "7 9"),
    ("{8 - 2 - 1} {8 / 2 / 2}", "5 2"),
    ("{a - b} {0.1 * 3}", "0.1 0.3"), ("{10} {10 + 1} {1 + {10}}", "7 11 8"),
    ("{ip.br-lan * home/temp}", "78"), ("{(T(C) + 2) / -2}", "-16"),
    ("{ready / total * 100:percent}", "100%"), ("{watts/1000}", "--"),
    ("{a / zero} {a + gone|none} {door + 1} {1 / (a / zero)}", "-- none -- --"),
    ("{power + lamp} {lamp / power * 100:d} {power:si}", "2000 33 1.5k"),
    ("{1 / 3} {20 / 3} {1 / 8}", "0.333 6.67 0.125"),
    ("{gone * 2|{a * 2}}", "43"), ("{left * 60:duration} {left + 60:duration}", "45m 46m")])
def test_arithmetic_in_a_format(panel, format, shown):
    assert same(panel.draw(formatted(format)), panel.draw(text(shown)))


def random_sum(rng, depth):
    """An expression, and what it is worth: None after a division by zero."""
    if not depth or rng.random() < 0.2:
        word = rng.choice(["watts", "a", "zero", "ready", "2", "-7", "0.5"])
        return word, Fraction(str(VALUES.get(word, word)))
    (left, a), (right, b) = random_sum(rng, depth - 1), random_sum(rng, depth - 1)
    sign = rng.choice("+-*/")
    if a is None or b is None or (sign == "/" and not b):
        return f"({left} {sign} {right})", None
    return f"({left} {sign} {right})", {"+": a + b, "-": a - b, "*": a * b, "/": b and a / b}[sign]


def test_random_arithmetic_agrees_with_exact_fractions(panel):
    rng = random.Random(1)
    for _ in range(150):
        expression, exact = random_sum(rng, 3)
        tolerance = 1e-9 * max(1, abs(float(exact or 0)))
        panel.do("set", values={"exact": float(exact or 0), "tolerance": tolerance})
        error = f"{{({expression} - exact) / tolerance}}"
        items = [text("x", **{"if": f"{error} < 1", "unless": f"{error} < -1"})]
        assert bool(lit(panel.draw(*items))) == (exact is not None), expression


@pytest.mark.parametrize("format, said", [
    ("{a +}", "is missing"), ("{a b}", 'unexpected "b"'), ("{a *2}", "space on each side"),
    ("{(a + 1}", '")" is missing'), ("{a / 2k}", "plain number"), ("{a * 1,234}", "plain number"),
    ("{" + "(" * 9 + "a + 1" + ")" * 9 + "}", "8 deep"), ("{" + "a + " * 16 + "a}", "at most 16"),
    ("{a +" + " " * 400 + "1}", "384 bytes"), ("{" + "( " * 300_000, "8 deep")],
    ids=lambda value: value[:12])
def test_a_mistake_is_named(daemon, format, said):
    assert said in daemon.ask("draw", items=[formatted(format)])["message"]


@pytest.mark.parametrize("written, meant", [
    ("bar {ready} 0..{total}", "bar 100"),
    ("bar Up | {ready} 0..{total * 2}", "bar Up | {ready} 0..6"),
    ("bar {a} {b - 0.4}..{b + 0.6}", "bar 50"), ("bar {ready} {zero} .. 12", "bar 25"),
    ("bar 1 ..{ip.br-lan}", "bar 25"), ("bar {watts / 46}", "bar 40"),
    ("stat Up | {ready} 0..{total}", "stat Up | {ready} 0..3"),
    ("bar {ready} 0..{gone}", "bar {gone}"), ("bar {ready} 0..{zero}", "bar {gone}"),
    ("stat Span | {b}..{a}", "stat Span | {b}.{gone|.}{a}")])
def test_bars_and_ranges(panel, written, meant):
    assert same(page(panel, written), page(panel, meant))


def test_a_range_follows_its_value_and_survives_a_restart(panel):
    item = {**BAR, "source": "{ready * 2}", "min": "{zero}", "max": "{total}", "if": "a > 21"}
    check_schema({"cmd": "draw", "items": [item]})
    half = panel.draw({**BAR, "value": 50})
    panel.draw(item)
    panel.do("set", values={"total": 12})
    assert same(panel.shot(), half)
    panel.stop()
    assert same(panel.start().shot(), half)


@pytest.mark.parametrize("order", [("rx", "tx"), ("tx", "rx")])
def test_a_graph_pairs_the_samples_of_the_same_moment(daemon, order):
    for n in range(12):
        numbers = {"rx": n * 7 % 20, "tx": n * n % 30}
        daemon.do("set", values={**{name: numbers[name] for name in order},
                                 "sum": sum(numbers.values()), "one": 1})
    wanted = daemon.draw({**GRAPH, "source": "sum"})
    assert same(daemon.draw({**GRAPH, "source": "{rx + tx}"}), wanted)
    daemon.stop()
    assert same(daemon.start().shot(), wanted)


def test_a_graph_holds_a_value_that_seldom_changes(daemon):
    for n in range(12):
        size = {"size": 1 if n < 6 else 2} if n in (0, 6) else {}
        daemon.do("set", values={**size, "used": 40, "share": 40 if n < 6 else 20})
    assert same(daemon.draw({**GRAPH, "source": "{used / size}"}),
                daemon.draw({**GRAPH, "source": "share"}))


@pytest.mark.parametrize("condition, holds", [
    ("a > 21", True), ("a>21.5", False), ("a >= 21.5", True), ("a < {b}", False),
    ("b <= {a}", True),
    ("a = 21.50", True), ("a == 21.5", True), ("a != 21.5", False), ("a!=3", True),
    ("ready is {total}", True), ("ready is not {total}", False), ("ready={total}", True),
    ("a above 30", False), ("a is below 30", True), ("gone missing", True), ("a is missing", False),
    ("a is not missing", True), ("gone != 1", False), ("a != {gone}", False), ("gone < 1", False),
    ("{a - b} = 0.1", True), ("{a / zero}", False), ("{a * 2} > {watts / 100}", True),
    ("{a > 21}", True), ("door = {wanted}", True), ("door is not 'ajar'", True),
    ("door > 1", False), ("power > 1000 W", True), ("power > 2kW", False), ("core > 5 V", False),
    ("{watts * 1} < 2 kW", True), ("power > {lamp}", True), ("core >= 0.88V", True),
    ("free < 10 GB", True), ("left > 0.5 h", True), ("left > 50", False)])
def test_a_condition_means_the_same_everywhere(start, condition, holds):
    is_rule = not condition.endswith("}") or " " in condition.rpartition("{")[0] or "=" in condition
    daemon = start({"alerts.r": condition} if is_rule else {})
    daemon.do("set", values=VALUES)
    if is_rule and holds:
        eventually(lambda: "alert-r" in screens(daemon))
        daemon.do("remove", screen="alert-r")
    elif is_rule and "missing" not in condition:
        daemon.shot()
        assert "alert-r" not in screens(daemon)
    daemon.configure({})
    daemon.reload()
    assert same(page(daemon, f"if {condition} text Yes\nunless {condition} text No"),
                page(daemon, "text Yes" if holds else "text No"))
    assert bool(lit(daemon.draw(text("x", **{"if": condition})))) == holds


def test_conditions_of_the_first_release_keep_their_meaning(daemon):
    daemon.do("set", values={"a>b": 1, "s": "two words", "q": '"x"', "j": '{"k":1}', "e": "=1"})
    for condition in "a>b", "a>b=1", "s=two words", 'q="x"', 'j={"k":1}', "e==1":
        assert lit(daemon.draw(text("x", **{"if": condition}))), condition
    assert not lit(daemon.draw(text("x", **{"if": "s is not what it seems"})))


@pytest.mark.parametrize("written, meant", [
    ("big {mine * 2}", "big {ready * 4}"), ("big {mine / ready}", "big {6 / ready}"),
    ("bar {ready} 0..{mine}", "bar 50"), ("bar {mine} 0..{total * 4}", "bar 50"),
    ("if mine > {ready} text A", "text A"), ("if word = {door} text A", "text A"),
    ("if door != {word} text A\ntext B", "text B"), ("if {mine + ready} = 9 text A", "text A")])
def test_a_pages_own_values_mix_with_the_others(panel, written, meant):
    assert same(page(panel, written, values={"mine": "6", "word": "OPEN"}), page(panel, meant))


def test_status_names_a_string_that_a_bar_cannot_draw(daemon):
    page(daemon, "bar {level}\neach room.* graph {* + 1}")
    daemon.do("set", values={"level": "1,234", "room.a": "n/a", "room.b": "5%"})
    assert warnings(daemon) == [
        'level is "1,234", which could mean 1234 or 1.234, so its bar or graph is empty',
        'room.a is "n/a", which is not a number, so its bar or graph is empty']
    daemon.do("set", values={"level": 5, "room.a": None})
    assert warnings(daemon) == []


def test_a_prefix_on_one_side_is_ignored_with_a_warning(start):
    daemon = start({"alerts.r": "power above 1000", "alerts.s": "power above 2 kW",
                    "alerts.t": "speed above 1500 MHz"})
    daemon.do("set", values={"power": "1.5 kW", "speed": 1800})
    eventually(lambda: list(screens(daemon)) == ["alert-t"])
    first, second = warnings(daemon)
    assert "alert r: only one of power" in first and "MHz is ignored" in second
