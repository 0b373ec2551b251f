"""What an order costs once, however many boards it is for: feeders, reviews and a new layout."""

from dataclasses import dataclass

from ..catalog.offers import ONE_OFF_COSTS
from ..design.model import Design, Fitting, Line
from ..plugins.parts import PartType
from .market import Market


@dataclass(frozen=True)
class OneOffRates:
    """`assumed` names the rates that the catalogue sets and the design does not.

    `unconverted` are the currencies of those that were left out for want of an exchange rate.
    """

    part_cost: float
    change_cost: float
    respin_cost: float
    assumed: tuple[str, ...]
    unconverted: tuple[str, ...]


@dataclass(frozen=True)
class OneOff:
    """The distinct parts of a build, its changed lines, and whether it needs a new layout."""

    rates: OneOffRates
    parts: int
    changes: int
    respin: bool

    @property
    def total(self) -> float:
        rates = self.rates
        return (
            self.parts * rates.part_cost
            + self.changes * rates.change_cost
            + self.respin * rates.respin_cost
        )


def one_off_rates(design: Design, market: Market) -> OneOffRates:
    stated = {key: getattr(design.conditions, key) for key in ONE_OFF_COSTS}
    usual = {key: cost for key, cost in design.catalog.stored_costs.items() if stated[key] is None}
    rates = {key: cost or 0.0 for key, cost in stated.items()}
    unconverted: list[str] = []
    for key, cost in usual.items():
        rate = market.exchange_rate(cost.currency)
        rates[key] = cost.amount * (rate or 0.0)
        unconverted += [cost.currency] * (rate is None)
    assumed = tuple(key for key in ONE_OFF_COSTS if key in usual and rates[key])
    return OneOffRates(**rates, assumed=assumed, unconverted=tuple(dict.fromkeys(unconverted)))


def is_change(line: Line, fitting: Fitting) -> bool:
    """Filling an open line is no change: nothing stood there."""
    return not line.is_open and fitting.key != line.built.key


def needs_layout(line: Line, fitting: Fitting) -> bool:
    """Tell whether the fitting adds a part or a footprint that the board has no place for."""
    built = line.built
    if line.is_open:
        return bool(line.package) and changes_footprint(line, fitting.part)
    if len(fitting.parts) > 1 and (
        len(fitting.parts) > len(built.parts) or fitting.arrangement != built.arrangement
    ):
        return True
    return any(
        new.package.casefold() != old.package.casefold()
        or (not old.package and has_other_pins(old, new))
        for old, new in zip(built.parts, fitting.parts, strict=False)
    )


def changes_footprint(line: Line, part: PartType) -> bool:
    if part.package or line.package:
        return part.package.casefold() != line.package.casefold()
    return not line.is_open and has_other_pins(line.built.part, part)


def has_other_pins(one: PartType, other: PartType) -> bool:
    """Where neither names a package, their pins are all that is known of their footprints."""
    return bool(one.pins and other.pins) and one.pins != other.pins
