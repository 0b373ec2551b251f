"""The step from a catalogue type at work to a handbook rate."""

from math import prod

import pytest

from relopt.plugins import Family, KeTable, PartType, Use
from relopt.plugins.mil217f.handbook import tables
from relopt.plugins.mil217f.method import joint, rate, relopt_methods, styles
from relopt.tables.errors import InputError

CHIP = {"ratings": {"power_w": 0.1}, "knee_temp_c": 70, "max_temp_c": 155}


def use(style, stresses=None, *, temp_c=25, env="GB", value=None, lambda0="mean", **fields):
    fields = {"family": "third-party", "mil_quality": "commercial", "lambda0_fit": 100, **fields}
    return Use(
        part=PartType(id="X1", mil_style=style, **fields),
        family=Family(name=fields["family"]),
        stresses=stresses or {},
        temp_c=temp_c,
        environment=env,
        value=value,
        lambda0=lambda0,
    )


def notes(result):
    return " ".join(result.notes)


def test_any_family_is_rated_by_the_style_it_names():
    result = rate(use("rm", {"power_w": 0.01}, temp_c=70, env="gf", **CHIP))
    # The printed tables of section 9.1.
    printed = {"pi_T": 1.5, "pi_P": 0.17, "pi_S": 0.79, "pi_Q": 10, "pi_E": 4}
    assert result.factors == pytest.approx({"lambda_b_fpmh": 0.0037, **printed}, rel=0.03)
    assert result.fit == pytest.approx(1000 * prod(result.factors.values()))
    assert (result.notes, result.overstress) == ((), "")


def test_capacitance_comes_in_farads():
    at_work = use("CDR", {"voltage_v": 30}, temp_c=70, value=1e-7, ratings={"voltage_v": 50})
    assert rate(at_work).fit == pytest.approx(2 * 6.0 * 0.81 * 2.0 * 10, rel=0.01)


@pytest.mark.parametrize(
    ("name", "pi_e"), [("lab", 1), ("Portable", 8), ("mobile", 8), ("aUf", 18)]
)
def test_environment_names(name, pi_e):
    assert rate(use("fuse", env=name)).factors["pi_E"] == pi_e


def test_every_style_rates_in_every_environment_with_nothing_given():
    (method,) = relopt_methods()
    assert len(method.environments) == 14 + 3
    for style in styles():
        for environment in method.environments:
            assert method.rate(use(style, env=environment)).fit > 0


def test_every_default_is_a_style():
    named = {style for family in tables("styles")["defaults"].values() for style in family.values()}
    assert named <= set(styles())


def test_overload_gives_the_rate_at_the_rating():
    full, past = (rate(use("RM", {"power_w": watts}, **CHIP)) for watts in (0.1, 0.5))
    assert not full.overstress
    assert "power_w is above its rating" in past.overstress
    assert past.fit == full.fit


def test_power_past_the_knee_line_is_overstress():
    assert rate(use("RM", {"power_w": 0.06}, temp_c=112.5, **CHIP)).overstress
    assert not rate(use("RM", {"power_w": 0.05}, temp_c=112.5, **CHIP)).overstress


def test_heat_past_the_rating_gives_the_rate_at_the_rating():
    full, past = (rate(use("CDR", temp_c=temp_c, max_temp_c=125)) for temp_c in (125, 140))
    assert not full.overstress
    assert past.overstress == "140 °C is above its rating of 125 °C"
    assert past.fit == full.fit


def test_heat_past_the_model_is_overstress_for_a_part_with_no_rating():
    assert "the model's limit of 200 °C" in rate(use("mosfet", temp_c=400)).overstress


def test_an_inductive_load_ends_the_contact_model_early():
    contact = {"ratings": {"current_a": 1}, "parameters": {"load": "inductive"}}
    assert "70%" in rate(use("relay", {"current_a": 0.8}, **contact)).overstress
    assert not rate(use("relay", {"current_a": 0.7}, **contact)).overstress


@pytest.mark.parametrize(
    ("style", "fields", "junction_c", "assumed"),
    [
        ("mosfet", {"theta_c_per_w": 100}, 75, False),
        ("mosfet", {"package": "TO-220"}, 27.5, True),
        ("mosfet", {"package": "SOT-23"}, 60, True),
        (
            "mosfet",
            {"package": "TO-247", "ratings": {"power_w": 125}, "max_temp_c": 150},
            25.5,
            True,
        ),
        ("ic-linear", {}, 39, True),
    ],
)
def test_junction_temperature_comes_from_dissipation(style, fields, junction_c, assumed):
    result = rate(use(style, {"power_w": 0.5}, **fields))
    assert result.factors["junction_c"] == pytest.approx(junction_c)
    assert ("theta_c_per_w" in notes(result)) == assumed


@pytest.mark.parametrize(
    ("at_work", "says"),
    [
        (
            use("RM", {"power_w": 0}, **CHIP),
            "power in W is below the handbook's table; rated at 0.001",
        ),
        (use("RM", **CHIP), "power at half its rating"),
        (use("RM", mil_quality=""), "mil_quality commercial"),
        (use("", family="capacitor", technology="tantalum", mounting="smd"), "mil_style CWR"),
        (use("", family="capacitor", technology="x7r", mounting="tht"), "mil_style CK"),
        (use("CWR"), "param_series_ohm_per_v 0.1"),
        (use("CDR", temp_c=-100), "rated at -65"),
        (use("ic-mos-cpu", pins=484), "ends at 224 pins"),
        (use("ic-mos-cpu", parameters={"bits": "64"}), "param_bits is beyond"),
        (use("ic-linear"), "no dissipation"),
        (use("crystal"), "value 50 MHz"),
        (use("crystal", value=32768), "frequency in MHz is below"),
        (use("relay", env="CL"), "does not rate relays in CL"),
    ],
)
def test_no_departure_is_quiet(at_work, says):
    result = rate(at_work)
    assert says in notes(result)
    assert not result.overstress


def test_a_diodes_current_heats_it_when_no_dissipation_is_given():
    fields = {"theta_c_per_w": 50, "max_temp_c": 150, "ratings": {"current_a": 5}}
    warm, hot = (rate(use("diode-rectifier", {"current_a": amps}, **fields)) for amps in (1, 5))
    assert warm.factors["junction_c"] == 25 + 50 * 1.0
    assert "param_forward_v 1.0" in notes(warm)
    assert (hot.factors["junction_c"], hot.overstress) == (150, "")
    assert "held at 150 °C" in notes(hot)


@pytest.mark.parametrize(
    ("at_work", "says"),
    [
        (use("mosfett"), "type 'X1'.*Did you mean 'mosfet'"),
        (use("RM", mil_quality="JAN"), "type 'X1'.*unknown quality 'JAN'"),
        (use("board", parameters={"layers": "four"}), "param_layers"),
        (use("ic-linear", parameters={"transistors": "-5"}), "size must be at least 1"),
        (use("RM", env="office"), "unknown environment 'office'"),
    ],
)
def test_bad_input_is_named(at_work, says):
    with pytest.raises(InputError, match=says):
        rate(at_work)


@pytest.mark.parametrize(
    ("env", "ke"), [("GB", 1), ("GF", 2), ("portable", 2), ("AUF", 2.5), ("ns", 7)]
)
def test_a_part_with_no_model_uses_its_own_rate(env, ke):
    table = KeTable("k", {"lab": 1, "portable": 2, "mobile": 2.5, "NS": 7})
    result = rate(use("", family="generic", ke=table, env=env))
    assert result.fit == 100 * ke
    assert "no model" in notes(result)


def test_a_part_with_no_model_follows_the_lambda0_bound():
    assert rate(use("none", env="GM", lambda0="max", lambda0_max_fit=300)).fit == 300


def test_a_makers_figure_overrides_the_model():
    assert rate(use("ic-mos-cpu", env="GM", temp_c=80, maker_fit=3.5)).fit == 3.5


@pytest.mark.parametrize(("mounting", "fit"), [("smd", 0.069 * 7), ("tht", 1.3 * 7), ("", 1.3 * 7)])
def test_joints_go_by_mounting(mounting, fit):
    assert joint(use("RM", env="GM", mounting=mounting), None).fit == pytest.approx(fit)
