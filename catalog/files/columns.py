"""The columns of each kind of catalogue file: what they are called and how they are read."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from difflib import get_close_matches

from ...tables.errors import InputError
from ...tables.names import column_key
from ..offers import ONE_OFF_COSTS
from ..storage.records import KE, KP, OFFERS, PARAM, RATED, RATES, SETTINGS, TYPES, Kind
from . import cells
from .cells import Figure, Reader


@dataclass(frozen=True)
class Column:
    """A column's reader and the field that it fills. Several columns may fill one field."""

    field: str
    read: Reader


def _columns(*texts: str, **readers: Reader) -> dict[str, Column]:
    every = dict.fromkeys(texts, cells.text) | readers
    return {name: Column(name, read) for name, read in every.items()}


def _as_written(cell: str, decimal_mark: str) -> str:
    return cell


_POSITIVE, _PERCENT, _CELSIUS = Figure(above=True), Figure(0, 100, unit="%"), Figure(-273.15, 2000)
_VALUE = Figure(unit="any")
_RATING_UNITS = {"w": "W", "v": "V", "a": "A", "hz": "Hz"}
_RATE_UNITS: dict[str, Reader] = {
    "fit": Figure(),
    **dict.fromkeys(("per_hour", "per_h", "1_h"), cells.fit_from(lambda rate: rate * 1e9)),
    **dict.fromkeys(
        ("per_million_hours", "per_million_h", "per_1e6_h", "fpmh"),
        cells.fit_from(lambda rate: rate * 1e3),
    ),
}
_LAMBDA0 = {
    f"lambda0_{bound}{unit}": Column(f"lambda0_{bound}fit", read)
    for bound in ("", "min_", "max_")
    for unit, read in _RATE_UNITS.items()
} | dict.fromkeys(
    ("mtbf_hours", "mtbf_h", "mttf_hours", "mttf_h"),
    Column("lambda0_fit", cells.fit_from(lambda hours: 1e9 / hours)),
)
_NAME_A_UNIT = (
    "A unit is never guessed: name it lambda0_fit, lambda0_per_hour, "
    "lambda0_per_million_hours or mtbf_hours."
)

# A price is read together with its row's currency, once the other cells are in.
PRICES = ("price_breaks", "price", "unit_price", "pack_price")
TERMS = _columns(
    "supplier",
    "sku",
    **dict.fromkeys(PRICES, _as_written),
    currency=cells.currency,
    price_per=cells.choice("piece", "pack", synonyms={"each": "piece", "reel": "pack"}),
    pack_size=cells.count(1),
    moq=cells.count(1),
    multiple=cells.count(1),
    stock=cells.count(0),
    lead_days=Figure(),
    date=cells.day,
)
_TYPES = _columns(
    *("id", "series", "group", "name", "mpn", "manufacturer", "kp_table", "ke_table"),
    *("family", "mil_style", "mil_quality", "source"),
    technology=cells.lower,
    grade=cells.lower,
    lifecycle=cells.choice("active", "nrnd", "eol", "obsolete", synonyms={"end_of_life": "eol"}),
    value=_VALUE,
    value_min=_VALUE,
    value_max=_VALUE,
    tolerance_pct=_PERCENT,
    package=cells.package,
    mounting=cells.choice("smd", "tht", synonyms={"smt": "smd", "through_hole": "tht"}),
    pins=cells.count(0),
    mass_g=Figure(),
    area_mm2=Figure(),
    knee_temp_c=_CELSIUS,
    max_temp_c=_CELSIUS,
    power_at_max_temp_w=Figure(unit="W"),
    theta_c_per_w=Figure(),
    factors=cells.names,
    maker_fit=Figure(),
    law=cells.law,
    storage_ratio=cells.share,
    repair_hours=Figure(),
    open_pct=_PERCENT,
    short_pct=_PERCENT,
    breakdown_pct=_PERCENT,
    drift_pct=_PERCENT,
    estimated=cells.names,
)
COLUMNS: Mapping[Kind, Mapping[str, Column]] = {
    TYPES: _TYPES | _LAMBDA0 | TERMS,
    KP: _columns("kp_table", "source", load=cells.share, temperature_c=_CELSIUS, kp=_POSITIVE),
    KE: _columns("ke_table", "environment", "source", ke=_POSITIVE),
    OFFERS: _columns("type", "source", estimated=cells.flag) | TERMS,
    RATES: _columns(
        "source",
        currency=cells.currency,
        to_currency=cells.currency,
        rate=_POSITIVE,
        date=cells.day,
    ),
    SETTINGS: _columns(
        "source",
        setting=cells.choice("currency", *ONE_OFF_COSTS),
        value=_as_written,
        currency=cells.currency,
        estimated=cells.flag,
    ),
}
_KNOWN = frozenset(name for columns in COLUMNS.values() for name in columns)


def key_of(heading: str) -> str:
    """Fold a heading, so that "λ0 (FIT)" and "Lambda0 FIT" are both lambda0_fit."""
    return column_key(heading.replace("λ", "lambda").replace("₀", "0").replace("%", " pct"))


def is_known(key: str) -> bool:
    return key in _KNOWN or key.startswith((RATED, PARAM))


def column_named(kind: Kind, heading: str, stresses: Collection[str]) -> Column | None:
    """Return the column, or None for one of the user's own. A likely slip is an error.

    `stresses` are those that the loaded families are rated for.
    """
    key, known = key_of(heading), COLUMNS[kind]
    if key in known:
        return known[key]
    if not key:
        return None
    if kind is not TYPES:
        _refuse_slip(heading, key, known)
        return None
    if key.startswith(PARAM):
        return Column(key, cells.text)
    ratings = [RATED + stress for stress in stresses]
    if key.startswith(RATED):
        if key not in ratings:
            _refuse_other_unit(heading, key, ratings)
        return Column(key, Figure(above=True, unit=_RATING_UNITS.get(key.split("_")[-1], "")))
    if re.match(r"lambda|mtbf|mttf|failure_rate|fit$", key):
        raise InputError(f"'{heading}' is not a failure-rate column", remedy=_NAME_A_UNIT)
    _refuse_other_unit(heading, RATED + key, ratings)
    _refuse_slip(heading, key, [*known, *ratings])
    return None


def _refuse_other_unit(heading: str, key: str, ratings: Collection[str]) -> None:
    """Catch rated_power, rated_power_mw and rated_pwer_w, but let rated_ripple_a through."""
    stems = {name.rpartition("_")[0]: name for name in ratings}
    meant = stems.get(key) or stems.get(key.rpartition("_")[0])
    if meant := meant or "".join(get_close_matches(key, ratings, n=1, cutoff=0.92)):
        raise InputError(f"unknown column '{heading}'", remedy=f"Did you mean '{meant}'?")


def _refuse_slip(heading: str, key: str, known: Collection[str]) -> None:
    without_unit = [name for name in known if name.rpartition("_")[0] == key]
    if near := without_unit or get_close_matches(key, known, n=1, cutoff=0.82):
        raise InputError(
            f"unknown column '{heading}'",
            remedy=f"Did you mean '{near[0]}'? If it is a column of your own, call it 'notes'.",
        )
