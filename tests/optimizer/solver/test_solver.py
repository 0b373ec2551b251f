"""The solver's promises at the edges: limits, ties, time, files and published optima."""

import itertools
import json
import math
import os
import signal
import threading
from dataclasses import replace

import highspy
import numpy as np
import pytest

from relopt.optimizer.problem import Effort, Goal, Problem, Slot, Switch, TimeLimitError
from relopt.optimizer.solver import program
from relopt.optimizer.solver.front import front
from relopt.optimizer.solver.solve import solve
from relopt.purchasing.tariff import Tariff, Tier
from relopt.tables.errors import InputError

both_ways = pytest.mark.parametrize("effort", [Effort(), Effort(presolve=False)])


def slot(costs, hazards, *, lots=None, pieces=1, built=0, usage=None, needs=None):
    count = len(costs)
    return Slot(
        name="",
        hazard=np.array(hazards, dtype=float),
        cost=np.array(costs, dtype=float),
        usage=np.array(usage, dtype=float).reshape(count, -1) if usage else np.zeros((count, 0)),
        changed=(np.arange(count) != built).astype(np.int64),
        lots=np.array(lots or [-1] * count).reshape(count, 1),
        pieces=np.full((count, 1), pieces),
        needs=needs or {},
    )


def ladder(lines):
    """Lines that each pay 2ⁿ to shed a hazard of 2ⁿ·10⁻⁹: every design is on the front."""
    return Problem(slots=tuple(slot([1, 1 + 2**n], [2**n * 1e-9, 0]) for n in range(lines)))


def subset_sum(lines, rows):
    """A market split problem, which no branching solver finishes quickly."""
    weights = np.random.default_rng(1).integers(1, 100, (lines, rows))
    slots = [slot([0, 0], [w.sum(), 0], usage=[[0] * rows, w.tolist()]) for w in weights]
    caps = tuple((weights.sum(axis=0) // 2).astype(float))
    return Problem(slots=tuple(slots), caps=caps)


@both_ways
def test_lines_buy_together_to_reach_a_break_and_overbuy(effort):
    tariffs = (Tariff((Tier(1.0), Tier(0.5, least=10))), Tariff((Tier(0.7),)))
    line = slot([0, 0], [0, 0], lots=[0, 1], pieces=4, built=1)
    alone = solve(Problem(slots=(line,), tariffs=tariffs), Goal(), effort)
    pair = solve(Problem(slots=(line, line), tariffs=tariffs), Goal(), effort)
    assert (alone.options, alone.cost) == ((1,), pytest.approx(2.8))
    assert (pair.options, pair.cost) == ((0, 0), 5.0)


@both_ways
def test_a_dearer_lot_stays_where_a_merged_order_would_miss_a_reel(effort):
    reel = Tariff((Tier(1.0), Tier(0.1, least=100, step=100)))
    lines = tuple(slot([0, 0], [0, 0], lots=[0, 1], pieces=n, built=2) for n in (100, 8, 2))
    small = Tariff((Tier(1.0), Tier(0.5, least=10)))
    # A reel and ten loose pieces cost 10 + 5; two reels cost 20.
    assert solve(Problem(slots=lines, tariffs=(reel, small)), Goal(), effort).cost == 15
    # With two equal lots, one sells a reel and the other 8 pieces.
    assert solve(Problem(slots=lines[:2], tariffs=(reel, reel)), Goal(), effort).cost == 18


@both_ways
def test_stock_is_shared_between_lines(effort):
    line = slot([0, 9], [0, 0], lots=[0, -1], pieces=4)
    problem = Problem(slots=(line,) * 3, tariffs=(Tariff((Tier(1.0, most=10),)),))
    assert solve(problem, Goal(), effort).cost == 8 + 9


@both_ways
@pytest.mark.parametrize(("share", "upgrades"), [(1, 15), (1 - 1e-11, 16)])
def test_a_limit_on_or_a_hair_under_many_equal_designs(effort, share, upgrades):
    problem = Problem(slots=(slot([1, 2], [3e-10, 1e-10]),) * 30)
    solution = solve(problem, Goal(max_hazard=15 * 4e-10 * share), effort)
    assert (sum(solution.options), solution.optimal) == (upgrades, True)


@both_ways
def test_tiny_hazards_decide_beside_a_huge_one(effort):
    tiny = [slot([0, 1 + n / 100], [(10 + n) * 1e-11, 0]) for n in range(12)]
    problem = Problem(slots=(slot([0, 1000], [3, 0]), *tiny))
    # Three upgrades shed at most 60e-11; four of them need indices that add up to 22 or more.
    solution = solve(problem, Goal(max_hazard=3 + (186 - 61.6) * 1e-11), effort)
    assert solution.cost == pytest.approx(4.22)


@both_ways
def test_equal_costs_go_to_fewer_changes(effort):
    problem = Problem(slots=(slot([0.3, 0.1 + 0.2], [1e-6, 2e-6], built=1),) * 5)
    assert solve(problem, Goal(), effort).options == (1,) * 5


@both_ways
def test_hundreds_of_equal_lines_split_between_two_lots(effort):
    tariffs = tuple(Tariff((Tier(p), Tier(p / 2, least=100))) for p in (1.0, 3.0))
    problem = Problem(slots=(slot([0, 0], [2e-6, 1e-6], lots=[0, 1]),) * 300, tariffs=tariffs)
    # 70 upgrades would do, but 100 pieces cost less than 70, and using them all saves cheap ones.
    solution = solve(problem, Goal(max_hazard=530e-6), effort)
    assert (sum(solution.options), solution.cost) == (100, 100 * 1.5 + 200 * 0.5)


@both_ways
def test_nothing_to_choose_and_nothing_to_choose_from(effort):
    empty = Problem(slots=(), fixed_hazard=0.5, fixed_cost=2)
    assert solve(empty, Goal(max_hazard=0.5), effort).cost == 2
    assert solve(empty, Goal(max_hazard=0.4), effort) is None
    unsold = Problem(slots=(slot([0], [0], lots=[0]),), tariffs=(Tariff(()),))
    assert solve(unsold, Goal(), effort) is None
    assert front(unsold, effort, 5) == []


def test_many_switches_each_pay_for_themselves_or_not():
    slots = [slot([5, 1], [0, 0], needs={n: np.array([0, 1])}) for n in range(10)]
    prices = [np.array([0, n + 0.5]) for n in range(10)]
    none, changed = np.zeros((2, 0)), np.array([0, 1])
    switches = [Switch(name="", cost=price, usage=none, changed=changed) for price in prices]
    solution = solve(Problem(slots=tuple(slots), switches=tuple(switches)), Goal(), Effort())
    assert solution.states == (1,) * 4 + (0,) * 6


def test_a_long_front_is_thinned_with_both_ends_kept():
    points = front(ladder(8), Effort(), 17)
    costs = [point.cost for point in points]
    assert (len(costs), costs[0], costs[-1]) == (17, 8, 8 + 255)
    # Sixteen equal steps along a logarithmic cost axis would each be a factor of 1.24.
    assert all(1 < after / before < 1.6 for before, after in itertools.pairwise(costs))
    assert [point.cost for point in front(ladder(4), Effort(), 30)] == list(range(4, 20))


def test_a_thinned_front_spends_no_points_on_specks():
    steps = [slot([1, 1 + n], [1e-3, 0]) for n in range(1, 10)]
    specks = [slot([0, 1e-4 * 2**n], [1e-8 * 2**n, 0]) for n in range(6)]
    points = front(Problem(slots=(*steps, *specks), fixed_hazard=0.01), Effort(), 10)
    assert [sum(point.options[:9]) for point in points] == list(range(10))


@pytest.mark.parametrize("presolve", [True, False])
def test_a_time_limit_returns_a_design_within_the_limits_and_a_bound(presolve):
    problem = subset_sum(60, 6)
    solution = solve(problem, Goal(minimise="hazard"), Effort(presolve=presolve, time_limit_s=0.2))
    used = sum(line.usage[pick] for line, pick in zip(problem.slots, solution.options, strict=True))
    assert not solution.optimal and (used <= problem.caps).all()
    every = sum(line.hazard[0] for line in problem.slots)
    assert 0 <= solution.bound <= every - sum(problem.caps) + 1e-6 < solution.hazard


def test_a_time_limit_with_no_design_says_so():
    # Only the designs that upgrade half of the lines are within both limits.
    problem = Problem(slots=(slot([1, 2], [1e-6, 0]),) * 8)
    goal = Goal(max_hazard=4e-6, max_cost=12)
    with pytest.raises(TimeLimitError, match="--time-limit"):
        solve(problem, goal, Effort(presolve=False, time_limit_s=0))


def test_ctrl_c_stops_highs_and_prints_nothing(capfd, request):
    # A job in the background inherits a deaf ear for Ctrl-C, and would solve for hours.
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, usual))
    before = set(threading.enumerate())
    timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    effort = Effort(presolve=False, progress=lambda _: timer.ident or timer.start())
    with pytest.raises(KeyboardInterrupt):
        solve(subset_sum(60, 6), Goal(minimise="hazard"), effort)
    for thread in set(threading.enumerate()) - before:
        thread.join(30)
        assert not thread.is_alive()
    assert capfd.readouterr() == ("", "")


def test_cbc_solves_or_says_that_it_is_missing(capfd):
    try:
        solution = solve(ladder(6), Goal(max_hazard=20e-9), Effort(solver="cbc", presolve=False))
    except InputError as error:
        assert "--solver highs" in str(error)
    else:
        assert solution.cost == 6 + 43
    assert capfd.readouterr().out == ""


def test_an_unknown_solver_is_refused():
    with pytest.raises(InputError, match="highs"):
        solve(ladder(2), Goal(), Effort(solver="hihgs"))


@pytest.mark.parametrize("suffix", [".lp", ".MPS"])
@pytest.mark.parametrize(("limit", "cost"), [(20e-9, 10 + 6 + 43), (-1.0, None)])
def test_a_written_model_has_the_same_optimum(tmp_path, suffix, limit, cost):
    path = tmp_path / f"model{suffix}"
    program.write_model(replace(ladder(6), fixed_cost=10), Goal(max_hazard=limit), path)
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path.rename(path.with_suffix(suffix.lower()))))
    highs.run()
    assert highs.getModelStatus().name == ("kOptimal" if cost else "kInfeasible")
    assert not cost or highs.getObjectiveValue() == pytest.approx(cost)


def test_an_unknown_model_format_writes_nothing(tmp_path):
    with pytest.raises(InputError, match=r"\.lp or \.mps"):
        program.write_model(ladder(2), Goal(), tmp_path / "model.txt")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("instance", [0, 13, 32])
@pytest.mark.parametrize("way", ["with_mixing", "without_mixing"])
def test_fyffe_optima(shared, instance, way):
    data = json.loads((shared / "cases" / "fyffe.json").read_text())
    slots, tariffs = [], []
    for parts in data["subsystems"]:
        counts = np.array(list(itertools.product(range(9), repeat=len(parts))))[1:]
        counts = counts[counts.sum(axis=1) <= data["max_parts_per_subsystem"]]
        counts = counts[((counts > 0).sum(axis=1) == 1) | (way == "with_mixing")]
        failures = np.prod([1 - part["reliability"] for part in parts] ** counts, axis=1)
        weights = (counts @ [part["weight"] for part in parts]).tolist()
        line = slot([0] * len(counts), -np.log1p(-failures), usage=weights)
        lots = np.where(counts > 0, len(tariffs) + np.arange(len(parts)), -1)
        slots.append(replace(line, lots=lots, pieces=counts))
        tariffs += [Tariff((Tier(part["cost"]),)) for part in parts]
    case = data["instances"][instance]
    problem = Problem(slots=tuple(slots), tariffs=tuple(tariffs), caps=(case["weight_limit"],))
    solution = solve(problem, Goal(minimise="hazard", max_cost=data["cost_limit"]), Effort())
    assert math.exp(-solution.hazard) == pytest.approx(case[way]["reliability"], abs=1e-11)


def test_a_front_can_start_under_a_hazard():
    points = front(ladder(4), Effort(), 30, safer_than=3e-9)
    assert [point.cost for point in points] == [17, 18, 19]
    assert front(ladder(4), Effort(), 30, safer_than=-1.0) == []


@pytest.mark.parametrize("presolve", [True, False])
def test_a_gap_stops_a_search_that_would_not_end(presolve):
    told = []
    effort = Effort(presolve=presolve, gap=0.05, progress=told.append)
    problem = subset_sum(60, 6)
    solution = solve(problem, Goal(minimise="hazard"), effort)
    # No design sheds more hazard than the caps add up to.
    least = sum(line.hazard[0] for line in problem.slots) - sum(problem.caps)
    assert not solution.optimal
    assert 0.95 * solution.hazard <= solution.bound <= least + 1e-6 < solution.hazard
    assert any("best P" in stage and "gap" in stage for stage in told)


def test_one_fee_is_shared_and_a_respin_must_pay_for_itself():
    tariffs = tuple(Tariff((Tier(price, fee=3.0),)) for price in (1.0, 0.25))
    line = slot([0, 0], [0, 0], lots=[0, 1], needs={0: np.array([-1, 1])})
    none, cost = np.zeros((2, 0)), np.array([0, 10.0])
    respin = Switch(name="", cost=cost, usage=none, changed=np.zeros(2, dtype=np.int64))
    few, many = (
        solve(Problem(slots=(line,) * n, tariffs=tariffs, switches=(respin,)), Goal(), Effort())
        for n in (13, 20)
    )
    assert (few.states, few.cost) == ((0,), 3 + 13)
    assert (many.states, many.cost) == ((1,), 10 + 3 + 5)


def test_needs_too_varied_to_tabulate_go_to_the_plain_program(monkeypatch):
    monkeypatch.setattr("relopt.optimizer.solver.pricing.subproblems.MOST_CELLS", 10)
    tariffs = tuple(Tariff((Tier(p), Tier(p / 2, least=20))) for p in (1.0, 3.0))
    problem = Problem(slots=(slot([0, 0], [2e-6, 1e-6], lots=[0, 1]),) * 40, tariffs=tariffs)
    assert solve(problem, Goal(max_hazard=65e-6), Effort()).cost == 20 * 1.5 + 20 * 0.5
