"""Presolve on = presolve off = trying every design, on seeded random problems."""

import itertools
import math
import random
from collections import Counter
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest

from relopt.optimizer.problem import Bundle, Effort, Goal, Problem, Slot, Switch, TimeLimitError
from relopt.optimizer.solver.core import clock
from relopt.optimizer.solver.front import front
from relopt.optimizer.solver.master import branching, generation, knapsack, search
from relopt.optimizer.solver.presolve import clusters
from relopt.optimizer.solver.pricing import labelling, subgradient
from relopt.optimizer.solver.solve import solve
from relopt.purchasing.tariff import Tariff, Tier

EXACT = 1 + 1e-14
SHARED = ("lots", "stock", "twins", "mixing", "series", "fees")
FEATURES = (*SHARED, "caps", "switches", "bundles", "wide", "ties", "respin")


@pytest.fixture(autouse=True)
def compare_even_few_states(monkeypatch):
    monkeypatch.setattr(labelling, "_FEW_LABELS", 0)
    monkeypatch.setattr(knapsack, "_FEW_STATES", 0)


def hot(copies):
    def curve(hazard):
        if hazard > 5:
            alive = math.exp(-hazard)
            return hazard - math.log(sum((1 - alive) ** k for k in range(copies)))
        return -math.log1p(-((-math.expm1(-hazard)) ** copies))

    return curve


def poor_switch(hazard):
    """Three cold units behind one switch that works 7 times in 10: concave at first."""
    return hazard - math.log1p(0.7 * (hazard + hazard**2 / 2))


def random_tariff(rng, features, boards):
    tiers = random_breaks(rng, features, boards).tiers
    if "fees" in features or rng.random() < 0.2:
        fees = [boards * rng.choice([0.05, 0.3, 3])] * 3 + [boards * rng.randint(0, 9) / 10]
        uneven = rng.random() < 0.4
        tiers = [replace(tier, fee=rng.choice(fees) if uneven else fees[0]) for tier in tiers]
        if rng.random() < 0.1:
            tiers = [Tier(0.0, fee=fees[0])]
    return Tariff(tuple(tiers))


def random_breaks(rng, features, boards):
    price = rng.choice([0.1, 0.2, 0.3]) if "ties" in features else rng.uniform(0.05, 1)
    if rng.random() < 0.15:
        return Tariff((Tier(price),))
    moq, step = rng.choice([1, 1, 5]), rng.choice([1, 1, 1, 4, 25])
    most = boards * rng.randint(1, 6) if "stock" in features and rng.random() < 0.6 else None
    breaks = [(moq, 1), (boards * 3 + 2, 0.7), (boards * 8, rng.choice([0.3, 0.5, 0.9]))]
    tiers = [Tier(price * share, least, step, most) for least, share in breaks]
    return Tariff((*tiers, Tier(price * 0.2, 30 * boards, 30 * boards))[: rng.randint(2, 4)])


def random_problem(rng, features, size=(3, 5), lots=5):
    boards, scale = rng.choice([1, 10, 1000]), 10 ** rng.uniform(-10, -4) * 1000
    caps = rng.randint(1, 2) if "caps" in features else 0
    shared = features & set(SHARED)
    tariffs = tuple(random_tariff(rng, features, boards) for _ in range(lots if shared else 0))

    def draw(count, one):
        return np.array([one() for _ in range(count)])

    def hazard():
        if "wide" in features:
            return 10 ** rng.uniform(-12, 1.48)
        return scale * (rng.randint(1, 4) if "ties" in features else rng.uniform(0.05, 3))

    def money():
        return boards * (rng.randint(0, 2) / 10 if "ties" in features else rng.uniform(0, 0.5))

    def common(count):
        usage = draw(count * caps, lambda: rng.randint(0, 4) * 0.1).reshape(count, caps)
        changed = (np.arange(count) != rng.randrange(count)).astype(np.int64)
        return {"name": "", "cost": draw(count, money), "usage": usage, "changed": changed}

    states = [rng.randint(2, 3), 2][: rng.randint(1, 2)] if "switches" in features else []
    switches = tuple(Switch(**common(count)) for count in states)
    bundles = ()
    if "bundles" in features:
        curves = (hot(1), hot(2), rng.choice([hot(3), poor_switch]))
        outer = Bundle(name="", curves=curves[: states[0]], switch=0) if states else None
        outer = outer or Bundle(name="", curves=(rng.choice(curves[1:]),), fixed_hazard=scale)
        inner = Bundle(name="", curves=(hot(2),), parent=rng.choice([0, None]))
        bundles = (outer, inner)[: rng.randint(1, 2)]
    slots = []
    for _ in range(rng.randint(*size)):
        if "twins" in features and slots and rng.random() < 0.65:
            slots.append(slots[-1])
            continue
        count, width = rng.randint(1, 4), rng.randint(1, 2) if "mixing" in features else 1
        lots = draw(count * width, lambda: rng.randint(-1, len(tariffs) - 1))
        pieces = draw(count * width, lambda: boards * rng.randint(1, 3))
        needs = {
            switch: np.array([rng.randrange(-1, most) for _ in range(count)])
            for switch, most in enumerate(states)
            if count > 2 and rng.random() < 0.5
        }
        slot = Slot(
            **common(count),
            hazard=draw(count, hazard),
            lots=lots.reshape(count, width),
            pieces=pieces.reshape(count, width),
            needs=needs,
            bundle=rng.choice([None, *range(len(bundles))]),
        )
        if "series" in features:
            # Every line may buy from the first few lots, and ranks their hazards alike.
            slot = replace(
                slot,
                cost=np.zeros(count),
                usage=np.sort(slot.usage, axis=0),
                hazard=np.sort(slot.hazard),
                lots=np.arange(count)[:, None] % len(tariffs),
                pieces=np.full((count, 1), pieces[0]),
            )
        slots.append(slot)
    if "respin" in features:
        for index, slot in enumerate(slots):
            moves = np.array([-1, *(rng.choice([-1, 1]) for _ in slot.cost[1:])])
            slots[index] = replace(slot, needs={**slot.needs, len(switches): moves})
        switches += (Switch(**common(2) | {"cost": np.array([0, money()])}),)
    return Problem(
        slots=tuple(slots),
        tariffs=tariffs,
        switches=switches,
        bundles=bundles,
        caps=tuple(rng.randint(7, 13) * size[1] / 50 for _ in range(caps)),
        fixed_hazard=scale * rng.choice([0, 1, 1e4]),
        fixed_cost=boards * rng.choice([0, 3, 1000]),
    )


def every_design(problem):
    """Map (options, states) to (cost, hazard, changes) for every design within the caps."""
    designs, items = {}, problem.slots + problem.switches
    for picks in itertools.product(*(range(len(item.cost)) for item in items)):
        options, states = picks[: len(problem.slots)], picks[len(problem.slots) :]
        lines = list(zip(problem.slots, options, strict=True))
        chosen = list(zip(items, picks, strict=True))
        if any(s.needs[w][o] not in (-1, states[w]) for s, o in lines for w in s.needs):
            continue
        if any(sum(i.usage[p] for i, p in chosen) > np.array(problem.caps) + 1e-9):
            continue
        need = Counter()
        for slot, option in lines:
            for lot, pieces in zip(slot.lots[option], slot.pieces[option], strict=True):
                need[int(lot)] += int(pieces)
        cost = problem.fixed_cost + sum(item.cost[pick] for item, pick in chosen)
        cost += sum(problem.tariffs[lot].total(n) for lot, n in need.items() if lot >= 0)
        if cost < math.inf:
            hazard = problem.fixed_hazard + hazard_within(None, problem, lines, states)
            designs[options, states] = (cost, hazard, sum(i.changed[p] for i, p in chosen))
    return designs


def hazard_within(parent, problem, lines, states):
    total = sum(slot.hazard[option] for slot, option in lines if slot.bundle == parent)
    for index, bundle in enumerate(problem.bundles):
        if bundle.parent == parent:
            curve = bundle.curves[0 if bundle.switch is None else states[bundle.switch]]
            total += curve(bundle.fixed_hazard + hazard_within(index, problem, lines, states))
    return float(total)


def pareto(figures):
    points = []
    for cost, hazard, _ in sorted(figures, key=lambda design: design[1]):
        if not points or cost < points[-1][0] * (1 - 1e-9):
            if points and hazard <= points[-1][1] * (1 + 2e-12):
                points.pop()
            points.append((cost, hazard))
    return points[::-1]


def random_goals(rng, designs):
    """Goals whose limits lie exactly on a design of the front, or a hair inside it."""
    cost, hazard = rng.choice(pareto(designs.values()) or [(1.0, 1.0)])
    price = (cost + 1) / (hazard or 1) * rng.uniform(0.1, 10)
    return [
        Goal(max_hazard=hazard),
        Goal(max_hazard=hazard * (1 - 1e-10)),
        Goal(minimise="hazard", max_cost=cost),
        Goal(minimise="hazard", max_cost=cost * (1 - 1e-8)),
        Goal(minimise="hazard"),
        Goal(hazard_price=price),
        Goal(hazard_price=price, max_cost=cost * 1.1, max_hazard=hazard * 1.5),
    ]


def check(problem, goal, effort, designs):
    def value(design):
        return design[1] if goal.minimise == "hazard" else design[0] + goal.hazard_price * design[1]

    def within(figure, limit):
        return limit is None or figure <= limit * (1 + 1e-12)

    allowed = [
        d for d in designs.values() if within(d[0], goal.max_cost) and within(d[1], goal.max_hazard)
    ]
    solution = solve(problem, goal, effort)
    assert (solution is None) == (not allowed)
    if solution:
        found = designs[solution.options, solution.states]
        assert solution.optimal and found in allowed
        assert (solution.cost, solution.hazard) == pytest.approx(found[:2], rel=1e-13, abs=0)
        least = min(map(value, allowed))
        tie = 3e-12 if goal.minimise == "hazard" else 3e-9
        assert value(found) == pytest.approx(least, rel=tie, abs=0)
        assert solution.bound == pytest.approx(least, rel=tie, abs=0)
        tied = [d for d in allowed if value(d) <= least * (1 + 1e-14)]
        if goal.minimise == "hazard":
            assert found[0] <= min(d[0] for d in tied) * (1 + 3e-9)
        tied = [d for d in tied if d[0] <= found[0] * (1 + 1e-14) and value(d) <= value(found)]
        assert all(found[2] <= d[2] for d in tied)


def case(seed):
    rng = random.Random(seed)
    features = {FEATURES[seed % len(FEATURES)], *rng.sample(FEATURES, rng.randint(0, 4))}
    problem = random_problem(rng, features)
    designs = every_design(problem)
    return problem, designs, random_goals(rng, designs)


@pytest.mark.parametrize("seed", range(140))
def test_presolve_equals_brute_force(seed, monkeypatch):
    if seed % 4:
        monkeypatch.setattr(clusters, "_MOST_CELLS_EACH", 0)
        monkeypatch.setattr(subgradient, "_EASY_BITS", 0)
    problem, designs, goals = case(seed)
    for goal in goals:
        check(problem, goal, Effort(), designs)


@pytest.mark.parametrize("seed", range(18))
def test_the_plain_program_equals_brute_force(seed):
    problem, designs, goals = case(seed)
    for goal in goals:
        check(problem, goal, Effort(presolve=False), designs)


@pytest.mark.parametrize("seed", range(45))
def test_the_front_equals_brute_force(seed):
    problem, designs, _ = case(seed)
    expected = pareto(designs.values())
    points = front(problem, Effort(presolve=seed > 1), len(expected))
    assert [p.hazard for p in points] == pytest.approx([p[1] for p in expected], rel=1e-11, abs=0)
    for point in points:
        least = min(cost for cost, hazard, _ in designs.values() if hazard <= point.hazard * EXACT)
        assert point.optimal and point.cost == pytest.approx(least, rel=3e-9, abs=0)
    for point in points[:: max(len(points) // 2, 1)]:
        alone = solve(problem, Goal(max_hazard=point.hazard), Effort())
        assert (alone.cost, alone.hazard) == pytest.approx((point.cost, point.hazard), 3e-9, 0)


def starve(monkeypatch):
    """Make small problems take the paths of hard ones: branching, beams and PuLP."""
    monkeypatch.setattr(generation, "_WIDTHS", (1, 2, 4))
    monkeypatch.setattr(clusters, "_MOST_CELLS_EACH", 0)
    monkeypatch.setattr(branching, "_MOST_NODES", 2)
    monkeypatch.setattr(knapsack, "_FEWEST_MOVES", 4)
    monkeypatch.setattr(knapsack, "_WIDTHS_UNDER_CAPS", (4,))
    monkeypatch.setattr(knapsack, "_FIRST_WIDTH", 1)
    monkeypatch.setattr(knapsack, "_WIDTHS", (2, 3))


@pytest.mark.parametrize("seed", range(200, 236))
def test_presolve_is_exact_when_its_effort_runs_out(seed, monkeypatch):
    starve(monkeypatch)
    problem, designs, goals = case(seed)
    for goal in goals:
        check(problem, goal, Effort(), designs)


@pytest.mark.parametrize("seed", range(10))
def test_presolve_equals_the_plain_program_on_larger_problems(seed):
    rng = random.Random(seed)
    features = {"lots", FEATURES[seed % len(FEATURES)], rng.choice(("twins", "ties", "mixing"))}
    problem = random_problem(rng, features, size=(12, 24), lots=rng.choice([4, 12, 30]))
    ends = [solve(problem, Goal(minimise=what), Effort()) for what in ("cost", "hazard")]
    cost, hazard = (ends[0].cost, ends[1].hazard) if all(ends) else (1.0, 1.0)
    goals = [
        Goal(max_hazard=hazard * 0.6 + 0.4 * (ends[0].hazard if all(ends) else 1)),
        Goal(minimise="hazard", max_cost=cost * 0.6 + 0.4 * (ends[1].cost if all(ends) else 1)),
    ]
    for goal in goals:
        fast, plain = (solve(problem, goal, Effort(presolve=on)) for on in (True, False))
        assert (fast is None) == (plain is None)
        if fast:
            assert fast.optimal and plain.optimal
            assert fast.cost == pytest.approx(plain.cost, rel=3e-9)
            assert fast.bound == pytest.approx(plain.bound, rel=3e-9, abs=0)


@pytest.mark.parametrize("seed", range(300, 330))
def test_a_time_limit_never_overstates_the_bound(seed, monkeypatch):
    """The clock runs out at its nth reading or state, which cuts presolve short at any step."""
    starve(monkeypatch)
    problem, designs, goals = case(seed)
    limit = goals[0].max_hazard
    costs = [cost for cost, hazard, _ in designs.values() if hazard <= limit * (1 + 1e-12)]
    timed = [Effort(time_limit_s=readings) for readings in (1, 3, 6, 12, 24)]
    for effort in [*timed, *(Effort(most_states=states) for states in (0, 30, 300))]:
        monkeypatch.setattr(clock, "monotonic", itertools.count().__next__)
        with suppress(TimeLimitError):
            solution = solve(problem, goals[0], effort)
            assert (solution is None) == (not costs)
            if solution:
                assert designs[solution.options, solution.states][1] <= limit * (1 + 1e-12)
                assert solution.bound <= min(costs) * (1 + 3e-9)
                assert not solution.optimal or solution.cost <= min(costs) * (1 + 3e-9)


@pytest.mark.parametrize("presolve", [True, False])
def test_the_same_input_gives_the_same_answer(presolve):
    def answer():
        problem = random_problem(random.Random(5), {"ties", "twins", "series"}, size=(20, 20))
        ends = [solve(problem, Goal(minimise=what), Effort()) for what in ("cost", "hazard")]
        goal = Goal(max_hazard=(ends[0].hazard + ends[1].hazard) / 2)
        return solve(problem, goal, Effort(presolve=presolve))

    first = answer()
    assert first.optimal and answer() == first


def stressed_board(rng, boards):
    """Three values on many lines, each line with its own stress, and a few dear single parts."""
    slots, tariffs, fee = [], [], rng.choice([0, 3.04])
    for lines, price in [(14, 0.01), (10, 0.03), (8, 0.1), (1, 1), (1, 2), (1, 3)]:
        grades = np.arange(4 if lines > 1 else 2)
        lots = len(tariffs) + grades[:, None]
        for grade in grades:
            unit = round(price * 1.6**grade * rng.uniform(0.9, 1.1), 4)
            tariffs.append(Tariff((Tier(unit, fee=fee), Tier(unit / 2, 6 * boards, fee=fee))))
        for _ in range(lines):
            load = rng.uniform(0.1, 0.9) / 1.3**grades
            slot = Slot(
                name="",
                hazard=price * 1e-5 * (1 + 9 * load**3) / 1.2**grades,
                cost=fee * (grades > 0),
                usage=np.zeros((len(grades), 0)),
                changed=(grades > 0).astype(np.int64),
                lots=lots,
                pieces=np.full_like(lots, boards),
            )
            slots.append(slot)
    return Problem(slots=tuple(slots), tariffs=tuple(tariffs))


@pytest.mark.parametrize("seed", range(3))
def test_column_generation_equals_the_plain_program_and_needs_none_of_it(seed, monkeypatch):
    monkeypatch.delattr(search, "solve_mip")
    monkeypatch.setattr(generation, "_WIDTHS", (3, 30, 3_000))
    rng = random.Random(seed)
    problem = stressed_board(rng, (1, 100, 10_000)[seed % 3])
    cheapest, safest = (solve(problem, Goal(minimise=end), Effort()) for end in ("cost", "hazard"))
    for share in (rng.uniform(0.3, 0.9), rng.uniform(0.01, 0.3)):
        goal = Goal(max_hazard=safest.hazard + share * (cheapest.hazard - safest.hazard))
        fast, plain = (solve(problem, goal, Effort(presolve=on)) for on in (True, False))
        assert fast.optimal and fast.cost == pytest.approx(plain.cost, rel=3e-9)
        near = solve(replace(problem), goal, Effort(gap=0.02))
        assert 0.98 * near.cost <= near.bound <= plain.cost * (1 + 3e-9)
