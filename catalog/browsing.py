"""Search the catalogue, and describe a type in the words of the catalogue files."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields

from ..plugins.parts import PartType
from ..tables.errors import InputError, suggest
from .lookup import Catalog
from .offers import Offer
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


def series_of(catalog: Catalog, type_id: str) -> tuple[str, list[str]]:
    """Return the type's series, if it has one, and the figures that it takes from it."""
    (own,) = read_in(catalog.connection, TYPES, "id", [type_id])
    if "series" not in own:
        return "", []
    ours, theirs = figures(catalog.require(type_id)), figures(catalog.require(own["series"]))
    same = (name for name, value in ours.items() if value == theirs.get(name) not in (None, "", ()))
    return own["series"], [n for n in same if n not in own and n not in ("lifecycle", "estimated")]


def first_price(catalog: Catalog, type_id: str) -> tuple[float, Offer] | None:
    """Return the price per piece of the offer that starts with the smallest order."""

    def rank(offer: Offer) -> tuple[int, bool, float]:
        rate = catalog.exchange_rate(offer.currency)
        return (
            max(offer.moq, offer.breaks[0][0]),
            rate is None,
            piece_prices(offer)[0][1] * (rate or 1),
        )

    best = min(catalog.offers(type_id), key=rank, default=None)
    return (piece_prices(best)[0][1], best) if best else None


def piece_prices(offer: Offer) -> list[tuple[int, float]]:
    """Return the offer's breaks with the price of one piece."""
    pack = offer.pack_size if offer.price_per == "pack" else 1
    return [(quantity, price / pack) for quantity, price in offer.breaks]
