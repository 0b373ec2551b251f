"""What is paid: a supplier's offer for a type, and the costs that fall due once an order."""

from dataclasses import dataclass

ONE_OFF_COSTS = ("part_cost", "change_cost", "respin_cost")


@dataclass(frozen=True, kw_only=True)
class Offer:
    """One supplier's terms for one type. Every quantity counts pieces.

    `breaks` are (from quantity, price) by rising quantity. With `price_per` "pack", a price buys
    `pack_size` pieces and only whole packs are sold. `stock` is None where it is not known.
    `fee` is paid once an order.
    """

    type_id: str
    breaks: tuple[tuple[int, float], ...]
    currency: str
    supplier: str = ""
    sku: str = ""
    moq: int = 1
    multiple: int = 1
    pack_size: int = 1
    price_per: str = "piece"
    fee: float = 0.0
    stock: int | None = None
    lead_days: float | None = None
    date: str = ""
    estimated: bool = False
    source: str = ""

    @property
    def pieces_per_price(self) -> int:
        return self.pack_size if self.price_per == "pack" else 1


@dataclass(frozen=True, kw_only=True)
class OneOffCost:
    """A one-off cost as it is stored. Like a price, it keeps the currency it was given in."""

    amount: float
    currency: str
    estimated: bool = False
    source: str = ""
