"""`relopt choose`."""

from pathlib import Path
from typing import Annotated

from typer import BadParameter, Exit, Option

from .console import warn
from .design_options import (
    CONDITIONS,
    DESIGN,
    LIMITS,
    READING,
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
from .options import Format, FormatOption


@takes(DESIGN, TARGETS, SPENDING, CONDITIONS, LIMITS, SUPPLY, READING, SOLVING)
def choose(
    source: Source,
    model: Annotated[
        Path | None,
        Option("--write-model", metavar="FILE", help="Write the program as .lp or .mps."),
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
    from ..design.assumptions import warnings_of
    from ..optimizer.choose import choose
    from ..optimizer.goals import has_goal
    from ..report.files import check_outputs
    from .delivery import TARGET_NOT_MET, deliver
    from .screens.choice import show_choice
    from .solving import solving

    outputs = outputs or []
    with source.opened() as design:
        if not has_goal(design):
            raise BadParameter(
                "give a goal, such as --target 0.99 or --budget 20", param_hint="--target"
            )
        check_outputs(outputs, design.inputs)
        check_outputs([model] if model else [], design.inputs, (".lp", ".mps"))
        with solving(source) as effort:
            result = choose(design, effort, model)
        failed = result.status == "infeasible"
        withheld = [
            path for path in outputs if failed and path.suffix.casefold() in (".csv", ".xlsx")
        ]
        for path in withheld:
            warn(f"{path} was not written: no BOM meets the goal")
        deliver(
            result,
            lambda: show_choice(result, everything=everything),
            output_format,
            [path for path in outputs if path not in withheld],
            [*warnings_of(result.chosen), *result.warnings],
            order=result.chosen.order if order and not failed else None,
            effort=effort,
        )
        if failed:
            raise Exit(TARGET_NOT_MET)
