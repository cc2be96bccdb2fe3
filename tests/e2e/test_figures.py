"""What stands beside a page's text: a picture, an icon that a value chooses, or a QR code."""
import base64
import io

import pytest
from PIL import Image, ImageDraw

from ctl import done, oledctl_fixture, refused, scan, shown, warnings  # noqa: F401
from harness import ROOT, assert_golden, same
from sheets import PANELS, STILL, all_sheets, panel_of, strip
from state import cut_power

WORDS = ["title Blue", "text Joni"]


def png(image):
    file = io.BytesIO()
    image.save(file, "PNG")
    return file.getvalue()


def ring(size=(200, 200)):
    image = Image.new("L", size)
    ImageDraw.Draw(image).ellipse((0, 0, size[0] - 1, size[1] - 1), outline=255, width=size[1] // 5)
    return png(image)


def as_text(daemon, file, *options):
    return done(daemon.ctl("picture", *options, input=file)).strip()


def sizes(word):
    return [part.split(":")[0] for part in word.split(",")[1:]]


def page(daemon, *lines):
    return shown(daemon, "page", "p", *lines)


def test_a_picture_has_several_sizes_and_is_never_enlarged(daemon):
    assert sizes(as_text(daemon, ring((400, 200))))[:2] == ["60x30", "48x24"]
    assert sizes(as_text(daemon, ring((400, 200)), "--resize", "fill"))[0] == "60x60"
    assert sizes(as_text(daemon, ring((20, 20)))) == ["20x20", "16x16", "8x8"]
    assert "standard input" in refused(daemon.ctl("picture", input=b"no image"), 1)


@pytest.mark.parametrize("size", PANELS)
def test_one_of_its_sizes_is_shown_whole_beside_the_text(start, size):
    daemon = start(panel_of(size))
    word = as_text(daemon, png(Image.new("L", (99, 99), 255)))
    page(daemon, f"picture {word}", *WORDS)
    for sheet in all_sheets(daemon):
        rows = ["".join("#" if sheet.getpixel((x, y)) else "." for x in range(sheet.width))
                for y in range(sheet.height)]
        side = max(len(run) for row in rows for run in row.split("."))
        assert f"{side}x{side}" in sizes(word) and sum("#" * side in row for row in rows) == side
        assert "".join(rows).count("#") > side * side + 20


def test_a_picture_is_the_same_wherever_it_comes_from(start, tmp_path):
    daemon = start(STILL)
    word = as_text(daemon, ring())
    written = page(daemon, f"picture {word}", *WORDS)
    assert not same(written, page(daemon, *WORDS))
    assert same(written, page(daemon, "picture {logo}", *WORDS, f"logo={word}"))
    page(daemon, "picture {logo}", *WORDS)
    assert same(written, shown(daemon, "set", "-", input=f"logo={word}\n".encode()))
    daemon.write("my.page", "\n".join(["picture {logo}", *WORDS]))
    done(daemon.ctl("preview", daemon.folder / "my.page", tmp_path / "p.png", f"logo={word}"))
    assert same(written, Image.open(tmp_path / "p.png").convert("1"))


def test_a_page_file_with_a_picture_of_format_1_opens(daemons):
    daemon = daemons({**STILL, "status.pages": "shop"})
    daemon.write("pages/shop.page", (ROOT / "tests/golden/picture-v1.page").read_text())
    assert_golden(daemon.start().shot(), "picture-v1")


def test_cover_art_is_replaced_and_kept(start, tmp_path):
    daemon = start(STILL, env={"STATE_DIRECTORY": str(tmp_path)})
    bare = page(daemon, *WORDS)
    assert same(bare, page(daemon, "picture {cover}", *WORDS, "--keep")) and not warnings(daemon)
    first = shown(daemon, "set", f"cover={as_text(daemon, ring())}")
    second = shown(daemon, "set", "--keep", f"cover={as_text(daemon, ring(), '--invert')}")
    assert not same(first, second) and same(second, cut_power(daemon).shot())
    assert same(bare, shown(daemon, "set", "cover="))


@pytest.mark.parametrize("word", [
    "logo.png", "v1", "v1,", "v2,8x1:/w==", "v1,8x2:/w==", "v1,8x1:/w==,", "v1,0x0:",
    "v1,-8x1:/w==", "v1,136x1:" + base64.b64encode(bytes(17)).decode()])
def test_a_text_that_is_no_picture(daemon, word):
    assert "oledctl picture FILE" in refused(daemon.ctl("page", "p", f"picture {word}"), 1)
    bare = page(daemon, *WORDS)
    page(daemon, "picture {cover}", *WORDS)
    assert same(bare, shown(daemon, "set", f"cover={word}"))
    assert "oledctl picture FILE" in warnings(daemon)[0]


def test_a_value_chooses_an_icon(daemon):
    for value, name in {
            "wifi": "wifi", " Battery_Low": "battery-low", "Clouds": "cloud", "Clear": "sun",
            "clearsky_night": "moon", "partlycloudy": "partly-cloudy", "Mist": "fog",
            "fair_night": "partly-cloudy-night", "lightning-rainy": "storm", "windy": "wind",
            "Light rain shower": "rain", "snowy-rainy": "snow", "Overcast": "cloud"}.items():
        wanted = page(daemon, f"icon {name}", f"text a {{icon {name}}} b")
        lines = "icon {sky}", "text a {icon {sky}} b"
        assert same(wanted, page(daemon, *lines, f"sky={value}")), value
        page(daemon, *lines)
        assert same(wanted, shown(daemon, "set", f"sky={value}")), value
    assert not warnings(daemon)


def test_icons_with_fallbacks_repeats_and_bars(daemon):
    daemon.do("set", values={"day.1": "rain", "day.2": "sun", "n": 30})
    assert same(
        page(daemon, "icon {x|fog}", "each day.* text {icon {*}}", "bar {icon {x|{day.1}}} {n}"),
        page(daemon, "icon fog", "text {icon rain}", "text {icon sun}", "bar {icon rain} {n}"))


@pytest.mark.parametrize("value", ["banana", "61"])
def test_a_value_that_names_no_icon_leaves_the_rest(daemon, value):
    wanted = page(daemon, "text a ? b")
    page(daemon, "icon {sky}", "text a {icon {sky}} b")
    assert not warnings(daemon)
    assert same(wanted, shown(daemon, "set", f"sky={value}"))
    assert [f'sky is "{value}", which names no icon' in text for text in warnings(daemon)] == [True]
    shown(daemon, "set", "sky=sun")
    assert not warnings(daemon)
    assert b"names no icon" in daemon.ctl("page", "p", "icon {own}", f"own={value}").stderr


def test_weather_icons(daemon):
    names = daemon.do("info")["icons"]
    pages = [page(daemon, f"icon {name}", f"big {{icon {name}}}", f"note {{icon {name}}} 21°")
             for name in names[names.index("sun"):]]
    assert_golden(strip(pages), "weather-icons")


@pytest.mark.parametrize("lines", [WORDS, ["title Scan"]])
@pytest.mark.parametrize("length", [400, 4000])
def test_a_code_that_outgrows_the_panel_leaves_the_rest(daemon, tmp_path, lines, length):
    bare = page(daemon, *lines)
    page(daemon, "qr {url}", *lines)
    assert same(bare, shown(daemon, "set", "url=" + "x" * length))
    assert f"{length} bytes is too long" in warnings(daemon)[0]
    assert scan(shown(daemon, "set", "url=short"), tmp_path) == "short" and not warnings(daemon)
    assert "QR code" in refused(daemon.ctl("page", "p", "qr " + "x" * length, *lines), 1)


def test_a_preview_and_a_very_long_page_warn_too(daemon):
    assert b"names no icon" in daemon.ctl("preview", "-", "sky=x", input=b"icon {sky}").stderr
    page(daemon, "icon {sky}", *["row {a} | {b}"] * 400)
    shown(daemon, "set", "sky=x")
    assert "names no icon" in warnings(daemon)[0]
