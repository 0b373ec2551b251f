"""How sure a result is: its plausible range, what wears out, and what other methods say."""

from dataclasses import asdict
from typing import Any

from ...design.model import Line
from ...plugins.makers_fit.wear import LONGEST_CAPACITOR_HOURS, Life
from ...prediction.cross_check import CrossCheck, Opinion, Totals
from ...prediction.predict import Prediction
from ...prediction.wear import ends_within, life_text
from ..figures import UNKNOWN, refs_text, rounded
from .layout import Section, Table

_MOST_WEARING = 5
_REFS_WIDTH = 24


def range_text(prediction: Prediction) -> str:
    low, high = (rounded(fit, 2) for fit in prediction.failure_rate_range_fit)
    return f"{low} to {high} FIT (a convention, not a confidence interval)"


def wear_section(prediction: Prediction) -> Section:
    """Name what wears out first, and anything else that does so inside the mission."""
    lives = [(result.line, life) for result in prediction.wearing if (life := result.life)]
    shown = [pair for pair in lives if ends_within(pair[1], prediction.hours)] or lives[:1]
    items = [f"- {_wear_text(*pair)}" for pair in shown[:_MOST_WEARING]]
    if rest := [ref for line, _ in shown[_MOST_WEARING:] for ref in line.refs]:
        items.append(f"- Also inside the mission: {refs_text(rest, 60)}")
    return Section("What wears out first", items)


def _wear_text(line: Line, life: Life) -> str:
    is_capped = life.hours == LONGEST_CAPACITOR_HOURS
    span = "15 years, the most that makers promise" if is_capped else life_text(life)
    guess = "; that figure is a guess" if life.is_guess else ""
    refs = refs_text(line.refs, _REFS_WIDTH)
    return f"{refs}: {span}, from {life.basis}{guess}."


def cross_check_section(check: CrossCheck) -> Section:
    compares = any(opinion.before for opinion in check.opinions)
    rated = [opinion for opinion in check.opinions if opinion.after]
    columns = [">As built, FIT", ">Chosen, FIT", ">Change"] if compares else [">FIT"]
    totals = Table(["Method", "Conditions", *columns], [_totals_row(o) for o in rated])
    problems = [
        f"- {o.method.name} gives no total: {o.problem}." for o in check.opinions if o.problem
    ]
    if not check.changed:
        return Section("Under each method", [totals, *problems])
    own = check.opinions[0].method.name
    doubted = [ref for line in check.unconfirmed for ref in line.refs]
    verdict = f"! Only by {own} does the change help at {refs_text(doubted)}." if doubted else ""
    changes = ["What each change does to the rate of its own line:", _changes_table(check), verdict]
    return Section("Under each method", [totals, *problems, *changes])


def _totals_row(opinion: Opinion) -> list[str]:
    sides = [side.failure_rate_fit for side in (opinion.before, opinion.after) if side]
    change = [_change_text(1 - sides[1] / sides[0] if sides[0] else 0.0)] if sides[1:] else []
    return [opinion.method.name, _where(opinion), *(rounded(fit, 3) for fit in sides), *change]


def _where(opinion: Opinion) -> str:
    design = opinion.design
    if design is None:
        return ""
    if design.phases:
        return "the phases"
    conditions = design.conditions
    place = conditions.profile if design.method.profiles else conditions.environment
    return f"{place}, {conditions.temp_c:g} °C"


def _changes_table(check: CrossCheck) -> Table:
    """Show what each change does to its line's rate, the unconfirmed ones first."""
    opinions = [opinion for opinion in check.opinions if opinion.gains]
    rows = [
        [
            refs_text(line.refs, _REFS_WIDTH) + (" !" if check.is_unconfirmed(line) else ""),
            *(_change_text(opinion.gains.get(line)) for opinion in opinions),
        ]
        for line in sorted(check.changed, key=lambda line: not check.is_unconfirmed(line))
    ]
    return Table(["Parts", *(f">{opinion.method.name}" for opinion in opinions)], rows)


def _change_text(gain: float | None) -> str:
    if gain is None:
        return UNKNOWN
    change_pct = round(-100 * gain)
    return f"{change_pct:+,} %" if change_pct else "0 %"


def cross_check_document(check: CrossCheck) -> dict[str, Any]:
    def totals(side: Totals | None) -> dict[str, float] | None:
        return asdict(side) if side else None

    return {
        "methods": [
            {
                "method": opinion.method.name,
                "conditions": _where(opinion),
                "before": totals(opinion.before),
                "after": totals(opinion.after),
                "problem": opinion.problem or None,
            }
            for opinion in check.opinions
        ],
        "changes": [
            {
                "refs": list(line.refs),
                "share_saved": {o.method.name: o.gains.get(line) for o in check.opinions},
                "helps_under": check.helps_under(line),
                "unconfirmed": check.is_unconfirmed(line),
            }
            for line in check.changed
        ],
    }
