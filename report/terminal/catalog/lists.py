"""Print lists: of types, of tables, and of what a check found."""

from collections.abc import Sequence
from dataclasses import asdict
from itertools import groupby

from ....catalog.browsing import figures, first_price
from ....catalog.checks import Finding
from ....catalog.lookup import Catalog
from ....catalog.storage.records import KE, KP, Record, distinct
from ....plugins.parts import PartType
from ....tables.quantities import format_quantity
from ..console import say, show_table
from ..formats import Format
from .data import print_data, shown

_MOST_TYPES = 1000
_MOST_WARNINGS = 10
_UNITS = {"w": "W", "v": "V", "a": "A"}


def rating_text(stress: str, rating: float) -> str:
    """Write a rating with the unit that ends its name: "250 mW", or "ripple 1.2 A"."""
    name, _, suffix = stress.rpartition("_")
    if suffix not in _UNITS:
        return f"{stress} {shown(rating)}"
    quantity = format_quantity(rating, _UNITS[suffix])
    return quantity if name in ("power", "voltage", "current") else f"{name} {quantity}"


def show_types(
    catalog: Catalog, found: Sequence[PartType], limit: int | None, output_format: Format
) -> None:
    parts = found[: limit or (_MOST_TYPES if output_format is Format.TABLE else None)]
    catalog.load_offers(part.id for part in parts)
    if output_format is not Format.TABLE:
        rows = [figures(part) | _price(catalog, part) for part in parts]
        header = list(dict.fromkeys(name for row in rows for name in row)) or ["id"]
        print_data(output_format, {"revision": catalog.revision, "types": rows}, header, rows)
        return
    if parts:
        columns = ("Type", "Family", "Ratings", ">λ0, FIT", ">Price")
        show_table(columns, (_type_row(catalog, part) for part in parts))
    count = f"{len(parts):,} of {len(found):,}" if len(parts) < len(found) else f"{len(found):,}"
    legend = " Price: per piece at the first break. ~ marks an estimate." if parts else ""
    say(f"{count} type{'s' * (len(found) != 1)}.{legend}")


def _price(catalog: Catalog, part: PartType) -> Record:
    price, offer = first_price(catalog, part.id) or (None, None)
    return {
        "unit_price": price,
        "currency": offer.currency if offer else "",
        "price_estimated": bool(offer and offer.estimated),
    }


def _type_row(catalog: Catalog, part: PartType) -> list[str]:
    price = _price(catalog, part)
    priced = price["unit_price"] is not None
    ratings = (rating_text(*rating).replace(" ", "\u00a0") for rating in part.ratings.items())
    return [
        part.id if part.lifecycle == "active" else f"{part.id} ({part.lifecycle})",
        part.family,
        " ".join(ratings),
        f"{'~' * ('lambda0_fit' in part.estimated)}{part.lambda0_fit:.4g}",
        f"{'~' * price['price_estimated']}{price['unit_price']:.4g} {price['currency']}"
        if priced
        else "-",
    ]


def show_tables(catalog: Catalog, output_format: Format) -> None:
    rows = [
        {"kind": kind.name, "id": table.id, "source": table.source}
        for kind, get in ((KP, catalog.kp_table), (KE, catalog.ke_table))
        for table in filter(None, map(get, distinct(catalog.connection, kind, kind.key_columns[0])))
    ]
    if output_format is Format.TABLE:
        show_table(("Kind", "Table", "Source"), (list(row.values()) for row in rows))
    else:
        print_data(output_format, {"tables": rows}, ("kind", "id", "source"), rows)


def show_findings(findings: Sequence[Finding], revision: str, output_format: Format) -> None:
    errors = sum(finding.level == "error" for finding in findings)
    warnings = len(findings) - errors
    if output_format is not Format.TABLE:
        rows = [asdict(finding) for finding in findings]
        document = {"revision": revision, "errors": errors, "warnings": warnings, "findings": rows}
        print_data(output_format, document, ("level", "rule", "subject", "message"), rows)
        return
    for (level, _), group in groupby(findings, lambda finding: (finding.level, finding.rule)):
        alike = list(group)
        listed = alike if level == "error" else alike[:_MOST_WARNINGS]
        for finding in listed:
            say(f"- {level}: {finding.subject}: {finding.message}")
        if more := len(alike) - len(listed):
            say(f"and {more:,} more like these; --format csv lists them all", indent=2)
    say(f"{errors:,} error{'s' * (errors != 1)}, {warnings:,} warning{'s' * (warnings != 1)}.")
