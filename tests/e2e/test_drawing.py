"""Items and text, pixel by pixel."""
import random
import unicodedata

import pytest
from PIL import Image

from ctl import scan
from harness import assert_golden, bitmap, eventually, formatted, lit, same, text

ALL = {"type": "rect", "w": 128, "h": 64, "fill": True}
DEJAVU = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"


def box(x, y, w, h):
    return {(i, j) for i in range(x, x + w) for j in range(y, y + h)}


def noise(size, seed):
    return Image.frombytes("1", size, random.Random(seed).randbytes((size[0] + 7) // 8 * size[1]))


def test_shapes(daemon):
    corners = [[2, 3], [6, 3], [6, 6], [2, 6]]
    for item, expected in [
        ({"type": "pixel", "x": 127, "y": 63}, {(127, 63)}),
        ({"type": "pixel", "x": 128}, set()),
        ({"type": "line", "x": 3, "y": 3, "x2": 1, "y2": 1}, {(1, 1), (2, 2), (3, 3)}),
        ({"type": "line", "x": -32767, "y": -32767, "x2": 32767, "y2": 32767},
         {(n, n) for n in range(64)}),
        ({"type": "rect", "x": 2, "y": 3, "w": 5, "h": 4}, box(2, 3, 5, 4) - box(3, 4, 3, 2)),
        ({"type": "rect", "x": -2, "y": 62, "w": 5, "h": 32767, "fill": True}, box(0, 62, 3, 2)),
        ({"type": "rect", "w": 0, "h": 5}, set()),
        ({"type": "circle", "x": 5, "y": 5, "r": 0}, {(5, 5)}),
        ({"type": "circle", "x": 5, "y": 5, "r": 1}, {(4, 5), (6, 5), (5, 4), (5, 6)}),
        ({"type": "circle", "r": 32767, "fill": True}, box(0, 0, 128, 64)),
        ({"type": "polygon", "points": corners}, box(2, 3, 5, 4) - box(3, 4, 3, 2)),
        ({"type": "polygon", "points": corners, "fill": True}, box(2, 3, 5, 4)),
        ({"type": "bar", "w": 100, "h": 2, "value": 42}, box(0, 0, 42, 2)),
        ({"type": "bar", "w": 100, "h": 2, "value": 1e308}, box(0, 0, 100, 2)),
        ({"type": "graph", "w": 2, "h": 5, "values": [0, 8]}, {(0, 4)} | box(1, 0, 1, 5)),
    ]:
        assert lit(daemon.draw(item)) == expected, item
        for color in ("off", "invert"):
            assert lit(daemon.draw(ALL, {**item, "color": color})) == box(0, 0, 128, 64) - expected


def test_a_bitmap_is_clipped_at_any_offset(daemon):
    image = noise((45, 21), 1)
    for x, y in [(0, 0), (3, 5), (-9, -4), (101, 50), (-45, 0)]:
        expected = Image.new("1", (128, 64))
        expected.paste(image, (x, y))
        assert same(daemon.draw(bitmap(image, x=x, y=y)), expected)


def random_shape(rng):
    place = {"x": rng.randrange(-20, 140), "y": rng.randrange(-20, 80),
             "color": rng.choice(["on", "off", "invert"])}
    return {**place, **rng.choice([
        {"type": "circle", "r": rng.randrange(30), "fill": rng.random() < .5},
        {"type": "line", "x2": rng.randrange(128), "y2": rng.randrange(64)},
        {"type": "rect", "w": rng.randrange(50), "h": rng.randrange(50), "fill": True},
        text("merge")])}


@pytest.mark.parametrize("seed", range(3))
def test_merging_appended_shapes_changes_no_pixel(daemon, seed):
    rng = random.Random(seed)
    ground = bitmap(noise((128, 64), seed), id="ground")
    shapes = [random_shape(rng) for _ in range(300)]
    expected = daemon.draw(ground, *({**shape, "id": n} for n, shape in enumerate(shapes)))
    daemon.draw({"type": "pixel", "id": "ground"})
    for shape in shapes:
        daemon.do("draw", append=True, items=[shape])
    assert same(daemon.draw(ground, append=True), expected)


def test_blinking(daemon):
    daemon.draw({"type": "pixel", "blink": True})
    for expected in (False, True):
        eventually(lambda: bool(daemon.shot().getbbox()) == expected)


def test_layouts(start):
    layouts = [{"height": 64, "items": [{"type": "pixel", "x": 1}]},
               {"width": 128, "items": [{"type": "pixel", "x": 2}]}]
    for model, x in [("128x64", 1), ("128x32", 2), ("96x16", 0)]:
        daemon = start({"panel.model": f"ssd1306-{model}"})
        assert lit(daemon.draw({"type": "pixel"}, layouts=layouts)) == {(x, 0)}


def test_every_font_has_every_script(daemon):
    letters = [chr(code) for first, last in [(0xA1, 0x17F), (0x391, 0x3C9), (0x400, 0x45F)]
               for code in range(first, last + 1) if unicodedata.category(chr(code))[0] == "L"]
    for font in daemon.do("info")["fonts"]:
        def cells(string):
            shot = daemon.draw(*(text(letter, x=n % 8 * 16, y=n // 8 * 32, font=font)
                                 for n, letter in enumerate(string)))
            return [shot.crop((n % 8 * 16, n // 8 * 32, n % 8 * 16 + 16, n // 8 * 32 + 32))
                    for n in range(len(string))]
        missing, = cells("\U000F0001")
        assert missing.getbbox()
        for start in range(0, len(letters), 16):
            for letter, cell in zip(letters[start:], cells(letters[start:start + 16])):
                assert cell.getbbox() and not same(cell, missing), (font, letter)


def test_accents_look_the_same_however_they_are_written(daemon):
    word = "Žluťoučký ώρα й"
    assert same(daemon.draw(text(word)), daemon.draw(text(unicodedata.normalize("NFD", word))))


def test_text_is_literal(daemon):
    assert same(daemon.draw(text("{cpu} %s")), daemon.draw(formatted("{{cpu}} %s")))


def test_scale(daemon):
    small = daemon.draw(text("Ag")).crop((0, 0, 32, 16))
    assert same(daemon.draw(text("Ag", scale=4)), small.resize((128, 64), Image.NEAREST))


def test_alignment_and_overflow(daemon):
    for fields, expected in [
        (text("ab", align="right", valign="bottom"), text("ab", x=116, y=54)),
        (text("ab", x=10, w=20, h=20, align="center", valign="middle"), text("ab", x=14, y=5)),
        (text("abcdefgh", w=24), text("abcd")),
        (text("abcdefgh", w=24, overflow="ellipsis"), text("abc…")),
        (text("one two three", w=48, overflow="wrap"), text("one two\nthree")),
        (text("abcdefgh", w=24, overflow="wrap"), text("abcd\nefgh")),
        (text("1\n2\n3", h=20, overflow="tail"), text("2\n3")),
        (text("fits", overflow="scroll"), text("fits")),
    ]:
        assert same(daemon.draw(fields), daemon.draw(expected)), fields


@pytest.mark.parametrize("prose", [
    "Backup failed.  See the log for details.\nHost: nas01",
    "Dec  1 04:00:01 backup started on nas01\nDec  1 04:12:44 backup finished with 3 warnings"])
def test_a_double_space_does_not_make_a_table(daemon, prose):
    box = {"font": "5x8", "w": 100}
    fitted = daemon.draw(text(prose, overflow="fit", **box))
    wrapped = daemon.draw(text(prose, overflow="wrap", **box))
    assert same(fitted.crop(fitted.getbbox()), wrapped.crop(wrapped.getbbox()))


def test_a_table_that_is_cut_says_so(daemon):
    box = {"font": "4x6", "h": 12}
    cut = daemon.draw(text("A  1\nB  2\nC  3", overflow="fit", **box))
    assert same(cut, daemon.draw(text("A 1\nB 2…", **box)))


def test_a_users_font_and_the_fallback(start):
    daemon = start({"fonts.sans": f"{DEJAVU} 24"})
    assert "sans" in daemon.do("info")["fonts"]
    _, top, _, bottom = daemon.draw(text("H", font="sans")).getbbox()
    assert 16 <= bottom - top <= 19
    pictures = {daemon.draw(text(letter)).tobytes() for letter in "中文\U000F0001"}
    assert len(pictures) == 3


def test_pixels_do_not_depend_on_the_locale(start):
    def draw(locale):
        daemon = start(env={"LC_ALL": locale})
        daemon.do("set", values={"v": 1234.5})
        return daemon.draw(formatted("é İ Ω {v:.1}"))
    assert same(draw("C"), draw("tr_TR.UTF-8"))


def test_a_qr_code_follows_a_value(daemon, tmp_path):
    daemon.do("set", values={"ip": "192.0.2.7"})
    code = daemon.draw({"type": "qr", "format": "http://{ip}/"})
    assert scan(code, tmp_path) == "http://192.0.2.7/"


def test_icons(daemon):
    names = daemon.do("info")["icons"]
    assert_golden(daemon.draw(*({"type": "icon", "name": name, "x": n % 12 * 10, "y": n // 12 * 10}
                                for n, name in enumerate(names))), "icons")
