"""Run a source, and store what it yields."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ...plugins.supply import Listing, Source, SyncRequest, SyncStoppedError, number_key
from ...tables.errors import InputError
from ...tables.notices import some_of
from ..lookup import Catalog
from ..storage.address import Address
from ..storage.records import TYPES, read
from ..storage.transaction import transaction
from .staging import fault_of
from .storing import Tally, store_list, store_refresh

Number = tuple[str, str]


@dataclass(frozen=True, kw_only=True)
class SyncResult:
    """What a sync did. `entry` is its number in the history, or None if nothing was stored.

    `stopped` says why a source ended early, and `next_number` where to start again.
    """

    source: str
    entry: int | None = None
    sellers: tuple[str, ...] = ()
    added: int = 0
    replaced: int = 0
    removed: int = 0
    summary: str = ""
    date: str = ""
    unmatched: tuple[str, ...] = ()
    unpriced: tuple[str, ...] = ()
    stopped: str = ""
    next_number: str = ""
    warnings: tuple[str, ...] = ()


def sync(address: Address, source: Source, request: SyncRequest, reason: str = "") -> SyncResult:
    # A catalogue that cannot be changed should say so before a day's quota is spent.
    with transaction(address):
        pass
    warnings: list[str] = []
    request = replace(request, warn=warnings.append)
    run = _refresh if source.by_number else _take_list
    return replace(run(address, source, request, reason), warnings=tuple(warnings))


def catalog_numbers(catalog: Catalog) -> list[Number]:
    """Return the numbers of the catalogue's makers' parts, and those refreshed before."""
    parts = read(catalog.connection, TYPES, TYPES.table.c.mpn_key.is_not(None))
    own = [(part["mpn"], part.get("manufacturer", "")) for part in parts]
    return sorted([*own, *catalog.listings.refreshed()])


def numbers_from(numbers: Iterable[Number], start_at: str = "") -> list[Number]:
    """Return each number once, from `start_at` on. One that several makers use is asked of all."""
    once: dict[str, Number] = {}
    for mpn, maker in numbers:
        first = once.setdefault(number_key(mpn), (mpn.strip(), maker))
        if first[1] != maker:
            once[number_key(mpn)] = first[0], ""
    once.pop("", None)
    if start_at and number_key(start_at) not in once:
        remedy = "Give the same design and options as in the sync that stopped."
        raise InputError(f"'{start_at}' is not among the numbers to refresh", remedy=remedy)
    start = list(once).index(number_key(start_at)) if start_at else 0
    return list(once.values())[start:]


def _take_list(address: Address, source: Source, request: SyncRequest, reason: str) -> SyncResult:
    def listings() -> Iterable[Listing]:
        yield from source.fetch(request)
        request.progress("Storing the list", 0, 0)

    tally = store_list(address, listings(), f"sync {source.name}", reason)
    if tally is None:
        raise InputError(f"{source.name} gave no parts", remedy="The catalogue is as it was.")
    if tally.removed > tally.replaced:
        request.warn(
            f"{tally.removed:,} listings of the last sync are not in this list, and were removed. "
            "To bring them back: relopt catalog undo"
        )
    return _result(source, tally)


def _refresh(address: Address, source: Source, request: SyncRequest, reason: str) -> SyncResult:
    came: list[Listing] = []
    asked = [mpn for mpn, _ in request.numbers]
    stopped = next_number = ""
    try:
        for listing in source.fetch(request):
            if fault := fault_of(listing):
                request.warn(fault)
            else:
                came.append(listing)
    except SyncStoppedError as error:
        stopped, next_number = str(error), error.next_number
        asked = asked[: asked.index(next_number)] if next_number in asked else []
        if not came and not asked:
            raise
    found = _keys(came)
    priced = _keys([one for one in came if one.breaks])
    unmatched = tuple(mpn for mpn in asked if number_key(mpn) not in found)
    unpriced = tuple(mpn for mpn in asked if number_key(mpn) in found - priced)
    for what, numbers in (("no listing", unmatched), ("no price", unpriced)):
        if numbers:
            request.warn(f"{what} came for {some_of(numbers)}; any earlier price stays")
    tally = store_refresh(address, came, f"sync {source.name}", reason)
    result = _result(source, tally) if tally else SyncResult(source=source.name)
    return replace(
        result, unmatched=unmatched, unpriced=unpriced, stopped=stopped, next_number=next_number
    )


def _keys(listings: Sequence[Listing]) -> set[str]:
    return {number_key(text) for one in listings for text in (one.mpn, one.sku)}


def _result(source: Source, tally: Tally) -> SyncResult:
    return SyncResult(source=source.name, summary=str(tally), **vars(tally))
