"""Every usable case of the reference file: handbook examples, Appendix A, and other programs."""

import json

import pytest

from relopt.plugins.mil217f import contacts, hardware, microcircuits, passives, semiconductors

# The reference file's names for the models' arguments.
RENAMED = {
    "type": "kind",
    "family": "kind",
    "technology": "kind",
    "ea_group": "logic",
    "gates": "size",
    "transistors": "size",
    "word_bits": "size",
    "memory_bits": "size",
    "junction_temp_c": "junction_c",
    "ambient_temp_c": "ambient_c",
    "case_temp_c": "case_c",
    "hot_spot_temp_c": "hot_spot_c",
    "power_dissipated_w": "power_w",
    "power_rated_w": "rated_power_w",
    "current_rated_a": "rated_current_a",
    "programming_cycles": "write_cycles",
    "circuit_resistance_ohm_per_v": "series_ohm_per_v",
    "load_type": "load",
    "load_current_ratio": "current_ratio",
    "holes_machine_soldered": "machine_holes",
    "holes_hand_soldered": "hand_holes",
    "circuit_planes": "planes",
    "utilisation_ratio": "lit_share",
    "years_since_introduction": "years_in_production",
}


def microcircuit(*, kind, eeprom_cell="flotox", system_life_h=10000, **given):
    assert (eeprom_cell, system_life_h) == ("flotox", 10000)
    if "case_c" in given:
        rise_c = given.pop("theta_jc_c_per_w") * given.pop("power_w")
        given["junction_c"] = given.pop("case_c") + rise_c
    return microcircuits.microcircuit(kind="linear" if "linear" in kind else kind, **given)


def fet(*, application, **given):
    return semiconductors.fet(application=application.replace("power", "switching"), **given)


def opto(*, kind, output="", channels="single", **given):
    assert channels == "single"
    return semiconductors.opto(kind=f"{output} {kind}", **given)


def tube(*, kind, **given):
    return hardware.tube(kind=kind.removesuffix("_triode_tetrode_pentode"), **given)


def resistor(*, rated_power_w, **given):
    return passives.resistor(power_ratio=given["power_w"] / rated_power_w, **given)


def coil(*, kind, **given):
    return passives.coil(kind=kind.removeprefix("coil_"), **given)


def connector(*, ambient_c, insert_rise_c=None, **given):
    if insert_rise_c is None:
        insert_rise_c = contacts.insert_rise_c(
            gauge_awg=given.pop("contact_gauge_awg"), current_a=given.pop("current_per_contact_a")
        )
    return contacts.connector(insert_c=ambient_c + insert_rise_c, **given)


MODELS = {
    "5.1": microcircuit,
    "5.2": microcircuit,
    "6.1": semiconductors.diode,
    "6.3": semiconductors.bipolar,
    "6.4": fet,
    "6.10": semiconductors.thyristor,
    "6.11": opto,
    "7.1": tube,
    "9.1": resistor,
    "10.1": passives.capacitor,
    "11.1": passives.transformer,
    "11.2": coil,
    "13.1": contacts.relay,
    "14.1": contacts.switch,
    "15.1": connector,
    "16.1": hardware.board,
    "17.1": hardware.connection,
    "19.1": hardware.crystal,
    "20.1": hardware.lamp,
    "22.1": hardware.fuse,
}


@pytest.fixture(scope="module")
def cases(shared):
    document = json.loads((shared / "cases" / "mil-hdbk-217f.json").read_text(encoding="utf-8"))
    return [case for case in document["cases"] if case["use_as_test"]]


def sides(inputs):
    """A dual part lists an input once for each side."""
    count = max(len(x) if isinstance(x, list) else 1 for x in inputs.values())
    return [
        {
            RENAMED.get(name, name): x[side] if isinstance(x, list) else x
            for name, x in inputs.items()
        }
        for side in range(count)
    ]


def test_no_case_is_left_out(cases):
    assert {case["section"] for case in cases} == set(MODELS)


@pytest.mark.parametrize("section", MODELS)
def test_rates_and_factors_match(cases, section):
    for case in (case for case in cases if case["section"] == section):
        estimates = [MODELS[section](**side) for side in sides(case["inputs"])]
        total = sum(estimate.fpmh for estimate in estimates)
        assert total == pytest.approx(case["lambda_per_1e6h"], rel=case["rel_tol"]), case["id"]
        # Printed factors carry two digits.
        tolerance = 1e-6 if case["source_kind"] == "third_party_run" else 0.05
        for name, printed in case["factors"].items():
            factor = estimates[0].factors.get(name, 0.0)
            assert factor == pytest.approx(printed, rel=tolerance), (case["id"], name)
