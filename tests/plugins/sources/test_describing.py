"""Sellers' words become the catalogue's, and no figure is made better on the way."""

import pytest

from relopt.plugins.sources.describing import describe
from relopt.plugins.sources.facts import gathered, read_fact

CHIP, MLCC = "Chip Resistor - Surface Mount", "Multilayer Ceramic Capacitors MLCC - SMD/SMT"
CAN, TANTALUM = "Aluminum Electrolytic Capacitors - SMD", "Tantalum Capacitors"


def described(category, attributes, mpn="X"):
    pairs = (one.split("=") for one in attributes.split("|") if one)
    return describe(category, mpn, gathered(read_fact(name, text) for name, text in pairs))


@pytest.mark.parametrize(
    ("category", "attributes", "mpn", "kind"),
    [
        (MLCC, "Temperature coefficient=NP0, C0G", "X", "capacitor/c0g"),
        (MLCC, "Temperature coefficient=X7S", "X", "capacitor/x7s"),
        (MLCC, "Temperature coefficient=Y5V", "CL21F105ZAFNNNE", "capacitor/y5v"),
        (MLCC, "Temperature coefficient=-", "X", "capacitor/ceramic"),
        (MLCC, "Temperature coefficient=X7R|Package=0603x4", "X", "capacitor/array"),
        (MLCC, "Temperature coefficient=X7R|Subclass=X1,Y2", "X", "capacitor/safety"),
        (MLCC, "Temperature coefficient=X7R", "NFM18PC104R1C3D", "capacitor/feed-through"),
        (MLCC, "Temperature coefficient=X7R", "GCG188R71H104KA12D", "capacitor/bonded"),
        (TANTALUM, "", "T520B107M006ATE070", "capacitor/polymer"),
        (CAN, "", "EEHZA1V100R", "capacitor/polymer"),
        (CHIP, "Type=Current Sense Resistor", "X", "resistor/shunt"),
        (CHIP, "Type=Thick Film Resistor|Resistance=0", "X", "resistor/jumper"),
        (CHIP, "Type=-", "X", "resistor/"),
        ("Chip\u00a0Resistor", "", "X", "resistor/"),
        ("Digital Potentiometers", "", "X", "ic/"),
        ("Fuse Holders", "", "X", "/"),
        # Misfiled or wrong rows of the real list.
        (TANTALUM, "Package=SMD,D10xL10.5mm", "EEHZC1K330V", "/"),
        (MLCC, "Inductance=4.7uH", "LQM21PZ4R7MGRD", "/"),
        (MLCC, "Package=0402", "RC0402DR-07390KL", "/"),
        (MLCC, "Temperature coefficient=C0G", "GRM188B11H222KA01D", "/"),
        (CAN, "Capacitance=1.5uF", "EEEFN0J152P", "/"),
        (CHIP, "Resistance=683", "MCR01MRTJ683", "/"),
        (CHIP, "Package=0805", "RC0603FR-0710KL", "/"),
        (CHIP, "Category=Power Inductors", "X", "/"),
    ],
)
def test_kinds(category, attributes, mpn, kind):
    part = described(category, attributes, mpn)
    assert f"{part['family']}/{part['technology']}" == kind
    assert part["family"] or (part["value"], part["ratings"]) == (None, {})


@pytest.mark.parametrize(
    ("category", "attributes", "package"),
    [
        (TANTALUM, "Package=2917", "CASE-D/smd"),
        (TANTALUM, "Package=CASE-X-7343-43(mm)", "CASE-E/smd"),
        (CAN, "Package=SMD,D6.3xL7.7mm", "CAN-6.3/smd"),
        (CAN, "Package=SMD", "/smd"),
        (CAN, 'Package / Case=Radial, Can - SMD|Size / Dimension=0.315" Dia (8.00mm)', "CAN-8/smd"),
        ("Aluminum Electrolytic Capacitors - Leaded", "Package=插件,D13xL20mm", "RADIAL-12.5/tht"),
        ("Through Hole Resistors", "Package=插件,D2.4xL6.3mm", "AXIAL-0207/tht"),
        (CHIP, "Package=0204", "MELF-0204/smd"),
        ("Schottky Diodes", "Package=SMA(DO-214AC)", "SMA/smd"),
        ("Power Inductors", "Package=SMD,4x4mm", "SMD,4x4mm/smd"),
    ],
)
def test_packages(category, attributes, package):
    part = described(category, attributes)
    assert f"{part['package']}/{part['mounting']}" == package


@pytest.mark.parametrize(
    ("category", "attributes", "mpn", "ratings"),
    [
        (CHIP, "Power (Watts)=0.063W, 1/16W", "X", {"power_w": 0.0625}),
        (CHIP, "Overload voltage (max)=100V", "X", {}),
        (CHIP, "Voltage-supply(max)=150V|Overload voltage (max)=100V", "X", {"voltage_v": 100}),
        (CHIP, "Package=0402|Voltage-supply(max)=100V", "ERJ2RKF1002X", {}),
        (CHIP, "Package=0603|Voltage-supply(max)=350V", "KTR03EZPF1004", {"voltage_v": 350}),
        (MLCC, "Allowable voltage=50V", "GRM188R71C104KA01D", {"voltage_v": 16}),
        (MLCC, "Voltage - Rated=1000V (1kV)", "X", {"voltage_v": 1000}),
        ("Film Capacitors", "Allowable voltage=275VAC", "X", {}),
        ("MOSFETs", "Drain to source voltage=-30V;20V", "X", {"voltage_v": 20}),
        ("MOSFETs", "Continuous drain current (id)=9A (Ta), 40A (Tc)", "X", {"current_a": 9}),
        (
            "MOSFETs",
            "Drain to source voltage=60V|Drain source voltage (vdss)=50",
            "X",
            {"voltage_v": 50},
        ),
    ],
)
def test_ratings(category, attributes, mpn, ratings):
    assert described(category, attributes, mpn)["ratings"] == ratings


def test_an_electrolytic():
    part = described(
        CAN,
        "Lifetime=5000hrs@105℃|Lifetime @ temperature=2,000 Hrs @ 105°C|Tolerance=-10%~+30%|"
        "Ripple current=240mA@100kHz|Esr=360mΩ|Operating temperature=-55℃~+105℃|Ratings=AEC-Q200",
    )
    assert (part["tolerance_pct"], part["max_temp_c"], part["grade"]) == (30, 105, "automotive")
    assert part["parameters"] == {
        "endurance_hours": "2000",
        "endurance_temp_c": "105",
        "rated_ripple_a": "0.24",
        "ripple_frequency_hz": "100000",
        "esr_ohm": "0.36",
    }
