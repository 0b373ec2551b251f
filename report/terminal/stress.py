"""The derating report on the screen."""

from collections import Counter
from collections.abc import Sequence

from ...design.circuit.claims import RailSource
from ...design.file.layers import StressSource, stress_unit
from ...plugins.parts import VOLTAGE
from ...prediction.stress import PartStress, StressReport
from ...tables.quantities import format_quantity
from ..figures import counted, refs_text
from .common import folded, say_folded
from .console import heading, say, show_table

_MOST_RAILS, _MOST_ROWS = 10, 15
_FOLLOWING = {RailSource.DERIVED: 1, RailSource.JOINED: 2}
_HOW = {
    StressSource.STATED: "stated",
    StressSource.SIMULATED: "simulated",
    StressSource.CIRCUIT: "from the circuit",
    StressSource.BOUND: "bounded",
    StressSource.ASSUMED: "not known",
}


def show_stress(report: StressReport, *, everything: bool) -> None:
    design = report.design
    say(f"{design.name}: {counted(len(report.parts), 'part')}", style="bold")
    counts = Counter(part.source for part in report.parts)
    told = ", ".join(f"{counts[source]} {how}" for source, how in _HOW.items() if counts[source])
    say(f"Stresses: {told}.", style="dim")
    say()
    say(_verdict(report), style="bold")
    broken: dict[str, list[str]] = {}
    for part in report.parts:
        for violation in part.violations:
            guess = ", a guessed rating" * (
                part.is_rating_guessed and violation.stress == part.loaded
            )
            broken.setdefault(violation.message + guess, []).append(part.ref)
    for message, refs in broken.items():
        say(f"- {refs_text(refs)}: {message}.")
    _show_rails(report, everything=everything)
    _show_parts([p for p in report.parts if p.stresses or everything], everything=everything)
    if not design.survey:
        say()
        say("A BOM holds no stresses: name the board's file, or give it with --circuit.")


def _verdict(report: StressReport) -> str:
    over = sum(any(one.overstress for one in part.violations) for part in report.parts)
    past = sum(bool(part.violations) for part in report.parts) - over
    rules = f"the {report.design.derating.name} derating"
    if not over and not past:
        is_checked = any(p.source.is_known and p.load is not None for p in report.parts)
        return f"No known stress breaks {rules}." if is_checked else "No stress could be checked."
    said = [f"{counted(over, 'part')} overstressed"] * bool(over)
    said += [f"{counted(past, 'part')} past {rules}"] * bool(past)
    return f"{'; '.join(said)}:"


def _show_rails(report: StressReport, *, everything: bool) -> None:
    if not report.rails and not report.undeclared:
        return
    # The rails that others follow from are the ones to check.
    rails = sorted(report.rails, key=lambda rail: _FOLLOWING.get(rail.source, 0))
    shown = folded(rails, _MOST_RAILS, everything)
    rows = [(r.net, format_quantity(r.voltage_v, "V"), r.reason) for r in shown]
    rows += [(net, "?", "looks like a supply: declare it with --rail") for net in report.undeclared]
    heading("Rails")
    show_table(("Net", ">Voltage", "Known from"), rows)
    say_folded(report.rails, shown, "net")


def _show_parts(parts: Sequence[PartStress], *, everything: bool) -> None:
    groups: dict[tuple[str, ...], list[str]] = {}
    for part in parts:
        groups.setdefault(_cells(part), []).append(part.ref)
    rows = [(refs_text(refs, None if everything else 14), *cells) for cells, refs in groups.items()]
    if not rows:
        return
    shown = folded(rows, _MOST_ROWS, everything)
    heading("Parts, worst first")
    show_table(("Parts", "Value", ">Stress", ">Rating", ">Load", "Source"), shown)
    say_folded(rows, shown, "row")
    marks = {
        "≤ marks a bound, which may pass the rating and proves no overstress.": "≤",
        "~ marks a rating that the BOM does not state.": "~",
    }
    figures = "".join(cell for row in shown for cell in row[2:4])
    if legend := [text for text, mark in marks.items() if mark in figures]:
        say(" ".join(legend), style="dim")


def _cells(part: PartStress) -> tuple[str, ...]:
    name = part.loaded or (VOLTAGE if VOLTAGE in part.stresses else min(part.stresses, default=""))
    at_most = "≤" * (part.source is StressSource.BOUND)

    def amount(figure: float | None, mark: str) -> str:
        rounded = float(f"{figure or 0:.3g}")
        return "-" if figure is None else mark + format_quantity(rounded, stress_unit(name))

    load = "-" if part.load is None else f"{at_most}{part.load:.{2 if part.load < 10 else 0}f}"
    return (
        part.line.row.text.value[:14].strip() if part.line else "",
        amount(part.stresses.get(name), at_most),
        amount(part.rating, "~" * part.is_rating_guessed),
        load,
        part.reason if part.source is StressSource.SIMULATED else f"{part.source}: {part.reason}",
    )
