"""The documents of `choose` and `frontier`."""

from collections.abc import Sequence
from dataclasses import asdict

from ...design.provenance import provenance
from ...optimizer.changes import Change, board_changes
from ...optimizer.choose import Choice
from ...optimizer.frontier import Frontier, Point
from ...optimizer.tabulate import Stuck
from ...prediction.assumptions import general_notes, warnings_of
from ...prediction.predict import LineResult
from ...purchasing.order import OrderItem
from ..answers import choice_answer, frontier_answer
from ..parts import change_text
from ..sections.certainty import cross_check_document
from ..sections.frontier import knee_check
from .common import FORMAT, Document
from .prediction import build_document, cross_checked, naming_of, totals_of


def _side(result: LineResult, item: OrderItem) -> Document:
    return {
        **naming_of(result.line, item),
        "ratings": dict(result.fitting.part.ratings),
        "type": result.fitting.part.id,
        "fitting": str(result.fitting),
        "package": result.fitting.part.package,
        "load_factor": result.load_factor,
        "failure_rate_fit": result.failure_rate_fit,
        "cost": result.cost,
    }


def _change(change: Change) -> Document:
    other = change.runner_up
    return {
        "refs": list(change.after.line.refs),
        "before": _side(change.before, change.old_item),
        "after": _side(change.after, change.new_item),
        "text": change_text([change]),
        "reason": change.reason,
        "estimated": change.is_estimated,
        "footprint_changed": change.changes_footprint,
        "saved_fit": change.fit_saved,
        "extra_cost": change.extra_cost,
        "saved_fit_per_cost": change.fit_saved_per_cost,
        "runner_up": other
        and {
            "fitting": str(other.fitting),
            "mpn": other.fitting.part.mpn or None,
            "extra_cost": other.extra_cost,
            "extra_fit": other.extra_fit,
            "meets_goal": other.meets_goal,
        },
    }


def stuck_lines(lines: Sequence[Stuck]) -> list[Document]:
    return [
        {
            "refs": list(stuck.line.refs),
            "near_misses": [{"type": m.type_id, "rule": str(m.rule)} for m in stuck.misses],
        }
        for stuck in lines
    ]


def choice_document(choice: Choice) -> Document:
    document = build_document(choice.chosen, "choose", choice_answer(choice))
    document["warnings"] += choice.warnings
    document |= {
        "status": choice.status,
        "cost_lower_bound": choice.cost_lower_bound,
        "gap": choice.gap,
        "as_built": totals_of(choice.as_built),
        "needs_special_order": bool(choice.chosen.order.special_items),
        "best_orderable": choice.best_orderable and totals_of(choice.best_orderable),
        "estimated_saving_share": choice.estimated_saving_share,
        "changes": [_change(change) for change in choice.changes],
        "board_changes": list(board_changes(choice.as_built, choice.chosen)),
        "next_step": choice.next_step and asdict(choice.next_step),
        "unrepaired": stuck_lines(choice.unrepaired),
    }
    if choice.status == "infeasible":
        document |= {
            "best_reliability": choice.best_reliability,
            "blocked": stuck_lines(choice.blocked),
            "conflicts": list(choice.conflicts),
        }
    return document | cross_checked(choice.chosen, choice.as_built)


def _point(point: Point) -> Document:
    return totals_of(point.prediction) | {
        "priced_cost": point.cost,
        "needs_special_order": point.needs_special_order,
        "extra_cost": point.extra_cost,
        "cost_per_fit": point.cost_per_fit,
        "changes": [
            {
                "refs": list(c.after.line.refs),
                "before": str(c.before.fitting),
                "after": str(c.after.fitting),
                "mpn": c.after.fitting.part.mpn or None,
            }
            for c in point.changes
        ],
        "board_changes": list(point.board_changes),
    }


def frontier_document(frontier: Frontier) -> Document:
    built = frontier.as_built
    return {
        "format": FORMAT,
        "command": "frontier",
        "name": built.design.name,
        "answer": frontier_answer(frontier),
        "hours": built.hours,
        "currency": built.currency,
        "exact": frontier.exact,
        "points": [_point(point) for point in frontier.points],
        "knee": frontier.knee,
        "as_built": totals_of(built),
        "targets": [
            {"target": row.target, "reachable": bool(row.prediction)}
            | {"needs_special_order": bool(row.prediction and row.prediction.order.special_items)}
            | (totals_of(row.prediction) if row.prediction else dict.fromkeys(totals_of(built)))
            for row in frontier.targets
        ],
        "blocked": stuck_lines(frontier.blocked),
        "conflicts": list(frontier.conflicts),
        **(
            {"cross_check": cross_check_document(knee_check(frontier))}
            if built.design.conditions.cross_check
            else {}
        ),
        "notes": general_notes(built),
        "warnings": [*warnings_of(built), *frontier.warnings],
        "provenance": provenance(built.design),
    }
