"""What a sync of the jlcparts list costs, and what the list then costs `choose`.

Run it with `python benchmarks/sync.py FOLDER [ARGUMENT]...`. FOLDER holds the list's manifest and
shards, and any other arguments are those of `choose`.
Every figure is the CPU time of a process of its own, and each ratio is from one run.
"""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from relopt import api

RELOPT = "from relopt.cli.main import main; main()"
BARE = """
import gc, gzip, json, pathlib, sys
gc.disable()
folder = pathlib.Path(sys.argv[1])
json.loads(gzip.decompress((folder / "attributes-lut.json.gz").read_bytes()))
for shard in folder.glob("components-*.jsonl.gz"):
    for line in gzip.decompress(shard.read_bytes()).splitlines():
        json.loads(line)
"""
CHOOSE = ("--example", "strain-gauge", "--target", "0.99", "--time-limit", "60")
REPEATS = 3


def measure(program: str, *arguments: object) -> tuple[float, float]:
    """Return a Python program's CPU seconds and peak megabytes."""
    command = [sys.executable, "-c", program, *map(str, arguments)]
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"this failed: {' '.join(command[3:])}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000


def row(step: str, cost: tuple[float, float], base_seconds: float, catalog: Path) -> str:
    figures = f"{cost[0]:.1f} | {cost[0] / base_seconds:.2f} | {cost[1]:.0f}"
    return f"| {step} | {figures} | {catalog.stat().st_size / 1e6:.0f} |"


def run(folder: str, *design: str) -> Iterator[str]:
    yield "| Step | CPU s | Ratio | Peak MB | Catalogue MB |\n|---|--:|--:|--:|--:|"
    with TemporaryDirectory() as scratch:
        starter, synced = Path(scratch, "starter.db"), Path(scratch, "synced.db")
        api.create_catalog(starter)
        shutil.copy(starter, synced)
        bare = measure(BARE, folder)
        yield row("Unzip and parse", bare, bare[0], synced)
        for step in ("First sync", "Second sync"):
            sync = ("catalog", "sync", "jlcparts", "--from", folder, "--catalog", synced)
            yield row(step, measure(RELOPT, *sync), bare[0], synced)
        choose = ("choose", *(design or CHOOSE), "--catalog")
        rounds = [
            [measure(RELOPT, *choose, catalog) for catalog in (starter, synced)]
            for _ in range(REPEATS)
        ]
        plain, listed = map(min, zip(*rounds, strict=True))
        yield row("`choose`, starter catalogue", plain, plain[0], starter)
        yield row("`choose`, after the sync", listed, plain[0], synced)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit("usage: python benchmarks/sync.py FOLDER [ARGUMENT OF CHOOSE]...")
    for line in run(*sys.argv[1:]):
        print(line, flush=True)
