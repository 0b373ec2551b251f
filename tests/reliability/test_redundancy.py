from decimal import Decimal, localcontext
from itertools import product
from math import exp, inf, log, prod

import numpy as np
import pytest

from relopt.reliability.redundancy import (
    WIRINGS,
    Modes,
    hot_spares,
    standby,
    standby_unlike,
    units_needed,
    wired,
)
from relopt.tables.errors import InputError

# From groups that fail once in 1e18 to groups whose survival no float can hold.
SCALES = [1e-9, 3e-5, 0.02, 0.7, 28, 2000]


@pytest.fixture(autouse=True)
def many_digits():
    with localcontext(prec=150):
        yield


def exactly(survival):
    return pytest.approx(float(-survival.ln()), rel=1e-11, abs=0)


def enumerate_states(chances, works):
    return sum(
        prod(unit[state] for unit, state in zip(chances, states, strict=True))
        for states in product(*chances)
        if works(states)
    )


@pytest.mark.parametrize("scale", SCALES)
@pytest.mark.parametrize("needed", [1, 2, 3, 4, 5])
def test_hot_spares_agree_with_enumeration(scale, needed):
    hazards = [scale * share for share in (1, 0.4, 2.2, 1.3, 0.9)]
    chances = [{1: (p := Decimal(-hazard).exp()), 0: 1 - p} for hazard in hazards]
    survival = enumerate_states(chances, lambda states: sum(states) >= needed)
    assert hot_spares(hazards, needed) == exactly(survival)


def circuit_works(arrangement, states):
    """Put in ohms: a network works if it is neither nearly 0 nor nearly infinite."""

    def parallel(*ohms):
        return 1 / sum(1 / each for each in ohms)

    a, b, c, d = ({"open": 1e9, "short": 1e-9}.get(state, 1) for state in states)
    ohms = {
        "series": a + b + c + d,
        "parallel": parallel(a, b, c, d),
        "quad": parallel(a + b, c + d),
        "quad-bridged": parallel(a, b) + parallel(c, d),
    }
    return 1e-3 < ohms[arrangement] < 1e3


@pytest.mark.parametrize("scale", SCALES)
@pytest.mark.parametrize("arrangement", WIRINGS)
@pytest.mark.parametrize("tolerates", [False, True])
def test_wired_groups_agree_with_enumeration(scale, arrangement, tolerates):
    splits = [(15, 20, 65), (5, 60, 35), (50, 50, 0), (25, 0, 75)]
    units = [(scale * (1 + n / 3), Modes(*split)) for n, split in enumerate(splits)]
    chances = [
        {"good": (p := Decimal(-hazard).exp())}
        | {mode: (1 - p) * share / 100 for mode, share in vars(modes).items()}
        for hazard, modes in units
    ]
    survival = enumerate_states(
        chances,
        lambda states: (tolerates or "drift" not in states) and circuit_works(arrangement, states),
    )
    assert wired(arrangement, units, tolerates_drift=tolerates) == exactly(survival)


def simulate_standby(hazards, needed, waiting_ratio, switch):
    random, runs = np.random.default_rng(1), 200_000
    ends = random.exponential(1 / np.array(hazards[:needed]), (runs, needed))
    for hazard in hazards[needed:]:
        ends.sort(axis=1)
        sound = random.exponential(1 / hazard, runs) > waiting_ratio * ends[:, 0]
        switched = random.random(runs) < switch
        ends[:, 0] += np.where(sound & switched, random.exponential(1 / hazard, runs), 0)
        ends[sound & ~switched & (ends[:, 0] < 1)] = -1e9
    return np.mean(ends.min(axis=1) > 1)


@pytest.mark.parametrize("waiting_ratio", [0, 0.3, 1])
@pytest.mark.parametrize("switch", [1, 0.8])
def test_standby_agrees_with_simulation(waiting_ratio, switch):
    how = {"waiting_ratio": waiting_ratio, "switch_reliability": switch}
    for needed in (1, 2):
        simulated = simulate_standby([1.1] * 4, needed, waiting_ratio, switch)
        assert exp(-standby(1.1, 4, needed=needed, **how)) == pytest.approx(simulated, abs=0.004)
    unlike = [2.5, 0.8, 4, 0.8]
    simulated = simulate_standby(unlike, 1, waiting_ratio, switch)
    assert exp(-standby_unlike(unlike, **how)) == pytest.approx(simulated, abs=0.004)


@pytest.mark.parametrize("hazard", SCALES)
@pytest.mark.parametrize("switch", [1, 0.999])
def test_standby_keeps_its_digits(hazard, switch):
    h, s, ratio = Decimal(hazard), Decimal(switch), Decimal("0.125")
    cold = (-h).exp() * (1 + s * h + (s * h) ** 2 / 2)
    assert standby(hazard, 3, switch_reliability=switch) == exactly(cold)
    how = {"waiting_ratio": 0.125, "switch_reliability": switch}
    warm = (-h).exp() * (1 + s * (1 - (-ratio * h).exp()) / ratio)
    assert standby(hazard, 2, **how) == exactly(warm)
    for spare in (h / 4, h * 2**20):
        gap = h + ratio * spare - spare
        pair = (-h).exp() + s * h / gap * ((-spare).exp() - (-h - ratio * spare).exp())
        assert standby_unlike([hazard, float(spare)], **how) == exactly(pair)


@pytest.mark.parametrize("hazard", SCALES)
def test_standby_that_waits_at_full_rate_is_hot(hazard):
    hot = pytest.approx(hot_spares([hazard] * 9, 3), rel=1e-11, abs=0)
    assert standby(hazard, 9, needed=3, waiting_ratio=1) == hot
    unlike = [hazard, 3 * hazard, hazard * (1 + 1e-13)]
    hot = pytest.approx(hot_spares(unlike), rel=1e-11, abs=0)
    assert standby_unlike(unlike, waiting_ratio=1) == hot


@pytest.mark.parametrize("hazard", [0, 1e20, 1e300, inf])
def test_perfect_and_hopeless_units(hazard):
    assert hot_spares([hazard] * 3) == pytest.approx(hazard)
    assert standby(hazard, 3, waiting_ratio=0.1) == pytest.approx(hazard)
    assert wired("quad", [(hazard, Modes(1, 1, 1))] * 4) == pytest.approx(hazard)
    assert hot_spares([hazard, 0.5]) == pytest.approx(min(hazard, 0.5))
    assert standby_unlike([hazard, 0.5]) == pytest.approx(min(hazard, 0.5))


def test_worked_example_14_nested_hot_spares():
    first, second, third = -log(0.6), -log(0.95), -log(0.8)
    main = hot_spares([first] * 3) + second + hot_spares([third] * 2)
    assert exp(-hot_spares([main, first + second + third])) == pytest.approx(0.920376, abs=5e-7)


def test_worked_example_16_pairs():
    hazards = [hot_spares([1, 1]), standby(1, 2, waiting_ratio=0.1), standby(1, 2)]
    assert [exp(-h) for h in hazards] == pytest.approx([0.600424, 0.717963, 0.735759], abs=5e-7)


@pytest.mark.parametrize(
    ("shorts", "quad", "bridged"),
    [(0.1, 0.652345, 0.755537), (1, 0.798231, 0.798231), (10, 0.755537, 0.652345)],
)
def test_worked_example_18_diode_quad(shorts, quad, bridged):
    diodes = [(0.5, Modes(1, shorts, 0))] * 4
    found = [exp(-wired(arrangement, diodes)) for arrangement in ("quad", "quad-bridged")]
    assert found == pytest.approx([quad, bridged], abs=5e-7)


def test_worked_example_19_capacitors_in_series():
    found = [exp(-wired("series", [(-log(0.9), Modes(1, 5, 0))] * m)) for m in (2, 3, 4, 5)]
    assert found == pytest.approx([0.96, 0.95025, 0.934933, 0.919395], abs=5e-7)


@pytest.mark.parametrize(("survival", "units"), [(0.85, 4), (0.92, 3), (0.9, 3), (0.9995, 1)])
def test_worked_example_20_units_needed(survival, units):
    assert units_needed(-log(survival), -log(0.999)) == units


def test_no_number_of_spares_makes_up_for_a_poor_switch():
    assert units_needed(0.1, 1e-3, waiting_ratio=0, switch_reliability=0.9) is None


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: hot_spares([1, 1], 3), "2 units cannot have 3"),
        (lambda: standby(1, 2, waiting_ratio=2), "waiting ratio"),
        (lambda: standby(1, 2, switch_reliability=-1), "switch reliability"),
        (lambda: standby_unlike(range(1, 20), waiting_ratio=0.1), "at most"),
        (lambda: wired("quad", [(1, Modes(1, 1, 1))] * 3), "4 units"),
        (lambda: wired("serial", []), "Did you mean 'series'"),
        (lambda: Modes(0, 0, 0), "not all 0"),
    ],
)
def test_impossible_group_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()
