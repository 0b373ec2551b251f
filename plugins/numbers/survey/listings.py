"""A seller's list, as far as the survey needs it."""

import csv
import gzip
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from ...parts import POWER, VOLTAGE
from ..makers import maker_name
from ..reading import PartNumber, read_number

_DIAMETER = re.compile(r"D([\d.]+)x")
_CANS = {"smd": "CAN", "tht": "RADIAL"}
_LIFE = re.compile(r"(\d+)hrs@(\d+)C")


@dataclass(frozen=True, kw_only=True)
class Listing:
    """One row of the list. `number` is what its part number says; the rest is the seller's word."""

    mpn: str
    number: PartNumber
    value: float
    package: str
    ratings: Mapping[str, float]
    endurance: tuple[float, float] | None
    ripple_a: float | None
    stock: int
    breaks: tuple[tuple[int, float], ...]

    def price(self, quantity: int) -> float:
        return [price for least, price in self.breaks if least <= quantity][-1]


def read_listings(paths: Iterable[Path]) -> Iterator[Listing]:
    """Yield the rows whose number can be read, and agrees with the row in maker, value and size."""
    for path in paths:
        with (gzip.open if path.suffix == ".gz" else open)(path, "rt", encoding="utf-8") as file:
            for row in csv.DictReader(file):
                number = read_number(row["mpn"])
                if number and row["prices"] and (listing := _listing(row, number)):
                    yield listing


def _listing(row: Mapping[str, str], number: PartNumber) -> Listing | None:
    spec, value = number.spec, _figure(row.get("ohms") or row.get("farads"))
    can = _DIAMETER.search(row["package"]) if spec.technology == "aluminium" else None
    package = f"{_CANS.get(spec.mounting)}-{can[1]}" if can else spec.package
    is_other_chip = package.isdigit() and row["package"] != package
    if not value or value != spec.value or not package or is_other_chip:
        return None
    if maker_name(row["manufacturer"]) != number.manufacturer:
        return None
    ratings = {POWER: _figure(row.get("watts")), VOLTAGE: _figure(row.get("volts"))}
    life = _LIFE.fullmatch(row.get("life", ""))
    steps = (step.split(":") for step in row["prices"].split(";"))
    return Listing(
        mpn=row["mpn"],
        number=number,
        value=value,
        package=package,
        ratings={name: rating for name, rating in ratings.items() if rating},
        endurance=life and (float(life[1]), float(life[2])),
        ripple_a=_figure(row.get("ripple_amps")),
        stock=int(row["stock"] or 0),
        breaks=tuple((int(quantity), float(price)) for quantity, price in steps),
    )


def _figure(text: str | None) -> float | None:
    return float(text) if text else None
