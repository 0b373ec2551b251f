"""Open a catalogue and look into it. Each question takes an open catalogue, or its path."""

from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from itertools import islice

from ..catalog import browsing, checks, store
from ..catalog.browsing import Details, Filters, Settings, TableName, TypeList
from ..catalog.changes import history
from ..catalog.changes.history import Entry
from ..catalog.checks import Finding
from ..catalog.storage.address import Address, CatalogPath, address_of
from ..catalog.storage.database import bring_up_to_date
from ..catalog.store import Catalog
from ..plugins.registry import load_registry
from .arguments import listed


def open_catalog(path: CatalogPath | None = None) -> AbstractContextManager[Catalog]:
    """Open a catalogue, to read the revision that it has now however it is changed meanwhile.

    With no path, open the default one, made on first use.
    """
    return store.open_catalog(path)


def prepare_catalog(path: CatalogPath | None = None) -> tuple[Address, list[str]]:
    """Make a missing file or migrate an older one, as a command does first. Say what was done."""
    address = store.default_address() if path is None else address_of(path)
    done = [f"Made a starter catalogue: {address}"] if store.make_if_missing(address) else []
    if backup := bring_up_to_date(address):
        done.append(f"Migrated the catalogue to this release's format. {backup}")
    return address, done


def list_types(
    catalog: Catalog | CatalogPath,
    words: str | Iterable[str] = (),
    *,
    limit: int | None = None,
    **filters: str,
) -> TypeList:
    """Find the types that have every word in their id, name, package, part number or a sku.

    The filters are `family`, `group` (may be a glob), `technology`, `package`, `grade`,
    `lifecycle` and `supplier`.
    """
    with opened(catalog) as source:
        return browsing.list_types(source, listed(words), Filters(**filters), limit)


def list_tables(catalog: Catalog | CatalogPath) -> list[TableName]:
    """Return the names and sources of the Kp and Ke tables."""
    with opened(catalog) as source:
        return browsing.list_tables(source)


def look_up(catalog: Catalog | CatalogPath, name: str) -> Details:
    """Return all that is known under a type's id, a part number, a sku or a table's name."""
    with opened(catalog) as source:
        return browsing.details(source, name)


def catalog_settings(catalog: Catalog | CatalogPath) -> Settings:
    """Return the currency, the exchange rates and the one-off costs."""
    with opened(catalog) as source:
        return browsing.settings_of(source)


def catalog_history(
    catalog: Catalog | CatalogPath, name: str = "", *, limit: int | None = None
) -> list[Entry]:
    """Return who changed what, newest first; with a name, only what touched that type or table."""
    with opened(catalog) as source:
        return list(islice(history.history(source, name), limit))


def next_undo(catalog: Catalog | CatalogPath) -> tuple[Entry, bool]:
    """Return the change that `undo` would take back, and whether it is the caller's own."""
    with opened(catalog) as source:
        return history.next_undo(source)


def check_catalog(
    catalog: Catalog | CatalogPath, *, max_price_age_days: int = 365
) -> list[Finding]:
    """Return what is wrong or doubtful, errors first."""
    with opened(catalog) as source:
        return checks.check_catalog(source, load_registry(), max_price_age_days=max_price_age_days)


@contextmanager
def opened(catalog: Catalog | CatalogPath) -> Iterator[Catalog]:
    if isinstance(catalog, Catalog):
        yield catalog
    else:
        with store.open_catalog(catalog) as own:
            yield own
