"""Whole commands against each other: start-up, the frontier, and ten times the lines.

Run it with `python benchmarks/commands.py`.
"""

import os
import random
import re
import subprocess
import sys
from compileall import compile_dir
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from boards import binding_target, largest_board

from relopt import api

RELOPT = [str(Path(sys.executable).with_name("relopt"))]
IMPORTS = [sys.executable, "-c", "import sqlmodel, pulp, typer, rich.table, pluggy"]
E24 = (
    10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 30, 33, 36, 39, 43, 47, 51, 56, 62, 68, 75, 82, 91,
)  # fmt: skip


@dataclass(frozen=True)
class Usage:
    seconds: float
    peak_mb: float


def once(command: list[str]) -> Usage:
    start = perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{' '.join(command)} failed")
    return Usage(perf_counter() - start, usage.ru_maxrss / 1024)


def best_of(repeats: int, *commands: list[str]) -> list[Usage]:
    """Run the commands in turn, so that a busy moment falls on all alike."""
    rounds = [[once(command) for command in commands] for _ in range(repeats)]
    return [min(runs, key=lambda usage: usage.seconds) for runs in zip(*rounds, strict=True)]


def write_board(path: Path, lines: int) -> None:
    """Write a synthetic BOM of one part a row, each with a stress of its own."""
    rng = random.Random(1)
    rows = ["ref,value,package,op_power,op_voltage"]
    for number in range(1, lines + 1):
        if number % 2:
            ohms = rng.choice(E24) * 10 ** rng.randrange(3)
            rows.append(
                f"R{number},{ohms},{rng.choice(['0603', '0805'])},{rng.uniform(0.001, 0.07):.5f},"
            )
        else:
            farads = f"{rng.choice(E24[::4]) * 10 ** rng.randrange(2, 4)}p"
            rows.append(
                f"C{number},{farads} 50V "
                f"X7R,{rng.choice(['0603', '0805'])},,{rng.uniform(1, 35):.3f}"
            )
    path.write_text("\n".join(rows), encoding="utf-8")


def choose_command(board: Path, catalog: Path) -> list[str]:
    with api.open_catalog(catalog) as parts:
        target = binding_target(api.load_design(board, parts))
    return [*RELOPT, "choose", str(board), "--catalog", str(catalog), "--target", repr(target)]


def row(name: str, part: Usage, whole: Usage, aim: str) -> str:
    return (
        f"| {name} | {part.seconds:.2f} s | {whole.seconds:.2f} "
        f"s | {part.seconds / whole.seconds:.2f}× | {aim} |"
    )


def run() -> list[str]:
    """Return the report, as lines of Markdown."""
    # An installed package comes compiled; an editable one may not be.
    compile_dir(Path(api.__file__).parents[1], rx=re.compile(r"/\.venv/"), quiet=2)
    with TemporaryDirectory() as name:
        folder = Path(name)
        catalog, board = folder / "catalog.db", largest_board()
        once([*RELOPT, "catalog", "init", "--catalog", str(catalog)])
        front = [*RELOPT, "frontier", str(board), "--catalog", str(catalog), "--points", "100"]
        imports, usage, choose, frontier = best_of(
            7, IMPORTS, [*RELOPT, "--help"], choose_command(board, catalog), front
        )
        for lines in (1_000, 10_000):
            write_board(folder / f"{lines}.csv", lines)
        small, large = best_of(
            2, *(choose_command(folder / f"{n}.csv", catalog) for n in (1_000, 10_000))
        )
    return [
        f"Whole commands; the board is {board.name}.",
        "",
        "| Measured, against | Time | Against | Ratio | Aim |",
        "|---|--:|--:|--:|--:|",
        row("`--help`, importing the five main libraries", usage, imports, "≤ 0.5×"),
        row("`choose`, importing them", choose, imports, "≤ 2×"),
        row("A 100-point `frontier`, one `choose`", frontier, choose, "≤ 3×"),
        row("`choose` on 10,000 lines, on 1,000", large, small, "≤ 12×"),
        "",
        f"Peak memory at 10,000 lines: {large.peak_mb:.0f} MB (aim: under 1,000).",
    ]


if __name__ == "__main__":
    print("\n".join(run()))
