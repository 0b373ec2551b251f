"""Store what a source yields as one entry of the history, and take such an entry back.

The table holds only what is in force. The rows that a sync replaces are put by, compressed, for
`undo`; beyond `KEPT_BYTES` the oldest of those are dropped, so that daily syncs fill no disk.
"""

import json
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sqlalchemy import ColumnElement, Connection, and_, case, func, or_, select

from ...plugins.supply import Listing, number_key
from ...tables.errors import InputError
from ..storage.address import Address
from ..storage.database import insert_rows
from ..storage.records import chunks
from ..storage.transaction import Transaction, transaction
from .listings import Listings
from .rows import LISTINGS, MAKERS, REPLACED
from .staging import Staged

KEPT_BYTES = 100_000_000

_COLUMN = LISTINGS.c
_BATCH_ROWS = 10_000


@dataclass(frozen=True)
class Tally:
    """What a sync did to its sellers' listings. `date` is that of the newest of them."""

    entry: int
    sellers: tuple[str, ...]
    added: int
    replaced: int
    removed: int
    date: str

    def __str__(self) -> str:
        counts = {"added": self.added, "replaced": self.replaced, "removed": self.removed}
        told = [f"{n:,} listing{'s' * (n > 1)} {verb}" for verb, n in counts.items() if n]
        return ", ".join(told)


def store_list(
    address: Address, listings: Iterable[Listing], action: str, reason: str = ""
) -> Tally | None:
    """Put a whole list in place of all that its sellers listed. An empty one changes nothing."""
    # Read to the end first: the catalogue is not locked while a download runs.
    staged = Staged(listings, whole=True)
    if not staged.skus:
        return None
    with transaction(address) as change:
        tally = _replace(change, staged, [_COLUMN.seller.in_(staged.skus)])
        change.commit(action, reason, summary=str(tally), token=staged.token(change.number))
    return tally


def store_refresh(
    address: Address, listings: Iterable[Listing], action: str, reason: str = ""
) -> Tally | None:
    """Put some listings in place of those with their skus, and leave the others as they are."""
    fresh = {(one.sku, one.seller): one for one in listings}
    if not fresh:
        return None
    with transaction(address) as change:
        merged = _keeping_prices(fresh, Listings(change.connection))
        staged = Staged(merged.values(), whole=False)
        superseded = [
            and_(_COLUMN.seller == seller, _COLUMN.sku.in_(some))
            for seller, skus in staged.skus.items()
            for some in chunks(sorted(skus))
        ]
        tally = _replace(change, staged, superseded)
        change.commit(action, reason, summary=str(tally), token=staged.token(change.number))
    return tally


def take_back(connection: Connection, entry: int) -> str:
    """Restore the listings as they were before this sync, and say what that did."""
    its_own = REPLACED.c.entry == entry
    batches = sorted(connection.scalars(select(REPLACED.c.batch).where(its_own)))
    if not batches:
        raise InputError(
            f"change {entry} cannot be undone: the listings that it replaced are no longer kept",
            remedy="Only the latest syncs can be undone. Sync again, or restore a backup.",
        )
    removed = connection.execute(LISTINGS.delete().where(_COLUMN.added == entry)).rowcount
    restored = 0
    for batch in batches:
        packed = connection.scalars(
            select(REPLACED.c.rows).where(its_own, REPLACED.c.batch == batch)
        )
        rows = json.loads(zlib.decompress(packed.one()))
        insert_rows(connection, LISTINGS, map(tuple, rows))
        restored += len(rows)
    connection.execute(REPLACED.delete().where(its_own))
    _summarise(connection)
    return f"{removed:,} listing{'s' * (removed != 1)} removed, {restored:,} restored"


def _keeping_prices(
    fresh: dict[tuple[str, str], Listing], stored: Listings
) -> dict[tuple[str, str], Listing]:
    """A reply with no price updates life cycle and stock; the old price stays, with its date."""
    merged = dict(fresh)
    unpriced = [one for one in fresh.values() if not one.breaks]
    known = stored.by_numbers(text for one in unpriced for text in (one.mpn, one.sku))
    for new in unpriced:
        for old in (*known[new.mpn], *known[new.sku]):
            key = old.sku, old.seller
            if old.seller != new.seller or not old.breaks:
                continue
            lifecycle = new.lifecycle or old.lifecycle
            if old.sku == new.sku:
                stock = old.stock if new.stock is None else new.stock
                merged[key] = replace(old, lifecycle=lifecycle, stock=stock)
            elif key not in fresh and _part(old) == _part(new):
                # A part that is no longer made comes without its packings.
                merged[key] = replace(old, lifecycle=lifecycle)
    return merged


def _part(one: Listing) -> tuple[str, str]:
    return number_key(one.mpn), one.manufacturer


def _replace(
    change: Transaction, staged: Staged, superseded: Sequence[ColumnElement[bool]]
) -> Tally:
    """Put the staged rows in place of the superseded ones."""
    connection, entry = change.connection, change.number
    gone = replaced = 0
    # There is always a batch, even if empty: it shows that the entry can still be undone.
    put_by = [_packed([])]
    for condition in superseded:
        query = LISTINGS.select().where(condition).execution_options(yield_per=_BATCH_ROWS)
        for batch in connection.execute(query).partitions():
            old = list(map(tuple, batch))
            put_by.append(_packed(old))
            gone += len(old)
            replaced += sum(row[0] in staged.skus[row[1]] for row in old)
        connection.execute(LISTINGS.delete().where(condition))
    insert_rows(connection, REPLACED, [(entry, *batch) for batch in enumerate(put_by)])
    for rows in staged.batches():
        insert_rows(connection, LISTINGS, [(*row, entry, staged.whole) for row in rows])
    _drop_oldest(connection, entry)
    _summarise(connection)
    added = sum(map(len, staged.skus.values())) - replaced
    return Tally(entry, tuple(sorted(staged.skus)), added, replaced, gone - replaced, staged.date)


def _packed(rows: list[Any]) -> bytes:
    return zlib.compress(json.dumps(rows, separators=(",", ":")).encode(), level=3)


def _drop_oldest(connection: Connection, newest: int) -> None:
    sizes = select(REPLACED.c.entry, func.sum(func.length(REPLACED.c.rows)))
    kept_bytes = 0
    for entry, size in sorted(connection.execute(sizes.group_by(REPLACED.c.entry)), reverse=True):
        kept_bytes += size
        if kept_bytes > KEPT_BYTES and entry != newest:
            connection.execute(REPLACED.delete().where(REPLACED.c.entry == entry))


def _summarise(connection: Connection) -> None:
    """Count the listings by seller, maker and kind, so that no reader has to."""
    kind = (_COLUMN.seller, _COLUMN.manufacturer, _COLUMN.family, _COLUMN.technology)
    described = and_(_COLUMN.whole, or_(_COLUMN.value.is_not(None), _COLUMN.ratings != ""))
    counts = select(*kind, func.count(), func.sum(case((described, 1), else_=0))).group_by(*kind)
    connection.execute(MAKERS.delete())
    connection.execute(MAKERS.insert().from_select(MAKERS.c.keys(), counts))
