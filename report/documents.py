"""Results as JSON: full precision, units in the keys, and null for what is unknown or endless."""

import json
import re
from collections.abc import Sequence
from dataclasses import asdict
from math import isfinite
from typing import Any

from ..design.model import Line
from ..design.provenance import provenance
from ..optimizer.changes import Change, board_changes
from ..optimizer.choose import Choice
from ..optimizer.frontier import Frontier, Point
from ..optimizer.tabulate import Stuck
from ..prediction.assumptions import general_notes, ranked_assumptions, warnings_of
from ..prediction.comparison import Comparison, Difference, Outcome
from ..prediction.cross_check import cross_check
from ..prediction.indicators import Indicators
from ..prediction.predict import LineResult, Prediction
from ..purchasing.order import Order, OrderItem
from .answers import choice_answer, comparison_answer, frontier_answer, prediction_answer
from .parts import change_text, number_of
from .sections.certainty import cross_check_document
from .sections.frontier import knee_check

FORMAT = 1
Document = dict[str, Any]


def json_text(document: Any) -> str:
    text = json.dumps(finite(document), indent=2, ensure_ascii=False, allow_nan=False)
    # JSON allows these control characters as they are, and a terminal would obey them.
    return re.sub("[\x7f-\x9f]", lambda found: f"\\u{ord(found[0]):04x}", text) + "\n"


def finite(value: Any) -> Any:
    if isinstance(value, float):
        return value if isfinite(value) else None
    if isinstance(value, dict):
        return {key: finite(item) for key, item in value.items()}
    return [finite(item) for item in value] if isinstance(value, list | tuple) else value


def _naming(line: Line, item: OrderItem) -> Document:
    mpn, maker = number_of(line, item)
    return {
        "mpn": mpn or None,
        "manufacturer": maker or None,
        "grade": item.grade,
        "sourcing": item.lot.sourcing.value,
    }


def _totals(prediction: Prediction) -> Document:
    return {
        "reliability": prediction.reliability,
        "failure_probability": prediction.failure_probability,
        "failure_rate_fit": prediction.failure_rate_fit,
        "cost": prediction.cost,
        "one_off_cost": prediction.order.one_off_cost,
    }


def _line(result: LineResult, prediction: Prediction) -> Document:
    line, fitting, unit = result.line, result.fitting, result.unit
    return {
        "refs": list(line.refs),
        "quantity": line.quantity,
        "family": fitting.part.family,
        "value": line.value,
        "type": fitting.part.id,
        **_naming(line, prediction.order.line_items[line]),
        "fitting": str(fitting),
        "arrangement": fitting.arrangement,
        "units": [part.id for part in fitting.parts],
        "unit_value": unit.use.value,
        "modes": list(fitting.modes),
        "package": fitting.part.package,
        "block": line.block,
        "matched_by": line.matched_by.value,
        "ratings": dict(fitting.part.ratings),
        "stresses": dict(unit.use.stresses),
        "stress_sources": {name: source.value for name, source in line.stress_sources.items()},
        "role": line.role or None,
        "assumed_stresses": sorted(line.assumed),
        "temp_c": unit.use.temp_c,
        "load_factor": result.load_factor,
        "factors": dict(unit.factors),
        "law": unit.stated_law or None,
        "failure_rate_fit": result.failure_rate_fit,
        "wear_out_hours": result.wear_out_hours,
        "joints_fit": line.quantity * sum(each.joints_fit for each in result.rated.units),
        "share": prediction.share(result),
        "cost": result.cost,
        "estimated": list(fitting.part.estimated),
        "violations": [asdict(violation) for violation in result.violations],
        "assumptions": list(result.assumptions),
    }


def _order(order: Order) -> Document:
    items = [
        {
            "supplier": offer.supplier if offer else None,
            "sku": offer.sku if offer else None,
            "type": item.lot.part.id,
            **_naming(item.lines[0], item) | {"mpn": item.mpn or None},
            "part": item.name,
            "value": item.lot.value,
            "refs": [ref for line in item.lines for ref in line.refs],
            "needed": item.needed,
            "bought": item.bought,
            "spare": item.bought - item.needed,
            "break_quantity": item.tier.break_quantity if item.tier else None,
            "unit_price": item.tier.unit_price if item.tier else None,
            "total": item.total,
            "quoted_unit_price": item.quoted_unit_price,
            "quoted_total": item.quoted_total,
            "quoted_currency": order.quoted_currency(item),
            "estimated": item.is_estimated,
            "stock": offer.stock if offer else None,
            "lead_days": offer.lead_days if offer else None,
            "date": offer.date or None if offer else None,
            "age_days": item.age_days,
            "risks": list(item.risks),
        }
        for item in order.items
        for offer in [item.offer]
    ]
    once = order.one_off
    return {
        "boards": order.boards,
        "total": order.priced_total,
        "other_total": order.other_total,
        "allowance_total": order.allowance_total,
        "one_off": {
            "distinct_parts": once.parts,
            "changed_lines": once.changes,
            "respin": once.respin,
            "part_cost": once.rates.part_cost,
            "change_cost": once.rates.change_cost,
            "respin_cost": once.rates.respin_cost,
            "total": once.total,
        },
        "estimated_share": order.estimated_share,
        "items": items,
    }


def _build(prediction: Prediction, command: str, answer: str) -> Document:
    design = prediction.design
    return {
        "format": FORMAT,
        "command": command,
        "name": design.name,
        "answer": answer,
        "method": design.method.name,
        "hours": prediction.hours,
        **_totals(prediction),
        "failure_rate_range_fit": list(prediction.failure_rate_range_fit),
        "curve": [{"hours": hours, "reliability": p} for hours, p in prediction.curve],
        "mttf_hours": prediction.mttf_hours,
        "currency": prediction.currency,
        "priced_cost": prediction.priced_cost,
        "unpriced": list(prediction.unpriced),
        "mass_g": prediction.total_of("mass_g"),
        "area_mm2": prediction.total_of("area_mm2"),
        "overstressed": prediction.is_overstressed,
        "lines": [_line(result, prediction) for result in prediction.lines],
        "excluded": [
            {"refs": list(e.refs), "quantity": e.quantity, "reason": e.reason}
            for e in design.excluded
        ],
        "blocks": [
            {
                "name": block.name,
                "parent": block.parent,
                "units": block.units,
                "parts": block.parts,
                "reliability": block.reliability,
                "failure_rate_fit": block.failure_rate_fit,
            }
            for block in prediction.blocks
        ],
        "measures": sorted(prediction.build.measures),
        "order": _order(prediction.order),
        "assumptions": [asdict(assumption) for assumption in ranked_assumptions(prediction)],
        "notes": general_notes(prediction),
        "warnings": warnings_of(prediction),
        "provenance": provenance(design),
    }


def _checked(after: Prediction, before: Prediction | None = None) -> Document:
    is_wanted = after.design.conditions.cross_check
    return {"cross_check": cross_check_document(cross_check(after, before))} if is_wanted else {}


def prediction_document(prediction: Prediction, more: Indicators) -> Document:
    document = _build(prediction, "predict", prediction_answer(prediction))
    return (
        document
        | {"target_met": prediction.meets_targets}
        | _indicators(more)
        | _checked(prediction)
    )


def indicators_document(more: Indicators) -> Document:
    return {"format": FORMAT, **_indicators(more)}


def _indicators(more: Indicators) -> Document:
    repair = more.repair
    return {
        "reliability_at": [{"hours": hours, "reliability": p} for hours, p in more.reliability_at],
        "gamma_pct": more.gamma_pct,
        "gamma_life_hours": more.gamma_life_hours,
        "storage_rate_fit": more.storage_fit,
        "storage_life_hours": more.storage_life_hours,
        "storage_gamma_life_hours": more.storage_gamma_life_hours,
        "mean_repair_hours": repair and repair.mean_hours,
        "repair_within_hours": repair and repair.within_hours,
        "repair_probability": repair and repair.probability,
        "availability": repair and repair.availability,
        "bounds": [asdict(figures) for figures in more.bounds],
        "side_by_side": [asdict(figures) for figures in more.side_by_side],
        "by_mode_fit": dict(more.by_mode),
        "by_family_fit": dict(more.by_family),
    }


def _side(result: LineResult, item: OrderItem) -> Document:
    return {
        **_naming(result.line, item),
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


def _stuck(lines: Sequence[Stuck]) -> list[Document]:
    return [
        {
            "refs": list(stuck.line.refs),
            "near_misses": [{"type": m.type_id, "rule": m.rule} for m in stuck.misses],
        }
        for stuck in lines
    ]


def choice_document(choice: Choice) -> Document:
    document = _build(choice.chosen, "choose", choice_answer(choice))
    document["warnings"] += choice.warnings
    document |= {
        "status": choice.status,
        "cost_lower_bound": choice.cost_lower_bound,
        "gap": choice.gap,
        "as_built": _totals(choice.as_built),
        "needs_special_order": bool(choice.chosen.order.special_items),
        "best_orderable": choice.best_orderable and _totals(choice.best_orderable),
        "estimated_saving_share": choice.estimated_saving_share,
        "changes": [_change(change) for change in choice.changes],
        "board_changes": list(board_changes(choice.as_built, choice.chosen)),
        "next_step": choice.next_step and asdict(choice.next_step),
        "unrepaired": _stuck(choice.unrepaired),
    }
    if choice.status == "infeasible":
        document |= {
            "best_reliability": choice.best_reliability,
            "blocked": _stuck(choice.blocked),
            "conflicts": list(choice.conflicts),
        }
    return document | _checked(choice.chosen, choice.as_built)


def _point(point: Point) -> Document:
    return _totals(point.prediction) | {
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
        "as_built": _totals(built),
        "targets": [
            {"target": row.target, "reachable": bool(row.prediction)}
            | {"needs_special_order": bool(row.prediction and row.prediction.order.special_items)}
            | (_totals(row.prediction) if row.prediction else dict.fromkeys(_totals(built)))
            for row in frontier.targets
        ],
        "blocked": _stuck(frontier.blocked),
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


def _outcome(outcome: Outcome) -> Document:
    bulky = ("placements", "curve", "assumptions")
    return {key: value for key, value in vars(outcome).items() if key not in bulky}


def _difference(difference: Difference, *, costs: bool) -> Document:
    sides = {
        name: side
        and {
            "type": side.type,
            "value": side.value,
            "failure_rate_fit": difference.fit(side),
            "cost": difference.cost(side),
        }
        for name, side in (("a", difference.a), ("b", difference.b))
    }
    extra_cost = difference.extra_cost if costs else None
    return {
        "refs": list(difference.refs),
        **sides,
        "extra_fit": difference.extra_fit,
        "extra_cost": extra_cost,
    }


def comparison_document(comparison: Comparison) -> Document:
    a, b = comparison.a, comparison.b
    return {
        "format": FORMAT,
        "command": "compare",
        "answer": comparison_answer(comparison),
        "a": _outcome(a),
        "b": _outcome(b),
        "extra_cost": comparison.extra_cost,
        "extra_fit": b.failure_rate_fit - a.failure_rate_fit,
        "extra_reliability": b.reliability - a.reliability,
        "lines": [_difference(d, costs=comparison.same_currency) for d in comparison.differences],
        "unchanged": comparison.unchanged,
        "warnings": list(comparison.warnings),
    }
