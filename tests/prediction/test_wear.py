"""Lives against the mission. A wet capacitor's life doubles for each 10 °C below its rating."""

import pytest
from pytest import approx

TYPES = """
id,family,group,technology,rated_voltage_v,max_temp_c,lambda0_fit,param_endurance_hours,param_rated_ripple_a,estimated,price
short,capacitor,caps,aluminium,25,105,10,2000 h,0.5,,0.1
long,capacitor,caps,aluminium,25,105,10,10000,0.5,,0.3
guessed,capacitor,caps,aluminium,25,105,10,2000,0.5,param_endurance_hours,0.05
vague,capacitor,,aluminium,25,105,10,2000,0.5,param_rated_ripple_a,0.1
silent,capacitor,caps,aluminium,25,105,10,,,,0.06
contact,relay,,,,85,10,,,,1
blower,generic,,fan,,,10,,,,1
"""
HOT = ("--temp", 65)


@pytest.fixture
def own(bench):
    return bench.catalogue(TYPES)


def lives(own, bom, *flags, settings=""):
    result = own.board(bom, settings).json("predict", *flags)
    return {line["refs"][0]: line["wear_out_hours"] for line in result["lines"]}


def test_lives_follow_heat_ripple_and_use(own):
    bom = """
        ref,value,type,op_current,b10_operations,operations_per_hour,l10_hours,l10_temp_c
        C1,100u,short,,,,,
        C2,100u,short,0.25,,,,
        C3,100u,long,,,,,
        C4,100u,silent,,,,,
        K1,,contact,,100000,4,,
        M1,,blower,,,,75000,45
    """
    expected = {"C1": 32_000, "C2": 32_000 * 2**0.75, "C3": 131_400, "C4": None}
    assert lives(own, bom, *HOT) == approx(expected | {"K1": 25_000, "M1": 33_333.33})


def test_phases_use_up_a_life_by_their_shares(own):
    phases = """
        [[phases]]
        hours = 6
        temp_c = 85
        [[phases]]
        hours = 18
        temp_c = 55
    """
    assert lives(own, "ref,value,type\nC1,100u,short", settings=phases)["C1"] == approx(23_272.73)


def test_contacts_do_not_wear_while_off(own):
    phases = "[[phases]]\nhours = 6\n[[phases]]\nhours = 18\non = false"
    bom = "ref,type,b10_operations,operations_per_hour\nK1,contact,100000,10"
    assert lives(own, bom, settings=phases)["K1"] == approx(40_000)


def test_predict_names_the_first_and_warns_inside_the_mission(own):
    own.board("ref,value,type\nC1,100u,long\nC2,100u,short")
    assert "C2: 32,000 h" in own.run("predict", *HOT).out
    assert not own.json("predict", *HOT, "--hours", 32_000)["warnings"]
    [warning] = own.json("predict", *HOT, "--hours", "5y")["warnings"]
    assert warning.startswith("C2 wears out inside the mission")


def chosen(own, bom, hours):
    return own.board(bom).types(*HOT, "--hours", hours, "--target", 0.5)["C1"]


def test_choose_buys_a_longer_life_and_is_not_fooled_by_a_guess_or_silence(own):
    assert chosen(own, "ref,value,type,op_voltage\nC1,100u,short,5", "5y") == "long"


def test_a_life_stated_on_the_line_belongs_to_the_part_as_built(own):
    bom = "ref,value,type,op_voltage,endurance_hours\nC1,100u,silent,5,{}"
    assert chosen(own, bom.format("1000 h"), "5y") == "long"
    assert chosen(own, bom.format(5000), "5y") == "silent"
    # The cheapest type would last three years, but only by a guess.
    assert chosen(own, bom.format(1000), "3y") == "short"


def test_a_guessed_life_only_warns(own):
    assert chosen(own, "ref,value,type,op_voltage\nC1,100u,guessed,5", "5y") == "guessed"
    result = own.json("predict", *HOT, "--hours", "5y")
    assert "guessed" in result["warnings"][0] and not result["lines"][0]["violations"]


def test_a_guessed_ripple_rating_excuses_only_a_life_that_could_be_long_enough(own):
    own.board("ref,value,type,op_current\nC1,100u,vague,0.5")
    # With no ripple it would last 64,000 h.
    found = [own.json("predict", *HOT, "--hours", h)["lines"][0] for h in (60_000, 70_000)]
    assert [len(line["violations"]) for line in found] == [0, 1]
