"""Straight lines that stay under a bundle's curve and touch it at chosen points."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

Curve = Callable[[float], float]

_SAMPLES = 48
# Wide enough for rounding not to tilt a secant; narrow enough for it to pass as a tangent.
_SECANT = 1e-6


@dataclass(frozen=True)
class Piece:
    """A stretch of a curve and lines under it, each as its heights at the two ends."""

    low: float
    high: float
    lines: tuple[tuple[float, float], ...]


def slope_at(curve: Curve, point: float, span: float) -> float:
    step = _SECANT * (point or _SECANT * span or 1.0)
    return max((curve(point + step) - curve(point)) / step, 0.0)


def inverse(curve: Curve, height: float, low: float, high: float) -> float:
    """Return a point of [low, high] at or just past the last at which the curve is ≤ height."""
    if curve(high) <= height:
        return high
    for _ in range(80):
        middle = (low + high) / 2
        low, high = (middle, high) if curve(middle) <= height else (low, middle)
        if high - low <= 1e-13 * high:
            break
    return high


def is_convex(curve: Curve, low: float, high: float) -> bool:
    return high - low <= 1e-12 * high or all(way for _, _, way in _stretches(curve, low, high))


def pieces_under(curve: Curve, low: float, high: float, knots: Iterable[float]) -> list[Piece]:
    """Cover [low, high] with tangents where the curve is convex and chords where it is not."""
    if high - low <= 1e-12 * high:
        return [Piece(low, high, ((curve(low), curve(low)),))]
    pieces = []
    knots = sorted(knots)
    for start, end, convex in _stretches(curve, low, high):
        points = [start, *(knot for knot in knots if start < knot < end), end]
        if convex:
            points += np.linspace(start, end, 9)[1:-1].tolist()
            pieces.append(Piece(start, end, tuple(_tangent(curve, p, start, end) for p in points)))
        else:
            pieces += [Piece(a, b, ((curve(a), curve(b)),)) for a, b in pairwise(points)]
    return pieces


def _tangent(curve: Curve, point: float, low: float, high: float) -> tuple[float, float]:
    slope, height = slope_at(curve, point, high - low), curve(point)
    return height + slope * (low - point), height + slope * (high - point)


def _stretches(curve: Curve, low: float, high: float) -> list[tuple[float, float, bool]]:
    """Split [low, high] where the curve turns from convex to concave or back."""
    near_low = np.geomspace(max(low, 1e-6 * high), high, _SAMPLES // 2)[1:-1]
    points = np.sort(np.concatenate([np.linspace(low, high, _SAMPLES // 2), near_low])).tolist()
    bends = [(point, bend) for point in points if (bend := _bend(curve, point))]
    turns = [_turn(curve, a, b) for (a, one), (b, other) in pairwise(bends) if one != other]
    convex = not bends or bends[0][1] > 0
    ends = pairwise([low, *turns, high])
    return [(a, b, convex == (index % 2 == 0)) for index, (a, b) in enumerate(ends)]


def _bend(curve: Curve, point: float) -> int:
    """Return 1 where the curve is convex, −1 where concave, and 0 where rounding hides which."""
    height = curve(point)
    bend = curve(0.999 * point) + curve(1.001 * point) - 2 * height
    return 0 if abs(bend) <= 1e-13 * height else 1 if bend > 0 else -1


def _turn(curve: Curve, low: float, high: float) -> float:
    first = _bend(curve, low)
    for _ in range(24):
        middle = (low + high) / 2
        low, high = (middle, high) if _bend(curve, middle) == first else (low, middle)
    return high
