"""Every starter type under both methods."""

from dataclasses import replace
from math import inf

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relopt.catalog.store import open_catalog
from relopt.plugins import Use
from relopt.plugins.mil217f.handbook import tables
from relopt.plugins.registry import load_registry

REGISTRY = load_registry()
METHODS = ("lambda", "mil217f")


@pytest.fixture(scope="module")
def series():
    with open_catalog() as catalog:
        return {family: catalog.series(family) for family in REGISTRY.families}


def at_work(part, loads, temp_c, environment="lab"):
    """`loads` are shares of the full ratings, by stress."""
    return Use(
        part=part,
        family=REGISTRY.family(part.family),
        stresses={name: loads[name] * rating for name, rating in part.ratings.items()},
        temp_c=temp_c,
        environment=environment,
        value=part.value_max,
    )


def evenly(load):
    return dict.fromkeys(("power_w", "voltage_v", "current_a"), load)


@pytest.mark.parametrize("family", REGISTRY.families)
def test_each_type_has_a_style_and_quality_that_rate_in_all_environments(series, family):
    method = REGISTRY.method("mil217f")
    assert series[family]
    for part in series[family]:
        assert part.mil_style and part.mil_quality, part.id
        for code in tables("environments")["codes"]:
            rate = method.rate(at_work(part, evenly(0.5), 25, code))
            assert 0 < rate.fit < inf, (part.id, code)
            assert not rate.overstress, (part.id, code)


@pytest.mark.parametrize("method", METHODS)
def test_no_type_gains_from_more_load_or_heat(series, method):
    rate = REGISTRY.method(method).rate
    for part in (part for parts in series.values() for part in parts):
        loaded = [rate(at_work(part, evenly(load), 40)).fit for load in (0, 0.3, 0.301, 0.8, 1, 2)]
        heated = [rate(at_work(part, evenly(0.4), c)).fit for c in (-70, 25, 70, 100, 160, 300)]
        for fits in (loaded, heated):
            assert fits == pytest.approx(sorted(fits), rel=1e-12), part.id


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("family", REGISTRY.families)
@settings(max_examples=25)
@given(
    pick=st.integers(0, 10_000),
    loads=st.fixed_dictionaries(evenly(st.floats(0, 1.2))),
    temp_c=st.floats(-70, 180),
    more=st.floats(0, 1),
    environment=st.sampled_from(["lab", "portable", "mobile"]),
)
def test_more_of_any_one_stress_never_lowers_the_rate(
    series, family, method, pick, loads, temp_c, more, environment
):
    rate = REGISTRY.method(method).rate
    part = series[family][pick % len(series[family])]
    before = at_work(part, loads, temp_c, environment)
    harsher = [replace(before, temp_c=temp_c + 60 * more)]
    harsher += [at_work(part, {**loads, s: loads[s] + more}, temp_c, environment) for s in loads]
    for after in harsher:
        assert rate(after).fit >= rate(before).fit * (1 - 1e-12), part.id
