"""The words that say what became of a unit, and the marks for a time that is not known."""

import re
from collections.abc import Iterable
from enum import Enum

from ..tables.names import column_key


class State(Enum):
    FAILED = "failed at its time"
    SURVIVED = "survived to its time"
    FAILED_BY = "failed by its time (left-censored)"
    FAILED_BETWEEN = "failed within its interval"


def _states(words: dict[State, str]) -> dict[str, State]:
    return {word: state for state, listed in words.items() for word in listed.split()}


_CLEAR = _states(
    {
        State.FAILED: "failed failure fail f dead broken uncensored notcensored exactfailure "
        "отказ відмова",
        State.SURVIVED: "survived survivor surviving s suspended suspension censored c "
        "rightcensored running stillrunning working stillworking operating inservice alive "
        "unfailed notfailed nofailure ok pass passed removed withdrawn исправен справний",
        State.FAILED_BY: "leftcensored failedbefore failedby foundfailed",
        State.FAILED_BETWEEN: "intervalcensored",
    }
)
# These are states only in a column of states: elsewhere, left and right may be sides.
_SHORT = _states(
    {
        State.FAILED: "exact event observed complete e",
        State.SURVIVED: "right rc r",
        State.FAILED_BY: "left lc l",
        State.FAILED_BETWEEN: "interval ic i",
    }
)
# These say nothing without a title: a yes may be a failure or a survivor.
FLAGS = {"1": True, "yes": True, "y": True, "true": True}
FLAGS |= {"0": False, "no": False, "n": False, "false": False}
# What people, databases and statistics programs write for no value.
_NO_VALUE = r"[-–—.*]*|n[/.]?a\.?|<na>|na[nt]|null|none|nil|missing|\\n"
_INFINITY = r" ?(?:inf|infinity|infinite|∞)"


def _key(cell: str) -> str:
    letters = "" if re.search(r"[?\d]", cell) else column_key(cell).replace("_", "")
    return re.sub("cens(?:or|oring)?$", "censored", letters)


def clear_state(cell: str) -> State | None:
    """Return the state that the words give wherever they stand."""
    return _CLEAR.get(_key(cell))


def state_in(cell: str) -> State | None:
    """Return the state that a cell gives in a column of states."""
    return clear_state(cell) or _SHORT.get(_key(cell))


def are_states(cells: Iterable[str]) -> bool:
    """Tell a column of states by its cells alone."""
    filled = set(filter(None, cells))
    telling = any(map(clear_state, filled)) or "exact" in map(_key, filled)
    return telling and all(map(state_in, filled))


def is_missing(cell: str) -> bool:
    return bool(re.fullmatch(_NO_VALUE, cell.casefold()))


def is_open_start(cell: str) -> bool:
    return is_missing(cell) or bool(re.fullmatch(f"[-−–]{_INFINITY}", cell.casefold()))


def is_open_end(cell: str) -> bool:
    endless = re.fullmatch(rf"\+?{_INFINITY}|open|ongoing|never", cell.casefold())
    return is_missing(cell) or bool(endless) or clear_state(cell) is State.SURVIVED
