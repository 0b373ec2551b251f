"""Every way to fit one line: type, mode, shared load and spares."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, combinations, combinations_with_replacement
from math import comb

from ...design.file.parts import Arrangement
from ...design.matching.grades import plain
from ...design.model import Fitting, Line
from ...plugins.parts import PartType
from ...prediction.fittings import SHARED, RatedFitting, duty_of, rate_fitting
from ...prediction.predict import Predictor
from ...prediction.rating import Duty, Relief, UnitRate
from ...purchasing.market import Refusal
from ...tables.errors import InputError
from .candidates import Candidates
from .interchange import Miss, is_cautious, is_ill_known, may_tune, name_of
from .sizing import ill_sized, is_hopeless, may_grow, may_only_gain
from .supply import Supply

MOST_OPTIONS = 100_000
_UNBOUGHT = {Refusal.NO_PRICE, Refusal.ELSEWHERE}
_GONE = {Refusal.OBSOLETE, Refusal.SOLD_OUT, Refusal.SHORT, Refusal.LATE}
_SUPPLY_STAGE, _STRESS_STAGE = 20, 30
_ARRANGEMENTS: dict[str, tuple[Arrangement, ...]] = {
    "parallel": ("parallel",),
    "series": ("series",),
    "active": ("active",),
    "standby": ("standby",),
    "quad": ("quad", "quad-bridged"),
    "share": ("share-parallel", "share-series"),
}


@dataclass
class LineOptions:
    """The valid fittings of a line under each relief, and the types that were ruled out.

    `last_resort` is set where the part as built stays only because nothing valid can replace it.
    """

    by_relief: dict[Relief, list[RatedFitting]]
    misses: dict[str, Miss] = field(default_factory=dict[str, Miss])
    last_resort: bool = False

    @property
    def is_empty(self) -> bool:
        return not any(self.by_relief.values())

    def miss(self, part: PartType, rule: str, stage: float) -> None:
        self.misses[name_of(part)] = Miss(name_of(part), rule, stage)

    def nearest_misses(self, count: int = 5) -> tuple[Miss, ...]:
        return tuple(sorted(self.misses.values(), key=lambda miss: -miss.stage)[:count])


class Levers:
    """Lists lines' options.

    With `keep_unbought`, a part as built competes even if it has no price, or no allowed supplier.
    With `special`, special orders do.
    """

    def __init__(self, predictor: Predictor, *, keep_unbought: bool, special: bool) -> None:
        self._design, self._rater = predictor.design, predictor.rater
        self._namer = predictor.prices.namer
        self._candidates = Candidates(self._design, self._namer)
        self.supply = Supply(self._design, predictor.prices, special=special)
        self._excused = {None, *_UNBOUGHT} if keep_unbought else {None}
        self.skipped: dict[str, str] = {}
        self.replaces_unbought = False

    def prepare(self, lines: Sequence[Line]) -> None:
        """Ask the sellers' lists about all the numbers that the series can write, at once."""
        listings, namer = self._design.catalog.listings, self._namer
        unlisted = (line for line in lines if listings.sellers() and not namer.is_listed(line))
        parts = (
            found if found.mpn else namer.in_series(line, found, line.value)
            for line in unlisted
            for found in self._candidates.of(line)
            if isinstance(found, PartType)
        )
        listings.by_numbers(part.mpn for part in parts if part)

    def options(
        self, line: Line, reliefs: Sequence[Relief], *, held: bool, constant_only: bool
    ) -> LineOptions:
        """List a line's options. A `held` line keeps its fitting; an open one is filled anyway."""
        options = LineOptions({relief: [] for relief in reliefs})
        now = [
            rate_fitting(self._rater, line, line.built, relief)
            for relief in reliefs
            if not line.is_open
        ]
        built = [unit for rated in now for unit in rated.units]
        refusals = {self.supply.refusal(line, unit.use.part, unit.use.value) for unit in built}
        is_left = _is_left_alone(line, built) and not refusals & _GONE
        fixed = (held or line.locked or is_left) and not line.is_open
        may_stay = bool(built) and not any(unit.violations for unit in built)
        parts = [] if line.is_open else [line.built.part]
        for found in () if fixed else self._candidates.of(line, may_grow=may_grow(line, built)):
            if isinstance(found, Miss):
                options.misses[found.type_id] = found
            else:
                parts.append(found)
        for arrangement, units, modes in () if fixed else self._shapes(line):
            if duty := duty_of(line, arrangement, units, modes):
                # Why each part is out matters only where the part as built cannot stay.
                hopeful = [p for p in parts if not (may_stay and is_hopeless(line, p, duty))]
                on_sale = self._bought(line, hopeful, duty.value, options)
                self._note_unpriced(line, options, arrangement)
                for relief, found in options.by_relief.items():
                    rates = self._within_limits(line, on_sale, duty, relief, options)
                    found += self._grouped(line, rates, arrangement, units, modes, options)
        if not line.is_open:
            self._add_as_built(line, dict(zip(reliefs, now, strict=True)), options)
        if constant_only:
            for found in options.by_relief.values():
                found[:] = [rated for rated in found if rated.is_constant]
        return options

    def _shapes(self, line: Line) -> list[tuple[Arrangement, int, tuple[str, ...]]]:
        rules, built = line.rules, line.built
        layouts: dict[tuple[Arrangement, int], None] = {(built.arrangement, len(built.parts)): None}
        if (rules.max_units or 1) > len(built.parts) and not rules.redundancy:
            self.skipped[f"max_units of {line.label}"] = "the line allows no `redundancy`"
        if rules.redundancy and not self._design.limits.keep_footprint:
            layouts["single", 1] = None
            for arrangement in chain.from_iterable(
                map(_ARRANGEMENTS.__getitem__, rules.redundancy)
            ):
                if arrangement.startswith("quad"):
                    counts = [4] if (rules.max_units or 4) >= 4 else []
                    if not counts:
                        self.skipped[f"a quad for {line.label}"] = "its max_units is under 4"
                else:
                    counts = range(2, (rules.max_units or 2) + 1)
                for count in counts:
                    layouts[arrangement, count] = None
        offered = sorted(rules.mode_costs)
        always = set(built.modes) - set(offered)
        modes = [
            tuple(sorted(always.union(bought)))
            for count in range(len(offered) + 1)
            for bought in combinations(offered, count)
        ]
        return [(*layout, chosen) for layout in layouts for chosen in modes]

    def _bought(
        self, line: Line, parts: Sequence[PartType], value: float | None, options: LineOptions
    ) -> list[PartType]:
        bought: dict[tuple[str, str], PartType] = {}
        for part, refusal in self.supply.offered(line, parts, value):
            if refusal:
                options.miss(part, refusal, _SUPPLY_STAGE - (refusal is Refusal.NO_NUMBER))
            else:
                bought.setdefault((part.mpn or part.id, plain(part.grade)), part)
        return list(bought.values())

    def _note_unpriced(self, line: Line, options: LineOptions, arrangement: Arrangement) -> None:
        for miss in options.misses.values():
            if miss.rule is not Refusal.NO_PRICE:
                continue
            if line.is_open or miss.type_id != line.built.part.id:
                self.skipped[miss.type_id] = f"it {Refusal.NO_PRICE}"
            elif arrangement != line.built.arrangement:
                self.skipped[f"{miss.type_id} in {arrangement}"] = f"it {Refusal.NO_PRICE}"

    def _within_limits(
        self,
        line: Line,
        parts: Sequence[PartType],
        duty: Duty,
        relief: Relief,
        options: LineOptions,
    ) -> list[UnitRate]:
        rates: list[UnitRate] = []
        for part in parts:
            try:
                rate = self._rater.unit(line, part, duty, relief)
            except InputError as error:
                self.skipped[part.id] = error.problem
                options.miss(part, error.problem, _SUPPLY_STAGE)
                continue
            if rate.violations:
                first = rate.violations[0]
                nearness = min(first.limit / first.applied, 1.0) if first.applied > 0 else 0.0
                options.miss(part, first.message, _STRESS_STAGE + nearness / 2)
            else:
                rates.append(rate)
        if not (is_cautious(line) and rates):
            return rates
        now = rate_fitting(self._rater, line, line.built, relief).units[0]
        rules = ill_sized(self._design, line, now, rates)
        verdicts = list(zip(rates, rules, strict=True))
        for rate, rule in verdicts:
            if rule:
                options.miss(rate.use.part, rule, _STRESS_STAGE - 1)
        return [rate for rate, rule in verdicts if not rule]

    def _grouped(
        self,
        line: Line,
        rates: list[UnitRate],
        arrangement: Arrangement,
        units: int,
        modes: tuple[str, ...],
        options: LineOptions,
    ) -> Iterator[RatedFitting]:
        mixable = not arrangement.startswith(("quad", SHARED)) and units > 1
        groups: Iterator[tuple[UnitRate, ...]] = ((rate,) * units for rate in rates)
        if self._design.limits.mix and mixable:
            if comb(len(rates) + units - 1, units) > MOST_OPTIONS:
                raise InputError(
                    f"{line.label} has more than {MOST_OPTIONS:,} ways to mix {len(rates)} types",
                    line.place,
                    "Lower max_units, narrow its group, or leave out --mix.",
                )
            # The best unit works first, which matters to standby spares.
            groups = combinations_with_replacement(
                sorted(rates, key=lambda rate: rate.part_fit), units
            )
        for group in groups:
            fitting = Fitting(tuple(rate.use.part for rate in group), arrangement, modes)
            rated = RatedFitting(line, fitting, group)
            if units > 1 and (obstacle := rated.obstacle()):
                self.skipped[f"{fitting.part.id} in {arrangement}"] = obstacle
            else:
                yield rated

    def _add_as_built(
        self, line: Line, as_built: dict[Relief, RatedFitting], options: LineOptions
    ) -> None:
        """Offer the line as it is if that is valid, or if nothing is and it still works."""
        built = line.built
        units = next(iter(as_built.values())).units
        broken = {self.supply.refusal(line, unit.use.part, unit.use.value) for unit in units}
        rules = broken - self._excused
        for relief, rated in as_built.items():
            found = options.by_relief[relief]
            valid = not rules and not any(unit.violations for unit in rated.units)
            if valid and all(other.fitting.key != built.key for other in found):
                found.append(rated)
        if not options.is_empty:
            if rules == {Refusal.NO_PRICE}:
                self.skipped[f"{built.part.id} as built"] = f"it {Refusal.NO_PRICE}"
            self.replaces_unbought |= bool(rules) and rules <= _UNBOUGHT
            return
        for rule in filter(None, rules - _UNBOUGHT):
            options.misses[built.part.id] = Miss(built.part.id, rule, _STRESS_STAGE + 1)
            return
        for relief, rated in as_built.items():
            past = [v for unit in rated.units for v in unit.violations if v.overstress]
            if past:
                options.misses[built.part.id] = Miss(
                    built.part.id, past[0].message, _STRESS_STAGE + 1
                )
            else:
                options.by_relief[relief].append(rated)
                options.last_resort = True


def _is_left_alone(line: Line, as_built: Sequence[UnitRate]) -> bool:
    """A delicate or ill-known part changes only for a repair, or if the designer asks."""
    if line.rules.offers_choices:
        return False
    is_delicate = (line.role and not may_only_gain(line)) or may_tune(line) or is_ill_known(line)
    return bool(is_delicate) and not any(unit.violations for unit in as_built)
