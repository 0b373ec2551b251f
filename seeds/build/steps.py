"""Expand the text tables of a ladder into its steps, one for each type of the base grade."""

import shlex
import tomllib
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import product
from pathlib import Path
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


@cache
def definitions() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("definitions.toml").read_text(encoding="utf-8"))


def steps(ladder: Mapping[str, Any]) -> Iterator[Step]:
    """`each` repeats the rows for every combination of its cells, and `bands` splits a step."""
    common = {key: value for key, value in ladder.items() if key not in ("grid", "rows", "each")}
    each = [
        [{name: cell} for cell in cells.split()] for name, cells in ladder.get("each", {}).items()
    ]
    own = _grid_steps(ladder["grid"]) if "grid" in ladder else map(_named, table(ladder["rows"]))
    for step, *cells in product(own, *each):
        whole = common | step | _named({name: cell[name] for cell in cells for name in cell})
        for banded in _banded(whole) if "bands" in whole else [whole]:
            yield _completed(banded)


def table(text: str) -> Iterator[dict[str, str]]:
    """Read columns that are set apart by spaces. A dash is a blank."""
    header, *rows = map(shlex.split, text.strip().splitlines())
    for row in rows:
        yield {name: cell for name, cell in zip(header, row, strict=True) if cell != "-"}


def _named(row: Mapping[str, str]) -> Step:
    named = {_HEADINGS.get(heading, heading): cell for heading, cell in row.items()}
    return {name: _number(cell) if name in _NUMERIC else cell for name, cell in named.items()}


def _grid_steps(text: str) -> Iterator[Step]:
    """A capacitor grid has a row for each case and a column for each voltage.

    A cell is "least-most", or only the most that is made: then the row's `min` is the least.
    """
    for row in table(text):
        package, price, least = row.pop("package"), float(row.pop("price")), row.pop("min", "")
        for volts, cell in row.items():
            low, _, high = cell.rpartition("-")
            step = _named({"package": package, "V": volts, "min": low or least, "max": high})
            yield step | {"case_price": price}


def _banded(step: Step) -> Iterator[Step]:
    """Split a range of values into price bands.

    A band has one price even where a type stops short of its end. Otherwise a higher voltage,
    which stops sooner, could come out cheaper.
    """
    for band in map(_named, table(definitions()["bands"][step["bands"]])):
        ends = band["value_min"], band["value_max"]
        low, high = max(step["value_min"], ends[0]), min(step["value_max"], ends[1])
        if low <= high:
            yield step | band | {"value_min": low, "value_max": high, "band": ends}


def _completed(step: Step) -> Step:
    """Add the top of the range, for names, and the price of a grid's cell."""
    ceramic_uf = _number(step.pop("priced_at", "0")) * 1e6 * step.get("density", 1)
    if "case_price" in step:
        volts = step["rated_voltage_v"]
        step["price"] = capacitor_price_at_100(step.pop("case_price"), volts, ceramic_uf)
    return step | {"top": _short(step["value_max"])} if step.get("value_max") else step


def _number(text: str) -> float:
    """Read "4.7u" or "10M"."""
    scale = _PREFIXES.get(text[-1])
    return float(f"{float(text[:-1]) * scale:.6g}") if scale else float(text)


def _short(value: float) -> str:
    """Write a capacitance as `_number` reads it."""
    prefix = next(prefix for prefix in "unp" if value >= 0.999 * _PREFIXES[prefix])
    return f"{value / _PREFIXES[prefix]:.6g}{prefix}"
