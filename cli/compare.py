"""`relopt compare`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, BadParameter, Exit, Option

from ..tables.errors import suggest
from .console import fail, warn
from .design_options import (
    CONDITIONS,
    DESIGN,
    READING,
    TARGETS,
    AllOption,
    OutputsOption,
    Source,
    pairs,
    takes,
)
from .options import Format, FormatOption

if TYPE_CHECKING:
    from ..design.comparison import Outcome

_WHAT_IF = {
    "qty": "quantity",
    "temp": "temp_c",
    "env": "environment",
    "supplier": "suppliers",
    "catalog": "catalog",
    "hours": "hours",
    "method": "method",
    "derating": "derating",
    "lambda0": "lambda0",
    "target": "target",
}


@takes({"example": DESIGN["example"]}, TARGETS, CONDITIONS, READING)
def compare(
    source: Source,
    a: Annotated[
        Path | None, Argument(metavar="[A]", help="A design, or a result saved as .json.")
    ] = None,
    b: Annotated[Path | None, Argument(metavar="[B]", help="Another. Default: A again.")] = None,
    what_if: Annotated[
        list[str] | None,
        Option("--what-if", metavar="KEY=VALUE", help=f"Change B: {', '.join(_WHAT_IF)}."),
    ] = None,
    swap: Annotated[
        list[str] | None, Option("--swap", metavar="REFS=TYPE", help="Put another type into B.")
    ] = None,
    everything: AllOption = False,
    output_format: FormatOption = Format.TABLE,
    outputs: OutputsOption = None,
) -> None:
    """Set two designs side by side, or try a what-if on one.

    Designs are compared as built or, with a target, as chosen for it.

    Example: relopt compare bom.csv --what-if temp=60 --what-if qty=1000
    """
    from ..design.comparison import compare
    from ..report.files import check_outputs
    from .delivery import deliver
    from .screens.comparison import show_comparison

    altered = _alterations(pairs(what_if, "--what-if", "KEY=VALUE, as in temp=60"))
    swaps = pairs(swap, "--swap", "REFS=TYPE, as in C1-C4=my-type")
    if not (b or altered or swaps):
        raise BadParameter("give a second design, --what-if or --swap", param_hint="B")
    first = Source({**source.given, "design": a})
    second = Source({**first.given, **({"design": b} if b else {}), **altered})
    check_outputs(outputs or [], [first.path, second.path])
    outcome_a = _outcome(first, {}, [], outputs or [])
    outcome_b = _outcome(second, swaps, [*(what_if or []), *(swap or [])], outputs or [])
    result = compare(outcome_a, outcome_b)
    deliver(
        result,
        lambda: show_comparison(result, everything=everything),
        output_format,
        outputs or [],
        result.warnings,
    )


def _alterations(what_if: dict[str, str]) -> dict[str, Any]:
    for key in what_if.keys() - _WHAT_IF.keys():
        raise BadParameter(f"unknown key '{key}'. {suggest(key, _WHAT_IF)}", param_hint="--what-if")
    if "catalog" in what_if and not Path(what_if["catalog"]).is_file():
        raise BadParameter(f"there is no catalogue {what_if['catalog']}", param_hint="--what-if")
    return {
        _WHAT_IF[key]: Path(value) if key == "catalog" else value for key, value in what_if.items()
    }


def _outcome(
    source: Source, swaps: dict[str, str], altered: Sequence[str], outputs: Sequence[Path]
) -> "Outcome":
    from ..design.assumptions import warnings_of
    from ..design.comparison import outcome_of
    from ..design.predict import predict
    from ..optimizer.choose import choose
    from ..optimizer.swaps import swapped
    from ..report.answers import choice_answer
    from ..report.files import check_outputs
    from ..report.saved import read_outcome
    from .delivery import TARGET_NOT_MET

    if source.path.suffix.casefold() == ".json":
        if altered:
            raise BadParameter(
                "a saved result cannot be changed; name its design", param_hint="--what-if"
            )
        return read_outcome(source.path)
    with source.opened() as design:
        check_outputs(outputs, design.inputs)
        design = swapped(design, swaps)
        if any(source.given[key] is not None for key in TARGETS):
            choice = choose(design)
            if choice.status == "infeasible":
                fail(f"{design.name}: {choice_answer(choice)}")
                raise Exit(TARGET_NOT_MET)
            prediction = choice.chosen
        else:
            prediction = predict(design)
        for warning in warnings_of(prediction):
            warn(warning)
        return outcome_of(
            prediction, " with ".join(filter(None, [design.name, ", ".join(altered)]))
        )
