"""[panel] product, and oledd --products."""
import configparser
import re

import pytest
from PIL import Image

from hardware import draw, speckle
from harness import ROOT, SAVED_AS

NAMES = sorted(path.stem for path in (ROOT / "conf/products").glob("*.conf"))
SMALL, USUAL = "ssd1306-128x32", "ssd1306-128x64"
ROCK = {"model": SMALL, "wires": "reset"}
WAVESHARE = {"bus": "spi", "wires": "reset", "dc_line": 24, "reset_line": 25}

# How each is built, where that is more than USUAL on bus 1. It is not taken from the products'
# files, so that each checks the other. A line's number is its offset, plus 32 on an odd chip.
BUILT = {
    **dict.fromkeys(["adafruit-pioled", "blikvm-hat", "jetbot", "mt-2832tswfg02", "pikvm-v3",
                     "pikvm-v4-mini", "piscsi", "uctronics-u6143", "waveshare-poe-hat-b",
                     "yahboom-cooling-hat", "zjy091-2832tswfg02"], {"model": SMALL}),
    **dict.fromkeys(["helios4", "mmdvm-1.3"], {"model": "sh1106-128x64"}),
    **dict.fromkeys(["radxa-penta", "radxa-quad"], {**ROCK, "reset_line": 23}),
    "adafruit-2.23-bonnet": {"model": "ssd1305-128x32", "wires": "reset", "reset_line": 4},
    "nanohat-oled": {"i2c_bus": 0, "allwinner_main": 0},
    "odroid-hc4": {"i2c_bus": 0},
    "oled242y": {"model": "ssd1309-128x64"},
    "pimoroni-1.12": {"model": "sh1107-128x128"},
    "pimoroni-1.12-spi": {"model": "sh1107-128x128", "bus": "spi", "dc_line": 9},
    "radxa-penta-rock3a": {**ROCK, "i2c_bus": 3, "reset_line": 14},
    "radxa-penta-rock3c": {**ROCK, "i2c_bus": 3, "reset_line": 32 + 9},
    "radxa-penta-rock4": {**ROCK, "i2c_bus": 7, "reset_line": 26},
    "radxa-penta-rock5a": {**ROCK, "i2c_bus": 8, "reset_line": 32 + 5},
    "un-2864kswxg01": {"model": "ch1116-128x64"},
    "waveshare-1.3-hat": {**WAVESHARE, "model": "sh1106-128x64"},
    "waveshare-2.23-hat": {**WAVESHARE, "model": "ssd1305-128x32"},
    "zjy040": {"model": "ssd1315-128x64"},
}
UPSIDE_DOWN = {"odroid-hc4", "pikvm-v4-plus", "piscsi", "waveshare-1.3-hat"}


@pytest.fixture
def merged(daemons):
    """The configuration that a text comes to."""
    def check(text, *options):
        daemon = daemons()
        daemon.write("oledd.conf", text)
        done = daemon.run("--check", *options)
        assert (done.returncode, done.stderr) == (0, "")
        settings = configparser.ConfigParser(interpolation=None)
        settings.read_string(done.stdout)
        return settings

    return check


@pytest.mark.parametrize("name", NAMES)
def test_its_name_alone_drives_it(wired, name):
    daemon, board = wired(**BUILT.get(name, {}))
    board.add_adapter(board.i2c_bus, "header")
    board.file("/dev/spidev0.1")
    for chip in 3, 4:
        board.add_chip(chip)
    daemon.configure({"panel.product": name, "panel.model": None, "panel.bus": None})
    image = speckle(board.size)
    assert draw(daemon.start(), image, wait=True)["ok"]
    assert board.shows(image.transpose(Image.ROTATE_180) if name in UPSIDE_DOWN else image)
    assert bool(board.resets) == bool(board.reset_wired)
    assert "warning" not in daemon.log()


@pytest.mark.parametrize("main_chip", [0, 1], ids=["32-bit", "64-bit"])
def test_a_nanohats_keys_are_on_the_main_chip_whatever_its_number(wired, main_chip):
    daemon, board = wired(i2c_bus=0, allwinner_main=main_chip)
    board.add_adapter(0, "header")
    daemon.configure({"panel.product": "nanohat-oled"})
    daemon.start().do("status")  # Its socket opens before its buttons.
    assert [line for line in range(64) if board.holder(line)] == [
        32 * main_chip + offset for offset in (0, 2, 3)]


def test_the_argon_one_v5s_button_keeps_the_pull_up(wired):
    daemon, board = wired(settings={"panel.product": "argon-one-v5"})
    daemon.start().do("status")
    assert board.pulled_up == 1 << 4


def test_all_are_listed_and_documented_with_their_source(daemons):
    assert [line.split()[0] for line in daemons().run("--products").stdout.splitlines()] == NAMES
    page = (ROOT / "docs/products.md").read_text()
    for name in NAMES:
        text = (ROOT / f"conf/products/{name}.conf").read_text()
        source = re.search("^source = (.*)", text, re.M)
        assert re.search(rf"^\| `{re.escape(name)}` .*{re.escape(source[1])}", page, re.M), name


@pytest.mark.parametrize("text", ["product = waveshare-1.3-hat\nrotate = 0",
                                  "rotate = 0\nproduct = waveshare-1.3-hat"])
def test_the_users_keys_prevail_wherever_they_stand(merged, text):
    settings = merged(f"[gpio]\nreset = none\nbutton = GPIO21\n[buttons]\nup = off\n"
                      f"key2 = GPIO2 press sleep\n[panel]\n{text}")
    assert (settings["panel"]["rotate"], settings["panel"]["model"]) == ("0", "sh1106-128x64")
    assert (settings["gpio"]["reset"], settings["gpio"]["dc"]) == ("none", "GPIO24")
    assert set(settings["buttons"]) == {"key2", "key3", "down", "left", "right", "centre"}
    assert settings["buttons"]["key2"] == "GPIO2 press sleep"


def test_an_empty_value_restores_the_products(merged):
    text = "[panel]\nproduct = odroid-hc4\nrotate = 90"
    assert merged(text, "--set", "panel.rotate=")["panel"]["rotate"] == "180"


def test_another_bus_leaves_out_the_wiring_of_the_first(merged):
    settings = merged("[panel]\nproduct = pimoroni-1.12-spi\nbus = i2c")
    assert (settings["panel"]["device"], settings["gpio"]["dc"]) == ("/dev/i2c-1", "none")
    assert merged("[panel]\nproduct = radxa-penta\nbus = sim")["gpio"]["reset"] == "none"


@pytest.mark.parametrize("saved_as", SAVED_AS)
def test_however_it_is_written(merged, saved_as):
    settings = merged(SAVED_AS[saved_as]('[Panel]\nProduct = "PiKVM-V4-Plus"\n'))
    assert (settings["panel"]["product"], settings["panel"]["rotate"]) == ("pikvm-v4-plus", "180")


@pytest.mark.parametrize("typed, words", [("pironman-5", "did you mean pironman5?"),
                                          ("waveshare", "waveshare-1.3-hat, waveshare-2.23-hat"),
                                          ("toaster", "oledd --products")])
def test_an_unknown_name_is_refused(daemons, typed, words):
    done = daemons({"panel.product": typed}).run("--check")
    assert done.returncode == 78 and words in done.stderr


def test_a_reload_takes_another_product(start):
    daemon = start({"panel.model": None, "panel.product": "adafruit-pioled"})
    assert daemon.shot().size == (128, 32)
    daemon.configure({"panel.model": None, "panel.product": "helios4"})
    daemon.reload()
    assert daemon.shot().size == (128, 64)
