"""Say what a listed part is, in the catalogue's words. No figure is made better than listed."""

import re
from functools import cache, lru_cache
from math import isclose
from typing import Any

from ..numbers.reading import read_number
from ..parts import VOLTAGE
from ..reading import PartSpec
from ..recognise.knowledge import Kind
from ..recognise.packages import CHIP_SIZES, Package, read_package
from .facts import Facts, knowledge

_NO_KIND = Kind("")
_THROUGH_HOLE = re.compile(r"插件|through.?hole|plugin|radial|axial", re.IGNORECASE)
_BODY = re.compile(r"\bD(\d+(?:\.\d+)?)xL(\d+(?:\.\d+)?)mm|Dia \((\d+(?:\.\d+)?)mm\)")
_NO_NAME = re.compile(r"(SMD|插件|Plugin|Radial|Axial|Nonstandard)(, Can.*)?", re.IGNORECASE)
_CANS = ("aluminium", "polymer", "bipolar")
# The grammar of numbers files the rarer dielectrics under these, so only these can be compared.
_DIELECTRICS = {"c0g", "x7r", "x5r", "tantalum", "aluminium", "polymer"}
_ROUNDING = 0.005
_TCR = re.compile(r"(\d+(?:\.\d+)?) ?ppm")


def describe(category: str, mpn: str, facts: Facts) -> dict[str, Any]:
    """Return the fields of a `Listing` that tell what the part is."""
    part = _as_listed(_kind(category, mpn, facts), mpn, facts)
    number = read_number(mpn) if part["family"] in ("resistor", "capacitor") else None
    if number is None:
        return part
    if _contradicts(number.spec, part):
        return _as_listed(_NO_KIND, mpn, facts)
    if part["tolerance_pct"] and number.spec.tolerance_pct:
        part["tolerance_pct"] = max(part["tolerance_pct"], number.spec.tolerance_pct)
    if part["family"] == "capacitor" and VOLTAGE in part["ratings"].keys() & number.spec.ratings:
        part["ratings"][VOLTAGE] = min(part["ratings"][VOLTAGE], number.spec.ratings[VOLTAGE])
    return part


def _contradicts(spelt: PartSpec, part: dict[str, Any]) -> bool:
    """Tell whether the maker's number spells another part than the listing describes."""
    value, technologies = part["value"], {spelt.technology, part["technology"]}
    return (
        spelt.family != part["family"]
        or (value is not None and not isclose(value, spelt.value or 0, rel_tol=_ROUNDING))
        or len({spelt.package, part["package"]} & CHIP_SIZES) > 1
        or len(technologies & _DIELECTRICS) > 1
    )


def _as_listed(kind: Kind, mpn: str, facts: Facts) -> dict[str, Any]:
    figures = knowledge()["figures"].get(kind.family, {})
    package = _package(
        facts.get("package", ""), facts.get("mounting", ""), facts.get("size", ""), kind
    )
    ratings = {name: facts[name] for name in figures.get("ratings", ()) if name in facts}
    parameters = {name: facts[name] for name in ("library", "configuration") if name in facts}
    if kind.family == "resistor":
        parameters |= _tcr(facts.get("dielectric", ""))
        if VOLTAGE in ratings:
            ratings[VOLTAGE] = min(ratings[VOLTAGE], facts.get("overload_v", ratings[VOLTAGE]))
            if _may_be_overload(ratings[VOLTAGE], package.name, mpn):
                parameters["listed_voltage_v"] = f"{ratings.pop(VOLTAGE):g}"
    elif kind.family == "capacitor":
        parameters |= _wear_figures(facts)
    return {
        "family": kind.family,
        "technology": kind.technology,
        "value": facts.get(figures.get("value")),
        "tolerance_pct": facts.get("tolerance") if "value" in figures else None,
        "ratings": ratings,
        "package": package.name,
        "mounting": package.mounting,
        "pins": package.pins,
        "max_temp_c": facts.get("temperature"),
        "grade": "automotive" if "AEC-Q" in facts.get("ratings", "") else "",
        "parameters": parameters,
    }


@cache
def kind_of(category: str) -> Kind:
    rules, category = knowledge()["categories"], " ".join(category.split())
    fitting = (kind for pattern, kind in rules if re.search(pattern, category, re.IGNORECASE))
    return Kind.parse(next(fitting, ""))


def _kind(category: str, mpn: str, facts: Facts) -> Kind:
    kind = kind_of(category)
    # Some rows name a category of their own, beside the one that they are filed under.
    if "category" in facts and (own := kind_of(facts["category"])) != kind and own.family:
        if own.family != kind.family:
            return _NO_KIND
        kind = own
    if kind.family == "resistor" and facts.get("resistance") == 0 and kind.technology != "array":
        return Kind("resistor", "jumper")
    if kind.family in ("resistor", "capacitor") and "inductance" in facts:
        return _NO_KIND
    for fact, rules in _technology_rules(kind):
        technology = _by_rules(rules, mpn) if fact == "number" else _by_text(rules, facts.get(fact))
        if technology is not None:
            return Kind(kind.family, technology) if technology else _NO_KIND
    return kind


_Rules = tuple[tuple[re.Pattern[str], str], ...]


@cache
def _technology_rules(kind: Kind) -> list[tuple[str, _Rules]]:
    """Return a kind's rules in order, with neighbours that look at the same fact together."""
    runs: list[tuple[str, _Rules]] = []
    for of, fact, pattern, technology in knowledge()["technologies"]:
        if of == "/".join(kind):
            rule = re.compile(f"^(?:{pattern})" if fact == "number" else pattern, re.I), technology
            earlier = runs.pop()[1] if runs and runs[-1][0] == fact else ()
            runs.append((fact, (*earlier, rule)))
    return runs


def _by_rules(rules: _Rules, text: str | None) -> str | None:
    for pattern, technology in rules if text else ():
        if found := pattern.search(text or ""):
            return found.expand(technology).lower()
    return None


_by_text = lru_cache(4096)(_by_rules)


@lru_cache(1 << 15)
def _package(text: str, mounting: str, size: str, kind: Kind) -> Package:
    """Name a package as a BOM's footprint would be named. An unknown one keeps its listed name."""
    stated = f"{text} {mounting}"
    listed = "smd" if re.search("SMD|Surface", stated) else ""
    listed = listed or ("tht" if _THROUGH_HOLE.search(stated) else "")
    footprint = text
    if body := _BODY.search(f"{text} {size}"):
        if kind.technology in _CANS and listed:
            shape = "CAN-" if listed == "smd" else "RADIAL-"
            footprint = "" if "Axial" in text else f"{shape}{float(body[1] or body[3]):g}"
        elif kind.family == "resistor" and listed == "tht" and body[2]:
            lengths = knowledge()["axial_length_mm"].items()
            footprint = next((name for name, most in lengths if float(body[2]) <= most), "")
    elif kind.family == "resistor" and text in ("0102", "0204", "0207"):
        footprint = f"MELF-{text}"
    if re.fullmatch(r"MELF-0\d0\d", footprint):
        return Package(footprint, "smd", 2)
    found = read_package(footprint, kind.family, kind.technology, footprint=True)
    name = found.name or ("" if _NO_NAME.fullmatch(text) else text.replace("插件", "THT"))
    is_chip = bool(re.fullmatch(r"\d{4,5}|CASE-.*", text))
    return Package(name, found.mounting or listed or ("smd" if is_chip else ""), found.pins)


def _may_be_overload(voltage_v: float, package: str, mpn: str) -> bool:
    known = knowledge()
    is_high = voltage_v > known["working_voltage_v"].get(package, voltage_v)
    return is_high and not re.match(known["high_voltage_series"], mpn)


@lru_cache(1024)
def _tcr(text: str) -> dict[str, str]:
    widest = max(map(float, _TCR.findall(text)), default=None)
    return {} if widest is None else {"tcr_ppm": f"{widest:g}"}


def _wear_figures(facts: Facts) -> dict[str, str]:
    names = {
        "endurance": ("endurance_hours", "endurance_temp_c"),
        "ripple": ("rated_ripple_a", "ripple_frequency_hz"),
        "esr": ("esr_ohm", "esr_frequency_hz"),
    }
    return {
        name: f"{figure:g}"
        for fact in names.keys() & facts.keys()
        for name, figure in zip(names[fact], facts[fact], strict=True)
        if figure
    }
