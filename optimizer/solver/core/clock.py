"""The time and the work allowed for one request, and word of its progress."""

from math import exp, inf, isfinite
from time import monotonic

from ...problem import Effort
from .criteria import Criteria
from .evaluate import COST, HAZARD, Design


class Clock:
    """The effort allowed for one request, counted from now. `task` opens each word of progress."""

    def __init__(self, effort: Effort) -> None:
        self.effort, self.task = effort, "solving"
        self._end = monotonic() + (inf if effort.time_limit_s is None else effort.time_limit_s)
        self._states_left = inf if effort.most_states is None else effort.most_states
        self._standing = ""

    @property
    def left_s(self) -> float | None:
        return max(self._end - monotonic(), 0.0) if isfinite(self._end) else None

    @property
    def expired(self) -> bool:
        return self._states_left < 0 or monotonic() >= self._end

    def spend(self, states: int) -> None:
        self._states_left -= states

    def is_near(self, value: float, bound: float) -> bool:
        """Whether a design of this value is proven within the gap that was asked for."""
        gap = self.effort.gap
        return gap > 0 and value < inf and value - bound <= gap * abs(value)

    def report(self, criteria: Criteria, best: Design | None, bound: float) -> None:
        """Tell of the best design so far, and of how far the optimum may be from it."""
        self._standing = ""
        if best:
            totals, value = best.totals, criteria.value(best)
            self._standing = f"best P = {exp(-totals[HAZARD]):.6g}"
            if criteria.ranks[0][COST]:
                self._standing = f"best cost {totals[COST]:,.2f} for the order"
            if value > 0:
                self._standing += f", gap {min(max(1 - bound / value, 0), 1) * 100:.3g} %"
        self.tell()

    def tell(self, step: str = "") -> None:
        if self.effort.progress:
            self.effort.progress("; ".join(filter(None, (self.task, self._standing, step))))
