"""The exact figures of a design, from the problem's own numbers and no solver's."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from math import fsum

import numpy as np

from ...problem import Floats, Problem

# The columns of every vector of totals. The caps follow, in the problem's order.
COST, HAZARD, CHANGED, CAPS = range(4)


@dataclass(frozen=True)
class Design:
    """An option for each slot and then a state for each switch, with what they add up to.

    `inner` is the hazard of one copy of each bundle.
    """

    picks: tuple[int, ...]
    totals: Floats
    inner: tuple[float, ...]


def evaluate(problem: Problem, picks: Sequence[int]) -> Design:
    """Add a design up. It costs infinity if it cannot be bought or needs other switch states."""
    states = picks[len(problem.slots) :]
    costs = [problem.fixed_cost]
    demand: Counter[int] = Counter()
    hazards: list[list[float]] = [[] for _ in range(len(problem.bundles) + 1)]
    for slot, pick in zip(problem.slots, picks, strict=False):
        hazards[-1 if slot.bundle is None else slot.bundle].append(slot.hazard[pick])
        for lot, pieces in zip(slot.lots[pick].tolist(), slot.pieces[pick].tolist(), strict=True):
            demand[lot] += pieces
        if any(needs[pick] not in (-1, states[switch]) for switch, needs in slot.needs.items()):
            costs.append(np.inf)
    chosen = list(zip((*problem.slots, *problem.switches), picks, strict=True))
    costs += [item.cost[pick] for item, pick in chosen]
    costs += [problem.tariffs[lot].total(pieces) for lot, pieces in demand.items() if lot >= 0]
    hazard, inner = system_hazard(problem, states, [fsum(part) for part in hazards])
    changed = sum(int(item.changed[pick]) for item, pick in chosen)
    caps = range(len(problem.caps))
    usage = [fsum(item.usage[pick, cap] for item, pick in chosen) for cap in caps]
    return Design(tuple(picks), np.array([fsum(costs), hazard, changed, *usage]), inner)


def system_hazard(
    problem: Problem, states: Sequence[int], sums: Sequence[float]
) -> tuple[float, tuple[float, ...]]:
    """Return the whole hazard, and that of one copy of each bundle.

    `sums` holds the hazard of the slots of each bundle, and last that of the slots in none.
    """
    parts = [[value] for value in sums]
    inner = [0.0] * len(problem.bundles)
    for index in innermost_first(problem):
        bundle = problem.bundles[index]
        inner[index] = fsum([bundle.fixed_hazard, *parts[index]])
        curve = bundle.curves[0 if bundle.switch is None else states[bundle.switch]]
        parts[-1 if bundle.parent is None else bundle.parent].append(curve(inner[index]))
    return fsum([problem.fixed_hazard, *parts[-1]]), tuple(inner)


def innermost_first(problem: Problem) -> list[int]:
    """Return the bundles' indices, each before its parent's."""

    def depth(index: int | None) -> int:
        return 0 if index is None else 1 + depth(problem.bundles[index].parent)

    return sorted(range(len(problem.bundles)), key=depth, reverse=True)
