"""What a part's number alone settles of its ratings: a 1N4001 is 50 V, whatever its class is."""

import re
from collections import defaultdict
from functools import cache, lru_cache
from itertools import count
from math import isclose
from typing import NamedTuple

from ..parts import CURRENT, POWER, VOLTAGE
from ..reading import PartSpec, PartText
from .cells import DESCRIPTION, MPN, VALUE, cells_of
from .knowledge import Kind, load
from .numbers import numbers_in, series_of

_CODE = re.compile(r"\{([a-z]\w*)\}")
_VALUE = r"(?P<value>\d{3}|\d?R\d{1,2})"
_JIS = r"(?P<jis>(?<!C)0[EGJ]|1[ACDEVHJK]|2[ACDEGVW])"
# Makers put the voltage beside the value, most of them in the code of JIS C 5101.
_VOLTAGE_CODES = (
    re.compile(rf"(?P<ceramic>C[0O]G|NP[0O]|X[5-8][RST]|Y5V){_VALUE}[B-M](?P<coded>\d\d[0-2]|6R3)"),
    re.compile(rf"(?<=[A-Z-]){_JIS}[A-Z]{{0,3}}{_VALUE}(?!\d)"),
    re.compile(rf"(?<=[A-Z-]){_VALUE}[KM]{_JIS}"),
    re.compile(rf"(?<=[A-Z-])(?P<coded>\d[05][01]|6R3)[AE][A-Z]{{2}}{_VALUE}M"),
    re.compile(rf"(?<=[A-Z-]){_VALUE}M(?P<plain>0(?:10|16|25|35|50|63))"),
    re.compile(r"^(?P<plain>6\.3|[1-6][0356]|25|35|[1-4][05]0)[A-Z]{2,3}(?P<whole>\d{1,4})M"),
)
# HZ5C1 and 1N754A, but not the values 5V1 and 500MW or the package SOD-123.
_TYPE_NUMBER = re.compile(r"(?!(?:SO[DT]|[DT]O|ZENER)-?\d)[^\W\d]{2,}-?\d|\d[^\W\d]{1,3}\d{3}")
_SURFACE_CAN = re.compile(r"R?V[TEZ]")
# The letter gives the digits, and the figure before it the power of ten.
_JIS_DIGITS = {
    "A": 1.0, "C": 1.6, "D": 2.0, "E": 2.5, "V": 3.5, "G": 4.0, "W": 4.5, "H": 5.0, "J": 6.3,
    "K": 8.0,
}  # fmt: skip


class _Rule(NamedTuple):
    line: int
    pattern: str
    kind: Kind
    volts: str
    amps: str


@lru_cache(maxsize=4096)
def semiconductor(number: str) -> PartSpec | None:
    """Return the kind and ratings of a common diode, transistor or thyristor, or None."""
    for rule in sorted((*_rules().get(number[:1], ()), *_rules()[""])):
        if found := _compiled(rule.pattern).match(number):
            volts, amps = _figure(found, "volts", rule.volts), _figure(found, "amps", rule.amps)
            is_zener = rule.kind.family == "zener"
            ratings = {POWER: amps} if is_zener else {VOLTAGE: volts, CURRENT: amps}
            return PartSpec(
                family=rule.kind.family,
                technology=rule.kind.technology,
                value=volts if is_zener else None,
                ratings={name: rating for name, rating in ratings.items() if rating},
            )
    return None


def has_unknown_number(text: PartText) -> bool:
    """Tell a row that names a semiconductor by a number of which no facts are held."""
    numbers = [
        number
        for role, said in cells_of(text)
        if role in (MPN, VALUE, DESCRIPTION)
        for number in numbers_in(said)
        if role == MPN or _TYPE_NUMBER.match(number) or series_of(number, "kinds")
    ]
    return bool(numbers) and not any(map(semiconductor, numbers))


def capacitor(number: str, farads: float | None, technology: str) -> PartSpec | None:
    """Read a number of no known grammar, which must spell the row's own value to be believed.

    A row with no value must at least be an electrolytic's, whose code is in microfarads.
    """
    for pattern in _VOLTAGE_CODES if farads or technology == "aluminium" else ():
        for found in pattern.finditer(number):
            codes = defaultdict(str, found.groupdict(""))
            value = float(codes["whole"] or _coded(codes["value"]))
            is_microfarads = not codes["ceramic"] and isclose(
                value * 1e-6, farads or value * 1e-6, rel_tol=1e-3
            )
            is_picofarads = isclose(value * 1e-12, farads or 0, rel_tol=1e-3)
            if is_microfarads or (is_picofarads and (codes["jis"] or codes["ceramic"])):
                jis = codes["jis"]
                volts = _JIS_DIGITS[jis[1]] * 10 ** int(jis[0]) if jis else 0
                volts = volts or float(codes["plain"] or _coded(codes["coded"]))
                return PartSpec(
                    family="capacitor",
                    technology="aluminium" if is_microfarads else "",
                    value=farads or float(f"{value}e-6"),
                    ratings={VOLTAGE: round(volts, 1)},
                    mounting="smd" if _SURFACE_CAN.match(number) else "",
                )
    return None


def _coded(code: str) -> float:
    return float(code.replace("R", ".") if "R" in code else f"{code[:-1]}e{code[-1]}")


def _figure(found: re.Match[str], quantity: str, written: str) -> float | None:
    for name, text in found.groupdict().items():
        if name in load("semiconductors")["spelt"][quantity]:
            return float(text.replace("V", "."))
        if name in load("semiconductors")[quantity]:
            return float(_meanings(quantity, name)[text])
    return None if written == "-" else float(written)


@cache
def _meanings(quantity: str, name: str) -> dict[str, str]:
    pairs = (pair.partition(":") for pair in load("semiconductors")[quantity][name].split())
    return {text: figure or text for text, _, figure in pairs}


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    data = load("semiconductors")

    def texts(code: re.Match[str]) -> str:
        name = code[1]
        quantity = next(one for one in ("volts", "amps") if name in data[one] | data["spelt"][one])
        forms = data["spelt"][quantity].get(name) or "|".join(_meanings(quantity, name))
        return f"(?P<{name}>{forms})"

    # A number goes on with letters for its package and packing, but never with more digits.
    return re.compile(rf"(?:{_CODE.sub(texts, pattern)})(?:(?<!\d)|(?!\d))")


@cache
def _rules() -> dict[str, list[_Rule]]:
    """File the rules under their first letter, so that a number compiles only some."""
    filed: defaultdict[str, list[_Rule]] = defaultdict(list)
    line = count()
    for kind, lines in load("semiconductors")["parts"].items():
        for pattern, volts, amps in map(str.split, lines.strip().splitlines()):
            start = re.match(r"\w(?![?*])", pattern)
            filed[start[0] if start else ""].append(
                _Rule(next(line), pattern, Kind.parse(kind), volts, amps)
            )
    return dict(filed)
