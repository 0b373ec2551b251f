"""Keep a catalogue. Each change is one entry of its history, made whole or not at all.

A catalogue's path may also be a `postgresql://` URL, given as text.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ..catalog import exporting, store
from ..catalog.changes import editing, history, importing, removing, starter, updating
from ..catalog.changes.outcome import Outcome
from ..catalog.files.sources import Progress
from ..catalog.storage.address import Address, CatalogPath, address_of
from ..catalog.store import Catalog
from ..tables.errors import InputError
from .arguments import FilePath, listed, text
from .browsing import opened


@dataclass(frozen=True)
class CatalogChange:
    """The counts of records changed, and of price-list rows that found no place."""

    changed: int
    unplaced: int
    warnings: tuple[str, ...]
    outcome: Outcome = field(default=Outcome(()), repr=False, compare=False)


def create_catalog(path: CatalogPath | None, *, empty: bool = False) -> Address:
    """Make a new catalogue, with the starter data unless `empty`. None means the default place."""
    address = store.default_address() if path is None else address_of(path)
    if not starter.create_catalog(address, empty=empty):
        raise store.taken(address)
    return address


def copy_catalog(catalog: Catalog | CatalogPath, target: CatalogPath) -> Address:
    """Copy a catalogue, with its history and listings, to a new file or an empty database."""
    address = address_of(target)
    with opened(catalog) as source:
        store.copy_catalog(source, address)
    return address


def export_catalog(
    catalog: Catalog | CatalogPath, target: FilePath, *, force: bool = False
) -> dict[str, int]:
    """Write a folder of CSV files, or one workbook if `target` ends in .xlsx. Count the rows.

    Files that are not an earlier export are written over only with `force`.
    """
    place = address_of(target)
    if not isinstance(place, Path):
        remedy = "To move a catalogue to a server: relopt catalog copy"
        raise InputError("an export goes to a folder or a workbook", remedy=remedy)
    with opened(catalog) as source:
        return exporting.export(source, place, force=force)


def import_files(
    catalog_path: CatalogPath,
    files: FilePath | Iterable[FilePath],
    *,
    dry_run: bool = False,
    replace_tables: bool = False,
    supplier: str = "",
    currency: str = "",
    date: str = "",
    reason: str = "",
    progress: Progress = importing.no_progress,
) -> CatalogChange:
    """Import catalogue files and price lists. `supplier`, `currency` and `date` are for the lists.

    `progress` is called with the name of a step, the rows done and the rows in all.
    """
    outcome = importing.import_files(
        address_of(catalog_path),
        map(Path, listed(files)),
        dry_run=dry_run,
        replace_tables=replace_tables,
        supplier=supplier,
        currency=currency,
        date=text(date),
        reason=reason,
        progress=progress,
    )
    return _change(outcome)


def add_record(
    catalog_path: CatalogPath, name: str, fields: Mapping[str, object], *, reason: str = ""
) -> CatalogChange:
    """Add a type, an offer or a table's point, with fields named as in catalogue files."""
    return _change(editing.add(address_of(catalog_path), name, _texts(fields), reason=reason))


def set_fields(
    catalog_path: CatalogPath, type_id: str, fields: Mapping[str, object], *, reason: str = ""
) -> CatalogChange:
    """Change a type, its offer or a table's point. None clears a field."""
    address = address_of(catalog_path)
    return _change(editing.set_fields(address, type_id, _texts(fields), reason=reason))


def remove_record(
    catalog_path: CatalogPath,
    name: str,
    fields: Mapping[str, object] | None = None,
    *,
    kind: str = "",
    reason: str = "",
) -> CatalogChange:
    """Remove what `name` names; with `fields`, only its offers or points that match them.

    `kind` is "types", "kp", "ke", "offers" or "rates", where the name alone does not tell.
    """
    address, texts = address_of(catalog_path), _texts(fields or {})
    return _change(removing.remove(address, name, texts, kind=kind, reason=reason))


def set_rate(
    catalog_path: CatalogPath, currency: str, rate: float | str, *, date: str = "", source: str = ""
) -> CatalogChange:
    """Store what one unit of `currency` is worth in the catalogue's currency."""
    address = address_of(catalog_path)
    return _change(editing.set_rate(address, currency, text(rate), date=text(date), source=source))


def set_currency(catalog_path: CatalogPath, currency: str) -> CatalogChange:
    """Set the currency of results. Stored prices and costs keep theirs."""
    return _change(editing.set_currency(address_of(catalog_path), currency))


def set_costs(
    catalog_path: CatalogPath, costs: Mapping[str, object], *, reason: str = ""
) -> CatalogChange:
    """Set `part_cost`, `change_cost` or `respin_cost`, as in 5 or "4.50 EUR". None removes one."""
    return _change(editing.set_costs(address_of(catalog_path), _texts(costs), reason=reason))


def update_catalog(catalog_path: CatalogPath, *, dry_run: bool = False) -> CatalogChange:
    """Merge this release's starter data in. Warnings name the edits that overrule a new figure."""
    return _change(updating.update_starter(address_of(catalog_path), dry_run=dry_run))


def undo(catalog_path: CatalogPath, *, number: int | None = None) -> CatalogChange:
    """Take back the newest change still in force; with `number`, only if it is that one."""
    return _change(history.undo(address_of(catalog_path), number))


def _texts(fields: Mapping[str, object]) -> dict[str, str]:
    return {name: text(value) for name, value in fields.items()}


def _change(outcome: Outcome) -> CatalogChange:
    warnings = tuple(outcome.warnings)
    return CatalogChange(len(outcome.edits), len(outcome.unplaced), warnings, outcome)
