"""`relopt allocate`."""

import sys
from enum import StrEnum
from math import log
from typing import TYPE_CHECKING, Annotated

from typer import BadParameter, Exit, Option

from ..tables.errors import InputError, Place, suggest
from .console import fail, warn
from .design_options import CONDITIONS, DESIGN, READING, TARGETS, Source, takes
from .options import Format, FormatOption

if TYPE_CHECKING:
    from ..design.allocation import Allocation, Claim, Spares

_FIGURES = {"fit": "fit", "mttf": "mttf_hours", "p": "reliability"}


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
    from ..design.allocation import Spares
    from ..report.allocation import allocation_csv, allocation_document
    from ..report.documents import json_text
    from .delivery import TARGET_NOT_MET
    from .screens.allocation import show_allocation

    if (kind is Kind.WARM) != (waiting_ratio is not None):
        raise BadParameter("it goes with --spares warm", param_hint="--waiting-ratio")
    if kind is Kind.HOT and switch != 1:
        raise BadParameter("hot spares have no switch; see --spares", param_hint="--switch")
    if count and named:
        raise BadParameter("give --blocks or --block, not both", param_hint="--blocks")
    spares = Spares(waiting_ratio or float(kind is Kind.HOT), switch)
    if texts := named or [f"block {number + 1}" for number in range(count or 0)]:
        allocation = _among_given(source, texts, by, spares)
    else:
        allocation = _within_design(source, by, spares)
    if output_format is Format.JSON:
        sys.stdout.write(json_text(allocation_document(allocation)))
    elif output_format is Format.CSV:
        sys.stdout.write(allocation_csv(allocation))
    else:
        show_allocation(allocation)
    if allocation.out_of_reach:
        fail(f"no number of spares is enough for {', '.join(allocation.out_of_reach)}")
        raise Exit(TARGET_NOT_MET)


def _within_design(source: Source, by: Way | None, spares: "Spares") -> "Allocation":
    from ..design.allocation import allocate, design_claims
    from ..design.assumptions import warnings_of
    from ..design.predict import predict

    with source.opened() as design:
        prediction = predict(design)
        for warning in warnings_of(prediction):
            warn(warning)
        if not design.blocks:
            warn("the design has no blocks; name them in its `block` column or its design file")
        claims = design_claims(prediction, spares)
        return allocate(claims, design.goal, prediction.hours, by or Way.RATE)


def _among_given(
    source: Source, texts: list[str], by: Way | None, spares: "Spares"
) -> "Allocation":
    from ..design.allocation import allocate
    from ..design.settings import Conditions, Goal, checked

    given = {key: value for key, value in source.given.items() if value not in (None, [])}
    if given.keys() - {"hours", "catalog", *TARGETS}:
        raise BadParameter("it takes no design and no conditions but --hours", param_hint="--block")
    goal = checked(Goal, {key: given[key] for key in given.keys() & TARGETS.keys()})
    hours = checked(Conditions, {key: given[key] for key in given.keys() & {"hours"}}).hours
    claims = []
    for text in texts:
        try:
            claims.append(_claim(text, hours, spares))
        except InputError as error:
            raise error.located(Place(f"--block {text}")) from None
    usual = Way.COUNT if any(claim.parts for claim in claims) else Way.EQUAL
    return allocate(claims, goal, hours, by or usual)


def _claim(text: str, hours: float, spares: "Spares") -> "Claim":
    """Read "psu=100,fit=2000"."""
    from ..design.allocation import Claim
    from ..design.model import FIT_PER_HOUR
    from ..design.settings import BlockRules, checked

    head, _, figure = text.partition(",")
    name, sign, parts = (word.strip() for word in head.partition("="))
    key, has_value, value = (word.strip() for word in figure.casefold().partition("="))
    counted = parts.isdecimal() and len(parts) < 12 and int(parts) > 0
    if not name or (sign and not counted) or (figure and not has_value) or "=" in value:
        remedy = "Write a name, its number of parts and one figure, as in psu=100,fit=2000."
        raise InputError("cannot read the block", remedy=remedy)
    if figure and key not in _FIGURES:
        raise InputError(f"unknown key '{key}'", remedy=suggest(key, _FIGURES))
    rules, hazard = checked(BlockRules, {_FIGURES[key]: value} if figure else {}), None
    if rules.fit is not None:
        hazard = rules.fit * hours / FIT_PER_HOUR
    elif rules.mttf_hours:
        hazard = hours / rules.mttf_hours
    elif rules.reliability:
        hazard = -log(rules.reliability)
    return Claim(name, int(parts) if parts else None, hazard, spares=spares)
