from math import inf

import numpy as np
import pytest
from scipy import stats

from relopt.reliability.analysis import analyse
from relopt.reliability.bathtub import find_periods
from relopt.reliability.empirical import kaplan_meier, life_table, turnbull
from relopt.reliability.sample import Lives, Sample

pytestmark = pytest.mark.filterwarnings("error")


def stopped(lives, stops):
    pairs = np.broadcast(lives, stops)
    return Sample(tuple(Lives(t, t) if t <= stop else Lives(stop, inf) for t, stop in pairs))


LIVES, STOPS = np.random.default_rng(4).integers(1, 30, (2, 60)).astype(float)


def test_kaplan_meier_with_ties_agrees_with_scipy():
    peer = stats.ecdf(stats.CensoredData.right_censored(np.minimum(LIVES, STOPS), LIVES > STOPS)).sf
    steps = kaplan_meier(stopped(LIVES, STOPS), 0.9)
    times = [step.time for step in steps]
    with pytest.warns(RuntimeWarning):
        band = peer.confidence_interval(0.9, method="log-log")
    assert [step.reliability for step in steps] == pytest.approx(peer.evaluate(times))
    assert [step.lower for step in steps[:-1]] == pytest.approx(band.low.evaluate(times[:-1]))
    assert [step.upper for step in steps[:-1]] == pytest.approx(band.high.evaluate(times[:-1]))


def test_turnbull_is_kaplan_meier_on_exact_times():
    data = stopped(LIVES, STOPS)
    expected = {step.time: step.reliability for step in kaplan_meier(data, 0.9)}
    found = {step.time: step.reliability for step in turnbull(data)}
    assert found == pytest.approx(expected, abs=1e-7)


def test_units_inspected_once_each_give_the_shares_found_failed():
    # Of 10 units each: 2 had failed by 100, 5 by 200, 3 by 300. The last two pool to 8 of 20.
    found = {100: 2, 200: 5, 300: 3}
    lives = [life for t, n in found.items() for life in (Lives(0, t, n), Lives(t, inf, 10 - n))]
    analysis = analyse(Sample(tuple(lives)))
    assert analysis.estimator == "Turnbull"
    steps = {step.time: step.reliability for step in analysis.steps}
    assert steps == pytest.approx({100: 0.8, 200: 0.6}, abs=1e-6)


@pytest.mark.parametrize("times", [[3, 14, 15, 92, 65, 35, 89, 79], [0.1, 0.2, 0.3], [7, 7]])
def test_histogram_of_exact_times_agrees_with_counting(times):
    data = stopped(times, inf)
    bins = life_table(data, kaplan_meier(data, 0.9))
    assert sum(row.failures for row in bins) == len(times)
    for row in bins:
        failed, width = sum(row.start < t <= row.end for t in times), row.end - row.start
        assert row.density == pytest.approx(failed / len(times) / width)
        assert row.rate == pytest.approx(failed / sum(t > row.start for t in times) / width)


def test_probability_plot_puts_a_laws_own_quantiles_on_its_line():
    times = stats.weibull_min(2, scale=500).ppf((np.arange(200) + 0.5) / 200)
    curves = analyse(stopped(times, inf)).curves["weibull"]
    for points in (curves.plot.points, curves.plot.line):
        time, height = np.array(points).T
        assert height == pytest.approx(2 * np.log(time / 500), abs=0.03)
    time, rate = np.array(curves.rate).T
    assert rate == pytest.approx(2 * time / 500**2, rel=0.03)


def test_periods_of_a_simulated_bathtub():
    random = np.random.default_rng(6)
    weak = np.where(random.random(3000) < 0.15, random.exponential(150, 3000), inf)
    lives = np.min([weak, random.exponential(1e4, 3000), random.normal(5500, 500, 3000)], axis=0)
    periods = find_periods(stopped(lives, 5000.0), 0.9)
    assert 300 <= periods.run_in_end <= 800
    assert 3600 <= periods.wear_out_start <= 4400
    assert periods.flat.rate == pytest.approx(1e-4, rel=0.1)


def test_a_constant_rate_has_no_corners_and_pure_wear_no_flat_part():
    random = np.random.default_rng(7)
    steady = find_periods(stopped(random.exponential(1000, 300), 1500.0), 0.9)
    assert (steady.run_in_end, steady.wear_out_start) == (None, None)
    assert steady.flat.rate == pytest.approx(1e-3, rel=0.15)
    worn = find_periods(stopped(1000 * random.weibull(2, 300), 1500.0), 0.9)
    assert (worn.run_in_end, worn.wear_out_start, worn.flat) == (None, 0, None)
