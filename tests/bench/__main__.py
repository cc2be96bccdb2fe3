"""Measures oledd on the simulated board, and prints the tables of docs/performance.md."""
import importlib
import sys
from pathlib import Path

PARTS = ["bus", "footprint", "day", "latency", "stalls", "growth", "writes"]

sys.path.append(str(Path(__file__).parents[1] / "e2e"))
if not set(sys.argv[1:]) <= set(PARTS):
    sys.exit(f"usage: ./dev bench [{'|'.join(PARTS)}]...")
for part in sys.argv[1:] or PARTS:
    importlib.import_module(part).run()
