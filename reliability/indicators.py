"""Indicators of life and repair. `hazard_at(hours)` is any H(t) = −ln P(t) that never falls."""

from collections.abc import Callable, Iterable
from functools import cache
from heapq import heappop, heappush
from math import cos, exp, expm1, inf, log, log1p, pi

from ..tables.errors import InputError
from .numerics import LN2, LOG_RANGE, crossing

HazardCurve = Callable[[float], float]

_TOLERANCE = 1e-11
# A mission that repeats has a kink at every phase, and no number of halvings would find them all.
_MOST_HALVINGS = 150
_ORDER = 32


def gamma_life(hazard_at: HazardCurve, gamma_pct: float) -> float:
    """Return the hours that `gamma_pct` per cent of the units survive."""
    if not 0 < gamma_pct < 100:
        raise InputError(f"γ must be above 0 and below 100 per cent, got {gamma_pct:g}")
    level = -log1p((gamma_pct - 100) / 100) if gamma_pct > 50 else -log(gamma_pct / 100)
    return crossing(hazard_at, level, 1000.0)


def mean_life(hazard_at: HazardCurve) -> float:
    """Return ∫P dt in hours; infinity if some units never fail.

    The integral runs over ln t outwards from the median, so the time scale does not matter.
    """
    at_start = hazard_at(0.0)
    if at_start == inf:
        return 0.0
    median = crossing(hazard_at, at_start + LN2, 1000.0)
    if median in (0, inf):
        return median

    @cache
    def hazard(log_age: float) -> float:
        return hazard_at(median * exp(log_age)) - at_start

    # In median lives the integral is at least a half, so tolerances can be absolute.
    edges, width = [0.0], 2.0
    while exp(edges[0]) * min(1.0, hazard(edges[0])) > _TOLERANCE / 10:
        edges.insert(0, edges[0] - width)
        width *= 2
    last, width = 0.0, 2.0
    # A small share of very long lives can hold most of the mean: walk on until none are left.
    while hazard(last) < LOG_RANGE + 30 and last + max(0.0, log(median)) < LOG_RANGE:
        if last + width - hazard(last) > log(_TOLERANCE / 10):
            edges.append(last + width)
        last, width = last + width, min(2 * width, 8.0)
    if edges[-1] == last and last - hazard(last) > log(_TOLERANCE):
        return inf
    lives = exp(edges[0]) + _integrate(lambda log_age: exp(log_age - hazard(log_age)), edges)
    return exp(-at_start) * median * lives


def _integrate(curve: Callable[[float], float], edges: list[float]) -> float:
    """Integrate between the edges, always halving the panel with the largest error."""
    panels: list[tuple[float, float, float, float]] = []

    def add(low: float, high: float) -> None:
        middle, half = (low + high) / 2, (high - low) / 2
        values = [curve(middle + half * cos(pi * node / _ORDER)) for node in range(_ORDER + 1)]
        fine, coarse = half * _clenshaw_curtis(values), half * _clenshaw_curtis(values[::2])
        heappush(panels, (-abs(fine - coarse), fine, low, high))

    for index in range(1, len(edges)):
        add(edges[index - 1], edges[index])
    for _ in range(_MOST_HALVINGS):
        if -panels[0][0] <= _TOLERANCE * sum(panel[1] for panel in panels):
            break
        _, _, low, high = heappop(panels)
        add(low, (low + high) / 2)
        add((low + high) / 2, high)
    return sum(panel[1] for panel in panels)


def _clenshaw_curtis(values: list[float]) -> float:
    """Integrate over −1 to 1. The rule samples both ends, so it cannot miss a sudden drop."""
    weights = _weights(len(values) - 1)
    return sum(weight * value for weight, value in zip(weights, values, strict=True))


@cache
def _weights(order: int) -> list[float]:
    def weight(node: int) -> float:
        waves = sum(
            (1 if wave == order else 2) * cos(wave * node * pi / order) / (wave * wave - 1)
            for wave in range(2, order + 1, 2)
        )
        return (1 if node in (0, order) else 2) * (1 - waves) / order

    return [weight(node) for node in range(order + 1)]


def mean_repair_time(rates_and_hours: Iterable[tuple[float, float]]) -> float | None:
    """Return Σλτ / Σλ from each line's rate and repair hours, or None if nothing fails."""
    lines = list(rates_and_hours)
    total = sum(rate for rate, _ in lines)
    return sum(rate * hours for rate, hours in lines) / total if total else None


def repair_probability(within_hours: float, mean_repair_hours: float) -> float:
    """Return the chance that an exponentially distributed repair ends in time."""
    return -expm1(-within_hours / mean_repair_hours) if mean_repair_hours else 1.0


def availability(mean_up_hours: float, mean_repair_hours: float) -> float:
    """Return the steady share of time at work, T / (T + Tr)."""
    return 1 / (1 + mean_repair_hours / mean_up_hours) if mean_up_hours else 0.0
