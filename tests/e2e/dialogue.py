"""oledd --setup on a pseudo-terminal, as over SSH."""
import fcntl
import os
import pty
import re
import select
import struct
import subprocess
import termios

from PIL import Image

from harness import PATIENCE

PROMPT = re.compile(r"(Your answer \[\d+\]:|\[Y/n\]|\[y/N\]) $")
HALVES = {" ": (0, 0), "▀": (1, 0), "▄": (0, 1), "█": (1, 1)}


class Dialogue:
    """`page` is what was printed since the last answer, and `text` is all of it on one line."""

    def __init__(self, daemon, *options, columns=132):
        self.terminal, far_end = pty.openpty()
        fcntl.ioctl(far_end, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
        self.process = subprocess.Popen(
            ["setsid", "--ctty", *daemon.command("--setup", *options)], env=daemon.env,
            stdin=far_end, stdout=far_end, stderr=far_end)
        os.close(far_end)
        self.page = self.text = ""
        self.listen()

    def listen(self):
        heard = b""
        while not PROMPT.search(heard.decode(errors="replace")):
            assert select.select([self.terminal], [], [], PATIENCE)[0], heard.decode()
            try:
                heard += os.read(self.terminal, 1 << 16)
            except OSError:  # The far end is closed.
                self.process.wait(PATIENCE)
                break
        self.page = heard.decode().replace("\r\n", "\n")
        self.text += " ".join(self.page.split()) + " "

    def type(self, keys):
        assert self.process.returncode is None, self.text
        os.write(self.terminal, keys.encode())
        self.listen()

    def choose(self, words):
        """Answers with the number of the choice that has these words."""
        choices = re.findall(r" (\d+)  (\S.*?)(?= {2,}\d+  |\n)", self.page)
        numbers = [number for number, choice in choices if words in choice]
        assert len(numbers) == 1, self.page
        self.type(f"{numbers[0]}\n")

    def picture(self):
        rows = re.findall("│(.*)│", self.page)
        image = Image.new("1", (len(rows[0]), 2 * len(rows)))
        image.putdata([255 * HALVES[each][half] for row in rows for half in (0, 1) for each in row])
        return image

    def finish(self):
        self.process.kill()
        self.process.wait()
        os.close(self.terminal)
