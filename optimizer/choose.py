"""Choose the parts that meet a design's goal."""

from dataclasses import dataclass, field, replace
from math import exp, fsum, isclose
from pathlib import Path
from typing import Literal

from ..design.model import FIT_PER_HOUR, Design
from ..prediction.predict import Prediction, Predictor
from ..tables.errors import InputError
from ..tables.notices import Notice, some_of
from .changes import Change, changes_between, with_runners_up
from .conflicts import conflicting_limits
from .deadline import Deadline
from .goals import check_solvable, solver_goal
from .options.buyers import unknown_suppliers
from .options.interchange import has_unknown_footprint, has_unread_number
from .problem import Effort, Goal, Solution, TimeLimitError
from .problems import Problems
from .solver.solve import solve
from .tabulate import Stuck, Tabulation
from .worth import LEAST_OF_BOARD

NEXT_STEP_SHARE = 0.9
# The next step may be far harder to prove than the answer, which should not wait for it.
_NEXT_STEP_STATES = 2_000_000


@dataclass(frozen=True)
class NextStep:
    """The cheapest design with a tenth fewer failures or, if there is none, the most reliable.

    Where the proof would take long, `cost` is that of the best design found, and above the bound.
    Its costs include the one-off ones.
    """

    cost: float
    cost_lower_bound: float
    extra_cost: float
    reliability: float
    failure_rate_fit: float


@dataclass(frozen=True, kw_only=True)
class Choice:
    """The answer of `choose`.

    chosen: if the status is "infeasible", the most reliable design within the limits, or the
        design as built where there is none; `best_reliability` is then None.
    best_orderable: where special orders had to be tried, the most reliable design without them.
    cost_lower_bound: where the budget buys no design at all, the cost of the cheapest.
    gap: how far a "feasible" design may be from the optimum, as a share of what is minimised.
    blocked: lines with no valid option. unrepaired: lines kept though they break a derating limit.
    conflicts: limits that cannot hold together with the goal.
    problems: kept so that a report's frontier need not list the options again.
    """

    status: Literal["optimal", "feasible", "infeasible"]
    as_built: Prediction
    chosen: Prediction
    changes: tuple[Change, ...] = ()
    cost_lower_bound: float | None = None
    gap: float | None = None
    best_reliability: float | None = None
    best_orderable: Prediction | None = None
    next_step: NextStep | None = None
    blocked: tuple[Stuck, ...] = ()
    unrepaired: tuple[Stuck, ...] = ()
    conflicts: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    problems: Problems | None = field(default=None, repr=False, compare=False)

    @property
    def estimated_saving_share(self) -> float | None:
        """The share of the failures saved that rests on a guessed stress or an estimated λ0."""
        saving = [change for change in self.changes if change.fit_saved > 0]
        estimated = fsum(change.fit_saved for change in saving if change.is_estimated)
        return estimated / fsum(change.fit_saved for change in saving) if saving else None


def choose(design: Design, effort: Effort | None = None, model_path: Path | None = None) -> Choice:
    """Find the best design for the goal. With `model_path`, also write the program there."""
    effort = effort or Effort()
    effort, deadline = replace(effort, gap=design.limits.gap / 100), Deadline(effort)
    if effort.progress:
        effort.progress("listing the options")
    problems = Problems(design)
    predictor, as_built = problems.predictor, problems.as_built
    goal = solver_goal(design)
    table = solution = orderable = None
    for wider in problems:
        if table and wider.special and not table.special:
            orderable = _most_reliable(predictor, table, goal, deadline.left(effort))
        table = wider
        check_solvable(as_built, table)
        if table.blocked:
            continue
        if model_path:
            from .solver.program import write_model

            write_model(table.problem, goal, model_path)
        if solution := solve(table.problem, goal, deadline.left(effort)):
            break
    assert table is not None
    result = Choice(
        status="infeasible",
        as_built=as_built,
        chosen=as_built,
        best_orderable=orderable,
        problems=problems,
        warnings=table_warnings(table, predictor),
    )
    if table.trifling and (solution is None or orderable):
        trifles = (
            f"changes that each take under {100 * LEAST_OF_BOARD:g} % off the failure rate are "
            f"left out on {len(table.trifling):,} of the lines; --change-cost 0 admits them"
        )
        result = replace(result, warnings=(*result.warnings, trifles))
    effort = deadline.left(effort)
    if solution is None:
        return _out_of_reach(result, predictor, table, goal, effort)
    chosen = verified(predictor, table, solution)
    if chosen.meets_targets is False:
        raise AssertionError("the solver's design misses the target when it is predicted")
    if goal.max_cost is not None and chosen.unpriced:
        raise InputError(
            f"a budget cannot be kept while {', '.join(chosen.unpriced[:5])} has no price",
            remedy="Give it an offer in the catalogue, or a price in the BOM or the design file.",
        )
    return replace(
        result,
        status="optimal" if solution.optimal else "feasible",
        chosen=chosen,
        changes=with_runners_up(
            changes_between(as_built, chosen), table, solution, goal.max_hazard
        ),
        cost_lower_bound=_cost_bound(solution, goal, chosen),
        gap=_gap(solution, goal),
        next_step=_next_step(table, solution, effort) if solution.optimal else None,
        unrepaired=tuple(
            Stuck(line.line, menu.misses)
            for line, menu in zip(chosen.lines, table.menus, strict=True)
            if line.violations
        ),
    )


def _most_reliable(
    predictor: Predictor, table: Tabulation, goal: Goal, effort: Effort
) -> Prediction | None:
    most = Goal(minimise="hazard", max_cost=goal.max_cost)
    best = None if table.blocked else solve(table.problem, most, effort)
    return best and verified(predictor, table, best)


def _out_of_reach(
    result: Choice, predictor: Predictor, table: Tabulation, goal: Goal, effort: Effort
) -> Choice:
    """Say what stands in the way of the goal, and how near a design can come."""
    design = table.design
    result = replace(result, blocked=table.blocked, conflicts=conflicting_limits(design, effort))
    if best := _most_reliable(predictor, table, goal, effort):
        changes = changes_between(result.as_built, best)
        return replace(result, chosen=best, changes=changes, best_reliability=best.reliability)
    if table.blocked or goal.max_cost is None:
        return result
    cheapest = solve(table.problem, Goal(), effort)
    return replace(
        result, cost_lower_bound=cheapest and cheapest.bound / design.conditions.quantity
    )


def verified(predictor: Predictor, table: Tabulation, solution: Solution) -> Prediction:
    """Predict the solver's design from the start, and insist on the same figures."""
    prediction = predictor.predict(table.build(solution))
    figures = ((prediction.hazard, solution.hazard), (prediction.order.whole_total, solution.cost))
    if not all(isclose(predicted, solved, rel_tol=1e-9) for predicted, solved in figures):
        raise AssertionError(
            f"the solver's hazard and cost differ from the predicted ones: {figures}"
        )
    return prediction


def table_warnings(table: Tabulation, predictor: Predictor) -> tuple[str, ...]:
    """Say what the optimiser could not consider."""
    design = table.design
    warnings: list[str] = [
        Notice(f"{name} was left out: {problem}", "option-left-out")
        for name, problem in table.skipped.items()
    ]
    warnings += [
        f"offers in {currency} were left out: "
        f"store a rate with `relopt catalog rate {currency} RATE`"
        for currency in sorted(predictor.prices.market.unconverted)
    ]
    warnings += unknown_suppliers(design)
    ill_known = {
        "no footprint is given for {}": has_unknown_footprint,
        "the number or code of {} is not known, and may be a better part than the row says": (
            has_unread_number
        ),
    }
    for text, holds in ill_known.items():
        if labels := [line.label for line in design.lines if holds(line)]:
            warnings.append(f"{text.format(some_of(labels, 5))}, so they change only for a repair")
    holders = {block.name for line in design.lines if (block := table.board.held_by(line.block))}
    warnings += [
        f"the parts of block '{name}' stay as built: its hazard is no sum over its lines"
        for name in sorted(holders)
    ]
    return tuple(warnings)


def _cost_bound(solution: Solution, goal: Goal, chosen: Prediction) -> float | None:
    if solution.optimal:
        return chosen.priced_cost
    if goal.minimise == "cost" and not goal.hazard_price:
        return solution.bound / chosen.order.boards - chosen.order.one_off_cost
    return None


def _gap(solution: Solution, goal: Goal) -> float:
    reached = (
        solution.hazard
        if goal.minimise == "hazard"
        else solution.cost + goal.hazard_price * solution.hazard
    )
    return 0.0 if solution.optimal or not reached else max(0.0, 1 - solution.bound / reached)


def _next_step(table: Tabulation, solution: Solution, effort: Effort) -> NextStep | None:
    if Deadline(effort).has_passed:
        return None
    effort = replace(effort, presolve=True, most_states=_NEXT_STEP_STATES)
    try:
        nearer = solve(table.problem, Goal(max_hazard=NEXT_STEP_SHARE * solution.hazard), effort)
        step = nearer or solve(table.problem, Goal(minimise="hazard"), effort)
    except TimeLimitError:
        return None
    if not step or not (nearer or step.optimal) or step.hazard >= solution.hazard * (1 - 1e-9):
        return None
    bound = step.cost if step.optimal else min(max(step.bound, 0.0), step.cost)
    conditions = table.design.conditions
    return NextStep(
        cost=step.cost / conditions.quantity,
        cost_lower_bound=bound / conditions.quantity,
        extra_cost=(step.cost - solution.cost) / conditions.quantity,
        reliability=exp(-step.hazard),
        failure_rate_fit=step.hazard / conditions.hours * FIT_PER_HOUR,
    )
