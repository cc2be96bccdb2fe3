"""The table of values: removing by pattern, its limits, and the room of configured values."""
import pytest

from ctl import check_schema
from harness import same

LIMIT = 16384
NAMES = ["dev", "dev1", "dev.a.b", "de*", "de#", "de\\", "q.0", "q.12.n", "q.5min", "q.note"]


def names(daemon, among):
    return set(among) & set(daemon.do("values")["values"])


def fill(daemon, stem="v", count=LIMIT, value=1):
    daemon.do("set", values={f"{stem}{n}": value for n in range(count)})


@pytest.mark.parametrize("fields, gone", [
    ({"remove": ["dev*"]}, ["dev", "dev1", "dev.a.b"]),
    ({"remove": ["dev.*", "dev.a*"]}, ["dev.a.b"]),
    ({"remove": ["*.n", "d*v"]}, ["q.12.n", "dev"]),
    ({"remove": ["q.#", "q.#.*"]}, ["q.0", "q.12.n"]),
    ({"remove": ["de\\*|de\\#", "de\\\\"]}, ["de*", "de#", "de\\"]),
    ({"remove": ["", "de\\", "|"]}, []),
    ({"remove": ["q.*"], "only": "*n|dev"}, ["q.12.n", "q.5min"]),
    ({"remove": ["dev*"], "values": {"dev1": 2}}, ["dev", "dev.a.b"]),
])
def test_patterns(daemon, fields, gone):
    daemon.do("set", values=dict.fromkeys(NAMES, 1))
    check_schema({"cmd": "set", "values": {}, **fields})
    daemon.do("set", **{"values": {}, **fields})
    assert names(daemon, NAMES) == set(NAMES) - set(gone)


def test_a_refused_request_removes_nothing(daemon):
    fill(daemon)
    assert daemon.ask("set", values={}, remove=["v1", 7])["field"] == "remove"
    assert daemon.ask("set", values={}, remove=["v*"] * 1000)["error"] == "limit"
    assert daemon.ask("set", values={"a": 1, "b": 1}, remove=["v1"])["error"] == "limit"
    daemon.do("set", values={"a": 1}, remove=["v2"])
    assert names(daemon, ["a", "b", "v1", "v2"]) == {"a", "v1"}


def test_partial_sets_what_fits(daemon):
    fill(daemon, count=LIMIT - 1)
    assert daemon.do("set", values={"a": 1, "b": 1, "v0": 5}, partial=True)["skipped"] == 1
    assert names(daemon, "ab") == {"a"} and daemon.do("values")["values"]["v0"] == 5


def test_the_bound_in_bytes(daemon):
    daemon.do("set", values={"state": "ok"})
    replies = [daemon.do("set", partial=True, values={f"{n}.{k}".ljust(128, "x"): "y" * 4096
                                                      for k in range(128)}) for n in range(11)]
    assert [reply["skipped"] for reply in replies[:8]] == [0] * 8 and replies[10]["skipped"] == 128
    daemon.do("set", values={"state": "z" * 4096})
    daemon.do("set", values={"n" * 128: "y" * 4096}, remove=["0.*"])


def test_configured_values_have_room_of_their_own(daemon):
    daemon.write("oledd.conf", daemon.config.read_text() + '[values]\nups = run "true"\n')
    daemon.reload()
    daemon.do("set", values={"ups.early": 1})
    fill(daemon, "a")
    for _ in range(2):
        assert daemon.ask("set", values={"upset": 1})["error"] == "limit"
        daemon.do("set", values={"ups.charge": 1})
        daemon.do("set", values={"ups.charge": None})
        daemon.stop()
        daemon.start()
        assert names(daemon, ["ups.early", "a9999"]) == {"ups.early", "a9999"}
    fill(daemon, "ups.", LIMIT - 1)
    assert daemon.ask("set", values={"ups.more": 1})["error"] == "limit"
    daemon.do("set", values={"ups": 1})


def test_a_graph_keeps_its_history_beside_a_dump_and_through_a_removal(daemon):
    samples, graph = [n * n % 17 for n in range(40)], {"type": "graph", "w": 128, "h": 64}
    for sample in samples:
        daemon.do("set", values={"before": sample})
    for turn in range(10):
        fill(daemon, count=3000, value=turn)
    for sample in samples:
        daemon.do("set", values={"q.0": sample}, remove=["q.*"])
    assert same(daemon.draw({**graph, "source": "q.0"}), daemon.draw({**graph, "source": "before"}))
