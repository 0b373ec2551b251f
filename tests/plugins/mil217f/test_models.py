"""The pure models against the handbook's printed figures, which carry about two digits."""

from math import nan

import pytest

from relopt.plugins.mil217f.contacts import connector, relay, switch
from relopt.plugins.mil217f.handbook import OutOfRangeError
from relopt.plugins.mil217f.hardware import board, crystal, fuse, lamp, tube
from relopt.plugins.mil217f.microcircuits import microcircuit
from relopt.plugins.mil217f.passives import capacitor, coil, resistor
from relopt.plugins.mil217f.semiconductors import bipolar, diode, fet, opto, thyristor

# fmt: off
ARGUMENTS = {
    microcircuit: {"kind": "bipolar_digital", "size": 100, "logic": "ttl", "pins": 16,
                   "package": "hermetic", "junction_c": 50, "quality": "B"},
    diode: {"kind": "general_purpose", "voltage_ratio": 0.7, "junction_c": 50, "quality": "JANTX"},
    bipolar: {"application": "linear", "rated_power_w": 100, "voltage_ratio": 0.8,
              "junction_c": 60, "quality": "JANTX"},
    fet: {"kind": "mosfet", "application": "switching", "junction_c": 60, "quality": "JANTX"},
    thyristor: {"rated_current_a": 1, "voltage_ratio": 0.7, "junction_c": 50, "quality": "JANTX"},
    opto: {"kind": "led", "junction_c": 50, "quality": "JANTX"},
    resistor: {"style": "RM", "power_w": 0.01, "power_ratio": 0.1, "case_c": 70,
               "quality": "commercial"},
    capacitor: {"style": "CDR", "capacitance_uf": 0.1, "voltage_ratio": 0.6, "ambient_c": 70,
                "quality": "commercial"},
    coil: {"kind": "fixed", "hot_spot_c": 30, "quality": "M"},
    relay: {"rated_temp_c": 85, "ambient_c": 40, "load": "inductive", "current_ratio": 0.4,
            "contact_form": "DPDT", "cycles_per_hour": 20, "application": "general purpose",
            "construction": "long armature", "quality": "commercial"},
    switch: {"kind": "toggle", "load": "resistive", "current_ratio": 0, "quality": "MIL-SPEC"},
    connector: {"kind": "circular", "insert_c": 30, "matings_per_1000h": 0.05, "mated_pair": True,
                "quality": "MIL-SPEC"},
    board: {"kind": "printed_board", "machine_holes": 1000, "hand_holes": 0, "planes": 3,
            "quality": "MIL-SPEC"},
    crystal: {"frequency_mhz": 50, "quality": "MIL-SPEC"},
    lamp: {"rated_voltage_v": 28, "lit_share": 0.5, "supply": "dc"},
    tube: {"kind": "receiver", "years_in_production": 2},
    fuse: {},
}
# fmt: on


def estimate(model, **changes):
    return model(**{"environment": "GB", **ARGUMENTS[model], **changes})


@pytest.mark.parametrize(
    ("model", "environment", "printed_fpmh"),
    [
        # Appendix A, at its default conditions.
        (microcircuit, "GB", 0.0036),
        (diode, "GB", 0.0036),
        (bipolar, "GF", 0.042),
        (bipolar, "CL", 2.2),
        (fet, "GF", 0.099),
        (thyristor, "GB", 0.0025),
        (opto, "GB", 0.00047),
        (coil, "GB", 0.000032),
        (switch, "GB", 0.10),
        (connector, "GB", 0.0011),
        (board, "AUF", 0.62),
        (crystal, "GF", 0.096),
        (lamp, "AUF", 77),
        (fuse, "GB", 0.010),
        # Products of the printed tables of sections 9.1, 10.1, 13.1 and 7.1.
        (resistor, "GF", 0.0037 * 1.5 * 0.17 * 0.79 * 10 * 4),
        (capacitor, "GF", 0.002 * 6.0 * 0.81 * 2.0 * 10 * 10),
        (relay, "GF", 0.0084 * 2.72 * 3 * 2 * 3 * 2.9 * 2),
        (tube, "GM", 5.0 * 2.3 * 14),
    ],
)
def test_rate_matches_the_printed_one(model, environment, printed_fpmh):
    assert estimate(model, environment=environment).fpmh == pytest.approx(printed_fpmh, rel=0.04)


def test_section_5_13_gate_array_with_custom_screening():
    result = estimate(
        microcircuit,
        kind="mos_digital",
        logic="digital_mos",
        size=250,
        pins=24,
        package="glass_dip",
        screening_points=80,
        environment="AIC",
    )
    printed = {"C1": 0.020, "pi_T": 0.29, "C2": 0.011, "pi_E": 4, "pi_Q": 3.1, "pi_L": 1}
    assert result.factors == pytest.approx(printed, rel=0.02)
    assert result.fpmh == pytest.approx(0.15, abs=0.005)


def test_section_5_13_eeprom():
    result = estimate(
        microcircuit,
        kind="mos_eeprom",
        logic="memory",
        size=131072,
        pins=28,
        package="glass_dip",
        junction_c=80,
        write_cycles=10000,
        quality="B-1",
        environment="AUC",
    )
    assert result.factors["lambda_cyc"] == pytest.approx(0.38, abs=0.005)
    assert result.fpmh == pytest.approx(0.93, abs=0.005)


@pytest.mark.parametrize(
    ("rated_w", "pi_a"), [(1.9, 0.7), (2, 2), (4.9, 2), (5, 4), (50, 8), (249, 8), (250, 10)]
)
def test_power_fet_bands_start_at_their_lower_limit(rated_w, pi_a):
    assert estimate(fet, rated_power_w=rated_w).factors["pi_A"] == pi_a
    assert estimate(fet, rated_power_w=rated_w, application="linear").factors["pi_A"] == 1.5


def test_diode_stress_does_not_dip_where_its_formula_takes_over():
    assert estimate(diode, voltage_ratio=0.3001).fpmh >= estimate(diode, voltage_ratio=0.3).fpmh


@pytest.mark.parametrize(
    ("quality", "per_hour", "pi_cyc"),
    [("M", 0.5, 0.1), ("M", 50, 5), ("commercial", 5, 1), ("Commercial", 2000, 400)],
)
def test_relay_cycling(quality, per_hour, pi_cyc):
    assert estimate(relay, quality=quality, cycles_per_hour=per_hour).factors["pi_CYC"] == pi_cyc


@pytest.mark.parametrize(
    ("model", "changes", "says"),
    [
        (resistor, {"power_ratio": 1.01}, "power_ratio must be 0 to 1, got 1.01"),
        (resistor, {"power_w": 0}, "power_w must be 0.001 to 150"),
        (resistor, {"case_c": nan}, "case_c must be"),
        (resistor, {"quality": "JAN"}, "unknown quality 'JAN'"),
        (capacitor, {"capacitance_uf": 0}, "capacitance_uf must be above 0"),
        (capacitor, {"style": "CWR"}, "needs series_ohm_per_v"),
        (capacitor, {"ambient_c": -273}, "ambient_c must be"),
        (diode, {"voltage_ratio": None}, "needs voltage_ratio"),
        (diode, {"kind": "shottky"}, "Did you mean 'schottky'"),
        (bipolar, {"voltage_ratio": -0.1}, "voltage_ratio must be"),
        (thyristor, {"junction_c": 300}, "junction_c must be"),
        (microcircuit, {"size": 60001}, "size must be"),
        (microcircuit, {"pins": 225}, "pins must be 1 to 224"),
        (microcircuit, {"kind": "mos_eeprom"}, "needs write_cycles"),
        (relay, {"environment": "CL"}, "does not rate a relay in environment CL"),
        (relay, {"ambient_c": 86}, "ambient_c must be -65 to 85"),
        (relay, {"current_ratio": 0.71}, "current_ratio must be 0 to 0.7"),
        (board, {"planes": 19}, "planes must be 1 to 18"),
        (crystal, {"frequency_mhz": 0.032768}, "frequency_mhz must be 0.5 to 105"),
        (lamp, {"rated_voltage_v": 230}, "rated_voltage_v must be 5 to 37.5"),
        (fuse, {"environment": "moon"}, "unknown environment 'moon'"),
    ],
)
def test_input_outside_a_model_is_refused(model, changes, says):
    with pytest.raises(OutOfRangeError, match=says):
        estimate(model, **changes)
