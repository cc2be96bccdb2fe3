"""oledd --probe."""
import errno

import pytest

from board import SMBUS_BYTES
from hardware import show


def probe(daemon, status=0):
    done = daemon.run("--probe")
    assert (done.returncode, done.stderr) == (status, "")
    return done.stdout


@pytest.mark.parametrize("model", ["ssd1306-128x64", "sh1106-128x64", "ch1116-128x64"])
def test_the_lines_that_it_prints_drive_the_panel(wired, model):
    daemon, board = wired(model, address=0x3D)
    text = probe(daemon)
    assert f"guess is {model}" in text and "0x3c: nothing answers" in text
    assert board.bytes == 0
    daemon.config.write_text(text[text.index("\n[panel]\n"):] +
                             "[status]\npages = none\n[care]\nshift = off\n")
    show(daemon.start(), board)


@pytest.mark.parametrize("machine", [{"readable": False}, {"model": "ssd1309-128x64"}], ids=str)
def test_a_panel_that_gives_no_hint(wired, machine):
    daemon, board = wired(adapter=SMBUS_BYTES, **machine)
    assert "0x3c: answers, with no hint" in probe(daemon)
    assert board.bytes == 0


def test_it_lists_every_bus_and_chip(wired):
    daemon, board = wired()
    board.file("/dev/i2c-20")
    text = probe(daemon)
    for words in ("/dev/i2c-1\n", "/dev/i2c-20\n", "/dev/spidev0.0\n", "gpiochip0 [pinctrl-board]",
                  "gpiochip1 [expander]", "bus clock: not reported"):
        assert words in text
    assert text.count("\n[panel]\n") == 1


@pytest.mark.parametrize("khz", [100, 400])
def test_it_says_how_to_raise_a_slow_clock(wired, khz):
    text = probe(wired(pace_hz=1000 * khz)[0])
    assert f"bus clock: {khz} kHz" in text
    assert ("i2c_arm_baudrate=400000" in text) == (khz < 400)


@pytest.mark.parametrize("machine, words", [
    ({"plugged": False}, "No panel answered"),
    ({"open_errno": errno.EACCES}, "no permission to open /dev/i2c-1"),
    ({"kernel_driver": True}, "held by the kernel driver"),
    ({"bus_errno": errno.ETIMEDOUT}, "/dev/i2c-1 is stuck"),
], ids=["no panel", "no permission", "kernel driver", "stuck bus"])
def test_it_says_what_stands_in_the_way(wired, machine, words):
    assert words in probe(wired(**machine)[0], status=1)


def test_it_says_how_to_enable_a_bus(wired):
    daemon, board = wired()
    for node in ("/dev/i2c-1", "/dev/spidev0.0"):
        board.file(node).unlink()
    text = probe(daemon, status=1)
    assert "dtparam=i2c_arm=on" in text and "dtparam=spi=on" in text


def test_it_leaves_a_running_panel_alone(wired):
    daemon, board = wired(settings={"panel.refresh": "off"})
    image = show(daemon.start(), board)
    before = board.bytes
    assert "0x3c: answers" in probe(daemon)
    assert board.bytes == before and board.shows(image)
