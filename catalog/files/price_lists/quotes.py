"""What the rows of a price list are read into."""

from dataclasses import dataclass

from ....plugins.reading import PartText
from ....tables.errors import Place
from ...storage.records import Record
from ..breaks import Price


@dataclass(frozen=True)
class ListTerms:
    """What the user says of a price list, for the rows that do not say it themselves."""

    supplier: str = ""
    currency: str = ""
    date: str = ""


@dataclass(frozen=True)
class Unplaced:
    """A row of a price list that became no offer."""

    place: Place
    part: str
    reason: str
    remedy: str = ""


@dataclass(frozen=True)
class Quote:
    """One row. `offer` lacks the type and the price; `stepped` rows each hold one break."""

    place: Place
    type_id: str
    text: PartText
    manufacturer: str
    pins: int | None
    offer: Record
    price: Price
    stepped: bool
    supplier_is_guessed: bool

    @property
    def name(self) -> str:
        return self.text.mpn or self.text.sku


@dataclass(frozen=True)
class Status:
    """The life cycle that a row gives its part. A row with no price may still give one.

    `by_sku`: the row has no maker's number, so `name` is the seller's.
    """

    place: Place
    name: str
    by_sku: bool
    lifecycle: str
