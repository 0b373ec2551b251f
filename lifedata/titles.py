"""What the titles of a life-data table mean."""

import re
from collections.abc import Sequence
from functools import cache

from ..tables.names import column_key
from .units import known_unit

_NAMES = {
    "time": "time, times, t, life, lifetime, life time, age, duration, ttf, time to failure, "
    "failure time, failure times, operating time, run time, time failed, time to f or s, "
    "наработка, напрацювання, время, час",
    "start": "start, from, begin, beginning, left, lower, low, lo, lb, xl, earliest, after, "
    "last inspected, last inspection, last ok, last good, last seen working, last working, "
    "previous inspection, min time, minimum time, tmin, tstart, von, от, від",
    "end": "end, to, stop, finish, until, till, right, upper, high, hi, ub, xr, latest, before, "
    "inspection, state end time, first failed, first seen failed, found failed, max time, "
    "maximum time, tmax, tend, tstop, bis, до",
    "interval": "interval, time interval, интервал, інтервал",
    "up": "up, uptime, up time, time between failures, tbf",
    "down": "down, downtime, down time, repair, repair time, time to repair, ttr",
    "state": "state, status, event, outcome, result, state f or s, состояние, стан",
    "censored": "censored, right censored, is censored",
    "censor": "censor, censoring, cens, censor type, censoring type, censoring status, censor code",
    "count": "count, qty, quantity, units, freq, frequency, n, number, pcs, pieces, "
    "number in state, number in group, number of units, количество, кількість",
    "failures": "failures, failed, failure, fails, failure count, number of failures, "
    "number failed, отказы, число отказов, відмови, кількість відмов",
    "cumulative": "cumulative, cumulative failures, cumulative failed, failures cumulative, "
    "failed cumulative",
    "survivors": "survivors, survived, surviving, number surviving, number of survivors, "
    "units surviving, working, still working, alive, remaining, исправных, справних",
    "removed": "removed, withdrawn, suspensions",
}
# Words that add nothing to a start or an end: "lower bound of the interval".
_FILLERS = r"bound|boundary|limit|edge|endpoint|point|interval|time|age|t|of|the|at"
TIMED = ("time", "start", "end", "interval", "up", "down")
STATES = ("state", "censored", "censor")
# Each of these makes a row an inspection, with the failures since the one before.
TALLIES = ("failures", "cumulative", "survivors")
COUNTED = ("count", "removed", *TALLIES)
# A remark on a count that leaves it a plain count; "failures (total)" may not be one.
_PLAIN_REMARKS = ("", "n", "pcs", "pieces", "units", "count", "qty", "number", "шт")


@cache
def _roles() -> dict[str, str]:
    return {column_key(name): role for role, names in _NAMES.items() for name in names.split(", ")}


def _role(key: str) -> str:
    if key in _roles():
        return _roles()[key]
    words = [word for word in key.split("_") if not re.fullmatch(_FILLERS, word)]
    if words[1:] == ["end"]:  # The "end" of "left end" is no upper bound.
        words.pop()
    role = _roles().get("_".join(words), "")
    return role if role in ("start", "end") else ""


def meaning(title: str) -> tuple[str, str]:
    """Return the role and the unit in a title such as "time_h" or "Life (1000 km)"."""
    title = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", title)
    key = column_key(title)
    if role := _role(key):
        return role, ""
    if unit := known_unit(key):
        return "time", unit
    head, _, tail = key.rpartition("_")
    if known_unit(tail) and (role := _role(head.removesuffix("_in"))) in TIMED:
        return role, known_unit(tail)
    if (event := key.partition("_"))[2] in ("to_failure", "to_fail") and known_unit(event[0]):
        return "time", known_unit(event[0])
    name, remark = _name_and_remark(title)
    role = _role(column_key(name))
    return role, (known_unit(remark) or remark) if role in TIMED else ""


def _name_and_remark(title: str) -> tuple[str, str]:
    name, remark = [*re.split(r"[(\[,]", title, maxsplit=1), ""][:2]
    return name, remark.strip(" )].")


def is_plain_count(title: str) -> bool:
    """Tell "failures" from "failures (%)" or "failures (per 1000)"."""
    known = column_key(title).replace("_", "") in {key.replace("_", "") for key in _roles()}
    return "%" not in title and (known or column_key(_name_and_remark(title)[1]) in _PLAIN_REMARKS)


def score_header(cells: Sequence[str]) -> int:
    # In the row "20,S,1000", S is a survivor and not a column of seconds.
    titles = [cell for cell in cells if cell]
    if any(re.fullmatch(r"[\d.,]+", cell) for cell in titles):
        titles = [cell for cell in titles if not known_unit(cell)]
    roles = {meaning(cell)[0] for cell in titles} - {""}
    return len(roles) if roles & {*TIMED, *TALLIES} else 0
