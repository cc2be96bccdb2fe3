"""How a page shows what is too long for it. See also unit/test_page_rule.c."""
import time

import pytest

from ctl import shown
from harness import eventually, lit, same, text
from sheets import all_sheets, blots, box, boxes, panel_of, place, shape

LONG = "Heating flow and return temperature"


def sheets_of(start, size, *lines):
    daemon = start(panel_of(size))
    daemon.do("set", values={"v": 41.8})
    shown(daemon, "page", "p", *lines)
    return all_sheets(daemon)


def test_a_long_title_scrolls_once_and_the_turn_waits(start):
    daemon = start({"status.dwell": "1s"})
    shown(daemon, "page", "other", "text Other")
    began = time.monotonic()
    first = shown(daemon, "page", "long", f"title {LONG}", "text Still")
    eventually(lambda: not same(daemon.shot(), first))
    eventually(lambda: place(daemon)[0] == "other")
    assert time.monotonic() - began > 4  # Two pauses, and more than 60 steps.


def test_a_long_label_stays_beside_its_bold_value(start):
    short, = sheets_of(start, "128x64", "title T", "row L | 88")
    long, = sheets_of(start, "128x64", "title T", f"row {LONG} | 88")
    value, other = ([shape(blot) for blot in blots(sheet) if box(blot)[0] > 108]
                    for sheet in (short, long))
    assert len(value) == 2 and value == other
    assert box({(x, y) for x, y in lit(long) if y >= 16})[3] <= 12


def test_a_big_value_is_far_taller_than_its_long_caption(start):
    first, *_ = sheets_of(start, "128x64", "title Berlin | 12:01", "big 8 | Light snow showers",
                          *["stat Mon | -5/2°"] * 4)
    *_, second, tallest = sorted(height for _, _, _, height in boxes(first))
    assert tallest >= 1.4 * second


def test_japanese_lines_do_not_touch(start):
    for sheet in sheets_of(start, "128x32", "title 居間の環境", "row 温度 | 23", "row 湿度 | 61"):
        assert max(height for _, _, _, height in boxes(sheet)) <= 16  # One character.


@pytest.mark.parametrize("lines, count", [
    (["title Services", *["row nginx | {icon check}"] * 3, "row a | ✓", "row b | ✗"], 3),
    (["title Wärmepumpe | Störung", "row Vorlauftemperatur | {v:.1} °C",
      "row Rücklauftemperatur | {v:.1} °C", "row Außentemperatur | {v:.1} °C"], 2)])
def test_legible_lines_share_a_sheet(start, lines, count):
    assert len(sheets_of(start, "128x32", *lines)) == count


def test_a_small_s_is_round_where_a_five_is_flat(daemon):
    def top_row(letter):
        pixels = shape(lit(daemon.draw(text(letter, font="sans-8"))))
        return {x for x, y in pixels if y == 0}
    assert (top_row("S"), top_row("5")) == ({1, 2}, {0, 1, 2})


def test_the_log_has_square_stops_and_indents_wrapped_lines(daemon):
    picture = shown(daemon, "log", input=b"H" * 20 + b" " + b"H" * 10 + b".\nH\n")
    lines = sorted({y for _, y, _, height in boxes(picture) if height > 4})
    assert [min(x for x, y, _, _ in boxes(picture) if y == top) for top in lines] == [0, 5, 0]
    assert min(map(len, blots(picture))) == 4


def test_a_preview_lists_what_scrolls_and_what_is_left_out(daemon):
    daemon.write("a.page", "title {t}\nrow A | 1\nrow B | 2\nmaybe row Rain | {mm} mm\n"
                           "maybe graph {mm}\n")
    done = daemon.ctl("preview", "--config", "/dev/null", "--size", "128x32",
                      daemon.folder / "a.page", f"t={LONG}", "mm=12")
    why = 'is left out, because its line is marked "maybe" and there is too little room'
    assert (done.returncode, done.stderr.decode().splitlines()) == (0, [
        f'oledctl: "{LONG}" scrolls, because it is too long for its line',
        f'oledctl: "Rain | 12 mm" {why}', f"oledctl: a graph {why}"])


def preview_says(daemon, size, *lines):
    daemon.write("a.page", "\n".join(lines))
    done = daemon.ctl("preview", "--config", "/dev/null", "--size", size, daemon.folder / "a.page")
    assert done.returncode == 0
    return done.stderr.decode()


@pytest.mark.parametrize("size, address", [("128x128", "2001:db8:85a3:1234:5678:8a2e:370:7334"),
                                           ("64x128", "192.168.178.103")])
def test_an_optional_address_scrolls_and_is_not_dropped(daemon, size, address):
    said = preview_says(daemon, size, "title T", "text L", f"maybe text eth0 | {address}")
    assert f'"{address}" scrolls' in said and "left out" not in said


@pytest.mark.parametrize("size, lines", [
    ("128x64", ["qr WIFI:T:WPA;S:Guests;P:summer2026;;", "title Guest-WLAN", "text summer"]),
    ("128x32", ["title k3s-control-plane-01 | SchedulingDisabled", "bar CPU | 9", "bar RAM | 7"])])
def test_a_title_takes_two_lines_if_little_of_it_would_be_in_sight(daemon, size, lines):
    assert "scrolls" not in preview_says(daemon, size, *lines)


def test_rows_do_not_press_on_a_title_to_save_a_sheet(start):
    assert len(sheets_of(start, "128x32", "title T", *["row H | 8"] * 3)) == 2


def test_stats_that_do_not_fit_side_by_side_become_rows(start):
    stats = sheets_of(start, "128x32", "title T", *["stat Temperature | 31.2"] * 2,
                      "stat Battery | {v} 0..100")
    rows = sheets_of(start, "128x32", "title T", *["row Temperature | 31.2"] * 2,
                     "bar Battery | {v}")
    assert len(stats) == len(rows) and all(map(same, stats, rows))


def test_a_title_gives_way_to_a_big_line_that_is_not_much_larger(start):
    def title_ink(big):
        sheet, = sheets_of(start, "128x64", "title HHH", f"big {big}", "note L")
        return sum(y < 16 for _, y in lit(sheet))
    assert title_ink("Amazon delivery driver") < title_ink("8")


def test_a_dump_in_hexadecimal_is_wrapped_like_a_word(start):
    assert len(sheets_of(start, "128x64", "text " + "ab:" * 200)) >= 4  # A sheet holds 120 letters.
