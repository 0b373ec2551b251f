"""What a design file says of parts, blocks and measures."""

import re
from typing import Annotated, Literal

from pydantic import BeforeValidator, ConfigDict, Field

from .settings import (
    Amount,
    Celsius,
    Count,
    Flag,
    Folded,
    Hours,
    LawText,
    Names,
    Probability,
    Rise,
    Section,
    Share,
    Units,
)


def _keywords(value: object) -> object:
    return re.findall(r"[^\s;,|/+]+", value.casefold()) if isinstance(value, str) else value


Lever = Annotated[Literal["parallel", "series", "quad", "active", "standby", "share"], Folded]
Arrangement = Literal[
    "single",
    "parallel",
    "series",
    "quad",
    "quad-bridged",
    "active",
    "standby",
    "share-parallel",
    "share-series",
]


class PartRules(Section):
    """What the designer says of some parts. Any other key must name a stress or a rating."""

    model_config = ConfigDict(extra="allow")

    temp_c: Celsius | None = None
    lock: Flag = False
    type: str = ""
    groups: Names = ()
    alternates: Names = ()
    block: str = ""
    price: Amount | None = None
    pins: Annotated[Count, Field(le=100_000)] | None = None
    fit: Amount | None = None
    law: LawText = ""
    redundancy: Annotated[tuple[Lever, ...], BeforeValidator(_keywords)] = ()
    max_units: Units | None = None
    arrangement: Annotated[Arrangement, Folded] = "single"
    units: Units | None = None
    spares: Names = ()
    tolerates_drift: Flag = False
    waiting_ratio: Share = 0.0
    switch_reliability: Share = 1.0
    modes: Annotated[tuple[str, ...], BeforeValidator(_keywords)] = ()
    mode_costs: dict[str, Amount] = {}


class BlockRules(Section):
    """A block: what it holds, and how it is backed up. Any other key must name a stress."""

    model_config = ConfigDict(extra="allow")

    parts: str | list[str] = ""
    parent: str = ""
    temp_rise_c: Rise = 0.0
    lock: Flag = False
    design: str = ""
    fit: Amount | None = None
    mttf_hours: Hours | None = None
    reliability: Probability | None = None
    law: LawText = ""
    cost: Amount | None = None
    mass_g: Amount | None = None
    area_mm2: Amount | None = None
    parallel: Flag = False
    units: Units = 1
    max_units: Units | None = None
    needed: Units = 1
    spares: Annotated[Literal["hot", "warm", "cold"], Folded] = "hot"
    waiting_ratio: Share | None = None
    switch_reliability: Share = 1.0


class Measure(Section):
    """Something that can be bought for the whole board or a block, such as a fan."""

    cost: Amount
    block: str = ""
    temp_drop_c: Rise = 0.0
    shock_mounts: Flag = False
    fit: Amount = 0.0
    mass_g: Amount = 0.0
    area_mm2: Amount = 0.0
    fitted: Flag = False
