"""Times in values, and graphs that span a time. unit/test_time.c runs whole days of them."""
import json
import time
from datetime import datetime, timezone

import pytest

from ctl import check_schema, screens, warnings
from harness import ROOT, eventually, formatted, lit, same, text

GRAPH = {"type": "graph", "w": 128, "h": 64, "source": "room", "min": 0, "max": 63}


@pytest.fixture
def keeper(daemons, tmp_path):
    return daemons(env={"STATE_DIRECTORY": str(tmp_path)})


def columns(image):
    return {x for x, _ in lit(image)}


def saved(folder):
    graphs = json.loads((folder / "oledd.graphs").read_text())["graphs"]
    return {(graph["source"], graph["over"]): graph["means"] for graph in graphs}


def test_ago_and_now(daemon):
    then = time.time() - 3.5 * 3600
    daemon.do("set", values={"a": then, "b": datetime.fromtimestamp(then).isoformat(" ")})
    assert same(daemon.draw(formatted("{a:ago} {b:ago}")), daemon.draw(text("3h ago 3h ago")))
    assert abs(daemon.do("values")["values"]["now"] - time.time()) < 60


def test_a_time_that_came_with_its_page_goes_on_counting(daemon):
    daemon.do("page", text="big {t:ago}", values={"t": datetime.now(timezone.utc).isoformat()})
    seen = set()
    eventually(lambda: seen.add(daemon.shot().tobytes()) or len(seen) == 3)


def test_a_rule_on_now_fires_while_the_panel_sleeps(start):
    daemon = start({"alerts.stale": '{now - backup} above 26h "No backup"'})
    daemon.do("power", state="sleep")
    then = datetime.fromtimestamp(time.time() - 26 * 3600 + 1, timezone.utc)
    daemon.do("set", values={"backup": then.isoformat()})
    eventually(lambda: "alert stale" in daemon.log())
    assert "alert-stale" in screens(daemon) and not warnings(daemon)


@pytest.mark.parametrize("line, source", [
    ("graph {v} over 90min", "v"), ("graph {v} 0..{v} OVER 1 h 30 min", "v"),
    ("graph Sum over all | {v + 1} W over 1.5 hours -5 .. 5", "v + 1"),
    ("each v* graph {*} over 1h30m {v}..9", "v"), ("if no\ngraph {mem} over 90m", "mem"),
    pytest.param("row a | {v}\n" * 200 + "graph {v} over 90m", "v", id="a long page")])
def test_the_ways_to_write_over(keeper, tmp_path, line, source):
    keeper.start().do("set", values={"v": 3})
    assert not keeper.do("page", text=line).get("warnings")
    keeper.shot()
    assert not (tmp_path / "oledd.graphs").exists()
    keeper.stop()
    assert list(saved(tmp_path)) == [(source, 5400)]


def test_mistakes_with_over(daemon):
    for line in ("graph P | {v} over 3 phases", "graph P | {v} over 24", "graph {own} over 1h"):
        assert '"over"' in daemon.do("page", text=line, values={"own": 1})["warnings"][0]
    for item in ({**GRAPH, "over": 0.5}, {"type": "graph", "w": 9, "h": 9, "value": 1, "over": 60}):
        assert daemon.ask("draw", items=[item])["field"] == "items[0].over"


def test_a_graph_survives_a_reboot_with_a_gap(keeper):
    item = {**GRAPH, "over": 128}
    check_schema({"cmd": "draw", "items": [item]})
    keeper.start().do("set", values={"room": 40})
    keeper.draw(item)
    eventually(lambda: len(columns(keeper.shot())) > 1)
    keeper.stop()
    (keeper.folder / "oledd.sock.state").unlink()
    time.sleep(3)
    keeper.start().do("set", values={"room": 10})
    image = keeper.draw(item)
    heights = [sum(x == column for x, _ in lit(image)) for column in range(128)]
    assert [b for a, b in zip(heights, heights[1:]) if a != b] == [41, 0, 11]


def test_format_1_opens(keeper, tmp_path):
    golden = (ROOT / "tests/golden/format-1.graphs").read_text()
    (tmp_path / "oledd.graphs").write_text(golden)
    keeper.start().do("set", values={"room": 1})
    keeper.draw({**GRAPH, "over": 315360000})
    keeper.stop()
    before, after = json.loads(golden)["graphs"][0]["means"], saved(tmp_path)["room", 315360000]
    assert any(after[:-moved - 1] == before[moved:-1] for moved in range(100))


@pytest.mark.parametrize("content", ['{"format":1,"ti', '{"format":2,"time":1,"graphs":[]}'])
def test_a_file_that_cannot_be_used_is_set_aside(keeper, tmp_path, content):
    (tmp_path / "oledd.graphs").write_text(content)
    keeper.start().do("info")
    keeper.stop()
    assert (tmp_path / "oledd.graphs.1").read_text() == content
    assert "graphs start empty" in keeper.log() and not (tmp_path / "oledd.graphs").exists()
