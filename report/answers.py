"""Each result in one sentence that a manager can read."""

from collections import defaultdict

from ..optimizer.changes import board_changes
from ..optimizer.choose import Choice
from ..optimizer.frontier import Frontier
from ..prediction.comparison import Comparison
from ..prediction.predict import Prediction
from .figures import counted, duration, goal_text, limit_names, money, number, percent, probability

_LONGEST_INITIALS = 3
_SMALL_GAIN = 0.02


def _priced(prediction: Prediction) -> str:
    floor = "at least " if prediction.unpriced else ""
    return f"{floor}{money(prediction.priced_cost, prediction.currency)} a board"


def _survives(prediction: Prediction) -> str:
    ceiling = "at most " if prediction.is_overstressed else ""
    return (
        f"{duration(prediction.hours)} with probability "
        f"{ceiling}{probability(prediction.reliability)}"
    )


def prediction_answer(prediction: Prediction) -> str:
    answer = f"As built, it works for {_survives(prediction)} and costs {_priced(prediction)}."
    met = prediction.meets_targets
    if met is None:
        return answer
    return (
        f"{answer} The target ({goal_text(prediction.design, prediction.currency)}) "
        f"is {'' if met else 'not '}met."
    )


def _obstacle(blocked: int, conflicts: tuple[str, ...]) -> str:
    if conflicts:
        return f" within {limit_names(conflicts)}"
    return f": {counted(blocked, 'line')} can take no part" if blocked else ""


def choice_answer(choice: Choice) -> str:
    goal = goal_text(choice.chosen.design, choice.chosen.currency)
    if choice.status == "infeasible":
        return _refusal(choice, goal)
    before, after = choice.as_built, choice.chosen
    steps = [f"change {counted(len(choice.changes), 'line')}"] if choice.changes else []
    steps += board_changes(before, after)
    extra = ""
    if steps and after.cost is not None and before.cost is not None:
        extra = f", {_more(after.cost - before.cost)} than as built"
    sentences = [
        *_special_orders(choice),
        f"For {goal}, {' and '.join(steps) or 'keep it as built'}.",
        f"It then works for {_survives(after)} and costs {_priced(after)}{extra}.",
        _one_off(before, after),
        _small_gain(choice),
        _proof(choice),
    ]
    return " ".join(filter(None, sentences))


def _one_off(before: Prediction, after: Prediction) -> str:
    old, new = before.order.one_off, after.order.one_off
    if abs(extra := new.total - old.total) <= 1e-9:
        return ""
    layout = (new.respin and not old.respin) * new.rates.respin_cost
    cause = f", with {money(layout)} for a new layout" if layout else ""
    return f"One-off costs are {_more(extra, after.currency)}{cause}."


def _small_gain(choice: Choice) -> str:
    """Say when changes that nothing forces buy next to no reliability."""
    before, after = choice.as_built.failure_rate_fit, choice.chosen.failure_rate_fit
    is_forced = any(
        old.line.is_open or old.cost is None or (old.violations and not change.after.violations)
        for change in choice.changes
        for old in [change.before]
    )
    if is_forced or not choice.changes or not (1 - _SMALL_GAIN) * before < after < before:
        return ""
    gain = 1 - after / before
    taken = f"only {percent(gain)}" if round(gain, 3) else "under 0.1 %"
    name, share = _weakest_family(choice.chosen)
    rest = f"; {name} parts hold {percent(share)} of it" if share else ""
    return f"The changes take {taken} off the failure rate{rest}."


def _more(difference: float, currency: str = "") -> str:
    return f"{money(abs(difference), currency)} {'more' if difference >= 0 else 'less'}"


def _refusal(choice: Choice, goal: str) -> str:
    after, orderable = choice.chosen, choice.best_orderable
    answer = f"The goal ({goal}) cannot be met{_obstacle(len(choice.blocked), choice.conflicts)}."
    if choice.cost_lower_bound is not None:
        least = money(choice.cost_lower_bound, after.currency)
        once = ", one-off costs included" * bool(after.order.one_off.total)
        return f"{answer} No design costs less than {least} a board{once}."
    if choice.best_reliability is None:
        return answer
    answer += f" At best it works for {_survives(after)} and costs {_priced(after)}"
    if orderable and after.order.special_items:
        answer += (
            f", with special orders; orderable parts reach {probability(orderable.reliability)}"
        )
    return f"{answer}. {_limit(orderable or after)}".strip()


def _special_orders(choice: Choice) -> list[str]:
    lines = sum(len(item.lines) for item in choice.chosen.order.special_items)
    needs = f"{counted(lines, 'line')} would need a special order."
    if not lines:
        return []
    if choice.chosen.design.limits.special_order == "always":
        return [needs]
    best = choice.best_orderable
    reach = f": they reach P = {probability(best.reliability)} at best" if best else ""
    return [f"Orderable parts cannot meet the goal{reach}.", _limit(best) if best else "", needs]


def _weakest_family(build: Prediction) -> tuple[str, float]:
    """Name the family with the largest share of the failure rate, and give that share."""
    shares: defaultdict[str, float] = defaultdict(float)
    for result in build.lines:
        shares[result.line.family.name] += build.share(result)
    family = max(shares, key=shares.__getitem__, default="")
    return family.upper() if len(family) <= _LONGEST_INITIALS else family, shares[family]


def _limit(best: Prediction) -> str:
    """Say which family holds the most reliable design back, and what else can be done."""
    name, share = _weakest_family(best)
    if not share:
        return ""
    return (
        f"{percent(share)} of the failures left are in {name} parts; "
        "cooling, makers' FIT figures or spares may help."
    )


def _proof(choice: Choice) -> str:
    """An optimum is only as sure as the figures that went into it."""
    proof = "This is the proven optimum"
    if choice.status == "feasible":
        gap, wanted = choice.gap or 0.0, choice.chosen.design.limits.gap / 100
        cause = "The search stopped within --gap" if 0 < gap <= wanted else "Time ran out"
        proof = f"{cause}: the optimum may be up to {percent(gap)} better"
    cost, saved = choice.chosen.order.estimated_share, choice.estimated_saving_share
    if not (cost or saved):
        return f"{proof}."
    also = " rests" if saved is None else f" and {percent(saved)} of the failures saved rest"
    return f"{proof} for its figures, but {percent(cost)} of the cost{also} on estimates."


def frontier_answer(frontier: Frontier) -> str:
    if not frontier.points:
        return f"No design is possible{_obstacle(len(frontier.blocked), frontier.conflicts)}."
    first, last = frontier.points[0].prediction, frontier.points[-1].prediction
    answer = f"The cheapest design costs {_priced(first)} and works for {_survives(first)}"
    if first is last:
        return f"{answer}; no other is more reliable."
    orderable = [point.prediction for point in frontier.points if not point.needs_special_order]
    best = orderable[-1] if orderable else last
    answer += (
        f"; the most reliable{' with orderable parts' * (best is not last)} "
        f"costs {money(best.priced_cost)} and reaches {probability(best.reliability)}."
    )
    if best is not last:
        answer += f" Special orders reach {probability(last.reliability)}."
    if frontier.knee is None:
        return answer
    knee = frontier.points[frontier.knee]
    return (
        f"{answer} Spending pays best up to {money(knee.cost)}, "
        f"for {probability(knee.reliability)}."
    )


def comparison_answer(comparison: Comparison) -> str:
    a, b, extra = comparison.a, comparison.b, comparison.extra_cost
    if a.failure_rate_fit and abs(shift := b.failure_rate_fit / a.failure_rate_fit - 1) > 1e-9:
        rate = f"fails {percent(abs(shift))} {'more' if shift > 0 else 'less'} often than A"
        if -1 < shift < -0.95:
            rate = f"fails once for every {number(1 / (1 + shift))} failures of A"
    else:
        rate = (
            "fails as often as A"
            if a.failure_rate_fit or not b.failure_rate_fit
            else "fails, and A does not"
        )
    cost = "its cost cannot be compared"
    if extra is not None:
        cost = f"costs {money(abs(extra), b.currency)} {'more' if extra > 0 else 'less'} a board"
        cost = cost if abs(extra) > 1e-9 else "costs the same"
    return (
        f"B {rate} (P = {probability(b.reliability)} "
        f"against {probability(a.reliability)}) and {cost}."
    )
