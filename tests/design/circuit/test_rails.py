"""Which nets are rails, and at what voltage."""

import pytest
from pytest import approx

from relopt import api
from relopt.design.circuit.names import named_voltage


def rails(design):
    return {rail.net: rail.voltage_v for rail in design.survey.rails if rail.voltage_v}


@pytest.mark.parametrize(
    ("name", "volts"),
    [
        *[("+5V", 5), ("+3V3", 3.3), ("-15V", -15), ("5.0V", 5), ("+3.3VA", 3.3), ("+3,3V", 3.3)],
        *[("VDD_1V8", 1.8), ("SYS_5P0V", 5), ("P1.35V", 1.35), ("V1P3A_REG", 1.3), ("V+5", 5)],
        *[("+12", 12), ("N12V", -12), ("VCC-5V", 5), ("VIN_9-36V", 36), ("VEE_5V", -5)],
        *[("PG_V1P8", None), ("EN_5V", None), ("+12V_SENSE", None), ("230VAC", None)],
        *[("VCC", None), ("LED_5V", None), ("3V3_SW", None), ("3V3_TO_5V", None)],
    ],
)
def test_voltage_in_a_name(name, volts):
    assert named_voltage(name, has_capacitor=False) == volts


def test_a_capacitor_to_ground_makes_a_doubtful_name_a_rail_but_no_signal():
    assert named_voltage("LED_5V", has_capacitor=True) == 5
    assert named_voltage("SENSE_5V", has_capacitor=True) is None


# The regulators' figures are those of their data sheets.
FOLLOWED = {
    "fuse and bead": ("F1 1A | +12V A\nFB1 600R@100MHz | A B", {"A": 12, "B": 12}),
    "filter inductor": ("L1 10uH | +12V A\nC1 10uF | A GND", {"A": 12}),
    "switch node": ("L1 10uH | +12V A\nQ1 2N7002 | G=X S=GND D=A", {}),
    "silicon diode": ("D1 1N4007 | A=+12V K=A\nC1 10uF | A GND", {"A": 11.3}),
    "clamp diode": ("D1 1N4148 | A=A K=+12V\nC1 1uF | A GND", {}),
    "diode with a relay output": (
        "D1 1N4007 | A=+12V K=A\nC1 10uF | A GND\nD2 1N4148 | A=O K=A\nJ1 Conn_01x02 | A O\n"
        "Q1 2N7002 | G=X S=GND D=O",
        {"A": 11.3},
    ),
    "load switch": ("Q1 AO3401 PMOS | G=X S=+12V D=A\nC1 10uF | A GND", {"A": 12}),
    "supply filter": ("R1 10 | +12V A\nC1 1uF | A GND", {"A": 12}),
    "zener": ("R1 1k | +12V A\nD1 Zener 5.1V | K=A A=GND", {"A": 5.1}),
    "fixed": ("U1 L7805 | +12V GND A\nC1 1uF | A GND", {"A": 5}),
    "its input is not its output": ("U1 L7812 | A GND +12V\nC1 1uF | A GND", {}),
    "diode back across it": ("U1 L7812 | A GND +12V\nC1 10uF | A GND\nD1 1N4007 | A=+12V K=A", {}),
    "floating": (
        "U1 LM317 | ADJ=F VO=A VI=+12V\nR1 240 | A F\nR2 720 | F GND\nC1 1uF | A GND",
        {"A": 5},
    ),
    "step-down with no pin names": (
        "U1 MP1584EN | +12V GND S F\nL1 10uH | S A\nC1 22uF | A GND\nR1 100k | A F\n"
        "R2 20k | F M\nR3 5k | M GND",
        {"A": 4},
    ),
    "inverting pump": ("U1 ICL7660 | V+=+12V GND=GND VOUT=A X\nC1 10uF | A GND", {"A": -12}),
}


@pytest.mark.parametrize(("circuit", "found"), FOLLOWED.values(), ids=FOLLOWED)
def test_rails_are_followed(board, circuit, found):
    assert rails(board(f"C9 1uF | +12V GND\n{circuit}")) == approx({"+12V": 12, **found})


def test_a_regulator_corrects_a_round_name_and_a_declaration_wins(board):
    circuit = "U1 TLV70233 | IN=+5V GND=GND OUT=+3V\nC1 1uF | +3V GND"
    assert rails(board(circuit))["+3V"] == 3.3
    assert rails(board(circuit, **{"+3V": "3.1 V"}))["+3V"] == 3.1
    assert rails(board(circuit.replace("+3V", "+1V8")))["+1V8"] == 1.8


def test_vbus_is_5_volts_only_on_a_usb_port(board):
    assert rails(board("J1 USB_B_Micro | VBUS GND\nC1 1uF | VBUS GND")) == {"VBUS": 5}
    assert board("J1 XT60 | VBUS GND\nC1 1uF | VBUS GND").survey.undeclared == ("VBUS",)


def test_vss_is_ground_only_where_nothing_else_is(board):
    assert board("C1 1uF | +5V VSS").lines[0].stresses == {"voltage_v": 5}
    assert board("C1 1uF | +5V GND\nC2 1uF | VSS GND").survey.undeclared == ("VSS",)


UNDECLARED = {
    "by its name": ("C1 100nF | VCC GND", "VCC"),
    "by a pin of its connector": (
        "J1 Conn_01x02 | Net-(C1-Pad1) GND\nC1 10uF | Net-(C1-Pad1) GND",
        "J1.1",
    ),
    "a regulator's input": ("U1 AMS1117-3.3 | GND=GND VO=+3V3 VI=X\nC1 10uF | X GND", "X"),
    "a boost output": (
        "L1 10uH | +3V3 S\nQ1 2N7002 | G=G S=GND D=S\nD1 SS14 | A=S K=X\nC1 1uF | X GND",
        "X",
    ),
}


@pytest.mark.parametrize(("circuit", "net"), UNDECLARED.values(), ids=UNDECLARED)
def test_a_supply_of_unknown_voltage_is_named_as_it_can_be_declared(board, circuit, net):
    design = board(circuit)
    assert design.survey.undeclared == (net,)
    assert any(f"--rail {net}=" in warning for warning in design.warnings)
    assert design.survey.findings["C1"].stresses == {}
    assert board(circuit, **{net: 30}).survey.findings["C1"].stresses == {"voltage_v": 30}


def test_a_regulator_inside_an_ic_is_no_unknown_supply(board):
    design = board("U1 STM32F405 | VDD=+3V3 VSS=GND VCAP=X PA0=Y\nC1 2.2uF | X GND")
    assert design.survey.undeclared == ()


@pytest.mark.parametrize("name", ["/Power/VIN", "vin", "Power/VIN", "C1.1", "Net-(C1-Pad1)"])
def test_ways_to_name_a_net(board, name):
    assert rails(board("C1 1uF | /Power/VIN GND", **{name: 24})) == {"/Power/VIN": 24}


@pytest.mark.parametrize(
    ("declared", "message"),
    [
        ({"VSUPLY": 5}, "no net 'VSUPLY'. Did you mean 'VSUPPLY'"),
        ({"OUT": 5}, "/A/OUT, /B/OUT"),
        ({"VSUPPLY": "high"}, "cannot be 'high'"),
        ({"VSUPPLY": "5 A"}, "cannot be '5 A'"),
        ({"VSUPPLY": float("nan")}, "cannot be 'nan'"),
        ({"VSUPPLY": 5, "C1.1": 12}, "both 5 V and 12 V"),
    ],
)
def test_a_bad_declaration_is_refused(board, declared, message):
    with pytest.raises(api.InputError, match=message):
        board("C1 1uF | VSUPPLY GND\nR1 1k | /A/OUT /B/OUT", **declared)


FROM_5V = "D1 SS14 | A=+5V K=S\nC1 10uF | S GND\n"
JACK = "J1 Barrel_Jack | X GND\n"
ORED = {
    "diode": FROM_5V + JACK + "D2 SS14 | A=X K=S",
    "FET": FROM_5V + JACK + "Q1 AO3401 | G=GND S=S D=X",
    "FET and diode": FROM_5V + JACK + "Q1 AO3401 | G=GND S=M D=X\nD2 SS14 | A=M K=S",
    "two FETs": FROM_5V + JACK + "Q1 AO3401 | G=G S=M D=X\nQ2 AO3401 | G=G S=M D=S",
    "switch": FROM_5V + JACK + "SW1 SW_SPST | X S",
    "load switch": FROM_5V + "U1 TPS22918 | VIN=X GND=GND ON=+5V VOUT=S",
    "multiplexer": "U1 TPS2121 | IN1=X IN2=+5V GND=GND OUT=S\nC1 10uF | S GND",
    "with no pin names": JACK + "U1 TPS2121 | X +5V GND S\nC1 10uF | S GND",
    "past an inductor": JACK + "L1 10uH | +5V S\nC1 100nF | S GND\nD2 SS14 | A=X K=S",
    "past a filter": JACK + "R1 10 | +5V S\nC1 100nF | S GND\nD2 SS14 | A=X K=S",
}


@pytest.mark.parametrize("circuit", ORED.values(), ids=ORED)
def test_a_rail_that_an_unknown_supply_may_feed_is_unknown(board, circuit):
    survey = board(circuit).survey
    assert {"S", "X"} <= set(survey.undeclared)
    assert survey.findings["C1"].stresses == {}


@pytest.mark.parametrize("name", ["FET", "FET and diode", "load switch", "multiplexer"])
def test_declaring_that_supply_settles_the_rail(board, name):
    assert 23 < rails(board(ORED[name] + "\nC2 1uF | M GND", X=24))["S"] <= 24


def test_a_higher_feed_wins_though_it_is_found_later(board):
    circuit = FROM_5V + "D2 1N4007 | A=+12V K=M\nC2 1uF | M GND\nQ1 AO3401 | G=G S=S D=M"
    assert rails(board(circuit))["S"] == 11.3


def test_a_switched_output_feeds_nothing(board):
    circuit = FROM_5V + "Q1 AO3401 | G=G S=S D=FAN_OUT\nJ1 Conn_01x02 | FAN_OUT GND"
    assert rails(board(circuit))["S"] == 4.7


@pytest.mark.parametrize("name", ["24V_RTN", "-48V_RTN", "24V_RET", "RTN_3V3", "VIN_RETURN", "RTN"])
def test_the_return_of_a_supply_is_a_ground(board, name):
    assert board(f"C1 1uF | +24V {name}").lines[0].stresses == {"voltage_v": 24}


@pytest.mark.parametrize("name", ["LED_RTN", "12V_FAN_RTN", "FX_RETURN"])
def test_the_return_of_a_load_is_no_rail(board, name):
    assert [rail.net for rail in board(f"C1 1uF | {name} GND").survey.rails] == ["GND"]
