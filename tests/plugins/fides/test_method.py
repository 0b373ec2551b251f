"""The method as users meet it. Expected figures were worked out apart from relopt.

Those for the car profile are in the validation table of rveen/fides.
"""

from math import exp, log

import pytest
from pytest import approx

TYPES = """
id,family,group,technology,grade,package,mounting,pins,rated_power_w,rated_voltage_v,rated_current_a,max_temp_c,theta_c_per_w,lambda0_fit,price
chip,resistor,,thick-film,,0805,smd,2,0.125,,,155,,1,1
chip-q,resistor,,thick-film,automotive,0805,smd,2,0.125,,,155,,1,1
x7r,capacitor,,x7r,,0805,smd,2,,50,,125,,1,1
x7r-q,capacitor,,x7r,automotive,0805,smd,2,,50,,125,,1,1
gate,ic,,logic,,SOIC-14,smd,14,,,,150,,1,1
gate-q,ic,,logic,automotive,SOIC-14,smd,14,,,,150,,1,1
mcu,ic,,mcu,,QFN-32,smd,32,,,,150,50,1,1
cpu,ic,,mcu,,BGA-324,smd,324,,,,150,25,1,1
quartz,crystal,,crystal,,,smd,2,,,,85,,1,1
bead,inductor,,ferrite,,0603,smd,2,,,,125,,1,1
zener,zener,,,,SOT-23,smd,3,0.3,,,150,100,1,1
header,connector,,header,,,tht,2,,,,105,,1,1
header-q,connector,,header,automotive,,tht,2,,,,105,,1,1
ntc,resistor,,thermistor,,0603,smd,2,0.1,,,125,,1,1
cell,generic,,battery,,,,2,,,,,,40,1
fet-4w,fet,fets,mosfet,,DPAK,smd,3,4.9,60,10,150,20,1,1
fet-6w,fet,fets,mosfet,,DPAK,smd,3,6,60,10,150,20,1,1
"""
FIDES = ("--method", "fides")


@pytest.fixture
def own(bench):
    return bench.catalogue(TYPES)


def lines(own, bom, *flags, settings=""):
    result = own.board(bom, settings).json("predict", *FIDES, *flags)
    return {ref: line for line in result["lines"] for ref in line["refs"]}


def fits(*arguments, **keywords):
    return {ref: line["failure_rate_fit"] for ref, line in lines(*arguments, **keywords).items()}


BOARD = """
ref,value,type,op_power,op_voltage
R1,10k,chip,0.025,
C1,1u,x7r,,5
C2,1u,x7r,,25
C3,1u,x7r,,40
U1,,gate,,
U2,,mcu,0.1,
U3,,cpu,1,
Y1,8MHz,quartz,,
"""


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ((), [0.00782, 0.129, 12.3, 50.3, 2.87, 15.4, 69.9, 2.1]),
        (("--profile", "workday"), [0.0802, 0.499, 4.18, 15.7, 1.28, 7.2, 32, 6.7]),
        (("--profile", "CAR"), [1.17, 8.91, 11.1, 17.8, 6.25, 39.5, 161, 60.5]),
    ],
)
def test_plain_rows_under_each_profile(own, flags, expected):
    assert list(fits(own, BOARD, *flags).values()) == approx(expected, rel=0.005)


def test_rows_of_the_validation_table(own):
    bom = """
        ref,value,type,op_power,placement_factor
        L1,,bead,,
        D1,5.1V,zener,0.02,
        J1,,header,,2.5
        R1,10k,chip,0.0375,1.3
    """
    expected = {"L1": 2.0631, "D1": 1.9704, "J1": 1.2037, "R1": 1.3951}
    assert fits(own, bom, "--profile", "car") == approx(expected, rel=1e-4)


def test_the_board_counts_the_pins_on_it(bench):
    own = bench.catalogue(
        "id,family,pins,lambda0_fit,param_track_um\nbare-2,board,,1,500\nten,generic,10,0,"
    )
    found = fits(own, "ref,type\nPCB1,bare-2\nA1-A20,ten", "--profile", "car")
    assert found["PCB1"] == approx(2.0124, rel=1e-4)


def test_temp_moves_the_profile(own):
    bom = "ref,value,type,op_voltage\nC1,1u,x7r,40"
    at_40, at_70 = (fits(own, bom, "--temp", temp)["C1"] for temp in (40, 70))
    assert at_40 == approx(50.3, rel=0.002)
    # At this load nearly all of the rate is the thermal term, with 0.1 eV.
    assert at_70 / at_40 == approx(exp(1160.4 * (1 / 313 - 1 / 343)), rel=0.001)


def test_a_stated_part_temperature_is_not_moved_with_the_default_profile(own):
    assert lines(own, "ref,type,op_temp\nU1,gate,60")["U1"]["temp_c"] == 60


def test_phases_can_spell_out_a_profile(own):
    phases = """
        [[phases]]
        hours = 2500
        temp_c = 45
        thermal_cycles = 250
        swing_c = 25
        peak_c = 45
        [[phases]]
        hours = 6260
        on = false
        temp_c = 20
        humidity_pct = 50
        thermal_cycles = 115
        swing_c = 5
    """
    assert fits(own, BOARD, settings=phases) == approx(fits(own, BOARD, "--profile", "workday"))


@pytest.mark.parametrize(
    "key", ["humidity_pct = 90", "vibration_grms = 3", "swing_c = 40", "chemical_factor = 8"]
)
def test_each_stress_of_a_phase_raises_the_rate(own, key):
    bom, phase = "ref,type\nJ1,header", "[[phases]]\nhours = 100\n"
    assert fits(own, bom, settings=phase + key)["J1"] > 1.05 * fits(own, bom, settings=phase)["J1"]


def test_process_and_ruggedising_factors_count_and_are_stated(own):
    own.board("ref,type\nU1,gate")
    result = own.json("predict", *FIDES, "--process-factor", 2, "--ruggedising-factor", 1)
    expected = 2.8657 * 2 / 4 / 1.7 ** (0.511 * log(7.75))
    assert result["failure_rate_fit"] == approx(expected, rel=1e-4)
    said = " ".join(own.run("predict", *FIDES).out.split())
    assert "profile indoor; process factor 4; ruggedising factor 1.7" in said


def test_an_automotive_grade_gains_what_its_mark_is_worth(own):
    kinds = {"chip": 0.706, "x7r": 0.841, "gate": 0.793, "header": 1}
    rows = [f"A{n},1,{kind}\nB{n},1,{kind}-q" for n, kind in enumerate(kinds)]
    found = fits(own, "\n".join(["ref,value,type", *rows]))
    gains = [found[f"B{n}"] / found[f"A{n}"] for n in range(len(kinds))]
    assert gains == approx(list(kinds.values()), abs=0.0006)


def test_a_type_may_name_its_row_package_and_marks(bench):
    own = bench.catalogue(
        "id,family,pins,lambda0_fit,theta_c_per_w,param_fides_row,param_fides_package,"
        "param_qa_maker,param_qa_part,param_qa_tests,param_qa_trust\n"
        "amp,generic,8,1,50,Analog,so,3,3,2,4"
    )
    bom = "ref,type,op_power,placement_factor\nU1,amp,0.1,1.3"
    assert fits(own, bom)["U1"] == approx(7.9906, rel=1e-4)


def test_an_assumed_power_does_not_heat_the_junction(own):
    found = lines(own, "ref,type,op_power\nQ1,fet-4w,\nQ2,fet-4w,1")
    assert [found[ref]["factors"]["junction_c"] for ref in ("Q1", "Q2")] == [40, 60]


def test_parts_without_a_model_get_a_flagged_stand_in(own):
    found = lines(own, "ref,value,type\nRT1,10k,ntc\nBT1,,cell")
    assert found["BT1"]["failure_rate_fit"] == 40
    assert all("stands in" in " ".join(line["assumptions"]) for line in found.values())


def test_an_unrecognised_part_is_rated_as_an_analogue_ic(bench):
    found = lines(bench, "ref,value,package,pins\nZZ1,mystery,,8\nU1,LM358,SOIC-8,")
    assert found["ZZ1"]["failure_rate_fit"] == approx(found["U1"]["failure_rate_fit"])
    assert "an analogue IC stands in" in " ".join(found["ZZ1"]["assumptions"])


def test_no_swap_is_made_to_cross_the_step_at_5_w(own):
    bom = "ref,type,op_power,op_voltage,op_current\nQ1,fet-6w,0.5,12,1\nQ2,fet-4w,0.5,12,1"
    found = fits(own, bom)
    assert found["Q1"] > 10 * found["Q2"]
    assert own.types(*FIDES, "--budget", 100)["Q1"] == "fet-6w"


@pytest.mark.parametrize(
    ("flags", "settings", "said"),
    [
        (("--profile", "inddor"), "", "Did you mean 'indoor'"),
        (("--process-factor", "0.5"), "", "process_factor cannot be"),
        ((), "[[phases]]\nhours = 1\nhumidity_pct = 120", "line 4: humidity_pct cannot be"),
        ((), "[[phases]]\nhours = 1\ntemp_c = 50\npeak_c = 30", "line 5: peak_c 30 is below"),
    ],
)
def test_bad_settings_are_refused(own, flags, settings, said):
    run = own.board("ref,type\nU1,gate", settings).run("predict", *FIDES, *flags)
    assert run.code and said in " ".join(run.err.split())


@pytest.mark.parametrize(
    ("column", "cell"), [("fides_row", "analogue"), ("qa_part", "3"), ("elements", "-1")]
)
def test_a_bad_parameter_names_its_type(bench, column, cell):
    bench.catalogue(f"id,family,lambda0_fit,param_{column}\nodd,ic,1,{cell}")
    run = bench.board("ref,type\nU1,odd").run("predict", *FIDES)
    assert run.code == 1 and "type 'odd'" in run.err and f"param_{column}" in run.err


def test_a_setting_that_the_method_cannot_use_is_warned_of(own):
    own.board("ref,type\nU1,gate")
    assert "does not use profile" in " ".join(own.json("predict", "--profile", "car")["warnings"])
    assert "--profile" in " ".join(own.json("predict", *FIDES, "--env", "mobile")["warnings"])


def test_a_temperature_that_drags_a_profile_far_is_warned_of(own):
    own.board("ref,type\nU1,gate")
    assert not own.json("predict", *FIDES, "--profile", "car", "--temp", 75)["warnings"]
    [warning] = own.json("predict", *FIDES, "--profile", "car", "--temp", 40)["warnings"]
    assert "by -45 °C, to between -31 and 40 °C; --temp 85" in warning
