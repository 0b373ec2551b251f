"""The sections of a choice."""

from collections.abc import Sequence

from ...optimizer.changes import Change
from ...optimizer.choose import Choice
from ...optimizer.tabulate import Stuck
from ...prediction.predict import Prediction
from ...tables.quantities import format_quantity
from ..figures import money, number, probability, refs_text, value_text
from .layout import Section, Table
from .prediction import load_text

BLOCKED = "Lines with no valid part, and the rule that excluded each near miss"
UNREPAIRED = "Why those lines stay as they are"


def totals_table(builds: dict[str, Prediction]) -> Table:
    currency = next(iter(builds.values())).currency
    return Table(
        ["", ">P(t)", ">Λ, FIT", ">MTTF, h", f">Cost, {currency}"],
        [
            [
                label,
                probability(build.reliability),
                number(build.failure_rate_fit, 4),
                number(build.mttf_hours),
                money(build.cost),
            ]
            for label, build in builds.items()
        ],
    )


def builds_of(choice: Choice) -> dict[str, Prediction]:
    """Name the design as built and, if there is one, the design that was found."""
    if choice.status != "infeasible":
        return {"As built": choice.as_built, "Chosen": choice.chosen}
    best = {} if choice.best_reliability is None else {"At best": choice.chosen}
    return {"As built": choice.as_built} | best


def swap_texts(change: Change) -> tuple[str, str]:
    """Return what the line holds before and after."""
    new = change.after
    line, value = new.line, new.unit.use.value
    split = value is not None and value != line.value
    each = f", each {format_quantity(value, line.family.value_unit)}" if value and split else ""
    return "open" if line.is_open else str(change.before.fitting), f"{new.fitting}{each}"


def footprint_text(change: Change) -> str:
    if not change.changes_footprint:
        return ""
    fitting = change.after.fitting
    if not fitting.part.package:
        return "footprint changes"
    count = f"{len(fitting.parts)}× " if len(fitting.parts) > 1 else ""
    line = change.after.line
    old = f"{line.package} (a guess)" if line.package_guessed else line.package or "?"
    return f"footprint changes: {old} → {count}{fitting.part.package}"


def shift_texts(change: Change) -> tuple[str, str, str]:
    """Return the load, the failure rate and the cost, each as "before → after"."""
    old, new = change.before, change.after

    def shift(before: str, after: str) -> str:
        return after if new.line.is_open or before == after else f"{before} → {after}"

    return (
        "" if new.load_factor is None else shift(load_text(old), load_text(new)),
        shift(number(old.failure_rate_fit), number(new.failure_rate_fit)),
        shift(money(old.cost), money(new.cost)),
    )


def gain_text(change: Change) -> str:
    gain = change.fit_saved_per_cost
    return number(gain) if gain and not change.after.line.is_open else ""


def runner_up_text(change: Change) -> str:
    if not (other := change.runner_up):
        return ""
    fit, cost = number(other.extra_fit, signed=True), money(other.extra_cost, signed=True)
    return f"runner-up {other.fitting} ({fit} FIT, {cost}{'' if other.meets_goal else '; misses'})"


def changes_table(changes: Sequence[Change], currency: str) -> Table:
    def fitting(change: Change) -> str:
        (old, new), footprint = swap_texts(change), footprint_text(change)
        texts = [new, f"was {old}", runner_up_text(change), footprint and f"! {footprint}"]
        return "\n".join(filter(None, texts))

    return Table(
        ["Parts", "New type", "Why", ">Load", ">FIT", f">Cost, {currency}", f">FIT/{currency}"],
        [
            [
                f"{change.after.line.label}\n{value_text(change.after.line)}",
                fitting(change),
                change.reason,
                *shift_texts(change),
                gain_text(change),
            ]
            for change in changes
        ],
        sortable=True,
    )


def next_step_text(choice: Choice) -> str:
    if not (step := choice.next_step):
        return ""
    extra = money(step.extra_cost, choice.chosen.currency)
    if step.cost_lower_bound < step.cost:
        extra = f"at most {extra}"
    return f"Next step: P = {probability(step.reliability)} would cost {extra} more a board."


def stuck_section(title: str, lines: Sequence[Stuck]) -> Section:
    items: list[str] = []
    for stuck in lines:
        line = stuck.line
        reason = " locked" if line.locked else " no other type may replace it"
        name = f"{refs_text(line.refs, 30)} {value_text(line)}".strip()
        items.append(f"{name}:{'' if stuck.misses else reason}")
        items += [f"- {miss.type_id}: {miss.rule}" for miss in stuck.misses]
    return Section(title, items)
