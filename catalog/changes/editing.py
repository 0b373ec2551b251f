"""Change one type, table point or offer. Every change is validated as a row of an import is.

The fields say what is meant: `load`, `temperature_c` or `kp` a Kp point, `environment` or `ke` a
Ke point, and the rest a type or, with prices and terms, one of its offers.
"""

from collections.abc import Mapping, Sequence

from ...plugins.registry import Registry, load_registry
from ...tables.errors import InputError, Place, raise_all, suggest
from ..files.columns import COLUMNS, PRICES, TERMS, key_of
from ..files.patches import Findings, Patch, RowReader
from ..files.sources import Sources
from ..lookup import Catalog
from ..offers import ONE_OFF_COSTS
from ..storage.address import Address
from ..storage.records import KE, KP, OFFERS, RATES, SETTINGS, TYPES, Kind, distinct, label
from ..storage.transaction import Transaction, transaction
from .importing import apply, rated_stresses
from .outcome import Outcome

_ORIGIN = "entered directly"
_TELLING = {KP: {"load", "temperature_c", "kp"}, KE: {"environment", "ke"}}


def set_fields(
    address: Address,
    type_id: str,
    fields: Mapping[str, str],
    *,
    reason: str = "",
    registry: Registry | None = None,
) -> Outcome:
    """Change fields of a type, its offer or a table's point. An empty text clears a field."""
    registry = registry or load_registry()
    with transaction(address) as change:
        catalog, kind = Catalog(change.connection, address), kind_meant(fields)
        if kind in (TYPES, OFFERS):
            catalog.require(type_id)
            fields = _with_offer_named(catalog, type_id, fields)
        else:
            require_table(catalog, kind, type_id)
        patches = read_fields(kind, type_id, fields, registry)
        return _commit(change, address, patches, registry, f"set {type_id}", reason)


def add(
    address: Address,
    name: str,
    fields: Mapping[str, str],
    *,
    reason: str = "",
    registry: Registry | None = None,
) -> Outcome:
    """Add a type, an offer of a type, or a point of a new or stored table."""
    registry = registry or load_registry()
    patches = read_fields(kind_meant(fields), name, fields, registry)
    with transaction(address) as change:
        kind, key = patches[0].kind, patches[0].key
        if key in change.stored(kind, [key]):
            problem = f"{kind.noun} '{label(key)}' exists already"
            raise InputError(problem, remedy="Change it with: relopt catalog set")
        return _commit(change, address, patches, registry, f"add {name}", reason)


def set_rate(
    address: Address, currency: str, rate: str, *, date: str = "", source: str = ""
) -> Outcome:
    """Store what one unit of `currency` is worth in the catalogue's currency."""
    registry = load_registry()
    with transaction(address) as change:
        own = Catalog(change.connection, address).currency
        fields = {"to_currency": own, "rate": rate, "date": date, "source": source or _ORIGIN}
        patches = read_fields(RATES, currency, fields, registry)
        if patches[0].key == (own, own):
            raise InputError(f"{own} is the catalogue's own currency", remedy="It needs no rate.")
        return _commit(change, address, patches, registry, f"rate {patches[0].key[0]}", "")


def set_currency(address: Address, currency: str) -> Outcome:
    """Set the currency of results, and of new offers that name none. Stored prices keep theirs."""
    registry = load_registry()
    patches = read_fields(SETTINGS, "currency", {"value": currency}, registry)
    with transaction(address) as change:
        return _commit(change, address, patches, registry, f"currency {currency}", "")


def set_costs(address: Address, costs: Mapping[str, str], *, reason: str = "") -> Outcome:
    """Set one-off costs, each a sum such as "5" or "4.50 EUR". An empty text removes one."""
    registry, given = load_registry(), {key_of(name): text.strip() for name, text in costs.items()}
    for name in given.keys() - set(ONE_OFF_COSTS):
        raise InputError(f"unknown cost '{name}'", remedy=suggest(name, ONE_OFF_COSTS))
    stated = (read_fields(SETTINGS, name, {"value": x}, registry) for name, x in given.items() if x)
    patches = [patch for some in stated for patch in some]
    with transaction(address) as change:
        change.put(SETTINGS, {(name,): None for name, text in given.items() if not text})
        return _commit(change, address, patches, registry, f"costs {' '.join(given)}", reason)


def kind_meant(fields: Mapping[str, str]) -> Kind:
    keys = {key_of(name) for name in fields}
    for kind, telling in _TELLING.items():
        if keys & telling:
            return kind
    about_an_offer = keys & TERMS.keys() and keys <= COLUMNS[OFFERS].keys()
    return OFFERS if about_an_offer else TYPES


def require_table(catalog: Catalog, kind: Kind, name: str) -> None:
    known = distinct(catalog.connection, kind, kind.key_columns[0])
    if name not in known:
        problem = f"the catalogue has no {kind.name.title()} table '{name}'"
        raise InputError(problem, remedy=suggest(name, known))


def read_fields(
    kind: Kind, name: str, fields: Mapping[str, str], registry: Registry
) -> list[Patch]:
    """Read fields as one row of a file, whose first key column holds `name`."""
    first, findings, place = kind.key_columns[0], Findings(), Place(name)
    if first in map(key_of, fields):
        raise InputError(f"the {first} cannot be changed", place, "Add a new one; remove the old.")
    row = {first: name, **fields}
    reader = RowReader(kind, list(row), place, rated_stresses(registry), findings)
    for field in (list(row)[index] for index in reader.unknown):
        remedy = suggest(field, COLUMNS[kind]) or "Fields are named as in catalogue files."
        findings.errors.append(InputError(f"unknown field '{field}'", place, remedy))
    patches = list(reader.patches([cell.strip() for cell in row.values()], place, _ORIGIN, "."))
    raise_all(findings.errors)
    for patch in patches:
        patch.optional = False
    return patches


def _with_offer_named(catalog: Catalog, type_id: str, fields: Mapping[str, str]) -> dict[str, str]:
    """Fill in the supplier and sku of the one offer that the fields can mean."""
    given = {key_of(name): text.strip() for name, text in fields.items()}
    if not given.keys() & TERMS.keys():
        return dict(fields)
    wanted = {name: given[name] for name in ("supplier", "sku") if name in given}
    named = [{"supplier": one.supplier, "sku": one.sku} for one in catalog.offers(type_id)]
    meant = [one for one in named if wanted.items() <= one.items()]
    exact = {"supplier": "", "sku": ""} | wanted
    if exact in meant or (not meant and given.keys() & set(PRICES)):
        return dict(fields)
    if len(meant) == 1:
        return {**fields, **meant[0]}
    listed = "; ".join(f"supplier={one['supplier']} sku={one['sku']}" for one in named)
    problem = f"'{type_id}' has {'several such offers' if meant else 'no such offer'}"
    raise InputError(problem, remedy=f"Name one of: {listed}" if named else "Give a price too.")


def _commit(
    change: Transaction,
    address: Address,
    patches: Sequence[Patch],
    registry: Registry,
    action: str,
    reason: str,
) -> Outcome:
    outcome = apply(change, address, Sources(list(patches)), registry, Findings())
    change.commit(action, reason)
    return outcome
