"""Bring sellers' parts and offers into a catalogue."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from hashlib import sha256
from os import fspath

from ..catalog.storage.address import CatalogPath, address_of
from ..catalog.store import Catalog, open_catalog
from ..catalog.suppliers import syncing
from ..catalog.suppliers.syncing import Number, SyncResult
from ..plugins.registry import load_registry
from ..plugins.supply import SyncRequest
from ..tables.errors import InputError, Place
from .arguments import FilePath, listed

__all__ = ["SyncResult", "sync_catalog"]


def sync_catalog(
    catalog_path: CatalogPath,
    source: str,
    *,
    origin: FilePath = "",
    design: FilePath | None = None,
    replacements: bool = False,
    numbers: str | Iterable[str] = (),
    start_at: str = "",
    reason: str = "",
    plugins: object = (),
    progress: Callable[[str, int, int], None] | None = None,
) -> SyncResult:
    """Fetch a source's listings, as one change in the history. `origin` is `--from`.

    A source that works by number is asked for `numbers` and those of `design`, with its likely
    `replacements` if wanted; given neither, for all of the catalogue's.
    """
    from platformdirs import user_cache_path

    found = load_registry(listed(plugins)).source(source)
    address, origin = address_of(catalog_path), fspath(origin)
    named = [(str(mpn), "") for mpn in listed(numbers)]
    if not found.by_number and (design or named or replacements or start_at):
        raise InputError(
            f"{found.name} brings its whole list, so it takes no design or numbers",
            remedy="Leave them out. To read a folder or another address, use --from.",
        )
    if replacements and not design:
        raise InputError("--replacements needs a design", remedy="Name it after the source.")
    # Each origin has a cache of its own, so that trying a mirror does not empty the usual one.
    folder = sha256(f"{found.name} {origin}".encode(errors="replace")).hexdigest()[:16]
    cache = user_cache_path("relopt", appauthor=False) / "sources" / folder
    with open_catalog(address) as catalog:
        request = SyncRequest(origin=origin, currency=catalog.currency, cache=cache)
        if design:
            named += _design_numbers(design, catalog, plugins, replacements)
        if found.by_number:
            wanted = syncing.numbers_from(named or syncing.catalog_numbers(catalog), start_at)
            if not wanted:
                remedy = "Name a design, or give numbers with --number."
                raise InputError("the catalogue holds no part numbers to refresh", remedy=remedy)
            request = replace(request, numbers=wanted)
    if progress:
        request = replace(request, progress=progress)
    return syncing.sync(address, found, request, reason)


def _design_numbers(
    path: FilePath, catalog: Catalog, plugins: object, replacements: bool
) -> list[Number]:
    from ..optimizer.options.numbers import numbers_of
    from .designs import load_design

    numbers = numbers_of(load_design(path, catalog, plugins=plugins), replacements=replacements)
    if not numbers:
        remedy = "Add a column of makers' part numbers, or use --replacements."
        raise InputError("the design names no part numbers", Place(fspath(path)), remedy)
    return numbers
