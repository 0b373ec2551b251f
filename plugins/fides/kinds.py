"""Which model, row and package of FIDES a catalogue type is."""

import re
from collections.abc import Mapping
from functools import cache, lru_cache

from ..families.inputs import PartInputs
from ..parts import CURRENT, POWER, ROUNDING, VOLTAGE, PartType
from .physics import Row, tables
from .semiconductors import POOLED, Housing, housing, package_names, pin_range

NO_MODEL: Row = {"model": "none"}
_LEAST_HIGH_CURRENT_A = 0.15
_SHAPE = re.compile(r"[A-Z]+")


@cache
def models_of_rows() -> Mapping[str, str]:
    """Map each row that `param_fides_row` may name to its model."""
    passives, hardware = tables("passives"), tables("hardware")
    rows = {name: passives[name] for name in ("resistor", "capacitor", "magnetic", "quartz")} | {
        "film": passives["film"]["dielectrics"],
        "connector": hardware["connector"]["base_fit"],
        "contacts": hardware["contacts"]["kinds"],
        "discrete": tables("semiconductors")["dies"],
    }
    models = {row: model for model, names in rows.items() for row in names}
    # The dies that kinds.toml puts into the package of an IC or an LED.
    for kinds in tables("kinds").values():
        models |= {k["row"]: k["model"] for k in kinds.values() if k["model"] in ("ic", "led")}
    return models | {"opto_diode": "ic"}


def kind_of(given: PartInputs) -> Row:
    """Return the entry of kinds.toml for a type, or the row that the type names itself."""
    if row := given.choice("fides_row", models_of_rows()):
        return {"model": models_of_rows()[row], "row": row}
    part = given.part
    # Nothing is known of it, and its λ0 is only another method's figure for an IC.
    is_unknown = not part.technology and "lambda0_fit" in part.estimated
    return _usual_kind(part.family, "unknown" if is_unknown else part.technology, part.mounting)


@lru_cache(maxsize=1024)
def _usual_kind(family: str, technology: str, mounting: str) -> Row:
    kinds = tables("kinds").get(family, {})
    keys = (f"{technology} {mounting}", technology, f"any {mounting or 'smd'}", "any")
    return next((kinds[key] for key in keys if key in kinds), NO_MODEL)


def row_of(given: PartInputs, kind: Row) -> str:
    if "steps" not in kind:
        return kind.get("row", "")
    size = _size(kind, given.part, given.use.value)
    row = _step(kind, size)[1]
    if size is None:
        given.assume(f"param_fides_row {row}")
    return row


def _size(kind: Row, part: PartType, value: float | None) -> float | None:
    if kind["by"] == "charge":
        rated_v = part.ratings.get(VOLTAGE)
        return value * rated_v if value and rated_v else None
    return value if kind["by"] == "value" else part.ratings.get(kind["by"])


def _step(kind: Row, size: float | None) -> tuple[float, str]:
    reach = (kind["usual"] if size is None else size) * ROUNDING
    return next((least, row) for least, row in reversed(kind["steps"]) if reach >= least)


def step_veto(built: PartType, candidate: PartType, value: float | None) -> str | None:
    """Refuse a smaller rating that falls into a lower row: the gain is the table's, not real."""
    if "fides_row" in built.parameters and "fides_row" in candidate.parameters:
        return None
    old, new = (_usual_kind(p.family, p.technology, p.mounting) for p in (built, candidate))
    if "steps" in new and new["by"] != "value":
        was = _step(old, _size(old, built, value))[1] if "steps" in old else old.get("row")
        was = built.parameters.get("fides_row", was)
        least, row = _step(new, _size(new, candidate, value))
        if any(was == higher and start > least for start, higher in new["steps"]):
            return f"its lower rating only crosses a step of the FIDES model, from {was} to {row}"
    return None


def package_of(given: PartInputs, model: str) -> tuple[str, int]:
    """Return the row of the part's package, and its pins."""
    part = given.part
    pins = part.pins or (16 if model == "ic" else 2)
    row = given.choice("fides_package", _package_names()) or _named(part.package.upper())
    if model == "led" and not part.parameters.get("fides_package"):
        is_high = part.ratings.get(CURRENT, 0.0) >= _LEAST_HIGH_CURRENT_A
        row = "led_high_plastic" if is_high else "led_low_std"
    elif not part.parameters.get("fides_package"):
        guessed = _guessed_package(part, model, row, pins)
        if guessed != row or part.package.upper().startswith("BGA"):
            given.assume(f"param_fides_package {guessed}")
        row = guessed
    if model == "ic" and not part.pins:
        given.assume(f"pins {pins}")
    return row, pins


def housing_of(given: PartInputs, row: str, pins: int) -> Housing:
    least, most = pin_range(row)
    if not least <= pins <= most:
        given.notes.append(f"FIDES lists no {row} with this pin count; the nearest band is used.")
    if row == POOLED:
        given.notes.append("The FIDES rows for fine BGAs are not known; a pooled fit stands in.")
    package = housing(row, pins)
    if given.choice("underfill", ("yes", "no")) == "yes":
        return package._replace(solder=package.solder / 3, vibration=package.vibration / 3)
    return package


def _guessed_package(part: PartType, model: str, named: str, pins: int) -> str:
    table, mounting = tables("packages"), "tht" if part.mounting == "tht" else "smd"
    if named in tables("semiconductors")["cases"]:
        return named
    if model == "ic":
        # A ball grid too small for a pitch of 1 mm is a fine one.
        if named == "PBGABT" and pins < pin_range(named)[0]:
            return POOLED
        return named or next(row for most, row in table["usual_ic"][mounting] if pins <= most)
    if named:
        return "smd_medium" if mounting == "smd" else "tht_signal"
    power = table["power"]
    if any(part.ratings.get(stress, 0.0) >= power[stress] for stress in (POWER, CURRENT)):
        return power[mounting]
    return next(row for most, row in table["usual_discrete"][mounting] if pins <= most)


@cache
def _package_names() -> frozenset[str]:
    return frozenset(package_names())


@lru_cache(maxsize=1024)
def _named(package: str) -> str:
    """Return the row that a package's name stands for, or nothing."""
    table = tables("packages")
    shape = found[0] if (found := _SHAPE.match(package)) else ""
    rows = [row for row, names in table["listed"].items() if package in names]
    rows += [row for row, names in table["shapes"].items() if shape in names]
    return rows[0] if rows else shape if shape in _package_names() else ""
