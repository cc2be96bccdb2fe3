"""What a day of changes to something kept writes to the disk, beside a kept animation."""
import base64

from common import heading, noise, oledd, row
from harness import text

CHANGES = 6000  # Enough for the file to be replaced at least once.
WORKLOADS = {
    "One value": lambda n: {"cmd": "set", "values": {"count": n}},
    "One small screen": lambda n: {"cmd": "draw", "screen": "small", "items": [text(f"Job {n}")]},
}


def written(path, before):
    """The bytes since `before`, and the file's state now. A replaced file is another file."""
    now = path.stat()
    return now.st_size - (before.st_size if now.st_ino == before.st_ino else 0), now


def run():
    frames = [{"data": base64.b64encode(noise(n).tobytes()).decode(), "delay": 60}
              for n in range(100)]
    heading("Writes", "Each second", "Bytes for each change", "MB a day")
    for name, request in WORKLOADS.items():
        with oledd() as (daemon, _):
            daemon.do("draw", items=[{"type": "bitmap", "w": 128, "h": 64, "frames": frames}],
                      keep=True)
            path = daemon.folder / "oledd.kept"
            total, state = 0, path.stat()
            for n in range(CHANGES):
                daemon.do(**request(n), keep=True)
                size, state = written(path, state)
                total += size
            row(name, round(total / CHANGES), round(total / CHANGES * 86400 / 1e6))
