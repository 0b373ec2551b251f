"""The solver's settings from the command line, and the progress of a long run."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread
from time import monotonic
from typing import Any

from typer import BadParameter

from ..report.terminal.console import note
from .design_options import Source

_INTERVAL_S = 1.0
# A log is not watched, and should stay short.
_PIPED_QUIET_S, _PIPED_INTERVAL_S = 5.0, 15.0
_LEAST_TIME_S = 0.001


class Effort:
    """How hard to work. Work that outlasts a second reports to standard error."""

    def __init__(self, source: Source) -> None:
        self._given, self._limit_s = source.given, source.given.get("time_limit_s")
        if self._limit_s is not None and not 0 < self._limit_s < 1e9:
            raise BadParameter("give a number of seconds above 0", param_hint="--time-limit")
        self._stage, self._done, self._started = "reading the design", Event(), monotonic()
        Thread(target=self._report, daemon=True).start()

    @property
    def time_left_s(self) -> float | None:
        return self._limit_s and max(self._limit_s - (monotonic() - self._started), _LEAST_TIME_S)

    @property
    def arguments(self) -> dict[str, Any]:
        """The arguments that `api.choose` and `api.frontier` share."""
        return {
            "solver": (self._given.get("solver") or "highs").casefold(),
            "presolve": not self._given.get("no_presolve"),
            "time_limit_s": self.time_left_s,
            "progress": self.tell,
        }

    def tell(self, stage: str) -> None:
        self._stage = stage

    def finish(self) -> None:
        self._done.set()

    def _report(self) -> None:
        is_watched = sys.stderr.isatty()
        wait_s = _INTERVAL_S if is_watched else _PIPED_QUIET_S
        while not self._done.wait(wait_s):
            elapsed_s = monotonic() - self._started
            slow = elapsed_s > _PIPED_INTERVAL_S and self._limit_s is None
            hint = "--time-limit gives the best so far" if slow else "Ctrl-C stops"
            note(f"{elapsed_s:.0f} s: {self._stage} ({hint})")
            wait_s = _INTERVAL_S if is_watched else _PIPED_INTERVAL_S


@contextmanager
def solving(source: Source) -> Iterator[Effort]:
    effort = Effort(source)
    try:
        yield effort
    finally:
        effort.finish()
