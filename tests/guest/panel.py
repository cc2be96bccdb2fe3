"""A panel in the guest, seen from both ends: its daemon, and the trace on the controller model."""
import json
import subprocess
from dataclasses import dataclass

from PIL import Image

from harness import picture, same
from machine import FOLDER, PATIENCE, TRACE, Machine, until

CONTROL_BYTES = {"00": "command", "40": "data"}


@dataclass
class Panel:
    machine: Machine
    name: str
    bus: str
    lines: dict  # Keys of [gpio], with their offsets.
    chip: str
    size: tuple
    first_column: int
    com_pins: int
    wire: str = None  # Its name in the trace, if that is not the bus's.

    def model_setting(self):
        return f"[panel]\nmodel = {self.chip}-{self.size[0]}x{self.size[1]}"

    def wiring_settings(self):
        lines = "".join(f"\n{key} = GPIO{offset}" for key, offset in self.lines.items())
        return f"[panel]\nbus = {self.bus}\n[gpio]{lines}"

    def ctl(self, words):
        return self.machine.run(f"oledctl --panel {self.name} --timeout {PATIENCE} {words}")

    def ask(self, verb):
        return json.loads(self.ctl(f"--json {verb}"))

    def events(self):
        """What this panel's pins saw, as the lines that replay.c reads."""
        keys = {offset: key for key, offset in self.lines.items()}
        is_data = False
        *whole_lines, _ = TRACE.read_text().split("\n")
        for time, source, payload in (line.split(" ") for line in whole_lines):
            if source == "gpio":
                offset, level = bytes.fromhex(payload)
                key = keys.get(offset)
                if key == "dc":
                    is_data = level
                elif key in ("vdd", "vcc", "reset"):
                    yield f"{time} {key} {level ^ (key == 'reset'):02x}\n"
            elif source == self.bus == "spi":
                yield f"{time} {'data' if is_data else 'command'} {payload}\n"
            elif source == (self.wire or self.bus) and payload:
                yield f"{time} {CONTROL_BYTES[payload[:2]]} {payload[2:]}\n"

    def replay(self, topic):
        """What the model says on a topic, having checked that no rule was broken since boot."""
        supplies = "switched" if "vcc" in self.lines else "fixed"
        glass = (self.chip, *self.size, self.first_column, self.com_pins, supplies)
        output = subprocess.check_output([FOLDER / "replay", *map(str, glass)],
                                         input="".join(self.events()), text=True)
        facts = [line.split(" ", 1) for line in output.splitlines()]
        assert [text for kind, text in facts if kind == "breach"] == []
        return [text for kind, text in facts if kind == topic]

    def changes(self):
        """Such as "vcc on" and "display off", since boot."""
        return self.replay("change")

    def shows(self, wanted):
        for pixels in self.replay("glass"):
            glass = Image.new("1", self.size)
            glass.putdata([255 * int(pixel) for pixel in pixels])
            return same(glass, wanted)
        return False

    def screenshot(self):
        shot = picture(self.ask("screenshot"))
        assert shot.getbbox(), "the picture is blank"
        return shot

    def await_picture(self):
        """Waits for the glass to show what the daemon means it to."""
        until(lambda: self.shows(self.screenshot()))

    def draw(self, text):
        """Returns the picture, once it is on the glass."""
        self.ctl(f"text '{text}'")
        shot = self.screenshot()
        until(lambda: self.shows(shot))
        return shot
