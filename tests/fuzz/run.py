"""Runs the fuzzers, starting from the project's own examples.

usage: run.py BUILD SECONDS [NAME]...

With 0 seconds each makes a fixed number of runs from a fixed seed and a fresh corpus. Otherwise
what it learns is kept in BUILD/corpus. An input that fails is left in BUILD.
"""
import io
import json
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
STATE = (ROOT / "tests/golden/format-1.state").read_bytes()
STATES = [path.read_bytes() for path in sorted(ROOT.glob("tests/golden/format-*.[sk]*"))]
PAGES = [json.dumps(json.loads(path.read_text())).encode() for path in ROOT.glob("conf/pages/*")]
QUICK_RUNS = 5000
SLOW = 2  # Seconds. An input that takes longer, even under the sanitizers, is a failure.


def requests():
    manual = (ROOT / "docs/oledd-protocol.7.scd").read_bytes()
    yield from re.findall(rb'^\{"cmd".*\n', manual, re.M)
    for item in re.findall(rb'^\{"type".*', STATE, re.M):
        yield b'{"cmd":"draw","append":true,"ttl":9,"id":1,"items":[%s]}\n' % item
    for page in PAGES:
        yield b'{"cmd":"draw",' + page[1:]
    for command in b"remove next previous wake info status list screenshot subscribe".split():
        yield b'{"cmd":"log","line":"a","screen":"main"}\n{"cmd":"%s"}' % command


def configs():
    yield (ROOT / "conf/oledd.conf").read_bytes().replace(b"#model =", b"model = ZJY040")
    lines = ("[panel]\nmodel=sh1106-128x64\nbus=8080\nspi_speed=1MHz\n[gpio]\ndc=a:1\nwr=b\n"
             "vcc=c active-low\ndata=d e f g h i j k\n[care]\nnight=22:00-7\n[fonts]\na='x y' 9\n")
    yield from (lines.encode(encoding) for encoding in ("utf-8", "utf-16"))


def images():
    ramp = Image.linear_gradient("L").resize((9, 5))
    for mode in ("1", "L", "P", "RGB", "RGBA"):
        for kind in ("BMP", "PPM", "XBM"):
            try:
                ramp.convert(mode).save(out := io.BytesIO(), kind)
                yield out.getvalue()
            except OSError:  # The format has no such mode.
                pass
    yield from (b"P1 2 1 0 1", b"P2 1 1 9 4", b"P3 1 1 9 1 2 3")
    yield b"Exif\0\0II*\0\x08\0\0\0\1\0\x12\1"


SEEDS = {
    "request": requests,
    "format": lambda: [b"{n:08.2f} {n:bytes} {s:<9.3|x} {{ {n:duration} {n:degrees}", b"1h 30min",
                       "a  b  c\n10  é中\t\x1b[1m30\n".encode("utf-16")],
    "config": configs,
    "state": lambda: STATES + PAGES,
    "image": images,
    "pairs": lambda: [b"a=1\nB  : 2.0 Volts\r\nc='x'\n", "d=温度\n".encode("gbk"),
                      b'{\n "a": {"b c": [1, true, null]}\n}[{"d":"\\u00e9"}]\n{"e":\n'],
}


def dictionary():
    """The words of the protocol and of the configuration."""
    files = [ROOT / "proto/request.schema.json", ROOT / "daemon/config/settings.c"]
    return "\n".join(sorted({word for path in files
                             for word in re.findall(r'"[a-z0-9_]{2,}"', path.read_text())}))


def fuzz(build, seconds, name):
    with tempfile.TemporaryDirectory() as temporary:
        seeds, words = Path(temporary, "seeds"), Path(temporary, "words")
        corpus = build / "corpus" / name if seconds else Path(temporary, "corpus")
        corpus.mkdir(parents=True, exist_ok=True)
        seeds.mkdir()
        words.write_text(dictionary())
        for number, seed in enumerate(SEEDS[name]()):
            (seeds / str(number)).write_bytes(seed)
        length = [f"-max_total_time={seconds}"] if seconds else ["-seed=1", f"-runs={QUICK_RUNS}"]
        done = subprocess.run([build / f"tests/fuzz/fuzz_{name}", *length, f"-timeout={SLOW}",
                               f"-dict={words}", f"-artifact_prefix={build}/{name}-",
                               corpus, seeds],
                              capture_output=True, errors="replace")
    last = done.stderr.splitlines()[-60 if done.returncode else -1:]
    print(f"{name}:", "\n".join(last), flush=True)
    return done.returncode == 0


def main(build, seconds, *names):
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lambda name: fuzz(Path(build), int(seconds), name), names or SEEDS))
    print(f"{results.count(True)} passed, {results.count(False)} failed")
    return not all(results)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
