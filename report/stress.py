"""The derating report as JSON and CSV."""

from ..plugins.parts import CURRENT, POWER, VOLTAGE
from ..prediction.stress import PartStress, StressReport
from ..tables.writing import csv_text
from .documents.common import FORMAT, Document


def _part(part: PartStress) -> Document:
    line = part.line
    return {
        "ref": part.ref,
        "value": line.row.text.value if line else None,
        "type": line.built.part.id if line else None,
        **{name: part.stresses.get(name) for name in (VOLTAGE, POWER, CURRENT)},
        "source": str(part.source),
        "reason": part.reason,
        "load": part.load,
        "loaded": part.loaded or None,
        "rating": part.rating,
        "rating_guessed": part.is_rating_guessed,
        "overstress": any(one.overstress for one in part.violations),
        "violations": [one.message for one in part.violations],
        "role": (line and line.role) or None,
    }


def stress_document(report: StressReport) -> Document:
    return {
        "format": FORMAT,
        "command": "stress",
        "derating": report.design.derating.name,
        "rails": [
            {"net": r.net, "voltage_v": r.voltage_v, "source": str(r.source), "reason": r.reason}
            for r in report.rails
        ],
        "undeclared": list(report.undeclared),
        "parts": [_part(part) for part in report.parts],
        "warnings": list(report.warnings),
    }


def stress_csv(report: StressReport) -> str:
    records = [_part(part) for part in report.parts]
    for record in records:
        record["violations"] = "; ".join(record["violations"])
    header = list(records[0]) if records else ["ref"]
    return csv_text(header, [list(record.values()) for record in records])
