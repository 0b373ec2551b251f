"""Settle dates such as 04/03/2026 by the others in their column."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date

from .table import Row

_DATE = re.compile(r"([0-9]{1,2})([-/.])([0-9]{1,2})\2([12][0-9]{3})([ T][0-9]{1,2}:.*)?")


def with_iso_dates(rows: Sequence[Row]) -> list[Row]:
    """Rewrite as 2026-03-04 the dates of each column that only one order of day and month fits."""
    written: dict[int, set[str]] = defaultdict(set)
    for at, column in enumerate(zip(*(row.cells for row in rows), strict=True)):
        written[at].update(filter(_DATE.fullmatch, set(column)))
    settled = {at: iso for at, cells in written.items() if (iso := _settled(cells))}
    if not settled:
        return list(rows)
    return [
        replace(row, cells=tuple(settled.get(at, {}).get(c, c) for at, c in enumerate(row.cells)))
        for row in rows
    ]


def _settled(cells: set[str]) -> dict[str, str]:
    day_first, month_first = _readings(cells, 1, 3), _readings(cells, 3, 1)
    if day_first.keys() > month_first.keys():
        return day_first
    return month_first if month_first.keys() > day_first.keys() else {}


def _readings(cells: set[str], day: int, month: int) -> dict[str, str]:
    readings = {}
    for found in filter(None, map(_DATE.fullmatch, cells)):
        with suppress(ValueError):
            iso = date(int(found[4]), int(found[month]), int(found[day])).isoformat()
            readings[found[0]] = iso + (found[5] or "")
    return readings
