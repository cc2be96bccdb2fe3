"""Each bus and each module, through the real I2C, SPI and libgpiod code."""
import errno
import signal

import pytest
from PIL import Image

from board import DATA_LINES, LINES, MODULES, SMBUS_BLOCKS, SMBUS_BYTES
from hardware import ALL_WIRES, draw, exercise, is_powered_down, show, speckle
from harness import PATIENCE, eventually, same

BUSES = [("i2c", "ssd1306-128x32"), ("spi", "ssd1309-128x64"), ("spi3", "ssd1315-128x64"),
         ("8080", "ch1116-128x64"), ("6800", "ssd1309-128x64")]


@pytest.mark.parametrize("bus, model", BUSES)
def test_a_whole_life_on_each_bus(wired, bus, model):
    daemon, board = wired(model, bus, ALL_WIRES)
    image = exercise(daemon.start(), board)
    for state in ("sleep", "off"):
        daemon.do("power", state=state, wait=True)
        assert (board.on, board.vcc, board.vdd) == (False, False, state == "sleep")
        daemon.do("power", state="on", wait=True)
        assert board.shows(image)
    resets = board.resets
    daemon.do("reset", wait=True)
    assert board.shows(image) and board.resets == resets + 1
    daemon.stop()
    assert is_powered_down(board)


@pytest.mark.parametrize("model", MODULES)
def test_each_module_in_each_direction(wired, model):
    first = list(MODULES).index(model)
    for turns in range(4):
        mirror = (first + turns) % 2
        daemon, board = wired(model, settings={"panel.rotate": 90 * turns, "panel.mirror": mirror})
        info = daemon.start().do("info")
        image = speckle((info["width"], info["height"]))
        assert draw(daemon, image, wait=True)["ok"]
        image = image.transpose(Image.FLIP_LEFT_RIGHT) if mirror else image
        assert board.shows(image.rotate(-90 * turns, expand=True))
        daemon.stop()
        assert not board.on


@pytest.mark.parametrize("part, model, supply, registers", [
    ("ZJY091-2832TSWFG02", "ssd1306-128x32", "internal", "818F D580 D91F DA02 DB40 8D14"),
    ("MT-2832TSWFG02", "ssd1306-128x32", "external", "818F D580 D91F DA02 DB40 8D10"),
    ("OLED242Y", "ssd1309-128x64", "external", "8132 D5A0 D9F1 DA12 DB34"),
    ("ZJY040", "ssd1315-128x64", "internal", "81B0 D590 D922 DA12 DB30 8D14 AD00"),
    ("UN-2864KSWXG01", "ch1116-128x64", "internal", "81FF D580 D91F DB30 AD8B 3003"),
    ("UN-2864KSWXG01", "ch1116-128x64", "external", "81BF D580 D922 DB30 AD8A 3003"),
])
def test_a_part_gets_the_values_of_its_datasheet(wired, part, model, supply, registers):
    daemon, board = wired(model, supply=supply,
                          settings={"panel.model": part, "panel.brightness": 100})
    show(daemon.start(), board)
    for opcode, value in map(bytes.fromhex, registers.split()):
        assert board.register(opcode) == value, hex(opcode)


def test_overrides_reach_the_chip(wired):
    daemon, board = wired("ssd1306-72x40", settings={
        "panel.model": "ssd1306-72x40", "panel.column_offset": 30, "panel.iref": "internal",
        "panel.contrast": "0x60", "panel.clock": "0xf0", "panel.precharge": "0x33",
        "panel.vcomh": "0x10", "panel.brightness": 100}, lawful=False)
    image = speckle(board.size)
    draw(daemon.start(), image, wait=True)
    assert same(board.glass().crop((2, 0, 72, 40)), image.crop((0, 0, 70, 40)))
    assert bytes(map(board.register, b"\xad\x81\xd5\xd9\xdb")) == b"\x10\x60\xf0\x33\x10"


@pytest.mark.parametrize("model, settings, registers", [
    ("ssd1306-128x64", {}, "D911 DB00"),
    ("ssd1306-128x64", {"panel.vcomh": "0x30"}, "D911 DB30"),
    ("sh1106-128x64", {"panel.precharge": "0x22"}, "D922 DB22"),
    ("sh1106-128x64", {"panel.model": "ssd1306-128x64"}, "D911 DB22"),
    ("sh1107-128x128", {}, "D550 DB22"),
], ids=str)
def test_deep_dimming_suits_the_chip_and_keeps_what_is_set(wired, model, settings, registers):
    daemon, board = wired(model, settings=settings, lawful="panel.model" not in settings)
    daemon.start().do("display", brightness=5, wait=True)
    for opcode, value in map(bytes.fromhex, registers.split()):
        assert board.register(opcode) == value, hex(opcode)


def test_the_com_pins_override_suits_other_glass(wired):
    daemon, board = wired("ssd1306-128x32", settings={"panel.com_pins": "0x12"})
    daemon.start().do("wake", wait=True)
    assert board.register(0xDA) == 0x12 and board.glass() is None


@pytest.mark.parametrize("adapter, longest", [
    ({}, 128),
    ({"adapter": SMBUS_BLOCKS}, 32),
    ({"adapter": SMBUS_BYTES}, 1),
    ({"longest_write": 11}, 10),
    ({"longest_write": 61, "too_long_errno": errno.EINVAL}, 60),
    ({"readable": False}, 128),
], ids=str)
def test_i2c_adapters_as_they_are(wired, adapter, longest):
    daemon, board = wired(**adapter)
    exercise(daemon.start(), board)
    assert longest * 3 // 4 <= board.longest <= longest
    assert daemon.do("status")["errors"] == 0


def test_the_other_address(wired):
    daemon, board = wired(address=0x3D, settings={"panel.address": "0x7a"})
    show(daemon.start(), board)


@pytest.mark.parametrize("nine_bit, pack, bits", [(0, "off", 8), (1, "off", 9), (1, "on", 8)])
def test_three_wire_words(wired, nine_bit, pack, bits):
    daemon, board = wired(bus="spi3", nine_bit=nine_bit, settings={"panel.pack_words": pack})
    exercise(daemon.start(), board)
    assert board.spi_bits == bits


@pytest.mark.parametrize("bus", ["spi", "spi3"])
def test_a_small_spidev_buffer(wired, bus):
    daemon, board = wired(bus=bus, spi_buffer=32)
    exercise(daemon.start(), board)


@pytest.mark.parametrize("bus, tied", [("8080", "rd"), ("6800", "wr")])
def test_parallel_lines_that_are_tied(wired, bus, tied):
    daemon, board = wired(bus=bus, settings={"gpio.cs": None, f"gpio.{tied}": None})
    board.levels |= 1 << LINES["wr"] if bus == "8080" else 0  # A pull-up, so that it has no edge.
    exercise(daemon.start(), board)
    claimed = {line for line in range(64) if board.holder(line)}
    assert claimed == {LINES["dc"], LINES["wr"] + LINES["rd"] - LINES[tied], *DATA_LINES}


def test_no_line_is_claimed_unless_configured(wired):
    daemon, board = wired()
    show(daemon.start(), board)
    assert not any(map(board.holder, range(64)))


@pytest.mark.parametrize("name", ["gpio8", "gpiochip0:8", "/dev/gpiochip0:8", "pinctrl-board:8",
                                  "BCM8", "GPIO 8"])
def test_ways_to_name_a_line(wired, name):
    daemon, board = wired(bus="spi", settings={"gpio.dc": name})
    show(daemon.start(), board)
    assert board.holder(LINES["dc"]) == "oledd"


def test_a_header_pin_that_no_chip_knows_is_explained(wired):
    daemon, _ = wired(bus="spi", settings={"gpio.dc": "PIN 29"})
    daemon.start()
    eventually(lambda: "header pin 29 is GPIO5" in daemon.do("status")["reason"])


def test_switches_that_are_on_when_low(wired):
    daemon, board = wired(wires=ALL_WIRES, switches_inverted=True, settings={
        f"gpio.{name}": f"GPIO{LINES[name]} active-low" for name in ("vcc", "vdd")})
    show(daemon.start(), board)
    daemon.stop()
    assert is_powered_down(board)


@pytest.mark.parametrize("bus", ["i2c", "spi"])
def test_a_refresh_sends_everything_and_cannot_be_seen(wired, bus):
    daemon, board = wired(bus=bus, settings={"panel.refresh": "20ms"})
    exercise(daemon.start(), board)
    board.watch()
    before = board.bytes
    eventually(lambda: board.bytes > before + 3 * 1100)
    assert board.changes == board.blinks == 0


def test_only_changes_go_on_the_bus(wired):
    daemon, board = wired(settings={"panel.refresh": "off"})
    image = show(daemon.start(), board)
    before = board.bytes
    show(daemon, board)
    assert board.bytes == before
    image.putpixel((40, 40), 0 if image.getpixel((40, 40)) else 255)
    draw(daemon, image, wait=True)
    assert board.shows(image) and board.bytes - before <= 7


MOMENTS = {
    "VDD on": lambda board: board.vdd,
    "reset": lambda board: board.resets > 1,
    "filling": lambda board: board.bytes > 200,
    "VCC on": lambda board: board.vcc,
    "lit": lambda board: board.on,
    "drawing": lambda board: board.bytes > 1400,
}


@pytest.mark.parametrize("moment", MOMENTS)
def test_a_signal_at_any_moment_powers_down_in_order(wired, moment):
    daemon, board = wired(wires=ALL_WIRES, pace_hz=200_000)
    daemon.start()
    eventually(lambda: draw(daemon, speckle(board.size, board.on)) and MOMENTS[moment](board))
    daemon.process.send_signal(signal.SIGINT if moment == "lit" else signal.SIGTERM)
    assert daemon.process.wait(PATIENCE) == 0
    assert is_powered_down(board)


@pytest.mark.parametrize("bus, model", BUSES)
def test_power_off_after_a_crash(wired, bus, model):
    daemon, board = wired(model, bus, ALL_WIRES)
    show(daemon.start(), board)
    daemon.kill()
    assert board.on
    for _ in range(2):  # The second meets a panel that is off already.
        assert daemon.run("--power-off").returncode == 0
        assert is_powered_down(board)


@pytest.mark.parametrize("wires", ["", "vcc", ALL_WIRES])
def test_a_start_that_meets_a_lit_panel(wired, wires):
    daemon, board = wired(wires=wires)
    exercise(daemon.start(), board)
    daemon.kill()
    board.noise([0x26, 0x00])  # As if it died in the middle of a command.
    show(daemon.start(), board, 1)


def test_power_off_with_no_panel_or_no_bus_is_no_failure(wired):
    daemon, board = wired(plugged=False)
    assert daemon.run("--power-off").returncode == 0
    board.file("/dev/i2c-1").unlink()
    assert daemon.run("--power-off").returncode == 0


@pytest.mark.parametrize("bus", ["i2c", "spi"])
def test_a_second_daemon_is_refused_and_changes_nothing(wired, daemons, bus):
    daemon, board = wired(bus=bus, wires=ALL_WIRES)
    image = show(daemon.start(), board)
    second = daemons(board.settings, env=board.env)
    for options in ((), ("--power-off",)):
        done = second.run(*options)
        assert done.returncode != 0 and "in use by another oledd" in done.stderr
    assert board.shows(image) and board.blinks == 0


def test_two_daemons_share_a_bus_at_two_addresses(wired, start):
    daemon, board = wired()
    show(daemon.start(), board)
    assert start({**board.settings, "panel.address": "0x3d"}, env=board.env).do("status")


def test_a_farewell_is_shown_before_the_power_down(wired):
    daemon, board = wired(wires=ALL_WIRES, settings={"panel.farewell": "Bye"})
    image = show(daemon.start(), board)
    daemon.process.terminate()
    eventually(lambda: board.on and not board.shows(image) and board.glass().getbbox())
    assert daemon.process.wait(PATIENCE) == 0
    assert is_powered_down(board)
