#!/usr/bin/env python3
"""Writes the products as C, so that the daemon needs no file to know them.

usage: make_products.py OUTPUT PRODUCT.conf...
"""
import configparser
import json
import sys
from pathlib import Path

FACTS = ["title", "signs", "fan", "note"]  # Of [product], as in struct product.


def row(path: Path) -> str:
    file = configparser.ConfigParser(interpolation=None)
    file.read(path, encoding="utf-8")
    facts = dict(file["product"])
    if not {"title", "source"} <= facts.keys() <= {"source", *FACTS}:
        sys.exit(f"{path}: [product] needs title and source, and may have {', '.join(FACTS[1:])}")
    file.remove_section("product")
    settings = "".join(f"[{name}]\n" + "".join("=".join(pair) + "\n" for pair in file.items(name))
                       for name in file.sections())
    strings = [path.stem, *(facts.get(key, "") for key in FACTS), settings]
    return f"    {{{', '.join(map(json.dumps, strings))}}},\n"


def main(output: str, *products: str) -> None:
    rows = map(row, sorted(map(Path, products), key=lambda path: path.stem))
    Path(output).write_text('#include "daemon/config/products.h"\n\n'
                            "const struct product products[] = {\n"
                            + "".join(rows) + "    {0},\n};\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
