"""Search the settings of the switches best first, with PuLP for whatever is left unproven."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from heapq import heapify, heappop, heappush
from math import inf, prod

import numpy as np

from ..core.clock import Clock
from ..core.criteria import Criteria, Incumbent, Outcome
from ..core.curves import is_convex
from ..core.evaluate import CAPS, COST, HAZARD, evaluate
from ..core.table import Table
from ..mip.checking import solve_mip
from ..presolve.activity import Activity, propagated
from ..presolve.dominated_lots import dominated_rows
from ..presolve.start import settings, starting_design
from ..pricing.subproblems import TooLargeError
from .columns import Master
from .generation import Generation
from .relaxation import Space, bounds_of

# With more settings than this, the solver's branching beats trying each.
_MOST_SETTINGS = 256
_MOST_MASTERS = 16


class Decomposition:
    """A table, with what earlier goals have learnt about it."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self._masters: dict[tuple[bytes, bytes], Master] = {}

    def solve(self, criteria: Criteria, clock: Clock) -> Outcome:
        """Return the best design. A cap joins the problem only once a best design breaks it."""
        table = self.table
        if prod(len(switch.cost) for switch in table.problem.switches) > _MOST_SETTINGS:
            return solve_mip(table, criteria, clock, starting_design(table, criteria))
        held = (np.count_nonzero(criteria.rows[:, CAPS:], axis=1) == 0) | (clock.left_s is not None)
        while True:
            outcome = self._rank_by_rank(criteria.keeping(held), clock)
            if outcome.design is None or criteria.admits(outcome.design):
                break
            held |= criteria.rows @ outcome.design.totals > criteria.limits
        if outcome.proven:
            return outcome
        start = starting_design(table, criteria)
        return replace(outcome, design=criteria.better(outcome.design, start))

    @cached_property
    def _unpriced(self) -> "Decomposition":
        table = self.table
        values = table.values * (np.arange(table.values.shape[1]) != COST)
        return Decomposition(replace(table, values=values, lots=np.full_like(table.lots, -1)))

    def _rank_by_rank(self, criteria: Criteria, clock: Clock) -> Outcome:
        """Where cost only breaks ties, first try the least hazard that money can buy."""
        if not criteria.ranks[0][COST] and len(self.table.purchases[0]):
            free = replace(criteria.keeping(criteria.rows[:, COST] == 0), ranks=criteria.ranks[:1])
            best, left = self._unpriced._search(free, clock, exact=True)
            if best.design and not left:
                least = float(evaluate(self.table.problem, best.design.picks).totals[HAZARD])
                tied = self._verified(criteria.among_ties(least), clock)
                if tied.design:
                    return replace(tied, bound=least)
        return self._verified(criteria, clock)

    def _verified(self, criteria: Criteria, clock: Clock) -> Outcome:
        found, left = self._search(criteria, clock)
        best = found.design and evaluate(self.table.problem, found.design.picks)
        if best and not criteria.admits(best):
            # The search's sums and the exact ones fell on different sides of a limit.
            return solve_mip(self.table, criteria, clock, starting_design(self.table, criteria))
        bound, proven = inf, True
        for setting in left:
            outcome = Outcome(best, setting.floor, False)
            if not clock.expired and not clock.is_near(criteria.value(best), setting.floor):
                outcome = solve_mip(setting.remainder().folded(), criteria, clock, best)
            best, proven = outcome.design, proven and outcome.proven
            bound = min(bound, max(setting.floor, outcome.bound))
        return Outcome(best, min(bound, criteria.value(best)), proven)

    def _search(
        self, criteria: Criteria, clock: Clock, *, exact: bool = False
    ) -> tuple[Incumbent, list["_Setting"]]:
        """Return the best design found, and the settings that may hold a better one."""
        best, left = Incumbent(criteria), list[_Setting]()
        queue = [_Setting(self, table, best, clock) for table in self._settings]
        heapify(queue)
        while queue:
            setting = heappop(queue)
            clock.report(
                criteria, best.design, min(each.floor for each in (setting, *left, *queue))
            )
            if setting.floor > best.cutoff:
                continue
            is_near = not exact and clock.is_near(best.value, setting.floor)
            if is_near or (clock.expired and setting.is_begun):
                if clock.expired and not best.design:
                    setting.improve()
                left.append(setting)
            elif setting.step():
                heappush(queue, setting)
            elif not setting.is_proven:
                left.append(setting)
        return best, [setting for setting in left if setting.floor <= best.cutoff]

    @cached_property
    def _settings(self) -> list[Table]:
        table = self.table
        return [table.under(states).folded() if states else table for states in settings(table)]

    def master(self, table: Table, space: Space) -> Master:
        """Return the master problem of some rows of one setting."""
        key = (table.slot.tobytes(), table.option.tobytes())
        master = self._masters.pop(key, None)
        if master is None:
            table = table.take(~dominated_rows(table)).folded()
            master = Master(table, replace(space, table=table).vectors)
        self._masters[key] = master
        if len(self._masters) > _MOST_MASTERS:
            del self._masters[next(iter(self._masters))]
        return master


class _Setting:
    """The search under one setting of the switches, a step at a time. `floor` bounds it."""

    def __init__(self, owner: Decomposition, table: Table, best: Incumbent, clock: Clock) -> None:
        self.floor, self.is_proven, self.is_begun = -inf, False, False
        self._table = table
        self._generation: Generation | None = None
        self._steps = self._run(owner, best, clock)

    def __lt__(self, other: "_Setting") -> bool:
        return self._turn < other._turn

    @property
    def _turn(self) -> tuple[int, float]:
        """A setting that proves hard waits, as another may find a design that narrows its gap."""
        return self._generation.attempt if self._generation else 0, self.floor

    def step(self) -> bool:
        """Go on to the next bound. Return whether there is more to do."""
        self.is_begun = True
        try:
            self.floor = max(self.floor, next(self._steps))
        except StopIteration:
            return False
        except TooLargeError:
            self._generation = None
            return False
        return True

    def improve(self) -> None:
        if self._generation:
            self._generation.improve()

    def remainder(self) -> Table:
        return self._generation.remainder() if self._generation else self._table

    def _run(self, owner: Decomposition, best: Incumbent, clock: Clock) -> Iterator[float]:
        criteria, whole = best.criteria, self._table
        kept = propagated(whole, criteria)
        if kept is None:
            self.is_proven = True
            return
        self._table, activity = kept
        if not _is_convex(activity):
            yield float(criteria.ranks[0] @ activity.floor)
            return
        table = self._table
        space = Space(table, criteria, activity.spans)
        at_best_rates = space.vectors.copy()
        at_best_rates[:, COST] += table.least_purchase
        start = bounds_of(space, table.slot, at_best_rates)
        if not start.feasible:
            self.is_proven = True
            return
        yield start.value - float(start.rounding[0])
        # Goals share the whole table's master, unless the limits leave far less to do.
        master = owner.master(whole if 2 * len(table.slot) > len(whole.slot) else table, space)
        self._generation = generation = Generation(master, space, start, best, clock)
        yield from generation.steps()
        self.is_proven = generation.is_proven


def _is_convex(activity: Activity) -> bool:
    return all(
        is_convex(span.curves[state], span.low, high)
        for span in activity.spans
        for state, high in span.high.items()
    )
