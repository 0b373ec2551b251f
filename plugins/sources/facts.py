"""Read sellers' attributes as facts. Where a part has two figures for one fact, the worse holds."""

import re
import tomllib
from collections.abc import Callable, Iterable
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any

from ...tables.errors import InputError
from ...tables.quantities import parse_quantity

Fact = tuple[str, Any]
Facts = dict[str, Any]

_FIGURE = re.compile(r"[-+]?\d+(?:\.\d+)?")
_ASIDE = re.compile(r"\(.*?\)|[±+]|(?<![eE])-")
_SEPARATOR = re.compile(r"[;、~]|,(?!\d{3}(?!\d))")
_ENDURANCE = re.compile(r"(\d[\d,]*) ?h\w*(?: ?@ ?(\d+))?", re.IGNORECASE)
_BLANK = ("", "-", "nan", "null", "none")


@cache
def knowledge() -> dict[str, Any]:
    return tomllib.loads((Path(__file__).with_name("data") / "kinds.toml").read_text("utf-8"))


@cache
def fact_named(name: str) -> str:
    """Return the fact that a seller's attribute states, or "" for one that is of no use."""
    bare = name.lower().replace(" ", "")
    return next((fact for fact, names in knowledge()["names"].items() if bare in names.split()), "")


@lru_cache(1 << 16)
def read_fact(name: str, text: str) -> Fact | None:
    """Return the fact in an attribute, or None if it is of no use, blank or unreadable."""
    fact, text = fact_named(name), " ".join(text.split())
    if not fact or text.lower() in _BLANK:
        return None
    try:
        return fact, _READERS.get(fact, str)(text)
    except (InputError, ValueError):
        return None


def gathered(found: Iterable[Fact | None]) -> Facts:
    facts: Facts = {}
    for one in found:
        if one:
            fact, stated = one
            facts[fact] = _WORSE.get(fact, _first)(facts[fact], stated) if fact in facts else stated
    return facts


def _least(unit: str, text: str) -> float:
    """Read "0.125W, 1/8W", "3A (Ta), 10A (Tc)" or "-30V" as the least magnitude in it."""
    figures = _SEPARATOR.split(_ASIDE.sub("", text))
    return min(parse_quantity(one.partition("@")[0], unit, ".") for one in figures)


def _rating(unit: str, text: str) -> float:
    # A mains rating is an RMS figure, and the stress that it would be held against is a peak.
    if "AC" not in text.upper() and (rating := _least(unit, text)):
        return rating
    raise ValueError(text)


def _at_frequency(unit: str, text: str) -> tuple[float, float]:
    """Read "240 mA @ 100 kHz". The frequency is 0 where it is not stated."""
    figure, _, condition = text.partition("@")
    frequency = re.search(r"[\d.]+(?:e\+\d+)? ?[kKM]?Hz", condition)
    return _rating(unit, figure), parse_quantity(frequency[0], "Hz", ".") if frequency else 0.0


def _tolerance_pct(text: str) -> float:
    """Read "±5%", or "-20%~+80%" as its wider side."""
    return max(float(figure) for figure in re.findall(r"(\d+(?:\.\d+)?) ?%", text))


def _max_temp_c(text: str) -> float:
    highest = max(float(figure) for figure in _FIGURE.findall(re.split(r"[@(]", text)[0]))
    if highest <= 0:
        raise ValueError(text)
    return highest


def _endurance(text: str) -> tuple[int, int]:
    """Read "2000hrs@105℃" as hours and °C. The temperature is 0 where it is not stated."""
    found = _ENDURANCE.match(text)
    if not found:
        raise ValueError(text)
    return int(found[1].replace(",", "")), int(found[2] or 0)


def _first(first: Any, _: Any) -> Any:
    return first


_READERS: dict[str, Callable[[str], Any]] = {
    "resistance": partial(_least, "Ω"),
    "capacitance": partial(_rating, "F"),
    "inductance": partial(_rating, "H"),
    "zener": partial(_rating, "V"),
    "voltage_v": partial(_rating, "V"),
    "overload_v": partial(_rating, "V"),
    "power_w": partial(_rating, "W"),
    "current_a": partial(_rating, "A"),
    "ripple": partial(_at_frequency, "A"),
    "esr": partial(_at_frequency, "Ω"),
    "tolerance": _tolerance_pct,
    "temperature": _max_temp_c,
    "endurance": _endurance,
}
_WORSE: dict[str, Callable[[Any, Any], Any]] = {
    **dict.fromkeys(("voltage_v", "overload_v", "power_w", "current_a"), min),
    **dict.fromkeys(("temperature", "endurance", "ripple"), min),
    **dict.fromkeys(("tolerance", "esr"), max),
    **dict.fromkeys(("type", "ratings", "safety"), "{}, {}".format),
}
