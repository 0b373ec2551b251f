"""Merge this release's starter data into a catalogue, keeping whatever the user has edited.

Three sides are compared: the starter data as last merged, the user's records, and the new data.
"""

from collections.abc import Iterable, Mapping

from ...tables.errors import InputError
from .. import edition
from ..storage.address import Address
from ..storage.edits import Edit, unpack
from ..storage.records import (
    KE,
    KP,
    OFFERS,
    SETTINGS,
    TYPES,
    Key,
    Kind,
    Record,
    distinct,
    label,
)
from ..storage.transaction import Transaction, last_merged, transaction
from ..values import LAMBDA0, SPLIT
from .outcome import Outcome
from .starter import starter_edits

Records = Mapping[Key, Record]

# Fields that stand or fall together: a user's mean must not get the starter's new bounds.
_BOUND = ((*LAMBDA0, "law", "source"), SPLIT, ("value_min", "value_max"))


def update_starter(address: Address, *, dry_run: bool = False) -> Outcome:
    """Merge the starter data in. Warnings name the user's edits that overrule a new figure.

    What the user removed stays removed, and types that the release dropped stay in place.
    """
    fresh = starter_edits()
    with transaction(address, dry_run=dry_run) as change:
        stored_edition = last_merged(change.connection, "starter_edition") or ""
        if edition.is_ahead(stored_edition):
            problem = "the catalogue has the starter data of a later release"
            raise InputError(problem, remedy="It was left as it is. Upgrade relopt.")
        packed = last_merged(change.connection, "starter")
        base, kept = unpack(packed) if packed else [], list[str]()
        for kind in (KP, KE):
            kept += _merge_tables(change, kind, _of(kind, base), _of(kind, fresh))
        kept += _merge_types(change, _of(TYPES, base), _of(TYPES, fresh))
        kept += _merge_offers(change, _of(OFFERS, base), _of(OFFERS, fresh))
        kept += _merge_costs(change, _of(SETTINGS, base), _of(SETTINGS, fresh))
        is_news = list(fresh) != base or edition.is_behind(stored_edition)
        edits = change.commit(
            "update",
            starter=fresh if is_news else None,
            starter_edition=edition.own_edition() if is_news else None,
        )
    return Outcome(edits, kept)


def _of(kind: Kind, additions: Iterable[Edit]) -> Records:
    return {edit.key: edit.new for edit in additions if edit.kind is kind and edit.new}


def _merge_tables(change: Transaction, kind: Kind, base: Records, fresh: Records) -> list[str]:
    """Take or keep each table whole: a mix of two grids could have holes or fall."""
    own, kept = change.stored(kind, fresh), list[str]()
    for name in sorted({key[0] for key in fresh}):
        was, has, new = (
            {k: v for k, v in side.items() if k[0] == name} for side in (base, own, fresh)
        )
        if has == was:
            change.put(kind, dict.fromkeys(has) | new)
        elif has and new not in (was, has):
            kept.append(f"{name}: your {kind.name.title()} table is kept in place of the new one")
    return kept


def _merge_types(change: Transaction, base: Records, fresh: Records) -> list[str]:
    own, kept, merged = change.stored(TYPES, fresh), list[str](), dict[Key, Record]()
    tables = {k.key_columns[0]: distinct(change.connection, k, k.key_columns[0]) for k in (KP, KE)}
    for key, new in fresh.items():
        if key in own and key in base:
            record, overruled = _merge_fields(base[key], own[key], new)
        elif key not in own and key not in base:
            record, overruled = new, []
        else:
            if own.get(key, new) != new:
                kept.append(f"{label(key)}: your type is kept in place of a new one of that id")
            continue
        if gone := [
            record[c] for c, names in tables.items() if c in record and record[c] not in names
        ]:
            kept.append(f"{label(key)}: not updated, because you removed the table '{gone[0]}'")
            continue
        merged[key] = record
        if overruled:
            kept.append(f"{label(key)}: your edit is kept in place of a new {', '.join(overruled)}")
    change.put(TYPES, merged)
    return kept


def _merge_fields(was: Record, has: Record, new: Record) -> tuple[Record, list[str]]:
    edited = {name for name in was | has if was.get(name) != has.get(name)}
    # A source that the user only reworded does not pin the figures.
    edited |= {name for bound in _BOUND if (edited - {"source"}) & set(bound) for name in bound}
    merged = {name: (has if name in edited else new).get(name) for name in has | new}
    overruled = sorted(
        name for name in edited if new.get(name) not in (was.get(name), has.get(name))
    )
    return {name: value for name, value in merged.items() if value is not None}, overruled


def _merge_offers(change: Transaction, base: Records, fresh: Records) -> list[str]:
    keys, kept = sorted({*base, *fresh}), list[str]()
    own, types = change.stored(OFFERS, keys), change.stored(TYPES, keys)
    # A type that the release dropped keeps its price along with the rest.
    priced = {key[0] for key in fresh}
    merged: dict[Key, Record | None] = {}
    for key in (key for key in keys if key[:1] in types and key[0] in priced):
        if own.get(key) == base.get(key):
            merged[key] = fresh.get(key)
        elif key in own and fresh.get(key) not in (base.get(key), own[key]):
            kept.append(f"{label(key)}: your offer is kept in place of a new price")
    change.put(OFFERS, merged)
    return kept


def _merge_costs(change: Transaction, base: Records, fresh: Records) -> list[str]:
    own, kept = change.stored(SETTINGS, fresh), list[str]()
    for key in (key for key in fresh if key != ("currency",)):
        if own.get(key) == base.get(key):
            change.put(SETTINGS, {key: fresh[key]})
        elif key in own and fresh[key] not in (base.get(key), own[key]):
            kept.append(f"{label(key)}: your cost is kept in place of a new one")
    return kept
