"""Settle dates such as 04/03/2026 by the others in their column."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime

from .table import Row

_DATE = re.compile(
    r"([0-9]{1,2})([-/.])([0-9]{1,2})\2([12][0-9]{3}|(?<=/)[0-9]{2})([ T][0-9]{1,2}:.*)?"
)


def with_iso_dates(rows: Sequence[Row]) -> list[Row]:
    """Rewrite as 2026-03-04 the dates of each column that only one order of day and month fits."""
    written: dict[int, set[str]] = defaultdict(set)
    for at, column in enumerate(zip(*(row.cells for row in rows), strict=True)):
        cells = set(column)
        dates = list(filter(None, map(_DATE.fullmatch, cells)))
        # Among other figures, 6/12/24 is more likely a list of voltages or sizes.
        is_dated = dates and len(dates) == sum(map(_is_figure, cells))
        written[at].update(found[0] for found in dates if is_dated or len(found[4]) == 4)
    settled = {at: iso for at, cells in written.items() if (iso := _settled(cells))}
    if not settled:
        return list(rows)
    return [
        replace(row, cells=tuple(settled.get(at, {}).get(c, c) for at, c in enumerate(row.cells)))
        for row in rows
    ]


def _is_figure(cell: str) -> bool:
    return bool(re.search("[0-9]", cell)) and not re.match("[0-9]{4}-[0-9]{2}-[0-9]{2}", cell)


def _settled(cells: set[str]) -> dict[str, str]:
    day_first, month_first = _readings(cells, 1, 3), _readings(cells, 3, 1)
    if day_first.keys() > month_first.keys():
        return {} if _may_be_year_first(day_first) else day_first
    return month_first if month_first.keys() > day_first.keys() else {}


def _may_be_year_first(day_first: dict[str, str]) -> bool:
    """Tell 26/03/04 and 26/11/25, which lie closer together with the year in front."""
    try:
        other = [datetime.strptime(cell[:9].strip(" T"), "%y/%m/%d").date() for cell in day_first]
    except ValueError:
        return False
    own = [date.fromisoformat(iso[:10]) for iso in day_first.values()]
    return max(other) - min(other) <= max(own) - min(own)


def _readings(cells: set[str], day: int, month: int) -> dict[str, str]:
    readings = {}
    for found in filter(None, map(_DATE.fullmatch, cells)):
        with suppress(ValueError):
            year = datetime.strptime(found[4], "%Y" if len(found[4]) == 4 else "%y").year
            iso = date(year, int(found[month]), int(found[day])).isoformat()
            readings[found[0]] = iso + (found[5] or "")
    return readings
