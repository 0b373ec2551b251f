"""Two results side by side, designator by designator."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..design.provenance import provenance
from .assumptions import Assumption, general_notes, ranked_assumptions
from .predict import Curve, Prediction


@dataclass(frozen=True)
class Placement:
    """What one designator holds, and its share of its line's rate and cost."""

    type: str
    value: float | None
    failure_rate_fit: float
    cost: float | None


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """As much of a result as a comparison needs. A saved result gives one too."""

    name: str
    hours: float
    method: str
    reliability: float
    failure_rate_fit: float
    cost: float | None
    currency: str
    placements: Mapping[str, Placement]
    provenance: Mapping[str, Any]
    curve: Curve
    assumptions: Sequence[Assumption]
    notes: Sequence[str]


@dataclass(frozen=True)
class Difference:
    """Designators that differ in the same way. A side that lacks them is None."""

    refs: tuple[str, ...]
    a: Placement | None
    b: Placement | None

    def fit(self, side: Placement | None) -> float:
        return side.failure_rate_fit * len(self.refs) if side else 0.0

    def cost(self, side: Placement | None) -> float | None:
        if side is None:
            return 0.0
        return None if side.cost is None else side.cost * len(self.refs)

    @property
    def extra_fit(self) -> float:
        return self.fit(self.b) - self.fit(self.a)

    @property
    def extra_cost(self) -> float | None:
        return _less(self.cost(self.b), self.cost(self.a))


@dataclass(frozen=True)
class Comparison:
    """B against A. The differences that move the failure rate most come first."""

    a: Outcome
    b: Outcome
    differences: tuple[Difference, ...]
    unchanged: int
    warnings: tuple[str, ...]
    inputs: tuple[Path, ...] = ()

    @property
    def same_currency(self) -> bool:
        return self.a.currency == self.b.currency

    @property
    def extra_cost(self) -> float | None:
        return _less(self.b.cost, self.a.cost) if self.same_currency else None


def _less(one: float | None, other: float | None) -> float | None:
    return None if one is None or other is None else one - other


def placement(
    type_text: str, value: float | None, fit: float, cost: float | None, count: int
) -> Placement:
    """Share a line among its designators, to 12 digits so that rounding makes no difference."""
    each = None if cost is None else float(f"{cost / count:.12g}")
    return Placement(
        type_text, value and float(f"{value:.12g}"), float(f"{fit / count:.12g}"), each
    )


def outcome_of(prediction: Prediction, name: str = "") -> Outcome:
    placements = {
        ref: placement(str(r.fitting), r.line.value, r.failure_rate_fit, r.cost, len(r.line.refs))
        for r in prediction.lines
        for ref in r.line.refs
    }
    return Outcome(
        name=name or prediction.design.name,
        hours=prediction.hours,
        method=prediction.design.method.name,
        reliability=prediction.reliability,
        failure_rate_fit=prediction.failure_rate_fit,
        cost=prediction.cost,
        currency=prediction.currency,
        placements=placements,
        provenance=provenance(prediction.design),
        curve=prediction.curve,
        assumptions=ranked_assumptions(prediction),
        notes=general_notes(prediction),
    )


def compare(a: Outcome, b: Outcome) -> Comparison:
    groups: dict[tuple[Placement | None, Placement | None], list[str]] = {}
    for ref in {**a.placements, **b.placements}:
        groups.setdefault((a.placements.get(ref), b.placements.get(ref)), []).append(ref)
    differences = [
        Difference(tuple(refs), *sides) for sides, refs in groups.items() if sides[0] != sides[1]
    ]
    differences.sort(key=lambda d: (-abs(d.extra_fit), -abs(d.extra_cost or 0.0)))
    doubts = {
        f"A is priced in {a.currency} and B in {b.currency}, so costs are not compared": a.currency
        != b.currency,
        f"P(t) is for {a.hours:g} h in A and {b.hours:g} h in B": a.hours != b.hours,
        f"A uses method {a.method} and B {b.method}": a.method != b.method,
    }
    unchanged = sum(len(refs) for sides, refs in groups.items() if sides[0] == sides[1])
    return Comparison(
        a, b, tuple(differences), unchanged, tuple(text for text, holds in doubts.items() if holds)
    )
