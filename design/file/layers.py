"""Gather what the BOM's own columns and the design file say about each designator."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from fnmatch import fnmatchcase
from math import isclose

from ...plugins.parts import CURRENT, POWER, VOLTAGE
from ...plugins.registry import Registry
from ...tables.errors import InputError, Place, suggest
from ...tables.quantities import parse_hours, parse_number, parse_quantity
from ..bom.designators import expand_designators
from ..bom.values import BomLine
from .parts import NUMBER_KEYS, PartRules
from .reading import DesignFile
from .settings import SettingError, checked

_UNITS = {"w": "W", "v": "V", "a": "A", "hz": "Hz"}
_RULE_COLUMNS = {"group": "groups", "op_temp": "temp_c", "op_temp_c": "temp_c"}
_NUMERIC_RULES = ("temp_c", "pins", "units", "max_units", *NUMBER_KEYS)
# What a written BOM remembers of the run that made it. These are read where they are used.
_RECORD_COLUMNS = (
    "op_assumed",
    "op_source",
    "op_role",
    "sourcing",
    "was_type",
    "matched",
    "change",
    "board",
    "excluded",
)
_PATTERN = re.compile(r"[^\s,;]*[*?\[][^\s,;]*")


class StressSource(StrEnum):
    """Where a stress comes from, the strongest first."""

    STATED = "stated"
    SIMULATED = "simulated"
    CIRCUIT = "circuit"
    BOUND = "bound"
    ASSUMED = "assumed"

    @property
    def rank(self) -> int:
        return list(StressSource).index(self)

    @property
    def is_known(self) -> bool:
        """Tell whether the part does carry this stress, so that it can show an overstress."""
        return self not in (StressSource.BOUND, StressSource.ASSUMED)


_SOURCE = re.compile(rf"(\w+)=({'|'.join(StressSource)})(?:@(\d+(?:\.\d+)?(?:e[+-]\d+)?))?")
# A spreadsheet that saves a CSV file keeps only the digits that it shows.
_AS_ROUNDED = 0.005


@dataclass(frozen=True, eq=False)
class Layer:
    """One source of settings: a BOM row, a block, or an entry of the design file.

    `edited` are the stresses that someone has changed since relopt wrote the row.
    """

    place: Place
    rules: Mapping[str, object] = field(default_factory=dict[str, object])
    stresses: Mapping[str, float] = field(default_factory=dict[str, float])
    ratings: Mapping[str, float] = field(default_factory=dict[str, float])
    assumed: frozenset[str] = frozenset()
    sources: Mapping[str, StressSource] = field(default_factory=dict[str, StressSource])
    edited: frozenset[str] = frozenset()

    def as_edited(self) -> "Layer":
        """Drop the stresses that followed from the edited ones."""
        kept = {name: self.stresses[name] for name in self.edited}
        return replace(self, stresses=kept) if kept else self


class StressNames:
    """The stresses that the loaded families know, by full name (`power_w`) or short (`power`)."""

    def __init__(self, registry: Registry) -> None:
        known = [POWER, VOLTAGE, CURRENT]
        known += [name for family in registry.families.values() for name in family.stresses]
        self.full = {short_name(name): name for name in known} | {name: name for name in known}

    def read(self, name: str, written: object, decimal_mark: str = "") -> float:
        """Return a stress or rating in SI units, from a number or from text such as "10 mW"."""
        unit = _UNITS.get(name.rpartition("_")[2])
        if isinstance(written, str) and unit:
            amount = parse_quantity(written, unit, decimal_mark)
        else:
            amount = parse_number(str(written), decimal_mark)
        if not 0 <= amount <= 1e12:
            raise InputError(
                f"{short_name(name)} cannot be {written}", remedy="Give its size, zero or more."
            )
        return amount


def short_name(stress: str) -> str:
    return stress.rpartition("_")[0] or stress


def stress_unit(stress: str) -> str:
    suffix = stress.rpartition("_")[2]
    return _UNITS.get(suffix, suffix)


def file_layer(
    place: Place,
    rules: Mapping[str, object],
    extras: Mapping[str, object],
    names: StressNames,
    known_keys: Iterable[str],
) -> Layer:
    """Sort the keys that a design file's entry has beside its rules into stresses and ratings."""
    stresses: dict[str, float] = {}
    ratings: dict[str, float] = {}
    for key, written in extras.items():
        stress = names.full.get(key.removeprefix("rated_"))
        if stress is None:
            raise SettingError(
                key, f"unknown key '{key}'", suggest(key, [*names.full, *known_keys])
            )
        try:
            (ratings if key.startswith("rated_") else stresses)[stress] = names.read(
                stress, written
            )
        except InputError as error:
            raise SettingError(key, f"{key}: {error.problem}", error.remedy) from None
    return Layer(place, rules, stresses, ratings)


def row_layer(row: BomLine, names: StressNames, decimal_mark: str) -> Layer:
    """Read the cells of relopt's own columns."""
    rules: dict[str, object] = {}
    stresses: dict[str, float] = {}
    ratings: dict[str, float] = {}
    for column, cell in row.plain.items():
        key = _RULE_COLUMNS.get(column, column)
        kind, _, name = column.partition("_")
        try:
            if key in PartRules.model_fields:
                rules[key] = _rule_cell(key, cell, decimal_mark)
            elif column in _RECORD_COLUMNS or (kind == "rated" and name not in names.full):
                continue
            elif name in names.full:
                amount = names.read(names.full[name], cell, decimal_mark)
                (ratings if kind == "rated" else stresses)[names.full[name]] = amount
            else:
                columns = [f"op_{stress}" for stress in (*names.full, "temp")]
                raise InputError("no family has this stress", remedy=suggest(column, columns))
        except InputError as error:
            raise error.located(row.place.at(column)) from None
    listed = re.findall(r"\w+", row.plain.get("op_assumed", "").casefold())
    assumed = frozenset(names.full[name] for name in listed if name in names.full)
    sources: dict[str, StressSource] = {}
    edited = set[str]()
    for name, source, written in _sources(row, names):
        if written is None or isclose(stresses.get(name, written), written, rel_tol=_AS_ROUNDED):
            sources[name] = source
        else:
            edited.add(name)
    return Layer(row.place, rules, stresses, ratings, assumed - edited, sources, frozenset(edited))


def _sources(row: BomLine, names: StressNames) -> Iterator[tuple[str, StressSource, float | None]]:
    """Read a cell such as "power=circuit@0.1 voltage=bound@5", with the figures as written."""
    for pair in re.findall(r"[^\s,;]+", row.plain.get("op_source", "").casefold()):
        found = _SOURCE.fullmatch(pair)
        if not found or found[1] not in names.full:
            remedy = "Write it as in voltage=circuit, or clear the cell."
            raise InputError(
                f"'{pair}' is no source of a stress", row.place.at("op_source"), remedy
            )
        yield names.full[found[1]], StressSource(found[2]), float(found[3]) if found[3] else None


def _rule_cell(key: str, cell: str, decimal_mark: str) -> object:
    value: object = cell
    if key in _NUMERIC_RULES:
        value = parse_number(
            re.sub(r"\s*°?\s*[CС]$", "", cell) if key.endswith("temp_c") else cell, decimal_mark
        )
    elif key.endswith("_hours"):
        value = parse_hours(cell, decimal_mark)
    elif key.endswith("_a"):
        value = parse_quantity(cell, "A", decimal_mark)
    return getattr(checked(PartRules, {key: value}), key)


class Selector:
    """Finds the designators that "R1", "R1-R4, R9" or "C*" names."""

    def __init__(self, fitted: Iterable[str], unfitted: Iterable[str] = ()) -> None:
        self._fitted = {ref.casefold(): ref for ref in fitted}
        self._unfitted = {ref.casefold() for ref in unfitted}

    def select(self, text: str) -> set[str]:
        if text.casefold() in self._fitted:
            return {self._fitted[text.casefold()]}
        found: set[str] = set()
        for pattern in _PATTERN.findall(text.casefold()):
            hits = [ref for key, ref in self._fitted.items() if fnmatchcase(key, pattern)]
            if not hits:
                raise InputError(
                    f"no fitted part matches '{pattern.upper()}'", remedy="Correct or remove it."
                )
            found.update(hits)
        listed = _PATTERN.sub("", text).strip(" ,;")
        for ref in expand_designators(listed) if listed else ():
            if ref.casefold() in self._fitted:
                found.add(self._fitted[ref.casefold()])
            elif ref.casefold() not in self._unfitted:
                remedy = suggest(ref, self._fitted.values()) or "Correct or remove it."
                raise InputError(f"{ref} is not in the BOM", remedy=remedy)
        return found


def entry_layers(
    file: DesignFile, selector: Selector, names: StressNames
) -> dict[str, list[Layer]]:
    """Return the [parts] entries that reach each designator, the most specific last."""
    entries: list[tuple[bool, set[str], Layer]] = []
    for text, values in file.header.parts.items():
        with file.reading(text):
            rules = checked(PartRules, values)
            given = {key: getattr(rules, key) for key in values if key in PartRules.model_fields}
            extras = rules.model_extra or {}
            layer = file_layer(file.place(text), given, extras, names, PartRules.model_fields)
            refs = selector.select(text)
            if values:
                entries.append((not _PATTERN.search(text), refs, layer))
    by_ref: dict[str, list[Layer]] = {}
    for _, refs, layer in sorted(entries, key=lambda entry: (entry[0], -len(entry[1]))):
        for ref in refs:
            by_ref.setdefault(ref, []).append(layer)
    return by_ref


def split_row(
    row: BomLine, by_ref: Mapping[str, list[Layer]]
) -> Iterator[tuple[BomLine, tuple[Layer, ...]]]:
    """Split a row wherever its designators are set up differently."""
    groups: dict[tuple[Layer, ...], list[str]] = {}
    for ref in row.refs:
        groups.setdefault(tuple(by_ref.get(ref, ())), []).append(ref)
    for layers, refs in groups.items():
        yield piece_of(row, refs), layers


def piece_of(row: BomLine, refs: Iterable[str]) -> BomLine:
    """Return the row for some of its designators, in the row's own order."""
    wanted = set(refs)
    kept = tuple(ref for ref in row.refs if ref in wanted)
    return replace(row, refs=kept, quantity=row.quantity * len(kept) // len(row.refs))
