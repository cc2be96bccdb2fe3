"""What goes wrong with a panel, what the user is told, and how it heals."""
import errno
import grp

import pytest

from board import LINES
from hardware import ALL_WIRES, absence, draw, footprint, is_powered_down, show, speckle
from harness import eventually, same


def heals(daemon, board, cure):
    """What was drawn during the trouble appears once it is cured, with nobody asking."""
    image = speckle(board.size, 9)
    assert draw(daemon, image)["ok"]
    cure()
    eventually(lambda: board.shows(image))
    eventually(lambda: daemon.do("status")["panel"] == "on")


def assert_says(text, *words):
    assert all(word in text for word in words), text


@pytest.mark.parametrize("bus, node, other, advice", [
    ("i2c", "/dev/i2c-1", "/dev/i2c-7", "dtparam=i2c_arm=on"),
    ("spi", "/dev/spidev0.0", "/dev/spidev1.0", "dtparam=spi=on"),
])
def test_the_bus_is_not_enabled(wired, bus, node, other, advice):
    daemon, board = wired(bus=bus, wires=ALL_WIRES)
    board.file(node).unlink()
    board.file(other)
    assert_says(absence(daemon.start()), f"{node} does not exist", advice, other)
    heals(daemon, board, lambda: board.file(node))


@pytest.mark.parametrize("in_group", [True, False])
def test_no_permission(wired, in_group):
    group = next(group for group in grp.getgrall() if group.gr_gid)
    daemon, board = wired(open_errno=errno.EACCES, node_group=group.gr_gid * in_group)
    assert_says(absence(daemon.start()), "no permission to open /dev/i2c-1",
                f"the group {group.gr_name}" if in_group else "udev rule")
    heals(daemon, board, lambda: setattr(board, "open_errno", 0))


def test_a_kernel_driver_holds_the_address(wired):
    daemon, board = wired(kernel_driver=True)
    driver = board.file("/sys/bus/i2c/drivers/ssd130x-i2c/bind").parent
    board.file("/sys/bus/i2c/devices/1-003c/name").with_name("driver").symlink_to(driver)
    assert_says(absence(daemon.start()), "0x3c on /dev/i2c-1", "driver ssd130x-i2c", "unbind")
    assert board.transfers == 0
    heals(daemon, board, lambda: setattr(board, "kernel_driver", False))


@pytest.mark.parametrize("line", ["dc", "reset"])
def test_another_program_holds_a_line(wired, line):
    daemon, board = wired(bus="spi", wires=ALL_WIRES)
    board.hold(LINES[line], "fan-control")
    assert_says(absence(daemon.start()), f"GPIO{LINES[line]}", "gpiochip0", '"fan-control"')
    heals(daemon, board, lambda: board.hold(LINES[line], ""))


@pytest.mark.parametrize("name", ["GPIO99", "gpiochip4:9", "expander:32"])
def test_no_such_line(wired, name):
    daemon, _ = wired(settings={"gpio.reset": name})
    assert_says(absence(daemon.start()), f"no GPIO line {name}", "gpiochip0 [pinctrl-board]",
                "gpiochip1 [expander] with 32 lines")


@pytest.mark.parametrize("bus, device, words", [
    ("i2c", "/dev/spidev0.0", "not an I2C bus"), ("spi", "/dev/i2c-1", "not an SPI device")])
def test_the_wrong_kind_of_device(wired, bus, device, words):
    daemon, _ = wired(bus=bus, settings={"panel.device": device})
    assert_says(absence(daemon.start()), device, words)


@pytest.mark.parametrize("bus, error, words", [
    ("i2c", errno.ENXIO, "nothing answers at 0x3c on /dev/i2c-1"),
    ("i2c", errno.EREMOTEIO, "oledd --probe"),
    ("i2c", errno.ETIMEDOUT, "/dev/i2c-1 is stuck"),
    ("spi", errno.ESHUTDOWN, "cannot write to /dev/spidev0.0"),
])
def test_the_bus_fails(wired, bus, error, words):
    daemon, board = wired(bus=bus, wires=ALL_WIRES)
    show(daemon.start(), board)
    board.bus_errno = error
    reply = draw(daemon, speckle(board.size, 1), wait=True)
    assert reply["error"] == "panel" and words in reply["message"]
    assert words in absence(daemon)
    heals(daemon, board, lambda: setattr(board, "bus_errno", 0))


def test_the_gpio_chip_fails(wired):
    daemon, board = wired(bus="spi", wires=ALL_WIRES)
    show(daemon.start(), board)
    board.gpio_errno = errno.ENODEV
    assert daemon.ask("power", state="sleep", wait=True)["error"] == "panel"
    assert "GPIO line" in absence(daemon)
    daemon.do("power", state="on")
    heals(daemon, board, lambda: setattr(board, "gpio_errno", 0))


@pytest.mark.parametrize("wires", ["", ALL_WIRES])
def test_each_outage_is_two_lines_of_log(wired, wires):
    daemon, board = wired(wires=wires, plugged=False)
    daemon.start()
    for outage in range(2):
        for _ in range(3):
            assert draw(daemon, speckle(board.size), wait=True)["error"] == "panel"
        heals(daemon, board, board.plug)
        lines = [line for line in daemon.log().splitlines() if "answers" in line or "back" in line]
        assert ["is back" in line for line in lines] == [False, True] * (outage + 1)
        if outage == 0:
            board.unplug()


@pytest.mark.parametrize("bus, trouble", [("i2c", "bus_errno"), ("spi", "open_errno")])
def test_retries_leave_memory_and_descriptors_flat(build, wired, bus, trouble):
    """Each wait forces a retry, which would otherwise come once a second."""
    def retry(times):
        for _ in range(times):
            assert daemon.ask("wake", wait=True)["error"] == "panel"
        return min(footprint(daemon) for _ in range(20))  # Not in the middle of a retry.

    daemon, board = wired(bus=bus, **{trouble: errno.EACCES})
    daemon.start()
    before, after = retry(100), retry(1500)
    assert after[1] <= before[1]
    if "san" not in build.name:  # Sanitizers keep freed memory, and find leaks themselves.
        assert after[0] <= before[0] + 16
    heals(daemon, board, lambda: setattr(board, trouble, 0))


@pytest.mark.parametrize("bus", ["i2c", "spi", "spi3"])
def test_a_cut_transfer_is_mended_without_a_blink(wired, bus):
    daemon, board = wired(bus=bus, wires=ALL_WIRES, settings={"panel.refresh": "off"})
    show(daemon.start(), board)
    for n in range(1, 25):
        board.cut_in = 1 + n % 2 + n // 2 * (bus == "i2c") % 7
        show(daemon, board, n)
    assert board.cuts >= 12 and board.blinks == 0
    assert daemon.do("status")["recoveries"] > 0 and "answers" not in daemon.log()


def test_repeated_failure_goes_up_to_a_reset(wired):
    daemon, board = wired(wires="reset")
    show(daemon.start(), board)
    resets, board.bus_errno = board.resets, errno.EIO
    draw(daemon, speckle(board.size, 1))
    eventually(lambda: board.resets > resets)
    heals(daemon, board, lambda: setattr(board, "bus_errno", 0))


def test_the_status_byte_reveals_an_unplanned_reset(wired):
    daemon, board = wired("sh1106-128x64", settings={"panel.refresh": "off"})
    show(daemon.start(), board)
    board.brown_out()
    show(daemon, board, 1)


@pytest.mark.parametrize("bus, model, noise", [
    ("spi", "ssd1309-128x64", "a7 55 2f fd16 29"),
    ("spi3", "ssd1315-128x64", "d601 2330 a5 2001 a810 26"),
    ("i2c", "ch1116-128x64", "a0 c0 d305 e0 ae 81"),
    ("8080", "sh1107-128x64", "21 dc10 a1 a8"),
])
def test_a_refresh_mends_noise(wired, bus, model, noise):
    # Noise can strike in the middle of a refresh, which then breaks rules that it cannot know of.
    daemon, board = wired(model, bus, settings={"panel.refresh": "50ms"}, lawful=False)
    image = show(daemon.start(), board)
    for strike in (lambda: board.noise(bytes.fromhex(noise)), board.scramble, board.brown_out):
        strike()
        eventually(lambda: board.shows(image))


def test_a_sleeping_panel_stays_dark_through_an_outage(wired):
    daemon, board = wired(wires=ALL_WIRES, settings={"panel.refresh": "50ms"})
    image = show(daemon.start(), board)
    daemon.do("power", state="sleep", wait=True)
    board.watch()
    board.unplug()
    absence(daemon)
    board.plug()
    eventually(lambda: daemon.do("status")["panel"] == "sleep")
    assert board.changes == 0 and not board.vcc
    board.brown_out()
    daemon.do("power", state="on", wait=True)
    assert board.shows(image)


def test_the_supplies_go_off_even_if_the_bus_has_gone(wired):
    daemon, board = wired(wires=ALL_WIRES)
    show(daemon.start(), board)
    board.bus_errno = errno.ENODEV
    board.file("/dev/i2c-1").unlink()
    daemon.stop()
    assert is_powered_down(board)


def test_clients_do_not_wait_for_a_stalled_bus(wired):
    daemon, board = wired(settings={"panel.refresh": "off"})
    show(daemon.start(), board)
    frames, transfers = daemon.do("status")["frames"], board.transfers
    board.stall_us = 200_000
    for n in range(1, 100):
        draw(daemon, speckle(board.size, n))
    assert board.transfers - transfers < 99
    board.stall_us = 0
    show(daemon, board, 100)
    assert daemon.do("status")["frames"] - frames < 20


def test_an_sh1106_sold_as_an_ssd1306(wired):
    daemon, board = wired("sh1106-128x64", settings={"panel.model": "ssd1306-128x64"}, lawful=False)
    daemon.start()
    for seed in range(3):
        image = speckle(board.size, seed)
        draw(daemon, image, wait=True)
        assert same(board.glass().crop((0, 0, 126, 64)), image.crop((2, 0, 128, 64)))
    assert daemon.log().count("try model = sh1106-128x64") == 1


def test_a_bus_that_the_module_lacks_is_bad_configuration(wired):
    daemon, board = wired(bus="spi3", settings={"panel.model": "OLED242Y", "panel.supply": None})
    done = daemon.run()
    assert done.returncode == 78 and "has no pins for bus spi3" in done.stderr
    assert board.transfers == 0
