import json
from math import exp, inf, log, sqrt

import numpy as np
import pytest
from scipy import stats

from relopt.reliability.analysis import analyse
from relopt.reliability.bounds import chi_square_bounds
from relopt.reliability.fitting import constant_rate, fit_laws
from relopt.reliability.goodness import pearson
from relopt.reliability.likelihood import ExponentialModel
from relopt.reliability.sample import Lives, Sample
from relopt.tables.errors import InputError

pytestmark = pytest.mark.filterwarnings("error")


def sample(failures=(), survivors=(), intervals=(), scale=1.0):
    return Sample(
        (
            *(Lives(time * scale, time * scale) for time in failures),
            *(Lives(time * scale, inf, count) for time, count in survivors),
            *(Lives(start * scale, end * scale, count) for start, end, count in intervals),
        )
    )


def fitted(data, confidence=0.9):
    return {fit.law: fit for fit in fit_laws(data, confidence)[0]}


@pytest.mark.parametrize("scale", [1, 1e-6, 3.6e6])
def test_reference_sets_in_any_unit_of_time(shared, scale):
    for case in json.loads((shared / "cases/lifedata.json").read_text())["datasets"]:
        fits = fitted(sample(case["failures"], case["right_censored"], case["intervals"], scale))
        for law, peers in case["fits"].items():
            expected = dict(peers["surpyval"])
            loglik = expected.pop("loglik") - len(case["failures"]) * log(scale)
            assert fits[law].loglik == pytest.approx(loglik, abs=1e-6), (case["id"], law)
            if scale == 1:
                assert fits[law].parameters == pytest.approx(expected, rel=1e-3)


def test_nist_handbook_example():
    # NIST/SEMATECH e-Handbook of Statistical Methods, 8.4.1.3.
    fits = fitted(sample([54, 187, 216, 240, 244, 335, 361, 373, 375, 386], [(500, 10)]))
    assert fits["weibull"].parameters == pytest.approx({"scale": 606.528, "shape": 1.7208}, 1e-5)
    assert [fits[law].aic for law in ("weibull", "lognormal")] == pytest.approx(
        [154.27, 154.39], abs=0.005
    )
    assert list(fits)[:2] == ["weibull", "lognormal"]


@pytest.mark.parametrize("offset", [0, 1e5])
def test_complete_sample_gives_the_closed_forms(offset):
    times = offset + np.random.default_rng(3).wald(900, 2000, 40)
    fits, z = fitted(sample(times), 0.95), 1.959964
    mean, sigma = times.mean(), times.std()
    cv = sqrt(mean * np.mean(1 / times) - 1)
    assert fits["dn"].parameters == pytest.approx({"mean": mean, "cv": cv}, rel=1e-6)
    assert fits["dn"].loglik == pytest.approx(
        stats.invgauss(cv**2, scale=mean / cv**2).logpdf(times).sum()
    )
    assert fits["lognormal"].parameters["sigma"] == pytest.approx(np.log(times).std())
    half, ratio = z * sigma / sqrt(40), exp(z / sqrt(80))
    assert fits["normal"].intervals["mu"] == pytest.approx((mean - half, mean + half), 1e-5)
    assert fits["normal"].intervals["sigma"] == pytest.approx((sigma / ratio, sigma * ratio), 1e-5)


def test_dn_fit_of_censored_and_grouped_data_is_a_peak_of_scipys_likelihood():
    times, spans = [310, 520, 560, 900], [(0, 300, 2), (300, 700, 9), (700, 1500, 6)]

    def loglik(mean, cv):
        law = stats.invgauss(cv**2, scale=mean / cv**2)
        grouped = sum(count * log(law.cdf(end) - law.cdf(start)) for start, end, count in spans)
        return law.logpdf(times).sum() + 4 * law.logsf(1500) + grouped

    fit = fitted(sample(times, [(1500, 4)], spans))["dn"]
    mean, cv = fit.parameters.values()
    assert fit.loglik == pytest.approx(loglik(mean, cv))
    assert all(max(loglik(mean * k, cv), loglik(mean, cv * k)) < fit.loglik for k in (0.999, 1.001))


@pytest.mark.parametrize(
    ("data", "laws", "reason"),
    [
        (sample([], [(1000, 50)]), [], "too few failures"),
        (sample([70], [(1000, 50)]), [], "too few failures"),
        (sample([70, 90]), ["exponential"], "too few failures"),
        (sample([70] * 9), ["exponential"], "2 or more times"),
        (sample(intervals=[(0, 10, 8), (10, 20, 9)]), ["exponential"], "does not converge"),
        (sample(intervals=[(5, 12, 80), (10, 20, 90)]), ["exponential"], "does not converge"),
    ],
)
def test_data_that_cannot_carry_a_law_get_a_reason_and_no_number(data, laws, reason):
    analysis = analyse(data)
    assert [fit.law for fit in analysis.fits] == laws
    assert all(reason in analysis.unfitted[law] for law in ("weibull", "normal", "lognormal", "dn"))


def test_dn_with_no_finite_mean_is_not_reported():
    fits, unfitted = fit_laws(sample([0.1, 0.5, 4, 30, 200], [(1000, 3000)]), 0.9)
    assert list(unfitted) == ["dn"]
    assert len(fits) == 4


def test_all_failed_before_the_first_look():
    with pytest.raises(InputError, match="first inspection"):
        analyse(sample(intervals=[(0, 10, 5)]))


def test_chi_square_bounds_are_the_poisson_limits():
    found = chi_square_bounds(7, 1000, 0.8)
    assert stats.poisson.cdf(7, found.upper * 1000) == pytest.approx(0.1)
    assert stats.poisson.sf(6, found.lower * 1000) == pytest.approx(0.1)
    assert stats.poisson.cdf(7, found.one_sided * 1000) == pytest.approx(0.2)
    none = chi_square_bounds(0, 1000, 0.6)
    assert (none.rate, none.lower) == (None, 0)
    assert none.one_sided == pytest.approx(-log(0.4) / 1000)


@pytest.mark.parametrize(("stop", "freedom"), [(30, 6), (45, 8)])
def test_a_test_that_stops_at_a_failure_has_two_fewer_degrees_of_freedom(stop, freedom):
    found = constant_rate(sample([10, 20, 30], [(stop, 5)]), 0.9)
    assert found.upper == pytest.approx(stats.chi2.ppf(0.95, freedom) / 2 / (60 + 5 * stop))


def test_bounds_on_a_grouped_rate_are_those_of_the_likelihood_ratio():
    found = constant_rate(sample([], [(100, 30)], [(0, 100, 10)]), 0.9)
    assert found.rate == pytest.approx(-log(0.75) / 100)
    peak = stats.binom.logpmf(10, 40, 0.25)
    for rate in (found.lower, found.upper):
        drop = peak - stats.binom.logpmf(10, 40, 1 - exp(-100 * rate))
        assert 2 * drop == pytest.approx(stats.chi2.ppf(0.9, 1))
    assert found.lower < found.rate < found.one_sided < found.upper


def test_pearson_statistic_agrees_with_scipy():
    counts = [30, 21, 19, 9]
    data = sample([], [(400, 21)], [(100 * n, 100 * n + 100, k) for n, k in enumerate(counts)])
    fit = fitted(data)["weibull"]
    law = stats.weibull_min(fit.parameters["shape"], scale=fit.parameters["scale"])
    expected = 100 * np.diff(law.cdf([0, 100, 200, 300, 400, inf]))
    peer = stats.chisquare([*counts, 21], expected, ddof=2)
    assert (fit.pearson.statistic, fit.pearson.p_value) == pytest.approx(tuple(peer))


@pytest.mark.parametrize("kind", ["complete", "withdrawn", "inspected"])
def test_pearson_seldom_rejects_the_true_law_and_mostly_a_false_one(kind):
    random = np.random.default_rng(5)

    def rejected(shape):
        lives = 100 * random.weibull(shape, 150)
        stops = np.full(150, inf) if kind == "complete" else 20.0 * random.integers(1, 15, 150)
        failed, survivors = lives[lives <= stops], [(stop, 1) for stop in stops[lives > stops]]
        spans = [(life // 20 * 20, life // 20 * 20 + 20, 1) for life in failed]
        data = sample([], survivors, spans) if kind == "inspected" else sample(failed, survivors)
        return pearson(data, ExponentialModel(-log(constant_rate(data, 0.9).rate), 0)).rejected

    assert 1 <= sum(rejected(1) for _ in range(100)) <= 11
    assert sum(rejected(2) for _ in range(20)) >= 18


def test_a_mixture_of_two_populations_fits_no_law():
    random = np.random.default_rng(2)
    analysis = analyse(sample([*random.normal(100, 10, 60), *random.normal(900, 50, 60)]))
    assert analysis.best is None
    assert analysis.verdict.startswith("None of the laws fits")
