"""The redundancy allocation problem of Fyffe, Hines and Lee (1968): 33 weight limits, two ways.

Run it with `python benchmarks/fyffe.py [FILE]`, after installing the `bench` extra. FILE holds the
parts and the optima. With mixing, the solve is timed against RePyability's `allocate_redundancy`.
Our time includes listing every mix of parts; neither side's includes imports.
"""

import json
import sys
from collections.abc import Callable
from itertools import combinations_with_replacement
from math import exp
from pathlib import Path
from statistics import geometric_mean
from time import perf_counter
from typing import Any

import numpy as np

from relopt.optimizer.problem import Effort, Goal, Problem, Slot
from relopt.optimizer.solver.solve import solve
from relopt.purchasing.tariff import Tariff, Tier

CASES = Path(__file__).resolve().parents[2] / "shared" / "cases" / "fyffe.json"


def reliability(data: dict[str, Any], weight_limit: int, *, mixing: bool) -> float:
    slots, tariffs = [], []
    for parts in data["subsystems"]:
        kinds = len(parts)
        # One further kind stands for an empty place, so the last mix, all empty, is left out.
        mixes = combinations_with_replacement(range(kinds + 1), data["max_parts_per_subsystem"])
        counts = (np.array(list(mixes))[:-1, :, None] == np.arange(kinds)).sum(axis=1)
        counts = counts if mixing else counts[(counts > 0).sum(axis=1) == 1]
        failure = np.prod(np.array([1 - part["reliability"] for part in parts]) ** counts, axis=1)
        slot = Slot(
            name=f"subsystem {len(slots) + 1}",
            hazard=-np.log1p(-failure),
            cost=np.zeros(len(counts)),
            usage=counts @ np.array([[float(part["weight"])] for part in parts]),
            changed=np.zeros(len(counts), dtype=np.int64),
            lots=np.where(counts > 0, len(tariffs) + np.arange(kinds), -1),
            pieces=counts,
        )
        slots.append(slot)
        tariffs += [Tariff((Tier(part["cost"]),)) for part in parts]
    problem = Problem(slots=tuple(slots), tariffs=tuple(tariffs), caps=(weight_limit,))
    solution = solve(problem, Goal(minimise="hazard", max_cost=data["cost_limit"]), Effort())
    assert solution and solution.optimal
    return exp(-solution.hazard)


def rival(data: dict[str, Any]) -> Callable[[int], float]:
    """Return RePyability's solve for a weight limit, with its diagram already built."""
    from repyability import ComponentOption, NonRepairableRBD
    from surpyval import FixedEventProbability

    options = {
        f"subsystem {number}": [
            ComponentOption(
                str(kind), part["reliability"], cost={key: part[key] for key in ("cost", "weight")}
            )
            for kind, part in enumerate(parts)
        ]
        for number, parts in enumerate(data["subsystems"], 1)
    }
    edges = list(zip(["in", *options], [*options, "out"], strict=True))
    diagram = NonRepairableRBD(edges, {n: FixedEventProbability.from_params(0.1) for n in options})

    def allocate(weight_limit: int) -> float:
        budget = {"cost": data["cost_limit"], "weight": weight_limit}
        most = data["max_parts_per_subsystem"]
        return diagram.allocate_redundancy(options, budget=budget, max_units=most).reliability

    return allocate


def run(_bench: object = None, cases: Path = CASES) -> list[str]:
    if not cases.is_file():
        return ["Skipped: the file of Fyffe's parts and optima was not found."]
    data = json.loads(cases.read_text(encoding="utf-8"))
    allocate = rival(data)
    matched, ours, theirs = 0, [], []
    for instance in data["instances"]:
        limit = instance["weight_limit"]
        start = perf_counter()
        mixed = reliability(data, limit, mixing=True)
        middle = perf_counter()
        other = allocate(limit)
        ours.append(middle - start)
        theirs.append(perf_counter() - middle)
        assert abs(mixed - other) < 1e-11, f"the two optima differ at weight {limit}"
        found = {"with_mixing": mixed, "without_mixing": reliability(data, limit, mixing=False)}
        matched += sum(abs(instance[way]["reliability"] - p) < 1e-11 for way, p in found.items())
    ratio = geometric_mean(np.divide(theirs, ours).tolist())
    return [
        "| Optima reproduced | relopt with mixing, s | RePyability, s | Ratio (aim: ≥ 3×) |",
        "|---:|---:|---:|---:|",
        f"| {matched} of {2 * len(ours)} | {sum(ours):.2f} | {sum(theirs):.2f} | {ratio:.1f}× |",
        "",
        f"Times are totals over {len(ours)} weight limits; the ratio is their geometric mean.",
    ]


if __name__ == "__main__":
    print("\n".join(run(None, *map(Path, sys.argv[1:2]))))
