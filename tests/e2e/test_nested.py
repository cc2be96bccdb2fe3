"""`append` with the id of an item inside a row or a column."""
import random

import pytest

from ctl import screens, warnings
from harness import same, text

BAR = {"type": "bar", "id": "x", "h": 6, "value": 50}


def column(*items, **fields):
    return {"type": "column", "items": items, **fields}


def nest(levels, item):
    return nest(levels - 1, column(item)) if levels else item


@pytest.mark.parametrize("new", [
    text("> ONE", id="x"), BAR, text("wide", id="x", grow=1, optional=True),
    column(text("a"), text("b"), id="x")])
def test_it_looks_as_if_it_was_drawn_so_and_is_saved(daemon, new):
    def menu(item):
        return [{"type": "pixel", "x": 127}, column(
            text("Menu"), {"type": "row", "id": "r", "items": [text("-"), item]}, text("end"),
            padding=3, gap=2, unless="gone")]
    expected = daemon.draw(*menu(new))
    assert not same(daemon.draw(*menu(text("> one", id="x"))), expected)
    assert same(daemon.draw(new, append=True), expected)
    daemon.stop()
    assert same(daemon.start().shot(), expected)


def test_any_series_of_replacements(daemon):
    rng = random.Random(1)
    words = dict.fromkeys(range(7), "-")

    def item(n):
        return text(words[n], id=n, x=100 * (n == 6))

    def screen():
        return [column(*({"type": "row", "gap": 4, "items": [item(n), item(n + 1)]}
                         for n in (0, 2, 4))), item(6)]
    daemon.draw(*screen(), screen="patched")
    for _ in range(30):
        changed = rng.choices(range(7), k=rng.randint(1, 4))
        words.update({n: str(rng.randrange(9999)) for n in changed})
        patched = daemon.draw(*map(item, changed), screen="patched", append=True)
        assert same(patched, daemon.draw(*screen(), screen="whole"))
        daemon.do("remove", screen="whole")


def test_the_priority_ttl_and_sheet_stay(daemon):
    daemon.draw({"type": "pixel"}, column(*(text(str(n), id=n) for n in range(12))),
                priority="alert", ttl=600)
    daemon.do("next")
    daemon.draw(text("new", id=11), append=True)
    main = screens(daemon)["main"]
    assert (main["priority"], main["sheet"]) == ("alert", 2) and main["ttl"] > 500


def test_the_screens_own_item_comes_first_and_then_the_first_nested_one(daemon):
    def screen(own, first):
        return [column(text("a", id="x"), text(first, id="y"), text("c", id="y")),
                text(own, id="x", x=60)]
    expected = daemon.draw(*screen("new", "NEW"))
    daemon.draw(*screen("old", "OLD"))
    assert same(daemon.draw(text("new", id="x", x=60), text("NEW", id="y"), append=True), expected)


@pytest.mark.parametrize("old, new, error", [
    (nest(5, text("a", id="x")), column(column(text("b")), id="x"), "limit"),
    (column(text("a", id="x")), {"type": "page", "id": "x", "text": "big b"}, "invalid"),
    (column(column(text("a", id="x"), each="a")), text("b", id="x", each="b"), "invalid"),
    (column(text("a", id="y")), BAR, "invalid")])
def test_what_could_not_be_drawn_there_is_refused(daemon, old, new, error):
    before = daemon.draw(column(text("z", id="z"), x=90), old)
    assert daemon.ask("draw", append=True, items=[text("Z", id="z"), new])["error"] == error
    assert same(daemon.shot(), before)


def test_the_deepest_replacement_is_restored(daemon):
    daemon.draw(nest(5, text("a", id="x")))
    shape = {"type": "polygon", "points": [[0, 0], [9, 0], [0, 9]]}
    before = daemon.draw(column(shape, id="x"), append=True)
    daemon.stop()
    assert same(daemon.start().shot(), before) and not warnings(daemon)


def test_the_limits_count_what_is_replaced_as_gone(daemon):
    codes = [{"type": "qr", "id": n, "text": "a", "size": 30} for n in range(17)]
    daemon.draw(column(*codes[:16], text("a", id=16)))
    daemon.draw(codes[3], append=True)
    assert daemon.ask("draw", append=True, items=[codes[16]])["error"] == "limit"
