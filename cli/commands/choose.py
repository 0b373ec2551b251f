"""`relopt choose`."""

from pathlib import Path
from typing import Annotated

from typer import BadParameter, Exit, Option

from ... import api
from ...report.terminal.console import warn
from ..delivery import TARGET_NOT_MET, deliver
from ..design_options import (
    CHECKING,
    CONDITIONS,
    DESIGN,
    LIMITS,
    ONE_OFF,
    READING,
    REPLACEMENTS,
    SOLVING,
    SPENDING,
    SUPPLY,
    TARGETS,
    AllOption,
    OrderOption,
    OutputsOption,
    Source,
    takes,
)
from ..options import Format, FormatOption
from ..solving import solving


@takes(
    DESIGN,
    TARGETS,
    SPENDING,
    CONDITIONS,
    LIMITS,
    SUPPLY,
    REPLACEMENTS,
    ONE_OFF,
    READING,
    CHECKING,
    SOLVING,
)
def choose(
    source: Source,
    model: Annotated[
        Path | None,
        Option(
            "--write-model",
            metavar="FILE",
            help="Write the program as .lp or .mps.",
            rich_help_panel="Solver",
        ),
    ] = None,
    everything: AllOption = False,
    order: OrderOption = False,
    output_format: FormatOption = Format.TABLE,
    outputs: OutputsOption = None,
) -> None:
    """Choose the cheapest parts that meet a reliability target.

    With --budget and no target, it finds the most reliable design instead. -o with .csv or .xlsx
    writes the new BOM; with --order, .csv is the order list. The exit code is 3 if the goal cannot
    be met.

    Example: relopt choose bom.csv --target 0.99 -o chosen.csv
    """
    outputs = outputs or []
    with solving(source) as effort, source.opened(outputs) as design:
        if not design.goal.is_set:
            problem = "give a goal, such as --target 0.99 or --budget 20"
            raise BadParameter(problem, param_hint="--target")
        result = api.choose(design, model_path=model, **effort.arguments)
        failed = result.status == "infeasible"
        for path in [p for p in outputs if failed and p.suffix.casefold() in (".csv", ".xlsx")]:
            warn(f"{path} was not written: no BOM meets the goal")
            outputs.remove(path)
        order = order and not failed
        deliver(result, output_format, outputs, everything, order=order, effort=effort)
    if failed:
        raise Exit(TARGET_NOT_MET)
