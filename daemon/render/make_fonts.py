#!/usr/bin/env python3
"""Writes the built-in fonts as C, from the distribution's PCF files for X11.

usage: make_fonts.py FOLDER OUTPUT

FOLDER holds the public-domain misc-fixed fonts. Beside it are 75dpi and 100dpi, with the bitmaps
from which sans is made; LICENSE has their notice.
"""
import gzip
import struct
import sys
from pathlib import Path
from typing import Iterator, NamedTuple

# Our name, its alias, the file, and how many times each row is repeated.
FONTS = [
    ("4x6", "tiny", "4x6", 1),
    ("5x8", "small", "5x8", 1),
    ("6x10", "normal", "6x10", 1),
    ("6x13", "", "6x13", 1),
    ("7x13", "medium", "7x13", 1),
    ("8x13", "", "8x13", 1),
    ("bold", "", "8x13B", 1),
    ("9x15", "", "9x15", 1),
    ("10x20", "large", "10x20", 1),
    ("tall", "", "8x13B", 2),
]
# Sans by its size in pixels: the file, and the fixed fonts that its regular and its bold cut borrow
# missing characters from, enlarged so many times.
SANS = [
    (8, "75dpi/helv{}08", "5x8", "5x8", 1),
    (10, "75dpi/helv{}10", "6x10", "6x10", 1),
    (12, "75dpi/helv{}12", "6x13", "bold", 1),
    (14, "75dpi/helv{}14", "9x15", "bold", 1),
    (18, "75dpi/helv{}18", "10x20", "10x20", 1),
    (24, "75dpi/helv{}24", "6x13", "bold", 2),
    (34, "100dpi/helv{}24", "10x20", "10x20", 2),
]
SANS_USUAL = 10
SMALL_S = [0b0110, 0b1001, 0b0100, 0b0010, 0b1001, 0b0110]  # The font's own S looks like a 5.
# For tables: the fixed fonts whose dots look like plus signs, with plain dots.
MONO = {"mono-8": "5x8", "mono-10": "6x10", "mono-13": "7x13"}
# Latin, Greek, Cyrillic, Vietnamese, punctuation, currencies, arrows, signs, boxes and ticks.
RANGES = [(0x20, 0x7E), (0xA0, 0x17F), (0x192, 0x192), (0x1A0, 0x1B0), (0x218, 0x21B),
          (0x2C6, 0x2DD), (0x384, 0x4FF), (0x1E9E, 0x1EF9), (0x2010, 0x2027), (0x2030, 0x203A),
          (0x20AC, 0x20AC), (0x2103, 0x2126), (0x2190, 0x2195), (0x2212, 0x221E), (0x2248, 0x2265),
          (0x2500, 0x25CF), (0x2713, 0x2718)]
METRICS, BITMAPS, ENCODINGS = 1 << 2, 1 << 3, 1 << 5


class Glyph(NamedTuple):
    advance: int
    left: int  # Of the first column, from the pen.
    width: int
    top: int  # Rows above the baseline.
    rows: list[int]  # Each of `width` bits.


Font = dict[int, Glyph]


class Table:
    """One table of a PCF file."""

    def __init__(self, data: bytes, kind: int):
        entries = struct.iter_unpack("<4i", data[8:8 + 16 * data[4]])
        self.data, self.at = data, next(entry[3] for entry in entries if entry[0] == kind) + 4
        self.format = int.from_bytes(data[self.at - 4:self.at], "little")

    def take(self, layout: str) -> tuple[int, ...]:
        layout = (">" if self.format & 4 else "<") + layout
        self.at += struct.calcsize(layout)
        return struct.unpack(layout, self.data[self.at - struct.calcsize(layout):self.at])


def read_glyphs(data: bytes) -> Iterator[Glyph]:
    metrics, bitmaps = Table(data, METRICS), Table(data, BITMAPS)
    if not (metrics.format & 0x100 and bitmaps.format & 8):
        sys.exit("make_fonts.py: expected compressed metrics, and bitmaps with the high bit first")
    metrics.take("H")
    offsets = bitmaps.take(f"{bitmaps.take('i')[0]}i")
    bitmaps.take("4i")
    pad = 1 << (bitmaps.format & 3)
    for offset in offsets:
        left, right, advance, ascent, descent = (value - 0x80 for value in metrics.take("5B"))
        stride = -(-(right - left) // (8 * pad)) * pad
        starts = (bitmaps.at + offset + row * stride for row in range(ascent + descent))
        rows = [int.from_bytes(data[at:at + stride], "big") >> 8 * stride - (right - left)
                for at in starts]
        yield Glyph(advance, left, right - left, ascent, rows)


def read_font(folder: Path, name: str) -> Font:
    packed = folder / f"{name}.pcf.gz"
    data = gzip.decompress(packed.read_bytes()) if packed.exists() else (
        folder / f"{name}.pcf").read_bytes()
    glyphs, table = list(read_glyphs(data)), Table(data, ENCODINGS)
    low, high, first, last, _ = table.take("5H")
    codes = [row << 8 | cell for row in range(first, last + 1) for cell in range(low, high + 1)]
    return {code: glyphs[index] for code, index in zip(codes, table.take(f"{len(codes)}H"))
            if index != 0xFFFF}


def read_fixed(folder: Path, name: str) -> Font:
    font = read_font(folder, name)
    if name.endswith("B"):  # The bold cuts have fewer characters.
        font = {**read_fixed(folder, name[:-1]), **font}
    for accented, plain in zip("ЀѐЍѝ", "ЕеИи"):  # The small fonts lack these, or leave them blank.
        if ord(accented) not in font or not any(font[ord(accented)].rows):
            font[ord(accented)] = font[ord(plain)]
    return font


def with_plain_dots(font: Font) -> Font:
    """Each cross of five pixels becomes a square of four: its top, its middle and their right."""
    def square(glyph: Glyph) -> Glyph:
        rows = list(glyph.rows)
        for y in range(1, len(rows) - 1):
            stem = glyph.rows[y - 1]
            if stem and glyph.rows[y:y + 2] == [stem << 1 | stem | stem >> 1, stem]:
                rows[y - 1:y + 2] = [stem | stem >> 1, stem | stem >> 1, 0]
        return glyph._replace(rows=rows)

    return {**font, **{code: square(font[code]) for code in map(ord, ".:;")}}


def respace(font: Font, size: int) -> Font:
    """As they come, some letters touch and others gape. Figures keep their one width."""
    bearing, gap = font[ord("0")].left, 1 + size // 20

    def place(code: int, glyph: Glyph) -> Glyph:
        if chr(code) in "0123456789" or not any(glyph.rows):
            return glyph._replace(left=glyph.left - bearing)
        if size <= 12 and chr(code).isalpha():
            return glyph._replace(left=0, advance=glyph.width + gap)
        left = max(glyph.left - bearing, 0)
        return glyph._replace(left=left, advance=max(glyph.advance, left + glyph.width + gap))

    return {code: place(code, glyph) for code, glyph in font.items()}


def trim(glyph: Glyph, stretch: int) -> Glyph:
    inked = [y for y, row in enumerate(glyph.rows) if row]
    rows = glyph.rows[inked[0]:inked[-1] + 1] if inked else []
    top = (glyph.top - inked[0]) * stretch if inked else 0
    return glyph._replace(top=top, rows=[row for row in rows for _ in range(stretch)])


def pack(glyph: Glyph) -> bytes:
    size = (glyph.width + 7) // 8
    return b"".join((row << 8 * size - glyph.width).to_bytes(size, "big") for row in glyph.rows)


class Source:
    """The C file."""

    def __init__(self) -> None:
        self.arrays, self.rows = "", list[str]()

    def add(self, name: str, alias: str, font: Font, ascent: int, descent: int, more: str) -> None:
        index, bits, entries = len(self.rows), b"", []
        for code in (code for low, high in RANGES for code in range(low, high + 1) if code in font):
            g = font[code]
            entries.append(f"{{{code},{len(bits)},{g.left},{g.top},{g.width},{len(g.rows)},"
                           f"{g.advance}}}")
            bits += pack(g)
        self.arrays += (f"static const struct stored_glyph glyphs{index}[] = "
                        f"{{{','.join(entries)}}};\n"
                        f"static const uint8_t bits{index}[] = {{{','.join(map(str, bits))}}};\n")
        self.rows.append(f'{{"{name}", "{alias}", {font[ord("0")].advance}, {ascent}, {descent}, '
                         f'{font[ord("H")].top}, glyphs{index}, COUNT(glyphs{index}), bits{index}'
                         f"{more}}},\n")

    def add_fixed(self, name: str, alias: str, font: Font, stretch: int) -> None:
        cell = font[ord("H")]
        self.add(name, alias, {code: trim(glyph, stretch) for code, glyph in font.items()},
                 cell.top * stretch, (len(cell.rows) - cell.top) * stretch, "")

    def add_sans(self, family: str, size: int, font: Font, fixed: str, zoom: int) -> None:
        font = {code: trim(glyph, 1) for code, glyph in respace(font, size).items()}
        if (family, size) == ("sans", 8):
            font[ord("S")] = font[ord("S")]._replace(rows=SMALL_S)
        accent, tail = font[ord("É")], font[ord("g")]
        self.add(f"{family}-{size}", family if size == SANS_USUAL else "", font, accent.top,
                 len(tail.rows) - tail.top,
                 f", &builtin_fonts[{[row[0] for row in FONTS].index(fixed)}], {zoom}")

    def text(self) -> str:
        return (f'#include "daemon/render/font.h"\n{self.arrays}'
                f"const struct font builtin_fonts[] = {{\n{''.join(self.rows)}{{0}}}};\n"
                f"const struct font *const sans_fonts = &builtin_fonts[{len(FONTS)}];\n")


def main(folder: Path, output: Path) -> None:
    source = Source()
    for name, alias, file, stretch in FONTS:
        source.add_fixed(name, alias, read_fixed(folder, file), stretch)
    for size, file, regular, bold, zoom in SANS:
        source.add_sans("sans", size, read_font(folder.parent, file.format("R")), regular, zoom)
        source.add_sans("sans-bold", size, read_font(folder.parent, file.format("B")), bold, zoom)
    for name, file in MONO.items():
        source.add_fixed(name, "", with_plain_dots(read_fixed(folder, file)), 1)
    output.write_text(source.text())


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
