"""The solve against HiGHS, CBC and SCIP on the plain program: same options, zero gap.

Every time runs from the problem's numbers to the proof, so it includes building the program. The
baselines are spared the tie-break on changes.
"""

import json
import subprocess
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from math import isclose
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from boards import SHARES, Bench, Case, cpu_seconds, timed_solve

from relopt.optimizer.problem import Effort, Goal, Problem
from relopt.optimizer.solver import program
from relopt.optimizer.solver.core.clock import Clock
from relopt.optimizer.solver.core.criteria import criteria_of
from relopt.optimizer.solver.core.table import table_of
from relopt.optimizer.solver.mip.checking import minimise
from relopt.tables.errors import InputError

CAP_S, HARD_CAP_S = 10.0, 60.0


class Run(NamedTuple):
    """A baseline's CPU seconds, and the cost that it proved; None if it was stopped."""

    seconds: float
    cost: float | None
    solver: str


class Baselines:
    def __init__(self, folder: Path, scip: subprocess.Popen[str]) -> None:
        self._model, self._scip = folder / "model.mps", scip
        self._solvers = ["scip", "highs"]
        with suppress(InputError):
            program.cbc_path()
            self._solvers.append("cbc")

    def fastest(self, problem: Problem, goal: Goal, cap_s: float) -> Run:
        """Return the quickest proof. Each solver is stopped once it is clearly behind the best."""
        best = Run(cap_s, None, "none")
        for solver in self._solvers:
            limit_s = min(cap_s, 1.5 * best.seconds + 0.1)
            start = cpu_seconds()
            if solver == "scip":
                outside_s, cost = self._with_scip(problem, goal, limit_s)
            else:
                criteria = criteria_of(problem, goal)
                clock = Clock(Effort(solver=solver, time_limit_s=limit_s))
                outcome = minimise(table_of(problem), criteria, clock, None)
                outside_s, cost = 0.0, criteria.value(outcome.design) if outcome.proven else None
            seconds = cpu_seconds() - start + outside_s
            if cost is not None and (best.cost is None or seconds < best.seconds):
                best = Run(seconds, cost, solver)
        return best

    def _with_scip(
        self, problem: Problem, goal: Goal, limit_s: float
    ) -> tuple[float, float | None]:
        assert self._scip.stdin and self._scip.stdout
        program.write_model(problem, goal, self._model)
        print(json.dumps([str(self._model), limit_s]), file=self._scip.stdin, flush=True)
        seconds, cost = json.loads(self._scip.stdout.readline())
        return seconds, cost


class Race(NamedTuple):
    ours_s: float
    theirs: Run
    is_equal: bool
    name: str

    @property
    def ratio(self) -> float:
        return self.theirs.seconds / self.ours_s


def race(baselines: Baselines, case: Case, goal: int, cap_s: float) -> Race:
    seconds, solution = case.solves[goal]
    wanted = Goal(max_hazard=case.limits[goal])
    seconds = min(seconds, timed_solve(case.problem, wanted)[0])
    theirs = baselines.fastest(case.problem, wanted, cap_s)
    is_equal = theirs.cost is not None and isclose(theirs.cost, solution.cost, rel_tol=1e-8)
    name = f"{case}, goal {SHARES[goal]:.0%}"
    if theirs.cost is not None and not is_equal:
        print(f"{name}: {solution.cost} against {theirs}", file=sys.stderr)
    return Race(seconds, theirs, is_equal, name)


def row(kind: str, races: list[Race]) -> str:
    ratios = [each.ratio for each in races]
    winners = Counter(each.theirs.solver for each in races).most_common()
    cells = (
        kind,
        f"{sum(each.is_equal for each in races)} of {len(races)}",
        f"{geometric_mean(each.ours_s for each in races):.3f}",
        f"{geometric_mean(each.theirs.seconds for each in races):.3f}",
        f"{geometric_mean(ratios):.1f}×",
        f"{min(ratios):.1f}×",
        sum(ratio < 1 for ratio in ratios),
        ", ".join(f"{solver} {count}" for solver, count in winners),
    )
    return f"| {' | '.join(map(str, cells))} |"


def run(bench: Bench) -> Iterator[str]:
    seconds = [each[0] for case in bench.cases for each in case.solves]
    yield f"All {len(seconds)} optima were proven, the slowest in {max(seconds):.2f} s.\n"
    command = [sys.executable, str(Path(__file__).with_name("scip.py"))]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as scip:
        baselines, races = Baselines(bench.folder, scip), defaultdict[str, list[Race]](list)
        for index, case in enumerate(bench.cases):
            # The goal that is slowest for relopt, and each of the five in turn.
            for goal in sorted({case.slowest, index % len(SHARES)}):
                races[case.board.kind].append(race(baselines, case, goal, CAP_S))
        races[bench.hard.board.name] = [race(baselines, bench.hard, n, HARD_CAP_S) for n in (0, 2)]
    yield "| Boards | Equal cost | relopt, s | Baseline, s | Mean | Worst | Slower | Fastest |"
    yield "|---|--:|--:|--:|--:|--:|--:|---|"
    yield from (row(kind, each) for kind, each in races.items())
    yield ""
    for kind, each in races.items():
        yield f"Worst of {kind}: {min(each, key=lambda one: one.ratio).name}."
