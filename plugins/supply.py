"""What sources of parts and offers exchange with the catalogue."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True, slots=True)
class Listing:
    """One maker's part in one packing, as one seller offers it.

    The figures are in the words and SI units of `PartSpec`; what the seller does not state is
    empty. `breaks` are (from quantity, price per piece); there are none if it has no price.
    `fee` is paid once for an order. `grade` is set only where the seller states one.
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


@dataclass(frozen=True, kw_only=True)
class SyncRequest:
    """`origin` is the address or folder given in place of the source's own."""

    origin: str = ""


@dataclass(frozen=True, kw_only=True)
class Source:
    """A seller's list or service, for `relopt catalog sync`."""

    name: str
    fetch: Callable[[SyncRequest], Iterable[Listing]]
