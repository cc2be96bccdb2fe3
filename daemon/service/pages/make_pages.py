#!/usr/bin/env python3
"""Writes the built-in pages as C, so that the daemon needs no file to show them.

usage: make_pages.py OUTPUT NAME.page...
"""
import json
import sys
from pathlib import Path


def row(path: Path) -> str:
    lines = path.read_text(encoding="utf-8").splitlines(keepends=True)
    text = "".join(line for line in lines if not line.startswith("#"))
    return f'    {{"{path.stem}", {json.dumps(text, ensure_ascii=False)}}},\n'


def main(output: str, *pages: str) -> None:
    Path(output).write_text('#include "daemon/service/pages/pages.h"\n\n'
                            "const struct builtin_page builtin_pages[] = {\n"
                            + "".join(row(Path(page)) for page in pages) + "    {0},\n};\n",
                            encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
