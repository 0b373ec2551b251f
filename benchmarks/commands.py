"""Whole commands against each other, in the CPU time of a process each."""

import os
import re
import subprocess
import sys
from collections.abc import Iterator
from compileall import compile_dir
from math import exp
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from boards import SHARES, Bench, Board, Case, boms, case_of

from relopt import api

RELOPT = [sys.executable, "-c", "from relopt.cli.main import main; main()"]
IMPORTS = [sys.executable, "-c", "import sqlmodel, pulp, typer, rich.table, pluggy"]
# A child's peak memory starts at its parent's, so a small process starts and measures each command.
LAUNCHER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
"""
HALFWAY = SHARES.index(0.5)


class Usage(NamedTuple):
    seconds: float
    peak_mb: float


def once(command: list[str]) -> Usage:
    # Idle BLAS threads would count as CPU time.
    env = os.environ | {"OMP_NUM_THREADS": "1"}
    launch = [sys.executable, "-S", "-c", LAUNCHER, *command]
    seconds, peak_kb = subprocess.check_output(launch, env=env).split()
    return Usage(float(seconds), int(peak_kb) / 1024)


def best_of(repeats: int, *commands: list[str]) -> list[Usage]:
    """Run the commands in turn, so that a busy moment falls on all alike."""
    rounds = [[once(command) for command in commands] for _ in range(repeats)]
    return [min(runs) for runs in zip(*rounds, strict=True)]


def command(name: str, board: Board, catalog: Path, *more: object) -> list[str]:
    return [*RELOPT, name, str(board.path), "--catalog", str(catalog), *map(str, more)]


def target(hazard: float) -> tuple[str, str]:
    return "--target", repr(exp(-hazard))


def against_predict(case: Case, catalog: Path, repeats: int) -> float:
    """Return `choose` over `predict`, at the goal that takes the solver longest."""
    given = (case.board, catalog, "--method", case.method, "--qty", case.quantity)
    choose = command("choose", *given, *target(case.limits[case.slowest]))
    predicting, choosing = best_of(repeats, command("predict", *given), choose)
    return choosing.seconds / predicting.seconds


def real_boards(bench: Bench, catalog: Path) -> Iterator[str]:
    yield "| Boards | Cases | `choose` over `predict`, mean | Worst | Worst case |"
    yield "|---|--:|--:|--:|---|"
    for kind in dict.fromkeys(case.board.kind for case in bench.cases):
        cases = [case for case in bench.cases if case.board.kind == kind]
        ratios = [against_predict(case, catalog, 1) for case in cases]
        mean, repeated = geometric_mean(ratios), set[int]()
        # The largest of many single runs is mostly noise, so the worst ones are timed again.
        while (worst := ratios.index(max(ratios))) not in repeated and len(repeated) < 4:
            ratios[worst] = against_predict(cases[worst], catalog, 1 if bench.quick else 3)
            repeated.add(worst)
        yield f"| {kind} | {len(cases)} | {mean:.2f}× | {ratios[worst]:.2f}× | {cases[worst]} |"


def other_outputs(bench: Bench, catalog: Path) -> Iterator[str]:
    yield "| Board | `choose`, s | With HTML | 100-point `frontier` | With the list synced |"
    yield "|---|--:|--:|--:|--:|"
    for board in bench.boards[: 1 if bench.quick else 4]:
        case = case_of(board, bench.catalog)
        assert case
        choose = command("choose", board, catalog, *target(case.limits[HALFWAY]))
        others = [
            [*choose, "-o", str(bench.folder / "report.html")],
            command("frontier", board, catalog, "--points", 100),
        ]
        if bench.synced:
            with api.open_catalog(bench.synced) as synced:
                listed = case_of(board, synced)
            assert listed
            others.append(command("choose", board, bench.synced, *target(listed.limits[HALFWAY])))
        plain, *usages = best_of(1, choose, *others)
        ratios = [*(f"{usage.seconds / plain.seconds:.2f}×" for usage in usages), ""][:3]
        yield f"| {board.name} | {plain.seconds:.2f} | {' | '.join(ratios)} |"


def start_up(bench: Bench, catalog: Path) -> Iterator[str]:
    board = Board(boms()[0].name, boms()[0])
    case = case_of(board, bench.catalog)
    assert case
    choose = command("choose", board, catalog, *target(case.limits[HALFWAY]))
    commands = (IMPORTS, [*RELOPT, "--help"], command("predict", board, catalog), choose)
    imports, *usages = best_of(2 if bench.quick else 5, *commands)
    yield f"| Command | Seconds | Over the imports ({imports.seconds:.2f} s) |\n|---|--:|--:|"
    names = ("`--help`", f"`predict` on {board.name}", "`choose` on it")
    for name, usage in zip(names, usages, strict=True):
        yield f"| {name} | {usage.seconds:.2f} | {usage.seconds / imports.seconds:.2f}× |"


def run(bench: Bench) -> Iterator[str]:
    # An installed package comes compiled; an editable one may not be.
    compile_dir(Path(api.__file__).parents[1], rx=re.compile(r"/\.venv/"), quiet=2)
    for table in (real_boards, other_outputs, start_up):
        yield from table(bench, bench.folder / "starter.db")
        yield ""
