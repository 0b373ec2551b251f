"""Run every benchmark, or those named, and print the figures as Markdown."""

import sys
from importlib import import_module

BENCHMARKS = ("solver", "boards", "fyffe", "commands", "catalog")

if __name__ == "__main__":
    names = sys.argv[1:] or BENCHMARKS
    if not set(names) <= set(BENCHMARKS):
        sys.exit(f"usage: python benchmarks/run.py [{' | '.join(BENCHMARKS)}]...")
    for name in names:
        print(f"## {name.capitalize()}\n", *import_module(name).run(), "", sep="\n", flush=True)
