"""Keep a catalogue. Each change is one entry of its history, made whole or not at all."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from ..catalog import checks, editing, exporting, history, importing, starter
from ..catalog.checks import Finding
from ..catalog.store import Catalog
from ..plugins.registry import load_registry
from ..tables.errors import InputError, Place
from .designs import FilePath


@dataclass(frozen=True)
class CatalogChange:
    """The counts of records changed, and of price-list rows that found no place."""

    changed: int
    unplaced: int
    warnings: tuple[str, ...]


def _change(outcome: importing.Outcome) -> CatalogChange:
    return CatalogChange(len(outcome.edits), len(outcome.unplaced), tuple(outcome.warnings))


def create_catalog(path: FilePath, *, empty: bool = False) -> None:
    """Make a new catalogue, with the starter data unless `empty`."""
    if not starter.create_catalog(Path(path), empty=empty):
        raise InputError("this file exists already", Place(str(path)), "Choose another name.")


def import_files(
    catalog_path: FilePath,
    files: Iterable[FilePath],
    *,
    dry_run: bool = False,
    supplier: str = "",
    currency: str = "",
    reason: str = "",
) -> CatalogChange:
    """Import catalogue files and price lists. `supplier` and `currency` are for price lists."""
    outcome = importing.import_files(
        Path(catalog_path),
        map(Path, files),
        dry_run=dry_run,
        supplier=supplier,
        currency=currency,
        reason=reason,
    )
    return _change(outcome)


def set_fields(
    catalog_path: FilePath, type_id: str, fields: Mapping[str, object], *, reason: str = ""
) -> CatalogChange:
    """Change a type or its offer. Fields are named as the columns of catalogue files."""
    texts = {name: "" if value is None else str(value) for name, value in fields.items()}
    return _change(editing.set_fields(Path(catalog_path), type_id, texts, reason=reason))


def undo(catalog_path: FilePath) -> None:
    """Take back the newest change still in force."""
    history.undo(Path(catalog_path))


def export_catalog(catalog: Catalog, target: FilePath) -> None:
    """Write a folder of CSV files, or one workbook if `target` ends in .xlsx."""
    exporting.export(catalog, Path(target))


def check_catalog(catalog: Catalog) -> list[Finding]:
    """Return what is wrong or doubtful, errors first."""
    return checks.check_catalog(catalog, load_registry())
