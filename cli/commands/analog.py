"""`relopt analog`."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

from typer import BadParameter, Option

from ... import api
from ..delivery import deliver
from ..design_options import CONDITIONS, DESIGN, READING, Source, takes
from ..options import Format, FormatOption


@takes(DESIGN, CONDITIONS, READING)
def analog(
    source: Source,
    observed: Annotated[
        str, Option("--observed", metavar="TIME", help="The MTTF observed on the analogue.")
    ],
    analog_design: Annotated[
        Path | None, Option("--analog", metavar="DESIGN", help="The analogue's BOM or design file.")
    ] = None,
    analog_parts: Annotated[
        int | None,
        Option("--analog-parts", metavar="N", min=1, max=10**9, help="Or its number of parts."),
    ] = None,
    parts: Annotated[
        int | None,
        Option("--parts", metavar="N", min=1, max=10**9, help="In place of DESIGN: its parts."),
    ] = None,
    output_format: FormatOption = Format.TABLE,
) -> None:
    """Estimate the MTTF of DESIGN from that of a similar product.

    \b
    Example: relopt analog --observed 1500 --analog-parts 8200 --parts 6500
             relopt analog new.csv --analog old.csv --observed 5y
    """
    if (analog_design is None) == (analog_parts is None):
        raise BadParameter("give either it or --analog-parts", param_hint="--analog")
    if parts and any(source.given[key] for key in DESIGN):
        raise BadParameter("give a design or its number of parts, not both", param_hint="--parts")
    other = Source({**source.given, **dict.fromkeys(DESIGN), "design": analog_design})
    with (
        nullcontext(parts) if parts else source.opened() as new,
        nullcontext(analog_parts) if analog_parts else other.opened() as similar,
    ):
        deliver(api.analog(new, similar, observed), output_format)
