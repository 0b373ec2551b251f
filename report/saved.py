"""Read a result that `predict` or `choose` saved as JSON."""

import json
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from ..prediction.assumptions import Assumption
from ..prediction.comparison import Outcome, placement
from ..tables.errors import InputError, Place
from ..tables.text import read_text
from .documents.common import FORMAT

_REMEDY = "Save one with `relopt predict` or `relopt choose` and `-o result.json`."


class _Line(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)

    refs: list[str] = Field(min_length=1)
    fitting: str
    value: float | None
    failure_rate_fit: float
    cost: float | None


class _Moment(BaseModel):
    hours: float = Field(ge=0, le=1e18)
    reliability: float = Field(ge=0, le=1)


class _Result(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)

    format: int
    hours: float = Field(gt=0)
    method: str
    reliability: float = Field(ge=0, le=1)
    failure_rate_fit: float = Field(ge=0)
    cost: float | None
    currency: str
    lines: list[_Line]
    provenance: dict[str, Any]
    curve: list[_Moment] = Field(min_length=1)
    assumptions: list[Assumption]
    notes: list[str]


def read_outcome(path: Path) -> Outcome:
    try:
        document = json.loads(read_text(path))
    except json.JSONDecodeError as error:
        raise InputError(
            f"this is not JSON ({error.msg})", Place(str(path), error.lineno), _REMEDY
        ) from None
    except (RecursionError, ValueError):
        raise InputError("this is not a saved result", Place(str(path)), _REMEDY) from None
    version = document.get("format") if isinstance(document, dict) else None
    if isinstance(version, int) and version > FORMAT:
        raise InputError(
            f"format {version} is from a newer release", Place(str(path)), "Upgrade relopt."
        )
    try:
        result = _Result.model_validate(document)
    except ValidationError as error:
        key = ".".join(map(str, error.errors()[0]["loc"])) or "the document"
        raise InputError(
            f"this is not a saved result: {key} is missing or wrong", Place(str(path)), _REMEDY
        ) from None
    placements = {
        ref: placement(line.fitting, line.value, line.failure_rate_fit, line.cost, len(line.refs))
        for line in result.lines
        for ref in line.refs
    }
    return Outcome(
        name=path.name,
        placements=placements,
        curve=tuple((moment.hours, moment.reliability) for moment in result.curve),
        assumptions=result.assumptions,
        **result.model_dump(exclude={"format", "lines", "curve", "assumptions"}),
    )
