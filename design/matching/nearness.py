"""Rank catalogue types by how near they are to a description."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from math import inf, isclose, log

from ...plugins.parts import POWER, PartType
from ...plugins.reading import PartSpec
from ...plugins.recognise.expectations import Expectation, expect

# Makers round 1/16 W to 0.062 W or 0.063 W.
SAME_RATING = 0.02

_Types = Sequence[PartType]


def best_shape(
    pool: _Types,
    spec: PartSpec,
    wanted: Expectation,
    ratings: Mapping[str, float],
    tolerance_pct: float | None,
) -> _Types:
    """Narrow the pool to one technology and package: the first that can meet what is stated."""
    holding = [p for p in pool if all(_holds(p, name, rating) for name, rating in ratings.items())]
    if not holding and not spec.package:
        for name in ratings:
            pool = least(pool, lambda part, name=name: -part.ratings.get(name, 0.0))
    pool = holding or pool
    if tolerance_pct is not None:
        pool = least(pool, lambda part: max(part.tolerance_pct or 0.0, tolerance_pct))

    def order(part: PartType) -> tuple[float, ...]:
        technology = _rank(part.technology, wanted.technologies)
        if spec.package:
            return (technology,)
        # With no package to go by, a rating that is not stated must not be taken as the least.
        aims = {**dict(wanted.usual_top), **ratings}
        excess = sum(distance(part, name, rating)[0] for name, rating in aims.items())
        return _rank(part.package, wanted.packages), technology, excess, part.area_mm2 or 0.0

    return least(pool, order)


def usual(options: _Types, rivals: _Types, wanted: Expectation, spec: PartSpec) -> PartType:
    """Choose among types that differ only in what the row does not state."""
    for name, top in wanted.usual_top:
        made = sorted({part.ratings[name] for part in rivals if name in part.ratings})
        if made and name not in spec.ratings:
            # The highest rating in a size is a speciality; most parts are one step below it.
            usual = max((rating for rating in made[:-1] if rating <= top), default=made[0])
            options = least(options, lambda part, n=name, r=usual: distance(part, n, r))
    if spec.tolerance_pct or wanted.tolerance_pct:
        options = least(options, lambda part: -(part.tolerance_pct or 0.0))
    # A suppressor has no ratings, and is the least likely of the diodes in a package.
    return min(least(options, lambda part: not part.ratings), key=_modesty)


def _modesty(part: PartType) -> tuple[object, ...]:
    """Put the lowest ratings first, voltage before power before current."""
    return sorted(part.ratings.items(), reverse=True), -part.lambda0_fit, part.id


def rerated(part: PartType, ratings: Mapping[str, float]) -> PartType:
    theta = part.theta_c_per_w
    if theta and ratings.get(POWER) and POWER in part.ratings:
        # Rated power is what takes the junction to its limit, so the two move together.
        theta *= part.ratings[POWER] / ratings[POWER]
    return replace(part, ratings={**part.ratings, **ratings}, theta_c_per_w=theta)


def as_stated(part: PartType, spec: PartSpec, ratings: Mapping[str, float]) -> PartType:
    """Return the type with the row's own figures put in."""
    differing = {
        name: rating
        for name, rating in ratings.items()
        if not isclose(rating, part.ratings.get(name, 0.0), rel_tol=SAME_RATING)
    }
    return replace(
        rerated(part, differing),
        tolerance_pct=spec.tolerance_pct or part.tolerance_pct,
        package=spec.package or part.package,
        mounting=spec.mounting or part.mounting,
        pins=spec.pins or expect(spec).pins or part.pins,
    )


def unlikeness(part: PartType, spec: PartSpec) -> tuple[object, ...]:
    """Return a sort key that puts the type most like the description first."""
    return (
        part.technology != spec.technology,
        spec.value is not None and not part.covers(spec.value),
        part.package != spec.package,
        sum(distance(part, name, rating)[0] for name, rating in spec.ratings.items()),
        _modesty(part),
    )


def _holds(part: PartType, name: str, rating: float) -> bool:
    return part.ratings.get(name, inf) >= rating * (1 - SAME_RATING)


def distance(part: PartType, name: str, rating: float) -> tuple[float, float]:
    """Measure how far a type's rating is from the stated one; of two as near, the higher wins."""
    own = part.ratings.get(name)
    return (round(abs(log(own / rating)), 6), -own) if own and rating > 0 else (inf, 0.0)


def _rank(name: str, order: Sequence[str]) -> int:
    return order.index(name) if name in order else len(order)


def least(types: _Types, key: Callable[[PartType], float | tuple[float, ...]]) -> _Types:
    """Return all the types that tie for the least key."""
    keys = [key(part) for part in types]
    lowest = min(keys)
    return [part for part, own in zip(types, keys, strict=True) if own == lowest]
