"""Write a number with what its format adds to its meaning, but with none of its rounding."""

import operator
import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from math import isfinite

from ..errors import InputError
from ..money import currency_code

_TOKEN = re.compile(r'(?is)"[^"]*"|\[[^\]]*\]|[\\_*].|general|e[-+]|.')
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]+)?)\]")
_COMPARISONS = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq,
    "<>": operator.ne,
}  # fmt: skip
_DIGITS = ("0", "#", "?", "general")
# The Windows locale in [$$-1009] tells whose dollar, yen or krone is meant.
_LOCAL_MONEY = {
    "409": "USD", "1009": "CAD", "C0C": "CAD", "C09": "AUD", "1409": "NZD", "1004": "SGD",
    "4809": "SGD", "80A": "MXN", "404": "TWD", "C04": "HKD", "411": "JPY", "804": "CNY",
    "41D": "SEK", "414": "NOK", "814": "NOK", "406": "DKK", "40F": "ISK",
}  # fmt: skip


@dataclass(frozen=True)
class _Section:
    """One of a format's parts between semicolons.

    power: of ten, by which the number is shown scaled.
    mask: for a code such as 0603 or 12-345, its digits and what stands between them.
    """

    before: str = ""
    after: str = ""
    power: int = 0
    mask: tuple[str, ...] = ()
    condition: tuple[str, float] | None = None

    def takes(self, value: float) -> bool:
        return not self.condition or _COMPARISONS[self.condition[0]](value, self.condition[1])


def number_text(value: float, code: str = "") -> str:
    """Return "5%", "25 mW", "1.5 EUR" or "0603" for a number under Excel's format `code`."""
    if not code or not isfinite(value):
        return _plain(value)
    section = next((one for one in _sections(code) if one.takes(value)), _Section())
    digits = _plain(float(Decimal(repr(value)).scaleb(section.power)))
    if section.mask and digits.isdigit():
        digits = _masked(digits, section.mask)
    return f"{section.before}{digits}{section.after}"


def _plain(value: float) -> str:
    return f"{value:.0f}" if value % 1 == 0 and abs(value) < 1e16 else repr(value)


def _masked(digits: str, mask: tuple[str, ...]) -> str:
    left, shown = list(digits), []
    for token in reversed(mask):
        if token in _DIGITS:
            shown.append(left.pop() if left else "0" * (token == "0"))
        else:
            shown.append(_literal(token))
    return "".join(left + shown[::-1]).strip()


@cache
def _sections(code: str) -> list[_Section]:
    """Without conditions the first serves every number: the rest only dress 0 and negatives."""
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append("general" if token.casefold() == "general" else token)
    return [_section(tokens) for tokens in parts]


def _section(tokens: list[str]) -> _Section:
    found = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
    condition = (found[1], float(found[2])) if found else None
    places = [at for at, token in enumerate(tokens) if token in _DIGITS]
    if not places:
        return _Section(condition=condition)
    body, rest = tokens[places[0] : places[-1] + 1], "".join(tokens[places[-1] + 1 :])
    # What follows the last digit may be a point, a fraction's 16 or a comma for each thousand.
    tail = re.split(r"[^.,/0-9]", rest)[0]
    before = "".join(map(_literal, tokens[: places[0]])).rstrip(".").lstrip()
    after = "".join(map(_literal, _TOKEN.findall(rest[len(tail) :]))).rstrip()
    if "%" in tokens:
        return _Section(after="%", power=2, condition=condition)
    if money := _currency(f"{before}{after}".strip(), "".join(tokens)):
        return _Section(after=f" {money}", condition=condition)
    is_code = not {".", ",", "/", "e+", "e-", "general"} & {token.lower() for token in body}
    is_code = is_code and len(body) > 1 and body[0] == "0"
    power = -3 * tail.count(",") if after else 0
    return _Section(before, after, power, tuple(body) if is_code else (), condition)


def _literal(token: str) -> str:
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    if token[0] in "[_*":  # A colour, a condition or padding.
        return ""
    return token[1:] if token[0] == "\\" else token.strip('"')


def _currency(sign: str, code: str) -> str:
    """Return the ISO code for a sign. A bare $ or kr is left for the reader of prices to settle."""
    locale = re.search(r"\[\$[^\]-]+-0*([0-9A-F]+)\]", code.upper())
    local = _LOCAL_MONEY.get(locale[1], "") if locale else ""
    if sign == "$" and not local:
        return sign
    if sign == "ft":  # Feet: the forint is Ft.
        return ""
    try:
        return currency_code(sign, local) if sign else ""
    except InputError:
        return ""
