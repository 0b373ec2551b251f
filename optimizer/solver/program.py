"""Hand the program to PuLP, to solve or to write. No other module imports PuLP."""

import atexit
import os
import signal
import sys
from dataclasses import dataclass
from math import inf
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event, Thread
from typing import Any

import numpy as np
import pulp

from ...tables.errors import InputError, Place, ReloptError
from ...tables.writing import atomic_write
from ..problem import Floats, Goal, Problem
from .core.clock import Clock
from .core.criteria import criteria_of
from .core.table import table_of
from .mip.formulation import Model, Row, Terms, model_of
from .presolve.activity import activity_of, propagated

_PROGRESS_EVERY_S = 2.0
_GRACE_S = 0.3


@dataclass(frozen=True)
class Answer:
    """What a solver says. `finished` with no values means that the program is infeasible."""

    values: Floats | None
    bound: float
    finished: bool


def run(model: Model, clock: Clock) -> Answer:
    """Solve to within the model's allowance, or until the time is up."""
    if any(not row.terms and row.limit < 0 for row in model.rows):
        return Answer(None, inf, True)
    program, variables = _program(model)
    solver = _run_cbc if clock.effort.solver == "cbc" else _run_highs
    found, bound, finished = solver(program, model, clock)
    values = np.array([variable.varValue or 0.0 for variable in variables]) if found else None
    return Answer(values, bound, finished)


def cbc_path() -> str:
    """Return the CBC program: the one that PuLP 3 bundles, or one that is installed."""
    bundled = getattr(getattr(pulp, "PULP_CBC_CMD", None), "pulp_cbc_path", None)
    for path in (bundled, None):
        solver = pulp.COIN_CMD(path=path, msg=False)
        if solver.available():
            return solver.path
    remedy = "Use --solver highs, or put the cbc program on the PATH."
    raise InputError("the CBC solver is not installed", remedy=remedy)


def write_model(problem: Problem, goal: Goal, path: Path) -> None:
    """Write the program, before presolve, as LP or MPS. Its objective is in the goal's own units.

    Curves of blocks with spares appear as the first lines under them, so as a relaxation.
    """
    suffix = path.suffix.lower()
    if suffix not in (".lp", ".mps"):
        raise InputError("unknown model format", Place(str(path)), "End the name in .lp or .mps.")
    program, _ = _program(_whole_model(problem, goal))
    with TemporaryDirectory() as folder:
        draft = Path(folder, f"model{suffix}")
        (program.writeLP if suffix == ".lp" else program.writeMPS)(str(draft))
        atomic_write(path, draft.read_bytes())


def _whole_model(problem: Problem, goal: Goal) -> Model:
    criteria, table = criteria_of(problem, goal), table_of(problem)
    kept = propagated(table, criteria) if table.slots else (table, activity_of(table, criteria))
    model, floor = Model(), 0.0
    if kept:
        model = model_of(*kept, criteria, [set() for _ in problem.bundles])
        model.objective = model.form(criteria.ranks[0], 1.0)
        floor = float(criteria.ranks[0] @ kept[1].floor)
    # Readers disagree on the sign of a constant in the objective, so a variable carries it.
    one = model.variable("constant")
    model.objective.append((one, floor))
    model.rows.append(Row("constant_is_one", [(one, 1.0)], 1, True))
    if not kept or (criteria.rows @ kept[1].floor > criteria.limits).any():
        model.rows.append(Row("no_design_is_within_the_limits", [(one, 1.0)], 0))
    return model


def _program(model: Model) -> tuple[Any, list[Any]]:
    program: Any = pulp.LpProblem("relopt", pulp.LpMinimize)
    variables = [
        program.add_variable(
            v.name, 0, v.high if v.high < inf else None, "Integer" if v.integer else "Continuous"
        )
        for v in model.variables
    ]
    # PuLP 4 builds expressions through `from_list`; PuLP 3 through the constructor.
    build: Any = getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)

    def expression(terms: Terms) -> Any:
        return build([(variables[index], float(value)) for index, value in terms])

    program.setObjective(expression(model.objective or [(0, 0.0)]))
    for row in model.rows:
        if row.terms:
            left, limit = expression(row.terms), float(row.limit)
            program.addConstraint(left == limit if row.equal else left <= limit, row.name)
    return program, variables


class _Highs(pulp.HiGHS):
    """HiGHS on a thread of its own, because Python sees no Ctrl-C during a call into C++."""

    clock: Clock

    def callSolver(self, lp: Any, **_: Any) -> None:
        highs = lp.solverModel
        if self.clock.left_s is not None:
            highs.setOptionValue("time_limit", self.clock.left_s)
        highs.HandleUserInterrupt = True
        done, waited_s = Event(), 0.0

        def work() -> None:
            try:
                highs.run()
            finally:
                done.set()

        try:
            Thread(target=work, daemon=True).start()
            while not done.wait(_PROGRESS_EVERY_S):
                waited_s += _PROGRESS_EVERY_S
                self.clock.tell(f"HiGHS has run for {waited_s:.0f} s")
        except BaseException:
            highs.cancelSolve()
            atexit.register(_leave_unless, done)
            done.wait(_GRACE_S)
            raise


def _leave_unless(done: Event) -> None:
    """End the process if a cancelled HiGHS still runs: Python's shutdown would crash under it.

    On a large program it can go for minutes without looking for a cancellation.
    """
    if not done.is_set():
        sys.stdout.flush()
        os._exit(128 + signal.SIGINT)


def _run_highs(
    program: Any, model: Model, clock: Clock, *, presolve: bool = True
) -> tuple[bool, float, bool]:
    options: dict[str, Any] = {"output_flag": False, "mip_feasibility_tolerance": 1e-8}
    if model.cutoff < inf and clock.effort.presolve:
        # The search's design is at or near the optimum, so nearly all the work is the proof.
        heuristics = ("rins", "rens", "root_reduced_cost", "feasibility_jump")
        options |= {f"mip_heuristic_run_{name}": False for name in heuristics}
        options["mip_heuristic_effort"] = 0.0
    if not presolve:
        options["presolve"] = "off"
    solver = _Highs(
        msg=False, gapRel=0, gapAbs=model.allowance, objective_bound=model.cutoff, **options
    )
    solver.clock = clock
    program.solve(solver)
    highs = program.solverModel
    status, info = highs.getModelStatus().name, highs.getInfo()
    if status in ("kInfeasible", "kUnboundedOrInfeasible", "kObjectiveBound"):
        if presolve and model.cutoff == inf:
            # HiGHS's presolve can call a feasible program infeasible, so ask again without it.
            return _run_highs(program, model, clock, presolve=False)
        return False, inf, True
    if status not in ("kOptimal", "kTimeLimit"):
        raise ReloptError(f"HiGHS stopped with the status {status[1:]}. Try --solver cbc.")
    return info.objective_function_value < inf, info.mip_dual_bound, status == "kOptimal"


def _run_cbc(program: Any, model: Model, clock: Clock) -> tuple[bool, float, bool]:
    limit_s = None if clock.left_s is None else max(clock.left_s, 0.01)
    options = ["integerTolerance 1e-9", "increment 1e-7"]
    solver = pulp.COIN_CMD(
        path=cbc_path(),
        msg=False,
        gapRel=0,
        gapAbs=model.allowance,
        timeLimit=limit_s,
        options=options,
    )
    with TemporaryDirectory() as folder:
        solver.tmpDir = folder
        try:
            result = program.solve(solver)
        except pulp.PulpSolverError as error:
            raise ReloptError("CBC failed on this program. Try --solver highs.") from error
    found = result.has_solution if hasattr(result, "has_solution") else program.sol_status > 0
    # CBC gives no bound, and when cut short it may call a feasible program infeasible.
    return found, -inf, not clock.expired
