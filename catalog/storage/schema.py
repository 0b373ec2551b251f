"""The tables of a catalogue file. A change here needs a migration and a higher `FORMAT`.

Columns carry the names that they have in catalogue files. NULL means "not stated".
"""

from sqlalchemy import JSON, Column, Index, MetaData
from sqlmodel import Field, SQLModel

FORMAT = 1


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
    mpn_key: str | None = Field(index=True)
    manufacturer: str | None
    lifecycle: str | None
    value_min: float | None
    value_max: float | None
    tolerance_pct: float | None
    package: str | None
    mounting: str | None
    pins: int | None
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
    pack_size: int | None
    moq: int | None
    multiple: int | None
    stock: int | None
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
    setting: str = Field(primary_key=True)
    value: str


class History(Stored, table=True):
    """One row for each command that changed something, with the digest of the content after it.

    `edits` and `starter` are compressed JSON, so that a large import stays one small row.
    `starter` is the starter data as then merged: the base for the next merge.
    """

    number: int = Field(primary_key=True)
    time: str
    user: str
    action: str
    reason: str
    summary: str
    undoes: int | None
    digest: str
    edits: bytes
    starter: bytes | None
