"""Read the package, mounting and pin count from a footprint's name or from free text."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from .knowledge import load
from .pins import count_pins, pins_of_shape, without_measures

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
    r"(?<![\w.])(?:[RCL]C?|RES|CAP|IND|LED|FB|SM[DT]?)?(01005|\d{4})"
    r"(?![\w.]| ?(?:[PNUΜKM]?(?:F|H|OHM|Ω|V|В|ОМ))\b)( ?METRIC)?"
)
_BRACKETED = re.compile(r"\d{4}\[(\d{4})\]")
_THROUGH_HOLE = re.compile(
    r"\b(THT?|PTH|AXIAL|RADIAL|THRU|THROUGH ?-?HOLE|PIN ?HEADERS?|PINSOCKET|RM\d+|RAD-?0"
    r"|CAPPRD|C\d{3}-\d{3}X)"
    r"|THROUGHHOLE|ВЫВОДН|ВИВІДН"
)
_SURFACE = re.compile(r"\b(SM[DT]|SURFACE MOUNT|CHIP\b|ЧИП|ЧІП)")
_CAN_SIZE = re.compile(r"(?<![\d.,])(4|5|6[.,]3|8|10|12[.,]5|16|18) ?[XХ×*] ?[\d.,]+ ?(?:MM|ММ)")
_SEMICONDUCTOR = re.compile(r"(?:SOT|TO)-|D2?PAK")
# Switches, relays, sockets and LEDs come in these too.
_ANY_PART_SHAPES = ("DIP", "PLCC")


class Package(NamedTuple):
    """A canonical package name, "smd" or "tht", and the pins; each is empty where not stated."""

    name: str = ""
    mounting: str = ""
    pins: int | None = None

    def with_count(self) -> "Package":
        """Complete a bare shape's name: QFN with 24 pins is QFN-24."""
        is_bare = self.pins and self.name in load("packages")["counted"]
        return self._replace(name=f"{self.name}-{self.pins}") if is_bare else self


@lru_cache(maxsize=4096)
def read_package(text: str, family: str, technology: str, *, footprint: bool) -> Package:
    """Read a footprint's name or, more warily, a description."""
    whole = re.sub(r"[_\\]", " ", text.upper())
    # A KiCad library's name, before the colon, lists packages that the part does not have.
    name = whole.rpartition(":")[2] if footprint else whole
    found = _named(name, family) or _chip(name, family, technology, footprint=footprint)
    found = found or _counted(name, family) or Package()
    return Package(
        found.name, found.mounting or _mounting(whole), _pins(name, family, technology, found)
    )


def semiconductor_pins(footprint: str) -> int:
    """Return the pins of a body that only semiconductors have (4 if untold); else 0."""
    package = read_package(footprint, "ic", "", footprint=True)
    shape = package.name.partition("-")[0]
    is_chip = shape in load("packages")["counted"] and shape not in _ANY_PART_SHAPES
    return (package.pins or 4) if is_chip or _SEMICONDUCTOR.match(package.name) else 0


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
        if (
            moulded or technology in ("tantalum", "polymer", "polarised")
        ) and size in _TANTALUM_CASES:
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
    """Read a shape that is made with many counts of pins. The count may be in another cell."""
    if family in ("capacitor", "inductor", "connector", "switch"):
        return None
    bare, shaped = without_measures(text), None
    for found in _shapes().finditer(bare):
        shape = found.lastgroup or ""
        pins = pins_of_shape(shape, text, bare[: found.start()], bare[found.end() :])
        package = Package(shape, "tht" if shape == "DIP" else "smd", pins)
        if pins:
            return package.with_count()
        shaped = shaped or (package if len(found[0]) > 2 and family == "ic" else None)
    return shaped


def _mounting(text: str) -> str:
    return "smd" if _SURFACE.search(text) else "tht" if _THROUGH_HOLE.search(text) else ""


def _pins(text: str, family: str, technology: str, package: Package) -> int | None:
    # "5-Pin SOT-23" has more pins than the name alone.
    is_open = not package.pins or package.name.startswith("SOT")
    stated = (
        count_pins(text, family, technology) if family in _PINNED_FAMILIES and is_open else None
    )
    return stated or package.pins or None


@cache
def _rules(family: str) -> list[tuple[re.Pattern[str], str, str, int]]:
    return [
        (re.compile(pattern), template, mounting, pins)
        for families, pattern, template, mounting, pins in load("packages")["rules"]
        if family in families.split() or (not families and family != "capacitor")
    ]


@cache
def _shapes() -> re.Pattern[str]:
    names = "|".join(f"(?P<{name}>{forms})" for name, forms in load("packages")["counted"].items())
    return re.compile(rf"(?<![A-Z])(?:{names})(?![A-Z])")
