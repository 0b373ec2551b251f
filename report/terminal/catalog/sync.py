"""Print what a sync did, and the listings of a number."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import UTC, date, datetime
from shlex import quote
from typing import TYPE_CHECKING

from ....plugins.supply import Listing
from ..console import heading, say, show_table, warn
from ..formats import Format
from .data import print_data, shown

if TYPE_CHECKING:
    from ....catalog.suppliers.syncing import SyncResult


def show_sync(result: "SyncResult", output_format: Format) -> None:
    for warning in result.warnings:
        warn(warning)
    if result.stopped:
        warn(f"the sync stopped early, and what came is kept: {result.stopped}")
    if result.next_number:
        warn(f"to go on, run the same command with --start-at {quote(result.next_number)}")
    if output_format is not Format.TABLE:
        document = asdict(result)
        print_data(output_format, document, list(document), [document])
    elif result.entry is None:
        say("No listing came, so nothing was changed.")
    else:
        say(f"{', '.join(result.sellers)}: {result.summary}.")
        if result.date:
            say(f"The prices are of {result.date} ({age(result.date)}).")
        say(f"This is change {result.entry} in the history.")


def show_listings(listings: Sequence[Listing]) -> None:
    if not listings:
        return
    heading("Listings")
    columns = ("Seller and sku", "Part", "Prices", ">Stock", "Terms", "Age")
    show_table(columns, map(_cells, listings))


def age(day: str) -> str:
    """Say how old a price of this day is."""
    try:
        days = (datetime.now(UTC).date() - date.fromisoformat(day)).days
    except ValueError:
        return "undated"
    return "today" if days <= 0 else f"{days:,} day{'s' * (days > 1)} old"


def _cells(one: Listing) -> tuple[str, ...]:
    part = (one.mpn, one.manufacturer, " ".join((one.technology, one.package)).strip(), one.grade)
    prices = [f"{quantity:,}: {shown(price)} {one.currency}" for quantity, price in one.breaks]
    terms = (
        one.parameters.get("packing"),
        "marketplace" in one.parameters and f"sold by {one.parameters['marketplace']}",
        one.moq > 1 and f"at least {one.moq:,}",
        one.multiple > 1 and f"in {one.multiple:,}s",
        one.fee and f"fee {shown(one.fee)} {one.currency}",
        one.lead_days and f"lead time {one.lead_days:g} days",
        one.lifecycle,
    )
    return (
        f"{one.seller}\n{one.sku}",
        "\n".join(filter(None, part)),
        "\n".join(prices) or "no price",
        "-" if one.stock is None else f"{one.stock:,}",
        "\n".join(str(term) for term in terms if term),
        age(one.date),
    )
