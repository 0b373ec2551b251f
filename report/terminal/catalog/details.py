"""Print all that the catalogue knows of one type or table."""

from dataclasses import asdict
from math import isnan

from ....catalog.browsing import Details, figures, piece_prices
from ....catalog.offers import Offer
from ....catalog.storage.records import Record, chunks
from ....plugins.parts import KeTable, KpTable, PartType
from ..console import heading, say, show_table
from ..formats import Format
from .data import print_data, shown
from .sync import age, show_listings

_TEMPERATURES_ACROSS = 9


def show_details(found: Details, output_format: Format) -> None:
    part = found.part
    if output_format is Format.TABLE:
        if part:
            _show_type(part, found)
        show_listings(found.listings)
        if found.kp:
            _show_kp(found.kp)
        if found.ke:
            _show_ke(found.ke)
        return
    listings = [asdict(listing) for listing in found.listings]
    document = (_type_document(part, found) if part else {"id": found.name}) | {
        "listings": listings,
        "kp": found.kp and _kp_document(found.kp),
        "ke": found.ke and asdict(found.ke),
        "revision": found.revision,
    }
    rows = [figures(part)] if part else found.points or list(map(_listing_row, listings))
    header = list(dict.fromkeys(key for row in rows for key in row))
    print_data(output_format, document, header, rows)


def _listing_row(listing: Record) -> Record:
    pairs = {name: dict(listing[name]).items() for name in ("breaks", "ratings", "parameters")}
    return listing | {name: [f"{key}:{x}" for key, x in each] for name, each in pairs.items()}


def _type_document(part: PartType, found: Details) -> Record:
    offers = [
        {name: value for name, value in asdict(offer).items() if name != "type_id"}
        | {"unit_price": piece_prices(offer)[0][1]}
        for offer in found.offers
    ]
    series = found.series.id if found.series else ""
    return figures(part) | {"series": series, "inherited": found.inherited, "offers": offers}


def _kp_document(table: KpTable) -> Record:
    return asdict(table) | {"kp": [[None if isnan(kp) else kp for kp in row] for row in table.kp]}


def _show_type(part: PartType, found: Details) -> None:
    series, inherited = found.series, found.inherited
    say(f"{part.id}: {part.name}" if part.name else part.id, style="bold")
    rows = [("series", series.id, "")] if series else []
    for name, value in figures(part).items():
        if value not in (None, "", ()) and name not in ("id", "name", "source", "estimated"):
            marks = ["estimate"] * (name in part.estimated) + ["from series"] * (name in inherited)
            rows.append((name, shown(value), ", ".join(marks)))
    show_table(("Field", "Value", "Note"), rows)
    say(f"Source: {part.source}")
    if series:
        say(f"Source of the series: {series.source}")
    heading("Offers" if found.offers else "No offers")
    for offer in found.offers:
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
        f"dated {offer.date} ({age(offer.date)})" * bool(offer.date),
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
