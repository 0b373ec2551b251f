"""Remove a type, a table, a point, an offer or a rate. What is in use stays."""

from collections.abc import Iterable, Mapping, Sequence

from ...plugins.registry import load_registry
from ...tables.errors import InputError
from ...tables.notices import some_of
from ..browsing import kinds_named
from ..checks import doubts_about
from ..files.columns import COLUMNS, key_of
from ..lookup import Catalog
from ..storage.address import Address
from ..storage.records import KE, KINDS, KP, OFFERS, RATES, SETTINGS, TYPES, Kind, Record, read_in
from ..storage.transaction import Transaction, transaction
from .editing import kind_meant
from .outcome import Outcome

_USED_THROUGH = {TYPES: "series", KP: "kp_table", KE: "ke_table"}
_WHOLE = {TYPES: "type", KP: "Kp table", KE: "Ke table", RATES: "rate"}


def remove(
    address: Address,
    name: str,
    fields: Mapping[str, str] | None = None,
    *,
    kind: str = "",
    reason: str = "",
) -> Outcome:
    """Remove what `name` names; with `fields`, only its offers or points that match them.

    `kind` is "types", "kp", "ke", "offers" or "rates". A type's offers go with it.
    """
    if kind and kind not in KINDS.keys() - {SETTINGS.name}:
        raise InputError(f"cannot remove '{kind}'", remedy="Use types, kp, ke, offers or rates.")
    with transaction(address) as change:
        catalog = Catalog(change.connection, address)
        meant = KINDS[kind] if kind else kind_meant(fields) if fields else _only_kind(catalog, name)
        stored = read_in(change.connection, meant, meant.key_columns[0], [name])
        doomed = _matching(meant, stored, fields or {})
        if not doomed:
            problem = f"there is no such {meant.noun} for '{name}'"
            raise InputError(problem, remedy="See: relopt catalog show")
        if len(doomed) == len(stored):
            _refuse_if_used(catalog, meant, name)
        _delete(change, meant, doomed)
        if meant is TYPES:
            _delete(change, OFFERS, read_in(change.connection, OFFERS, "type", [name]))
        doubts = doubts_about(change.edits, catalog, load_registry())
        return Outcome(change.commit(f"remove {name}", reason), doubts)


def _only_kind(catalog: Catalog, name: str) -> Kind:
    first, *others = found = kinds_named(catalog, name, _WHOLE)
    if others:
        problem = f"'{name}' is a {' and a '.join(_WHOLE[kind] for kind in found)}"
        raise InputError(problem, remedy=f"Say which: --kind {' or '.join(k.name for k in found)}.")
    return first


def _matching(kind: Kind, stored: Sequence[Record], fields: Mapping[str, str]) -> list[Record]:
    wanted: Record = {}
    for name, cell in ((key_of(name), cell) for name, cell in fields.items()):
        if name not in kind.key_columns[1:]:
            raise InputError(
                f"'{name}' does not name an offer or a point",
                remedy="Use supplier and sku, load and temperature_c, or environment. "
                f"To clear a field: relopt catalog set ID {name}=",
            )
        wanted[name] = COLUMNS[kind][name].read(cell, ".")
    return [record for record in stored if wanted.items() <= record.items()]


def _refuse_if_used(catalog: Catalog, kind: Kind, name: str) -> None:
    column = _USED_THROUGH.get(kind)
    if column and (users := read_in(catalog.connection, TYPES, column, [name])):
        listed = some_of([user["id"] for user in users], 3)
        problem = f"{_WHOLE[kind]} '{name}' is in use by {listed}"
        raise InputError(problem, remedy=f"Give them another {column}, or remove them, first.")


def _delete(change: Transaction, kind: Kind, records: Iterable[Record]) -> None:
    change.put(kind, dict.fromkeys(map(kind.key, records)))
