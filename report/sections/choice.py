"""The sections of a choice."""

from collections.abc import Sequence

from ...design.model import FIT_PER_HOUR
from ...optimizer.changes import Change
from ...optimizer.choose import Choice, NextStep
from ...optimizer.tabulate import Stuck
from ...prediction.predict import LineResult, Prediction
from ..figures import apart, counted, money, number, probability, refs_text, rounded, value_text
from ..parts import grouped, is_from_list, what_changes, what_to_order
from .layout import Section, Table
from .prediction import load_text

UNREPAIRED = "Why those lines stay as they are"


def totals_table(builds: dict[str, Prediction]) -> Table:
    first = next(iter(builds.values()))
    once = any(build.order.one_off.total for build in builds.values())
    sides = builds.values()
    chances = apart([side.reliability for side in sides], probability)
    fits, most = [side.failure_rate_fit for side in sides], first.design.goal.max_fit
    # A rate that misses the goal must not be rounded to one that meets it, or the reverse.
    is_near = most and any((fit <= most) != (float(f"{fit:.3g}") <= most) for fit in fits)
    rates = apart([*fits, most] if most and is_near else fits, rounded)[: len(fits)]
    lives = apart([side.mttf_hours for side in sides], rounded)
    return Table(
        [
            "",
            ">P(t)",
            ">Λ, FIT",
            ">MTTF, h",
            f">Cost, {first.currency}",
            *[">One-off, a board"] * once,
        ],
        [
            [
                label,
                *figures,
                money(build.cost),
                *[money(build.order.one_off_cost)] * once,
            ]
            for (label, build), *figures in zip(builds.items(), chances, rates, lives, strict=True)
        ],
    )


def builds_of(choice: Choice) -> dict[str, Prediction]:
    """Name the design as built and, if there is one, the design that was found."""
    builds = {"As built": choice.as_built}
    if choice.best_orderable and choice.chosen.order.special_items:
        builds["Best orderable"] = choice.best_orderable
    if choice.status != "infeasible":
        return builds | {"Chosen": choice.chosen}
    return builds | ({} if choice.best_reliability is None else {"At best": choice.chosen})


def types_text(change: Change, *, everything: bool = False) -> str:
    old, new = change.before.fitting, change.after.fitting
    if is_from_list(change.after, change.new_item) and not everything:
        number = old.part.mpn or change.before.line.row.text.mpn
        return f"was {number}" if number and not change.after.line.is_open else ""
    return str(new) if change.after.line.is_open or str(old) == str(new) else f"{old} → {new}"


def shift_texts(alike: Sequence[Change]) -> tuple[str, str, str]:
    """Return the highest load, the failure rate and the cost, each as "before → after"."""
    worst = max(alike, key=lambda change: change.before.load_factor or 0.0)
    sides = [change.before for change in alike], [change.after for change in alike]

    def shift(before: str, after: str) -> str:
        return after if worst.after.line.is_open or before == after else f"{before} → {after}"

    def cost(results: list[LineResult]) -> str:
        costs = [result.cost for result in results if result.cost is not None]
        return money(sum(costs) if len(costs) == len(results) else None)

    loads = load_text(worst.before), load_text(worst.after)
    return (
        "" if worst.after.load_factor is None else shift(*loads),
        shift(*(rounded(sum(result.failure_rate_fit for result in side), 3) for side in sides)),
        shift(*map(cost, sides)),
    )


def lines_text(alike: Sequence[Change]) -> str:
    """Count the lines of an entry that gathers several, so that entries add up to the answer."""
    return counted(len(alike), "line") if len(alike) > 1 else ""


def repair_text(alike: Sequence[Change]) -> str:
    repaired = (
        c.before.violations for c in alike if c.before.violations and not c.after.violations
    )
    return next((f"repairs: {violations[0].message}" for violations in repaired), "")


def runner_up_text(alike: Sequence[Change]) -> str:
    """The next best part for one line says little of a group of lines."""
    if len(alike) > 1 or not (other := alike[0].runner_up):
        return ""
    fit, cost = number(other.extra_fit, signed=True), money(other.extra_cost, signed=True)
    name = other.fitting.part.mpn if len(other.fitting.parts) == 1 else ""
    misses = "" if other.meets_goal else "; misses"
    return f"runner-up {name or other.fitting} ({fit} FIT, {cost}{misses})"


def changes_table(changes: Sequence[Change], currency: str) -> Table:
    def row(alike: Sequence[Change]) -> list[str]:
        first = alike[0]
        refs = refs_text([ref for change in alike for ref in change.after.line.refs])
        details = [types_text(first), runner_up_text(alike)]
        return [
            "\n".join(filter(None, [refs, lines_text(alike)])),
            "\n".join(filter(None, [what_changes(first), repair_text(alike) or first.reason])),
            "\n".join(filter(None, [what_to_order(first).removeprefix("order "), *details])),
            *shift_texts(alike),
        ]

    return Table(
        ["Parts", "Change", "Order", ">Load", ">FIT", f">Cost, {currency}"],
        [row(alike) for alike in grouped(changes)],
        sortable=True,
    )


def next_step_text(choice: Choice) -> str:
    if not (step := choice.next_step):
        return ""
    extra = money(step.extra_cost, choice.chosen.currency)
    if step.cost_lower_bound < step.cost:
        extra = f"at most {extra}"
    return f"Next step: {_reached(step, choice.chosen)} would cost {extra} more a board."


def _reached(step: NextStep, chosen: Prediction) -> str:
    """Say what a step reaches, in the unit of the goal."""
    goal, rates = chosen.design.goal, [step.failure_rate_fit, chosen.failure_rate_fit]
    if goal.max_fit and not goal.target:
        return f"Λ = {apart(rates, rounded)[0]} FIT"
    # Only a constant rate tells the mean life.
    if goal.mttf_hours and not goal.target and all(rates) and chosen.structure.is_constant():
        return f"MTTF = {apart([FIT_PER_HOUR / rate for rate in rates], rounded)[0]} h"
    return f"P = {apart([step.reliability, chosen.reliability], probability)[0]}"


def blocked_section(lines: Sequence[Stuck]) -> Section:
    title = "Lines with no valid part, and the rule that excluded each near miss"
    remedy = (
        "Check their stresses and ratings. To offer more parts, sync or import a seller's list, "
        "give --maker any, or name `alternates` in the design file."
    )
    return Section(title, [*stuck_section(title, lines).items, remedy * bool(lines)])


def stuck_section(title: str, lines: Sequence[Stuck]) -> Section:
    items: list[str] = []
    for stuck in lines:
        line = stuck.line
        reason = " locked" if line.locked else " no other type may replace it"
        name = f"{refs_text(line.refs, 30)} {value_text(line)}".strip()
        items.append(f"{name}:{'' if stuck.misses else reason}")
        items += [f"- {miss.type_id}: {miss.rule}" for miss in stuck.misses]
    return Section(title, items)
