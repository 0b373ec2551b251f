"""λ = λ0 · Kp · Ke · further factors, on tables small enough to work by hand."""

import pytest

from relopt.plugins import KeTable, KpTable, PartType, Use
from relopt.plugins.registry import load_registry
from relopt.tables.errors import InputError

REGISTRY = load_registry()
KP = KpTable("kp", (0.2, 1.0), (25, 85), ((0.1, 0.4), (1.6, 6.4)))


def rate(family="resistor", load=1.0, temp_c=25, environment="lab", modes=(), **fields):
    rated = {"power_w": 1, "voltage_v": 1}
    part = PartType(id="t", family=family, lambda0_fit=100, ratings=rated, **fields)
    at_work = Use(
        part=part,
        family=REGISTRY.family(family),
        stresses=dict.fromkeys(rated, load),
        temp_c=temp_c,
        environment=environment,
        modes=modes,
    )
    return REGISTRY.method("lambda").rate(at_work)


def test_every_factor_multiplies():
    ke = KeTable("ke", {"mobile": 2.5})
    found = rate(kp=KP, ke=ke, environment="Mobile", factors=("Km",))
    assert found.fit == pytest.approx(100 * 1.6 * 2.5 * 1.5)


@pytest.mark.parametrize(
    ("load", "temp_c", "kp"), [(0.6, 25, 0.4), (0.2, 55, 0.2), (0.6, 55, 0.8), (0, -40, 0.1)]
)
def test_kp_is_interpolated_in_logarithms_and_held_below_its_grid(load, temp_c, kp):
    found = rate(load=load, temp_c=temp_c, kp=KP)
    assert (found.fit, found.overstress) == (pytest.approx(100 * kp), "")


@pytest.mark.parametrize(("load", "temp_c", "named"), [(1.1, 85, "load"), (1, 90, "90 °C")])
def test_above_its_grid_is_overstress(load, temp_c, named):
    found = rate(load=load, temp_c=temp_c, kp=KP)
    assert found.fit == pytest.approx(640) and named in found.overstress


@pytest.mark.parametrize(
    ("family", "load", "fit"),
    [("resistor", 0.5, 50), ("capacitor", 0.5, 12.5), ("resistor", 0, 5), ("generic", 0.5, 100)],
)
def test_with_no_table_kp_is_a_power_of_the_load(family, load, fit):
    assert rate(family, load).fit == pytest.approx(fit)


def test_screening_counts_once():
    assert rate("ic", modes=("screened",)).fit == pytest.approx(55)
    assert rate("ic", modes=("screened",), grade="screened").fit == 100


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ({"ke": KeTable("ke", {"mobile": 2})}, "no environment 'lab'"),
        ({"factors": ("KX",)}, "KX"),
        ({"factors": ("KR",)}, "the resistance"),
        ({"modes": ("lightened",)}, "no mode"),
    ],
)
def test_what_cannot_be_worked_out_is_an_error(fields, named):
    with pytest.raises(InputError, match=named):
        rate(**fields)
