"""What a design file may say. Flags and BOM cells are checked by the same models."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, Literal, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from ..reliability.laws import parse_law
from ..tables.errors import InputError, suggest
from ..tables.quantities import parse_flag, parse_hours, parse_number

FORMAT = 1
MOST_UNITS = 16
Model = TypeVar("Model", bound="Section")


def _number(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("a number is needed")
    return _parsed(parse_number, value)


def _parsed(parse: Any, value: object) -> object:
    try:
        return parse(value) if isinstance(value, str) else value
    except InputError as error:
        raise ValueError(str(error)) from error


def _words(value: object) -> object:
    return (
        re.findall(r"[^;,|\s][^;,|]*?(?=\s*(?:[;,|]|$))", value)
        if isinstance(value, str)
        else value
    )


def _keywords(value: object) -> object:
    return re.findall(r"[^\s;,|/+]+", value.casefold()) if isinstance(value, str) else value


def _folded(value: object) -> object:
    return value.strip().casefold() if isinstance(value, str) else value


def _probability(value: float) -> float:
    if not 0 < value < 1:
        raise ValueError("give a probability above 0 and below 1, such as 0.99")
    return value


def _law(value: object) -> object:
    _parsed(parse_law, value)
    return value


Folded = BeforeValidator(_folded)
Number = Annotated[float, BeforeValidator(_number), Field(allow_inf_nan=False, le=1e15)]
Positive = Annotated[Number, Field(ge=1e-15)]
Amount = Annotated[Number, Field(ge=0)]
Share = Annotated[Number, Field(ge=0, le=1)]
Probability = Annotated[Number, AfterValidator(_probability)]
Celsius = Annotated[Number, Field(gt=-273, le=1000)]
Rise = Annotated[Number, Field(ge=0, le=500)]
Count = Annotated[int, BeforeValidator(_number), Field(ge=0, le=10**9)]
Units = Annotated[Count, Field(ge=1, le=MOST_UNITS)]
Hours = Annotated[Positive, BeforeValidator(lambda value: _parsed(parse_hours, value))]
Flag = Annotated[bool, BeforeValidator(lambda value: _parsed(parse_flag, value))]
Names = Annotated[tuple[str, ...], BeforeValidator(_words)]
LawText = Annotated[str, BeforeValidator(_law)]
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


class Section(BaseModel):
    # Built on first use, so that a run pays only for the models that it needs.
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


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
    strict: Flag = False


class Goal(Section):
    """What `choose` aims at. Money is per board."""

    target: Probability | None = None
    mttf_hours: Hours | None = None
    max_fit: Positive | None = None
    budget: Amount | None = None
    failure_cost: Amount | None = None


class Limits(Section):
    """What `choose` must respect beside the goal."""

    max_mass_g: Amount | None = None
    max_area_mm2: Amount | None = None
    max_changes: Count | None = None
    keep_footprint: Flag = False
    in_stock: Flag = False
    max_lead_days: Amount | None = None
    no_obsolete: Flag = False
    suppliers: Names = ()
    mix: Flag = False


class Phase(Section):
    """One stretch of the mission. What it leaves out comes from the conditions."""

    name: str = ""
    hours: Hours
    temp_c: Celsius | None = None
    environment: str | None = None
    on: Flag = True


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


class Header(Section):
    """The top level of a design file. Its tables are checked one by one, to place their errors."""

    format: Count = FORMAT
    name: str = ""
    bom: str = ""
    sheet: str | int | None = None
    columns: dict[str, str] = {}
    conditions: dict[str, Any] = {}
    goal: dict[str, Any] = {}
    limits: dict[str, Any] = {}
    phases: list[dict[str, Any]] = []
    parts: dict[str, dict[str, Any]] = {}
    blocks: dict[str, dict[str, Any]] = {}
    measures: dict[str, dict[str, Any]] = {}


class SettingError(InputError):
    """A bad setting. The caller knows where `key` was written, and adds the place."""

    def __init__(self, key: str, problem: str, remedy: str = "") -> None:
        super().__init__(problem, remedy=remedy)
        self.key = key


def checked(model: type[Model], values: Mapping[str, object]) -> Model:
    """Build `model`, or raise a SettingError that says in plain words what is wrong."""
    try:
        return model.model_validate(dict(values))
    except ValidationError as error:
        faults = error.errors()
        # A misspelt key also makes the right one missing; the misspelling is the cause.
        fault = next((f for f in faults if f["type"] == "extra_forbidden"), faults[0])
    key = str(fault["loc"][0])
    if fault["type"] == "extra_forbidden":
        raise SettingError(key, f"unknown key '{key}'", suggest(key, model.model_fields))
    if fault["type"] == "missing":
        raise SettingError(key, f"'{key}' is missing", "Add it.")
    reason = fault["msg"].removeprefix("Value error, ").replace("Input should", "It must")
    reason = reason.replace("than or equal to 0.000000000000001", "than 0").rstrip(".")
    raise SettingError(
        key, f"{key} cannot be {fault['input']!r}", f"{reason[0].upper()}{reason[1:]}."
    )
