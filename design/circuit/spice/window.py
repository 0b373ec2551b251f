"""The stretch of a simulation that stresses are taken from."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ....plugins.circuits import limits
from ....tables.errors import InputError, Place
from ....tables.quantities import format_quantity
from .numbers import evaluate
from .raw import Plot, Trace

Window = tuple[float | None, float | None]  # seconds; None is the start or the end of the run
_TIME = re.compile(r"(?i)(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?[munp]?s?")
_SLACK = 1e-3  # The first saved point may come a little after the time that was asked for.


def parse_window(text: str) -> Window:
    """Read "2ms..3ms", "2ms.." or "..3ms"."""
    tidy = re.sub("[µμ]", "u", "".join(text.split()))
    ends = tidy.split("..") if tidy else ["", ""]
    if len(ends) == 2 and all(not end or _TIME.fullmatch(end) for end in ends):
        start, stop = (evaluate(end, {}) if end else None for end in ends)
        if stop is None or (start or 0) < stop:
            return start, stop
    remedy = "Write its start and end, as in 2ms..3ms, or 2ms.. for the rest of the run."
    raise InputError(f"'{text}' is not a window of time", remedy=remedy)


@dataclass(frozen=True)
class Stretch:
    """Some of a plot's points. Without `time_s` they are operating points, and the worst counts."""

    plot: Plot
    points: slice
    time_s: Trace | None = None

    def trace(self, *names: str) -> Trace | None:
        """Return the first of these that was saved, with its ends on the window's."""
        name = next((name for name in names if name in self.plot.traces), None)
        if name is None:
            return None
        values = self.plot.traces[name][self.points].astype(float)
        if self.time_s is not None and self.plot.time_s is not None:
            values[[0, -1]] = np.interp(self.time_s[[0, -1]], self.plot.time_s[self.points], values)
        return values

    def mean(self, values: Trace) -> float:
        """Return the size of the mean over time. A simulator crowds its points around edges."""
        if self.time_s is None:
            return float(np.abs(values).max())
        area = np.dot(values[1:] + values[:-1], np.diff(self.time_s)) / 2
        return abs(float(area / (self.time_s[-1] - self.time_s[0])))

    def second_half(self) -> "Stretch":
        if self.time_s is None:
            return self
        middle = (self.time_s[0] + self.time_s[-1]) / 2
        return _cut(self.plot, self.points, float(middle), float(self.time_s[-1]))


def stretches(plot: Plot, window: Window, place: Place) -> Iterator[Stretch]:
    """Yield the window in each step. A step begins where time starts again."""
    if plot.time_s is None:
        if window != (None, None):
            remedy = "Leave the window out, or simulate with .tran."
            raise InputError("an operating point has no window of time", place, remedy)
        yield Stretch(plot, slice(None))
        return
    restarts = np.flatnonzero(np.diff(plot.time_s) < 0) + 1
    limits.check(len(restarts), limits.RAW_STEPS, "steps", place.file)
    for begin, end in pairwise((0, *restarts, len(plot.time_s))):
        first, last = float(plot.time_s[begin]), float(plot.time_s[end - 1])
        start = first if window[0] is None else window[0]
        stop = last if window[1] is None else window[1]
        slack = _SLACK * (last - first)
        if start < first - slack or stop > last + slack or max(start, first) >= min(stop, last):
            saved = f"{format_quantity(first, 's')} to {format_quantity(last, 's')}"
            raise InputError(f"the window is outside the time that was saved, {saved}", place)
        yield _cut(plot, slice(begin, end), max(start, first), min(stop, last))


def _cut(plot: Plot, step: slice, start: float, stop: float) -> Stretch:
    """Keep the points within the window, and the one on each side of it."""
    assert plot.time_s is not None
    time_s = plot.time_s[step]
    begin = step.start + int(np.searchsorted(time_s, start, "right")) - 1
    points = slice(begin, step.start + int(np.searchsorted(time_s, stop)) + 1)
    return Stretch(plot, points, np.clip(plot.time_s[points], start, stop))
