"""Decide of each listed item whether it is a fitted electrical part."""

import re
from collections.abc import Collection

from ....plugins.reading import PartText
from ....plugins.recognise.evidence import families_of_prefix
from ....tables.errors import InputError, suggest
from ....tables.names import column_key
from ..counting.counts import is_by_measure, read_quantity
from ..designators import by_prefix, looks_like_designator, prefix_of
from ..entry import Entry, Source, line_label, shown
from ..parts.texts import Describer
from ..values import Reason
from .hardware import is_non_electrical, is_supply
from .unfitted import unfitted_refs

_DECIDED: dict[str, Reason | None] = {
    "dnp": "dnp", "yes": "dnp", "true": "dnp", "non_electrical": "non-electrical", "no": None,
    "false": None,
}  # fmt: skip
_ANY_ITEM = ("A", "M", "X", "Z")
_CATALOGUE_NAME = re.compile(r"[a-z0-9.]+(?:[-_/][a-z0-9.*]+)+")


def judge(source: Source, describer: Describer, entry: Entry, known: Collection[str]) -> None:
    """Set the status of a row's parts. `known` is every designator in the BOM."""
    columns, has_designator = source.columns, bool(entry.refs)
    entry.refs = entry.refs or [line_label(entry.row)]
    if columns.cell(entry.cells, "excluded"):
        overrule(source, entry)
    else:
        entry.in_variant = not (columns.variant and columns.variant.leaves_out(entry.cells))
        is_absent = entry.in_unfitted_section or not entry.in_variant
        unfitted = entry.refs if is_absent else unfitted_refs(source, entry, known)
        entry.status |= dict.fromkeys(unfitted, "dnp")
        _leave_out_hardware(source, describer, entry)
    read_quantity(source, entry)
    if entry.stated_quantity == 0:
        for ref in entry.refs:
            entry.status.setdefault(ref, "dnp")
    if not has_designator and entry.fitted and "ref" in columns.by_kind:
        problem, place = "the part has no designator", source.place(entry.row, "ref")
        if entry.stated_quantity or entry.is_accessory:
            text = f"{problem}; it is counted by its quantity, as {entry.refs[0]}"
            source.warn(place, text, "no-designator")
        else:
            remedy = "Give it a designator or any label, or delete the row."
            source.fail(InputError(problem, place, remedy))


def overrule(source: Source, entry: Entry) -> None:
    """Let a filled `excluded` cell decide the row's status outright."""
    cell = source.columns.cell(entry.cells, "excluded")
    if not cell:
        return
    if column_key(cell) not in _DECIDED:
        remedy = suggest(cell, ("dnp", "non-electrical", "no"))
        raise InputError(
            f"{shown(cell)} is not a status", source.place(entry.row, "excluded"), remedy
        )
    reason = _DECIDED[column_key(cell)]
    entry.status = dict.fromkeys(entry.refs, reason) if reason else {}


def _leave_out_hardware(source: Source, describer: Describer, entry: Entry) -> None:
    named = [cell for _, cell in source.columns.filled(entry.cells, "type", "group")]
    if any(map(_CATALOGUE_NAME.fullmatch, named)):
        return
    trusts_prefix = all(cell.upper() in ("SMD", "SMT", "THT") for cell in named)
    for refs in by_prefix(entry.refs):
        text = describer.text(entry, refs[0])
        prefix = prefix_of(text.ref) if looks_like_designator(text.ref) else ""
        is_placed = prefix not in _ANY_ITEM and (families_of_prefix(prefix) or prefix == "W")
        if is_non_electrical(text, by_prefix=trusts_prefix) or (
            not is_placed
            and is_supply(
                text,
                describer.names(entry),
                by_measure=is_by_measure(source, entry),
                on_part=entry.is_accessory,
            )
        ):
            entry.status |= dict.fromkeys(refs, "non-electrical")
        elif not (is_placed or named or entry.status) and _says_nothing(source, text):
            warning = f"nothing is said of {refs[0]}; it is counted as an unknown part"
            source.warn(source.place(entry.row), warning, "bare-designator")


def _says_nothing(source: Source, text: PartText) -> bool:
    is_bare = not (text.value or text.description or text.package or text.mpn or text.sku)
    return is_bare and not source.columns.plain and not source.registry.recognise(text).family
