"""A maker's ordering code: one form that both takes a number apart and puts one together."""

import re
from collections.abc import Mapping
from functools import cache, cached_property
from typing import Any

from .tables import load, pairs
from .values import SPELLINGS

# The fields that say nothing but traits: a grade, a technology, features, a top temperature.
TRAIT_FIELDS = ("line", "process", "end")

_CODED_FIELDS = ("size", "kind", "tol", "volts", "watts", "tcr", *TRAIT_FIELDS)
_FAMILIES = {"resistor": ("resistors", 1.0), "capacitor": ("capacitors", 1e-12)}
_USUAL_TABLES = {"size": "inch", "tol": "tolerances"}
# "{field}", or "<what is written|the pattern that is read>".
_SLOT = re.compile(r"\{(?P<field>[a-z]+)\}|<(?P<written>[^|<>]*)\|(?P<read>[^<>]*)>")
_INNER_HYPHEN = re.compile(r"(?<=\w)-(?=\w)")
_SPELT_OUT_VOLTS = r"\d[\dR]\d"


class Code:
    """One entry of data/resistors.toml or data/capacitors.toml."""

    def __init__(self, family: str, unit: float, entry: Mapping[str, Any]) -> None:
        self._entry = entry
        self.family = family
        self.unit: float = entry.get("unit", unit)
        self.maker: str = entry["maker"]
        self.series: str = entry["series"]
        self.starts = tuple(entry["starts"].split())
        self.traits = tuple(entry.get("traits", "").split())
        self.spelling = SPELLINGS[entry["value"]]
        self.fields = tuple(filter(None, (slot["field"] for slot in _SLOT.finditer(entry["form"]))))

    @property
    def is_writable(self) -> bool:
        """Tell whether the form leaves nothing open, such as a code for thickness."""
        return re.fullmatch(r"[\w-]*", _SLOT.sub("", self._entry["form"])) is not None

    def table(self, field: str) -> tuple[tuple[str, str], ...]:
        """Return the field's codes with their meanings, the usual code of a meaning first."""
        return pairs(self._entry.get(field, _USUAL_TABLES.get(field, "")))

    def meaning(self, field: str, code: str) -> str:
        """Return what a code stands for, or ""."""
        return self._meanings[field].get(code, "")

    def split(self, number: str) -> dict[str, str] | None:
        """Return the text of each field that the number has, or None if it is of another form."""
        if not (found := self._pattern.match(number)):
            return None
        texts = {name: text for name, text in found.groupdict().items() if text is not None}
        if "line" in texts:
            texts["line"] = self._hyphenated.get(texts["line"], texts["line"])
        return texts

    def join(self, texts: Mapping[str, str]) -> str:
        """Return the number that has this text in each field."""
        texts = {**texts, "line": _INNER_HYPHEN.sub("", texts.get("line", ""))}
        return _SLOT.sub(
            lambda slot: texts[slot["field"]] if slot["field"] else slot["written"],
            self._entry["form"],
        )

    @cached_property
    def _meanings(self) -> dict[str, dict[str, str]]:
        return {field: dict(self.table(field)) for field in _CODED_FIELDS}

    @cached_property
    def _hyphenated(self) -> dict[str, str]:
        """The series EEE-FK is ordered as EEEFK, and older lists keep the hyphen."""
        return {_INNER_HYPHEN.sub("", name): name for name, _ in self.table("line")}

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        def pattern(slot: re.Match[str]) -> str:
            field = slot["field"]
            return f"(?P<{field}>{self._field_pattern(field)})" if field else f"(?:{slot['read']})"

        return re.compile(_SLOT.sub(pattern, self._entry["form"]), re.ASCII)

    def _field_pattern(self, field: str) -> str:
        if field == "value":
            return self.spelling.pattern
        if field == "option":
            return self._entry.get("option", "[A-Z]")
        codes = sorted({code for code, _ in self.table(field)}, key=lambda own: (-len(own), own))
        return "|".join(_INNER_HYPHEN.sub("-?", own) for own in codes) or _SPELT_OUT_VOLTS


@cache
def codes() -> dict[str, Code]:
    """Return every ordering code by name, in the order in which they are tried on a number."""
    return {
        name: Code(family, unit, entry)
        for family, (file, unit) in _FAMILIES.items()
        for name, entry in load(file).items()
    }
