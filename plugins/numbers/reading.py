"""Read the figures and the grade that a maker spells in a resistor's or capacitor's number."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache

from ..parts import POWER, VOLTAGE
from ..reading import PartSpec
from .grammar import TRAIT_FIELDS, Code, codes
from .tables import pairs
from .values import read_value

_TRAITS = {
    **dict.fromkeys(("commercial", "automotive"), "grade"),
    **dict.fromkeys(("smd", "tht"), "mounting"),
    **dict.fromkeys(("thick-film", "thin-film", "metal-film", "carbon-film"), "technology"),
    **dict.fromkeys(("c0g", "x7r", "x5r", "tantalum", "aluminium", "polymer"), "technology"),
}
# Up to 10 pF these tolerance letters stand for picofarads, not per cent.
_PICOFARAD_LETTERS, _SMALL_F = tuple("WABCD"), 10e-12


@dataclass(frozen=True, kw_only=True)
class PartNumber:
    """What a number says. `spec.grade` is empty where the maker's naming does not settle it.

    features: what sets the series apart, which a replacement must keep.
    option: the text for packing, thickness or ESR, which does not follow from the figures.
    """

    spec: PartSpec
    manufacturer: str
    series: str
    max_temp_c: float | None = None
    tcr_ppm: float | None = None
    features: frozenset[str] = frozenset()
    dielectric: str = ""
    option: str = ""

    @property
    def is_looser(self) -> bool:
        """Tell whether the dielectric cannot stand in for its technology, as Y5V cannot for X5R."""
        return self.dielectric in dict(pairs("looser"))


@lru_cache(maxsize=8192)
def read_number(text: str) -> PartNumber | None:
    """Return what the part number states, or None if it is of no known series."""
    number = text.strip().upper()
    for code in _by_first_letter().get(number[:1], ()):
        if number.startswith(code.starts) and (found := read_as(code, number)):
            return found
    return None


def read_as(code: Code, number: str) -> PartNumber | None:
    """Read a number by one ordering code."""
    texts = code.split(number)
    value = code.spelling.read(texts["value"]) if texts else None
    if not texts or value is None:
        return None
    value = float(f"{value * code.unit:.12g}")
    package = code.meaning("size", texts.get("size", ""))
    dielectric = code.meaning("kind", texts.get("kind", ""))
    traits, features = _traits(code, texts, dielectric)
    spec = PartSpec(
        family=code.family,
        technology=traits.get("technology", ""),
        value=value,
        ratings=_ratings(code, texts, package),
        tolerance_pct=_tolerance(code, texts.get("tol", ""), value),
        package=package,
        mounting=traits.get("mounting", "smd" if package else ""),
        grade=traits.get("grade", ""),
    )
    return PartNumber(
        spec=spec,
        manufacturer=code.maker,
        series=code.series.format_map(texts),
        max_temp_c=_figure(traits.get("max_temp_c", "")),
        tcr_ppm=_figure(code.meaning("tcr", texts.get("tcr", ""))),
        features=features,
        dielectric=dielectric,
        option=texts.get("option", ""),
    )


def _traits(
    code: Code, texts: Mapping[str, str], dielectric: str
) -> tuple[dict[str, str], frozenset[str]]:
    """Sort the number's traits by kind. Of two of a kind, the later one overrules."""
    said = [code.meaning(field, texts[field]) for field in TRAIT_FIELDS if field in texts]
    said.append(_dielectrics().get(dielectric, ""))
    traits: dict[str, str] = {}
    features: set[str] = set()
    for word in filter(None, (*code.traits, *",".join(said).split(","))):
        if kind := "max_temp_c" if word.isdigit() else _TRAITS.get(word):
            traits[kind] = word
        else:
            features.add(word)
    return traits, frozenset(features)


def _ratings(code: Code, texts: Mapping[str, str], package: str) -> dict[str, float]:
    volts = texts.get("volts")
    # Power has a field of its own, or goes with the package, or with the code of the size.
    watts = code.meaning("watts", texts.get("watts", package))
    ratings = {
        VOLTAGE: volts and (_figure(code.meaning("volts", volts)) or read_value(volts)),
        POWER: _figure(watts or code.meaning("watts", texts.get("size", ""))),
    }
    return {name: rating for name, rating in ratings.items() if rating}


def _tolerance(code: Code, letter: str, value: float) -> float | None:
    figure = _figure(code.meaning("tol", letter))
    if not figure or not value:
        return None
    if code.family == "capacitor" and letter in _PICOFARAD_LETTERS and value <= _SMALL_F:
        return round(100e-12 * figure / value, 6)
    return figure


def _figure(text: str) -> float | None:
    return float(text) if text else None


@cache
def _dielectrics() -> dict[str, str]:
    return dict(pairs("dielectrics"))


@cache
def _by_first_letter() -> dict[str, list[Code]]:
    filed: defaultdict[str, list[Code]] = defaultdict(list)
    for code in codes().values():
        for letter in {start[0] for start in code.starts}:
            filed[letter].append(code)
    return dict(filed)
