"""Turn each step of a ladder into catalogue rows, one for each grade."""

import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from .prices import Prices, breaks_text, from_price_at_100
from .steps import Step, steps, table

LADDERS = Path(__file__).parent / "ladders"
SUPPLIER = "class price (not a quote)"

_BOUNDS = ("lambda0_min_fit", "lambda0_fit", "lambda0_max_fit")
_SPLIT = ("open_pct", "short_pct", "drift_pct")
_SHORT_NAMES = {"W": "rated_power_w", "V": "rated_voltage_v", "A": "rated_current_a"}
# What a ladder says for the builder's sake, and is no column of the catalogue.
_NOT_COLUMNS = ("class", "grades", "price", "bands", "density", "top", "key", "fallback")
# Usual figures for the class, not those of one maker's data sheet.
_TYPICAL = (
    *("value_min", "value_max", *_SHORT_NAMES.values(), "knee_temp_c", "max_temp_c"),
    *("theta_c_per_w", "storage_ratio", "mass_g", "area_mm2"),
)


@cache
def definitions() -> dict[str, Any]:
    return tomllib.loads((LADDERS.parent / "definitions.toml").read_text(encoding="utf-8"))


@cache
def _listed(name: str) -> dict[str, dict[str, str]]:
    return {row.pop("key"): row for row in table(definitions()[name])}


def type_rows(path: Path) -> Iterator[Step]:
    grades = definitions()["grade"]
    for ladder in tomllib.loads(path.read_text(encoding="utf-8"))["ladder"]:
        for step in steps(ladder):
            for grade in step.get("grades", "commercial").split():
                yield _type_row(step, grades[grade])
            if "fallback" in step:
                ungrouped = {key: value for key, value in step.items() if key != "group"}
                named = {"id": step["fallback"], "name": f"{step['name']}, class estimate"}
                yield _type_row(ungrouped | named, grades["commercial"])


def _type_row(step: Step, grade: Step) -> Step:
    kind = definitions()["class"][step["class"]]
    package = _listed("packages")[step["package"]] if "package" in step else {}
    row = {**kind, **package, **step, "grade": grade["grade"]}
    row |= {"mil_quality": grade["mil_quality"], "supplier": SUPPLIER, "currency": "USD"}
    _name(row, grade["grade"])
    if row.pop("theta_from_rating", False) and "rated_power_w" in row:
        row["theta_c_per_w"] = round(
            (row["max_temp_c"] - row["knee_temp_c"]) / row["rated_power_w"], 2
        )
    estimated = {*row.pop("estimated", ()), *(name for name in _TYPICAL if name in row)}
    sources = [_put_rates(row, grade, estimated), _put_price(row, grade, estimated)]
    row |= {"estimated": ";".join(sorted(estimated)), "source": " ".join(sources)}
    return {column: cell for column, cell in row.items() if column not in _NOT_COLUMNS}


def _name(row: Step, grade: str) -> None:
    """Fill in the templates. Only a grade above commercial shows in the id and the name."""
    words = row | {short: f"{row[name]:g}" for short, name in _SHORT_NAMES.items() if name in row}
    for column in ("id", "group"):
        if column in row:
            row[column] = row[column].format_map(words).lower()
    row["name"] = row["name"].format_map(words)
    if grade != "commercial":
        row["id"] += f"-{grade}"
        row["name"] += f", {grade}"


def _put_rates(row: Step, grade: Step, estimated: set[str]) -> str:
    """Put in λ0 and the failure modes, and return where they come from."""
    rate, split = _listed("lambda0")[row.pop("lambda0")], _listed("splits")[row.pop("split")]
    sources = definitions()["sources"]
    for bound, heading in zip(_BOUNDS, ("min", "mean", "max"), strict=True):
        if heading in rate:
            row[bound] = float(rate[heading]) * grade["lambda0"]
            if grade["lambda0"] != 1 or rate["source"] not in ("course", "doubtful"):
                estimated.add(bound)
    row |= {column: split[column] for column in _SPLIT}
    if split["source"] != "course":
        estimated.update(_SPLIT)
    graded = f" × {grade['lambda0']:g} ({grade['basis']})" if grade["lambda0"] != 1 else ""
    origin = sources[rate["source"]].format(rate.get("row"))
    return f"λ0: {origin}{graded}. Modes: {sources[split['source']].format(split.get('row'))}."


def _put_price(row: Step, grade: Step, estimated: set[str]) -> str:
    """Put in the price breaks, and return their basis."""
    prices, basis = _base_prices(row)
    if grade["price"] != 1:
        prices = from_price_at_100(prices[1] * grade["price"])
        basis = f"commercial grade × {grade['price']:g} (assumed)"
    if not basis.startswith("median"):
        estimated.add("price")
    row["price_breaks"] = breaks_text(prices)
    return f"Price: {basis}."


def _base_prices(row: Step) -> tuple[Prices, str]:
    """`price` is the name of an observed median, or an estimate of the price at 100."""
    scaled_from = row.pop("priced_from", "")
    if observed := _listed("observed").get(row["price"]):
        prices = tuple(float(observed[q]) for q in ("1", "100", "1000") if q in observed)
        return prices, f"median of {observed['of']}"
    basis = f"scaled from Digi-Key 2021 medians of {scaled_from}" if scaled_from else "assumed"
    return from_price_at_100(float(row["price"])), basis
