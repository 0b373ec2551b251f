"""Carry the life cycle that price lists state over to the parts that they name."""

from collections.abc import Iterable, Sequence
from shlex import quote

from ....tables.errors import Place
from ....tables.notices import Notice
from ...storage.records import OFFERS, TYPES, Key, Record, read_in
from ...storage.transaction import Transaction
from .cells import LIFECYCLES
from .quotes import Status


def mark_lifecycles(
    change: Transaction, statuses: Sequence[Status], types_of_rows: dict[Place, str]
) -> tuple[set[Place], list[str]]:
    """Store the worst status of each part. Return the rows that name a type, and warnings.

    A list never improves a status: it may be older than what an engineer has entered. Nor does it
    mark a type that stands for more than the part in its row.
    """
    known = _types_named(change, statuses, types_of_rows)
    worst: dict[str, tuple[Status, Record]] = {}
    for status in sorted(statuses, key=lambda one: LIFECYCLES.index(one.lifecycle)):
        if part := known.get(status.place):
            worst[part["id"]] = status, part
    marked: dict[Key, Record | None] = {}
    kept: list[str] = []
    for type_id, (status, part) in worst.items():
        stored = part.get("lifecycle", "active")
        if stored == status.lifecycle:
            continue
        is_worse = LIFECYCLES.index(status.lifecycle) > LIFECYCLES.index(stored)
        if is_worse and _is_the_part(part, status):
            marked[type_id,] = part | {"lifecycle": status.lifecycle}
            continue
        why = "it may stand for other parts too" if is_worse else "a list never improves a status"
        text = (
            f"{status.place}: '{status.name}' is listed as {status.lifecycle}, but the type stays "
            f"{stored}, as {why}; to change it: relopt catalog set {quote(type_id)} "
            f"lifecycle={status.lifecycle}"
        )
        kept.append(Notice(text, f"lifecycle-kept: {why}"))
    change.put(TYPES, marked)
    return set(known), kept


def _is_the_part(part: Record, status: Status) -> bool:
    names = (part.get("mpn", "").casefold(), part["id"].casefold())
    return "mpn" in part and (status.by_sku or status.name.casefold() in names)


def _types_named(
    change: Transaction, statuses: Sequence[Status], types_of_rows: dict[Place, str]
) -> dict[Place, Record]:
    """Find the types of rows that became no offer too: an obsolete part seldom has a price."""

    def read(column: str, values: Iterable[str]) -> list[Record]:
        return read_in(change.connection, TYPES, column, values)

    unplaced = [status for status in statuses if status.place not in types_of_rows]
    keys = {status.name.casefold() for status in unplaced}
    by_mpn = {one["mpn"].casefold(): one["id"] for one in reversed(read("mpn_key", keys))}
    sold: dict[str, set[str]] = {}
    for offer in read_in(change.connection, OFFERS, "sku_key", keys):
        sold.setdefault(offer["sku"].casefold(), set()).add(offer["type"])
    ids = dict(types_of_rows)
    for status in unplaced:
        key = status.name.casefold()
        # Two suppliers may use one number for different parts; then it names neither.
        only = min(sold[key]) if status.by_sku and len(sold.get(key, ())) == 1 else status.name
        ids[status.place] = by_mpn.get(key, only)
    types = {one["id"]: one for one in read("id", (ids[status.place] for status in statuses))}
    return {one.place: types[ids[one.place]] for one in statuses if ids[one.place] in types}
