"""The choice as pure numbers: pick one option per slot and one state per switch.

Money is the whole order's. Hazards are −ln P over the mission, so they add in series.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ..purchasing.tariff import Tariff
from ..tables.errors import ReloptError

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


class TimeLimitError(ReloptError):
    """The time ran out before any design within the limits was found."""


@dataclass(frozen=True, kw_only=True)
class Slot:
    """One line and its options. Every array has a row per option.

    cost: what the option costs beside its purchases from lots.
    usage: what it takes of each of the problem's caps.
    changed: how many lines it changes from those as built. Ties go to fewer changes.
    lots, pieces: the tariffs that it buys from (−1 for none) and how many pieces of each. There
        is more than one column only where unlike types are mixed.
    needs: by switch, the state that the option needs, or −1 if any will do.
    bundle: the bundle that its hazard belongs to, if any.
    """

    name: str
    hazard: Floats
    cost: Floats
    usage: Floats
    changed: Ints
    lots: Ints
    pieces: Ints
    needs: Mapping[int, Ints] = field(default_factory=dict[int, Ints])
    bundle: int | None = None


@dataclass(frozen=True, kw_only=True)
class Switch:
    """A choice that reaches several lines, such as a fan or the number of copies of a block."""

    name: str
    cost: Floats
    usage: Floats
    changed: Ints


@dataclass(frozen=True, kw_only=True)
class Bundle:
    """A block with spares. Its hazard is a curve of the summed hazards of one copy.

    The curve rises and is 0 at 0. It is convex, but for standby behind a poor switch.
    `curves` has one for each state of `switch`, or a single one if there is no switch.
    `fixed_hazard` is the part of one copy that no choice changes.
    """

    name: str
    curves: tuple[Callable[[float], float], ...]
    switch: int | None = None
    fixed_hazard: float = 0.0
    parent: int | None = None


@dataclass(frozen=True, kw_only=True)
class Problem:
    """All the options, with the caps on their summed usage.

    In `memo` the solver keeps what one goal has taught it for the next.
    """

    slots: tuple[Slot, ...]
    tariffs: tuple[Tariff, ...] = ()
    switches: tuple[Switch, ...] = ()
    bundles: tuple[Bundle, ...] = ()
    caps: tuple[float, ...] = ()
    fixed_hazard: float = 0.0
    fixed_cost: float = 0.0
    memo: dict[str, Any] = field(
        default_factory=dict[str, Any], init=False, repr=False, compare=False
    )


@dataclass(frozen=True, kw_only=True)
class Goal:
    """What to minimise, under an optional hazard limit and an optional budget.

    "cost" minimises cost + `hazard_price` × hazard. "hazard" minimises hazard, then cost.
    """

    minimise: Literal["cost", "hazard"] = "cost"
    max_hazard: float | None = None
    max_cost: float | None = None
    hazard_price: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Effort:
    """How to solve. `progress` is told of each stage in a few words.

    `gap` stops the search once the design is proven within this share of the optimum.
    `most_states` cuts the search short like a time limit, but at the same place on every run.
    """

    solver: str = "highs"
    presolve: bool = True
    time_limit_s: float | None = None
    gap: float = 0.0
    most_states: int | None = None
    progress: Callable[[str], None] | None = None


@dataclass(frozen=True, kw_only=True)
class Solution:
    """A design that has been checked against the problem's own numbers.

    `bound` is a proven lower bound on what the goal minimises; it is met when `optimal`.
    """

    options: tuple[int, ...]
    states: tuple[int, ...]
    cost: float
    hazard: float
    optimal: bool
    bound: float
