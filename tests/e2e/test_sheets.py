"""What is too long for the panel goes on over sheets, and nothing is cut."""
import os
import re
from collections import Counter

import pytest

from ctl import shown
from harness import lit, same
from sheets import PANELS, all_sheets, blots, box, panel_of, place, shape

# One letter reaches up and one down, and each is in one piece in every font. They wrap together,
# since in tight lines a g would touch an H beneath it.
PAIR = "H\xa0g"


def letters(images):
    """How often each shape is seen, fewest first. A letter that is cut has a shape of its own."""
    return sorted(Counter(shape(blot) for image in images for blot in blots(image)).values())


@pytest.fixture(params=PANELS)
def panel(start, request):
    return start(panel_of(request.param))


def test_piped_text_is_all_seen(panel):
    for count, between in [(10, "\n"), (40, "\n"), (300, " "), (1500, "\n")]:
        shown(panel, "text", input=between.join([PAIR] * count).encode())
        sheets = all_sheets(panel)
        assert letters(sheets) == [count, count] and all(sheet.getbbox() for sheet in sheets)


def test_a_wide_table_is_all_seen(panel):
    shown(panel, "text", input=("   ".join(["H L"] * 9) + "\n").encode() * 30)
    assert letters(all_sheets(panel)) == [270, 270]


@pytest.mark.parametrize("line", ["text H g", "row H | g"])
def test_each_line_of_a_page_is_seen_and_its_title_on_every_sheet(panel, line):
    for count in (10, 60):
        shown(panel, "page", "long", "title T", *[line] * count)
        sheets = all_sheets(panel)
        assert letters(sheets) == sorted([len(sheets), count, count])


def test_sheets_come_in_the_order_of_the_text(start):
    daemon = start(panel_of("128x32"))

    def with_mark(marked):
        shown(daemon, "text", "\n".join("H" * (1 + (n == marked)) for n in range(10)))
        return [len(blots(sheet)) for sheet in all_sheets(daemon)]
    plain = with_mark(None)
    found = [[a - b for a, b in zip(with_mark(n), plain)].index(1) for n in range(10)]
    assert found == [sheet for sheet, lines in enumerate(plain) for _ in range(lines)]


def test_a_new_text_starts_at_its_first_sheet(start):
    daemon = start(panel_of("128x32"))
    shown(daemon, "text", input=b"old\n" * 20)
    shown(daemon, "next")
    shown(daemon, "text", input=b"old\n" * 20)
    assert place(daemon) == ("main", 2)
    shown(daemon, "text", input=b"new\n" * 20)
    assert place(daemon) == ("main", 1)


def test_an_optional_line_goes_only_to_save_room(start):
    daemon = start(panel_of("128x32"))
    lines = ["text One", "text Two"]
    assert same(shown(daemon, "page", "p", lines[0], f"maybe {lines[1]}"),
                shown(daemon, "page", "p", *lines))
    shown(daemon, "page", "p", *lines, *["maybe text More"] * 3)
    assert len(all_sheets(daemon)) == 1


@pytest.mark.parametrize("line", ["row Load | {v:percent}", "bar Load | {v:percent}",
                                  "title Load | {v:percent}", "stat Load | {v:percent}"])
def test_a_changing_number_moves_nothing_else(panel, line):
    shown(panel, "page", "p", line, "text Still")
    shots = [panel.do("set", values={"v": number}) and panel.shot() for number in (1, 11, 88, 100)]
    shown(panel, "page", "p", line, "text Stool")
    other = lit(panel.shot())
    word = lit(shots[-1]) - other
    assert word and all(word <= lit(shot) for shot in shots)


def test_a_full_stop_in_a_table_is_no_plus_sign(panel):
    shown(panel, "text", input=b"H  .  H\nH  .  H\n")
    dot = min((blot for sheet in all_sheets(panel) for blot in blots(sheet)), key=len)
    assert len(dot) in (1, 4)


def sheets_of(daemon, *lines):
    shown(daemon, "page", "p", *lines)
    return all_sheets(daemon)


@pytest.mark.parametrize("lines", [["stat H | L"] * 5,
                                   ["title T", "big 1", *["row HHHHHHH | LLLLLLL"] * 2]])
def test_a_value_is_on_the_sheet_of_its_label(panel, lines):
    def differing(letter, as_wide):
        other = sheets_of(panel, *[line.replace(letter, as_wide, 1) for line in lines])
        return [not same(one, two) for one, two in zip(sheets_of(panel, *lines), other)]
    assert differing("H", "U") == differing("L", "F")


def test_a_big_number_is_never_broken_and_its_right_side_is_seen(panel):
    sheet, = sheets_of(panel, "big 88.8°C | HHH")
    shapes = Counter(shape(blot) for blot in blots(sheet))
    thrice = [[box(blot) for blot in blots(sheet) if shape(blot) == one]
              for one, count in shapes.items() if count == 3]
    assert [len({y for _, y, _, _ in boxes}) for boxes in thrice] == [1, 1]


def test_a_title_that_fills_the_panel_hides_no_line(start):
    daemon = start(panel_of("96x16"))
    sheets = sheets_of(daemon, "title 温度", *["text HHHHH"] * 3)
    assert letters(sheets)[-1] == 15


def test_lines_follow_a_code_that_takes_all_the_room(start):
    daemon = start(panel_of("64x48"))
    code, = sheets_of(daemon, "qr https://example.org/guests", "maybe big Only a caption")
    first, *rest = sheets_of(daemon, "qr https://example.org/guests", "text H g", "text H g")
    assert same(first, code) and letters(rest) == [2, 2]


def test_a_title_of_several_lines_is_not_drawn_over(start):
    daemon = start(panel_of("128x64"))
    shown(daemon, "page", "p", "title {song}", "text L", "text L", "song=H\nH\nH")
    assert letters(all_sheets(daemon)) == [2, 3]


def test_a_preview_can_log_the_cost_of_each_draft(daemon):
    daemon.write("a.page", "title Garden\n" + "row Humidity | 61%\n" * 4 + "maybe note Rain\n")
    words = ["preview", "--config", "/dev/null", "--size", "128x32", daemon.folder / "a.page"]
    plain = daemon.ctl(*words)
    logged = daemon.ctl(*words, env={**os.environ, "OLEDD_LOG_DRAFTS": "1"})
    assert (logged.returncode, logged.stdout) == (0, plain.stdout) and b"draft" not in plain.stderr
    drafts = re.findall(r"draft look=\d dropped=(\d) sheets=(\d+), cost (\d+): (.*)",
                        logged.stderr.decode())
    assert len(drafts) == logged.stderr.count(b"\n") - plain.stderr.count(b"\n") > 5
    lowest = float("inf")
    for dropped, sheets, cost, parts in drafts:
        assert int(cost) == sum(map(int, re.findall(r"\d+", parts)))
        assert ("line dropped 5" in parts) == (dropped == "1")
        assert ("several sheets 24" in parts) == (sheets != "1")
        assert parts.endswith("(best so far)") == (int(cost) < lowest)
        lowest = min(lowest, int(cost))


def test_the_tests_limit_a_frame_by_steps(start):
    daemon = start(env={"OLEDD_FRAME_STEPS": "1"})
    daemon.do("page", text="title Garden\nbig 21.5\nrow Humidity | 61%")
    assert not daemon.shot().getbbox()
    assert "takes too long" in " ".join(daemon.do("status")["warnings"])
