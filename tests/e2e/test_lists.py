"""Lines and alert rules that go over a list or a pattern."""
import pytest

from ctl import screens, warnings
from harness import eventually, formatted, same


def sheets(daemon, lines):
    daemon.do("page", screen="mine", text=lines)
    pictures = []
    for _ in range(screens(daemon)["mine"]["sheets"]):
        pictures.append(daemon.shot().tobytes())
        daemon.do("next")
    daemon.do("remove", screen="mine")
    return pictures


def rows(*pairs):
    return "\n".join(f"row {label} | {{{name}}}" for label, name in pairs)


def test_objects_come_in_the_order_of_their_list(daemon):
    daemon.do("set", values={f"items.{n}.{key}": f"{key[0]}{n}"
                             for n in range(12) for key in ("name", "owner.name", "phase")})
    daemon.do("set", values={"items.3.phase": None})
    assert sheets(daemon, "each items.* row {*.name} | {*.phase}") == sheets(
        daemon, rows(*((f"{{items.{n}.name}}", f"items.{n}.phase") for n in range(12))))


@pytest.mark.parametrize("pattern, names, labels", [
    ("core.*", ["core.0", "core.4", "core.12"], ["0", "4", "12"]),
    ("nvme-*.t", ["nvme-pci-0100.t", "nvme-pci-0200.t"], ["pci-0100", "pci-0200"]),
    ("heat*", ["heat", "heat.attic"], ["heat", "attic"]),
    ("*.up", ["10.up", "db.up"], ["10", "db"])])
def test_names_sort_naturally_and_are_labelled_by_the_star(daemon, pattern, names, labels):
    daemon.do("set", values={name: n for n, name in enumerate(names)})
    assert sheets(daemon, f"each {pattern} row {{*_label}} | {{*}}") == sheets(
        daemon, rows(*zip(labels, names)))


def test_the_first_64_are_the_lowest(daemon):
    daemon.do("set", values={f"n.{n}": n for n in range(200)})
    assert sheets(daemon, "each n.* if * >= 62 row A | {*}") == sheets(
        daemon, rows(("A", "n.62"), ("A", "n.63")))


def test_a_star_is_a_member_or_a_sign_by_its_place(daemon):
    daemon.do("set", values={"list": "2 5", "2": 30, "5": 40, "2.max": 60, "5.max": 50})
    assert sheets(daemon, "each list bar A | {* * 2} 0..{*.max * 2}") == sheets(
        daemon, "bar A | {30 * 2} 0..120\nbar A | {40 * 2} 0..100")


def alert(daemon):
    return daemon.shot() if "alert-r" in screens(daemon) else None


@pytest.fixture
def saying(start):
    """The picture of an alert with this message."""
    def draw(*lines):
        other = start({"alerts.r": 'n above 0 "{m}"'})
        other.do("set", values={"n": 1, "m": "\n".join(lines)})
        return eventually(lambda: alert(other))
    return draw


def test_a_rule_names_each_value_that_is_wrong(start, saying):
    daemon = start({"alerts.r": 'sd*.ok is false "{*_label} {sd*.model}"'})
    daemon.do("set", values={"sda.ok": "true", "sdb.ok": "true",
                             "sda.model": "WD", "sdb.model": "ST"})
    assert not alert(daemon)
    daemon.do("set", values={"sdb.ok": "false"})
    assert same(eventually(lambda: alert(daemon)), saying("b ST"))
    daemon.do("remove", screen="alert-r")
    daemon.do("set", values={"sda.ok": "false"})  # A further one ends the dismissal.
    assert same(eventually(lambda: alert(daemon)), saying("b ST", "a WD"))
    assert "alert r: sda.ok is false" in daemon.log()
    daemon.reload()
    assert same(alert(daemon), saying("b ST", "a WD"))


def test_a_rule_looks_past_the_first_64(start):
    daemon = start({"alerts.r": "{pod.*.used / pod.*.size} above 0.9"})
    daemon.do("set", values={f"pod.{n}.{key}": number for n in range(300)
                             for key, number in (("used", 1), ("size", 10))})
    assert not alert(daemon)
    daemon.do("set", values={"pod.99.size": 1})
    eventually(lambda: alert(daemon))
    daemon.do("set", values={"pod.7.used": "n/a"})
    eventually(lambda: 'pod.7.used is "n/a"' in "".join(warnings(daemon)))


def test_missing_notices_that_one_of_several_has_gone(start, saying):
    daemon = start({"alerts.r": 'room.* missing "{*_label} gone"'})
    daemon.do("set", values={"room.hall": 1, "room.attic": 2})
    daemon.draw(formatted("{room.hall}"))
    daemon.do("set", values={"room.attic": None})
    assert same(eventually(lambda: alert(daemon)), saying("attic gone"))


def test_a_pattern_has_its_metrics_read(start):
    daemon = start({"alerts.r": "mem_u* above 0"})
    eventually(lambda: alert(daemon))


def test_the_name_of_an_object_may_have_dots(daemon):
    daemon.do("set", values={"c.db.main.state": "up", "c.db.spare.state": "down", "c.web.size": 1})
    assert sheets(daemon, "each c.* row {*_label} | {*.state}") == sheets(daemon, rows(
        ("db.main", "c.db.main.state"), ("db.spare", "c.db.spare.state"), ("web", "c.web.state")))
