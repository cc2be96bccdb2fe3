#!/usr/bin/env python3
"""Writes the products as C, so that the daemon needs no file to know them.

usage: make_products.py OUTPUT programs.ini PRODUCT.conf...
"""
import configparser
import json
import sys
from pathlib import Path

FACTS = ["title", "signs", "note"]  # Of [product], as in struct product.


def read(path: Path) -> configparser.ConfigParser:
    file = configparser.ConfigParser(interpolation=None)
    file.read(path, encoding="utf-8")
    return file


def program_row(program: configparser.SectionProxy) -> str:
    fields = [program["words"], " ".join(program["advice"].split()),
              program.get("commands", "").strip(), program.getboolean("runs_fan")]
    return f"    {{{', '.join(map(json.dumps, fields))}}},\n"


def product_row(path: Path, programs: list[str]) -> str:
    file = read(path)
    facts = dict(file["product"])
    if not {"title", "source"} <= facts.keys() <= {"source", "program", *FACTS}:
        sys.exit(f"{path}: [product] needs title and source, and may have signs, program and note")
    program = "NULL"
    if "program" in facts:
        if facts["program"] not in programs:
            sys.exit(f"{path}: programs.ini has no [{facts['program']}]")
        program = f"&vendor_programs[{programs.index(facts['program'])}]"
    file.remove_section("product")
    settings = "".join(f"[{name}]\n" + "".join("=".join(pair) + "\n" for pair in file.items(name))
                       for name in file.sections())
    strings = [path.stem, *(facts.get(key, "") for key in FACTS), settings]
    return f"    {{{', '.join(map(json.dumps, strings))}, {program}}},\n"


def table(kind: str, rows: list[str]) -> str:
    return f"\nconst struct {kind} {kind}s[] = {{\n{''.join(rows)}    {{0}},\n}};\n"


def main(output: str, programs_path: str, *products: str) -> None:
    programs = read(Path(programs_path))
    names = programs.sections()
    paths = sorted(map(Path, products), key=lambda path: path.stem)
    Path(output).write_text('#include "daemon/config/products.h"\n'
                            + table("vendor_program", [program_row(programs[n]) for n in names])
                            + table("product", [product_row(path, names) for path in paths]))


if __name__ == "__main__":
    main(*sys.argv[1:])
