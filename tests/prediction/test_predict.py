"""Stresses, missions, structure and indicators. Expected values are worked by hand."""

from math import exp, log

import pytest
from pytest import approx

TYPES = """
id,family,lambda0_fit,lambda0_min_fit,lambda0_max_fit,kp_table,ke_table,rated_power_w,rated_voltage_v,pins,open_pct,short_pct,drift_pct,price
r,resistor,100,50,400,k,e,0.5,200,,25,0,75,0.1
c,capacitor,10,,,k,e,,50,,5,60,35,0.2
leaded,generic,7,,,,,,,14,,,,1
unit,generic,1000,,,,,,,,,,,1
"""
# Kp doubles for each half of the load and for 50 °C, so logarithmic interpolation is exact.
KP = "kp_table,load,temperature_c,kp\nk,0,25,0.25\nk,1,25,1\nk,0,125,1\nk,1,125,4"
KE = "ke_table,environment,ke\ne,lab,1\ne,mobile,2.5"


@pytest.fixture
def own(bench):
    return bench.catalogue(TYPES, KP, KE)


def lines(result):
    return {ref: line for line in result["lines"] for ref in line["refs"]}


def test_rate_is_lambda0_times_kp_times_ke(own):
    result = own.board("ref,value,type,op_power\nR1 R2,1k,r,0.25").json(
        "predict", "--temp", 75, "--env", "Mobile"
    )
    assert result["failure_rate_fit"] == approx(2 * 100 * 1.0 * 2.5)
    assert result["lines"][0]["factors"] == approx({"lambda0_fit": 100, "Kp": 1, "Ke": 2.5})


def test_joints_are_counted_from_pins(own):
    assert own.board("ref,type\nU1,leaded").json("predict")["failure_rate_fit"] == approx(7 + 14)


def test_unstated_stress_is_half_the_rating_and_marked(own):
    found = lines(own.board("ref,value,type\nR1,1k,r\nC1,1u,c").json("predict"))
    assert [found[ref]["load_factor"] for ref in ("R1", "C1")] == approx([0.5, 0.5])
    assert all("half of the rating" in line["assumptions"][0] for line in found.values())


def test_assumed_power_never_implies_more_than_half_the_rated_voltage(own):
    line = own.board("ref,value,type\nR1,1M,r").json("predict")["lines"][0]
    assert line["stresses"]["power_w"] == approx(100**2 / 1e6)


def test_supply_voltage_caps_assumptions(own):
    found = lines(own.board("ref,value,type\nR1,1k,r\nC1,1u,c").json("predict", "--supply", 5))
    assert [found[ref]["load_factor"] for ref in ("R1", "C1")] == approx([0.025 / 0.5, 0.1])


def test_a_voltage_column_is_a_rating_not_a_stress(bench):
    line = bench.board("ref,value,package,Voltage\nC1,100n,0603,16V").json("predict")["lines"][0]
    assert (line["ratings"]["voltage_v"], line["stresses"]["voltage_v"]) == (16, 8)


def test_the_narrowest_entry_sets_the_stress(own):
    own.board(
        "ref,value,type,op_power\nR1-R5,1k,r,\nR6,1k,r,0.3\nR10,1k,r,",
        """
        [parts.r1]
        current = "10 mA"
        [parts."R1-R2"]
        power = "50mW"
        [parts."R[1-3]"]
        voltage = 5
        [blocks.rest]
        parts = "R4, R6"
        power = 0.2
        """,
    )
    found = lines(own.json("predict"))
    powers = [found[f"R{n}"]["stresses"]["power_w"] for n in (1, 2, 3, 4, 5, 6)]
    assert powers == approx([0.1, 0.05, 0.025, 0.2, 0.25, 0.3])
    assert sum(line["quantity"] for line in own.json("predict")["lines"]) == 7


def test_hot_zone_warms_resistors_and_air_warms_capacitors(own):
    own.board(
        "ref,value,type,op_temp\nR1,1k,r,\nC1,1u,c,\nC2,1u,c,70 °C",
        "[conditions]\ntemp_c = 40\nhot_zone_rise_c = 20\nair_rise_c = 5",
    )
    assert [line["temp_c"] for line in own.json("predict")["lines"]] == [60, 45, 70]


def test_phases_weigh_by_time_and_the_worst_one_sets_violations(own):
    own.board(
        "ref,value,type,op_power\nR1,1k,r,0.25",
        """
        phases = [
          {hours = 900},
          {name = "drive", hours = 100, temp_c = 75, environment = "mobile"},
        ]
        [conditions]
        shock_mounts = true
        maintenance = true
        """,
    )
    assert own.json("predict")["failure_rate_fit"] == approx((0.9 * 50 + 0.1 * 250) * 0.85 * 0.5)
    own.board(
        "ref,value,type,op_power\nR1,1k,r,0.25",
        'phases = [{hours = 999}, {name = "fire", hours = 1, temp_c = 130}]',
    )
    result = own.json("predict")
    assert result["overstressed"] and "in fire" in result["lines"][0]["violations"][0]["message"]


def test_an_overstressed_design_never_meets_a_target(own):
    own.board("ref,value,type,op_power\nR1,1k,r,0.6")
    run = own.run("predict", "--target", 0.5)
    assert run.code == 3 and "past its rating" in run.err and "at most" in run.out


@pytest.mark.parametrize(("target", "code"), [(0.998, 0), (0.9995, 3)])
def test_predict_checks_a_target(own, target, code):
    assert own.board("ref,type\nA1,unit").run("predict", "--target", target).code == code


def test_bounds_splits_and_storage(own):
    result = own.board("ref,value,type,op_power,op_voltage\nR1,1k,r,0.25,\nC1,1u,c,,25").json(
        "predict"
    )
    assert [b["failure_rate_fit"] for b in result["bounds"]] == approx([25 + 5, 50 + 5, 200 + 5])
    assert own.json("predict", "--lambda0", "max")["failure_rate_fit"] == approx(205)
    assert result["by_family_fit"] == approx({"resistor": 50, "capacitor": 5})
    assert result["by_mode_fit"] == approx({"drift": 37.5 + 1.75, "open": 12.5 + 0.25, "short": 3})
    assert result["storage_rate_fit"] == approx(5.5)
    assert result["storage_gamma_life_hours"] == approx(-log(0.95) / 5.5e-9)


def test_dn_from_a_handbook_rate(own):
    """λ = 1e-6 per hour at 25,000 h gives μ = 243,019 h, computed independently with SciPy."""
    result = own.board("ref,type\nA1,unit").json("predict", "--law", "dn", "--dn-hours", 25000)
    assert result["mttf_hours"] == approx(243_019, abs=1)
    assert [row["name"] for row in result["side_by_side"]] == ["rough", "refined", "dn"]
    assert [row["mttf_hours"] for row in result["side_by_side"][:2]] == approx([4e5, 1e6])
    assert any("25,000 h" in note for note in result["notes"])


def test_a_stated_fit_overrides_either_method(own):
    own.board("ref,value,type,fit\nR1,1k,r,12.5")
    for method in ("lambda", "mil217f"):
        assert own.json("predict", "--method", method)["failure_rate_fit"] == approx(12.5)


def test_two_out_of_three_copies_of_an_included_bom(own, write):
    write("channel.csv", "ref,type\nA1 A2,unit\n")
    own.board("ref,type\nA1,unit", '[blocks.vote]\ndesign = "channel.csv"\nunits = 3\nneeded = 2')
    result = own.json("predict", "--hours", 1e5)
    p = exp(-0.2)
    assert result["reliability"] == approx(exp(-0.1) * (3 * p**2 - 2 * p**3))
    assert result["cost"] == approx(7)
    assert [line["refs"] for line in result["lines"]] == [["A1"], ["vote:A1", "vote:A2"]]


def test_cold_standby_behind_an_imperfect_switch(bench):
    bench.board(
        settings="[blocks.a]\nmttf_hours = 1000\nunits = 2\n"
        'spares = "cold"\nswitch_reliability = 0.9'
    )
    assert bench.json("predict")["reliability"] == approx(exp(-1) * (1 + 0.9))


def test_digits_are_kept_at_both_ends(bench):
    bench.board(settings="[blocks.a]\nfit = 0.001")
    assert bench.json("predict")["failure_probability"] == approx(1e-9 - 0.5e-18, rel=1e-12, abs=0)
    assert "0.999999999" in bench.run("predict").out
    bench.board(settings="[blocks.a]\nreliability = 0.5e-12\nunits = 2")
    assert bench.json("predict")["reliability"] == approx(1e-12, rel=1e-10, abs=0)


def test_a_design_that_cannot_fail(bench):
    result = bench.board(settings="[blocks.a]\nfit = 0").json("predict")
    assert (result["reliability"], result["mttf_hours"]) == (1, None)
    assert bench.run("predict").code == 0
