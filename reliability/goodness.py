"""Pearson's χ² test of a fitted law."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from .empirical import at_risk, exposure, failures_between
from .likelihood import Array, Model, columns
from .sample import Sample

SIGNIFICANCE = 0.05
_LEAST_EXPECTED = 5.0


@dataclass(frozen=True)
class Pearson:
    statistic: float
    degrees_of_freedom: int
    p_value: float

    @property
    def rejected(self) -> bool:
        return self.p_value < SIGNIFICANCE


def pearson(sample: Sample, model: Model) -> Pearson | None:
    """Test the law on cells that each expect 5 units or more; None if there are too few."""
    edges = _edges(sample) if sample.is_exact else np.array(sample.inspections)
    if len(edges) < 2:
        return None
    observed = failures_between(sample, edges)
    fixed = len(model.parameters())
    if all(each.start == edges[-1] for each in sample.survived):
        # No unit left early: the classic test, with the survivors as the last cell.
        observed = np.append(observed, sample.units - sample.failures)
        expected = sample.units * -np.diff(np.exp(-model.hazard(np.append(edges, np.inf))))
        variance = expected
        fixed += 1
    elif sample.is_exact:
        # Units left along the way, so a cell expects the hazard that those in it ran up.
        variance = expected = exposure(sample, edges, model.hazard)
    else:
        chance = -np.expm1(-np.diff(model.hazard(edges)))
        expected = at_risk(sample, edges[1:]) * chance
        variance = expected * (1 - chance)
    cells = _merged(np.column_stack([expected, observed, variance]))
    if len(cells) <= fixed:
        return None
    statistic = float(sum((seen - due) ** 2 / spread for due, seen, spread in cells))
    return Pearson(statistic, len(cells) - fixed, float(chdtrc(len(cells) - fixed, statistic)))


def _edges(sample: Sample) -> Array:
    """Cut the failures into about 2·r^0.4 equal groups, never through a tie."""
    times, _, counts = columns(sorted(sample.failed))
    groups = round(2 * sample.failures**0.4)
    cuts = np.searchsorted(np.cumsum(counts), sample.failures * np.arange(1, groups) / groups)
    distinct = np.unique(times)
    after = np.searchsorted(distinct, times[cuts], side="right")
    after = after[after < len(distinct)]
    return np.unique([0.0, *(distinct[after - 1] + distinct[after]) / 2, sample.longest])


def _merged(cells: Array) -> list[Array]:
    """Add up neighbouring cells until each expects enough; that figure is their first."""
    merged = [np.zeros(3)]
    for cell in cells:
        if merged[-1][0] >= _LEAST_EXPECTED:
            merged.append(np.zeros(3))
        merged[-1] += cell
    if len(merged) > 1 and merged[-1][0] < _LEAST_EXPECTED:
        short = merged.pop()
        merged[-1] += short
    return merged
