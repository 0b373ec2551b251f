"""What each stage of the solver saves: the time of the same solves without it."""

from collections.abc import Iterator
from dataclasses import replace
from unittest.mock import patch

import numpy as np
from boards import Bench, case_of, cpu_seconds
from scaling import own_types

from relopt import api
from relopt.optimizer.problem import Effort, Goal, Problem
from relopt.optimizer.solver.master import branching, knapsack, search
from relopt.optimizer.solver.presolve import clusters
from relopt.optimizer.solver.pricing import subgradient
from relopt.optimizer.solver.solve import solve

CAP_S = 2.0
STAGES = {
    "Dominated lots": (search, "dominated_rows", lambda table: np.zeros(len(table.slot), bool)),
    "Enumeration of small clusters": (clusters, "_MOST_CELLS_EACH", 0),
    "Subgradient steps": (subgradient, "_ROUNDS", (1,)),
    "Branching": (branching, "_MOST_NODES", 0),
    "Core passes of the knapsack": (knapsack, "_CORES", ()),
}


def seconds(goals: list[tuple[Problem, Goal]]) -> float:
    start = cpu_seconds()
    for problem, goal in goals:
        solve(replace(problem), goal, Effort(time_limit_s=CAP_S))
    return cpu_seconds() - start


def run(bench: Bench) -> Iterator[str]:
    board, path = own_types(bench, 300)
    with api.open_catalog(path) as catalog:
        own = case_of(board, catalog)
    settings = {"special_order": "always", "part_cost": 0, "change_cost": 0, "respin_cost": 0}
    kinds = {
        "Circuits": [case for case in bench.cases if case.board.kind != "Stressed BOMs"][::5],
        "Stressed BOMs": [case for case in bench.cases if case.board.kind == "Stressed BOMs"][::4],
        "The same, special orders, no one-off costs": [
            case_of(board, bench.catalog, **settings) for board in bench.boards[:3]
        ],
        "Own types": [own],
    }
    sets = [
        [(c.problem, Goal(max_hazard=limit)) for c in cases if c for limit in c.limits[1:4]]
        for cases in kinds.values()
    ]
    yield f"| Without | {' | '.join(kinds)} |\n|---|{'--:|' * len(kinds)}"
    for name, change in STAGES.items():
        ratios = []
        for goals in sets:
            whole = seconds(goals)
            with patch.object(*change):
                ratios.append(f"{seconds(goals) / whole:.1f}×")
        yield f"| {name} | {' | '.join(ratios)} |"
