"""Write a design file for a BOM, with a place for each stress that is still assumed."""

import json
from collections.abc import Mapping
from typing import Any

from ..design.circuit.claims import RailSource
from ..design.circuit.survey import Survey
from ..design.file.layers import short_name, stress_unit
from ..design.file.reading import FORMAT
from ..prediction.predict import LineResult, Prediction
from ..tables.quantities import format_quantity

_OPTIONAL = """\
# hot_zone_rise_c = 15   # added for parts that dissipate
# air_rise_c = 5         # added for capacitors and other cool parts
# supply_v = 5           # no assumed voltage goes above this

[goal]
# target = 0.99          # or mttf_hours, max_fit, budget, failure_cost

[limits]
# keep_footprint = true
# max_changes = 10

# Stresses. A table names designators ("R1", "R1-R4, R9") or a pattern ("C*"); the narrowest wins.
# For a resistor give one of power, voltage and current. A table also takes temp_c, lock = true,
# type, groups and alternates. Lines are in the order of their share of the failure rate.
# The figures shown are relopt's assumptions: put in your own before you take a # away.
"""


_TOP_KEYS = ("bom", "sheet", "variant", "circuit", "spice", "spice_window")


def design_template(prediction: Prediction, settings: Mapping[str, Any]) -> str:
    """Return the file's text. The paths among `settings` start from the file's own folder."""
    conditions, columns = prediction.design.conditions, settings.get("columns") or {}
    text = [
        "# A relopt design. In this folder, run: relopt choose --target 0.99",
        f"format = {FORMAT}",
        *(f"{key} = {_quoted(settings[key])}" for key in _TOP_KEYS if settings.get(key)),
        *(["", "[columns]"] if columns else []),
        *(f"{_quoted(role)} = {_quoted(name)}" for role, name in columns.items()),
        *_rails(prediction.design.survey, settings.get("rails") or {}),
        "",
        "[conditions]",
    ]
    stated = conditions.model_dump(exclude_defaults=True)
    remarks = {
        "hours": 'mission time; also "5y"',
        "environment": "lab, portable or mobile",
        "temp_c": "highest ambient",
        "quantity": "boards built, for price breaks",
    }
    for key in remarks | stated:
        setting = f"{key} = {_quoted(getattr(conditions, key))}"
        text.append(f"{setting:<24} # {remarks[key]}" if key in remarks else setting)
    text.append(_OPTIONAL)
    assumed_first = sorted(
        prediction.lines, key=lambda result: (not result.line.assumed, -result.hazard)
    )
    written: set[str] = set()
    for result in assumed_first:
        if result.line.label not in written:
            written.add(result.line.label)
            text += _entry(result, prediction.share(result))
    return "\n".join(text)


def _rails(survey: Survey | None, declared: Mapping[str, object]) -> list[str]:
    if not survey or not (survey.rails or survey.undeclared):
        return []
    text = ["", "[rails]", "# The highest steady voltage of each supply, by its net or by a pin."]
    text += [f"{_quoted(net)} = {_quoted(volts)}" for net, volts in declared.items()]
    if survey.undeclared:
        text.append("# These look like supplies. No bound is safe until each has its voltage:")
        text += [f"# {_quoted(net)} =" for net in survey.undeclared]
    told = (RailSource.DECLARED, RailSource.JOINED)
    if found := [rail for rail in survey.rails if rail.voltage_v and rail.source not in told]:
        text.append("# These were found. Declare any that is wrong:")
        text += [f"# {_quoted(r.net)} = {r.voltage_v:.4g}  # {_printable(r.reason)}" for r in found]
    return text


def _printable(text: str) -> str:
    return "".join(letter for letter in " ".join(text.split()) if letter.isprintable())


def _entry(result: LineResult, share: float) -> list[str]:
    line = result.line
    about = _printable(f"{line.row.text.value} {result.fitting}")
    entry = [
        f"[parts.{_quoted(line.label)}]",
        f"# {about}: {100 * share:.1f} % of the failure rate",
    ]
    for name in line.family.stresses:
        if name in line.assumed:
            entry.append(
                f"# {short_name(name)} = "
                f"{_quoted(format_quantity(line.stresses[name], stress_unit(name)))}"
            )
    if not line.assumed:
        entry.append(f"# temp_c = {result.unit.use.temp_c:g}")
    return [*entry, ""]


def _quoted(value: object) -> str:
    """JSON's strings, numbers and booleans are also TOML's."""
    return json.dumps(
        int(value) if isinstance(value, float) and value.is_integer() else value, ensure_ascii=False
    )
