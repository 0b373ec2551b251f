"""The solver's settings from the command line, and its progress on long solves."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread
from time import monotonic

from typer import BadParameter

from ..optimizer.problem import Effort
from .console import note
from .design_options import Source

_QUIET_S = 3.0
_PIPED_INTERVAL_S = 15.0


@contextmanager
def solving(source: Source) -> Iterator[Effort]:
    """Yield the effort asked for. Work that outlasts a few seconds reports to standard error."""
    time_limit_s = source.given.get("time_limit_s")
    if time_limit_s is not None and not 0 < time_limit_s < 1e9:
        raise BadParameter("give a number of seconds above 0", param_hint="--time-limit")
    stages, done, started = ["listing the options"], Event(), monotonic()

    def report() -> None:
        wait_s = _QUIET_S
        while not done.wait(wait_s):
            elapsed_s = monotonic() - started
            slow = elapsed_s > _PIPED_INTERVAL_S and time_limit_s is None
            hint = "--time-limit gives the best so far" if slow else "Ctrl-C stops"
            note(f"{elapsed_s:.0f} s: {stages[-1]} ({hint})")
            wait_s = _QUIET_S if sys.stderr.isatty() else _PIPED_INTERVAL_S

    Thread(target=report, daemon=True).start()
    try:
        yield Effort(
            solver=(source.given.get("solver") or "highs").casefold(),
            presolve=not source.given.get("no_presolve"),
            time_limit_s=time_limit_s,
            progress=stages.append,
        )
    finally:
        done.set()
