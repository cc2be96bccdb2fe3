"""What a page leaves free, and how it moves there."""
import pytest

from ctl import shown
from harness import eventually, lit, same
from sheets import PANELS, STILL, all_sheets, blots, box, has_margins, panel_of, shape

DRAWINGS = [
    ["text", "Hg"], ["text", "Hg one\nHg two"], ["text", "Hg one\nHg two\nHg three"],
    ["text", "Hg\n" * 4], ["text", "Hg\n" * 5], ["text", "Hg\n" * 20],
    ["text", "Backup finished at 03:12 with no errors"], ["text", "Hg  10  20\nHg  30  40\n" * 2],
    ["alert", "Fire"], ["alert", "Disk 2 failed"], ["alert", "The backup of last night has failed"],
    ["alert", "--title", "UPS", "On battery, 12 minutes left"],
    ["progress", "42"], ["progress", "100", "Copying"],
    ["page", "p", "title Battery | 14:05", "big 82%", "bar 82", "row Time left | 2h 05m"],
    ["page", "p", "row Hg | 1", "row Hg | 2", "row Hg | 3"], ["page", "p", *["bar Hg | 50"] * 9],
    ["page", "p", "stat CPU | 23 0..100", "stat RAM | 41 0..100", "graph 5 0..9"],
]


def pictures(daemon):
    """Each sheet of each drawing, with the words that drew it."""
    for words in DRAWINGS:
        shown(daemon, *words, *([] if words[0] == "page" else ["--screen", "p"]))
        yield from ((words, sheet) for sheet in all_sheets(daemon))
        daemon.do("remove", screen="p")


def crosses(image, boundary):
    return any(y < boundary < y + height for _, y, _, height in map(box, blots(image)))


@pytest.mark.parametrize("rotate, boundary", [(0, 16), (180, 48)])
def test_nothing_lies_across_the_boundary_of_two_colour_glass(start, rotate, boundary):
    daemon = start({**STILL, "panel.rotate": rotate})
    assert [words for words, image in pictures(daemon) if crosses(image, boundary)] == []


@pytest.mark.parametrize("rotate, band", [(0, (0, 0, 128, 16)), (180, (0, 48, 128, 64))])
def test_the_title_is_in_the_narrow_band(start, rotate, band):
    daemon = start({"panel.rotate": rotate})
    one, other = (shown(daemon, "page", "p", f"title {title}", "big 1") for title in "TL")
    assert not same(one, other)
    one.paste(other.crop(band), band)
    assert same(one, other)


@pytest.mark.parametrize("size", PANELS)
def test_the_margins_are_free(start, size):
    daemon = start(panel_of(size))
    assert [words for words, image in pictures(daemon) if not has_margins(image)] == []


def visits(daemon, count):
    """The picture at each of its turns."""
    return [daemon.do("show", screen="p") and daemon.shot() for _ in range(count)]


def roaming(start, shift, **settings):
    """Has a page to take turns with."""
    return start({"care.shift": shift, "status.dwell": "1h", "status.pages": "clock", **settings})


@pytest.mark.parametrize("rotate, boundary", [(0, 16), (180, 48)])
@pytest.mark.parametrize("lines", [["title UPS | 14:05", "big 82%", "bar 82"],
                                   ["big Hg one", "text Hg two", "text Hg three"]])
def test_a_page_has_another_place_at_each_turn_and_loses_nothing(start, rotate, boundary, lines):
    still, moving = (roaming(start, shift, **{"panel.rotate": rotate}) for shift in ("off", "1h"))
    wanted = shown(still, "page", "p", *lines)
    assert all(same(image, wanted) for image in visits(still, 5))
    shown(moving, "page", "p", *lines)
    images = visits(moving, 60)
    assert {shape(lit(image)) for image in images} == {shape(lit(wanted))}
    lefts, tops, _, _ = zip(*(image.getbbox() for image in images))
    assert len(set(lefts)) >= 7 and len(set(tops)) >= 2
    assert not any(crosses(image, boundary) for image in images)


@pytest.mark.parametrize("words", [["page", "p", "title UPS", "bar 82"], ["text", "Hello"]])
def test_a_page_that_stands_alone_moves_as_time_passes(start, words):
    daemon, corners = start({"care.shift": "20ms"}), set()
    wanted = shape(lit(shown(start(), *words)))
    shown(daemon, *words)

    def has_been_about():
        pixels = lit(daemon.shot())
        assert shape(pixels) == wanted
        corners.add(box(pixels)[:2])
        return len(corners) >= 10
    eventually(has_been_about)


def test_a_page_that_grows_in_its_place_loses_nothing(start):
    still, moving = roaming(start, "off"), roaming(start, "1h")
    wide = ["title UPS | 14:05", "bar 82"]
    wanted = shape(lit(shown(still, "page", "p", *wide)))
    for turns in range(1, 14):
        moving.do("page", screen="p", text="big 1")
        visits(moving, turns)
        assert shape(lit(shown(moving, "page", "p", *wide))) == wanted
        moving.do("remove", screen="p")
