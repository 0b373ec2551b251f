"""Rows whose clues disagree, pin counts, and what a number alone settles."""

import pytest

from relopt.plugins import PartText
from relopt.plugins.recognise.spec import recognise


def read(row):
    """Recognise "ref;value;description;footprint;mpn;symbol"."""
    ref, value, description, package, mpn, symbol = (*row.split(";"), *[""] * 5)[:6]
    text = PartText(
        ref=ref, value=value, description=description, package=package, mpn=mpn, remarks=(symbol,)
    )
    return recognise(text)


@pytest.mark.parametrize(
    ("row", "kind"),
    [
        # The package outweighs the designator and a word.
        ("SW1;AP22802;USB power switch;SOT-23-5", "ic"),
        ("S3;XY9901;Analogue switch;MSOP-10", "ic"),
        ("CON1;FE1.1s;USB hub;SSOP-28", "ic"),
        ("USB2;FE1.1s;USB 2.0 hub controller", "ic"),
        ("F1;XY2595;Electronic fuse;DFN-10", "ic"),
        ("LED1;XY8862;LED driver;SOIC-8", "ic"),
        ("K1;XY2003;Relay driver;SOIC-16", "ic"),
        ("BAT1;XY4054;Li-ion battery charger;SOT-23-5", "ic"),
        ("X1;XY5351;Clock generator;MSOP-10", "ic"),
        ("J2;;PLCC socket;PLCC-44", "connector"),
        ("SW1;;DIP switch;SOP-8", "switch"),
        ("L1;10uH;;DFN-2", "inductor"),
        # A connector is named for what plugs into it.
        ("J1;BUZZER;Speaker output", "connector"),
        ("CN2;LCD;Display 16x2", "connector"),
        ("P3;SERVO1;Servo motor", "connector"),
        ("J5;DS18B20;Temperature sensor", "connector"),
        ("J6;Lüfter;Lüfter 12V", "connector"),
        ("J7;LED;LED strip", "connector"),
        ("J1;RASPBERRYPI_GPIO;;RASPBERRYPI_GPIO", "connector"),
        ("P2;NUCLEO_CN7;Nucleo module;NUCLEO_CN7", "connector"),
        (";;Battery connector", "connector"),
        (";;Header for fan", "connector"),
        ("J1;;SWITCH TACTILE SPST;;XY-1187", "switch"),
        # A type's number is no value.
        ("L2;79M12;Spannungsregler", "ic"),
        ("L2;78M12;;SOT-223", "ic"),
        ("L3;78M09;", "ic"),
        ("X3;FAN;Fan output", "connector"),
        ("B1;JST 2-PH;;JSTPH2", "connector"),
        ("C5;4N35;Optocoupler", "optocoupler"),
        ("C5;4n7;Optocoupler filter", "capacitor"),
        ("PS2;RS-15F-5;Switching power supply", "ic"),
        (";PBA-50F-12;AC-DC 12 V", "ic"),
        ("G1;LDA-10F-5;", ""),
        # A seller's code is the weakest of clues.
        (";;CAP ALUM 47UF 20% 25V RADIAL;;BC1234-ND", "capacitor"),
        (";;RES 10K OHM 1% 1/4W AXIAL;;BC3456CT-ND", "resistor"),
        (";;Capacitor 22 pF;;BC1005", "capacitor"),
        (";;;;BC547BTACT-ND", "transistor"),
        # The symbol has the only number.
        ("D2;D;;SOD-323;;MM3Z3V3", "zener"),
        ("Q1;Transistor;;SOT-23;;Transistor_FET:BSS138", "fet"),
        ("D3;BAT54;;SOT-23;;BZX84C12", "diode"),
        (";;TERM BLOCK HDR 4POS 90DEG 3.81MM", "connector"),
        (";;TERM STRIP 6 CIRC", "connector"),
        (";;XFRMR LAMINATED 2.4VA", "transformer"),
        ("A1;;ツェナーダイオード", "zener"),
        ("A1;;ﾘﾚｰ", "relay"),
        ("A1;;電解コンデンサー", "capacitor"),
        ("A1;;水晶振動子", "crystal"),
        ("A1;;트랜지스터", "transistor"),
        ("A1;;Schiebeschalter", "switch"),
        ("A1;;Leuchtdiode rot", "led"),
        ("A1;;Złącze śrubowe", "connector"),
    ],
)
def test_strong_clues_beat_a_weak_one(row, kind):
    assert read(row).family == kind


@pytest.mark.parametrize(
    ("row", "ohms"),
    [
        ("R5;22k;Trimmpoti", 22e3),
        ("R5;22k;Trimmer", 22e3),
        ("R5;1M;Potentiomètre", 1e6),
        ("R5;5k;Drehpotentiometer linear", 5e3),
        ("R5;5k;半固定抵抗", 5e3),
        ("P2;4k7", 4700),
        ("P2;100K LOG", 100e3),
        ("P2;B10K", 10e3),
        ("P2;470R", 470),
        ("TR1;2k2", 2200),
    ],
)
def test_potentiometers(row, ohms):
    spec = read(row)
    assert (spec.technology, spec.value) == ("potentiometer", ohms)


@pytest.mark.parametrize(
    ("row", "pins"),
    [
        ("U1;x;;BGA 324", 324),
        ("U1;x;;TFBGA_216_13x13mm", 216),
        ("U1;x;;BGA324C80P18X18_1500X1500X150", 324),
        ("U1;x;;Package_BGA:Xilinx_CSG324", 324),
        ("U1;x;Processor, 324-ball;NFBGA", 324),
        ("U1;x;;96-TFBGA (9x14)", 96),
        ("U1;x;;BGA-100_11.0x11.0mm_Layout10x10_P1.0mm", 100),
        ("U1;x;;WLCSP_25", 25),
        ("U1;x;;QFP50P1200X1200X160-64", 64),
        ("U1;x;;SOP65P640X120-20M", 20),
        ("U1;x;;QFN50P500X500X100-33T340N", 33),
        ("U1;x;;DIP762W53P254L1930H508Q14", 14),
        ("U1;x;;48 Lead LQFP", 48),
        ("U1;x;;16-Ld TSSOP", 16),
        ("U1;x;;20L QFN 4x4", 20),
        ("U1;x;;LQFP 7x7 48 pins", 48),
        ("U1;x;;6-Lead SOT-23", 6),
        ("U1;x;;8-Lead Mini Small Outline Package [MSOP]", 8),
        ("U1;x;;UFQFPN28", 28),
        ("U1;x;;SO08", 8),
        (r"U1;x;;BGA\10X10\P8\144", 144),
        ("J1;;Header, 2 rows, 10 pins per row", 20),
        ("J1;CONN_PWR_3", 3),
        ("J1;;Stiftleiste 2 x 17, RM 2,54", 34),
        ("J1;;Header 20 X 2", 40),
        ("J1;;Header 2.54mm 2*8P", 16),
        ("J1;;Header, 3 rows x 32", 96),
        ("J1;;26-way ribbon header", 26),
        ("J1;;Wannenstecker 14-polig", 14),
        ("J1;;CONN HEADER VERT 10POS 2.54MM", 10),
        ("J1;;Molex KK 6 circuits", 6),
        ("J1;;ピンヘッダ 12ピン", 12),
        ("J1;CON20A", 20),
        ("J1;CONN-H12", 12),
        ("J1;CONN_8", 8),
        ("J1;HEADER 14", 14),
        ("J1;CONN-DIL16", 16),
        ("J1;SIL-100-06", 6),
        ("J1;TBLOCK-I3", 3),
        ("J1;DB25", 25),
        ("J1;;;;B5B-XH-A", 5),
        ("J1;RJ45", 8),
        ("J1;RS232;Jack 3.5mm 12V", None),
        ("SW1;;DIP switch 4 pos", 8),
        ("U1;ATtiny85", 8),
        ("U1;PIC10F200", 6),
        ("U1;PIC16F84A", 18),
        ("U1;STM32F103RBT6", 64),
        ("U1;74HC595", 16),
        ("U1;ATtiny85;;QFN-20", 20),
    ],
)
def test_pins(row, pins):
    assert read(row).pins == pins


# From the makers' data sheets: reverse or drain volts, and mean or drain amperes.
@pytest.mark.parametrize(
    ("row", "volts", "amps"),
    [
        ("D1;1N4002", 100, 1),
        ("D1;;;;1N4004-E3/54", 400, 1),
        ("D1;1N5401", 100, 3),
        ("D1;1N5817", 20, 1),
        ("D1;1N5822", 40, 3),
        ("D1;S1D", 200, 1),
        ("D1;ES2J", 600, 2),
        ("D1;M4", 400, 1),
        ("D1;SS310", 100, 3),
        ("D1;MBR1045", 45, 10),
        ("D1;MBR0520LT1G", 20, 0.5),
        ("D1;1N4007;Rectifier, min. 100V", 1000, 1),
        ("Q1;BC548B", 30, 0.1),
        ("Q1;SBC847BLT1G", 45, 0.1),
        ("Q1;TIP42C", 100, 6),
        ("Q1;2N7002", 60, 0.115),
        ("Q1;2N7002;MOSFET N-CH 60V 300MA", 60, 0.3),
        ("Q1;FQP30N06L", 60, 30),
        ("Q1;BT136-600E", 600, 4),
        ("Q1;BUK9640-100A", None, None),
        ("Q1;PSMN4R0-30A;MOSFET 30V", 30, None),
        ("D1;BYV26-600A", None, None),
        ("D1;1N40012", None, None),
    ],
)
def test_a_semiconductor_has_its_own_ratings(row, volts, amps):
    ratings = read(row).ratings
    assert (ratings.get("voltage_v"), ratings.get("current_a")) == (volts, amps)


def test_a_row_cannot_raise_a_numbers_voltage():
    spec = read("D1;1N4001;Rectifier 1000V")
    assert spec.ratings["voltage_v"] == 50
    assert "50 V is used" in spec.warnings[0]


@pytest.mark.parametrize(
    ("number", "volts"),
    [("1N4733A", 5.1), ("BZX84-C12", 12), ("MMSZ5231B", 5.1), ("BZX55C3V3", 3.3)],
)
def test_a_zeners_number_gives_its_voltage(number, volts):
    assert read(f"D1;{number}").value == volts


@pytest.mark.parametrize(
    ("row", "technology", "volts"),
    [
        ("C1;220uF;;;RVT1C221M0607", "aluminium", 16),
        ("C1;;;;RVT1E101M0607", "aluminium", 25),
        ("C1;4.7uF;;;CK2G4R7M-CRF10", "aluminium", 400),
        ("C1;100uF;;;VEJ101M1ETR-0607", "aluminium", 25),
        ("C1;470uF;;;ERS1JM471W20OT", "aluminium", 63),
        ("C1;100uF;;;EKY-350ELL101MH15D", "aluminium", 35),
        ("C1;330uF;;;25ZLH330MEFC8X11.5", "aluminium", 25),
        ("C1;100pF C0G;;;CGA0603C0G101J250JT", "c0g", 25),
        ("C1;10uF;;;XQ1V101M", "", None),
    ],
)
def test_a_voltage_code_counts_beside_the_rows_own_value(row, technology, volts):
    spec = read(row)
    assert (spec.technology, spec.ratings.get("voltage_v")) == (technology, volts)


@pytest.mark.parametrize(
    ("row", "grade"),
    [
        ("C1;;;;CGA3E2X7R1H104K080AA", "automotive"),
        ("C1;1uF;;;CGA0402X5R105K250GT", ""),
        ("R1;;;;AC0603FR-0710KL", "automotive"),
        ("R1;10k;;;AC0603XYZ", ""),
        ("U1;;;;TPS54360QDDARQ1", "automotive"),
    ],
)
def test_grades(row, grade):
    assert read(row).grade == grade


@pytest.mark.parametrize(
    ("row", "package"),
    [
        ("D1;red;3 mm LED", "LED-3MM"),
        ("D1;LED rot 5 mm", "LED-5MM"),
        ("LED1;Blue 3mm diffused", "LED-3MM"),
        ("D1;;LED RED DIFFUSED T-1 3/4 T/H", "LED-5MM"),
        ("D1;;Светодиод 5 мм", "LED-5MM"),
        ("D1;;LED 5 x 5 mm", ""),
        ("C1;10u;;CAP_POL_3528", "CASE-B"),
        ("C1;10u;;1206;;POLARIZED_CAP", "CASE-A"),
        ("C1;10u;;1206;;C_NON_POLAR", "1206"),
    ],
)
def test_packages_in_words(row, package):
    assert read(row).package == package


@pytest.mark.parametrize(
    ("name", "value", "package"),
    [
        ("R1;RES0402,4.7K,1%", 4700, "0402"),
        ("R1;RES1206,100,5%", 100, "1206"),
        ("R1;R0603,220R,1%", 220, "0603"),
        ("C1;CAP0805,100NF,50V", 100e-9, "0805"),
        ("C1;CC1206,10UF,20%", 10e-6, "1206"),
        ("C1;CAP-CER,1UF,16V", 1e-6, ""),
        ("C1;CAP0603,4,7uF", 4.7e-6, "0603"),
    ],
)
def test_a_name_joined_by_commas(name, value, package):
    spec = read(name)
    assert (spec.value, spec.package) == (pytest.approx(value), package)


@pytest.mark.parametrize(
    ("row", "family"),
    [
        ("12V;;;;;Connector", "connector"),
        ("3V3;;;;;Connector", "connector"),
        ("2R5;", "resistor"),
        ("1VT2;", "transistor"),
        ("V1;;;SOT-23", "transistor"),
        ("V2;;;SOD-80", "diode"),
        ("V3;;;SOIC-8", "ic"),
        ("V4;ECC83;;Noval", "tube"),
        ("QG1;;;DIL08S", "crystal"),
        ("QG2;;;SOT-23", "transistor"),
    ],
)
def test_a_designators_letter_yields_to_the_rest_of_the_row(row, family):
    assert read(row).family == family


@pytest.mark.parametrize(
    ("row", "family"), [(";green", ""), (";green;Diode", "led"), ("D1;green", "led")]
)
def test_a_colour_alone_makes_no_led(row, family):
    assert read(row).family == family


@pytest.mark.parametrize(
    ("row", "pins"),
    [
        ("SW1;SW_DIP-4", 8),
        ("SW1;DIP switch;;EDG-06", 12),
        ("SW1;SW_DIP_x08", 16),
        ("SW1;DIP switch 12 V", None),
    ],
)
def test_a_dip_switch_has_two_pins_for_each_pole(row, pins):
    assert read(row).pins == pins
