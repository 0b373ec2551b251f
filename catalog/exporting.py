"""Write the catalogue as the files that `import` reads: the same bytes for the same content."""

from pathlib import Path
from typing import Any

from ..tables.errors import InputError, Place
from ..tables.writing import atomic_write, csv_text, xlsx_bytes
from .lookup import Catalog
from .storage.records import KINDS, Kind, read

Sheet = tuple[list[str], list[list[Any]]]


def export(catalog: Catalog, target: Path) -> dict[str, int]:
    """Write a folder of CSV files, or one workbook if `target` ends in .xlsx. Count the rows."""
    # One read transaction, so that the files agree even if a writer is waiting.
    catalog.connection.exec_driver_sql("BEGIN")
    try:
        sheets = {name: _sheet(catalog, kind) for name, kind in KINDS.items()}
    finally:
        catalog.connection.rollback()
    if target.suffix.lower() == ".xlsx":
        atomic_write(target, xlsx_bytes(sheets))
    else:
        _make_folder(target)
        for name, (header, rows) in sheets.items():
            atomic_write(target / f"{name}.csv", csv_text(header, rows))
    return {name: len(rows) for name, (_, rows) in sheets.items()}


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
