"""Search the catalogue, and describe a type in the words of the catalogue files."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields

from ..plugins.parts import KeTable, KpTable, PartType
from ..plugins.supply import Listing
from ..tables.errors import InputError, suggest
from .checks import check_currencies
from .lookup import Catalog
from .offers import Offer, OneOffCost
from .storage.records import KE, KP, PARAM, RATED, TYPES, Kind, Record, distinct, read, read_in


@dataclass(frozen=True, kw_only=True)
class Filters:
    """What a type must have. `group` may be a glob; letter case does not matter in the rest."""

    family: str = ""
    group: str = ""
    technology: str = ""
    package: str = ""
    grade: str = ""
    lifecycle: str = ""
    supplier: str = ""


@dataclass(frozen=True)
class PricedType:
    """A type with the price of one piece at its first break, if it has an offer."""

    part: PartType
    unit_price: float | None = None
    currency: str = ""
    price_estimated: bool = False


@dataclass(frozen=True)
class TypeList:
    """`total` counts all that were found, of which `types` may be only the first."""

    types: tuple[PricedType, ...]
    total: int
    revision: str


@dataclass(frozen=True)
class TableName:
    """`kind` is "kp" or "ke"."""

    kind: str
    id: str
    source: str


@dataclass(frozen=True, kw_only=True)
class Details:
    """All that the catalogue knows under one name: a type, sellers' listings, or tables.

    `inherited` names the figures that the type takes from its `series`.
    """

    name: str
    part: PartType | None
    series: PartType | None
    inherited: tuple[str, ...]
    offers: tuple[Offer, ...]
    listings: tuple[Listing, ...]
    kp: KpTable | None
    ke: KeTable | None
    points: tuple[Record, ...]
    revision: str


@dataclass(frozen=True)
class Settings:
    """`rates` give one unit of each other currency in the catalogue's own."""

    currency: str
    rates: Mapping[str, float]
    costs: Mapping[str, OneOffCost]
    warnings: tuple[str, ...]


def list_types(
    catalog: Catalog, words: Sequence[str], filters: Filters, limit: int | None = None
) -> TypeList:
    found = find_types(catalog, words, filters)
    catalog.load_offers(part.id for part in found[:limit])
    priced = tuple(_priced(catalog, part) for part in found[:limit])
    return TypeList(priced, len(found), catalog.revision)


def list_tables(catalog: Catalog) -> list[TableName]:
    return [
        TableName(kind.name, table.id, table.source)
        for kind, get in ((KP, catalog.kp_table), (KE, catalog.ke_table))
        for table in filter(None, map(get, distinct(catalog.connection, kind, kind.key_columns[0])))
    ]


def details(catalog: Catalog, name: str) -> Details:
    """Find the type and the listings of this id, part number or sku, or the tables so named."""
    part, connection = catalog.get(name) or catalog.by_mpn(name), catalog.connection
    number = part.mpn if part else name
    listings = catalog.listings.by_numbers([number])[number] if number else ()
    is_table = catalog.kp_table(name) or catalog.ke_table(name)
    kinds = [] if part or (listings and not is_table) else kinds_named(catalog, name, (KP, KE))
    series, inherited = _series_of(catalog, part) if part else (None, ())
    return Details(
        name=name,
        part=part,
        series=series,
        inherited=inherited,
        offers=catalog.offers(part.id) if part else (),
        listings=listings,
        kp=part.kp if part else catalog.kp_table(name),
        ke=part.ke if part else catalog.ke_table(name),
        points=tuple(p for k in kinds for p in read_in(connection, k, k.key_columns[0], [name])),
        revision=catalog.revision,
    )


def settings_of(catalog: Catalog) -> Settings:
    warnings = tuple(f"{one.subject}: {one.message}" for one in check_currencies(catalog))
    return Settings(catalog.currency, catalog.exchange_rates, catalog.stored_costs, warnings)


def find_types(catalog: Catalog, words: Sequence[str], filters: Filters) -> list[PartType]:
    """Return the types that pass the filters and have every word in their text or a sku."""
    parts = _candidates(catalog, filters)
    for name in ("family", "technology", "package", "grade", "lifecycle"):
        if wanted := getattr(filters, name).casefold():
            parts = [part for part in parts if getattr(part, name).casefold() == wanted]
    if words or filters.supplier:
        catalog.load_offers(part.id for part in parts)
    if seller := filters.supplier.casefold():
        parts = [
            p for p in parts if any(o.supplier.casefold() == seller for o in catalog.offers(p.id))
        ]
    for word in (word.casefold() for text in words for word in text.split()):
        parts = [part for part in parts if word in _searched(part, catalog.offers(part.id))]
    return list(parts)


def _candidates(catalog: Catalog, filters: Filters) -> Sequence[PartType]:
    families = {one.casefold(): one for one in distinct(catalog.connection, TYPES, "family")}
    if filters.family and filters.family.casefold() not in families:
        problem = f"the catalogue has no type of family '{filters.family}'"
        raise InputError(problem, remedy=suggest(filters.family, families.values()))
    if filters.group:
        return catalog.in_groups([filters.group])
    if filters.family:
        family = families[filters.family.casefold()]
        return catalog.parts(read_in(catalog.connection, TYPES, "family", [family]))
    return catalog.parts(read(catalog.connection, TYPES))


def _searched(part: PartType, offers: Iterable[Offer]) -> str:
    texts = (part.id, part.name, part.family, part.group, part.technology, part.package, part.grade)
    return " ".join([*texts, part.mpn, part.manufacturer, *(o.sku for o in offers)]).casefold()


def kinds_named(catalog: Catalog, name: str, among: Iterable[Kind]) -> list[Kind]:
    """Return the kinds that have something of this name; a Kp and a Ke table may share one."""
    connection = catalog.connection
    found = [kind for kind in among if read_in(connection, kind, kind.key_columns[0], [name])]
    if not found:
        tables = [
            one for kind in (KP, KE) for one in distinct(connection, kind, kind.key_columns[0])
        ]
        remedy = catalog.suggest_type(name) or suggest(name, tables) or "See: relopt catalog list"
        raise InputError(f"the catalogue has no type or table '{name}'", remedy=remedy)
    return found


def figures(part: PartType) -> Record:
    """Return every figure of the type, inherited or its own, under its column's name."""
    found: Record = {}
    for name, value in ((field.name, getattr(part, field.name)) for field in fields(part)):
        if prefix := {"ratings": RATED, "parameters": PARAM}.get(name):
            found |= {prefix + inner: figure for inner, figure in value.items()}
        elif name in ("kp", "ke"):
            found[f"{name}_table"] = value.id if value else ""
        else:
            found[name] = value
    return found


def _series_of(catalog: Catalog, part: PartType) -> tuple[PartType | None, tuple[str, ...]]:
    """Return the type's series, if it has one, and the figures that it takes from it."""
    (own,) = read_in(catalog.connection, TYPES, "id", [part.id])
    if "series" not in own:
        return None, ()
    series = catalog.require(own["series"])
    ours, theirs = figures(part), figures(series)
    same = (name for name, value in ours.items() if value == theirs.get(name) not in (None, "", ()))
    return series, tuple(n for n in same if n not in own and n not in ("lifecycle", "estimated"))


def _priced(catalog: Catalog, part: PartType) -> PricedType:
    """Price a type by the offer that starts with the smallest order."""

    def rank(offer: Offer) -> tuple[int, bool, float]:
        rate = catalog.exchange_rate(offer.currency)
        return (
            max(offer.moq, offer.breaks[0][0]),
            rate is None,
            piece_prices(offer)[0][1] * (rate or 1),
        )

    best = min(catalog.offers(part.id), key=rank, default=None)
    if best is None:
        return PricedType(part)
    return PricedType(part, piece_prices(best)[0][1], best.currency, best.estimated)


def piece_prices(offer: Offer) -> list[tuple[int, float]]:
    """Return the offer's breaks with the price of one piece."""
    return [(quantity, price / offer.pieces_per_price) for quantity, price in offer.breaks]
