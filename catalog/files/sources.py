"""Read the files of an import, telling their kinds apart by their columns."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from ...tables.errors import InputError, Place
from ...tables.reader import read_tables
from ...tables.table import Table
from ..storage.records import KE, KP, OFFERS, RATES, SETTINGS, TYPES, Kind, chunks
from . import cells
from .columns import COLUMNS, is_known, key_of
from .patches import Findings, Patch, RowReader
from .price_lists.columns import is_price_list, price_list_role

# Called with the name of a step, the rows done and the rows in all.
Progress = Callable[[str, int, int], None]

BATCH_ROWS = 5000
_LONGEST_HEADING = 60
_TABLE_ENDINGS = (".csv", ".tsv", ".xlsx", ".xls", ".ods")
_TELLING = {
    KP: {"kp_table", "load", "temperature_c", "kp"},
    KE: {"ke_table", "environment", "ke"},
    RATES: {"currency", "to_currency", "rate"},
    SETTINGS: {"setting", "value"},
}
_KINDS_HELP = (
    "Types need id and family; Kp tables kp_table, load, temperature_c and kp; Ke tables ke_table, "
    "environment and ke; offers type and price_breaks; a price list a part number and a price."
)
_PRICE_HELP = (
    "Head the price 'Unit Price', 'Price (EUR)' with an ISO 4217 code, 'Price per 100' if it "
    "buys 100 pieces, or '100+' if it is the price of each from 100 on."
)


@dataclass
class Sources:
    patches: list[Patch] = field(default_factory=list[Patch])
    price_lists: list[Table] = field(default_factory=list[Table])
    all_read: bool = True


def read_sources(
    paths: Iterable[Path], stresses: Collection[str], findings: Findings, progress: Progress
) -> Sources:
    """Read every sheet of every file. A folder stands for the tables in it."""
    sources = Sources()
    for path in _files(paths):
        progress(f"Opening {path.name}", 0, 1)
        try:
            for table in read_tables(path, _score_header):
                if kind := _kind_of(table):
                    _read_rows(kind, table, stresses, sources, findings, progress)
                else:
                    sources.price_lists.append(table)
                findings.warnings += table.notes
        except InputError as error:
            findings.errors.append(error)
            sources.all_read = False
    return sources


def header_place(table: Table) -> Place:
    return Place(table.file, table.header_row, sheet=table.sheet)


def origin_of(table: Table) -> str:
    return cells.text(Path(table.file).name)


def _files(paths: Iterable[Path]) -> Iterator[Path]:
    for path in dict.fromkeys(paths):
        if not path.is_dir():
            yield path
            continue
        tables = [
            one for one in sorted(path.glob("[!.~]*")) if one.suffix.lower() in _TABLE_ENDINGS
        ]
        if not tables:
            raise InputError("the folder holds no tables", Place(str(path)), "Name the files.")
        yield from tables


def _score_header(headings: Sequence[str]) -> int:
    return sum(map(_is_heading, headings))


# Hundreds of rows are tried as the header, under every separator.
@lru_cache(maxsize=4096)
def _is_heading(cell: str) -> bool:
    return len(cell) <= _LONGEST_HEADING and (is_known(key_of(cell)) or bool(price_list_role(cell)))


def _kind_of(table: Table) -> Kind | None:
    """Return the kind of catalogue file, or None for a distributor's price list."""
    keys = {key_of(heading) for heading in table.header}
    roles = {price_list_role(heading) for heading in table.header}
    if "family" in keys and "id" in keys:
        return TYPES
    for kind, telling in _TELLING.items():
        if telling <= keys:
            return kind
    if is_price_list(table.header):
        return None
    if "id" in keys:
        return TYPES
    # A distributor's "Type" is a category, and stands beside a description.
    if "type" in keys and "family" not in keys and not {"mpn", "description"} <= roles:
        return OFFERS
    guess, remedy = _likeliest(table.header, keys, roles)
    problem = f"cannot tell what this table holds{guess}; it has: {', '.join(table.header)}"
    raise InputError(problem, header_place(table), remedy)


def _likeliest(header: Sequence[str], keys: set[str], roles: set[str]) -> tuple[str, str]:
    """Name the kind that knows most of the headings, with what it lacks, and give a remedy."""
    telling = {TYPES: {"id", "family"}, **_TELLING}
    known = {kind: len(keys & COLUMNS[kind].keys()) for kind in telling if keys & telling[kind]}
    kind = max(known, key=known.__getitem__, default=None)
    numbered = roles & {"mpn", "sku", "part_number"}
    if (numbered or "price" in roles) and len(roles - {""}) > max(known.values(), default=0):
        if not numbered:
            return " (a price list with no part number?)", "Head that column 'MPN' or 'SKU'."
        near = [f"'{heading}'" for heading in header if re.search("(?i)pric|cost", heading)]
        unread = f"Not read as a price: {', '.join(near)}. " if near else ""
        return " (a price list with no price?)", unread + _PRICE_HELP
    if kind is None:
        return "", _KINDS_HELP
    return f" ({kind.noun}s with no column {', '.join(sorted(telling[kind] - keys))}?)", _KINDS_HELP


def _read_rows(
    kind: Kind,
    table: Table,
    stresses: Collection[str],
    sources: Sources,
    findings: Findings,
    progress: Progress,
) -> None:
    errors_before = len(findings.errors)
    reader = RowReader(kind, table.header, header_place(table), stresses, findings)
    bad_header = len(findings.errors) > errors_before
    unused = [index for index in reader.unknown if any(row.cells[index] for row in table.rows)]
    if unused:
        listed = ", ".join(table.header[index] or f"number {index + 1}" for index in unused)
        findings.warnings.append(f"{header_place(table)}: unknown columns not imported: {listed}")
    origin, done = origin_of(table), 0
    for rows in chunks(table.rows, BATCH_ROWS):
        for row in rows:
            for patch in reader.patches(row.cells, table.place(row), origin, table.decimal_mark):
                patch.faulty |= bad_header
                sources.patches.append(patch)
        done += len(rows)
        progress(f"Reading {origin}", done, len(table.rows))
