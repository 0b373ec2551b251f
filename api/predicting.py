"""Predict, compare and allocate."""

from collections.abc import Iterable
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from ..design.file.conditions import Conditions
from ..design.file.goals import Goal
from ..design.file.settings import checked
from ..design.model import Design
from ..optimizer.choose import Choice
from ..prediction import allocation, comparison
from ..prediction.allocation import Allocation, Spares
from ..prediction.analog import Analogy, Product, from_analog, product_of
from ..prediction.assumptions import warnings_of
from ..prediction.comparison import Comparison, Outcome
from ..prediction.indicators import Indicators
from ..prediction.indicators import indicators as indicators_of
from ..prediction.predict import Prediction, predict
from ..report.files import inputs_of
from ..report.saved import read_outcome
from .arguments import FilePath, Time, hours, listed

Side = Prediction | Choice | FilePath


def indicators(
    prediction: Prediction,
    *,
    times: Time | Iterable[Time] = (),
    gamma_pct: float = 95.0,
    repair_within_hours: Time = 1.0,
    side_by_side: bool = False,
) -> Indicators:
    """Work out the further indicators. By default P(t) is given around the mission time."""
    return indicators_of(
        prediction,
        times=[hours(time) for time in listed(times)],
        gamma_pct=gamma_pct,
        repair_within_hours=hours(repair_within_hours),
        side_by_side=side_by_side,
    )


def compare(a: Side, b: Side, *, names: tuple[str, str] = ("", "")) -> Comparison:
    """Set two results side by side. A path names one saved as JSON."""
    (first, first_inputs), (second, second_inputs) = map(_outcome, (a, b), names)
    return replace(comparison.compare(first, second), inputs=(*first_inputs, *second_inputs))


def _outcome(result: Side, name: str) -> tuple[Outcome, tuple[Path, ...]]:
    if isinstance(result, str | PathLike):
        return read_outcome(Path(result)), (Path(result),)
    prediction = result if isinstance(result, Prediction) else result.chosen
    return comparison.outcome_of(prediction, name), inputs_of(result)


def allocate(
    design: Design,
    *,
    by: str = "rate",
    waiting_ratio: float = 1.0,
    switch_reliability: float = 1.0,
) -> Allocation:
    """Share the design's goal among its blocks: "equal", by part "count" or by predicted "rate".

    New spares wait at `waiting_ratio` times the working rate: 1 is hot and 0 is cold.
    """
    prediction = predict(design)
    claims = allocation.design_claims(prediction, Spares(waiting_ratio, switch_reliability))
    shared = allocation.allocate(claims, design.goal, prediction.hours, by)
    lone = "the design has no blocks; name them in its `block` column or its design file"
    warnings = (*warnings_of(prediction), *[lone] * (not design.blocks))
    return replace(shared, inputs=design.inputs, warnings=warnings)


def allocate_blocks(
    blocks: str | Iterable[str],
    *,
    by: str | None = None,
    hours: Time = 1000.0,
    waiting_ratio: float = 1.0,
    switch_reliability: float = 1.0,
    **goal: Any,
) -> Allocation:
    """Share a goal among blocks that are written as "psu=100,fit=2000"."""
    wanted, mission = checked(Goal, goal), checked(Conditions, {"hours": hours}).hours
    spares = Spares(waiting_ratio, switch_reliability)
    claims = [allocation.read_claim(text, mission, spares) for text in listed(blocks)]
    usual = "count" if any(claim.parts for claim in claims) else "equal"
    return allocation.allocate(claims, wanted, mission, by or usual)


def analog(new: Design | int, similar: Design | int, observed_mttf_hours: Time) -> Analogy:
    """Estimate a mean life from a similar product's. A number stands for a count of parts."""
    observed = hours(observed_mttf_hours)
    sides = [predict(each) if isinstance(each, Design) else each for each in (new, similar)]
    products = (Product("", each) if isinstance(each, int) else product_of(each) for each in sides)
    predicted = [each for each in sides if isinstance(each, Prediction)]
    return replace(
        from_analog(*products, observed_mttf_hours=observed),
        inputs=tuple(path for each in predicted for path in each.design.inputs),
        warnings=tuple(f"{p.design.name}: {text}" for p in predicted for text in warnings_of(p)),
    )
