"""`relopt allocate`."""

from enum import StrEnum
from typing import Annotated

from typer import BadParameter, Exit, Option

from ... import api
from ...report.terminal.console import fail
from ..delivery import TARGET_NOT_MET, deliver
from ..design_options import CONDITIONS, DESIGN, READING, TARGETS, Source, takes
from ..options import Format, FormatOption


class Way(StrEnum):
    EQUAL = "equal"
    COUNT = "count"
    RATE = "rate"


class Kind(StrEnum):
    HOT = "hot"
    WARM = "warm"
    COLD = "cold"


@takes(DESIGN, TARGETS, CONDITIONS, READING)
def allocate(
    source: Source,
    count: Annotated[
        int | None,
        Option("--blocks", metavar="N", min=1, max=10_000, help="In place of DESIGN: N blocks."),
    ] = None,
    named: Annotated[
        list[str] | None,
        Option(
            "--block",
            metavar="NAME[=PARTS][,KEY=VALUE]",
            help="In place of DESIGN: one block. KEY is fit, mttf or p. May be repeated.",
        ),
    ] = None,
    by: Annotated[
        Way | None,
        Option("--by", help="Default: rate for a design, count if parts are given, else equal."),
    ] = None,
    kind: Annotated[Kind, Option("--spares", help="How new spares wait.")] = Kind.HOT,
    waiting_ratio: Annotated[
        float | None,
        Option("--waiting-ratio", metavar="X", help="A warm spare's rate over the working one."),
    ] = None,
    switch: Annotated[
        float, Option("--switch", metavar="P", help="Chance that a change-over works.")
    ] = 1.0,
    output_format: FormatOption = Format.TABLE,
) -> None:
    """Share a target among blocks, and size their spares.

    The exit code is 3 if no number of spares brings a block up to its share.

    \b
    Example: relopt allocate --target 0.99 --blocks 4
             relopt allocate --mttf 3000 --block psu=100 --block radio=250
             relopt allocate relopt.toml --target 0.999 --by equal
    """
    if (kind is Kind.WARM) != (waiting_ratio is not None):
        raise BadParameter("it goes with --spares warm", param_hint="--waiting-ratio")
    if kind is Kind.HOT and switch != 1:
        raise BadParameter("hot spares have no switch; see --spares", param_hint="--switch")
    if count and named:
        raise BadParameter("give --blocks or --block, not both", param_hint="--blocks")
    spares = {
        "waiting_ratio": waiting_ratio or float(kind is Kind.HOT),
        "switch_reliability": switch,
    }
    if texts := named or [f"block {number + 1}" for number in range(count or 0)]:
        given = source.stated(*source.given.keys() - {"catalog"})
        if given.keys() - {"hours", *TARGETS}:
            problem = "it takes no design and no conditions but --hours"
            raise BadParameter(problem, param_hint="--block")
        allocation = api.allocate_blocks(texts, by=by, **spares, **given)
    else:
        with source.opened() as design:
            allocation = api.allocate(design, by=by or Way.RATE, **spares)
    deliver(allocation, output_format)
    if allocation.out_of_reach:
        fail(f"no number of spares is enough for {', '.join(allocation.out_of_reach)}")
        raise Exit(TARGET_NOT_MET)
