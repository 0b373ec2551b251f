"""Observed lives, in whatever unit of time the data use."""

from dataclasses import dataclass
from itertools import pairwise
from math import inf

from ..tables.errors import InputError


@dataclass(frozen=True, order=True)
class Lives:
    """`count` units whose lives are known to end after `start` and no later than `end`.

    An exact failure has both the same; survivors have an infinite `end`.
    """

    start: float
    end: float
    count: int = 1

    def __post_init__(self) -> None:
        if not (0 <= self.start < inf and self.start <= self.end and self.end > 0):
            raise InputError(f"a life cannot end between {self.start:g} and {self.end:g}")
        if self.count < 0:
            raise InputError(f"a count cannot be negative, got {self.count}")

    @property
    def failed(self) -> bool:
        return self.end < inf

    @property
    def exact(self) -> bool:
        return self.start == self.end

    @property
    def last_seen(self) -> float:
        return self.end if self.failed else self.start

    @property
    def middle(self) -> float:
        return (self.start + self.last_seen) / 2


@dataclass(frozen=True)
class Sample:
    """All the units of a test. An interval in which none failed stays, as part of the table."""

    lives: tuple[Lives, ...]

    @property
    def failed(self) -> list[Lives]:
        return [each for each in self.lives if each.failed and each.count]

    @property
    def survived(self) -> list[Lives]:
        return [each for each in self.lives if not each.failed and each.count]

    @property
    def units(self) -> int:
        return sum(each.count for each in self.lives)

    @property
    def failures(self) -> int:
        return sum(each.count for each in self.failed)

    @property
    def total_time(self) -> float:
        """The time that all units worked; failures in an interval count at its middle."""
        return sum(each.count * each.middle for each in self.lives)

    @property
    def longest(self) -> float:
        return max(each.last_seen for each in self.lives)

    @property
    def is_exact(self) -> bool:
        """Tell whether the time of every failure is known."""
        return all(each.exact for each in self.failed)

    @property
    def inspections(self) -> list[float]:
        """The times, from 0, at which all units were inspected together; empty if they were not."""
        spans = {(each.start, each.end) for each in self.lives if each.failed}
        times = sorted({0.0}.union(*spans, (each.start for each in self.survived)))
        return times if spans and spans <= set(pairwise(times)) else []

    @property
    def ended_by_failure(self) -> bool:
        """Tell whether the test stopped at a failure, rather than at a time."""
        last = max((each.end for each in self.failed), default=-inf)
        return self.is_exact and all(each.start == last for each in self.survived)
