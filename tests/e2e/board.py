"""A simulated single-board computer with one OLED module, for unmodified programs, without root.

A program that is started with Board.env finds /dev/i2c-1, /dev/spidev0.0 and two GPIO chips. Its
calls on them go to tests/board, which feeds the controller model in proto/model/model.c.

    board = Board(build, folder, "ssd1306-128x64", pace_hz=100_000)
    subprocess.run(program, env={**os.environ, **board.env})
    Daemon(build, folder, board.settings, env=board.env).start()    # or oledd, wired to it
    board.glass().show()
    print(board.clocks, board.breach)

These numbers are attributes, and may be given to the constructor or changed at any time.

The machine:
    address, i2c_bus    of the module; add_adapter() makes further buses
    dc_line, reset_line where those two pins are wired, if not as in LINES
    credulous           an empty write succeeds at every address, as on an HDMI port
    any_address         the module answers at every address
    also_address        or at this one too
    status              the status byte, if not the model's
    adapter             PLAIN, SMBUS_BLOCKS or SMBUS_BYTES
    longest_write       in bytes after the address; a longer one fails with too_long_errno
    readable            whether the module gives its status byte
    cannot_read         the adapter can only write
    in_data             the module was left in data mode, so it reads as its RAM; see fill_ram()
    expander_address    of a PCF8574A on the same bus, whose outputs are expander_pins
    expander_inputs     its pins that something else pulls low on every other read
    kernel_driver       whether one holds the address
    nine_bit            whether the SPI controller has 9-bit words
    no_interrupts       GPIO lines refuse to report edges
    allwinner_main      the GPIO chips have an Allwinner H3's labels, and this is the main one
    spi_buffer          spidev's bufsiz
    switches_inverted   the supplies are on when their lines are low
    node_group          the group of the device nodes
    pace_hz             a transfer takes as long as at this bus clock; 0 for no time at all
Faults:
    open_errno, bus_errno, gpio_errno   make each open, transfer or use of a line fail
    folder_fsync_errno  makes the fsync of a folder fail
    failing_reads       so many reads of the expander fail
    stall_us            is added to each transfer
    cut_in              cuts the Nth transfer from now short
    cut_rate            cuts so many transfers in a million, at random from `seed`
    brown_out_rate      likewise loses power after data is written to a lit panel
Counts:
    clocks              on I2C, nine for each byte and address, and two for each transfer
    touched             a bit for each I2C bus that has been addressed
    driven              a bit for each GPIO line that has been an output
    expander_writes     bytes that reached the expander
    transfers, refusals, cuts, brown_outs, resets
    bytes, longest      commands and data that reached the module, and the most in one I2C transfer
    blinks              times that the display went from on to off
    changes             of the picture, since watch()
The module:
    on, vcc, vdd, start_line

The model runs inside the program, so a transfer costs it a few nanoseconds for each byte and no
system call. Where the kernel would sleep for the bus, so does the program if pace_hz is set.
"""
import ctypes
import os
import struct
import time
import weakref
from collections import namedtuple
from pathlib import Path

from PIL import Image

PLAIN, SMBUS_BLOCKS, SMBUS_BYTES = range(3)
BUSES = ["i2c", "spi", "spi3", "8080", "6800"]
LINES = {"cs": 5, "wr": 6, "rd": 7, "dc": 8, "reset": 9, "vcc": 10, "vdd": 11, "button": 12}
NUMBER_OF_LINES = 64
DATA_LINES = range(28, 36)
BUS_LINES = {"spi": ["dc"], "8080": ["cs", "wr", "rd", "dc"], "6800": ["cs", "wr", "rd", "dc"]}

# How each module is built, in the chip's columns and rows. It is not taken from the daemon's table,
# so that each checks the other.
Glass = namedtuple("Glass", "width height first_column com_pins spi_mhz")
MODULES = {
    "ssd1305-128x32": Glass(128, 32, 4, 0x12, 4),
    "ssd1306-128x64": Glass(128, 64, 0, 0x12, 10),
    "ssd1306-128x32": Glass(128, 32, 0, 0x02, 10),
    "ssd1306-96x16": Glass(96, 16, 0, 0x02, 10),
    "ssd1306-72x40": Glass(72, 40, 28, 0x12, 10),
    "ssd1306-64x48": Glass(64, 48, 32, 0x12, 10),
    "ssd1306-64x32": Glass(64, 32, 32, 0x12, 10),
    "ssd1309-128x64": Glass(128, 64, 0, 0x12, 4),
    "ssd1315-128x64": Glass(128, 64, 0, 0x12, 10),
    "sh1106-128x64": Glass(128, 64, 2, 0x12, 4),
    "sh1107-128x64": Glass(64, 128, 0, 0, 2),
    "sh1107-128x128": Glass(128, 128, 0, 0, 2),
    "ch1116-128x64": Glass(128, 64, 2, 0x12, 2),
}


def load(path):
    library = ctypes.CDLL(str(path))
    library.board_map.restype = library.board_model.restype = ctypes.c_void_p
    library.board_breach.restype = library.board_holder.restype = ctypes.c_char_p
    library.board_number.restype = library.model_look.restype = ctypes.c_bool
    return library


class Board:
    """`build` has the test tools, `folder` is for the board's files, and `wires` names the optional
    lines that are connected: any of reset, vcc, vdd and button."""

    def __init__(self, build, folder, model="ssd1306-128x64", bus="i2c", wires="", supply=None,
                 **numbers):
        chip, wires, folder = model.split("-")[0], wires.split(), Path(folder).resolve() / "board"
        supply = supply or ("external" if chip in ("ssd1305", "ssd1309") else "internal")
        tools, glass = Path(build).resolve() / "tests/board", MODULES[model]
        folder.mkdir()
        library = load(tools / "libcontrol.so")
        memory = ctypes.c_void_p(library.board_map(bytes(folder)))
        weakref.finalize(self, library.board_unmap, memory)
        library.board_init(memory, chip.encode(), *glass[:4], supply == "external",
                           "vcc" in wires, "vdd" in wires)

        lines = {name: f"GPIO{LINES[name]}" for name in wires + BUS_LINES.get(bus, [])}
        if "wr" in lines:
            lines["data"] = " ".join(f"GPIO{line}" for line in DATA_LINES)
        vars(self).update(
            _library=library, _memory=memory, _glass=glass, folder=folder,
            _model=ctypes.c_void_p(library.board_model(memory)),
            size=(max(glass[:2]), min(glass[:2])),
            settings={"panel.model": model, "panel.bus": bus, "panel.supply": supply,
                      **{f"gpio.{name}": line for name, line in lines.items()}},
            env={"OLEDD_BOARD": str(folder), "LD_PRELOAD": str(tools / "libpreload.so"),
                 "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"})
        for name, value in {"bus": BUSES.index(bus), "reset_wired": "reset" in wires,
                            "spi_hz_limit": glass.spi_mhz * 10**6, **numbers}.items():
            setattr(self, name, value)
        self._drive(1 << LINES["vcc"] | 1 << LINES["vdd"], self.switches_inverted)
        self._lay_files()

    def _lay_files(self):
        for line in range(NUMBER_OF_LINES):
            os.mkfifo(self.folder / f"edges{line}")
        self.add_adapter(1, "simulated adapter")
        self.file("/dev/spidev0.0")
        self.file("/sys/module/spidev/parameters/bufsiz", b"%d\n" % self.spi_buffer)
        for chip in range(2):
            self.add_chip(chip)

    def add_adapter(self, number, name, parent=None, in_tree=True):
        """An I2C bus. A `parent` is its path below a PCI bridge."""
        folder = f"/sys/bus/i2c/devices/i2c-{number}"
        if parent:
            place = self.file(f"/sys/devices/pci9999/{parent}/i2c-{number}/name").parent
            (self.folder / folder.lstrip("/")).symlink_to(place)
        self.file(f"/dev/i2c-{number}")
        for each in (folder, f"/sys/class/i2c-dev/i2c-{number}"):
            self.file(f"{each}/name", name.encode() + b"\n")
        if in_tree and not parent:
            self.file(f"{folder}/of_node/clock-frequency",
                      struct.pack(">I", self.pace_hz or 100_000))

    def add_chip(self, chip):
        """libgpiod checks a node against /sys, each version in its own way."""
        self.file(f"/dev/gpiochip{chip}")
        self.file(f"/sys/bus/gpio/devices/gpiochip{chip}/dev", b"254:%d\n" % chip)
        entry = self.file(f"/sys/dev/char/254:{chip}/uevent").parent
        (entry / "subsystem").symlink_to(self.folder / "sys/bus/gpio")

    def describe(self, name, *strings):
        """Sets a property of the device tree."""
        self.file(f"/sys/firmware/devicetree/base/{name}", "\0".join([*strings, ""]).encode())

    def _call(self, function, *arguments):
        subject = self._model if function.startswith("model_") else self._memory
        self._library.board_lock(self._memory)
        try:
            return getattr(self._library, function)(subject, *arguments)
        finally:
            self._library.board_unlock(self._memory)

    def _number(self, name, value, write):
        value = ctypes.c_int64(value)
        if not self._call("board_number", name.encode(), ctypes.byref(value), write):
            raise AttributeError(name)
        return value.value

    def __getattr__(self, name):
        return self._number(name, 0, False)

    def __setattr__(self, name, value):
        self._number(name, value, True)

    def _drive(self, lines, high):
        self._call("board_drive", ctypes.c_uint64(lines), ctypes.c_uint64(lines if high else 0))

    def file(self, path, content=b""):
        """Makes a device node or a file in /sys, and returns where it really is."""
        real = self.folder / path.lstrip("/")
        real.parent.mkdir(parents=True, exist_ok=True)
        real.write_bytes(content)
        return real

    def glass(self):
        """What a person sees, with the long side across; None if the picture is jumbled."""
        width, height = self._glass[:2]
        pixels = ctypes.create_string_buffer(width * height)
        if not self._call("model_look", pixels):
            return None
        image = Image.frombytes("1", (width, height), pixels.raw, "raw", "1;8")
        return image.transpose(Image.ROTATE_90) if height > width else image

    def shows(self, image):
        glass = self.glass()
        return glass is not None and (glass.size, glass.tobytes()) == (image.size, image.tobytes())

    @property
    def breach(self):
        """The first of the datasheets' rules that was broken, or an empty string."""
        return self._call("board_breach").decode()

    def register(self, opcode):
        """The argument that a command last had."""
        return self._call("board_register", opcode)

    def watch(self):
        """Starts counting `changes`."""
        self._call("board_watch")
        self.changes, self.watching = 0, True

    def noise(self, commands):
        """Interference that the controller takes for command bytes."""
        self._call("model_noise", bytes(commands), ctypes.c_size_t(len(commands)))

    def fill_ram(self, pattern):
        self._call("board_fill_ram", bytes(pattern), ctypes.c_size_t(len(pattern)))

    def scramble(self):
        self._call("model_scramble")

    def brown_out(self):
        self._call("model_lose_power")

    def unplug(self):
        self.plugged = False
        self.brown_out()

    def plug(self):
        self.brown_out()
        self.plugged = True

    def holder(self, line):
        """Who has claimed a line, given by its number."""
        return self._call("board_holder", line, None).decode()

    def hold(self, line, name):
        """Claims a line as another program would; an empty name lets it go."""
        self._call("board_holder", line, name.encode())

    def button(self, pressed, line=LINES["button"]):
        """A button shorts its line to ground."""
        self.edges(line, (0, not pressed))

    def edges(self, line, *changes):
        """Each change is (seconds from now, level). They are all sent at once, with those times on
        them, so a pulse has an exact length however busy the machine is."""
        now = time.monotonic_ns()
        self._drive(1 << line, changes[-1][1])
        if self.holder(line):
            with open(self.folder / f"edges{line}", "r+b", buffering=0) as edges:
                edges.write(b"".join(struct.pack("QQ", now + round(seconds * 1e9), level)
                                     for seconds, level in changes))
