"""Read a BOM in any format into lines of fitted parts and a list of what is left out."""

import re
from collections.abc import Iterator, Mapping
from itertools import groupby
from pathlib import Path
from types import MappingProxyType

from ...plugins.reading import BomRequest
from ...plugins.registry import Registry
from ...tables import limits
from ...tables.errors import InputError, Place, raise_all, suggest
from ...tables.names import column_key
from ...tables.reader import NoHeaderError
from ...tables.table import Table
from .columns.finder import COLUMN_REMEDY, ColumnFinder
from .counting.counts import read_quantity, settle_counts
from .counting.repeats import settle_repeats
from .designators import looks_like_designator, prefix_of
from .entry import Entry, Source, line_label, shown
from .parts.prices import unit_price
from .parts.texts import Describer, with_own_part_number
from .rows.sorter import RowSorter
from .status import markers
from .status.hardware import is_non_electrical
from .status.unfitted import apply_remarks, unfitted_refs
from .values import Bom, BomLine, Excluded, Reason

_DECIDED: dict[str, Reason | None] = {
    "dnp": "dnp", "yes": "dnp", "true": "dnp", "non_electrical": "non-electrical", "no": None,
    "false": None,
}  # fmt: skip
_CATALOGUE_NAME = re.compile(r"[a-z0-9.]+(?:[-_/][a-z0-9.*]+)+")


def read_bom(
    path: Path,
    registry: Registry,
    *,
    columns: Mapping[str, str] = MappingProxyType({}),
    sheet: str | None = None,
    variant: str | None = None,
) -> Bom:
    """Read the parts of one board. `columns` maps a role, such as "ref", to its heading."""
    table = _table(BomRequest(Path(path), sheet, ColumnFinder(columns).score), registry)
    return bom_from_table(table, registry, columns=columns, variant=variant)


def bom_from_table(
    table: Table,
    registry: Registry,
    *,
    columns: Mapping[str, str] = MappingProxyType({}),
    variant: str | None = None,
) -> Bom:
    """Read the parts of a table that is already in hand, such as a schematic's."""
    if len(table.rows) > limits.BOM_ROWS:
        problem = f"the BOM is over the limit of {limits.BOM_ROWS:,} rows"
        raise InputError(problem, Place(table.file))
    source = Source(table, ColumnFinder(columns).find(table), list(table.notes))
    describer = Describer(source)
    _warn_of_unread(source)
    entries, remarks = _entries(source)
    known = {ref for entry in entries for ref in entry.refs}
    for entry in entries:
        _judge(source, describer, entry, known)
    apply_remarks(source, remarks, entries)
    for entry in entries:
        _overrule(source, entry)
    settle_counts(source, entries)
    settle_repeats(source, entries)
    raise_all(source.errors)
    if not entries:
        raise InputError("the BOM lists no parts", Place(table.file, sheet=table.sheet))
    entries = [entry for entry in entries if entry.refs]
    lines = tuple(line for one in entries for line in _lines(source, describer, one, registry))
    return Bom(
        Path(table.file),
        table.header,
        source.columns.roles,
        table.decimal_mark,
        lines,
        tuple(left_out for entry in entries for left_out in _excluded(source, entry)),
        tuple(source.warnings),
        source.columns.of_the_part,
    )


def _table(request: BomRequest, registry: Registry) -> Table:
    place = Place(str(request.path))
    try:
        tables = (reader.read(request) for reader in registry.bom_readers)
        table = next((table for table in tables if table is not None), None)
    except NoHeaderError as error:
        raise InputError(error.problem, error.place, COLUMN_REMEDY) from None
    if table is None:
        raise InputError("no plugin reads this kind of file", place)
    return table


def _warn_of_unread(source: Source) -> None:
    table = source.table
    for at in source.columns.by_kind.get("stress", ()):
        text = "is not read. If it is the stress on the part, map it, as in --column op_voltage=..."
        source.warn(table.file, f"the column '{table.header[at]}' {text}")
    if "price" not in source.columns.by_kind:
        for at in source.columns.by_kind.get("lot price", ())[:1]:
            text = "is not read. If it is the price of one part, map it with --column price=..."
            source.warn(table.file, f"the column '{table.header[at]}' {text}")
    for line in table.preamble:
        first, *rest = re.split(r"[\s,;]+", line)
        if rest and re.fullmatch(r"[RCLDQUJ][0-9]{1,3}", first):
            source.warn(table.file, f"{shown(line)} stands above the header, and is not counted")


def _entries(source: Source) -> tuple[list[Entry], list[tuple[Place, str]]]:
    """Return the parts and remarks. A sheet goes on with the list if its designators are new."""
    table, entries = source.table, list[Entry]()
    remarks = [(Place(table.file), line) for line in table.preamble if markers.CLEAR.search(line)]
    for at, (sheet, rows) in enumerate(groupby(table.rows, key=lambda row: row.sheet)):
        trial = Source(table, source.columns) if at else source
        sorter = RowSorter(trial, sheet)
        sorter.read(list(rows))
        seen = {ref for entry in entries for ref in entry.refs}
        refs = {ref for entry in sorter.entries for ref in entry.refs if looks_like_designator(ref)}
        if at and refs & seen and markers.is_unfitted_title(sheet or ""):
            remarks.append((Place(table.file, sheet=sheet), f"DNP: {', '.join(refs & seen)}"))
            sorter.entries = [one for one in sorter.entries if not seen.issuperset(one.refs)]
        elif at and (refs & seen or not refs):
            text = f"sheet '{sheet}' does not go on with the list, and is not read; see --sheet"
            source.warn(table.file, text)
            continue
        elif at:
            source.warn(table.file, f"sheet '{sheet}' is read as more of the same list")
        if at:
            source.warnings += trial.warnings
            source.errors += trial.errors
        entries += sorter.entries
        remarks += sorter.remarks
    return entries, remarks


def _judge(source: Source, describer: Describer, entry: Entry, known: set[str]) -> None:
    """Decide which of a row's parts are fitted."""
    columns, has_designator = source.columns, bool(entry.refs)
    entry.refs = entry.refs or [line_label(entry.row)]
    if not columns.cell(entry.cells, "excluded"):
        entry.status |= dict.fromkeys(unfitted_refs(source, entry, known), "dnp")
        named = [cell for _, cell in columns.filled(entry.cells, "type", "group")]
        if not any(map(_CATALOGUE_NAME.fullmatch, named)):
            by_prefix = not named or all(cell.upper() in ("SMD", "SMT", "THT") for cell in named)
            for refs in _by_prefix(entry.refs):
                if is_non_electrical(describer.text(entry, refs[0]), by_prefix=by_prefix):
                    entry.status |= dict.fromkeys(refs, "non-electrical")
    else:
        _overrule(source, entry)
    read_quantity(source, entry)
    if entry.stated_quantity == 0:
        for ref in entry.refs:
            entry.status.setdefault(ref, "dnp")
    if not has_designator and entry.fitted and "ref" in columns.by_kind:
        problem, place = "the part has no designator", source.place(entry.row, "ref")
        if entry.stated_quantity:
            source.warn(place, f"{problem}; it is counted by its quantity, as {entry.refs[0]}")
        else:
            remedy = "Give it a designator or any label, or delete the row."
            source.fail(InputError(problem, place, remedy))


def _overrule(source: Source, entry: Entry) -> None:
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


def _by_prefix(refs: list[str]) -> list[list[str]]:
    groups: dict[str, list[str]] = {}
    for ref in refs:
        groups.setdefault(prefix_of(ref), []).append(ref)
    return list(groups.values())


def _lines(
    source: Source, describer: Describer, entry: Entry, registry: Registry
) -> Iterator[BomLine]:
    groups = _by_prefix(entry.fitted)
    price, currency = unit_price(source, entry) if groups else (None, "")
    plain = {name: entry.cells[at] for name, at in source.columns.plain.items() if entry.cells[at]}
    plain.pop("excluded", None)
    for refs in groups:
        text = describer.text(entry, refs[0])
        yield BomLine(
            tuple(refs),
            len(refs) * entry.count,
            source.place(entry.row),
            tuple(entry.cells),
            with_own_part_number(text, registry) if len(groups) > 1 else text,
            price,
            currency,
            plain,
        )


def _excluded(source: Source, entry: Entry) -> Iterator[Excluded]:
    for reason in ("dnp", "non-electrical"):
        if refs := tuple(ref for ref in entry.refs if entry.status.get(ref) == reason):
            place = source.place(entry.row)
            yield Excluded(refs, len(refs) * entry.count, reason, place, tuple(entry.cells))
