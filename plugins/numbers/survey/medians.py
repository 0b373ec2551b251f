"""Price the types on one footing, so that the difference between two is that of like parts.

A type's own median would mostly tell which values it happens to be listed in. So the logarithms of
all prices are split by median polish into the effects of shape, value and maker's series, and each
type is priced at the middle value of its band.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from math import exp, log
from statistics import median

from ....seeds.build.prices import QUANTITIES, Prices
from ...parts import POWER, VOLTAGE
from ..writing import features_of, is_same
from .found import Surveyed
from .listings import Listing

_IN_STOCK = 100
# A series has an effect of its own in one case and band only with this many listings there.
_FEWEST_FOR_OWN = 3
_PASSES = 6
# The least that a better grade costs, over the plain part.
_GRADE_PREMIUM = 1.1
_BETTER_THAN = {"x7r": "x5r", "thin-film": "thick-film", "metal-film": "carbon-film"}

_Effects = list[dict[Hashable, float]]


def price_types(types: Sequence[Surveyed], listings: Iterable[Listing]) -> dict[str, Prices]:
    """Return the breaks of each type of one group, or none if the group has no numbers."""
    if not any(type_.values for type_ in types):
        return {}
    samples = _samples(types, listings)
    levels = _levels(types, samples)
    for chain in _chains(types):
        _make_rising(chain, levels, Counter(_shape(type_) for type_, _ in samples))
    _borrow(types, levels)
    _lift(types, levels)
    # One curve for the whole group, so that the types keep their order at every quantity.
    curve = [median(x.price(q) / x.price(100) for _, x in samples) for q in QUANTITIES]
    return {id_: tuple(exp(level) * share for share in curve) for id_, level in levels.items()}


def _rating(type_: Surveyed) -> tuple[str, float]:
    name = POWER if POWER in type_.part.ratings else VOLTAGE
    return name, type_.part.ratings[name]


def _case(type_: Surveyed) -> Hashable:
    return type_.part.technology, type_.part.package, type_.draft.get("band")


def _shape(type_: Surveyed) -> Hashable:
    return _case(type_), _rating(type_)


def _named(type_: Surveyed) -> Hashable:
    return type_.part.parameters["code"], type_.part.grade


def _series(listing: Listing) -> Hashable:
    number = listing.number
    return number.manufacturer, number.series, number.spec.grade, number.features


def _samples(
    types: Sequence[Surveyed], listings: Iterable[Listing]
) -> list[tuple[Surveyed, Listing]]:
    """Pair the types' own listings, and any maker's in stock, with a type of like shape."""
    own = {listing.mpn for type_ in types for listing in type_.listings}
    shapes: defaultdict[tuple[str, str], list[Surveyed]] = defaultdict(list)
    for type_ in {_shape(type_): type_ for type_ in reversed(types)}.values():
        shapes[type_.part.technology, type_.part.package].append(type_)
    samples: list[tuple[Surveyed, Listing]] = []
    for listing in listings:
        spec = listing.number.spec
        if listing.mpn in own or (listing.stock >= _IN_STOCK and _is_ordinary(listing)):
            for type_ in shapes[spec.technology, listing.package]:
                (name, rating), (least, most) = _rating(type_), type_.draft.get("band", (0, 1e9))
                if is_same(rating, spec.ratings.get(name)) and least <= listing.value <= most:
                    samples.append((type_, listing))
    return samples


def _is_ordinary(listing: Listing) -> bool:
    """Leave out what a tight tolerance or a high Q makes dear."""
    spec = listing.number.spec
    tightest_pct = {"capacitor": 5, "resistor": 0.1 if spec.technology == "thin-film" else 1}
    is_tight = (spec.tolerance_pct or 100) < tightest_pct[spec.family]
    return not is_tight and "high-q" not in listing.number.features


def _levels(
    types: Sequence[Surveyed], samples: Sequence[tuple[Surveyed, Listing]]
) -> dict[str, float]:
    """Return the logarithm of the price at 100 pieces, for the types that have like listings."""
    counts = Counter((_series(listing), _case(type_)) for type_, listing in samples)

    def keys(type_: Surveyed, listing: Listing) -> tuple[Hashable, ...]:
        own = _series(listing), _case(type_)
        value = listing.value if "band" in type_.draft else None
        return _shape(type_), _series(listing), value, counts[own] >= _FEWEST_FOR_OWN and own

    prices = [log(listing.price(100)) for _, listing in samples]
    shapes, series, values, own = _polish([keys(*sample) for sample in samples], prices)
    bands: defaultdict[Hashable, list[float]] = defaultdict(list)
    alike: defaultdict[Hashable, list[float]] = defaultdict(list)
    for (type_, listing), price in zip(samples, prices, strict=True):
        effect = values[keys(type_, listing)[2]]
        bands[_case(type_)].append(effect)
        alike[_shape(type_)].append(price - effect)
    named = {_named(type_): _series(type_.listings[0]) for type_ in types if type_.listings}
    levels: dict[str, float] = {}
    for type_ in (type_ for type_ in types if _shape(type_) in alike):
        if maker := named.get(_named(type_)):
            level = shapes[_shape(type_)] + series[maker] + own.get((maker, _case(type_)), 0.0)
        else:
            level = median(alike[_shape(type_)])
        levels[type_.part.id] = level + median(bands[_case(type_)])
    return levels


def _polish(keys: Sequence[tuple[Hashable, ...]], figures: Sequence[float]) -> _Effects:
    """Split the figures into one effect for each of their keys, by Tukey's median polish."""
    rests = list(figures)
    effects: _Effects = [defaultdict(float) for _ in keys[0]]
    for _ in range(_PASSES):
        for column, effect in enumerate(effects):
            members: defaultdict[Hashable, list[int]] = defaultdict(list)
            for index, own in enumerate(keys):
                if own[column]:
                    members[own[column]].append(index)
            for key, indices in members.items():
                middle = median(rests[index] for index in indices)
                effect[key] += middle
                for index in indices:
                    rests[index] -= middle
    return effects


def _chains(types: Iterable[Surveyed]) -> list[list[Surveyed]]:
    """Group the types that differ only in their rating, the lowest first."""
    chains: defaultdict[Hashable, list[Surveyed]] = defaultdict(list)
    for type_ in sorted(types, key=_rating):
        chains[_case(type_), _named(type_)].append(type_)
    return list(chains.values())


def _make_rising(
    chain: Sequence[Surveyed], levels: dict[str, float], counts: Counter[Hashable]
) -> None:
    """Pool the neighbours whose prices fall with the rating, and fill those that have none."""
    from scipy.optimize import isotonic_regression

    priced = [type_ for type_ in chain if type_.part.id in levels]
    if not priced:
        return
    ids = [type_.part.id for type_ in priced]
    weights = [counts[_shape(type_)] for type_ in priced]
    rising = isotonic_regression([levels[id_] for id_ in ids], weights=weights).x
    levels.update(zip(ids, map(float, rising), strict=True))
    level = levels[ids[0]]
    for type_ in chain:
        level = levels.setdefault(type_.part.id, level)


def _borrow(types: Sequence[Surveyed], levels: dict[str, float]) -> None:
    """Price a case with no listings as the nearest rating of its kind.

    Its class price is a dearer seller's, and would make any swap away from it look like a saving.
    """
    priced = [type_ for type_ in types if type_.part.id in levels]
    for type_ in (type_ for type_ in types if type_.part.id not in levels):
        kind = type_.part.technology, type_.part.grade, type_.draft.get("band")
        distances = [
            (abs(log(_rating(other)[1] / _rating(type_)[1])), levels[other.part.id])
            for other in priced
            if (other.part.technology, other.part.grade, other.draft.get("band")) == kind
        ]
        if distances:
            levels[type_.part.id] = min(distances)[1]


def _lift(types: Sequence[Surveyed], levels: dict[str, float]) -> None:
    """Raise each price to that of any plainer type that it could replace in the same case."""
    priced = [type_ for type_ in types if type_.part.id in levels]
    pairs = [(plain, better) for plain in priced for better in priced if _outdoes(better, plain)]
    for _ in range(_PASSES):
        for plain, better in pairs:
            premium = log(_GRADE_PREMIUM) if plain.part.grade != better.part.grade else 0.0
            levels[better.part.id] = max(levels[better.part.id], levels[plain.part.id] + premium)


def _outdoes(better: Surveyed, plain: Surveyed) -> bool:
    """A dear second source is no measure for another maker's series."""
    new, old = better.part, plain.part
    return (
        new.package == old.package
        and old.technology in (new.technology, _BETTER_THAN.get(new.technology))
        and ("variant" not in plain.draft or new.parameters["code"] == old.parameters["code"])
        and old.grade in ("commercial", new.grade)
        and features_of(new) >= features_of(old)
        and _rating(better) >= _rating(plain)
        and (new.value_min or 0) <= (old.value_max or 0)
        and (old.value_min or 0) <= (new.value_max or 0)
    )
