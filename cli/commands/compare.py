"""`relopt compare`."""

from contextlib import ExitStack
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, BadParameter, Exit, Option

from ... import api
from ...report.terminal.console import fail, warn
from ..delivery import TARGET_NOT_MET, deliver
from ..design_options import (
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
from ..options import Format, FormatOption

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
    asked = pairs(what_if, "--what-if", "KEY=VALUE, as in temp=60")
    altered = _alterations(asked)
    swaps = pairs(swap, "--swap", "REFS=TYPE, as in C1-C4=my-type")
    if not (b or altered or swaps):
        raise BadParameter("give a second design, --what-if or --swap", param_hint="B")
    first = Source({**source.given, "design": a})
    second = Source({**first.given, **({"design": b} if b else {}), **altered})
    changes = asked | swaps
    if changes and _is_saved(second):
        problem = "a saved result cannot be changed; name its design"
        raise BadParameter(problem, param_hint="--what-if")
    with ExitStack() as stack:
        one = _side(stack, first, {}, outputs)
        other = _side(stack, second, swaps, outputs)
        name = _name(other.design, changes) if changes and not isinstance(other, Path) else ""
        deliver(api.compare(one, other, names=("", name)), output_format, outputs, everything)


def _alterations(what_if: dict[str, str]) -> dict[str, Any]:
    for key in what_if.keys() - _WHAT_IF.keys():
        near = "".join(f"Did you mean '{one}'? " for one in get_close_matches(key, _WHAT_IF, 1))
        problem = f"unknown key '{key}'. {near}Use one of: {', '.join(_WHAT_IF)}."
        raise BadParameter(problem, param_hint="--what-if")
    catalog = what_if.get("catalog")
    if catalog is not None and "://" not in catalog and not Path(catalog).is_file():
        raise BadParameter("there is no such catalogue", param_hint="--what-if")
    return {_WHAT_IF[key]: value for key, value in what_if.items()}


def _name(design: "api.Design", changes: dict[str, str]) -> str:
    """A catalogue's address is shown as it prints, without its password."""
    shown = changes | ({"catalog": str(design.catalog.path)} if "catalog" in changes else {})
    return f"{design.name} with {', '.join(f'{key}={value}' for key, value in shown.items())}"


def _is_saved(source: Source) -> bool:
    return source.path.suffix.casefold() == ".json"


def _side(
    stack: ExitStack, source: Source, swaps: dict[str, str], outputs: list[Path] | None
) -> "api.Prediction | Path":
    from ...report.answers import choice_answer

    if _is_saved(source):
        return source.path
    design = api.swap(stack.enter_context(source.opened(outputs)), swaps)
    choice = api.choose(design) if source.stated(*TARGETS) else None
    if choice and choice.status == "infeasible":
        fail(f"{design.name}: {choice_answer(choice)}")
        raise Exit(TARGET_NOT_MET)
    prediction = choice.chosen if choice else api.predict(design)
    for warning in api.warnings_of(prediction):
        warn(warning)
    return prediction
