"""Each result in one sentence that a manager can read."""

from ..optimizer.changes import board_changes
from ..optimizer.choose import Choice
from ..optimizer.frontier import Frontier
from ..prediction.comparison import Comparison
from ..prediction.predict import Prediction
from .figures import counted, duration, goal_text, limit_names, money, number, percent, probability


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
    before, after = choice.as_built, choice.chosen
    goal = goal_text(after.design, after.currency)
    if choice.status == "infeasible":
        answer = (
            f"The goal ({goal}) cannot be met{_obstacle(len(choice.blocked), choice.conflicts)}."
        )
        if choice.cost_lower_bound is not None:
            least = money(choice.cost_lower_bound, after.currency)
            return f"{answer} No design costs less than {least} a board."
        if choice.best_reliability is None:
            return answer
        return f"{answer} At best it works for {_survives(after)} and costs {_priced(after)}."
    steps = [f"change {counted(len(choice.changes), 'line')}"] if choice.changes else []
    steps += board_changes(before, after)
    action = " and ".join(steps) or "keep it as built"
    extra = ""
    if steps and after.cost is not None and before.cost is not None:
        difference = after.cost - before.cost
        extra = f", {money(abs(difference))} {'more' if difference >= 0 else 'less'} than as built"
    proof = "This is the proven optimum."
    if choice.status == "feasible":
        proof = f"Time ran out: the optimum may be up to {percent(choice.gap or 0.0)} better."
    return (
        f"For {goal}, {action}. It then works for {_survives(after)} "
        f"and costs {_priced(after)}{extra}. {proof}"
    )


def frontier_answer(frontier: Frontier) -> str:
    if not frontier.points:
        return f"No design is possible{_obstacle(len(frontier.blocked), frontier.conflicts)}."
    first, last = frontier.points[0].prediction, frontier.points[-1].prediction
    answer = f"The cheapest design costs {_priced(first)} and works for {_survives(first)}"
    if first is last:
        return f"{answer}; no other is more reliable."
    answer += (
        f"; the most reliable costs {money(last.priced_cost)} "
        f"and reaches {probability(last.reliability)}."
    )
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
