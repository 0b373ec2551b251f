"""Print lists: of types, tables and settings, and of what a check found."""

from collections.abc import Sequence
from dataclasses import asdict
from itertools import groupby

from ....catalog.browsing import PricedType, Settings, TableName, TypeList, figures
from ....catalog.checks import Finding
from ....tables.quantities import format_quantity
from ..console import say, show_table, warn
from ..formats import Format
from .data import print_data, shown

_PRICE_KEYS = ("unit_price", "currency", "price_estimated")
_MOST_WARNINGS = 10
_UNITS = {"w": "W", "v": "V", "a": "A"}


def rating_text(stress: str, rating: float) -> str:
    """Write a rating with the unit that ends its name: "250 mW", or "ripple 1.2 A"."""
    name, _, suffix = stress.rpartition("_")
    if suffix not in _UNITS:
        return f"{stress} {shown(rating)}"
    quantity = format_quantity(rating, _UNITS[suffix])
    return quantity if name in ("power", "voltage", "current") else f"{name} {quantity}"


def show_types(found: TypeList, output_format: Format) -> None:
    if output_format is not Format.TABLE:
        rows = [
            figures(one.part) | {name: getattr(one, name) for name in _PRICE_KEYS}
            for one in found.types
        ]
        header = list(dict.fromkeys(name for row in rows for name in row)) or ["id"]
        print_data(output_format, {"revision": found.revision, "types": rows}, header, rows)
        return
    listed, total = len(found.types), found.total
    if listed:
        show_table(("Type", "Family", "Ratings", ">λ0, FIT", ">Price"), map(_type_row, found.types))
    count = f"{listed:,} of {total:,}" if listed < total else f"{total:,}"
    legend = " Price: per piece at the first break. ~ marks an estimate." if listed else ""
    say(f"{count} type{'s' * (total != 1)}.{legend}")


def _type_row(priced: PricedType) -> list[str]:
    part, price = priced.part, priced.unit_price
    ratings = (rating_text(*rating).replace(" ", "\u00a0") for rating in part.ratings.items())
    return [
        part.id if part.lifecycle == "active" else f"{part.id} ({part.lifecycle})",
        part.family,
        " ".join(ratings),
        f"{'~' * ('lambda0_fit' in part.estimated)}{part.lambda0_fit:.4g}",
        "-" if price is None else f"{'~' * priced.price_estimated}{price:.4g} {priced.currency}",
    ]


def show_tables(tables: Sequence[TableName], output_format: Format) -> None:
    rows = [asdict(table) for table in tables]
    if output_format is Format.TABLE:
        show_table(("Kind", "Table", "Source"), (list(row.values()) for row in rows))
    else:
        print_data(output_format, {"tables": rows}, ("kind", "id", "source"), rows)


def show_currency(settings: Settings, output_format: Format) -> None:
    own, rates = settings.currency, settings.rates
    for warning in settings.warnings:
        warn(warning)
    if output_format is not Format.TABLE:
        rows = [{"currency": name, "to_currency": own, "rate": one} for name, one in rates.items()]
        document = {"currency": own, "rates": rates}
        print_data(output_format, document, ("currency", "to_currency", "rate"), rows)
        return
    say(f"The catalogue's currency is {own}.")
    for name, worth in rates.items():
        say(f"1 {name} = {worth:.6g} {own}", indent=2)


def show_costs(settings: Settings, output_format: Format) -> None:
    costs = {name: asdict(cost) for name, cost in settings.costs.items()}
    for warning in settings.warnings:
        warn(warning)
    if output_format is not Format.TABLE:
        rows = [{"cost": name} | cost for name, cost in costs.items()]
        header = ("cost", "amount", "currency", "estimated", "source")
        print_data(output_format, {"costs": costs}, header, rows)
        return
    for name, cost in settings.costs.items():
        say(f"{name}: {shown(cost.amount)} {cost.currency}{' (assumed)' * cost.estimated}")
        say(f"Source: {cost.source}", indent=2)
    if not costs:
        say("The catalogue sets no one-off costs.")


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
