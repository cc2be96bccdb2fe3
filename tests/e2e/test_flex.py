"""Rows and columns."""
import pytest

from ctl import check_schema, warnings
from harness import eventually, formatted, lit, same, text
from sheets import STILL, all_sheets, boxes, place, steps


def block(w=None, h=None, **fields):
    sides = {name: side for name, side in (("w", w), ("h", h)) if side is not None}
    return {"type": "rect", "fill": True, **sides, **fields}


def row(*items, **fields):
    return {"type": "row", "items": list(items), "gap": 2, **fields}


def column(*items, **fields):
    return {**row(*items, **fields), "type": "column"}


@pytest.fixture
def daemon(start):
    return start(STILL)


A, B = block(10, 4), block(20, 8)
PLACES = {
    "row": (row(A, B), [(0, 0, 10, 4), (12, 0, 20, 8)]),
    "column": (column(A, B), [(0, 0, 10, 4), (0, 6, 20, 8)]),
    "no gap": ({"type": "row", "items": [A, A]}, [(0, 0, 20, 4)]),
    "padding": (row(A, B, gap=5, padding=3), [(3, 3, 10, 4), (18, 3, 20, 8)]),
    "own box": (row(A, x=7, y=9, w=30, h=10, align="right", valign="bottom"), [(27, 15, 10, 4)]),
    "to the edge": (row(A, x=7, y=9, align="right", valign="bottom"), [(118, 60, 10, 4)]),
    "row centred": (row(A, B, align="center", valign="middle"),
                    [(60, 28, 20, 8), (48, 30, 10, 4)]),
    "row spread": (row(A, A, A, align="spread"), [(x, 0, 10, 4) for x in (0, 59, 118)]),
    "column centred": (column(A, B, align="center", valign="middle"),
                       [(59, 25, 10, 4), (54, 31, 20, 8)]),
    "column at the end": (column(A, B, align="right", valign="bottom", padding=1),
                          [(117, 49, 10, 4), (107, 55, 20, 8)]),
    "column spread": (column(A, A, A, valign="spread"), [(0, y, 10, 4) for y in (0, 30, 60)]),
    "grow": (row(A, block(1, 4, grow=True), A), [(0, 0, 10, 4), (12, 0, 104, 4), (118, 0, 10, 4)]),
    "shares": (row(block(3, 4, grow=1), block(3, 4, grow=3)), [(0, 0, 33, 4), (35, 0, 93, 4)]),
    "no size": (column(A, block()), [(0, 0, 10, 4), (0, 6, 128, 58)]),
    "a nudge": (row({**A, "x": 1, "y": 3}, A), [(12, 0, 10, 4), (1, 3, 10, 4)]),
    "nested": (column(row(A, column(A, B, padding=1)), row(A, align="right")),
               [(0, 0, 10, 4), (13, 1, 10, 4), (13, 7, 20, 8), (118, 18, 10, 4)]),
    "empty": (column(row(), column(), gap=0), []),
    "optional fits": (row(A, block(116, 4, optional=True)), [(0, 0, 10, 4), (12, 0, 116, 4)]),
    "optional goes": (row(block(117, 4, optional=True), A), [(0, 0, 10, 4)]),
    "the last goes first": (column(block(1, 30, optional=True), block(2, 30, optional=True), A),
                            [(0, 0, 1, 30), (0, 32, 10, 4)]),
}


def test_places(daemon):
    for name, (item, wanted) in PLACES.items():
        check_schema({"cmd": "draw", "items": [item]})
        daemon.draw(item)
        assert [boxes(sheet) for sheet in all_sheets(daemon)] == [wanted], name


@pytest.mark.parametrize("item", [
    text("Hg"), {"type": "icon", "name": "cpu", "scale": 2},
    {"type": "qr", "text": "a", "size": 25},
    {"type": "line", "x2": 9, "y2": 5}, {"type": "polygon", "points": [[0, 0], [9, 0], [4, 7]]},
    {"type": "bitmap", "w": 9, "h": 2, "data": "/4CqgA=="}, {"type": "pixel"},
    {"type": "bar", "w": 30, "h": 7, "value": 40}], ids=lambda item: item["type"])
def test_an_item_looks_as_it_does_outside_and_takes_its_own_room(daemon, item):
    alone = lit(daemon.draw(item))
    both = lit(daemon.draw(row(block(8, 64), item, block(1, 64))))
    end = max(x for x, _ in both)
    assert {(x - 10, y) for x, y in both if 8 <= x < end} == alone
    assert 3 <= end - 10 - max(x for x, _ in alone) <= 5


@pytest.mark.parametrize("condition, value, holds", [
    ("v", 0, True), ("v", "a", True), ("v", "", False), ("v", None, False), ("v=2", 2, True),
    ("v=2", 3, False), ("v=open", "Open", True), ("v=open", "shut", False), ("v=0", None, False)])
def test_conditions_follow_a_value(daemon, condition, value, holds):
    daemon.draw(row({**A, "if": condition}, {**B, "unless": condition}),
                {**A, "y": 20, "if": condition})
    daemon.do("set", values={"v": value})
    assert boxes(daemon.shot()) == ([(0, 0, 10, 4), (0, 20, 10, 4)] if holds else [(0, 0, 20, 8)])


@pytest.mark.parametrize("each, order", [("room.*", "ab"), ("rooms", "ba")])
def test_each_repeats_for_the_values_that_there_are(daemon, each, order):
    def line(label, source, **fields):
        return row(label, {"type": "bar", "source": source}, **fields)
    daemon.do("set", values={"room.a": 20, "room.b": 70, "room.b_label": "Hall", "roomy": 5,
                             "rooms": "room.b, room.a"})
    labels = {"a": "a", "b": "Hall"}
    wanted = daemon.draw(column(*(line(text(labels[key]), f"room.{key}") for key in order)))
    assert same(daemon.draw(column(line(formatted("{*_label}"), "*", each=each))), wanted)
    daemon.do("set", values={"room.c": 1, "rooms": "room.b room.a room.c"})
    assert lit(daemon.shot()) > lit(wanted)


def test_a_repeat_ends_at_64(daemon):
    daemon.do("set", values={f"v.{n}": n for n in range(100)})
    assert len(lit(daemon.draw(row({"type": "pixel", "each": "v.*"}, gap=0)))) == 64


@pytest.mark.parametrize("count, sheets", [(6, 1), (7, 2), (12, 2), (13, 3), (100, 17)])
def test_a_long_column_shows_each_child_once_and_whole(daemon, count, sheets):
    daemon.draw(column(*(block(n + 1, 9) for n in range(count))))
    seen = [boxes(sheet) for sheet in all_sheets(daemon)]
    assert [found[2:] for found in sum(seen, [])] == [(n + 1, 9) for n in range(count)]
    assert len(seen) == sheets


def test_what_stands_beside_a_long_column_is_on_every_sheet(daemon):
    daemon.draw(row(A, column(block(1, 60), block(2, 60))), block(3, 3, x=100))
    assert [boxes(sheet) for sheet in all_sheets(daemon)] == \
        [[(0, 0, 10, 4), (12, 0, width, 60), (100, 0, 3, 3)] for width in (1, 2)]


LONG = column(*(block(n, 60) for n in (1, 2, 3)))


def test_next_and_previous_step_through_sheets_and_screens(daemon):
    daemon.draw(LONG, screen="long")
    daemon.draw(A, screen="short")
    onward = [("long", 1), ("long", 2), ("long", 3), ("short", 1)]
    assert steps(daemon, 8) == onward * 2
    assert steps(daemon, 4, "previous") == onward[2::-1] + [("short", 1)]


def test_sheets_turn_by_themselves(start):
    daemon = start({"status.dwell": "30ms"})
    daemon.draw(LONG)
    for width in (3, 2, 1):
        assert eventually(lambda: boxes(daemon.shot()) == [(0, 0, width, 60)])


def test_a_redraw_keeps_the_sheet_while_there_is_one(daemon):
    daemon.draw(LONG)
    steps(daemon, 2)
    assert boxes(daemon.draw(LONG)) == [(0, 0, 3, 60)]
    assert boxes(daemon.draw(column(A))) == [(0, 0, 10, 4)] and place(daemon) == ("main", 1)


@pytest.mark.parametrize("form, numbers", [
    ("{v:percent}", [1, 11, 88, 100]), ("{v:degrees}", [7, 11, 48]), ("{v:.1}", [1.1, 8.8]),
    ("{v:bytes}", [1, 1100, 88e3, 888e6]), ("{v:rate}", [0, 1100, 888e3])])
@pytest.mark.parametrize("font", ["sans", "6x10"])
def test_a_changing_number_does_not_move_its_neighbour(daemon, form, numbers, font):
    daemon.draw(row(formatted(form, font=font), block(2, 64)))
    shots = [daemon.do("set", values={"v": number}) and daemon.shot() for number in numbers]
    assert len({shot.tobytes() for shot in shots}) == len(numbers)
    assert len({shot.getbbox()[2] for shot in shots}) == 1


@pytest.mark.parametrize("item, field", [
    (column(A, row(A, {**A, "w": "wide"})), "items[0].items[1].items[1].w"),
    (row(A, text("a", font="comic")), "items[0].items[1].font"),
    (row(formatted("{v")), "items[0].items[0].format"),
    (row({"type": "page", "text": "big a"}), "items[0].items[0].type"),
    (row(row({**A, "each": "a.*"}, each="b.*")), "items[0].items[0].each"),
    (row(A, align="middle"), "items[0].align"), (row(A, gap=-1), "items[0].gap"),
    ({"type": "row"}, "items[0].items"), ({"type": "row", "items": A}, "items[0].items"),
    ({**A, "grow": 1}, "items[0].grow"), (block(h=1), "items[0].w")])
def test_a_mistake_is_named_by_its_place(daemon, item, field):
    before = daemon.draw(B)
    reply = daemon.ask("draw", items=[item])
    assert (reply["error"], reply["field"]) == ("invalid", field) and same(daemon.shot(), before)


def test_limits(daemon):
    code, deep = {"type": "qr", "text": "a"}, A
    for _ in range(6):
        deep = row(deep)
    for allowed, too_much in [(row(*[A] * 1024), row(*[A] * 1025)), (deep, row(deep)),
                              (row(row(*[code] * 16)), row(row(*[code] * 16), code))]:
        assert daemon.draw(allowed).getbbox()
        assert daemon.ask("draw", items=[too_much])["error"] == "limit"


def test_repeats_that_multiply_are_cut_short(daemon):
    daemon.do("set", values={f"v.{n}": n for n in range(64)})
    daemon.draw(column(*[row(*[formatted("{*}")] * 20, each="v.*")] * 20))
    assert eventually(lambda: "takes too long" in " ".join(warnings(daemon)))
    assert boxes(daemon.draw(row(A))) == [(0, 0, 10, 4)] and warnings(daemon) == []


@pytest.mark.parametrize("overflow", ["wrap", "tail", "fit"])
def test_a_text_whose_margin_leaves_no_room_shows_nothing(daemon, overflow):
    squeezed = {"type": "text", "text": "ab", "w": 2, "margin": 3, "overflow": overflow}
    assert boxes(daemon.draw(row(A, squeezed))) == [(0, 0, 10, 4)] and warnings(daemon) == []
