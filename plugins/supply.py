"""What sources of parts and offers exchange with the catalogue."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..tables.errors import InputError

# Between two digits a hyphen tells numbers apart: 1-1234-5 is not 11-234-5.
_ONLY_SPELLING = re.compile(r"\s+|(?<!\d)-|-(?!\d)")


def number_key(text: str) -> str:
    """Return a part number without what is only spelling: ERJ-3EKF and erj3ekf are one."""
    return (text if text.isalnum() else _ONLY_SPELLING.sub("", text)).upper()


@dataclass(frozen=True, kw_only=True, slots=True)
class Listing:
    """One maker's part in one packing, as one seller offers it.

    The figures are in the words and SI units of `PartSpec`; what the seller does not state is
    empty. `breaks` are (from quantity, price per piece); there are none if it has no price.
    `fee` is paid once for an order. `grade` is set only where the seller states one.
    `date` is the day of the price, as YYYY-MM-DD.
    """

    seller: str
    sku: str
    mpn: str
    manufacturer: str = ""

    family: str = ""
    technology: str = ""
    value: float | None = None
    tolerance_pct: float | None = None
    ratings: Mapping[str, float] = field(default_factory=dict[str, float])
    package: str = ""
    mounting: str = ""
    pins: int | None = None
    max_temp_c: float | None = None
    grade: str = ""
    lifecycle: str = ""
    parameters: Mapping[str, str] = field(default_factory=dict[str, str])

    breaks: tuple[tuple[int, float], ...] = ()
    currency: str = ""
    moq: int = 1
    multiple: int = 1
    fee: float = 0.0
    stock: int | None = None
    lead_days: float | None = None
    date: str = ""


def _ignore(*_: object) -> None:
    pass


@dataclass(frozen=True, kw_only=True)
class SyncRequest:
    """What a source is asked for, and how it reports back.

    `origin` is the address or folder given in place of the source's own. `numbers` are (number,
    maker or ""), most useful first, for a source that works by number. `currency` is the
    catalogue's. `cache` is a folder of the source's own, which may not exist yet.
    """

    origin: str = ""
    numbers: Sequence[tuple[str, str]] = ()
    currency: str = "USD"
    cache: Path | None = None
    progress: Callable[[str, int, int], None] = _ignore
    warn: Callable[[str], None] = _ignore


@dataclass(frozen=True, kw_only=True)
class Source:
    """A seller's list or service, for `relopt catalog sync`.

    A whole list replaces all that its seller listed before. A source that works `by_number`
    replaces only the listings that it yields.
    """

    name: str
    fetch: Callable[[SyncRequest], Iterable[Listing]]
    by_number: bool = False


class SyncStoppedError(InputError):
    """A source that works by number can go no further. What it has yielded is kept."""

    def __init__(self, problem: str, remedy: str, next_number: str = "") -> None:
        super().__init__(problem, remedy=remedy)
        self.next_number = next_number
