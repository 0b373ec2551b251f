"""Import catalogue files and price lists: all of them, or nothing."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from ...plugins.parts import CURRENT, POWER, VOLTAGE
from ...plugins.registry import Registry, load_registry
from ...tables.errors import InputError, raise_all
from ..checks import doubts_about
from ..files import cells
from ..files.merging import Merger
from ..files.patches import Findings
from ..files.price_lists.placing import Placer
from ..files.price_lists.quotes import ListTerms
from ..files.sources import Progress, Sources, read_sources
from ..lookup import Catalog
from ..storage.address import Address
from ..storage.edits import Edit
from ..storage.records import KE, KINDS, KP, OFFERS, TYPES
from ..storage.transaction import Transaction, transaction
from .outcome import Outcome
from .overruled import overruled

_MOST_ERRORS = 1000


def no_progress(step: str, done: int, total: int) -> None:
    """The `Progress` of a caller that shows none."""


def import_files(
    address: Address,
    files: Iterable[Path],
    *,
    registry: Registry | None = None,
    dry_run: bool = False,
    replace_tables: bool = False,
    supplier: str = "",
    currency: str = "",
    date: str = "",
    reason: str = "",
    progress: Progress = no_progress,
) -> Outcome:
    """Import the files into the catalogue at `address`. They may refer to each other in any order.

    With `replace_tables`, a Kp or Ke table loses the points that the files do not have.
    `supplier`, `currency` and `date` stand in where a price list has no such column.
    """
    registry, findings = registry or load_registry(), Findings()
    files = [Path(file) for file in files]
    terms = ListTerms(
        cells.text(supplier), currency and cells.currency(currency), date and cells.day(date)
    )
    sources = read_sources(files, rated_stresses(registry), findings, progress)
    if not sources.all_read:
        _raise(findings.errors)
    if terms != ListTerms() and not sources.price_lists:
        raise InputError(
            "--supplier, --currency and --date are for price lists, and these files hold none",
            remedy="Give the file columns of those names instead.",
        )
    with transaction(address, dry_run=dry_run) as change:
        if replace_tables:
            _clear_tables(change, sources)
        outcome = apply(change, address, sources, registry, findings, terms, progress)
        progress("Saving", 0, 1)
        change.commit(f"import {' '.join(file.name for file in files)}", reason)
    return outcome


def apply(
    change: Transaction,
    address: Address,
    sources: Sources,
    registry: Registry,
    findings: Findings,
    terms: ListTerms | None = None,
    progress: Progress = no_progress,
) -> Outcome:
    """Write what was read into an open transaction, or raise every error found."""
    merger, unplaced = Merger(change, sources.patches, registry, findings), []
    for kind in KINDS.values():
        # A catalogue caches, so each step gets one that sees the steps before.
        catalog = Catalog(change.connection, address)
        if kind is OFFERS and sources.price_lists and not findings.errors:
            placer = Placer(change, catalog, registry, findings)
            placer.place(sources.price_lists, terms or ListTerms(), progress)
            unplaced = placer.unplaced
        merger.apply(kind, catalog, progress)
    _raise(findings.errors)
    edits = change.edits
    doubts = doubts_about(edits, Catalog(change.connection, address), registry)
    warnings = [*findings.warnings, *doubts, *_cleared(edits, sources), *overruled(edits)]
    return Outcome(edits, warnings, unplaced)


def rated_stresses(registry: Registry) -> set[str]:
    declared = (stress for family in registry.families.values() for stress in family.stresses)
    return {POWER, VOLTAGE, CURRENT, *declared}


def _clear_tables(change: Transaction, sources: Sources) -> None:
    for kind in (KP, KE):
        keys = [patch.key for patch in sources.patches if patch.kind is kind]
        change.put(kind, dict.fromkeys(change.stored(kind, keys).keys() - set(keys)))


def _cleared(edits: Sequence[Edit], sources: Sources) -> list[str]:
    """Warn of blank cells that wiped a figure: the user may have meant "no change"."""
    stored = {(e.kind, e.key): e.old for e in edits if e.old and e.kind in (TYPES, OFFERS)}
    names = {
        name
        for patch in sources.patches
        if patch.place.row is not None and (old := stored.get((patch.kind, patch.key)))
        for name, value in patch.fields.items()
        if value is None and name in old and name not in ("source", "currency", "estimated")
    }
    listed = ", ".join(sorted(names))
    return [f"blank cells clear stored figures ({listed}); to keep them, drop the column"] * bool(
        names
    )


def _raise(errors: Sequence[InputError]) -> None:
    def position(error: InputError) -> tuple[str, str, int]:
        place = error.place
        return (place.file, place.sheet or "", place.row or 0) if place else ("", "", 0)

    listed = sorted(errors, key=position)[:_MOST_ERRORS]
    if more := len(errors) - len(listed):
        listed.append(InputError(f"and {more:,} more"))
    raise_all(listed)
