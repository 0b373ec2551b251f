"""Keep to the changes that a designer would review: equal parts stay alike, and trifles stay out.

Both rules are for lines that are read from a BOM's text, and hold only where a change has a cost.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ..design.model import Design, Line
from ..purchasing.lots import Lot
from ..purchasing.one_off import OneOffRates
from .problem import Floats, Slot

Mask = NDArray[np.bool_]

# A trifle saves less than this share of the board's failures.
LEAST_OF_BOARD = 0.001
_SUMMED = ("hazard", "cost", "usage", "changed", "pieces")


def reviewed_lines(design: Design, rates: OneOffRates) -> list[int]:
    """Return the lines that the rules hold for. A cap may need any change, however small."""
    limits = design.limits
    caps = (limits.max_mass_g, limits.max_area_mm2, limits.max_changes)
    if not rates.change_cost or any(cap is not None for cap in caps):
        return []
    return [at for at, line in enumerate(design.lines) if _is_plain(line)]


def _is_plain(line: Line) -> bool:
    return line.matched_by.is_inferred and not line.rules.offers_choices


def tied(slots: Sequence[Slot], kinds: dict[int, object]) -> tuple[list[Slot], dict[int, int]]:
    """Let the first line of each kind choose for the rest. Return the slots, and who leads whom."""
    groups = defaultdict[object, list[int]](list)
    for at, kind in kinds.items():
        groups[kind, slots[at].lots.tobytes()].append(at)
    result, leaders = list(slots), dict[int, int]()
    for first, *rest in groups.values():
        alike = [slots[at] for at in (first, *rest)]
        sums = {name: sum(getattr(slot, name) for slot in alike) for name in _SUMMED}
        result[first] = replace(slots[first], **sums)
        for at in rest:
            result[at], leaders[at] = _emptied(slots[at]), first
    return result, leaders


def _emptied(slot: Slot) -> Slot:
    one = narrowed(slot, np.arange(len(slot.hazard)) == 0)
    zeros = {name: 0 * getattr(one, name) for name in _SUMMED}
    return replace(one, lots=0 * one.lots - 1, needs={}, **zeros)


def narrowed(slot: Slot, kept: Mask) -> Slot:
    needs = {switch: states[kept] for switch, states in slot.needs.items()}
    rows = {name: getattr(slot, name)[kept] for name in (*_SUMMED, "lots")}
    return replace(slot, needs=needs, **rows)


def trifles(
    slots: Sequence[Slot],
    scenarios: dict[int, Sequence[object]],
    lots: Sequence[Lot],
    part_cost: float,
) -> dict[int, Mask]:
    """Mark the options that save next to no failures and no money, in the slots of `scenarios`."""
    # The last entry answers for "no lot", which is −1.
    on_board = np.zeros(len(lots) + 1, dtype=np.bool_)
    for slot in slots:
        on_board[slot.lots[slot.changed == 0]] = True
    least = LEAST_OF_BOARD * sum(slot.hazard[slot.changed == 0].max(initial=0.0) for slot in slots)
    marked: dict[int, Mask] = {}
    for at, each in scenarios.items():
        slot = slots[at]
        rows = _as_built(slot, each)
        saved = np.where(rows < 0, 0.0, slot.hazard[rows] - slot.hazard)
        is_small = (saved > 0) & (saved < least) & ~on_board[slot.lots[:, 0]]
        if is_small.any():
            spent = _spent(slot, lots)
            marked[at] = is_small & (spent - part_cost >= spent[rows])
    return {at: mask for at, mask in marked.items() if mask.any()}


def _as_built(slot: Slot, scenarios: Sequence[object]) -> NDArray[np.int64]:
    """Return for each option the unchanged one in the same scenario, or −1 if it is a repair."""
    built = np.flatnonzero(slot.changed == 0).tolist()
    rows = [next((row for row in built if scenarios[row] == one), -1) for one in scenarios]
    return np.array(rows, dtype=np.int64)


def _spent(slot: Slot, lots: Sequence[Lot]) -> Floats:
    bought = zip(slot.lots[:, 0].tolist(), slot.pieces[:, 0].tolist(), strict=True)
    return slot.cost + [lots[lot].tariff.total(pieces) if lot >= 0 else 0 for lot, pieces in bought]
