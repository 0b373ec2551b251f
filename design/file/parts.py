"""What a design file says of parts, blocks and measures."""

import re
from collections.abc import Iterable
from typing import Annotated, Literal

from pydantic import BeforeValidator, ConfigDict, Field

from ...tables.errors import InputError
from ...tables.quantities import parse_quantity
from .settings import (
    Amount,
    Celsius,
    Count,
    Flag,
    Folded,
    Hours,
    LawText,
    Names,
    Number,
    Positive,
    Probability,
    Rise,
    Section,
    Share,
    Units,
)

# What a line may say of its part as built. None of it holds for a replacement.
RATE_KEYS = (
    "fit", "law", "fit_temp_c", "fit_ea_ev", "fit_voltage_ratio", "fit_voltage_exponent",
    "fit_source", "test_device_hours", "test_failures", "test_temp_c", "test_confidence",
)  # fmt: skip
LIFE_KEYS = (
    "endurance_hours", "endurance_temp_c", "endurance_ripple_a", "b10_operations", "l10_hours",
    "l10_temp_c",
)  # fmt: skip
FIGURE_KEYS = (*RATE_KEYS, *LIFE_KEYS)
# What it may say of how any part is used there.
DUTY_KEYS = ("operations_per_hour", "placement_factor")
# Those of them that are bare numbers, which a BOM writes with its own decimal mark.
NUMBER_KEYS = tuple(
    key
    for key in (*FIGURE_KEYS, *DUTY_KEYS)
    if key not in ("law", "fit_source") and not key.endswith(("_hours", "_a"))
)


def _amperes(value: object) -> object:
    try:
        return parse_quantity(value, "A") if isinstance(value, str) else value
    except InputError as error:
        raise ValueError(str(error)) from error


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
    fit_temp_c: Celsius | None = None
    fit_ea_ev: Amount | None = None
    fit_voltage_ratio: Positive | None = None
    fit_voltage_exponent: Amount | None = None
    fit_source: str = ""
    test_device_hours: Hours | None = None
    test_failures: Count | None = None
    test_temp_c: Celsius | None = None
    test_confidence: Probability | None = None
    endurance_hours: Hours | None = None
    endurance_temp_c: Celsius | None = None
    endurance_ripple_a: Annotated[Positive, BeforeValidator(_amperes)] | None = None
    b10_operations: Positive | None = None
    l10_hours: Hours | None = None
    l10_temp_c: Celsius | None = None
    operations_per_hour: Amount | None = None
    placement_factor: Annotated[Number, Field(ge=1, le=2.5)] | None = None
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

    def stated(self, keys: Iterable[str]) -> dict[str, float | str]:
        """Return those of the keys that have a value."""
        return {key: value for key in keys if (value := getattr(self, key)) not in (None, "")}

    @property
    def has_own_figure(self) -> bool:
        """Tell whether the line gives its part's failure rate, which no other type's can rival."""
        return self.fit is not None or bool(self.law) or self.test_device_hours is not None

    @property
    def offers_choices(self) -> bool:
        """Tell whether the designer has named ways in which the line may change."""
        return bool(self.alternates or self.groups or self.redundancy or self.mode_costs)

    def without_figures(self) -> "PartRules":
        """Return the rules that still hold once the part is replaced."""
        fields = PartRules.model_fields
        return self.model_copy(update={key: fields[key].default for key in FIGURE_KEYS})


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
