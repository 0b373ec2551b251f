"""What a number of equal parts costs to buy. `predict` and `choose` both price through this."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import lcm

from ..catalog.offers import Offer


@dataclass(frozen=True)
class Tier:
    """One price break of one offer: any multiple of `step` from `least` to `most` pieces.

    `fee` is paid once by any order at this tier.
    """

    unit_price: float
    least: int = 1
    step: int = 1
    most: int | None = None
    offer: Offer | None = None
    break_quantity: int = 1
    fee: float = 0.0

    def price(self, pieces: int) -> float:
        return self.unit_price * pieces + self.fee

    def pieces(self, needed: int) -> int | None:
        """Return the fewest pieces sold at this price that cover the need, if any do."""
        bought = -(-max(needed, self.least) // self.step) * self.step
        return bought if self.most is None or bought <= self.most else None


@dataclass(frozen=True)
class Tariff:
    """Every way to buy one part, in one currency. An order goes to a single tier."""

    tiers: tuple[Tier, ...]

    def cheapest(self, needed: int) -> tuple[Tier, int] | None:
        """Return the best tier and the pieces to buy, overbuying where that costs less."""
        ways = [(tier, n) for tier in self.tiers if (n := tier.pieces(needed)) is not None]
        return min(ways, key=lambda way: (way[0].price(way[1]), way[1]), default=None)

    def total(self, needed: int) -> float:
        """Return the cost of the order: 0 for no pieces, infinite where no tier can fill it."""
        if needed <= 0:
            return 0.0
        best = self.cheapest(needed)
        return best[0].price(best[1]) if best else float("inf")


def tiers_of(offer: Offer, exchange_rate: float, *, within_stock: bool) -> Iterable[Tier]:
    """Yield a tier for each break of the offer, priced per piece in the result's currency."""
    pack = offer.pieces_per_price
    ends = [quantity - 1 for quantity, _ in offer.breaks[1:]]
    for index, (quantity, price) in enumerate(offer.breaks):
        caps = [offer.stock or 0] if within_stock else []
        # A break needs an end only if a later one is dearer; otherwise nobody would stay on it.
        if any(later > price for _, later in offer.breaks[index + 1 :]):
            caps.append(ends[index])
        yield Tier(
            unit_price=price * exchange_rate / pack,
            least=max(quantity, offer.moq),
            step=lcm(offer.multiple, pack),
            most=min(caps, default=None),
            offer=offer,
            break_quantity=quantity,
            fee=offer.fee * exchange_rate,
        )
