"""The solve with and without presolve on real boards, at three order sizes.

Run it with `python benchmarks/boards.py`. It uses the third-party BOMs in `shared/boms` beside the
checkout or, without them, the examples.
"""

import json
from collections.abc import Callable
from functools import partial
from math import exp, isclose
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory
from time import perf_counter

from solver import plain_here, solvers

from relopt import api
from relopt.catalog.changes.starter import create_catalog
from relopt.design.file.reading import examples
from relopt.optimizer.problem import Effort, Goal, Problem
from relopt.optimizer.solver.solve import solve
from relopt.optimizer.tabulate import Tabulation
from relopt.prediction.predict import Predictor

FOLDER = Path(__file__).resolve().parents[2] / "shared" / "boms"
QUANTITIES = (1, 100, 10_000)
CAP_S = 10.0


def real_boards() -> list[Path]:
    """Return the boards, by rising number of parts."""
    if not FOLDER.is_dir():
        return list(examples().values())
    files = json.loads((FOLDER / "manifest.json").read_text(encoding="utf-8"))["files"]
    return [
        FOLDER / entry["name"]
        for entry in sorted(files, key=lambda entry: entry["truth"]["fitted"])
    ]


def largest_board() -> Path:
    return real_boards()[-1]


def halfway_hazard(problem: Problem) -> float:
    """Return the hazard halfway from the cheapest design to the most reliable."""
    ends = [solve(problem, goal, Effort()) for goal in (Goal(), Goal(minimise="hazard"))]
    return sum(end.hazard for end in ends if end) / 2


def binding_target(design: api.Design) -> float:
    return exp(-halfway_hazard(Tabulation(Predictor(design)).problem))


def timed(search: Callable[[], float | None]) -> tuple[float, float | None]:
    """Return the best time of three, and the cost that `search` proved."""
    times, cost = [], None
    while len(times) < 3 and min(times, default=0) < 0.5:
        start = perf_counter()
        cost = search()
        times.append(perf_counter() - start)
    return min(times), cost


def speed_up(problem: Problem) -> tuple[float, bool]:
    """Return the speed-up over the faster solver alone, and whether that one was capped."""
    goal = Goal(max_hazard=halfway_hazard(problem))

    def ours() -> float | None:
        solution = solve(problem, goal, Effort())
        return solution.cost if solution and solution.optimal else None

    def plain(solver: str) -> float | None:
        baseline = plain_here(problem, goal, solver, CAP_S)
        return baseline.cost if baseline.finished else None

    seconds, cost = timed(ours)
    baselines = [timed(partial(plain, solver)) for solver in solvers()]
    proven = [other for _, other in baselines if other is not None]
    if cost is None or not all(isclose(cost, other, rel_tol=1e-7) for other in proven):
        raise AssertionError(f"the costs differ: {cost} against {proven}")
    return min(CAP_S, *(time for time, _ in baselines)) / seconds, not proven


def run() -> list[str]:
    """Return the report, as lines of Markdown."""
    boards = real_boards()
    lines = [
        f"The solve against the plain program on {len(boards)} boards, at equal cost.",
        "",
        "| Boards built | Least speed-up | Geometric mean | Baselines capped |",
        "|--:|--:|--:|--:|",
    ]
    with TemporaryDirectory() as name:
        path = Path(name) / "catalog.db"
        create_catalog(path)
        with api.open_catalog(path) as catalog:
            for quantity in QUANTITIES:
                designs = [api.load_design(board, catalog, quantity=quantity) for board in boards]
                ratios, capped = zip(
                    *(speed_up(Tabulation(Predictor(d)).problem) for d in designs), strict=True
                )
                lines.append(
                    f"| {quantity:,} | {min(ratios):.1f}× | "
                    f"{geometric_mean(ratios):.1f}× | {sum(capped)} |"
                )
    return lines


if __name__ == "__main__":
    print("\n".join(run()))
