"""Rewrite seeds/build/surveyed.csv from the CSV files of a seller's list."""

import sys
from itertools import groupby
from pathlib import Path

from ....seeds.build.files import csv_text
from ....seeds.build.ladder_types import LADDERS, STOCK_GRADES, SURVEYED, drafts
from ....seeds.build.prices import Prices, breaks_text
from ..ranges import ranges
from .found import Surveyed, find_numbers, surveyed
from .listings import read_listings
from .medians import price_types


def survey(paths: list[Path]) -> str:
    """Return the text of surveyed.csv."""
    listings = list(read_listings(paths))
    files = (LADDERS / f"{name}.toml" for name in ("resistors", "ceramics", "capacitors"))
    rows = (row for file in files for row in drafts(file) if row["grade"] in STOCK_GRADES)
    types = list(map(surveyed, rows))
    find_numbers(types, listings)
    types = [type_ for type_ in types if type_.values or not type_.draft.get("listed")]
    prices: dict[str, Prices] = {}
    for _, group in groupby(sorted(types, key=_group), _group):
        prices |= price_types(list(group), listings)
    return csv_text(
        _row(type_, prices[type_.part.id]) for type_ in types if type_.part.id in prices
    )


def _group(type_: Surveyed) -> str:
    return type_.part.group


def _row(type_: Surveyed, prices: Prices) -> dict[str, object]:
    row: dict[str, object] = {"id": type_.part.id, "price_breaks": breaks_text(prices)}
    if not type_.values:
        return row
    number = type_.listings[0].number
    values = [value for made in ranges(type_.values) for value in made.values]
    row |= {"series": f"{number.manufacturer} {number.series}", "values": type_.values}
    row |= {"value_min": min(values), "value_max": max(values)}
    return row | _wear(type_) if "endurance_hours" in type_.part.parameters else row


def _wear(type_: Surveyed) -> dict[str, object]:
    """A type's endurance and ripple are the least of any of its numbers."""
    lives = (listing.endurance for listing in type_.listings if listing.endurance)
    hours = (hours for hours, temp_c in lives if temp_c == type_.part.max_temp_c)
    ripples = (listing.ripple_a for listing in type_.listings if listing.ripple_a)
    return {"endurance_hours": min(hours, default=""), "ripple_a": min(ripples, default="")}


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit("usage: python -m relopt.plugins.numbers.survey RESISTORS.csv CAPACITORS.csv")
    SURVEYED.write_bytes(survey([Path(name) for name in sys.argv[1:]]).encode())
