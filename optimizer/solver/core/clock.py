"""The time and the work allowed for one request, and word of its progress."""

from math import inf, isfinite
from time import monotonic

from ...problem import Effort


class Clock:
    """The effort allowed for one request, counted from now."""

    def __init__(self, effort: Effort) -> None:
        self.effort = effort
        self._end = monotonic() + (inf if effort.time_limit_s is None else effort.time_limit_s)
        self._states_left = inf if effort.most_states is None else effort.most_states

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

    def report(self, criteria, design, bound) -> None:
        pass

    def tell(self, stage: str) -> None:
        if self.effort.progress:
            self.effort.progress(stage)
