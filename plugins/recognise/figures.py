"""Pick the numbers with their units out of free text."""

import re
from functools import lru_cache
from typing import NamedTuple

from .knowledge import latin
from .words import words_in

PERCENT, SPREAD = "%", "±F"
# A multiplier with no unit ("4k7", "100n"), and a number alone: the family gives them their unit.
SCALED, BARE = "scaled", "bare"

_UNITS = {
    "Ω": r"Ω|ohms?|ом",
    "Hz": r"hz|гц",
    "F": r"fd?|ф",
    "H": r"h|гн",
    "V": r"w?v(?:\s?[ad]c)?|volts?|в",
    "A": r"a|а",
    "W": r"watts?|w|вт",
    PERCENT: r"%",
}
_MULTIPLIER = r"meg|мк|[pnuµμmkgпнмкг]"
_FIGURE = re.compile(
    rf"""(?<![\w.,])(?P<spread>±\s?)?(?!0\d\d\d(?!\d))
    (?P<number>
        \d+(?:{_MULTIPLIER}|[rev])\d{{1,3}}(?![\d.,])
      | r(?!(?:0[2468]0[1235]|12(?:06|10)|1812|2010|2512)\b)\d+
      | (?:\d+/\d+ | \d{{1,3}}(?:[ \u00a0\u202f]000)+ | \d*[.,]?\d+(?:[.,]\d+)*(?:e-?\d+)?)
        (?:\s?(?:{_MULTIPLIER})|\s?r|e)?
    )
    (?:[\s-]?(?:{"|".join(f"(?P<u{i}>{forms})" for i, forms in enumerate(_UNITS.values()))}))?
    (?!\w|[.,]\d)""",
    re.IGNORECASE | re.VERBOSE,
)
# Test conditions and ranges are not ratings: "550mV@5A", "2V~36V", a series' "4 - 50 VDC".
_CONDITION = re.compile(
    r"(?<![\w.])[\w.]+@[\d(]\S*|@\s*\S+|[\w.]+~\S+"
    r"|(?<= )(?:2\.5|4|6\.3|10|16|25|50) ?V? (?:-|to) \d+ ?V\w*"
)
_RUN_TOGETHER = re.compile(r"(\d[pnuµμ]f?|[мкнп]ф|\dk)(?=\d+(?:[.,]\d)?[vв%](?!\w))", re.IGNORECASE)
_VOLTS_AFTER_SLASH = re.compile(
    r"(\d\s?(?:[uµμn]f?\d?|мкф?))\s?[/xх×*]\s?(6[.,]3|10|16|25|35|50|63|100|160|250|400|450)\s?[vв]?(?![\w%.])",
    re.IGNORECASE,
)
_SPELLINGS = str.maketrans({"_": " ", "±": " ±", "¼": "1/4", "½": "1/2", "⅛": "1/8", "–": "-"})
# Commas that part two items, where others are decimal marks.
_LIST_COMMA = re.compile(
    r"(?<!\d),|,(?!\d)|(?<=\b0\d{3}),|(?<=\b12(?:06|10)),|,(?=\d+[./]\d)|,(?=0[2468]0\d\b)"
    r"|(?<=[13-9]),(?=\d+%)|(?<=\d[02]),(?=\d+%)|(?<=\d\d\d),(?=\d\d?\s?W\b)"
)
# A potentiometer's law, as in B10K or 10KA.
_TAPER = re.compile(r"^(?:[AB](\d+[KM])|(\d+[KM])[AB])(?!\S)")
_QUARTZ = re.compile(r"^Q(?=[\d.]+[kM]Hz)")
_AFTER_NAME = re.compile(r"([^\W\d]{2}\d{2,}|[^\W\d]\d{4}),(?=\d)")
# The -100A of BUK7275-100A and the -100F of LRS-100F-24 are no figures, unlike CD54-10uH's.
_MODEL = re.compile(r"(?<![\w.-])([A-Z][A-Z\d]*|\d[A-Z]+\d[A-Z\d]*)((?:-[A-Z\d.]+)+)(?![\w-])")
_BARE_UNIT = re.compile(r"-\d+[AFHVW](?![A-Z\d])")
_AFTER_FIGURE = re.compile(r"(\d(?:\.|[^\W\d])\d+),(?=\d)")
# A Soviet type's name, which may end in a resistor's power: МЛТ-0,125 or С2-29В-0,25.
_SOVIET_TYPE = re.compile(
    r"(?<!\w)(?:(?P<resistor>O?MЛT|MLT|BC(?=-0)|ПЭB|[CP][125]-\d\d?[^\W\d]{0,2})"
    r"(?:[ -]+(?P<watts>0[.,]\d+|[1-9]|10|25|50)(?![\d.,]|\s?(?:[KMRE]|K?OM|BT|W)(?![^\W\d])))?"
    r"|K\d\d[^\W\d]?-\d\d?[^\W\d]?)(?!\w)"
)
_LONGEST_TEXT = 600


class Figure(NamedTuple):
    """A number as written, with any multiplier, and its unit or one of the marks above."""

    number: str
    unit: str


@lru_cache(maxsize=4096)
def figures_in(text: str) -> tuple[Figure, ...]:
    """Return the figures of `text`, in their order."""
    return tuple(_figure(found) for found in _FIGURE.finditer(_prepared(text[:_LONGEST_TEXT])))


def without_model_codes(text: str) -> str:
    """Drop the pieces of a model's number that only look like amperes, farads, volts or watts."""

    def cleaned(found: re.Match[str]) -> str:
        is_words = any(not word.weak for word in words_in(found[0]))
        return found[0] if is_words else found[1] + _BARE_UNIT.sub("", found[2])

    return _MODEL.sub(cleaned, text)


def _prepared(text: str) -> str:
    text = _without_soviet_type(text.replace("+/-", "±").translate(_SPELLINGS))
    text = _TAPER.sub(r"\1\2", _QUARTZ.sub("", text))
    text = _VOLTS_AFTER_SLASH.sub(r"\1 \2V", text)
    text = _AFTER_NAME.sub(r"\1 ; ", text)
    text = _LIST_COMMA.sub(" ; ", _AFTER_FIGURE.sub(r"\1 ; ", text))
    return _RUN_TOGETHER.sub(r"\1 ", _CONDITION.sub(" ", text))


def _without_soviet_type(text: str) -> str:
    """Drop the type's name, whose "17В" is no voltage, and spell out the power that it holds."""
    folded = latin(text.upper())
    found = _SOVIET_TYPE.search(folded) if len(folded) == len(text) else None
    if not found:
        return text
    power = f"{found['watts'].replace(',', '.')}W" if found["watts"] else ""
    return f"{text[: found.start()]} {power} ; {text[found.end() :]}"


def _figure(found: re.Match[str]) -> Figure:
    number = found["number"]
    unit = next((unit for i, unit in enumerate(_UNITS) if found[f"u{i}"]), "")
    if found["spread"] and unit == "F":
        return Figure(number, SPREAD)
    if unit:
        return Figure(number, unit)
    if "v" in number.casefold():
        return Figure(number, "V")
    return Figure(number, SCALED if re.search(r"[^\W\de]|e$", number, re.IGNORECASE) else BARE)
