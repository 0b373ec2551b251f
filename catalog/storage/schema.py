"""The tables of a catalogue. A change here needs a migration and a higher `FORMAT`.

Columns carry the names that they have in catalogue files. NULL means "not stated".
"""

from typing import Any

from sqlalchemy import JSON, BigInteger, Column, Index, Integer, MetaData, String
from sqlmodel import Field, SQLModel

FORMAT = 2

# SQLite's integers are wide and its text is ordered by code point; a server has to be told.
_WIDE = Integer().with_variant(BigInteger, "postgresql")
_ORDERED = String().with_variant(String(collation="C"), "postgresql")


def _count(*, nullable: bool = True) -> Any:
    return Field(sa_column=Column(_WIDE, nullable=nullable))


class Stored(SQLModel):
    """Keeps these tables apart from those of a program that uses sqlmodel itself."""

    metadata = MetaData()


class Types(Stored, table=True):
    """Element types. A maker's part takes what it does not state from its `series`."""

    __table_args__ = (Index("ix_types_family", "family", "mpn_key"),)

    id: str = Field(primary_key=True)
    family: str
    series: str | None = Field(index=True)
    group: str | None = Field(index=True)
    name: str | None
    technology: str | None
    grade: str | None
    mpn: str | None
    mpn_key: str | None = Field(sa_column=Column(_ORDERED, index=True))
    manufacturer: str | None
    lifecycle: str | None
    value_min: float | None
    value_max: float | None
    tolerance_pct: float | None
    package: str | None
    mounting: str | None
    pins: int | None = _count()
    mass_g: float | None
    area_mm2: float | None
    ratings: dict[str, float] | None = Field(sa_column=Column(JSON(none_as_null=True)))
    knee_temp_c: float | None
    max_temp_c: float | None
    power_at_max_temp_w: float | None
    theta_c_per_w: float | None
    lambda0_fit: float | None
    lambda0_min_fit: float | None
    lambda0_max_fit: float | None
    kp_table: str | None
    ke_table: str | None
    factors: str | None
    maker_fit: float | None
    law: str | None
    storage_ratio: float | None
    repair_hours: float | None
    open_pct: float | None
    short_pct: float | None
    drift_pct: float | None
    mil_style: str | None
    mil_quality: str | None
    parameters: dict[str, str] | None = Field(sa_column=Column(JSON(none_as_null=True)))
    estimated: str | None
    source: str


class KpPoints(Stored, table=True):
    kp_table: str = Field(primary_key=True)
    load: float = Field(primary_key=True)
    temperature_c: float = Field(primary_key=True)
    kp: float
    source: str


class KePoints(Stored, table=True):
    ke_table: str = Field(primary_key=True)
    environment: str = Field(primary_key=True)
    ke: float
    source: str


class Offers(Stored, table=True):
    """Offers. `supplier` and `sku` are empty for a type's own price."""

    type: str = Field(primary_key=True)
    supplier: str = Field(primary_key=True, index=True)
    sku: str = Field(primary_key=True)
    sku_key: str | None = Field(index=True)
    price_breaks: str
    currency: str
    price_per: str | None
    pack_size: int | None = _count()
    moq: int | None = _count()
    multiple: int | None = _count()
    stock: int | None = _count()
    lead_days: float | None
    date: str | None
    estimated: bool | None
    source: str


class Rates(Stored, table=True):
    """Exchange rates: one `currency` buys `rate` of `to_currency`."""

    currency: str = Field(primary_key=True)
    to_currency: str = Field(primary_key=True)
    rate: float
    date: str | None
    source: str


class Settings(Stored, table=True):
    """The catalogue's currency, and its one-off costs, each in a `currency` of its own."""

    setting: str = Field(primary_key=True)
    value: str
    currency: str | None
    estimated: bool | None
    source: str | None


class Listings(Stored, table=True):
    """What sellers list, from `catalog sync`. `added` is the history entry that wrote the row."""

    __table_args__ = (Index("ix_listings_value", "family", "value", "stock"),)

    sku: str = Field(primary_key=True)
    seller: str = Field(primary_key=True)
    mpn: str
    mpn_key: str = Field(sa_column=Column(_ORDERED, nullable=False, index=True))
    manufacturer: str
    family: str
    technology: str
    value: float | None
    tolerance_pct: float | None
    ratings: str
    package: str
    mounting: str
    pins: int | None = _count()
    max_temp_c: float | None
    grade: str
    lifecycle: str
    parameters: str
    price_breaks: str
    currency: str
    moq: int = _count(nullable=False)
    multiple: int = _count(nullable=False)
    fee: float
    stock: int | None = _count()
    lead_days: float | None
    date: str
    added: int
    whole: bool


class Makers(Stored, table=True):
    """How many listings each seller has of each maker: a summary of `Listings`."""

    seller: str = Field(primary_key=True)
    manufacturer: str = Field(primary_key=True)
    family: str = Field(primary_key=True)
    technology: str = Field(primary_key=True)
    listings: int
    described: int


class Replaced(Stored, table=True):
    """The listings that a sync replaced, compressed in batches, for `undo`."""

    entry: int = Field(primary_key=True)
    batch: int = Field(primary_key=True)
    rows: bytes


class History(Stored, table=True):
    """One row for each command that changed something, with the digest of the content after it.

    `edits` and `starter` are compressed JSON, so that a large import stays one small row.
    `starter` is the starter data as then merged: the base for the next merge. `starter_edition`
    names it. `token` stands in the digest for the listings that the command changed.
    """

    number: int = Field(primary_key=True, sa_column_kwargs={"autoincrement": False})
    time: str
    user: str
    action: str
    reason: str
    summary: str
    undoes: int | None
    digest: str
    edits: bytes
    starter: bytes | None
    starter_edition: str | None
    token: bytes | None
