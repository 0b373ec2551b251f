"""Turn each step of a ladder into catalogue rows, one for each grade."""

import csv
import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from .prices import Prices, breaks_text, from_price_at_100
from .steps import Step, definitions, steps, table

LADDERS = Path(__file__).parent / "ladders"
SURVEYED = Path(__file__).parent / "surveyed.csv"
SUPPLIER = "class price (not a quote)"
# The others are special orders, which have no number and are offered all the same.
STOCK_GRADES = ("commercial", "automotive")

_NO_CODE = "none"
_BOUNDS = ("lambda0_min_fit", "lambda0_fit", "lambda0_max_fit")
_SPLIT = ("open_pct", "short_pct", "drift_pct")
_SHORT_NAMES = {"W": "rated_power_w", "V": "rated_voltage_v", "A": "rated_current_a"}
# What a ladder says for the builder's sake, and is no column of the catalogue.
_NOT_COLUMNS = (
    *("class", "grades", "factors_of_grade", "price", "priced_from", "bands", "band", "density"),
    *("top", "key", "fallback", "codes", "listed", "variant", "options"),
)
# Usual figures for the class, not those of one maker's data sheet.
_TYPICAL = (
    *("value_min", "value_max", *_SHORT_NAMES.values(), "knee_temp_c", "max_temp_c"),
    *("theta_c_per_w", "storage_ratio", "mass_g", "area_mm2"),
    *("param_endurance_hours", "param_endurance_temp_c", "param_rated_ripple_a"),
)


@cache
def _listed(name: str) -> dict[str, dict[str, str]]:
    return {row.pop("key"): row for row in table(definitions()[name])}


@cache
def _surveyed() -> dict[str, dict[str, str]]:
    with SURVEYED.open(encoding="utf-8", newline="") as file:
        return {row["id"]: row for row in csv.DictReader(file)}


def type_rows(path: Path) -> Iterator[Step]:
    """Yield the catalogue's rows for one file of ladders."""
    for row in drafts(path):
        surveyed = _surveyed().get(row["id"], {})
        if surveyed.get("values") or not row.get("listed"):
            yield _finished(row, surveyed)


def drafts(path: Path) -> Iterator[Step]:
    """Yield each type as its ladder describes it. Of two with one id, the first stands."""
    grades, ids = definitions()["grade"], set[str]()
    for ladder in tomllib.loads(path.read_text(encoding="utf-8"))["ladder"]:
        for step in steps(ladder):
            names = step.get("grades", "commercial").split()
            rows = [_draft(step, grades[name]) for name in names]
            if "fallback" in step:
                ungrouped = {key: value for key, value in step.items() if key != "group"}
                named = {"id": step["fallback"], "name": f"{step['name']}, class estimate"}
                stocked = (grades[name] for name in names if grades[name]["grade"] in STOCK_GRADES)
                rows += [_draft(ungrouped | named, grade) for grade in stocked]
            yield from (row for row in rows if row["id"] not in ids or not row.get("listed"))
            ids.update(row["id"] for row in rows)


def _draft(step: Step, grade: Step) -> Step:
    kind = definitions()["class"][step["class"]]
    package = _listed("packages")[step["package"]] if "package" in step else {}
    row = {**kind, **package, **step, "grade": grade["grade"], "factors_of_grade": grade}
    row |= {"mil_quality": grade["mil_quality"], "supplier": SUPPLIER, "currency": "USD"}
    _name(row, grade["grade"])
    if grade["grade"] in STOCK_GRADES:
        row["param_code"] = row.get("codes", {}).get(grade["grade"], _NO_CODE).format_map(row)
    if row.pop("theta_from_rating", False) and "rated_power_w" in row:
        row["theta_c_per_w"] = round(
            (row["max_temp_c"] - row["knee_temp_c"]) / row["rated_power_w"], 2
        )
    if "param_endurance_hours" in row:
        row["param_endurance_temp_c"] = row["max_temp_c"]
        row["param_rated_ripple_a"] = _listed("ripple")[row["package"]][row["technology"]]
    return row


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
    if "variant" in row:
        row["id"] += f"-{row['variant']}"


def _finished(row: Step, surveyed: dict[str, str]) -> Step:
    grade = row["factors_of_grade"]
    # No class price is a quote, however many offers it is the median of.
    estimated = {"price", *row.pop("estimated", ()), *(name for name in _TYPICAL if name in row)}
    sources = [
        _put_rates(row, grade, estimated),
        _put_series(row, surveyed, estimated),
        _put_price(row, grade, surveyed),
    ]
    row |= {"estimated": ";".join(sorted(estimated)), "source": " ".join(filter(None, sources))}
    return {column: cell for column, cell in row.items() if column not in _NOT_COLUMNS}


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


def _put_series(row: Step, surveyed: dict[str, str], estimated: set[str]) -> str:
    """Put in what the survey found of the maker's series, and return its source."""
    if not surveyed.get("values"):
        if "param_code" in row:
            row["param_code"] = _NO_CODE
        return ""
    row["param_values"] = surveyed["values"]
    estimated -= set(_SHORT_NAMES.values())
    if row.get("listed"):
        row |= {end: surveyed[end] for end in ("value_min", "value_max")}
        estimated -= {"value_min", "value_max"}
    if surveyed["endurance_hours"]:
        row["param_endurance_hours"] = surveyed["endurance_hours"]
        estimated -= {"param_endurance_hours", "param_endurance_temp_c", "max_temp_c"}
    # Sellers list ripple at 120 Hz and at 100 kHz alike, so even a listed one stays an estimate.
    if surveyed["ripple_a"]:
        row["param_rated_ripple_a"] = surveyed["ripple_a"]
    seller = definitions()["survey"]["seller"]
    return f"Ratings and values: {surveyed['series']} as listed by {seller}."


def _put_price(row: Step, grade: Step, surveyed: dict[str, str]) -> str:
    """Put in the price breaks, and return their basis."""
    if surveyed:
        survey = definitions()["survey"]
        row |= {"price_breaks": surveyed["price_breaks"], "date": survey["date"]}
        return f"Price: median of like parts at {survey['seller']}, {survey['date']}."
    prices, basis = _base_prices(row)
    if grade["price"] != 1:
        prices = from_price_at_100(prices[1] * grade["price"])
        basis = f"a commercial part at Digi-Key × {grade['price']:g} (assumed)"
    row["price_breaks"] = breaks_text(prices)
    return f"Price: {basis}."


def _base_prices(row: Step) -> tuple[Prices, str]:
    """`price` is the name of an observed median, or an estimate of the price at 100."""
    scaled_from = row.get("priced_from", "")
    if observed := _listed("observed").get(row["price"]):
        prices = tuple(float(observed[q]) for q in ("1", "100", "1000") if q in observed)
        return prices, f"median of {observed['of']}"
    basis = f"scaled from Digi-Key 2021 medians of {scaled_from}" if scaled_from else "assumed"
    return from_price_at_100(float(row["price"])), basis
