from math import exp, inf

import pytest

from relopt.reliability.indicators import (
    availability,
    gamma_life,
    mean_life,
    mean_repair_time,
    repair_probability,
)
from relopt.reliability.laws import DN, Exponential, Lognormal, TruncatedNormal, Weibull
from relopt.reliability.redundancy import hot_spares, standby, standby_unlike
from relopt.tables.errors import InputError


@pytest.mark.parametrize("speed", [1e-15, 1, 1e12])
@pytest.mark.parametrize(
    "law",
    [
        Exponential(1e-3),
        Weibull(500, 0.1),
        Weibull(500, 300),
        TruncatedNormal(1e4, 0.01),
        TruncatedNormal(100, 400),
        Lognormal(5, 0.01),
        Lognormal(5, 14),
        DN(900, 0.02),
        DN(900, 30),
    ],
    ids=repr,
)
def test_mean_life_matches_the_closed_form_at_any_scale(law, speed):
    found = mean_life(law.accelerated(speed).hazard)
    assert found == pytest.approx(law.mean_hours / speed, rel=1e-9, abs=0)


def test_mean_life_counts_a_rare_but_very_long_life():
    found = mean_life(lambda t: standby_unlike([t, t * 1e-20], switch_reliability=1e-18))
    assert found == pytest.approx(1 + 1e-18 * 1e20, rel=1e-9)


def test_lives_that_never_end_or_never_start():
    assert mean_life(lambda t: 0.0) == gamma_life(lambda t: 0.0, 99) == inf
    assert mean_life(lambda t: min(t, 3.0)) == inf
    assert mean_life(lambda t: inf) == gamma_life(lambda t: 1 + t, 99) == 0
    assert mean_life(lambda t: 2 + t / 50) == pytest.approx(50 * exp(-2))


def test_mean_life_of_a_unit_that_works_8_hours_a_day():
    rate = 1e-3
    day = (1 - exp(-8 * rate)) / rate + 16 * exp(-8 * rate)
    found = mean_life(lambda t: rate * (t // 24 * 8 + min(t % 24, 8)))
    assert found == pytest.approx(day / (1 - exp(-8 * rate)), rel=1e-5)


def test_worked_example_5_repair():
    rows = [(5, 0.4, 1.5, 0.8), (10, 0.05, 0.15, 0.5), (5, 0.05, 0.7, 0.5), (5, 0.05, 0.2, 0.5)]
    rows += [(5, 0.55, 2, 0.55), (1, 0.2, 1, 3), (90, 0.04, 3, 0.5)]
    repair = mean_repair_time((count * rate * kp, hours) for count, rate, kp, hours in rows)
    assert repair == pytest.approx(0.5846, abs=5e-5)
    assert repair_probability(1.5, repair) == pytest.approx(0.9231, abs=5e-5)
    assert availability(50505, repair) == pytest.approx(0.9999884, abs=5e-8)
    assert gamma_life(Exponential(19.8e-6).hazard, 99) == pytest.approx(507.6, abs=0.05)


def in_series(*laws):
    return lambda hours: sum(law.hazard(hours) for law in laws)


def test_worked_example_8_blocks_in_series():
    hazard = in_series(*(Exponential(1 / mean) for mean in (1000, 3200, 1800)))
    assert [exp(-hazard(50)), exp(-hazard(100))] == pytest.approx([0.91083, 0.82961], abs=5e-6)
    assert mean_life(hazard) == pytest.approx(535.3, abs=0.05)


def test_worked_example_9_rates_that_grow():
    # A rate of k·t^n is a Weibull law with shape n + 1 and ρ = k / (n + 1).
    hazard = in_series(Exponential(1.5e-4), Weibull(1e-5**-0.5, 2), Weibull(2e-6**-0.4, 2.5))
    assert exp(-hazard(100)) == pytest.approx(0.72979, abs=5e-6)


def test_worked_example_15_hot_pair():
    assert mean_life(lambda t: hot_spares([t / 5000] * 2)) == pytest.approx(7500, rel=1e-10)


def test_worked_example_17_mean_life_with_spares():
    blocks = [(2, 4000), (1, 5000), (4, 2000)]
    hot = mean_life(lambda t: sum(hot_spares([t / mean] * units) for units, mean in blocks))
    cold = mean_life(lambda t: sum(standby(t / mean, units) for units, mean in blocks))
    assert [hot, cold] == pytest.approx([2179.7, 3012.0], abs=0.05)


@pytest.mark.parametrize("gamma_pct", [0, 100, float("nan")])
def test_gamma_must_be_a_percentage(gamma_pct):
    with pytest.raises(InputError, match="per cent"):
        gamma_life(Exponential(1).hazard, gamma_pct)
