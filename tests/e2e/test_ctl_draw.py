"""How the drawing verbs look."""
import json
import signal

import pytest

from ctl import (SIZES, check_schema, done, finish, oledctl_fixture, refused, scan,  # noqa: F401
                 screens, shown, unpack)
from harness import assert_golden, eventually, lit, same
from sheets import has_margins

DF = b"""Filesystem      Size  Used Avail Use% Mounted on
/dev/mmcblk0p2   29G  4.1G   24G  15% /
"""
JOURNAL = b"""Starting backup
Mounted /mnt/usb
\x1b[32mOK\x1b[0m 1,204 files
Pruned 3 snapshots
Checking the archive against its index
Unmounted /mnt/usb
Done in 4m 12s
"""
LOOKS = {
    "text": (["text", "Hello"], b""),
    "text-long": (["text", "Backup finished at 03:12 with no errors"], b""),
    "text-table": (["text"], DF),
    "alert": (["alert", "Disk 2 failed"], b""),
    "alert-titled": (["alert", "--title", "UPS", "On battery, 12 minutes left"], b""),
    "progress": (["progress", "42", "Copying"], b""),
    "progress-bare": (["progress", "100"], b""),
    "log": (["log"], JOURNAL),
    "qr": (["qr", "https://example.org"], b""),
    "qr-titled": (["qr", "https://example.org", "--title", "Scan me"], b""),
}
OTHER_PANELS = [("ssd1306-96x16", 0), ("ssd1306-72x40", 0), ("ssd1306-64x48", 0),
                ("ssd1306-64x32", 0), ("sh1107-128x128", 0), ("ssd1306-128x64", 90),
                ("ssd1306-128x32", 90), ("ssd1306-96x16", 270)]


@pytest.fixture(params=SIZES)
def size(request):
    return request.param


@pytest.fixture
def panel(start, size):
    return start({"panel.model": f"ssd1306-{size}"})


def replay(daemon, *words, **options):
    """Draws what --print gives."""
    request = json.loads(done(daemon.ctl("--print", *words, **options)))
    check_schema(request)
    daemon.do(**request)
    return daemon.shot()


def clear_all(daemon):
    for name in screens(daemon):
        daemon.do("remove", screen=name)


@pytest.mark.parametrize("name", LOOKS)
def test_golden(panel, size, name):
    words, text = LOOKS[name]
    image = shown(panel, *words, input=text)
    assert_golden(image, f"ctl-{name}-{size}")
    clear_all(panel)
    assert same(replay(panel, *words, input=text), image)


def test_golden_card(panel, size):
    assert_golden(replay(panel, "test", "card"), f"ctl-card-{size}")


@pytest.mark.parametrize("model, rotate", OTHER_PANELS + [(f"ssd1306-{size}", 0) for size in SIZES])
def test_every_panel_has_room_for_the_shift_and_shows_every_part(start, model, rotate):
    daemon = start({"panel.model": model, "panel.rotate": rotate})
    for versions in (["alert Fire", "alert Flood", "alert Fire --icon disk"],
                     ["progress 10 Copy", "progress 11 Copy", "progress 10 Move", "progress 100"]):
        images = [shown(daemon, *words.split()) for words in versions]
        assert len({image.tobytes() for image in images}) == len(images)
        assert all(map(has_margins, images))
        clear_all(daemon)
    card = replay(daemon, "test")
    assert card.getbbox() == (0, 0, *card.size)


def test_what_print_gives_is_a_page(daemon, daemons):
    words, text = LOOKS["log"]
    paged = daemons({"status.pages": "mine"})
    paged.write("pages/mine.json", done(daemon.ctl("--print", *words, input=text)))
    assert same(paged.start().shot(), shown(daemon, *words, input=text))


def test_trailing_spaces_change_nothing(daemon):
    expected = shown(daemon, "text", "one\ntwo")
    assert same(shown(daemon, "text", input=b"one  \ntwo \n   \n"), expected)


@pytest.mark.parametrize("verb", ["text", "log"])
def test_input_as_commands_really_print_it(daemon, verb):
    def draw(text):
        clear_all(daemon)
        return shown(daemon, verb, input=text)
    plain = "café €5\na       b\n"
    expected = draw(plain.encode())
    assert expected.getbbox()
    for text in (plain.encode("utf-8-sig"), plain.encode("utf-16"), plain.encode("utf-16-be"),
                 plain.encode("cp1252"), plain.replace("\n", "\r\n").encode(),
                 plain.replace("\n", "\r").encode(), "\x1b[1;31mcafé\x1b[m €5\na\tb".encode()):
        assert same(draw(text), expected), text


def test_arguments_and_input_look_the_same(daemon):
    assert same(shown(daemon, "text", input=b"Hello\n\n"), shown(daemon, "text", "Hello"))
    assert same(shown(daemon, "text", "-", input=DF), shown(daemon, "text", DF))


def test_text_options(daemon):
    image = shown(daemon, "text", "Hi", "--font=tiny", "--scale=2", "--align=right", "--valign=top",
                  "--overflow=clip")
    assert same(image, daemon.draw({"type": "text", "text": "Hi", "font": "tiny", "scale": 2,
                                    "align": "right"}))
    first = shown(daemon, "text", "--scroll", "A line that is much too long for the panel")
    assert eventually(lambda: not same(daemon.shot(), first))
    assert "font" in refused(daemon.ctl("text", "--font", "comic", "Hi"), 1)


def test_an_alert_covers_the_rest_until_it_goes(daemon):
    beneath = shown(daemon, "text", "Hello")
    alert = shown(daemon, "alert", "Fire")
    assert screens(daemon)["alert"]["priority"] == "alert"
    assert same(shown(daemon, "text", "Hello"), alert) and not same(alert, beneath)
    done(daemon.ctl("alert", "Fire", "--ttl", "50ms"))
    assert eventually(lambda: same(daemon.shot(), beneath))


@pytest.mark.parametrize("words, percent, figures", [
    ("99.9", 99.9, 99), ("42%", 42, 42), ("7,5", 7.5, 7), ("-3", 0, 0), ("250", 100, 100),
    ("3 --max 12", 25, 25)])
def test_progress_numbers(oledctl, words, percent, figures):
    page, = oledctl.request("progress", *words.split())["items"]
    assert page["values"] == {"done": pytest.approx(percent), "whole": figures}


@pytest.mark.parametrize("title", [[], ["--title", "Scan me"]])
def test_a_qr_code_reads_back(panel, tmp_path, title):
    image = shown(panel, "qr", *title, input=b"https://example.org\n")
    assert scan(image, tmp_path) == "https://example.org"


def test_a_qr_code_keeps_its_text_exactly_or_is_refused(daemon, tmp_path):
    assert scan(shown(daemon, "qr", "{a}\té\r\nb"), tmp_path) == "{a}\té\r\nb"
    assert refused(daemon.ctl("qr", "x" * 2000), 1)
    assert "no text" in refused(daemon.ctl("qr"), 1)


@pytest.mark.parametrize("pattern, first, second", [
    ("on", 0xFF, 0xFF), ("checker", 0xAA, 0x55), ("rows", 0xFF, 0), ("columns", 0xAA, 0xAA)])
def test_patterns(oledctl, pattern, first, second):
    item, = oledctl.request("test", pattern, "--size", "8x8")["items"]
    assert unpack(item, item["data"]).tobytes() == bytes([first, second] * 4)


def test_the_picture_returns_after_a_test(daemon):
    before = shown(daemon, "alert", "Fire")
    frames = daemon.do("status")["frames"]
    assert same(shown(daemon, "test", "--ttl", "1ms"), before)
    assert daemon.do("status")["frames"] >= frames + 5
    daemon.do("power", state="sleep")
    assert "power on" in refused(daemon.ctl("test"), 1)
    assert list(screens(daemon)) == ["alert"]


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_the_picture_returns_after_a_test_is_ended(oledctl, daemon, ending):
    before = shown(daemon, "text", "Hello")
    test = oledctl.start("--socket", daemon.path, "test", "on", "--ttl", "1h")
    eventually(lambda: daemon.shot().getextrema() == (255, 255))
    test.send_signal(ending)
    assert finish(test).returncode == -ending
    if ending == signal.SIGKILL:
        eventually(lambda: list(screens(daemon)) == ["main"])
    assert same(daemon.shot(), before)


def test_log_takes_many_lines_in_one_argument(daemon):
    lines = "\n".join(f"line {n} of the report" for n in range(16))
    expected = shown(daemon, "log", input=lines.encode())
    clear_all(daemon)
    assert same(shown(daemon, "log", lines), expected)


def test_a_page_in_json_can_be_sent(daemon, tmp_path):
    page = {"layouts": [{"height": 64, "items": [{"type": "pixel"}]}], "items": []}
    (tmp_path / "page.json").write_text(json.dumps(page))
    assert lit(shown(daemon, "send", tmp_path / "page.json")) == {(0, 0)}
