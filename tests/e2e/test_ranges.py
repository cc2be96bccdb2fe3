"""The ranges of a page's bars and graphs."""
import pytest

from ctl import oledctl_fixture  # noqa: F401
from harness import lit, same


def graph(daemon, line, samples, name="v"):
    for sample in samples:
        daemon.do("set", values={name: sample})
    daemon.do("page", text=line)
    return daemon.shot()


def given(daemon, ends, line="graph {v}"):
    daemon.do("page", text=f"{line} {ends}")
    return daemon.shot()


@pytest.mark.parametrize("samples, ends", [
    (range(1001, 1026), "1001..1025"), ([1013.1, 1013.2], "1012.6434..1013.6566"),
    ([21, 22], "16.5..26.5"), ([21.4, 21.5], "20.95..21.95"), ([0, 1], "0..1"), ([2, 3], "1..4"),
    ([0, -3], "-3..0"), ([-30, 70], "-30..70"), ([0.0011, 0.0042], "0.0011..0.0042"),
    ([500, 500], "495..505"), ([0, 0], "0..1"), (["8 MB/s", "9 MB/s"], "0..9 MB")])
def test_a_graph_fits_its_samples(daemon, samples, ends):
    fitted = graph(daemon, "graph {v}", samples)
    assert same(fitted, given(daemon, ends))


@pytest.mark.parametrize("name, line", [
    ("net_rx.x", "graph {net_rx.x * 1}"), ("v", "graph In | {v:.1rate}"),
    ("v", "graph In | {v:bits|none}"), ("v", "graph In | {v} Mbit/s")])
def test_a_rate_starts_at_zero(daemon, name, line):
    assert same(graph(daemon, line, [800, 900], name), given(daemon, "0..900", line))


def test_a_graph_marks_zero(daemon):
    image = graph(daemon, "graph {v}", [-10, 30])
    _, top, _, bottom = image.getbbox()
    zero, = {y for x, y in lit(image) if x < 100}
    assert abs((zero - top) / (bottom - 1 - top) - 0.75) < 0.02


@pytest.mark.parametrize("line", ["bar {v} -50..50", "bar A | {v:.0s} -50..50"])
def test_a_bar_fills_from_zero(daemon, line):
    empty, left, zero, right = (lit(graph(daemon, line, [v])) for v in (None, -25, 0, 25))
    mark, = {x for x, _ in zero - empty}
    left, right = ({x for x, _ in pixels - zero} for pixels in (left, right))
    assert max(left) < mark < min(right) and abs(mark - min(left) - (max(right) - mark)) <= 2


@pytest.mark.parametrize("line, value, warning", [
    ("bar {w}", 1840, "w is 1840, far outside its bar's range of 0..100"),
    ("each w* stat W | {*} 0..{w * -1}", -9, "w is -9, far outside its bar's range of 0..9"),
    ("bar {w}", 110, ""), ("graph {w} 0..100", 1840, "")])
def test_preview_warns_of_a_value_far_outside(oledctl, line, value, warning):
    result = oledctl("preview", "-", f"w={value}", input=line.encode())
    assert result.returncode == 0 and result.stderr.count(b"\n") == bool(warning)
    assert warning in result.stderr.decode()
