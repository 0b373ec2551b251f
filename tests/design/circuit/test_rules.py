"""Each part's stress and role. The expected figures are worked out by hand in the tables."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from relopt.design.circuit.parts import Identity, part_of
from relopt.design.circuit.survey import survey
from relopt.plugins.circuit import Circuit, Component, Pin

MCU = "U1 STM32G031 | VDD=+3V3 VSS=GND PA0=IO PA1=IO2\n"
BRIDGE = "Q1 IRF540 | G=GH D=+48V S=PH\nQ2 IRF540 | G=GL D=PH S=GND\n"
DRIVER = "U2 IR2104 | VCC=+12V COM=GND HO=HO LO=LO VB=VB VS=PH\n"
RELAY = "K1 G5V | +12V D\nQ1 2N7002 | G=G S=GND D=D\n"
BUCK = (
    "U2 XYZ123 | VIN=+24V GND=GND SW=SW FB=FB BST=B COMP=CO\nL1 10uH | SW +5V\nC8 22uF | +5V GND\n"
)

STRESSES = {
    "between rails": ("C1 1uF | +12V -12V\nC2 1uF | +12V GND", "C1", "circuit", 24),
    "divider": (MCU + "R1 30k | +12V IO\nR2 10k | IO GND", "R1", "circuit", 9),
    "its capacitor": ("R1 30k | +12V IO\nR2 10k | IO GND\nC1 1nF | IO GND", "C1", "circuit", 3),
    "divider on a bridge": (MCU + BRIDGE + "R1 47k | PH IO\nR2 1k | IO GND", "R1", "circuit", 47),
    "pull-up": (MCU + "R1 10k | +3V3 IO", "R1", "circuit", 3.3),
    "pin tied to a high rail": (BUCK + "R1 10k | +24V CO", "R1", "bound", 24),
    "pull-down": (MCU + "R1 10k | IO GND", "R1", "bound", 3.3),
    "logic line of a power IC": (MCU + BUCK + "R1 10k | CO GND\nR2 0 | CO IO", "R1", "bound", 3.3),
    "collector load": ("R1 4k7 | +24V D\nQ1 2N7002 | G=G S=GND D=D", "R1", "circuit", 24),
    "red LED": (MCU + "R1 1k | IO A\nD1 LED red | A=A K=GND", "R1", "circuit", 3.3 - 1.8),
    "LED of no colour": ("R1 1k | +5V A\nD1 LED | A=A K=GND", "R1", "bound", 5 - 1.7),
    "base resistor": (MCU + "R1 1k | IO B\nQ1 BC847 | B=B E=GND C=C", "R1", "bound", 3.3 - 0.6),
    "link": (MCU + "R1 0 | IO IO2", "R1", "circuit", 0),
    "bridge": (BRIDGE, "Q1", "circuit", 48),
    "catch diode": (BUCK + "D1 SS34 | K=SW A=GND", "D1", "circuit", 24),
    "boot diode": (BRIDGE + DRIVER + "D1 US1M | A=+12V K=VB\nC1 1uF | VB PH", "D1", "bound", 48),
    "series diode": ("D1 1N4007 | A=+12V K=X\nC1 10uF | X GND", "D1", "bound", 12),
    "gate resistor": (BRIDGE + DRIVER + "R1 10 | LO GL\nR2 10k | GL GND", "R1", "bound", 12),
    "snubber": (BRIDGE + "R1 10 | PH S\nC1 1nF | S GND", "R1", "bound", 48),
    "supply span": ("U1 TL072 | V+=+15V V-=-15V A B\nC1 1uF | +15V GND", "U1", "circuit", 30),
    "shunt": ("R1 0.01 | +12V X\nC1 1uF | X GND", "R1", "assumed", None),
    "supply filter": ("R1 10 | +12V X\nC1 1uF | X GND", "R1", "assumed", None),
    "input from outside": (MCU + "J1 Conn_01x02 | X GND\nR1 10k | X IO", "R1", "assumed", None),
    "flyback switch": (
        "T1 Transformer | +48V D A B\nQ1 IRF540 | G=G D=D S=GND", "Q1", "assumed", None,
    ),
    "LED backwards": ("R1 1k | +5V A\nD1 LED red | K=A A=GND", "D1", "assumed", None),
    "its resistor": ("R1 1k | +5V A\nD1 LED red | K=A A=GND", "R1", "bound", 5),
    "LED below ground": ("R1 1k | -5V A\nD1 LED red | K=A A=GND", "R1", "circuit", 5 - 1.8),
    "opposed LEDs": (
        "R1 1k | +12V A\nD1 LED red | A=A K=B\nD2 LED red | K=B A=GND", "R1", "bound", 12,
    ),
    "bare relay coil": (RELAY, "Q1", "assumed", None),
    "relay with its diode": (RELAY + "D1 1N4148 | A=D K=+12V", "Q1", "circuit", 12),
    "RS-232 line": ("U1 MAX3232 | +3V3 GND TX RX\nC1 1nF | TX GND", "C1", "bound", 15),
    "its logic side": (MCU + "U2 MAX3232 | +3V3 GND TX IO\nC1 1nF | IO GND", "C1", "bound", 3.3),
    "output of an IC with a pump": (
        "U1 XYZ123 | +3V3 GND A B O\nC1 1uF | A B\nR1 10k | O GND", "R1", "bound", 6.6,
    ),
    "between two grounds": ("C1 1nF | GND GND_ISO", "C1", "assumed", None),
}  # fmt: skip


@pytest.mark.parametrize(("circuit", "ref", "source", "volts"), STRESSES.values(), ids=STRESSES)
def test_stress(board, circuit, ref, source, volts):
    found = board(circuit).survey.findings[ref]
    assert (found.source, found.stresses.get("voltage_v")) == (source, approx(volts))


def test_an_led_takes_its_resistor_s_current(board):
    found = board("R1 1k | +5V A\nD1 LED red | A=A K=GND").survey.findings
    assert found["D1"].stresses == approx({"current_a": 3.2e-3})
    assert found["R1"].stresses["power_w"] == approx(3.2**2 / 1000)


def test_a_part_that_is_not_fitted_is_not_in_the_network(board):
    circuit = "R1 10k | +12V X\nR2 10k | X GND\nR3 DNP 1k | X GND"
    assert board(circuit).survey.findings["R1"].stresses["voltage_v"] == 6


@pytest.mark.parametrize(
    ("pins", "is_reversed"),
    [("-12V GND", True), ("GND -12V", False), ("GND X", True), ("X GND", False)],
)
def test_a_polarised_capacitor_that_is_backwards(board, pins, is_reversed):
    others = f"C2 1uF | {pins}\nR1 10k | +12V X\nR2 10k | X GND"
    design = board(f"C1 47uF 25V | {pins} | Capacitor_SMD:CP_Elec_6.3x7.7\n{others}")
    assert [warning[:15] for warning in design.warnings] == ["C1 is polarised"] * is_reversed


ROLES = {
    "decoupling": (MCU + "C1 100nF | +3V3 GND", "C1", ""),
    "decoupling at a regulator": (BUCK + "C1 100nF | +5V GND", "C1", ""),
    "pull-up": (MCU + "R1 10k | +3V3 IO", "R1", ""),
    "sensing divider": (MCU + "R1 30k | +12V IO\nR2 10k | IO GND", "R1", ""),
    "crystal": (MCU + "Y1 8MHz | IO IO2\nC1 18pF | IO GND", "C1", "crystal"),
    "output": (BUCK, "C8", "regulator's input or output"),
    "feedback": (BUCK + "R1 52k | +5V FB\nR2 10k | FB GND", "R2", "feedback"),
    "compensation": (BUCK + "R1 10k | CO X\nC1 3.3nF | X GND", "C1", "compensation"),
    "bootstrap": (BUCK + "C1 100nF | B SW", "C1", "bootstrap"),
    "flying": ("U1 MAX3232 | VCC=+3V3 GND=GND C1+=A C1-=B\nC1 100nF | A B", "C1", "flying"),
    "timing": ("U1 NE555 | +5V GND T O\nR1 10k | +5V T\nC1 1uF | T GND", "C1", "timing"),
    "gate": (BRIDGE + DRIVER + "R1 10 | LO GL", "R1", "gate"),
    "soft start": (BRIDGE + "R1 100k | +12V GL\nC1 1uF | GL GND", "C1", "timing"),
    "snubber": (BRIDGE + "R1 10 | PH S\nC1 1nF | S GND", "C1", "snubber"),
    "shunt": ("R1 0.01 | +12V X\nC1 1uF | X GND", "R1", "current-sense"),
    "matching": (MCU + "L1 3.3nH | IO X\nC1 1.5pF | X GND", "C1", "RF"),
    "isolation": ("C1 1nF | GND GND_ISO", "C1", "isolation"),
    "mains": ("R1 1M | AC_L X\nR2 1M | X AC_N\nC1 1uF | +5V GND", "R2", "mains"),
}


@pytest.mark.parametrize(("circuit", "ref", "word"), ROLES.values(), ids=ROLES)
def test_role(board, circuit, ref, word):
    role = next(line.role for line in board(circuit).lines if ref in line.refs)
    assert word in role if word else role == ""


def surveyed(drawn):
    """Survey parts given as (family, value, nets), without a catalogue."""
    components = [
        Component(ref=f"P{at}", pins=tuple(Pin(str(n), net) for n, net in enumerate(nets, 1)))
        for at, (_, _, nets) in enumerate(drawn)
    ]
    parts = (
        part_of(one, Identity(family, "", value, ""))
        for one, (family, value, _) in zip(components, drawn, strict=True)
    )
    return survey(Circuit(components=tuple(components), files=()), list(filter(None, parts)), {})


RAILS = {"+12V": 12.0, "-5V": -5.0, "GND": 0.0}
INNER = ["A", "B", "C", "D"]
NETS = st.sampled_from([*RAILS, *INNER])


@settings(max_examples=30)
@given(st.lists(st.tuples(st.floats(1e3, 1e6), NETS, NETS), max_size=8))
def test_networks_agree_with_nodal_analysis(extra):
    chain = ["+12V", *INNER, "GND"]
    resistors = [(1e4, *chain[at : at + 2]) for at in range(5)] + extra
    nets = [*INNER, *RAILS]
    matrix = np.zeros((7, 7))
    for ohms, *ends in resistors:
        column = np.eye(7)[nets.index(ends[0])] - np.eye(7)[nets.index(ends[1])]
        matrix += np.outer(column, column) / ohms
    inner = np.linalg.solve(matrix[:4, :4], -matrix[:4, 4:] @ list(RAILS.values()))
    volts = dict(zip(INNER, inner, strict=True)) | RAILS
    findings = surveyed([("resistor", ohms, ends) for ohms, *ends in resistors]).findings
    for at, (_, one, other) in enumerate(resistors):
        if (across := abs(volts[one] - volts[other])) > 1e-4:
            found = findings[f"P{at}"]
            assert (found.source, found.stresses["voltage_v"]) == ("circuit", approx(across, 1e-4))


FAMILIES = "resistor capacitor inductor diode zener led fet transistor ic connector fuse switch"
ANY_PART = st.tuples(
    st.sampled_from([*FAMILIES.split(), "crystal", "transformer", "generic"]),
    st.sampled_from([None, 0.0, 1e-9, 1e-5, 0.1, 5.1, 47.0, 1e4]),
    st.lists(NETS, min_size=2, max_size=2) | st.lists(NETS, max_size=5),
)


@settings(max_examples=120)
@given(st.lists(ANY_PART, max_size=12))
def test_any_wiring_gives_finite_stresses(parts):
    for found in surveyed(parts).findings.values():
        assert all(0 <= stress < float("inf") for stress in found.stresses.values())
