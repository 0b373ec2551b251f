"""Expand the text tables of a ladder into its steps, one for each type of the base grade."""

import shlex
from collections.abc import Iterator, Mapping
from typing import Any

from .prices import capacitor_price_at_100

Step = dict[str, Any]

_PREFIXES = {"p": 1e-12, "n": 1e-9, "u": 1e-6, "m": 1e-3, "k": 1e3, "M": 1e6}
_HEADINGS = {
    "W": "rated_power_w",
    "V": "rated_voltage_v",
    "A": "rated_current_a",
    "min": "value_min",
    "max": "value_max",
    "%": "tolerance_pct",
    "theta": "theta_c_per_w",
}
_NUMERIC = {*_HEADINGS.values(), "knee_temp_c", "max_temp_c", "pins", "mass_g", "area_mm2"}


def steps(ladder: Mapping[str, Any]) -> Iterator[Step]:
    for step in _grid_steps(ladder) if "grid" in ladder else _row_steps(ladder["rows"]):
        yield {key: value for key, value in ladder.items() if key not in ("grid", "rows")} | step


def number(text: str) -> float:
    """Read "4.7u" or "10M"."""
    scale = _PREFIXES.get(text[-1])
    return float(f"{float(text[:-1]) * scale:.6g}") if scale else float(text)


def short(value: float) -> str:
    """Write a capacitance as `number` reads it."""
    prefix = next(prefix for prefix in "unp" if value >= 0.999 * _PREFIXES[prefix])
    return f"{value / _PREFIXES[prefix]:.6g}{prefix}"


def table(text: str) -> Iterator[dict[str, str]]:
    """Read columns that are set apart by spaces. A dash is a blank."""
    header, *rows = map(shlex.split, text.strip().splitlines())
    for row in rows:
        yield {name: cell for name, cell in zip(header, row, strict=True) if cell != "-"}


def _row_steps(text: str) -> Iterator[Step]:
    for row in table(text):
        named = {_HEADINGS.get(heading, heading): cell for heading, cell in row.items()}
        yield {name: number(cell) if name in _NUMERIC else cell for name, cell in named.items()}


def _grid_steps(ladder: Mapping[str, Any]) -> Iterator[Step]:
    """A capacitor grid has a row for each case and a column for each voltage.

    A cell is "least-most", or only the most that is made: then the row's `min` is the least.
    """
    for row in table(ladder["grid"]):
        package, price, least = row.pop("package"), float(row.pop("price")), row.pop("min", "")
        for volts, cell in row.items():
            low, _, high = cell.rpartition("-")
            for band in _bands(ladder.get("bands"), number(low or least), number(high)):
                ceramic_uf = band.pop("priced_uf") * ladder.get("density", 1)
                yield band | {
                    "package": package,
                    "rated_voltage_v": float(volts),
                    "top": short(band["value_max"]),
                    "price": capacitor_price_at_100(price, float(volts), ceramic_uf),
                }


def _bands(text: str | None, least: float, most: float) -> Iterator[Step]:
    """Split a range of values into the ladder's price bands.

    A band has one price even where a type stops short of its end. Otherwise a higher voltage,
    which stops sooner, could come out cheaper.
    """
    if text is None:
        yield {"value_min": least, "value_max": most, "priced_uf": 0.0}
    for band in _row_steps(text) if text else ():
        low, high = max(least, band["value_min"]), min(most, band["value_max"])
        if low <= high:
            priced_uf = number(band.pop("priced_at")) * 1e6
            yield band | {"value_min": low, "value_max": high, "priced_uf": priced_uf}
