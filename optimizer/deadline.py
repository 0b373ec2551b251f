"""One time limit for all the solves of a run."""

from dataclasses import replace
from time import monotonic

from .problem import Effort

# A solve that starts late still gets a moment to find some design.
_LEAST_S = 0.001


class Deadline:
    def __init__(self, effort: Effort) -> None:
        limit_s = effort.time_limit_s
        self._end_s = None if limit_s is None else monotonic() + limit_s

    @property
    def has_passed(self) -> bool:
        return self._end_s is not None and self._end_s - monotonic() <= _LEAST_S

    def left(self, effort: Effort) -> Effort:
        """Return the effort with the time that is left."""
        if self._end_s is None:
            return effort
        return replace(effort, time_limit_s=max(self._end_s - monotonic(), _LEAST_S))
