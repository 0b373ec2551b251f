from decimal import Decimal, localcontext
from math import exp, inf, log

import pytest
from scipy import stats

from relopt.reliability.indicators import gamma_life
from relopt.reliability.laws import (
    DN,
    Exponential,
    Lognormal,
    TruncatedNormal,
    Weibull,
    dn_from_rate,
    format_law,
    parse_law,
)
from relopt.tables.errors import InputError

PEERS = [
    (Exponential(2e-4), stats.expon(scale=5000)),
    (Weibull(4000, 0.6), stats.weibull_min(0.6, scale=4000)),
    (Weibull(4000, 3.5), stats.weibull_min(3.5, scale=4000)),
    (TruncatedNormal(3000, 2000), stats.truncnorm(-1.5, inf, 3000, 2000)),
    (TruncatedNormal(-1000, 2000), stats.truncnorm(0.5, inf, -1000, 2000)),
    (TruncatedNormal(8000, 900), stats.truncnorm(-80 / 9, inf, 8000, 900)),
    (Lognormal(8, 0.7), stats.lognorm(0.7, scale=exp(8))),
    (DN(5000, 1), stats.invgauss(1, scale=5000)),
    (DN(5000, 0.3), stats.invgauss(0.09, scale=5000 / 0.09)),
    (DN(5000, 4), stats.invgauss(16, scale=5000 / 16)),
]
LAWS = [law for law, _ in PEERS]


@pytest.mark.parametrize(("law", "peer"), PEERS, ids=map(format_law, LAWS))
def test_law_agrees_with_scipy(law, peer):
    assert law.mean_hours == pytest.approx(peer.mean(), rel=1e-9)
    for hours in (700, 3000, 5000, 12000):
        assert law.hazard(hours) == pytest.approx(-peer.logsf(hours), rel=1e-9, abs=1e-15)
        assert law.rate(hours) == pytest.approx(peer.pdf(hours) / peer.sf(hours), rel=1e-9, abs=0)


def upper_tail(z):
    """P(Z > z) by its power series, with π from the Gauss-Legendre iteration."""
    a, b, t = Decimal(1), Decimal("0.5").sqrt(), Decimal("0.25")
    for turn in range(9):
        a, b, t = (a + b) / 2, (a * b).sqrt(), t - 2**turn * ((a - b) / 2) ** 2
    term = total = z
    for order in range(3, 2000, 2):
        term *= z * z / order
        total += term
    return Decimal("0.5") - total * (-z * z / 2).exp() / ((a + b) ** 2 / (2 * t)).sqrt()


def exact_survival(law, hours):
    t, (first, *rest) = Decimal(hours), map(Decimal, law.parameters.values())
    if law.name == "exponential":
        return (-first * t).exp()
    (second,) = rest
    if law.name == "weibull":
        return (-((t / first) ** second)).exp()
    if law.name == "normal":
        return upper_tail((t - first) / second) / upper_tail(-first / second)
    if law.name == "lognormal":
        return upper_tail((t.ln() - first) / second)
    spread = second * (first * t).sqrt()
    late = (2 / second**2).exp() * upper_tail((t + first) / spread)
    return upper_tail((t - first) / spread) - late


@pytest.mark.parametrize("law", LAWS, ids=format_law)
@pytest.mark.parametrize("survival", [0.999999999, 1e-12])
def test_digits_are_kept_at_both_ends(law, survival):
    hours = gamma_life(law.hazard, 100 * survival)
    with localcontext(prec=90):
        exact = float(-exact_survival(law, hours).ln())
    assert exact == pytest.approx(-log(survival), rel=1e-6, abs=0)
    assert law.hazard(hours) == pytest.approx(exact, rel=1e-11, abs=0)


@pytest.mark.parametrize("law", [*LAWS, DN(1, 0.01), DN(1, 1e7), Weibull(1, 400)], ids=format_law)
def test_hazard_rises_from_zero_over_every_time_scale(law):
    times = [0, *(10.0**power for power in range(-300, 301, 3))]
    hazards = [law.hazard(hours) for hours in [*times, inf]]
    assert (hazards[0], hazards[-1]) == (0, inf)
    assert hazards == sorted(hazards)
    assert all(law.rate(hours) >= 0 for hours in times)


@pytest.mark.parametrize("law", LAWS, ids=format_law)
def test_acceleration_speeds_up_time(law):
    assert law.accelerated(2.5).hazard(2000) == pytest.approx(law.hazard(5000))
    assert law.accelerated(0).hazard(1e9) == 0


def test_worked_example_23_weibull():
    law = parse_law("Weibull(rho=1e-3, shape=0.6)")
    assert exp(-law.hazard(1000)) == pytest.approx(0.938854, abs=5e-7)
    assert law.mean_hours == pytest.approx(150458, abs=0.5)


@pytest.mark.parametrize(("age", "survival"), [(0.1, 0.995924), (0.5, 0.635024), (1, 0.331898)])
def test_worked_example_24_dn(age, survival):
    assert exp(-DN(7000, 1).hazard(7000 * age)) == pytest.approx(survival, abs=5e-7)


@pytest.mark.parametrize(
    ("rate", "reference", "mean"),
    [(1e-6, 10_000, 117_548), (1e-7, 25_000, 369_266), (1e-8, 100_000, 1_673_565)],
)
def test_dn_mean_from_a_handbook_rate(rate, reference, mean):
    assert dn_from_rate(rate, reference).mean_hours == pytest.approx(mean, abs=0.5)


def test_dn_from_extreme_rates():
    assert dn_from_rate(0, 1e4).hazard(1e6) == 0
    for rate in (1e-30, 10):
        assert dn_from_rate(rate, 1e4, 0.5).rate(1e4) == pytest.approx(rate, rel=1e-9, abs=0)


def test_laws_are_written_as_they_are_read():
    assert [parse_law(format_law(law)) for law in LAWS] == LAWS
    assert parse_law(" exponential( mean = 5e3 ) ") == Exponential(2e-4)
    assert format_law(Weibull(123456, 2 / 3), 3) == "weibull(scale=1.23e+05, shape=0.667)"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "not a law"),
        ("weibul(scale=1, shape=2)", "Did you mean 'weibull'"),
        ("weibull", r"Write weibull\(scale="),
        ("weibull(scale=1)", "wrong parameters"),
        ("weibull(scale=1, shape=2, shape=3)", "wrong parameters"),
        ("weibull(scale=1, shape=2,5)", "decimal point"),
        ("weibull(scale=-1, shape=2)", "scale must be above 0"),
        ("weibull(rho=0, shape=2)", "above 0"),
        ("exponential(mean=0)", "above 0"),
        ("dn(mean=nan, cv=1)", "finite"),
    ],
)
def test_bad_law_is_explained(text, message):
    with pytest.raises(InputError, match=message):
        parse_law(text)
