"""The solve against the plain PuLP program: same options, scaled rows, zero gap, no presolve.

Run it with `python benchmarks/solver.py`. The baseline is the faster of HiGHS and CBC, each
stopped at a cap; a stopped run counts as the cap, so its ratio is a lower bound.
"""

import multiprocessing
import os
import signal
from dataclasses import dataclass
from math import inf
from multiprocessing.connection import Connection
from statistics import geometric_mean
from time import perf_counter

import numpy as np

from relopt.optimizer.problem import Effort, Goal, Problem, Slot
from relopt.optimizer.solver import program
from relopt.optimizer.solver.aim import Clock, aim_of
from relopt.optimizer.solver.plain import minimise
from relopt.optimizer.solver.solve import solve
from relopt.optimizer.solver.table import table_of
from relopt.purchasing.tariff import Tariff, Tier
from relopt.tables.errors import InputError

# Lines, and the baseline's cap in seconds.
SIZES = {1_000: 20.0, 3_000: 25.0, 10_000: 35.0}
# At this size the baseline finishes, which shows that the costs are equal.
SMALL, SMALL_CAP_S = 100, 20.0
SEEDS = (1, 2, 3)
BOARDS = 100
FAMILIES = 12
# Ten ratings in five grades make 50 options. Each grade has a price factor and a rate factor.
RATINGS = 10
GRADES = np.array([(1, 1), (1.6, 0.6), (3, 0.35), (8, 0.15), (30, 0.04)])


def synthetic(lines: int, seed: int, boards: int = BOARDS) -> tuple[Problem, Goal]:
    """Make a board-like problem, with a target a third of the cheapest design's hazard.

    Lines of one family and value share a tariff for each type, with three price breaks. Most
    values are on one to three lines and a few on many. Half of the lines have their own stress.
    """
    rng = np.random.default_rng(seed)
    rating = np.tile(np.arange(RATINGS), len(GRADES))
    price_factor, rate_factor = np.repeat(GRADES, RATINGS, axis=0).T
    options = len(rating)
    families = []
    for _ in range(FAMILIES):
        prices = 10 ** rng.uniform(-2, 0.3) * price_factor * 1.25**rating
        prices *= rng.lognormal(0, 0.15, options)
        rates = 10 ** rng.uniform(-9.5, -7.5) * rate_factor * rng.lognormal(0, 0.1, options)
        families.append((rates, [_tariff(rng, price) for price in prices]))
    slots, tariffs = [], []
    while len(slots) < lines:
        rates, offers = families[rng.integers(FAMILIES)]
        lots = len(tariffs) + np.arange(options)[:, None]
        tariffs += offers
        for _ in range(min(rng.zipf(2.5), 30, lines - len(slots))):
            parts = min(rng.zipf(2.0), 40)
            load = (0.5 if rng.random() < 0.5 else rng.uniform(0.1, 0.8)) / 1.4**rating
            slot = Slot(
                name=f"line {len(slots)}",
                hazard=parts * rates * (1 + (load / 0.4) ** 2) * 1000,
                cost=np.full(options, 0.01 * parts * boards),
                usage=np.zeros((options, 0)),
                changed=(np.arange(options) > 0).astype(np.int64),
                lots=lots,
                pieces=np.full((options, 1), parts * boards),
            )
            slots.append(slot)
    target = sum(slot.hazard[0] for slot in slots) / 3
    return Problem(slots=tuple(slots), tariffs=tuple(tariffs)), Goal(max_hazard=float(target))


def _tariff(rng: np.random.Generator, price: float) -> Tariff:
    breaks = [(1, 100, 1000), (10, 500, 5000), (1, 25, 250)][rng.integers(3)]
    shares = (1, rng.uniform(0.6, 0.85), rng.uniform(0.35, 0.55))
    pairs = zip(shares, breaks, strict=True)
    return Tariff(tuple(Tier(round(price * share, 4), least) for share, least in pairs))


@dataclass(frozen=True)
class Baseline:
    solver: str
    seconds: float
    cost: float
    finished: bool


def plain_here(problem: Problem, goal: Goal, solver: str, cap_s: float) -> Baseline:
    start = perf_counter()
    clock = Clock(Effort(solver=solver, time_limit_s=cap_s))
    aim = aim_of(problem, goal)
    # The least cost only: the baseline is spared the tie-break on changes.
    outcome = minimise(table_of(problem), aim, clock, None)
    seconds = min(perf_counter() - start, cap_s)
    return Baseline(solver, seconds, aim.value(outcome.design), outcome.proven)


def _plain(problem: Problem, goal: Goal, solver: str, cap_s: float, pipe: Connection) -> None:
    os.setsid()  # So that CBC ends with this process if it overruns.
    pipe.send(plain_here(problem, goal, solver, cap_s))


def plain(problem: Problem, goal: Goal, solver: str, cap_s: float) -> Baseline:
    """Run the plain program in a process of its own, because solvers overrun their limits."""
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()
    child = context.Process(target=_plain, args=(problem, goal, solver, cap_s, theirs))
    child.start()
    try:
        return ours.recv() if ours.poll(cap_s + 2) else Baseline(solver, cap_s, inf, False)
    finally:
        if child.pid and child.is_alive():
            os.killpg(child.pid, signal.SIGKILL)
        child.join()


def solvers() -> list[str]:
    try:
        program.cbc_path()
    except InputError:
        return ["highs"]
    return ["highs", "cbc"]


def _measure(lines: int, seed: int, cap_s: float) -> tuple[float, bool, str]:
    problem, goal = synthetic(lines, seed)
    start = perf_counter()
    solution = solve(problem, goal, Effort())
    seconds = perf_counter() - start
    assert solution and solution.optimal
    runs: list[Baseline] = []
    for solver in solvers():
        runs.append(plain(problem, goal, solver, min([cap_s, *(run.seconds for run in runs)])))
    best = min(runs, key=lambda run: (not run.finished, run.seconds, run.cost))
    excess = best.cost / solution.cost - 1
    assert all(run.cost >= solution.cost * (1 - 1e-9) for run in runs), "the baseline is cheaper"
    assert not best.finished or excess <= 1e-8, "the costs differ"
    verdict = "equal" if excess <= 1e-8 else f"{excess:.1e} dearer" if excess < inf else "no design"
    ratio, least = best.seconds / seconds, "" if best.finished else "≥ "
    baseline = f"{best.seconds:.1f} ({best.solver if best.finished else 'cap'})"
    row = f"| {lines:,} | {seed} | {seconds:.2f} | {baseline} | {least}{ratio:.0f}× | {verdict} |"
    return ratio, best.finished, row


def run() -> list[str]:
    results = [_measure(lines, seed, cap) for lines, cap in SIZES.items() for seed in SEEDS]
    ratios, finished, rows = zip(*results, strict=True)
    return [
        "| Lines × 50 options | Seed | relopt, s | Plain program, s | Ratio | Its cost |",
        "|---:|---:|---:|---:|---:|---|",
        *(_measure(SMALL, seed, SMALL_CAP_S)[2] for seed in SEEDS),
        *rows,
        "",
        f"Geometric mean from {min(SIZES):,} lines up: {geometric_mean(ratios):.0f}× (aim: ≥ 10×). "
        f"The plain program hit its cap in {finished.count(False)} of those {len(rows)} runs; "
        "each counts as the cap.",
    ]


if __name__ == "__main__":
    print("\n".join(run()))
