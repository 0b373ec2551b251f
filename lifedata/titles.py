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
    "start": "start, from, begin, interval start, start time, left, lower, last inspected, "
    "last inspection, от, від",
    "end": "end, to, interval end, end time, right, upper, inspection, inspection time, "
    "state end time, до",
    "interval": "interval, time interval, интервал, інтервал",
    "up": "up, uptime, up time, time between failures, tbf",
    "down": "down, downtime, down time, repair, repair time, time to repair, ttr",
    "state": "state, status, event, outcome, result, state f or s, состояние, стан",
    "censored": "censored, right censored, is censored",
    "censor": "censor, censoring, cens",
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


def meaning(title: str) -> tuple[str, str]:
    """Return the role and the unit in a title such as "time_h" or "Life (1000 km)"."""
    key = column_key(title)
    if key in _roles():
        return _roles()[key], ""
    if unit := known_unit(key):
        return "time", unit
    head, _, tail = key.rpartition("_")
    if known_unit(tail) and (role := _roles().get(head.removesuffix("_in"))) in TIMED:
        return role, known_unit(tail)
    if (event := key.partition("_"))[2] in ("to_failure", "to_fail") and known_unit(event[0]):
        return "time", known_unit(event[0])
    name, remark = _name_and_remark(title)
    role = _roles().get(column_key(name), "")
    return role, (known_unit(remark) or remark) if role in TIMED else ""


def _name_and_remark(title: str) -> tuple[str, str]:
    name, remark = [*re.split(r"[(\[,]", title, maxsplit=1), ""][:2]
    return name, remark.strip(" )].")


def is_plain_count(title: str) -> bool:
    """Tell "failures" from "failures (%)" or "failures (per 1000)"."""
    known = column_key(title) in _roles()
    return "%" not in title and (known or column_key(_name_and_remark(title)[1]) in _PLAIN_REMARKS)


def score_header(cells: Sequence[str]) -> int:
    # In the row "20,S,1000", S is a survivor and not a column of seconds.
    titles = [cell for cell in cells if cell]
    if any(re.fullmatch(r"[\d.,]+", cell) for cell in titles):
        titles = [cell for cell in titles if not known_unit(cell)]
    roles = {meaning(cell)[0] for cell in titles} - {""}
    return len(roles) if roles & {*TIMED, *TALLIES} else 0
