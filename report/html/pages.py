"""The pages of `predict`, `choose`, `frontier` and `compare`."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...design.provenance import provenance
from ...optimizer.changes import board_changes, changes_between
from ...optimizer.choose import Choice
from ...optimizer.frontier import Frontier
from ...prediction.assumptions import general_notes, ranked_assumptions, warnings_of
from ...prediction.comparison import Comparison
from ...prediction.cross_check import cross_check
from ...prediction.indicators import Indicators
from ...prediction.predict import Prediction
from .. import answers
from ..figures import conditions_text, counted, money, probability
from ..sections import choice as choosing
from ..sections.certainty import cross_check_section, range_text, wear_section
from ..sections.comparison import differences_table, sides_table
from ..sections.frontier import front_builds, front_warnings, steps_sections, targets_section
from ..sections.grounds import assumptions_section, provenance_table
from ..sections.layout import Section
from ..sections.order import order_sections
from ..sections.prediction import (
    excluded_texts,
    indicator_sections,
    parts_table,
    title_text,
    violations_section,
)
from . import charts
from .rendering import render

# A front of many points, each with its changes, would make the page of a large board enormous.
_MOST_CHANGES_PER_POINT = 100


def prediction_page(prediction: Prediction, more: Indicators, front: Frontier | None) -> str:
    return _design_page(
        answers.prediction_answer(prediction),
        {"As built": prediction},
        front,
        details=indicator_sections(prediction, more),
    )


def choice_page(choice: Choice, front: Frontier | None) -> str:
    after, found = choice.chosen, choice.status != "infeasible"
    changes = [
        *(f"- {step}" for step in board_changes(choice.as_built, after)),
        choosing.changes_table(choice.changes, after.currency),
        choosing.next_step_text(choice),
        f"Plausible failure rate: {range_text(after)}.",
    ]
    return _design_page(
        answers.choice_answer(choice),
        choosing.builds_of(choice),
        front,
        chosen=after if found else None,
        warnings=choice.warnings,
        first=[
            choosing.blocked_section(choice.blocked),
            Section("What to change" if found else "What the best design changes", changes),
        ],
        details=[
            choosing.stuck_section(choosing.UNREPAIRED, choice.unrepaired),
            wear_section(after),
        ],
    )


def frontier_page(front: Frontier) -> str:
    return _design_page(
        answers.frontier_answer(front),
        front_builds(front),
        front,
        picked=front.knee,
        warnings=front.warnings,
        details=[
            choosing.blocked_section(front.blocked),
            targets_section(front),
            *steps_sections(front),
        ],
    )


def _design_page(
    answer: str,
    builds: dict[str, Prediction],
    front: Frontier | None,
    *,
    details: Sequence[Section],
    first: Sequence[Section] = (),
    chosen: Prediction | None = None,
    picked: int | None = None,
    warnings: Sequence[str] = (),
) -> str:
    """The last of `builds` is the one whose parts, order and assumptions are listed."""
    name, build = list(builds.items())[-1]
    built = next(iter(builds.values()))
    design, order = build.design, build.order
    curves = {label: each.curve for label, each in builds.items()}
    small = [charts.contributors_chart(builds), charts.load_chart(build)] if build.lines else []
    return render(
        "design",
        title=title_text(build),
        subtitle=conditions_text(design),
        answer=answer,
        warnings=dict.fromkeys([*warnings_of(build), *warnings, *front_warnings(front)]),
        first=first,
        totals=choosing.totals_table(builds),
        front=_picker(front, chosen, picked) if front and len(front.points) > 1 else None,
        details=[
            *details,
            violations_section(build),
            cross_check_section(cross_check(build, None if build is built else built)),
        ],
        survival=charts.survival_chart(curves, design.goal.target),
        small_charts=[each for each in small if each],
        parts=Section(f"Parts, {name.lower()}", [parts_table(build), *excluded_texts(build)]),
        order=order_sections(order, name.lower()) if order.priced_total or order.items else [],
        grounds=[
            assumptions_section(ranked_assumptions(build), general_notes(build)),
            Section("To reproduce it", [provenance_table({"": provenance(design)})]),
        ],
    )


@dataclass(frozen=True)
class _Pick:
    label: str
    section: Section


def _picker(front: Frontier, chosen: Prediction | None, first: int | None) -> dict[str, object]:
    return {
        "chart": charts.frontier_chart(front, chosen),
        "picks": [_pick(front, index) for index in range(len(front.points))],
        "first": first,
    }


def _pick(front: Frontier, index: int) -> _Pick:
    built, point = front.as_built, front.points[index]
    label = f"{money(point.whole_cost, built.currency)}, P = {probability(point.reliability)}"
    changes = changes_between(built, point.prediction)
    steps = board_changes(built, point.prediction)
    left_out = len(changes) - _MOST_CHANGES_PER_POINT
    extra = money(point.whole_cost - built.order.whole_cost, built.currency, signed=True)
    items = [
        f"Against the design as built: {extra} a board, {counted(len(changes), 'line')} changed."
        if changes or steps
        else "This is the design as built.",
        *(f"- {step}" for step in steps),
        choosing.changes_table(changes[:_MOST_CHANGES_PER_POINT], built.currency),
        f"… and {counted(left_out, 'more line')}; relopt choose lists them."
        if left_out > 0
        else "",
    ]
    knee = " (knee)" * (index == front.knee) + " (special orders)" * point.needs_special_order
    return _Pick(f"Point {index + 1}{knee}: {label}", Section("", items))


def comparison_page(comparison: Comparison) -> str:
    sides = {"A": comparison.a, "B": comparison.b}
    lines = [
        differences_table(comparison, comparison.differences),
        f"{counted(comparison.unchanged, 'designator')} unchanged.",
    ]
    drawn = [
        charts.survival_chart({name: side.curve for name, side in sides.items()}),
        charts.differences_chart(comparison),
    ]
    return render(
        "plain",
        title=f"A: {comparison.a.name}",
        subtitle="",
        second_title=f"B: {comparison.b.name}",
        answer=answers.comparison_answer(comparison),
        warnings=comparison.warnings,
        before=[Section("", [sides_table(comparison)])],
        wide_charts=[each for each in drawn if each],
        small_charts=[],
        after=[
            Section("Line by line", lines),
            *(
                assumptions_section(side.assumptions, side.notes, f"Assumptions of {name}")
                for name, side in sides.items()
            ),
            Section(
                "To reproduce it",
                [provenance_table({name: side.provenance for name, side in sides.items()})],
            ),
        ],
    )
