"""The document of `predict`, and what that of `choose` shares with it."""

from dataclasses import asdict

from ...design.model import Line
from ...design.provenance import provenance
from ...prediction.assumptions import general_notes, ranked_assumptions, warnings_of
from ...prediction.cross_check import cross_check
from ...prediction.indicators import Indicators
from ...prediction.predict import LineResult, Prediction
from ...purchasing.order import Order, OrderItem
from ..answers import prediction_answer
from ..parts import number_of
from ..sections.certainty import cross_check_document
from .common import FORMAT, Document


def naming_of(line: Line, item: OrderItem) -> Document:
    mpn, maker = number_of(line, item)
    return {
        "mpn": mpn or None,
        "manufacturer": maker or None,
        "grade": item.grade,
        "sourcing": item.lot.sourcing.value,
    }


def totals_of(prediction: Prediction) -> Document:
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
        **naming_of(line, prediction.order.line_items[line]),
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
            "bom_sku": item.bom_sku or None,
            "type": item.lot.part.id,
            **naming_of(item.lines[0], item) | {"mpn": item.mpn or None},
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


def build_document(prediction: Prediction, command: str, answer: str) -> Document:
    design = prediction.design
    return {
        "format": FORMAT,
        "command": command,
        "name": design.name,
        "answer": answer,
        "method": design.method.name,
        "hours": prediction.hours,
        **totals_of(prediction),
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


def cross_checked(after: Prediction, before: Prediction | None = None) -> Document:
    is_wanted = after.design.conditions.cross_check
    return {"cross_check": cross_check_document(cross_check(after, before))} if is_wanted else {}


def prediction_document(prediction: Prediction, more: Indicators) -> Document:
    document = build_document(prediction, "predict", prediction_answer(prediction))
    return (
        document
        | {"target_met": prediction.meets_targets}
        | _indicators(more)
        | cross_checked(prediction)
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
