"""The kinds of setting. A design file, flags and BOM cells are checked by the same models."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from ...reliability.laws import parse_law
from ...tables.errors import InputError, suggest
from ...tables.quantities import parse_flag, parse_hours, parse_number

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


class Section(BaseModel):
    # Built on first use, so that a run pays only for the models that it needs.
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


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
