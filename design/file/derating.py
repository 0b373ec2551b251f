"""The rules of a derating file, and how they are read."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase
from itertools import pairwise
from math import inf, isfinite
from pathlib import Path
from typing import Any

from ... import seeds
from ...plugins import CURRENT, POWER, VOLTAGE, Family, PartType
from ...tables.errors import InputError, Place, raise_all, suggest
from ...tables.text import read_text
from ...tables.toml import read_toml

BUILT_IN = ("none", "default", "nasa", "ecss")
OTHER = "other"
# Keys of a rule, with the catalogue field or the stress that each stands for.
SELECTORS = {
    "family": "family",
    "technology": "technology",
    "grade": "grade",
    "package": "package",
    "mounting": "mounting",
    "mil_style": "mil_style",
    "group": "group",
    "type": "id",
}
_STRESSES = {"power": POWER, "voltage": VOLTAGE, "current": CURRENT, OTHER: OTHER}
_RULE_KEYS = (*SELECTORS, "rated_below", *_STRESSES, "stress", "temperature")
_RULE_HEADER = re.compile(r"\s*\[\[\s*rule\s*\]\]")


@dataclass(frozen=True)
class Curve:
    """Shares by temperature: flat up to the first point, straight lines, nothing past the last."""

    points: tuple[tuple[float, float], ...]

    def at(self, temp_c: float) -> float:
        if temp_c <= self.points[0][0] + 1e-9:
            return self.points[0][1]
        for (low_c, low), (high_c, high) in pairwise(self.points):
            if temp_c <= high_c + 1e-9:
                return low + (high - low) * min(1.0, (temp_c - low_c) / (high_c - low_c))
        return 0.0


@dataclass(frozen=True)
class TemperatureLimit:
    """The lowest of a share of the rated maximum, a margin below it, and a fixed ceiling."""

    share: float = 1.0
    margin_c: float = 0.0
    max_c: float = inf

    def under(self, rated_c: float | None) -> float:
        if rated_c is None:
            return self.max_c
        return min(self.share * rated_c, rated_c - self.margin_c, self.max_c)


@dataclass(frozen=True)
class Rule:
    """Limits, and the parts that they hold for: patterns by catalogue field, and small ratings."""

    patterns: Mapping[str, tuple[str, ...]]
    rated_below: Mapping[str, float]
    shares: Mapping[str, float | Curve]
    temperature: TemperatureLimit | None

    def selects(self, part: PartType) -> bool:
        return all(
            any(fnmatchcase(getattr(part, field).casefold(), pattern) for pattern in patterns)
            for field, patterns in self.patterns.items()
        ) and all(part.ratings.get(name, inf) < top for name, top in self.rated_below.items())


def read_rules(path: Path, families: Mapping[str, Family] | None) -> tuple[Rule, ...]:
    """Read a rule file. With `families`, the names of families and stresses are checked too."""
    document = read_toml(path)
    for key in document:
        if key != "rule":
            remedy = "Every key belongs under a [[rule]] heading; `relopt derating` shows how."
            raise InputError(f"unknown key '{key}'", _place(path, 0, key), remedy)
    tables = document.get("rule")
    if not tables or not isinstance(tables, list) or not all(isinstance(t, dict) for t in tables):
        remedy = "Start each rule with [[rule]]; `relopt derating` prints a file to copy."
        raise InputError("no derating rules", Place(str(path)), remedy)
    rules: list[Rule] = []
    errors: list[InputError] = []
    for number, table in enumerate(tables, 1):
        values: dict[str, Any] = {}
        for key, value in table.items():
            try:
                values[key] = _parse(key, value, families)
            except InputError as error:
                errors.append(error.located(_place(path, number, key)))
        if table.keys() <= {*SELECTORS, "rated_below"}:
            remedy = "Give power, voltage, current, other, stress or temperature."
            errors.append(InputError("this rule sets no limit", _place(path, number), remedy))
        rules.append(_rule(values))
    raise_all(errors)
    return tuple(rules)


def _rule(values: Mapping[str, Any]) -> Rule:
    shares = {stress: values[key] for key, stress in _STRESSES.items() if key in values}
    return Rule(
        {field: values[key] for key, field in SELECTORS.items() if key in values},
        values.get("rated_below", {}),
        shares | values.get("stress", {}),
        values.get("temperature"),
    )


def _parse(key: str, value: object, families: Mapping[str, Family] | None) -> object:
    _check_name("key", key, _RULE_KEYS)
    if key in SELECTORS:
        return _patterns(key, value, families if key == "family" else None)
    if key in _STRESSES:
        return _limit(key, value)
    if not isinstance(value, dict) or not value:
        example = "share" if key == "temperature" else CURRENT
        raise InputError(f"{key} must be a table", remedy=f"Write {key} = {{ {example} = 0.8 }}.")
    if key == "temperature":
        return _temperature(value)
    if families is not None:
        known = {stress for family in families.values() for stress in family.stresses}
        for name in value:
            _check_name("stress", name, sorted(known | {POWER, VOLTAGE, CURRENT}))
    parse = _limit if key == "stress" else _number
    return {name: parse(name, figure) for name, figure in value.items()}


def _check_name(kind: str, name: str, choices: Iterable[str]) -> None:
    if name not in choices:
        raise InputError(f"unknown {kind} '{name}'", remedy=suggest(name, choices))


def _patterns(key: str, value: object, known: Iterable[str] | None) -> tuple[str, ...]:
    names = value if isinstance(value, list) else [value]
    if not names or not all(isinstance(name, str) for name in names):
        raise InputError(f"{key} must be text in quotes, or a list of such")
    patterns = tuple(str(name).strip().casefold() for name in names)
    for pattern in patterns:
        if known is not None and not any(fnmatchcase(name.casefold(), pattern) for name in known):
            raise InputError(f"unknown {key} '{pattern}'", remedy=suggest(pattern, known))
    return patterns


def _number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not isfinite(value):
        raise InputError(f"{name} must be a number, not {value!r}")
    return float(value)


def _share(name: str, value: object) -> float:
    share = _number(name, value)
    if not 0 <= share <= 1:
        problem = f"{name} is a share of the rating, from 0 to 1, not {share:g}"
        raise InputError(problem, remedy="Write 0.8 for 80 %.")
    return share


def _limit(name: str, value: object) -> float | Curve:
    if not isinstance(value, list):
        return _share(name, value)
    remedy = "Write [°C, share] pairs, such as [[85, 0.6], [110, 0.4]]."
    if not value or not all(isinstance(point, list) and len(point) == 2 for point in value):
        raise InputError(f"{name} is not a share or a curve", remedy=remedy)
    points = tuple((_number(name, temp_c), _share(name, share)) for temp_c, share in value)
    if any(low[0] >= high[0] for low, high in pairwise(points)):
        raise InputError(f"the temperatures of {name} must rise", remedy=remedy)
    return Curve(points)


def _temperature(table: Mapping[str, object]) -> TemperatureLimit:
    parsers = {"share": _share, "margin_c": _number, "max_c": _number}
    for key in table:
        _check_name("temperature key", key, parsers)
    limit = TemperatureLimit(**{key: parsers[key](key, value) for key, value in table.items()})
    if limit.margin_c < 0:
        raise InputError("margin_c counts down from the rated maximum, so it cannot be negative")
    return limit


def _place(path: Path, rule_number: int, key: str = "") -> Place:
    """Find the line of a key, or else of its rule's heading: a TOML parser keeps no positions."""
    row, rules_seen = None, 0
    names_key = re.compile(rf"""[\s\["']*(rule\.)?{re.escape(key)}["']?\s*[=.\]]""")
    for number, line in enumerate(read_text(path).splitlines(), 1):
        if _RULE_HEADER.match(line):
            rules_seen += 1
            row = number if rules_seen == rule_number else row
        elif key and rules_seen >= rule_number and names_key.match(line):
            return Place(str(path), number)
    return Place(str(path), row)


@dataclass(frozen=True)
class DeratingRules:
    name: str
    rules: tuple[Rule, ...]


def rule_file(name_or_path: str) -> Path:
    """Return the file of a built-in set of rules, or the user's own."""
    if name_or_path.casefold() in BUILT_IN:
        return Path(seeds.__file__).parent / "derating" / f"{name_or_path.casefold()}.toml"
    path = Path(name_or_path)
    if not path.suffix and len(path.parts) <= 1 and not path.is_file():
        remedy = f"{suggest(name_or_path, BUILT_IN)} Or give the path of a rule file."
        raise InputError(f"unknown derating rules '{name_or_path}'", remedy=remedy)
    return path


def load_derating(name_or_path: str, families: Mapping[str, Family] | None = None) -> DeratingRules:
    """Load built-in rules by name, or a file. With `families`, a misspelt family is an error."""
    path = rule_file(name_or_path)
    name = path.stem if name_or_path.casefold() in BUILT_IN else path.name
    return DeratingRules(name, tuple(read_rules(path, families)))
