"""Give each part of a design its lot, and price what a fitting costs beside its parts."""

from collections import Counter
from dataclasses import replace
from functools import cached_property
from math import inf

from ..catalog.offers import Offer
from ..design.file.layers import stress_unit
from ..design.matching.grades import SPECIAL_GRADES, is_same_part, plain
from ..design.model import Design, Fitting, Line, part_key
from ..plugins.numbers.ranges import rounded
from ..plugins.numbers.reading import read_number
from ..plugins.parts import PartType
from ..plugins.supply import number_key
from ..tables.errors import InputError
from ..tables.quantities import format_quantity
from .footing import OWN_PRICE, allowance
from .lots import Lot, Sourcing
from .market import Market
from .naming import Namer, is_coded, pieces_as_built
from .one_off import one_off_rates
from .tariff import Tariff, tiers_of


class Prices:
    def __init__(self, design: Design) -> None:
        self._design = design
        self.market = Market(design)
        self.namer = Namer(design, self.market)
        self._lots: dict[object, Lot] = {}
        self._asked: dict[object, tuple[Lot, PartType]] = {}
        self._allowances: dict[tuple[Lot, Lot, int], float] = {}
        self.currency = self.market.currency
        self.one_off = one_off_rates(design, self.market)

    def lot(self, line: Line, part: PartType, value: float | None) -> Lot:
        if value == line.value and line.holds(part):
            return self._built_lots[line]
        # Asked several times for each option. The part is kept, so its id is not used again.
        key = (id(part), value, line.identity, None if line.price is None else line)
        if key not in self._asked:
            self._asked[key] = self._replacements_lot(line, part, value), part
        return self._asked[key][0]

    def _replacements_lot(self, line: Line, part: PartType, value: float | None) -> Lot:
        # A replacement that is on the board already is bought with the rest of it.
        return self._on_board.get(_number_of(part, value)) or self._lot(line, part, value)

    @cached_property
    def _built_lots(self) -> dict[Line, Lot]:
        lines = [line for line in self._design.lines if not line.is_open]
        self._design.catalog.listings.by_numbers(self.namer.as_built(line).mpn for line in lines)
        return {line: self._built_lot(line) for line in lines}

    def _built_lot(self, line: Line) -> Lot:
        """An estimate names no real supplier, so it cannot rule out a part as built."""
        part = self.namer.as_built(line)
        lot = self._lot(line, part, line.value)
        return self._lot(line, part, line.value, any_estimate=True) if lot.refusal else lot

    @cached_property
    def _built_pieces(self) -> Counter[Lot]:
        pieces, of_line = Counter[Lot](), pieces_as_built(self._design)
        for line, lot in self._built_lots.items():
            pieces[lot] += of_line[line]
        return pieces

    @cached_property
    def _on_board(self) -> dict[object, Lot]:
        lots = self._built_lots.values()
        return {_number_of(lot.part, lot.value): lot for lot in lots if lot.part.mpn}

    def _lot(
        self, line: Line, part: PartType, value: float | None, *, any_estimate: bool = False
    ) -> Lot:
        own = self._own_offer(line, part)
        # A series is many parts, told apart by value; a class of ICs, by what the BOM calls them.
        name = number_key(part.mpn) or (
            line.identity.casefold(),
            part_key(part),
            _asked_for(line, part, value),
        )
        key = (part.id, name, value and rounded(value), own, any_estimate)
        if key not in self._lots:
            offers = self.market.offers(part)
            if own:
                tariff = Tariff(tuple(tiers_of(own, self._own_rate(line), within_stock=False)))
            else:
                tariff = self.market.tariff(offers, any_estimate=any_estimate)
            refusals = () if tariff.tiers else filter(None, map(self.market.refusal, offers))
            identity = part.mpn or line.identity or self._own_figures(line, part)
            sourcing = self._sourcing(part, offers)
            self._lots[key] = Lot(
                part, value, identity, tariff, sourcing, next(iter(refusals), None)
            )
        return self._lots[key]

    def _sourcing(self, part: PartType, offers: tuple[Offer, ...]) -> Sourcing:
        real = [offer for offer in offers if not offer.estimated]
        is_that_part = part.mpn == self._design.catalog.require(part.id).mpn
        if self.market.listings(part) or (is_that_part and any(part.mpn or o.sku for o in real)):
            return Sourcing.LISTED
        if part.grade in SPECIAL_GRADES and not real:
            return Sourcing.SPECIAL
        return Sourcing.SERIES if part.mpn and read_number(part.mpn) else Sourcing.UNKNOWN

    def _own_figures(self, line: Line, part: PartType) -> str:
        """Name what a BOM states otherwise than its type, or the wrong part would be bought."""
        stored = self._design.catalog.require(part.id)
        figures = [
            "at least " * (name in line.guessed_ratings)
            + format_quantity(rating, stress_unit(name))
            for name, rating in part.ratings.items()
            if rating != stored.ratings.get(name)
        ]
        if (part.tolerance_pct or inf) < (stored.tolerance_pct or inf):
            figures.append(f"{part.tolerance_pct:g} %")
        if part.package != stored.package:
            figures.append(part.package)
        return ", ".join(figures)

    def require_rate(self, line: Line, part: PartType) -> None:
        """Refuse to go on without a part whose only prices are in a currency with no rate."""
        for offer in self.market.offers(part):
            if not self.market.refusal(offer) and self.market.exchange_rate(offer.currency) is None:
                raise self._no_rate(line, offer.currency)

    def _no_rate(self, line: Line, currency: str) -> InputError:
        foreign = self.currency if currency == self._design.catalog.currency else currency
        return InputError(
            f"{line.label} is priced in {currency}, and other parts in {self.currency}",
            line.place,
            f"Store a rate first: `relopt catalog rate {foreign} RATE`.",
        )

    def _own_rate(self, line: Line) -> float:
        rate = self.market.exchange_rate(line.price_currency)
        if rate is None:
            raise self._no_rate(line, line.price_currency)
        return rate

    def _own_offer(self, line: Line, part: PartType) -> Offer | None:
        """Return the designer's own price, which also anchors other grades of the same part."""
        if line.price is None or not line.priced_type:
            return None
        catalog = self._design.catalog
        if part.mpn not in ("", line.built.part.mpn, catalog.require(part.id).mpn):
            return None
        rate = self._own_rate(line)
        own = Offer(
            type_id=part.id,
            breaks=((1, line.price),),
            currency=line.price_currency or self.currency,
            supplier=OWN_PRICE,
            estimated=line.written.has_estimated_price,
        )
        if part.id == line.priced_type:
            return own
        priced = catalog.get(line.priced_type)
        if not priced or not is_same_part(line.family, priced, catalog.require(part.id)):
            return None
        pieces = self._design.conditions.quantity
        dearer, base = (
            self.market.tariff(catalog.offers(each.id)).total(pieces) for each in (part, priced)
        )
        extra = (dearer - base) / pieces
        if not abs(extra) < inf:
            return None
        return replace(own, breaks=((1, line.price + max(extra, 0.0) / rate),), estimated=True)

    def allowance(self, line: Line, lot: Lot) -> float:
        """Return what is added to a replacement's price per piece, to compare like with like."""
        built = self._built_lots.get(line)
        if built is None or built is lot:
            return 0.0
        key = (built, lot, self.namer.pieces(line))
        if key not in self._allowances:
            pieces = self._built_pieces[built]
            self._allowances[key] = allowance(line, built, lot, pieces, self.market, self.namer)
        return self._allowances[key]

    def fitting_cost(self, line: Line, fitting: Fitting, copies: int) -> float:
        """Return what a line's modes, and the mounting of its extra parts, cost per board."""
        parts = fitting.parts
        modes = sum(line.rules.mode_costs.get(mode, 0.0) for mode in fitting.modes)
        if copies * len(parts) == 1:
            return line.quantity * modes
        mounting = [self._mounting_cost(part) for part in parts]
        return line.quantity * (copies * (modes * len(parts) + sum(mounting)) - mounting[0])

    def _mounting_cost(self, part: PartType) -> float:
        conditions = self._design.conditions
        joint_cost = conditions.joint_cost
        if joint_cost is None:
            joint = self._design.joint_type(part)
            offers = self._design.catalog.offers(joint.id) if joint else ()
            joint_cost = (
                offers[0].breaks[0][1] * (self.market.exchange_rate(offers[0].currency) or 0.0)
                if offers
                else 0.0
            )
        return conditions.placement_cost + (part.pins or 0) * joint_cost


def _asked_for(line: Line, part: PartType, value: float | None) -> str:
    """Return what sets a row's part apart from the rest of its series or class, if anything."""
    is_one_of_many = line.matched_by.is_inferred or is_coded(part)
    if not (is_one_of_many and line.priced_type == part.id and value == line.value):
        return ""
    return number_key(line.row.text.mpn or line.row.text.sku)


def _number_of(part: PartType, value: float | None) -> tuple[object, ...]:
    """Grades of one part may share its number, and a BOM may give one number to several values."""
    return number_key(part.mpn), plain(part.grade), value and rounded(value)
