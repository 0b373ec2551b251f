"""An allocation, or an estimate from a similar product, as JSON and CSV."""

from collections.abc import Sequence
from dataclasses import asdict

from ..prediction.allocation import Allocation, Allotment
from ..prediction.analog import Analogy
from ..tables.writing import csv_text
from .documents.common import FORMAT, Document, finite


def _block(block: Allotment) -> Document:
    claim = block.claim
    return {
        "name": claim.name,
        "parts": claim.parts,
        "share": block.share,
        "reliability": block.reliability,
        "failure_rate_fit": block.failure_rate_fit,
        "mttf_hours": block.mttf_hours,
        "predicted_reliability": block.predicted_reliability,
        "units": claim.units,
        "units_needed": block.units_needed,
        "spares_needed": block.spares_needed,
        "spares": claim.spares.kind,
        "reliability_with_spares": block.reliability_with_spares,
    }


def allocation_document(allocation: Allocation) -> Document:
    return {
        "format": FORMAT,
        "command": "allocate",
        "by": allocation.method,
        "hours": allocation.hours,
        "reliability": allocation.reliability,
        "failure_rate_fit": allocation.failure_rate_fit,
        "mttf_hours": allocation.mttf_hours,
        "per_part_fit": allocation.fit_per_part,
        "blocks": [_block(block) for block in allocation.blocks],
        "out_of_reach": allocation.out_of_reach,
    }


def allocation_csv(allocation: Allocation) -> str:
    return _csv([_block(block) for block in allocation.blocks])


def _estimates(analogy: Analogy) -> Document:
    return {
        "mttf_hours": analogy.mttf_hours,
        "by_count_hours": analogy.by_count_hours,
        "by_parts_list_hours": analogy.by_parts_list_hours,
        "observed_mttf_hours": analogy.observed_mttf_hours,
        "correction": analogy.correction,
    }


def analogy_document(analogy: Analogy) -> Document:
    products = {"new": asdict(analogy.new), "analog": asdict(analogy.analog)}
    return {"format": FORMAT, "command": "analog", **_estimates(analogy), **products}


def analogy_csv(analogy: Analogy) -> str:
    return _csv([_estimates(analogy)])


def _csv(records: Sequence[Document]) -> str:
    return csv_text(list(records[0]), [list(finite(record).values()) for record in records])
