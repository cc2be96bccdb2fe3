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
STATES = [path.read_bytes() for path in sorted(ROOT.glob("tests/golden/format-*.[sk]*"))]
GRAPHS = (ROOT / "tests/golden/format-1.graphs").read_bytes()
PAGES = [path.read_text() for pattern in ("conf/pages/*.page", "tests/golden/*.page")
         for path in sorted(ROOT.glob(pattern))]
NESTED = {"type": "column", "gap": 1, "padding": 1, "valign": "spread", "items": [
    {"type": "row", "each": "v.*", "align": "spread", "items": [
        {"type": "text", "format": "{*_label}", "optional": True},
        {"type": "bar", "source": "*", "grow": 2, "style": "light"}]},
    {"type": "text", "text": "a b\nc\nd\ne\nf", "overflow": "wrap", "unless": "v.a=2"},
    {"type": "graph", "source": "v.a", "if": "v.b"}]}
QUICK_RUNS = 5000
SLOW = 2  # Seconds. An input that takes longer, even under the sanitizers, is a failure.


def lines(*messages):
    return "".join(json.dumps(message) + "\n" for message in messages).encode()


def requests():
    manual = (ROOT / "docs/oledd-protocol.7.scd").read_bytes()
    yield from re.findall(rb'^\{"cmd".*\n', manual, re.M)
    for item in sorted(set(re.findall(rb'^\{"type".*', b"".join(STATES), re.M))):
        yield b'{"cmd":"draw","append":true,"ttl":9,"id":1,"items":[%s]}\n' % item
    for page in PAGES:
        yield lines({"cmd": "page", "text": page, "values": {"cpu": 7, "ip": "a|{b}"}})
    yield lines({"cmd": "set", "values": {"v.a": 1, "v.b": "x"}},
                {"cmd": "draw", "items": [NESTED]}, {"cmd": "next"}, {"cmd": "previous"})
    yield lines({"cmd": "page", "text": "if v\nbig a"}, {"cmd": "draw", "items": []},
                {"cmd": "show", "screen": "page"}, {"cmd": "set", "values": {"v": 1}})
    for command in b"remove next previous wake info status list screenshot subscribe".split():
        yield b'{"cmd":"log","line":"a","screen":"main"}\n{"cmd":"%s"}' % command


def configs():
    yield (ROOT / "conf/oledd.conf").read_bytes().replace(b"#model =", b"model = ZJY040")
    text = ("[panel]\nmodel=sh1106-128x64\nbus=8080\nspi_speed=1MHz\n[gpio]\ndc=a:1\nwr=b\n"
            "vcc=c active-low\ndata=d e f g h i j k\n[care]\nnight=22:00-7\n[fonts]\na='x y' 9\n")
    yield from (text.encode(encoding) for encoding in ("utf-8", "utf-16"))
    yield (b'[panel]\nmodel=ZJY040\n[values]\na=file x match "b.:(\\d+)"\nb=run y; every 1\n'
           b'[buttons]\na=BCM 5; hold none\n\f{"a":\n[{"b":1}]}')


def pages():
    yield from (page.encode() for page in PAGES)
    yield PAGES[0].replace("\n", "\r\n").encode("utf-16")
    yield from (b"icon warning\nbig {name}", b"qr {ip}\nnote {{a}} || b", b"text a  1\tb  2")
    yield from (b"if {cpu / 2} >= {load} unless name is not 'a b' bar A | {cpu * 2} {load}..{cpu}",
                b"each disk* if *.x < 10 GB graph {* * 2} 0..{*.y + cpu}", b"title = { cpu }")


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
                       b"{(n + 1) * {s} / -2.5 - n:+8,.1si|{n / 0:bits}} {s:.2}",
                       "a  b  c\n10  é中\t\x1b[1m30\n".encode("utf-16")],
    "config": configs,
    "state": lambda: STATES + [lines([NESTED]), GRAPHS],
    "page": pages,
    "image": images,
    "pairs": lambda: [b"a=1\nB  : 2.0 Volts\r\nc='x'\n", "d=温度\n".encode("gbk"),
                      b'{\n "a": {"b c": [1, true, null]}\n}[{"d":"\\u00e9"}]\n{"e":\n'],
}


def dictionary():
    """The words of the protocol, of the configuration and of pages."""
    files = ["proto/request.schema.json", "daemon/config/settings.c", "daemon/layout/page.c"]
    words = {word for path in files
             for word in re.findall(r'"[a-z0-9_]{2,}"', (ROOT / path).read_text())}
    return "\n".join(sorted(words | {'"{icon "', '"{*}"', '"{*_label}"', '" | "', '" 0..9"',
                                     '" + "', '" / "', '" >= "', '" is not "', '"..{"'}))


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
                               f"-report_slow_units={SLOW}", f"-dict={words}",
                               f"-artifact_prefix={build}/{name}-", corpus, seeds],
                              capture_output=True, errors="replace")
    # The timeout is looked at only now and then, so a slow input may get by with just a report.
    slow = re.findall(r".*written to .*slow-unit.*", done.stderr)
    last = done.stderr.splitlines()[-60 if done.returncode else -1:]
    print(f"{name}:", "\n".join(slow + last), flush=True)
    return done.returncode == 0 and not slow


def main(build, seconds, *names):
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lambda name: fuzz(Path(build), int(seconds), name), names or SEEDS))
    print(f"{results.count(True)} passed, {results.count(False)} failed")
    return not all(results)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
