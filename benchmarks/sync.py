"""What a sync of the jlcparts list costs, and what the list then costs `choose`.

Run it with `python benchmarks/sync.py FOLDER [BOM]`, where FOLDER holds the list's manifest and
shards. Every figure is the CPU time of a process of its own, and each ratio is from one run.
"""

import os
import shutil
import subprocess
import sys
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
REPEATS = 3


def measure(program: str, *arguments: object) -> tuple[float, float]:
    """Return a Python program's CPU seconds and peak megabytes."""
    command = [sys.executable, "-c", program, *map(str, arguments)]
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"this failed: {' '.join(command[3:])}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000


def run(folder: str, bom: str = "") -> list[str]:
    design = [bom] if bom else ["--example", "strain-gauge", "--target", "0.99"]
    lines = ["| Step | CPU s | Ratio | Peak MB | Catalogue MB |", "|---|--:|--:|--:|--:|"]

    def add(step: str, cost: tuple[float, float], base_seconds: float, catalog: Path) -> None:
        figures = f"{cost[0]:.1f} | {cost[0] / base_seconds:.2f} | {cost[1]:.0f}"
        lines.append(f"| {step} | {figures} | {catalog.stat().st_size / 1e6:.0f} |")

    with TemporaryDirectory() as scratch:
        starter, synced = Path(scratch, "starter.db"), Path(scratch, "synced.db")
        api.create_catalog(starter)
        shutil.copy(starter, synced)
        bare = measure(BARE, folder)
        add("Unzip and parse", bare, bare[0], synced)
        for step in ("First sync", "Second sync"):
            sync = ("catalog", "sync", "jlcparts", "--from", folder, "--catalog", synced)
            add(step, measure(RELOPT, *sync), bare[0], synced)
        rounds = [
            [measure(RELOPT, "choose", *design, "--catalog", one) for one in (starter, synced)]
            for _ in range(REPEATS)
        ]
        plain, listed = map(min, zip(*rounds, strict=True))
        add("`choose`, starter catalogue", plain, plain[0], starter)
        add("`choose`, after the sync", listed, plain[0], synced)
    return lines


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit("usage: python benchmarks/sync.py FOLDER [BOM]")
    print(*run(*sys.argv[1:]), sep="\n")
