"""Turn records into the frozen values that the rest of the program sees."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from itertools import product
from math import isnan, nan

from ..plugins.parts import KeTable, KpTable, PartType
from ..tables.errors import InputError
from ..tables.notices import some_of
from .offers import Offer, OneOffCost
from .storage.records import PARAM, RATED, Record, prefixed

LAMBDA0 = ("lambda0_fit", "lambda0_min_fit", "lambda0_max_fit")
SPLIT = ("open_pct", "short_pct", "drift_pct")

_CLASS_PRICE = "class price (not a quote)"
_MOST_GRID_POINTS = 100_000
_PART_FIELDS = frozenset(field.name for field in fields(PartType))
_OFFER_FIELDS = frozenset(field.name for field in fields(Offer))
# What tells one part from another, and what it may replace, never comes from its series.
_NEVER_INHERITED = frozenset(
    {"group", "name", "mpn", "manufacturer", "lifecycle", "value_min", "value_max", "estimated"}
)


def names_in(text: str | None) -> tuple[str, ...]:
    return tuple(text.split(";")) if text else ()


def inherit(own: Record, series: Record) -> Record:
    """Fill a maker's part in from its series. What it borrows of the body is an estimate."""
    barred = set(_NEVER_INHERITED)
    # Figures that only make sense together are taken together, or not at all.
    if "lambda0_fit" in own:
        barred.update(LAMBDA0, ["law"])
    if any(name in own for name in SPLIT):
        barred.update(SPLIT)
    if own.get("package", series.get("package")) != series.get("package"):
        barred.update(["mass_g", "area_mm2"])
    taken = {name: value for name, value in series.items() if name not in barred | own.keys()}
    estimated = [
        *names_in(own.get("estimated")),
        *(name for name in names_in(series.get("estimated")) if name in taken),
        *(name for name in taken if name.startswith(RATED) or name in ("tolerance_pct", "pins")),
    ]
    return taken | own | {"estimated": ";".join(dict.fromkeys(estimated))}


def part_type(record: Record, kp: KpTable | None, ke: KeTable | None) -> PartType:
    stated = {name: value for name, value in record.items() if name in _PART_FIELDS}
    stated["factors"] = names_in(record.get("factors"))
    stated["estimated"] = names_in(record.get("estimated"))
    return PartType(
        **stated, ratings=prefixed(record, RATED), parameters=prefixed(record, PARAM), kp=kp, ke=ke
    )


def offer(record: Record) -> Offer:
    pairs = (step.split(":") for step in record["price_breaks"].split(";"))
    # Release 1.0 stored these of its class prices without the mark of an estimate.
    if record["supplier"] == _CLASS_PRICE and "Price: median of" in record["source"]:
        record = record | {"estimated": True}
    return Offer(
        type_id=record["type"],
        breaks=tuple((int(quantity), float(price)) for quantity, price in pairs),
        **{name: value for name, value in record.items() if name in _OFFER_FIELDS},
    )


def one_off_cost(record: Record) -> OneOffCost:
    return OneOffCost(
        amount=float(record["value"]),
        currency=record["currency"],
        estimated=record.get("estimated", False),
        source=record.get("source", ""),
    )


@dataclass(frozen=True)
class HoledKpTable(KpTable):
    """A grid with NaN where points are missing. A blank hot, high-load corner is overstress."""

    @property
    def holes(self) -> str:
        missing = [
            f"load {load:g} at {temp_c:g} °C"
            for load, row in zip(self.loads, self.kp, strict=True)
            for temp_c, kp in zip(self.temperatures_c, row, strict=True)
            if isnan(kp)
        ]
        return some_of(missing, 3)

    def _missing(self, load: float, temp_c: float) -> list[tuple[int, int]]:
        return [(i, j) for i, j, _ in self.around(load, temp_c) if isnan(self.kp[i][j])]

    def covers(self, load: float, temp_c: float) -> bool:
        return super().covers(load, temp_c) and not self._missing(load, temp_c)

    def at(self, load: float, temp_c: float) -> float:
        missing = self._missing(load, temp_c)
        if not missing:
            return super().at(load, temp_c)
        if all(isnan(kp) for i, j in missing for row in self.kp[i:] for kp in row[j:]):
            return max(kp for row in self.kp for kp in row if not isnan(kp))
        raise InputError(
            f"Kp table '{self.id}' has holes: no Kp for {self.holes}",
            remedy="Import the missing points: every load needs every temperature.",
        )


def kp_table(points: Sequence[Record]) -> KpTable:
    known = {(point["load"], point["temperature_c"]): point["kp"] for point in points}
    loads = tuple(sorted({load for load, _ in known}))
    temperatures = tuple(sorted({temp_c for _, temp_c in known}))
    if len(loads) * len(temperatures) > _MOST_GRID_POINTS:
        raise InputError(
            f"Kp table '{points[0]['kp_table']}' spans over {_MOST_GRID_POINTS:,} points",
            remedy="Use the same few loads at every temperature.",
        )
    grid = tuple(tuple(known.get((load, t), nan) for t in temperatures) for load in loads)
    full = all(point in known for point in product(loads, temperatures))
    make = KpTable if full else HoledKpTable
    return make(points[0]["kp_table"], loads, temperatures, grid, _sources(points))


def ke_table(points: Sequence[Record]) -> KeTable:
    by_harshness = sorted(points, key=lambda point: point["ke"])
    ke = {point["environment"]: point["ke"] for point in by_harshness}
    return KeTable(points[0]["ke_table"], ke, _sources(points))


def _sources(points: Iterable[Record]) -> str:
    return "; ".join(dict.fromkeys(point["source"] for point in points))
