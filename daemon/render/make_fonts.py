#!/usr/bin/env python3
"""Writes the built-in fonts as C, from the distribution's public-domain misc-fixed PCF files.

usage: make_fonts.py FOLDER OUTPUT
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
# Latin, Greek, Cyrillic, Vietnamese, punctuation, currencies, arrows, signs, boxes and ticks.
RANGES = [(0x20, 0x7E), (0xA0, 0x17F), (0x192, 0x192), (0x1A0, 0x1B0), (0x218, 0x21B),
          (0x2C6, 0x2DD), (0x384, 0x4FF), (0x1E9E, 0x1EF9), (0x2010, 0x2027), (0x2030, 0x203A),
          (0x20AC, 0x20AC), (0x2103, 0x2126), (0x2190, 0x2195), (0x2212, 0x221E), (0x2248, 0x2265),
          (0x2500, 0x25CF), (0x2713, 0x2718)]
METRICS, BITMAPS, ENCODINGS = 1 << 2, 1 << 3, 1 << 5


class Glyph(NamedTuple):
    advance: int
    top: int  # Rows above the baseline.
    rows: list[bytes]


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
        stride, size = -(-(right - left) // (8 * pad)) * pad, (advance + 7) // 8
        starts = (bitmaps.at + offset + row * stride for row in range(ascent + descent))
        words = (data[at:at + stride].ljust(4, b"\0") for at in starts)
        rows = (int.from_bytes(word, "big") >> left for word in words)
        yield Glyph(advance, ascent, [row.to_bytes(4, "big")[:size] for row in rows])


def read_font(folder: Path, name: str) -> dict[int, Glyph]:
    packed = folder / f"{name}.pcf.gz"
    data = gzip.decompress(packed.read_bytes()) if packed.exists() else (
        folder / f"{name}.pcf").read_bytes()
    glyphs, table = list(read_glyphs(data)), Table(data, ENCODINGS)
    low, high, first, last, _ = table.take("5H")
    codes = [row << 8 | cell for row in range(first, last + 1) for cell in range(low, high + 1)]
    font = {code: glyphs[index] for code, index in zip(codes, table.take(f"{len(codes)}H"))
            if index != 0xFFFF}
    if name.endswith("B"):  # The bold cuts have fewer characters.
        font = {**read_font(folder, name[:-1]), **font}
    for accented, plain in zip("ЀѐЍѝ", "ЕеИи"):  # The small fonts lack these, or leave them blank.
        if ord(accented) not in font or not any(map(any, font[ord(accented)].rows)):
            font[ord(accented)] = font[ord(plain)]
    return font


def trim(glyph: Glyph, stretch: int) -> Glyph:
    inked = [y for y, row in enumerate(glyph.rows) if any(row)]
    rows = glyph.rows[inked[0]:inked[-1] + 1] if inked else []
    top = (glyph.top - inked[0]) * stretch if inked else 0
    return Glyph(glyph.advance, top, [row for row in rows for _ in range(stretch)])


def define(index: int, font: dict[int, Glyph], stretch: int) -> str:
    codes = [code for first, last in RANGES for code in range(first, last + 1) if code in font]
    bits, entries = b"", []
    for code in codes:
        glyph = trim(font[code], stretch)
        entries.append(f"{{{code},{len(bits)},{glyph.top},{len(glyph.rows)}}}")
        bits += b"".join(glyph.rows)
    return (f"static const struct stored_glyph glyphs{index}[] = {{{','.join(entries)}}};\n"
            f"static const uint8_t bits{index}[] = {{{','.join(map(str, bits))}}};\n")


def main(folder: Path, output: Path) -> None:
    text, table = '#include "daemon/render/font.h"\n', ""
    for index, (name, alias, file, stretch) in enumerate(FONTS):
        font = read_font(folder, file)
        cell = font[ord("H")]
        text += define(index, font, stretch)
        table += (f'{{"{name}", "{alias}", {cell.advance}, {cell.top * stretch}, '
                  f"{(len(cell.rows) - cell.top) * stretch}, {trim(cell, stretch).top}, "
                  f"glyphs{index}, COUNT(glyphs{index}), bits{index}}},\n")
    output.write_text(f"{text}const struct font builtin_fonts[] = {{\n{table}{{0}}}};\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
