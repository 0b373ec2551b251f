"""Print all that the catalogue knows of one type or table."""

from dataclasses import asdict
from math import isnan

from ....catalog.browsing import figures, kinds_named, piece_prices, series_of
from ....catalog.lookup import Catalog
from ....catalog.offers import Offer
from ....catalog.storage.records import KE, KP, TYPES, Record, chunks, read_in
from ....plugins.parts import KeTable, KpTable, PartType
from ..console import heading, say, show_table
from ..formats import Format
from .data import print_data, shown

_TEMPERATURES_ACROSS = 9


def show_named(catalog: Catalog, name: str, output_format: Format) -> None:
    """Show the type of this id or part number, or else the tables of this name."""
    part = catalog.get(name) or catalog.by_mpn(name)
    kinds = [TYPES] if part and part.id != name else kinds_named(catalog, name, (TYPES, KP, KE))
    kp = part.kp if part else catalog.kp_table(name)
    ke = part.ke if part else catalog.ke_table(name)
    if output_format is Format.TABLE:
        if part:
            _show_type(catalog, part)
        if kp:
            _show_kp(kp)
        if ke:
            _show_ke(ke)
        return
    document = _type_document(catalog, part) if part else {"id": name}
    if part:
        rows = [figures(part)]
    else:
        connection = catalog.connection
        rows = [
            row for kind in kinds for row in read_in(connection, kind, kind.key_columns[0], [name])
        ]
    document |= {
        "kp": kp and _kp_document(kp),
        "ke": ke and asdict(ke),
        "revision": catalog.revision,
    }
    print_data(
        output_format, document, list(dict.fromkeys(key for row in rows for key in row)), rows
    )


def _type_document(catalog: Catalog, part: PartType) -> Record:
    series, inherited = series_of(catalog, part.id)
    offers = [
        {name: value for name, value in asdict(offer).items() if name != "type_id"}
        | {"unit_price": piece_prices(offer)[0][1]}
        for offer in catalog.offers(part.id)
    ]
    return figures(part) | {"series": series, "inherited": inherited, "offers": offers}


def _kp_document(table: KpTable) -> Record:
    return asdict(table) | {"kp": [[None if isnan(kp) else kp for kp in row] for row in table.kp]}


def _show_type(catalog: Catalog, part: PartType) -> None:
    series, inherited = series_of(catalog, part.id)
    say(f"{part.id}: {part.name}" if part.name else part.id, style="bold")
    rows = [("series", series, "")] if series else []
    for name, value in figures(part).items():
        if value not in (None, "", ()) and name not in ("id", "name", "source", "estimated"):
            marks = ["estimate"] * (name in part.estimated) + ["from series"] * (name in inherited)
            rows.append((name, shown(value), ", ".join(marks)))
    show_table(("Field", "Value", "Note"), rows)
    say(f"Source: {part.source}")
    if series:
        say(f"Source of the series: {catalog.require(series).source}")
    heading("Offers" if catalog.offers(part.id) else "No offers")
    for offer in catalog.offers(part.id):
        _show_offer(offer)


def _show_offer(offer: Offer) -> None:
    seller = " ".join(filter(None, (offer.supplier, offer.sku))) or "Own price"
    prices = ", ".join(f"{price:.6g} from {quantity}" for quantity, price in piece_prices(offer))
    say(f"- {seller}{' (estimate)' * offer.estimated}, {offer.currency} per piece: {prices}")
    terms = [
        f"minimum {offer.moq}" * (offer.moq > 1),
        f"multiple of {offer.multiple}" * (offer.multiple > 1),
        f"pack of {offer.pack_size}, priced per {offer.price_per}" * (offer.pack_size > 1),
        f"stock {offer.stock}" * (offer.stock is not None),
        f"lead time {shown(offer.lead_days)} days" * (offer.lead_days is not None),
        f"dated {offer.date}" * bool(offer.date),
        f"source: {offer.source}",
    ]
    say("; ".join(filter(None, terms)), indent=2)


def _show_kp(table: KpTable) -> None:
    heading(f"Kp table {table.id}, by load factor and temperature in °C")
    for across in chunks(range(len(table.temperatures_c)), _TEMPERATURES_ACROSS):
        show_table(
            [">Load", *(f">{table.temperatures_c[index]:g}" for index in across)],
            (
                [f"{load:g}", *("-" if isnan(row[i]) else f"{row[i]:.3g}" for i in across)]
                for load, row in zip(table.loads, table.kp, strict=True)
            ),
        )
    say(f"Source: {table.source}")


def _show_ke(table: KeTable) -> None:
    heading(f"Ke table {table.id}")
    say(", ".join(f"{name}\u00a0{ke:g}" for name, ke in table.ke.items()))
    say(f"Source: {table.source}")
