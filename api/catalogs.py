"""Keep a catalogue. Each change is one entry of its history, made whole or not at all."""

from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path

from ..catalog import checks, exporting, store
from ..catalog.changes import editing, history, importing, starter
from ..catalog.checks import Finding
from ..catalog.store import Catalog
from ..plugins.registry import load_registry
from ..tables.errors import InputError, Place
from .arguments import FilePath, listed, opened, text


@dataclass(frozen=True)
class CatalogChange:
    """The counts of records changed, and of price-list rows that found no place."""

    changed: int
    unplaced: int
    warnings: tuple[str, ...]


def _change(outcome: importing.Outcome) -> CatalogChange:
    return CatalogChange(len(outcome.edits), len(outcome.unplaced), tuple(outcome.warnings))


def open_catalog(path: FilePath | None = None) -> AbstractContextManager[Catalog]:
    """Open a catalogue for reading. With no path, open the default one, made on first use."""
    return store.open_catalog(None if path is None else Path(path))


def create_catalog(path: FilePath, *, empty: bool = False) -> None:
    """Make a new catalogue, with the starter data unless `empty`."""
    if not starter.create_catalog(Path(path), empty=empty):
        raise InputError("this file exists already", Place(str(path)), "Choose another name.")


def import_files(
    catalog_path: FilePath,
    files: FilePath | Iterable[FilePath],
    *,
    dry_run: bool = False,
    supplier: str = "",
    currency: str = "",
    reason: str = "",
) -> CatalogChange:
    """Import catalogue files and price lists. `supplier` and `currency` are for price lists."""
    outcome = importing.import_files(
        Path(catalog_path),
        map(Path, listed(files)),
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
    texts = {name: text(value) for name, value in fields.items()}
    return _change(editing.set_fields(Path(catalog_path), type_id, texts, reason=reason))


def undo(catalog_path: FilePath) -> None:
    """Take back the newest change still in force."""
    history.undo(Path(catalog_path))


def export_catalog(catalog: Catalog | FilePath, target: FilePath) -> None:
    """Write a folder of CSV files, or one workbook if `target` ends in .xlsx."""
    with opened(catalog) as source:
        exporting.export(source, Path(target))


def check_catalog(catalog: Catalog | FilePath) -> list[Finding]:
    """Return what is wrong or doubtful, errors first."""
    with opened(catalog) as source:
        return checks.check_catalog(source, load_registry())
