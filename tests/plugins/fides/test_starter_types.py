"""Every starter type has a rate, and heat and load never lower it."""

from dataclasses import replace

from relopt import api
from relopt.plugins import Use
from relopt.plugins.registry import load_registry


def test_more_heat_or_load_never_lowers_a_rate():
    registry = load_registry()
    method = registry.method("fides")
    climate = method.profiles["indoor"][0].climate
    with api.open_catalog() as catalog:
        parts = [part for family in registry.families for part in catalog.series(family)]
    assert len(parts) > 500
    for part in parts:
        rates = [
            method.rate(
                Use(
                    part=part,
                    family=registry.family(part.family),
                    stresses={name: load * rating for name, rating in part.ratings.items()},
                    temp_c=temp_c,
                    environment="lab",
                    value=part.value_max,
                    board_joints=100,
                    climate=replace(climate, temp_c=temp_c, peak_c=temp_c),
                )
            ).fit
            for temp_c, load in ((40, 0.1), (40, 0.6), (70, 0.6))
        ]
        assert 0 < rates[0] <= rates[1] <= rates[2], part.id
