"""What an engineer would assume of a part where its row is silent, always on the safe side."""

from dataclasses import dataclass

from ..parts import POWER, VOLTAGE
from ..reading import PartSpec

_CERAMICS = ("c0g", "x7r", "x5r")
_BY_SHAPE = {
    "CASE": "tantalum",
    "CAN": "aluminium",
    "RADIAL": "aluminium",
    "AXIAL": "aluminium",
    "BOX": "film",
}
_CHIPS = ("0603", "0805", "1206", "1210", "1812", "2010", "2220", "2512")
_SMALL_SIGNAL = ("0603", "SOD-123", "SOT-23", "DO-35", "TO-92", "LED-5MM", "DIP-4")
_USUAL_PINS = {"BGA": 144, "QFP": 64, "TSOP": 44, "PLCC": 44, "QFN": 24}
_USUAL_TOLERANCE_PCT = 1.0
_WIREWOUND_FROM_W = 3.0
_USUAL_LEADED_W = 0.25
_USUAL_TOP_V = 50.0
# The largest capacitances that are usually 0603, 0805 and ceramic at all.
_0603_UP_TO_F, _0805_UP_TO_F, _CERAMIC_UP_TO_F = 1.1e-6, 4.8e-6, 23e-6
_LEADED_CERAMIC_UP_TO_F = 0.99e-6
# Above this, C0G is dear enough that a BOM would name it.
_UNNAMED_C0G_UP_TO_F = 10.1e-9
# Up to this, nearly every ceramic is C0G, and the strays of its case and pads count.
_SMALL_UP_TO_F = 101e-12


@dataclass(frozen=True, kw_only=True)
class Expectation:
    """What a part may be.

    technologies: those that it could have, the most demanding first; none means any.
    likeliest: the commonest of them, for a class estimate.
    noun: what the technology is called, where guessing it is worth a note.
    packages: the usual ones, the likeliest first, for a row that names none.
    tolerance_pct: the tolerance to take if none is stated.
    usual_top: for ratings that the package does not settle, the most that is usual.
    pins: the usual count, where the row names a package's shape and no count.
    could_have: ratings that it may have, though the type taken for it has less.
    """

    technologies: tuple[str, ...] = ()
    likeliest: str = ""
    noun: str = ""
    packages: tuple[str, ...] = ()
    tolerance_pct: float | None = None
    usual_top: tuple[tuple[str, float], ...] = ()
    pins: int | None = None
    could_have: tuple[tuple[str, float], ...] = ()


def expect(spec: PartSpec) -> Expectation:
    """Return what a part with this description may be."""
    if spec.family == "resistor":
        return _resistor(spec)
    if spec.family == "capacitor":
        return _capacitor(spec)
    technology = spec.technology or _usual_kind(spec)
    technologies = (technology,) if technology else ()
    # A bare Q is as likely a FET.
    noun = "Kind" if spec.family == "transistor" else ""
    return Expectation(
        technologies=technologies,
        likeliest=technology,
        noun=noun,
        packages=_SMALL_SIGNAL,
        pins=None if spec.pins else _USUAL_PINS.get(spec.package),
    )


def size_is_critical(family: str, value: float | None) -> bool:
    """Tell whether the part may load a crystal or tune RF, where its case and pads count too."""
    return family == "capacitor" and value is not None and value < _SMALL_UP_TO_F


def _resistor(spec: PartSpec) -> Expectation:
    if spec.technology:
        # Metal film does all that carbon film does, for catalogues with no carbon types.
        better = ("metal-film",) if spec.technology == "carbon-film" else ()
        technologies = (spec.technology, *better)
    elif spec.mounting != "smd" and spec.ratings.get(POWER, 0.0) >= _WIREWOUND_FROM_W:
        technologies = ("wirewound", "metal-film")
    elif spec.mounting == "tht":
        technologies = ("metal-film", "carbon-film")
    else:
        technologies = ("thick-film", "thin-film", "metal-film", "carbon-film")
    is_loose = technologies[0] in ("carbon-film", "wirewound")
    return Expectation(
        technologies=technologies,
        likeliest=technologies[0],
        packages=_CHIPS,
        tolerance_pct=None if is_loose else _USUAL_TOLERANCE_PCT,
        could_have=() if spec.package or spec.mounting == "smd" else ((POWER, _USUAL_LEADED_W),),
    )


def _capacitor(spec: PartSpec) -> Expectation:
    value = spec.value or 0.0
    ceramics = _CERAMICS if value < _UNNAMED_C0G_UP_TO_F else (*_CERAMICS[1:], "c0g")
    if spec.technology == "ceramic":
        technologies = ceramics
    elif spec.technology == "polarised":
        moulded = spec.package.startswith("CASE") or spec.package.isdigit()
        technologies = ("tantalum",) if moulded else ("aluminium",)
    elif spec.technology:
        # Leaded ceramics are hardly made in X5R, and X7R does all that it does.
        technologies = (spec.technology, *(("x7r",) if spec.technology == "x5r" else ()))
    elif spec.package:
        shape = spec.package.partition("-")[0]
        technologies = (_BY_SHAPE[shape],) if shape in _BY_SHAPE else ceramics
    elif value > (_LEADED_CERAMIC_UP_TO_F if spec.mounting == "tht" else _CERAMIC_UP_TO_F):
        technologies = ("aluminium",)
    else:
        technologies = (*ceramics, "aluminium" if value > _0603_UP_TO_F else "film")
    smallest = 0 if value < _0603_UP_TO_F else 1 if value < _0805_UP_TO_F else 2
    is_unlikely = technologies[0] == "c0g" != spec.technology and not 0 < value < _SMALL_UP_TO_F
    return Expectation(
        technologies=technologies,
        likeliest="x7r" if is_unlikely else technologies[0],
        noun="Dielectric",
        packages=_CHIPS[smallest:],
        usual_top=((VOLTAGE, _USUAL_TOP_V),),
    )


def _usual_kind(spec: PartSpec) -> str:
    """Return the technology that nearly all parts of the family in this package have."""
    if spec.family == "inductor" and spec.value is not None:
        return "chip" if spec.package.isdigit() else "power"
    usual = {"fet": "mosfet", "transistor": "bipolar", "fuse": "fuse", "crystal": "crystal"}
    return usual.get(spec.family, "")
