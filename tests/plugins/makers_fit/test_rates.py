"""Makers' failure rates, through the command. Expected values are printed or worked by hand."""

import pytest
from pytest import approx

TYPES = """
id,family,group,technology,package,mounting,pins,theta_c_per_w,rated_voltage_v,lambda0_fit,maker_fit,param_fit_temp_c,param_fit_source,ke_table,price
plain,ic,ics,linear,SOIC-8,smd,8,100,,450,,,,e,1
better,ic,ics,linear,SOIC-8,smd,8,100,,1,,,,e,1
quoted,ic,,linear,SOIC-8,smd,8,100,,450,2,55 °C,Report 17,e,1
bare,ic,,linear,SOIC-8,smd,8,100,,450,2,,,e,1
mlcc,capacitor,,x7r,0603,smd,,,100,10,2,40,,,1
tant,capacitor,,tantalum,CASE-A,smd,,,100,10,2,40,,,1
"""
KE = "ke_table,environment,ke\ne,lab,1\ne,mobile,2.5"
# 2 FIT at 55 °C, moved to 85 °C with 0.7 eV.
AT_85_C = 15.906873


@pytest.fixture
def own(bench):
    return bench.catalogue(TYPES, KE)


def line(own, bom, *flags, settings=""):
    return own.board(bom, settings).json("predict", *flags)["lines"][0]


def part_fit(*arguments, **keywords):
    found = line(*arguments, **keywords)
    return found["failure_rate_fit"] - found["joints_fit"]


def test_a_types_figure_moves_to_the_junction_and_keeps_its_joints(own):
    found = line(own, "ref,type,op_power\nU1,quoted,0.45", "--temp", 40)
    assert found["failure_rate_fit"] == approx(AT_85_C + 8)
    assert "The maker's FIT is from: Report 17" in found["assumptions"]


def test_a_line_may_hold_the_figure_in_the_bom_or_the_design_file(own):
    bom = "ref,type,fit,fit_temp_c,fit_ea_ev\nU1,plain,2,55 °C,0.7"
    assert part_fit(own, bom, "--temp", 85) == approx(AT_85_C)
    settings = "[parts.U1]\nfit = 2\nfit_temp_c = 55"
    assert part_fit(own, "ref,type\nU1,plain", "--temp", 85, settings=settings) == approx(AT_85_C)


def test_a_life_test_gives_the_figure_that_ti_prints(own):
    bom = """
        ref,type,test_device_hours,test_failures,test_temp_c,fit_ea_ev
        U1,quoted,129000,3,140,0.5
    """
    assert part_fit(own, bom, "--temp", 55) == approx(849, rel=0.01)


@pytest.mark.parametrize("method", ["lambda", "mil217f", "vita51", "fides"])
def test_a_figure_without_conditions_stands(own, method):
    flags = ("--temp", 85, "--env", "mobile", "--method", method)
    assert part_fit(own, "ref,type\nU1,bare", *flags) == approx(2)
    assert part_fit(own, "ref,type,fit\nU1,quoted,7", *flags) == approx(7)


def test_each_method_keeps_what_a_life_test_does_not_cover(own):
    bom, hot = "ref,type\nU1,quoted", ("--temp", 85)
    assert part_fit(own, bom, *hot, "--env", "mobile") == approx(AT_85_C * 2.5)
    # C2 · πE · πQ of 8 plastic pins in GB.
    package_fit = 1000 * 3.6e-4 * 8**1.08 * 0.5 * 10
    assert part_fit(own, bom, *hot, "--method", "mil217f") == approx(AT_85_C + package_fit)
    fides = (*hot, "--method", "fides", "--profile", "car")
    quoted, modelled = part_fit(own, bom, *fides), part_fit(own, "ref,type\nU1,plain", *fides)
    # The car runs at 85 °C for 201 h of 8759, at 60 °C for 131 h and at 32 °C for 175 h.
    die_fit = (201 * AT_85_C + 131 * 2.900 + 175 * 0.3095) / 8759
    rest = part_fit(own, "ref,type,fit,fit_temp_c\nU1,plain,0,55", *fides)
    assert quoted == approx(die_fit + rest, rel=1e-4)
    assert 0 < rest < modelled


def test_a_passive_moves_by_iec_61709(own):
    bom = "ref,value,type,op_voltage\nC1,1u,mlcc,33"
    assert part_fit(own, bom, "--temp", 70) == approx(3.1523478)


def test_a_part_with_no_sourced_factor_is_not_moved_and_says_so(own):
    found = line(own, "ref,value,type,op_voltage\nC1,1u,tant,33", "--temp", 70)
    assert found["failure_rate_fit"] == approx(2)
    assert any("not moved" in note for note in found["assumptions"])


def test_a_lines_life_test_keeps_its_part(own):
    own.board("ref,type,test_device_hours,test_failures,test_temp_c\nU1,plain,1000,0,55\nU2,plain")
    assert own.types("--budget", 100) == {"U1": "plain", "U2": "better"}


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ("fit_temp_c = 55", "fit_temp_c needs fit"),
        ("fit = 2\nfit_ea_ev = 0.7", "fit_ea_ev needs fit_temp_c"),
        ("fit = 2\nfit_temp_c = 328", "fit_temp_c cannot be 328"),
        ("test_device_hours = 1e6", "needs test_failures and test_temp_c"),
        ("test_confidence = 60", "test_confidence cannot be 60"),
        ("fit = 2\ntest_device_hours = 9\ntest_failures = 0\ntest_temp_c = 99", "two figures"),
        ("l10_temp_c = 40", "l10_temp_c needs l10_hours"),
    ],
)
def test_incomplete_or_impossible_figures_are_refused(own, keys, said):
    run = own.board("ref,type\nU1,plain", f"[parts.U1]\n{keys}").run("predict")
    assert run.code == 1 and said in " ".join(run.err.split())
