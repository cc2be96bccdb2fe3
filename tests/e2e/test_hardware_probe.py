"""oledd --probe."""
import errno

import pytest

from board import PLAIN, SMBUS_BYTES
from hardware import absence, show
from harness import eventually

PI = "raspberrypi,4-model-b", "brcm,bcm2711"
DESIGNWARE = "Synopsys DesignWare I2C adapter"


def probe(daemon, *bus, status=0):
    done = daemon.run("--probe", *bus)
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


@pytest.mark.parametrize("machine", [{"readable": False}, {"cannot_read": True},
                                     {"model": "ssd1309-128x64"}], ids=str)
def test_a_panel_that_gives_no_hint(wired, machine):
    daemon, board = wired(adapter=SMBUS_BYTES, **machine)
    assert "0x3c: answers, with no hint" in probe(daemon)
    assert board.bytes == 0


def test_it_switches_no_relay_whatever_their_state(wired):
    daemon, board = wired(plugged=False, expander_address=0x3C)
    taken_for_panels = []
    for pins in range(256):
        board.expander_pins, board.expander_writes = pins, 0
        done = daemon.run("--probe", "1")
        assert board.expander_pins == pins and (board.expander_writes == 0 or pins == 0)
        if done.returncode == 0:
            taken_for_panels.append(pins)
        else:
            assert f"reads as 0x{pins:02x}" in done.stdout and "[panel]" not in done.stdout
    assert len(taken_for_panels) == 31  # As oledd-setup(8) says.
    assert max(bin(pins).count("1") for pins in taken_for_panels) == 4


@pytest.mark.parametrize("adapter", [PLAIN, SMBUS_BYTES])
@pytest.mark.parametrize("trouble", [{}, {"expander_inputs": 0x03}, {"failing_reads": 1}], ids=str)
def test_a_relay_board_beside_a_panel(wired, adapter, trouble):
    daemon, board = wired(address=0x3D, adapter=adapter, expander_address=0x3C, expander_pins=0xFF,
                          **trouble)
    text = probe(daemon)
    assert "address = 0x3d" in text and "address = 0x3c" not in text
    assert board.expander_writes == 0


@pytest.mark.parametrize("adapter", [PLAIN, SMBUS_BYTES])
@pytest.mark.parametrize("ram", [[0], [0] * 100 + [0x10], [0xFF] + [0x01] * 127, range(1, 200)],
                         ids=["blank", "one dot", "a frame", "noise"])
def test_a_panel_in_data_mode_is_found(wired, adapter, ram):
    daemon, board = wired("sh1106-128x64", adapter=adapter, in_data=True)
    board.fill_ram(ram)
    assert "guess is sh1106-128x64" in probe(daemon)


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
    assert "modprobe i2c-dev" in text


def test_it_leaves_a_running_panel_alone(wired):
    daemon, board = wired(settings={"panel.refresh": "off"})
    image = show(daemon.start(), board)
    before = board.bytes
    assert "0x3c: answers" in probe(daemon)
    assert board.bytes == before and board.shows(image)


def searched(board):
    return [bus for bus in range(64) if board.touched >> bus & 1]


@pytest.mark.parametrize("compatible, safe, reserved", [
    (PI, {3: "bcm2835 (i2c@7e205600)", 11: "i2c@0", 23: "i2c-1-mux (chan_id 0)"},
     {0: "i2c-22-mux (chan_id 0)", 2: "bcm2835 (i2c@7e805000)", 10: "i2c-22-mux (chan_id 1)",
      20: "fef04500.i2c", 21: "fef09500.i2c", 22: "bcm2835 (i2c@7e205000)"}),
    (["raspberrypi,5-model-b"], {2: DESIGNWARE, 3: DESIGNWARE},
     {0: DESIGNWARE, 4: DESIGNWARE, 10: DESIGNWARE, 13: "107d508200.i2c", 14: "107d508280.i2c"}),
    (["kobol,helios64"], {7: "rk3x-i2c"}, {0: "rk3x-i2c", 4: "rk3x-i2c", 9: "DesignWare HDMI"}),
    ([], {5: "CP2112 SMBus Bridge on hidraw0"},
     {0: "SMBus I801 adapter at f040", 2: "AMDGPU SMU 0", 3: "i915 gmbus dpb", 4: "smu",
      6: "i2c-0-mux (chan_id 1)"}),
], ids=["Pi 4", "Pi 5", "Helios64", "PC"])
def test_it_leaves_the_machines_own_buses_alone(wired, compatible, safe, reserved):
    daemon, board = wired()
    if compatible:
        board.describe("compatible", *compatible)
    for number, name in {**safe, **reserved}.items():
        board.add_adapter(number, name)
    text = probe(daemon)
    assert searched(board) == sorted([1, *safe])
    for number, name in reserved.items():
        assert f"/dev/i2c-{number}\n  name: {name}\n  skipped" in text


@pytest.mark.parametrize("has_tree", [False, True])
def test_it_knows_a_bus_by_what_it_hangs_on(wired, has_tree):
    daemon, board = wired()
    if has_tree:
        board.describe("compatible", "some,board")
    for number, (parent, pci_class) in enumerate([
            ("gpu", 0x030000), ("tuner", 0x040000), ("chipset", 0x0C0500), ("other", 0x118000),
            ("hub/usb1/1-1", 0x0C0330)], 2):
        board.add_adapter(number, "bit-banged", parent)
        board.file(f"/sys/devices/pci9999/{parent.split('/')[0]}/class", b"0x%06x\n" % pci_class)
    board.add_adapter(7, DESIGNWARE, in_tree=False)
    board.add_adapter(8, "rk3x-i2c")
    connector = board.file("/sys/class/drm/card0-HDMI-A-1/status").parent
    (connector / "ddc").symlink_to(board.folder / "sys/bus/i2c/devices/i2c-8")
    probe(daemon)
    assert searched(board) == ([1, 5, 6] if has_tree else [1, 6])


@pytest.mark.parametrize("bus", ["20", "i2c-20", "/dev/i2c-20", "FEF04500"])
def test_a_skipped_bus_can_be_named(wired, bus):
    daemon, board = wired(i2c_bus=20)
    board.add_adapter(20, "fef04500.i2c")
    assert "oledd --probe 20" in probe(daemon, status=1)
    board.touched = 0
    assert "device = /dev/i2c-20\n" in probe(daemon, bus)
    assert searched(board) == [20]


@pytest.mark.parametrize("bus, words", [("hdmi", 'has "simulated adapter" at /dev/i2c-1'),
                                        ("/dev/null", "not an I2C bus"), ("9", "does not exist")])
def test_naming_a_bus_that_is_not_there(wired, bus, words):
    done = wired()[0].run("--probe", bus)
    assert done.returncode == 1 and words in done.stdout + done.stderr


@pytest.mark.parametrize("machine", [{"credulous": True, "plugged": False}, {"any_address": True}],
                         ids=str)
def test_it_invents_no_panel(wired, machine):
    assert "[panel]\n" not in probe(wired(**machine)[0], status=1)


@pytest.mark.parametrize("answering, device", [(1, "/dev/i2c-1"), (3, "i2c-1-mux (chan_id 1)")])
def test_a_panel_before_or_behind_a_mux(wired, answering, device):
    daemon, board = wired(i2c_bus=answering)
    for channel in range(2):
        board.add_adapter(2 + channel, f"i2c-1-mux (chan_id {channel})")
    assert f"device = {device}\n" in probe(daemon)


def test_it_reads_the_status_and_not_the_pixels(wired):
    daemon, board = wired("sh1106-128x64", settings={"panel.refresh": "off",
                                                     "panel.read_status": "off"})
    daemon.start()
    show(daemon, board)
    show(daemon, board, seed=1)
    assert "guess is sh1106-128x64" in probe(daemon)


def test_status_07_is_first_taken_for_an_ssd1306(wired):
    text = probe(wired(status=0x07)[0])
    assert "ssd1306-128x64, or else sh1107-128x128" in text and "model = ssd1306-128x64" in text


@pytest.mark.parametrize("driver", ["ssd130x-i2c", "ssd1307fb", "max77620"])
def test_only_a_panels_driver_is_to_be_unbound(wired, driver):
    daemon, board = wired(kernel_driver=True)
    client = board.file("/sys/bus/i2c/devices/1-003c/name").parent
    (client / "driver").symlink_to(board.file(f"/sys/bus/i2c/drivers/{driver}/bind").parent)
    text = probe(daemon, status=1)
    assert f"kernel driver {driver}" in text
    assert ("unbind" in text, "not a panel" in text) == (driver != "max77620", driver == "max77620")


def test_on_a_usb_bridge_a_timeout_is_no_short_circuit(wired):
    daemon, board = wired(bus_errno=errno.ETIMEDOUT)
    board.add_adapter(1, "CP2112 SMBus Bridge on hidraw0")
    for text in probe(daemon, status=1), absence(daemon.start()):
        assert "nothing answers" in text and "short" not in text


def test_a_bridge_is_configured_by_name_and_followed_to_its_next_number(wired):
    daemon, board = wired(i2c_bus=7)
    board.add_adapter(7, "i2c-tiny-usb at bus 001 device 004")
    assert "device = i2c-tiny-usb\n" in probe(daemon)
    daemon.configure({**board.settings, "panel.device": "i2c-tiny-usb"})
    show(daemon.start(), board)
    board.file("/dev/i2c-7").unlink()
    board.i2c_bus = 8
    assert not daemon.ask("reset", wait=True)["ok"]
    eventually(lambda: 'no I2C adapter is named "i2c-tiny-usb"' in absence(daemon))
    board.add_adapter(8, "i2c-tiny-usb at bus 001 device 005")
    show(daemon, board, seed=1)


def test_a_whole_name_prevails_and_an_ambiguous_one_is_refused(wired):
    daemon, board = wired(settings={"panel.device": "simulated"})
    board.add_adapter(2, "simulated adapter 2")
    assert "names several I2C adapters" in absence(daemon.start())
    daemon.configure({**board.settings, "panel.device": "Simulated Adapter"})
    daemon.reload()
    show(daemon, board)
