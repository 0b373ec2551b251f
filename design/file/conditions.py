"""The conditions of a design, and the phases of its mission."""

from typing import Annotated, Literal

from pydantic import Field

from .settings import (
    Amount,
    Celsius,
    Count,
    Flag,
    Folded,
    Hours,
    Number,
    Positive,
    Rise,
    Section,
    Share,
)


class Conditions(Section):
    """How the product is used and how its failure rate is worked out."""

    hours: Hours = 1000.0
    environment: str = "lab"
    temp_c: Celsius = 25.0
    hot_zone_rise_c: Rise = 0.0
    air_rise_c: Rise = 0.0
    supply_v: Positive | None = None
    quantity: Annotated[Count, Field(ge=1, le=10**7)] = 100
    method: Annotated[str, Folded] = "lambda"
    profile: Annotated[str, Folded] = ""
    process_factor: Annotated[Number, Field(ge=1, le=8)] | None = None
    ruggedising_factor: Annotated[Number, Field(ge=1, le=2)] | None = None
    derating: str = "default"
    lambda0: Annotated[Literal["min", "mean", "max"], Folded] = "mean"
    depth: Annotated[Literal["refined", "rough"], Folded] = "refined"
    operating_factor: Positive = 2.5
    law: Annotated[Literal["exponential", "dn"], Folded] = "exponential"
    dn_reference_hours: Hours = 10_000.0
    dn_cv: Annotated[Number, Field(ge=0.05, le=5)] = 1.0
    shock_mounts: Flag = False
    maintenance: Flag = False
    cycles: Amount = 0.0
    failure_per_cycle: Share = 0.0
    placement_cost: Amount = 0.0
    joint_cost: Amount | None = None
    part_cost: Amount | None = None
    change_cost: Amount | None = None
    respin_cost: Amount | None = None
    cross_check: Flag = False
    strict: Flag = False


class Phase(Section):
    """One stretch of the mission. What it leaves out comes from the conditions or the profile.

    `thermal_cycles` counts those within the phase's `hours`.
    """

    name: str = ""
    hours: Hours
    temp_c: Celsius | None = None
    environment: str | None = None
    on: Flag = True
    humidity_pct: Annotated[Number, Field(ge=0, le=100)] | None = None
    thermal_cycles: Amount | None = None
    swing_c: Rise | None = None
    cycle_hours: Hours | None = None
    peak_c: Celsius | None = None
    vibration_grms: Annotated[Number, Field(ge=0, le=100)] | None = None
    application_factor: Annotated[Number, Field(ge=1, le=10)] | None = None
    chemical_factor: Annotated[Number, Field(ge=0, le=16)] | None = None
