"""Write the catalogue as the files that `import` reads: the same bytes for the same content."""

import os
import re
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..tables.errors import InputError, Place
from ..tables.writing import atomic_write, csv_text, xlsx_bytes
from .lookup import Catalog
from .storage.records import KINDS, PARAM, RATED, SETTINGS, TYPES, Kind, read

Sheet = tuple[list[str], list[list[Any]]]

_FORMAT_1_SETTINGS = ["setting", "value"]
_MOST_BYTES_READ = 100_000


def export(catalog: Catalog, target: Path, *, force: bool = False) -> dict[str, int]:
    """Write a folder of CSV files, or one workbook if `target` ends in .xlsx. Count the rows.

    Only an earlier export is written over, unless with `force`; the catalogue itself never is.
    """
    is_book = target.suffix.lower() == ".xlsx"
    # The types come first, since an export that was cut short is known by them.
    files = {kind: target / f"{kind.name}.csv" for kind in (TYPES, *KINDS.values())}
    for file in [target] if is_book else files.values():
        if any(_is_same_file(file, own) for own in catalog.files):
            problem = "this is the catalogue itself, and is never written over"
            raise InputError(problem, Place(str(file)), "Choose another name.")
    if not force and (own := _foreign_book(target) if is_book else _foreign_file(files)):
        problem = "this file is not part of an earlier export, and would be written over"
        raise InputError(problem, Place(str(own)), "Choose another name, or add --force.")
    sheets = {name: _sheet(catalog, kind) for name, kind in KINDS.items()}
    if is_book:
        atomic_write(target, xlsx_bytes(sheets))
    else:
        _make_folder(target)
        for kind, file in files.items():
            atomic_write(file, csv_text(*sheets[kind.name]))
    return {name: len(rows) for name, (_, rows) in sheets.items()}


def _is_same_file(one: Path, other: Path) -> bool:
    with suppress(OSError):
        return one.samefile(other)
    return False


def _has_content(file: Path) -> bool:
    return os.path.isfile(file) and file.stat().st_size > 0  # noqa: PTH113 (Path's may raise)


def _foreign_book(file: Path) -> Path | None:
    """Return the workbook unless it has the sheets of an export, and no others."""
    with suppress(OSError, KeyError, zipfile.BadZipFile), zipfile.ZipFile(file) as book:
        with book.open("xl/workbook.xml") as index:
            names = re.findall(rb'<sheet [^>]*?name="([^"]*)"', index.read(_MOST_BYTES_READ))
        if names == [name.encode() for name in KINDS]:
            return None
    return file if _has_content(file) else None


def _foreign_file(files: Mapping[Kind, Path]) -> Path | None:
    """Return a file that no export wrote.

    Anyone might give a Kp table the headings of an export, but not the types all of theirs.
    """
    present = {kind: file for kind, file in files.items() if _has_content(file)}
    foreign = (f for kind, f in present.items() if TYPES not in present or not _is_export(kind, f))
    return next(foreign, None)


def _is_export(kind: Kind, file: Path) -> bool:
    """Know an export by its headings, also after a spreadsheet has saved it again."""
    try:
        with file.open(encoding="utf-8-sig", errors="replace") as text:
            headings = re.findall(r'[^,;\t"\n]+', text.readline(_MOST_BYTES_READ))
    except OSError:
        return False
    fixed = [name for name in headings if not name.startswith((RATED, PARAM))]
    return fixed == kind.columns() or (kind is SETTINGS and fixed == _FORMAT_1_SETTINGS)


def _sheet(catalog: Catalog, kind: Kind) -> Sheet:
    records = read(catalog.connection, kind)
    header = kind.columns(records)
    return header, [[_cell(record.get(name)) for name in header] for record in records]


def _cell(value: Any) -> Any:
    return "yes" if value is True else value


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        remedy = "Name a folder, or a file that ends in .xlsx."
        problem = f"cannot make the folder: {error.strerror}"
        raise InputError(problem, Place(str(folder)), remedy) from error
