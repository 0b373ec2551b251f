"""Find what is wrong or doubtful in a catalogue. Errors spoil results; warnings may."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from shlex import quote
from statistics import median

from ..plugins.makers_fit.reading import checked_figures
from ..plugins.parts import CURRENT, POWER, ROUNDING, VOLTAGE, KpTable, PartType
from ..plugins.registry import Registry
from ..tables.errors import InputError
from .lookup import Catalog
from .storage.edits import Edit
from .storage.records import (
    KE,
    KP,
    OFFERS,
    PARAM,
    RATED,
    TYPES,
    Record,
    distinct,
    label,
    prefixed,
    read,
)
from .values import SPLIT, HoledKpTable

# The smallest unit slip is a factor of 1000; honest spread within a class stays below this.
_SLIP_FACTOR = 200
_MOST_LOAD = 5
_FEWEST_PEERS = 3
# Shares rounded to whole per cent, such as 33 + 33 + 33, still count as a whole.
_SPLIT_SLACK_PCT = 1.0
_RISING = (
    ("lambda0_min_fit", "lambda0_fit", "lambda0_max_fit"),
    ("value_min", "value_max"),
    ("knee_temp_c", "max_temp_c"),
)
# Roomy enough for arrays, modules and displays. A size code read as pins, such as 1006, is not.
_MOST_PINS = {
    **dict.fromkeys(("capacitor", "crystal", "fuse", "inductor", "thyristor"), 24),
    **dict.fromkeys(("diode", "fet", "optocoupler", "resistor", "transistor", "zener"), 64),
    **dict.fromkeys(("led", "relay", "switch", "transformer", "tube"), 100),
}
_MOST_PINS_OF_ANY = 10_000


@dataclass(frozen=True)
class Finding:
    """`level` is "error" or "warning"; `rule` names the check; `subject` the type or table."""

    level: str
    rule: str
    subject: str
    message: str


def check_catalog(
    catalog: Catalog,
    registry: Registry,
    *,
    max_price_age_days: int = 365,
    today: date | None = None,
) -> list[Finding]:
    """Return every finding, errors first."""
    connection = catalog.connection
    types, offers = read(connection, TYPES), read(connection, OFFERS)
    parts = catalog.parts(types)
    found = [
        *(one for record in types for one in _check_record(record, registry)),
        *_check_kp_tables(catalog, distinct(connection, KP, "kp_table")),
        *_check_makers_figures(parts),
        *_check_ke(catalog, parts),
        *_check_rates(
            [part for part, own in zip(parts, types, strict=True) if "lambda0_fit" in own]
        ),
        *_check_priced(types, offers),
        *_check_ages(offers, max_price_age_days, today or date.today()),
        *check_currencies(catalog),
    ]
    return sorted(found, key=lambda one: (one.level, one.rule, one.subject))


def doubts_about(edits: Sequence[Edit], catalog: Catalog, registry: Registry) -> list[str]:
    """Return what a check would say of the types and Kp tables just edited."""
    types = [edit.new for edit in edits if edit.kind is TYPES and edit.new]
    found = [one for record in types for one in _check_record(record, registry)]
    with_parameters = [record for record in types if prefixed(record, PARAM)]
    found += _check_makers_figures(catalog.parts(with_parameters))
    found += _check_kp_tables(catalog, sorted({e.key[0] for e in edits if e.kind is KP}))
    return [f"{one.subject}: {one.message}" for one in found]


def _check_record(record: Record, registry: Registry) -> Iterator[Finding]:
    type_id = record["id"]
    shares = [record[name] for name in SPLIT if name in record]
    if shares and abs(sum(shares) - 100) > _SPLIT_SLACK_PCT:
        message = f"the failure modes sum to {sum(shares):g} %, not 100 %"
        yield Finding("error", "split", type_id, message)
    for names in _RISING:
        for low, high in pairwise(name for name in names if name in record):
            if record[low] > record[high]:
                message = f"{low} ({record[low]:g}) is above {high} ({record[high]:g})"
                yield Finding("error", "order", type_id, message)
    if record.get("pins", 0) > _MOST_PINS.get(record["family"], _MOST_PINS_OF_ANY):
        message = (
            f"{record['pins']:,} pins are too many for its family '{record['family']}', and each "
            f"adds a solder joint; correct it: relopt catalog set {quote(type_id)} pins=N"
        )
        yield Finding("warning", "pins", type_id, message)
    family = registry.families.get(record["family"])
    if family is None:
        message = f"no plugin is loaded for its family '{record['family']}'"
        yield Finding("error", "family", type_id, message)
        return
    for stress in prefixed(record, RATED):
        if stress not in (*family.stresses, POWER, VOLTAGE, CURRENT):
            message = f"family '{family.name}' does not use {RATED}{stress}"
            yield Finding("warning", "rating", type_id, message)


def _check_makers_figures(parts: Iterable[PartType]) -> Iterator[Finding]:
    for part in parts:
        try:
            checked_figures(part)
        except InputError as error:
            yield Finding("error", "makers-figures", part.id, str(error))


def _check_kp_tables(catalog: Catalog, names: Iterable[str]) -> Iterator[Finding]:
    for table in filter(None, map(catalog.kp_table, names)):
        if isinstance(table, HoledKpTable):
            yield Finding("error", "kp-holes", table.id, f"holes: no Kp for {table.holes}")
        if table.loads[-1] > _MOST_LOAD:
            message = (
                f"its loads reach {table.loads[-1]:g}: give shares of the rating, not per cent"
            )
            yield Finding("warning", "kp-loads", table.id, message)
        for axis, falls in _falls(table).items():
            if falls:
                more = f" (and in {len(falls) - 1} more places)" if len(falls) > 1 else ""
                message = f"Kp falls with {axis}: {falls[0]}{more}"
                yield Finding("error", "kp-falls", table.id, message)


def _falls(table: KpTable) -> dict[str, list[str]]:
    grid = [
        [
            (kp, f"{kp:g} at load {load:g}, {t:g} °C")
            for t, kp in zip(table.temperatures_c, row, strict=True)
        ]
        for load, row in zip(table.loads, table.kp, strict=True)
    ]
    return {
        axis: [
            f"from {before} to {after}"
            for line in lines
            # A hole is NaN, which is not above 0.
            for (first, before), (second, after) in pairwise(p for p in line if p[0] > 0)
            if first > second * ROUNDING
        ]
        for axis, lines in (("load", list(zip(*grid, strict=True))), ("temperature", grid))
    }


def _check_ke(catalog: Catalog, parts: Sequence[PartType]) -> Iterator[Finding]:
    environments = catalog.environments()
    for table in filter(None, map(catalog.ke_table, distinct(catalog.connection, KE, "ke_table"))):
        if missing := [name for name in environments if name not in table.ke]:
            message = f"no Ke for {', '.join(missing)}, which other tables have"
            yield Finding("warning", "ke-missing", table.id, message)
    for part in parts:
        if part.ke is None:
            message = "no Ke table: its rate is the same in every environment"
            yield Finding("warning", "ke-missing", part.id, message)


def _check_rates(parts: Sequence[PartType]) -> Iterator[Finding]:
    """Compare each λ0 with the median of its technology, or of its family where those are few."""
    rates: dict[tuple[str, ...], list[float]] = defaultdict(list)
    for part in parts:
        rates[part.family,].append(part.lambda0_fit)
        rates[part.family, part.technology].append(part.lambda0_fit)
    usual = {key: median(found) for key, found in rates.items() if len(found) >= _FEWEST_PEERS}
    for part in parts:
        fit, typical = part.lambda0_fit, usual.get((part.family, part.technology))
        typical = typical or usual.get((part.family,))
        if fit == 0:
            yield Finding("warning", "lambda0-far", part.id, "λ0 is 0: it would never fail")
        elif typical and not typical / _SLIP_FACTOR < fit < typical * _SLIP_FACTOR:
            message = f"λ0 is {fit:g} FIT, far from its family's {typical:g}: a unit slip?"
            yield Finding("warning", "lambda0-far", part.id, message)


def _check_priced(types: Sequence[Record], offers: Sequence[Record]) -> Iterator[Finding]:
    priced = {offer["type"] for offer in offers}
    for record in types:
        if record["id"] not in priced:
            yield Finding("warning", "no-price", record["id"], "no price")


def _check_ages(offers: Sequence[Record], max_age_days: int, today: date) -> Iterator[Finding]:
    for offer in offers:
        age_days = (today - date.fromisoformat(offer["date"])).days if "date" in offer else 0
        if age_days > max_age_days:
            message = f"the price is old: from {offer['date']}, {age_days} days ago"
            yield Finding("warning", "old-price", label(OFFERS.key(offer)), message)


def check_currencies(catalog: Catalog) -> Iterator[Finding]:
    """Find the currencies that could not be summed with the others."""
    currencies = distinct(catalog.connection, OFFERS, "currency")
    currencies = {*currencies, *(cost.currency for cost in catalog.stored_costs.values())}
    for currency in sorted(currencies) if len(currencies) > 1 else ():
        if catalog.exchange_rate(currency) is None:
            message = (
                f"no rate to {catalog.currency}; store one: relopt catalog rate {currency} RATE"
            )
            yield Finding("warning", "no-rate", currency, message)
