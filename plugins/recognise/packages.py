"""Read the package, mounting and pin count from a footprint's name or from free text."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from .knowledge import load

_IMPERIAL = {
    "0402": "01005", "0603": "0201", "1005": "0402", "1608": "0603", "2012": "0805",
    "3216": "1206", "3225": "1210", "4520": "1808", "4532": "1812", "5025": "2010",
    "5750": "2220", "6332": "2512", "6432": "2512",
}  # fmt: skip
CHIP_SIZES = frozenset(
    {*_IMPERIAL.values(), "0612", "1008", "1218", "1225", "1825", "2225", "3920", "5931"}
)
_TANTALUM_CASES = {
    "3216": "A", "1206": "A", "3528": "B", "1411": "B", "1210": "B", "6032": "C", "2312": "C",
    "7343": "D", "2917": "D",
}  # fmt: skip
_USUAL_DIAMETERS = {"6": "6.3", "6.5": "6.3", "12": "12.5", "13": "12.5"}
_CHIP_FAMILIES = ("resistor", "capacitor", "inductor", "led", "fuse", "diode", "zener")
_PINNED_FAMILIES = ("connector", "switch", "relay", "transformer", "ic", "crystal", "optocoupler")

_SIZE = re.compile(r"(?<![\d.])(01005|\d{4})(?![\d.])( ?METRIC|M\b|X\d+N?\b)?")
_FREE_SIZE = re.compile(
    r"(?<![\w.])[RCL]?(01005|\d{4})(?![\w.]| ?(?:[PNUΜKM]?(?:F|H|OHM|Ω|V|В|ОМ))\b)( ?METRIC)?"
)
_BRACKETED = re.compile(r"\d{4}\[(\d{4})\]")
_THROUGH_HOLE = re.compile(
    r"\b(THT?|PTH|AXIAL|RADIAL|THRU|THROUGH ?-?HOLE|PIN ?HEADERS?|PINSOCKET|RM\d+|RAD-?0"
    r"|CAPPRD|C\d{3}-\d{3}X)"
    r"|THROUGHHOLE|ВЫВОДН|ВИВІДН"
)
_SURFACE = re.compile(r"\b(SM[DT]|SURFACE MOUNT|CHIP\b|ЧИП|ЧІП)")
_GRID = re.compile(r"(?<![\d.X])(?:0?([1-4])X(\d\d?)|(\d\d?)X([12]))(?![\d.X]| ?MM)")
_PIN_COUNT = re.compile(r"(?<![\d.])(\d{1,3})[ -]?(?:PINS?\b|POS|P\b|ПИН|ПІН|КОНТАКТ)")
_CAN_SIZE = re.compile(r"(?<![\d.,])(4|5|6[.,]3|8|10|12[.,]5|16|18) ?[XХ×*] ?[\d.,]+ ?(?:MM|ММ)")
_AFTER_BODY = re.compile(r"(?:[X*×][\d.]+(?:MM)?)*[A-Z]{0,2}[- ](\d{1,3})(?![\d.X])")
_MOST_LEADS = 310
_MOST_PINS = {"DFN": 32, "BGA": 3000, "LGA": 3000}
_LAND_PATTERN = re.compile(r"\dP\d+X\d.*-(\d+)[NML]\b")


class Package(NamedTuple):
    """A canonical package name, "smd" or "tht", and the pins; each is empty where not stated."""

    name: str = ""
    mounting: str = ""
    pins: int | None = None


@lru_cache(maxsize=4096)
def read_package(text: str, family: str, technology: str, *, footprint: bool) -> Package:
    """Read a footprint's name or, more warily, a description."""
    whole = text.upper().replace("_", " ")
    # A KiCad library's name, before the colon, lists packages that the part does not have.
    name = whole.rpartition(":")[2] if footprint else whole
    found = _named(name, family) or _chip(name, family, technology, footprint=footprint)
    found = found or _counted(name, family) or Package()
    return Package(found.name, found.mounting or _mounting(whole), _pins(name, family, found))


def can_named(text: str, mounting: str) -> str:
    """Name an electrolytic capacitor's can from a size such as "8 x 10.2 mm", or return ""."""
    size = _CAN_SIZE.search(text.upper())
    if not size or not mounting or "AXIAL" in text.upper():
        return ""
    return f"{'CAN' if mounting == 'smd' else 'RADIAL'}-{size[1].replace(',', '.')}"


def _named(text: str, family: str) -> Package | None:
    for pattern, template, mounting, pins in _rules(family):
        if found := pattern.search(text):
            name = re.sub(r"\.0+$", "", found.expand(template))
            shape, _, diameter = name.partition("-")
            if shape in ("CAN", "RADIAL", "AXIAL") and diameter in _USUAL_DIAMETERS:
                name = f"{shape}-{_USUAL_DIAMETERS[diameter]}"
            stated = found.groupdict().get("pins") or pins or found[1]
            return Package(name, mounting, int(stated))
    return None


def _chip(text: str, family: str, technology: str, *, footprint: bool) -> Package | None:
    if family not in _CHIP_FAMILIES:
        return None
    text = _BRACKETED.sub(r"\1", text)
    for found in (_SIZE if footprint else _FREE_SIZE).finditer(text):
        size, suffix = found[1], found[2] or ""
        moulded = family == "capacitor" and size in ("3528", "6032", "7343")
        if (moulded or technology in ("tantalum", "polymer")) and size in _TANTALUM_CASES:
            tall = size == "7343" and "7343-43" in text
            return Package(f"CASE-{'E' if tall else _TANTALUM_CASES[size]}", "smd", 2)
        # Land patterns such as RESC1608X55N are metric; "0603X4" is an array of four.
        is_array = len(suffix) == 2 and suffix.startswith("X")
        if (suffix and not is_array) or (footprint and size not in CHIP_SIZES):
            size = _IMPERIAL.get(size, size if suffix == "M" else "")
        if size in CHIP_SIZES:
            return Package(size, "smd", _array_pins(text) if technology == "array" else 2)
    return None


def _array_pins(text: str) -> int | None:
    elements = re.search(r"\b([248])X\d{4}|\d{4} ?X([248])\b", text)
    return 2 * int(elements[1] or elements[2]) if elements else None


def _counted(text: str, family: str) -> Package | None:
    if family in ("capacitor", "inductor", "connector", "switch"):
        return None
    for found in _counted_pattern().finditer(text):
        name = next(name for name in load("packages")["counted"] if found[name])
        land = _LAND_PATTERN.search(text)
        pins = land[1] if land else _count_in(found, name)
        if pins:
            return Package(f"{name}-{int(pins)}", "tht" if name == "DIP" else "smd", int(pins))
    return None


def _count_in(found: re.Match[str], name: str) -> str | None:
    """Return the pins in a name. In DFN1006-2 and QFN4X4-24 the first figure is the body's size."""
    after, rest = found["after"], found.string[found.end() :]
    most = _MOST_PINS.get(name, _MOST_LEADS)
    if after and (int(after) > most or re.match(r"[X*×]\d", rest)):
        stated = _AFTER_BODY.match(rest)
        after = stated and stated[1]
    return after or found["before"]


def _mounting(text: str) -> str:
    return "smd" if _SURFACE.search(text) else "tht" if _THROUGH_HOLE.search(text) else ""


def _pins(text: str, family: str, package: Package) -> int | None:
    if land := _LAND_PATTERN.search(text):
        return int(land[1]) or None
    # "5-Pin SOT-23" has more pins than the name alone.
    if family not in _PINNED_FAMILIES or (package.pins and not package.name.startswith("SOT")):
        return package.pins or None
    if family == "connector" and (grid := _GRID.search(text)):
        return int(grid[1] or grid[3]) * int(grid[2] or grid[4]) or None
    stated = _PIN_COUNT.search(text)
    return int(stated[1]) or None if stated else package.pins


@cache
def _rules(family: str) -> list[tuple[re.Pattern[str], str, str, int]]:
    return [
        (re.compile(pattern), template, mounting, pins)
        for families, pattern, template, mounting, pins in load("packages")["rules"]
        if family in families.split() or (not families and family != "capacitor")
    ]


@cache
def _counted_pattern() -> re.Pattern[str]:
    names = "|".join(f"(?P<{name}>{forms})" for name, forms in load("packages")["counted"].items())
    before, after = r"(?P<before>\d{1,3})(?:-PIN |-)?", r"-?(?P<after>\d{1,4})(?![\d.])"
    return re.compile(rf"(?<![\w.])(?:{before})?(?:{names})(?:{after}|\b)")
