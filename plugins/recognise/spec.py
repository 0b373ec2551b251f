"""Put together what a row's words, figures, footprint and part number say."""

import re
from collections.abc import Sequence
from dataclasses import replace
from math import isclose, log10

from ...tables.quantities import format_quantity
from ..numbers.reading import read_number
from ..numbers.twins import is_automotive
from ..parts import VOLTAGE
from ..reading import PartSpec, PartText
from .cells import (
    DESCRIPTION,
    FOOTPRINT,
    MPN,
    REMARK,
    SKU,
    SYMBOL,
    VALUE,
    Cell,
    cells_of,
    prefix_of,
)
from .evidence import gather, part_numbers
from .facts import capacitor, semiconductor
from .numbers import series_of
from .packages import CHIP_SIZES, Package, can_named, read_package
from .pins import count_pins, standard_pins
from .special import ORDINARY_TCR_PPM, TOO_SMALL_FOR_MAINS, is_on_mains, special_of
from .stated import VALUE_UNITS, Statement, tcr_ppm
from .vote import choose_family, choose_technology
from .words import built_in_families

_AUTOMOTIVE = re.compile(r"\bAEC[- ]?Q\d", re.IGNORECASE)
# Soviet ceramics name their temperature group: М47 and МП0 are stable, Н30 and Н90 are not.
_SOVIET_GROUP = re.compile(
    r"(?<!\w)(?:(?P<c0g>МП[0О]|[МП](?:33|47))|(?P<x7r>Н[2-5]0)|(?P<x5r>Н[79]0))\b"
)
_SOVIET_LEADED = re.compile(
    r"O?MЛT|C[125]-\d|ПЭB|K(?:[457]\d[УП]?-|10-[17]|M-?\d|Д-)|(?:[K2][TПДCУ]|Д|AЛ)\d{3,4}[^\W\d]*$"
)
_SOVIET_FAMILIES = ("resistor", "capacitor", "diode", "zener", "led", "transistor", "fet")
_SOVIET_CHIP = re.compile(r"K10-\d+B|K53-(?:22|37|46|56|6\d|7\d)")
_IMPEDANCE = re.compile(r"\d\s?(?:R\b|Ω|OHM|ОМ|@)", re.IGNORECASE)
# The figures of surge absorbers are thresholds and peaks, not ratings to derate.
_UNRATED = ("tvs", "varistor")
_NUMBERED_FAMILIES = ("capacitor", "diode", "zener", "transistor", "fet", "thyristor")
# Makers of one number differ by up to this: a 1N4148 is sold as 75 V and as 100 V.
_MAKERS_DIFFER = 1.9
_SHUNT_BELOW_OHM = 1.0
_NO_SHUNT_FROM_OHM = 1e5


def recognise(text: PartText, family: str = "") -> PartSpec:
    """Read a part's description. `family`, where given, is certain."""
    cells, prefix = cells_of(text), prefix_of(text.ref)
    clues = gather(cells, prefix)
    # A plugin's own family is read as the built-in one that its text resembles.
    read_as, basis = (family, "type") if family in built_in_families() else choose_family(clues)
    if not read_as:
        return PartSpec(family=family)
    numbers = [number for cell in cells for number in _own_numbers(cell, prefix)]
    statement = Statement(cells, read_as, text.decimal_mark)
    value = statement.value()
    technology = choose_technology(read_as, cells, clues)
    package = _package(cells, read_as, technology)
    if not any(package) and not any(cell.role == FOOTPRINT for cell in cells):
        package = _package_of_series(numbers, read_as)
    if not package.pins:
        package = package._replace(pins=_pins_of_series(cells, numbers, read_as)).with_count()
    if technology == "safety" and package.name in TOO_SMALL_FOR_MAINS:
        # Here X1 or Y1 is the crystal that the capacitor serves.
        technology = choose_technology(read_as, [c for c in cells if c.role == FOOTPRINT], clues)
    spec = PartSpec(
        family=read_as,
        technology=technology,
        value=value,
        ratings={} if technology in _UNRATED else statement.ratings(),
        tolerance_pct=statement.tolerance_pct(value),
        package=package.name,
        mounting=package.mounting or _soviet_mounting(numbers, read_as),
        pins=package.pins,
        basis=basis,
        warnings=tuple(statement.warnings),
        grade=_grade(cells, numbers, text.manufacturer),
    )
    spec = _settled(_with_number(spec, cells, prefix), cells)
    if read_as == "capacitor" and is_on_mains(spec, cells, prefix):
        spec = replace(spec, technology="safety")
    return replace(spec, family=family or read_as, special=special_of(spec, cells, numbers))


def _own_numbers(cell: Cell, prefix: str) -> list[str]:
    # A footprint or symbol may be named after some other part that it was first drawn for.
    return [] if cell.role in (FOOTPRINT, SYMBOL) else part_numbers(cell, prefix)


def _package(cells: Sequence[Cell], family: str, technology: str) -> Package:
    """Take each of name, mounting and pins from the footprint, else from the other cells."""
    found = Package()
    for role, text in sorted(cells, key=lambda cell: cell.role != FOOTPRINT):
        if role not in (MPN, SKU) and not all(found):
            read = read_package(text, family, technology, footprint=role == FOOTPRINT)
            if read.mounting in ("", found.mounting) or not found.mounting:
                found = Package(
                    found.name or read.name,
                    found.mounting or read.mounting,
                    found.pins or read.pins,
                )
    return found.with_count()


def _pins_of_series(cells: Sequence[Cell], numbers: Sequence[str], family: str) -> int | None:
    """Return the pins that a number or a standard's name implies."""
    if family == "connector":
        counts = [count_pins(text.upper(), family) for role, text in cells if role == MPN]
        counts += [standard_pins(text.upper().replace("_", " ")) for _, text in cells]
    else:
        counts = [series_of(number, "pins") for number in numbers if family == "ic"]
    return int(next(filter(None, counts), 0)) or None


def _package_of_series(numbers: Sequence[str], family: str) -> Package:
    if family not in ("diode", "zener", "transistor", "fet", "thyristor"):
        return Package()
    name = next(filter(None, (series_of(number, "packages") for number in numbers)), "")
    return read_package(name, family, "", footprint=True)


def _soviet_mounting(numbers: Sequence[str], family: str) -> str:
    if family not in _SOVIET_FAMILIES or any(map(_SOVIET_CHIP.match, numbers)):
        return ""
    return "tht" if any(map(_SOVIET_LEADED.match, numbers)) else ""


def _grade(cells: Sequence[Cell], numbers: Sequence[str], maker: str) -> str:
    stated = any(_AUTOMOTIVE.search(text) for role, text in cells if role != SKU)
    is_marked = any(len(one) > 5 and is_automotive(one, maker) for one in numbers)
    return "automotive" if stated or is_marked else ""


def _with_number(spec: PartSpec, cells: Sequence[Cell], prefix: str) -> PartSpec:
    """Add what the row's most telling number says: by its maker's code, else as a known part."""
    numbers = [
        (cell.role, number)
        for cell in sorted(cells, key=lambda cell: cell.role != MPN)
        for number in _own_numbers(cell, prefix)
    ]
    for _, number in numbers:
        if (decoded := read_number(number)) and decoded.spec.family == spec.family:
            return replace(_with_code(spec, decoded.spec), series=decoded.series)
    # A remark may name any part of the circuit.
    return _with_facts(spec, [number for role, number in numbers if role != REMARK])


def _with_facts(spec: PartSpec, numbers: Sequence[str]) -> PartSpec:
    """Add the ratings that a number is known to have. The row's own stand if they are near."""
    facts = (
        capacitor(number, spec.value, spec.technology)
        if spec.family == "capacitor"
        else semiconductor(number)
        for number in (numbers if spec.family in _NUMBERED_FAMILIES else ())
    )
    known = next((one for one in facts if one and one.family == spec.family), None)
    if not known or spec.technology in _UNRATED:
        return spec
    ratings, warnings = dict(spec.ratings), list(spec.warnings)
    for name, rating in known.ratings.items():
        stated = ratings.setdefault(name, rating)
        if spec.family == "capacitor" or stated * _MAKERS_DIFFER < rating:
            ratings[name] = max(stated, rating)  # The row gives the least that would do.
        elif name == VOLTAGE and stated > rating * _MAKERS_DIFFER:
            ratings[name] = rating
            row, own = format_quantity(stated, "V"), format_quantity(rating, "V")
            warnings.append(f"The row says {row} but its part number says {own}: {own} is used.")
    is_vague = spec.technology in ("", "polarised") and not spec.package[:1].isdigit()
    return replace(
        spec,
        technology=known.technology or spec.technology if is_vague else spec.technology,
        value=known.value if spec.value is None else spec.value,
        ratings=ratings,
        mounting=spec.mounting or known.mounting,
        warnings=tuple(warnings),
    )


def _with_code(spec: PartSpec, code: PartSpec) -> PartSpec:
    """Add what the part number says. A swap must keep the better of two statements."""
    if spec.value and code.value and round(abs(log10(spec.value / code.value)), 3) in (6, 9):
        # The same digits: a µ was lost with the encoding, or M became m with the letter case.
        spec = replace(spec, value=code.value)
    ratings = dict(spec.ratings)
    for name, rating in code.ratings.items():
        ratings[name] = max(rating, ratings.get(name, 0.0))
    tolerances = [pct for pct in (spec.tolerance_pct, code.tolerance_pct) if pct is not None]
    return replace(
        spec,
        value=code.value if spec.value is None else spec.value,
        ratings=ratings,
        tolerance_pct=min(tolerances, default=None),
        package=spec.package or code.package,
        mounting=spec.mounting or code.mounting,
        pins=spec.pins or 2,
        warnings=(*(spec.warnings if spec.value is not None else ()), *_contradictions(spec, code)),
    )


def _contradictions(spec: PartSpec, code: PartSpec) -> list[str]:
    pairs: list[tuple[str, str]] = []
    unit = VALUE_UNITS[spec.family]
    value, made = spec.value, code.value
    if value is not None and made is not None and not isclose(value, made, rel_tol=0.005):
        pairs.append((format_quantity(value, unit), format_quantity(made, unit)))
    volts, made_volts = spec.ratings.get(VOLTAGE, 0.0), code.ratings.get(VOLTAGE)
    if made_volts and volts > made_volts:
        pairs.append((format_quantity(volts, "V"), format_quantity(made_volts, "V")))
    if spec.tolerance_pct and code.tolerance_pct and spec.tolerance_pct * 1.01 < code.tolerance_pct:
        pairs.append((f"{spec.tolerance_pct:.3g} %", f"{code.tolerance_pct:.3g} %"))
    if spec.package in CHIP_SIZES and code.package in CHIP_SIZES and spec.package != code.package:
        pairs.append((spec.package, code.package))
    if (spec.technology, code.technology) in (("c0g", "x7r"), ("c0g", "x5r"), ("x7r", "x5r")):
        pairs.append((spec.technology.upper(), code.technology.upper()))
    return [
        f"The row says {row} but its part number says {made}: {row} is used." for row, made in pairs
    ]


def _settled(spec: PartSpec, cells: Sequence[Cell]) -> PartSpec:
    """Let the figures correct the technology that the words gave."""
    if spec.family == "resistor":
        return _settled_resistor(spec, tcr_ppm(cells))
    if spec.family == "capacitor" and spec.technology in ("", "ceramic"):
        said = (text for role, text in cells if role in (VALUE, DESCRIPTION, REMARK, MPN))
        if group := _SOVIET_GROUP.search(" ".join(said).upper()):
            return replace(spec, technology=group.lastgroup or "")
    if spec.technology in ("aluminium", "polarised") and not spec.package:
        return replace(spec, package=can_named(" ".join(text for _, text in cells), spec.mounting))
    if spec.family == "inductor" and spec.technology == "ferrite" and spec.value is not None:
        # A ferrite core does not make a bead, which has an impedance and no inductance.
        return replace(spec, technology="")
    if spec.family == "inductor" and spec.value is None:
        has_impedance = any(_IMPEDANCE.search(text) for role, text in cells if role == VALUE)
        technology = spec.technology or ("ferrite" if has_impedance else "")
        if technology in ("ferrite", "choke"):
            return replace(spec, technology=technology, warnings=())
    return spec


def _settled_resistor(spec: PartSpec, tcr_ppm: float) -> PartSpec:
    if spec.value is None or spec.technology in ("array", "thermistor", "potentiometer"):
        return spec
    if spec.value == 0:
        return replace(spec, technology="jumper", tolerance_pct=None, warnings=())
    if spec.technology == "shunt" and spec.value >= _NO_SHUNT_FROM_OHM:
        # Upper case has turned milliohms into megohms.
        if spec.value >= 1e6 and spec.value < 1e9:
            value = spec.value * 1e-9
            warning = f"A shunt's MΩ is read as mΩ: {format_quantity(value, 'Ω')} is used."
            return replace(spec, value=value, warnings=(*spec.warnings, warning))
        return replace(spec, technology="")
    if spec.technology == "jumper":
        return replace(spec, technology="")
    if spec.value < _SHUNT_BELOW_OHM and spec.technology in ("", "thick-film", "thin-film"):
        return replace(spec, technology="shunt")
    if not spec.technology and spec.package in ("DPAK", "D2PAK", "TO-126", "TO-220", "TO-247"):
        return replace(spec, technology="power-film")
    is_chip = spec.mounting != "tht" and spec.package in ("", *CHIP_SIZES)
    if not spec.technology and is_chip and tcr_ppm < ORDINARY_TCR_PPM:
        return replace(spec, technology="thin-film")
    return spec
