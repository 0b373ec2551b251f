"""Text to PartSpec. Expected figures are the text's own, or the maker's for a part number."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from relopt.plugins import PartText
from relopt.plugins.recognise.spec import recognise


def read(ref="", value="", package="", **cells):
    return recognise(PartText(ref=ref, value=value, package=package, **cells))


@pytest.mark.parametrize(
    ("ref", "text", "value", "ratings", "tolerance"),
    [
        ("C1", "220uF 35V", 220e-6, {"voltage_v": 35}, None),
        ("R1", "12K4 1/4W", 12400, {"power_w": 0.25}, None),
        ("C1", "0,0022uF", 2.2e-9, {}, None),
        ("C1", "220nF,25V", 220e-9, {"voltage_v": 25}, None),
        ("C1", "100n/50V/10%", 100e-9, {"voltage_v": 50}, 10),
        ("C1", "10uF25V", 10e-6, {"voltage_v": 25}, None),
        ("C1", "4u7 6V3", 4.7e-6, {"voltage_v": 6.3}, None),
        ("C1", "2n2,100V", 2.2e-9, {"voltage_v": 100}, None),
        ("C1", "100мкФх16В", 100e-6, {"voltage_v": 16}, None),
        ("C1", "10u/16", 10e-6, {"voltage_v": 16}, None),
        ("R1", "10k ¼W", 1e4, {"power_w": 0.25}, None),
        ("R1", "RC0805JR-07 10K", 1e4, {"power_w": 0.125}, 5),
        ("L1", "4R7", 4.7e-6, {}, None),
        ("C1", "1n47", 1.47e-9, {}, None),
        ("C1", ">=220uF, >=6.3V", 220e-6, {"voltage_v": 6.3}, None),
        ("C1", "1000pF, 2kV", 1e-9, {"voltage_v": 2000}, None),
        ("C1", "0603_100NF_16V", 100e-9, {"voltage_v": 16}, None),
        ("C1", "5pF ±0.25pF", 5e-12, {}, 5),
        ("C1", "47мкф 6.3в", 47e-6, {"voltage_v": 6.3}, None),
        ("С1", "0,1 мк", 100e-9, {}, None),
        ("C1", "68 н", 68e-9, {}, None),
        ("C1", "К50-35-63В-4,7 мкФ±20%", 4.7e-6, {"voltage_v": 63}, 20),
        ("C1", "К10-17В-Н90-0,1 мкФ", 100e-9, {}, None),
        ("R1", "1 1%", 1, {}, 1),
        ("R1", "100,1%", 100, {}, 1),
        ("R1", "680,1W", 680, {"power_w": 1}, None),
        ("R1", "10k 0,1%", 1e4, {}, 0.1),
        ("R1", "10K, 1/4 5%", 1e4, {"power_w": 0.25}, 5),
        ("R1", "1mOhm", 1e-3, {}, None),
        ("R1", "1MOhm", 1e6, {}, None),
        ("R1", "300µ", 300e-6, {}, None),
        ("R1", ".1 Ohm", 0.1, {}, None),
        ("R1", "0.01-OHM", 0.01, {}, None),
        ("R1", "R47", 0.47, {}, None),
        ("R1", "49.9R", 49.9, {}, None),
        ("R1", "4020", 4020, {}, None),
        ("R1", "0603 330", 330, {}, None),
        ("R1", "0603,10k", 1e4, {}, None),
        ("R1", "10 000", 1e4, {}, None),
        ("R1", "0402 10кОм 0.062Вт", 1e4, {"power_w": 0.062}, None),
        ("R1", "МЛТ-0,25-4,7 кОм±5%", 4700, {"power_w": 0.25}, 5),
        ("R1", "МЛТ-2-100", 100, {"power_w": 2}, None),
        ("R1", "С2-29В-0,125-10к ±0,25%", 1e4, {"power_w": 0.125}, 0.25),
        ("L1", "10u", 10e-6, {}, None),
        ("L1", "47мкГн ±20% 3,3A 145мОм", 47e-6, {"current_a": 3.3}, 20),
        ("D1", "5V1", 5.1, {}, None),
        ("Y1", "32.768KHZ", 32768, {}, None),
    ],
)
def test_figures_are_read_with_no_warning(ref, text, value, ratings, tolerance):
    spec = read(ref, text)
    assert spec.value == pytest.approx(value, rel=1e-9, abs=0)
    assert spec.ratings == pytest.approx(ratings)
    assert spec.tolerance_pct == tolerance
    assert spec.warnings == ()


@pytest.mark.parametrize(
    ("ref", "text"), [("C1", "104"), ("R1", "4,700"), ("C1", "100kF"), ("R1", "1m"), ("R1", "2E2")]
)
def test_a_doubtful_value_is_left_unread_and_named(ref, text):
    spec = read(ref, text)
    assert spec.value is None
    assert len(spec.warnings) == 1


def test_the_files_decimal_mark_settles_a_doubtful_comma():
    assert read("R1", "4,700", decimal_mark=",").value == 4.7
    assert read("R1", "4,700", decimal_mark=".").value == 4700


@pytest.mark.parametrize(
    ("cells", "kind"),
    [
        ({"ref": "RT1", "value": "10k", "package": "R_0603"}, "resistor/thermistor"),
        ({"ref": "RD1", "value": "100kΩ", "description": "Battery divider"}, "resistor/"),
        ({"ref": "RF1", "value": "10k", "description": "Op-amp feedback"}, "resistor/"),
        ({"ref": "R1", "value": "10k", "description": "LM358 op-amp feedback"}, "resistor/"),
        ({"ref": "RL1", "value": "2k2", "description": "Transistor load"}, "resistor/"),
        ({"ref": "RLED", "value": "330", "description": "LED"}, "resistor/"),
        ({"ref": "CB1", "value": "100n", "description": "Battery decoupling"}, "capacitor/"),
        ({"ref": "CB1", "value": "10A"}, "fuse/breaker"),
        ({"ref": "RL1", "value": "12"}, "relay/"),
        ({"ref": "RTC1", "value": "32.768k", "description": "Crystal"}, "crystal/crystal"),
        ({"ref": "FAN", "package": "1X03", "remarks": ("PINHD-1X3",)}, "connector/header"),
        ({"ref": "FAN1", "value": "12V"}, "generic/fan"),
        ({"ref": "S_Y1", "value": "XTAL"}, "crystal/crystal"),
        ({"ref": "R_FB2", "value": "10k"}, "resistor/"),
        ({"ref": "U1", "value": "XQ51", "description": "DRIVER, MOSFET"}, "ic/linear"),
        ({"ref": "LAN_CON1", "value": "XQ-003"}, "connector/"),
        ({"ref": "Q1", "value": "16MHz"}, "crystal/"),
        ({"ref": "Q1", "value": "MCU80P06Y-TP"}, "fet/mosfet"),
        ({"ref": "U1", "value": "STM32N657"}, "ic/mcu"),
        ({"ref": "T1", "value": "XQ77", "package": "TO-92"}, "transistor/"),
        ({"ref": "D1", "value": "Green", "mpn": "LSM0603453V"}, "led/"),
        ({"ref": "U1", "value": "LSM6DS3"}, "ic/sensor"),
        ({"value": "DIP-8 IC socket"}, "connector/socket"),
        ({"value": "DIP-14 socket"}, "connector/socket"),
        ({"ref": "U1", "value": "XQ77", "package": "DIP-8_W7.62mm_Socket"}, "ic/"),
        ({"ref": "RV1", "value": "420L40", "package": "RV_Disc_D15.5mm"}, "fuse/varistor"),
        ({"ref": "RT1", "value": "0ZCM0004FF2G"}, "fuse/resettable"),
        ({"ref": "T1", "value": "BC547"}, "transistor/bipolar"),
        ({"ref": "T1", "description": "RF balun 1:1"}, "transformer/signal"),
        ({"ref": "X1", "description": "Mini-USB"}, "connector/usb"),
        ({"ref": "X2", "value": "8MHz"}, "crystal/"),
        ({"ref": "F1", "value": "Ferrite Bead-1K"}, "inductor/ferrite"),
        ({"ref": "FB1", "value": "600R"}, "inductor/ferrite"),
        ({"ref": "L1", "value": "3u3", "remarks": ("Device:L_Ferrite",)}, "inductor/"),
        ({"ref": "MN1", "value": "8.2nH", "package": "RES0402"}, "inductor/"),
        ({"ref": "U9", "value": "120R", "mpn": "EXB-38V121JV"}, "resistor/array"),
        ({"ref": "U1", "description": "LED driver"}, "ic/linear"),
        ({"ref": "IC1", "value": "4040", "package": "DIP-16"}, "ic/logic"),
        ({"ref": "D6", "value": "3V3", "package": "LED_0603"}, "led/"),
        ({"ref": "D1", "value": "16V", "package": "D_SOD-123"}, "zener/"),
        ({"ref": "D1", "value": "5V", "description": "TVS diode"}, "diode/tvs"),
        ({"ref": "D1", "value": "1N4148", "remarks": ("protects the LED",)}, "diode/switching"),
        ({"ref": "R1", "value": "330", "remarks": ("LED current limit",)}, "resistor/"),
        ({"ref": "J1", "value": "NTC", "package": "PinHeader_1x02"}, "connector/header"),
        ({"ref": "Q1", "description": "Transistor P-MOSFET with diode"}, "fet/mosfet"),
        ({"ref": "VT1", "value": "КТ3102А"}, "transistor/bipolar"),
        ({"ref": "VT1", "value": "KT315Б"}, "transistor/bipolar"),
        ({"ref": "VD1", "value": "КС156А"}, "zener/"),
        ({"ref": "DD1", "value": "К561ЛА7"}, "ic/logic"),
        (
            {"ref": "DA2", "description": "Оптопара с транзисторным выходом"},
            "optocoupler/optocoupler",
        ),
        ({"ref": "HL1", "description": "Світлодіод червоний"}, "led/"),
        ({"description": "Роз'єм живлення"}, "connector/"),
        ({"description": "Конденсатор танталовий 10 мкФ"}, "capacitor/tantalum"),
        ({"ref": "C1", "value": "К10-17б-М47-100 пФ"}, "capacitor/c0g"),
        ({"ref": "C1", "value": "1мк", "remarks": ("К73-17-1б-Н90-",)}, "capacitor/film"),
        ({"ref": "J6", "value": "LED"}, "connector/"),
        ({"ref": "D2", "value": "Red"}, "led/"),
        ({"ref": "L4", "value": "120R@100MHz"}, "inductor/ferrite"),
        ({"value": "22pF", "package": "0603", "remarks": ("load for crystal Y1",)}, "capacitor/"),
        ({"ref": "C1", "description": "Non-polarized capacitor"}, "capacitor/"),
        ({"ref": "BUZZER1"}, "generic/buzzer"),
        ({"ref": "ZZ1", "value": "widget"}, "/"),
    ],
)
def test_the_kind_comes_from_all_the_evidence(cells, kind):
    spec = read(**cells)
    assert f"{spec.family}/{spec.technology}" == kind


@pytest.mark.parametrize(
    ("ref", "footprint", "package", "mounting", "pins"),
    [
        ("C1", "Capacitor_SMD:C_0201_0603Metric", "0201", "smd", 2),
        ("C1", "CAPAE660X800N", "CAN-6.3", "smd", 2),
        ("D1", "DFN1006-2L", "DFN-2", "smd", 2),
        ("D1", "DFN1610-2", "DFN-2", "smd", 2),
        ("D1", "DFN-2510", "", "", None),
        ("Q1", "U-DFN2020-6", "DFN-6", "smd", 6),
        ("Q1", "PDFN3.3x3.3-8", "DFN-8", "smd", 8),
        ("Q1", "DFN5X6-8L", "DFN-8", "smd", 8),
        ("U1", "QFN4x4-24", "QFN-24", "smd", 24),
        ("U1", "QFN-32_5x5mm", "QFN-32", "smd", 32),
        ("U1", "BGA-1156", "BGA-1156", "smd", 1156),
        ("C1", "CAPC1608X90N", "0603", "smd", 2),
        ("C1", "CAPC0603X33N", "0201", "smd", 2),
        ("R1", "1608[0603]", "0603", "smd", 2),
        ("R1", "0603-RES", "0603", "smd", 2),
        ("C1", "CP_EIA-3528-21_Kemet-B", "CASE-B", "smd", 2),
        ("C1", "CP_Elec_6.3x7.7", "CAN-6.3", "smd", 2),
        ("C1", "CP_Radial_D8.0mm_P3.50mm", "RADIAL-8", "tht", 2),
        ("R1", "R_Axial_DIN0207_L6.3mm_D2.5mm_P10.16mm", "AXIAL-0207", "tht", 2),
        ("RN1", "R_Array_Convex_4x0603", "0603", "smd", 8),
        ("D1", "DO-214AA(SMB)", "SMB", "smd", 2),
        ("U1", "Package_TO_SOT_SMD:SOT-23-5", "SOT-23-5", "smd", 5),
        ("Q1", "SOT-23-3_L2.9-W1.6", "SOT-23", "smd", 3),
        ("Q1", "D2PAK-7", "D2PAK", "smd", 7),
        ("U1", "SOIC127P600X175-14N", "SOIC-14", "smd", 14),
        ("U1", "Package_QFP:LQFP-100_14x14mm_P0.5mm", "QFP-100", "smd", 100),
        ("U1", "DIP-16_W7.62mm", "DIP-16", "tht", 16),
        ("J1", "PinHeader_2x05_P2.54mm_Vertical", "", "tht", 10),
        ("J1", "SMA_Edge", "", "", None),
        ("Y1", "Crystal_SMD_3225-4Pin_3.2x2.5mm", "", "smd", 4),
    ],
)
def test_footprints(ref, footprint, package, mounting, pins):
    spec = read(ref, package=footprint)
    assert (spec.package, spec.mounting, spec.pins) == (package, mounting, pins)


@pytest.mark.parametrize(
    ("number", "technology", "value", "package", "tolerance", "rating"),
    [
        ("GRM188R71H104KA93D", "x7r", 100e-9, "0603", 10, 50),
        ("CL10C101JC8NNNC", "c0g", 100e-12, "0603", 5, 100),
        ("CC0603MRX5R5BB106", "x5r", 10e-6, "0603", 20, 6.3),
        ("C0603X7R1E102K030BA", "x7r", 1e-9, "0201", 10, 25),
        ("C0603C105K4PACTU", "x5r", 1e-6, "0603", 10, 16),
        ("04023A100JAT2A", "c0g", 10e-12, "0402", 5, 25),
        ("UMK316BBJ106ML-T", "x5r", 10e-6, "1206", 20, 50),
        ("TAJB107K006RNJ", "tantalum", 100e-6, "CASE-B", 10, 6.3),
        ("UVR0J221MDD", "aluminium", 220e-6, "", 20, 6.3),
        ("RC0402FR-072K49L", "thick-film", 2490, "0402", 1, 0.0625),
        ("RC1005F49R9CS", "thick-film", 49.9, "0402", 1, 0.0625),
        ("RT0603BRD0710KL", "thin-film", 1e4, "0603", 0.1, 0.1),
        ("ERJ-2RKF2002X", "thick-film", 2e4, "0402", 1, 0.1),
        ("0805W8F680JT5E", "thick-film", 68, "0805", 1, 0.125),
        ("RK73H1JTTD4R70F", "thick-film", 4.7, "0603", 1, None),
        ("RR0816P-2262-D-35C", "thin-film", 22600, "0603", 0.5, None),
        ("CF14JT10K0", "carbon-film", 1e4, "", 5, 0.25),
    ],
)
def test_part_numbers_are_decoded(number, technology, value, package, tolerance, rating):
    spec = read(mpn=number.lower())
    assert (spec.technology, spec.value, spec.package) == (technology, value, package)
    assert (spec.tolerance_pct, next(iter(spec.ratings.values()), None)) == (tolerance, rating)


def test_a_stated_minimum_gives_way_to_the_part_numbers_rating():
    spec = read("C1", "1uF", mpn="CL10A105KA8NNNC", remarks=("min. 10V, X5R",))
    assert (spec.ratings, spec.warnings) == ({"voltage_v": 25}, ())


@pytest.mark.parametrize(
    ("ref", "value", "package", "number", "named"),
    [
        ("R1", "120k", "", "RC0201FR-07267KL", "267 kΩ"),
        ("R1", "150k 1%", "", "RC0402JR-07150KL", "5 %"),
        ("R1", "1k", "0805", "RC0603FR-071KL", "0603"),
        ("C1", "1uF 50V", "", "CL10A105KA8NNNC", "25 V"),
        ("C1", "1uF X7R", "", "CL10A105KA8NNNC", "X5R"),
    ],
)
def test_a_part_number_that_contradicts_the_row_is_named(ref, value, package, number, named):
    (warning,) = read(ref, value, package, mpn=number).warnings
    assert f"part number says {named}" in warning


def test_remarks_about_rails_and_other_parts_are_not_ratings():
    remarks = ("on the 3.3V rail", "Alternative: CL10C101JC8NNNC 100V")
    spec = read("C1", "100n", remarks=remarks)
    assert (spec.ratings, spec.technology) == ({}, "")


def test_a_merged_row_gives_each_designator_its_own_number():
    numbers = "NTCG163JF103FT1S,RC0603FR-0710KL"
    assert read("RT1", "10k", mpn=numbers).special == "thermistor"
    assert read("R29", "10k", mpn=numbers).special == ""


@pytest.mark.parametrize(
    ("ref", "value", "other", "special"),
    [
        ("R1", "0R", "", "zero-ohm"),
        ("R1", "0.05", "", "shunt"),
        ("R1", "10", "R_Shunt_5931_Kelvin", "shunt"),
        ("R1", "40", "PWR163S-25-40R0FE", "power"),
        ("R1", "10", "fusible", "fusible"),
        ("R1", "10", "ERJ-P06F10R0V", "pulse"),
        ("R1", "10M 3kV", "", "high-voltage"),
        ("C1", "100nF X2", "", "safety"),
        ("C1", "4.7nF 250VAC", "", "safety"),
        ("C1", "2.2uF", "NFM18PC225B0J3D", "feed-through"),
        ("C1", "3.9pF", "GJM1555C1H3R9CB01D", "high-Q"),
        ("C1", "1uF", "GRJ21BC72A105KE11L", "soft-termination"),
        ("C1", "47uF", "Tantalum polymer", "polymer"),
        ("C1", "1000мкФ 25В", "Low ESR", "low-ESR"),
        ("C1", "К10-17-М750-47 пФ", "", "temperature-compensating"),
    ],
)
def test_special_parts_are_spotted(ref, value, other, special):
    assert special in read(ref, value, description=other).special


def test_upper_case_does_not_turn_a_shunt_into_a_megohm():
    spec = read("R1", "1MOHM", description="SHUNT")
    assert spec.value == pytest.approx(1e-3)
    assert spec.warnings


def test_a_given_family_is_certain():
    assert recognise(PartText(ref="C1", value="10u"), "inductor").value == 10e-6
    spec = recognise(PartText(ref="C1", value="470uF 25V"), "ripple-capacitor")
    assert (spec.family, spec.value) == ("ripple-capacitor", 470e-6)


FRAGMENTS = [*"01.,/-ekMRuµFVW%±x:@~²ß", "47", "0603", "000", "Ом", "мк", "МЛТ", "GRM", "SOT-23"]
JUMBLE = st.lists(st.sampled_from([*FRAGMENTS, " "])).map("".join) | st.text(max_size=20)


@given(st.sampled_from(["R1", "C1", "L1", "D1", "J1", "U1", ""]), JUMBLE, JUMBLE, JUMBLE)
def test_any_text_gives_finite_figures_or_none(ref, value, package, number):
    spec = read(ref, value, package, mpn=number, description=value)
    assert spec.value is None or 0 <= spec.value < 1e15
    assert all(0 < rating < float("inf") for rating in spec.ratings.values())


@pytest.mark.parametrize(
    ("cells", "special"),
    [
        ({"ref": "CY1", "value": "2.2n", "package": "C_Disc_D10.0mm"}, "safety"),
        ({"ref": "C1", "value": "100n 275V"}, "safety"),
        ({"ref": "C1", "value": "10n 630V MKP"}, "low-loss"),
        ({"ref": "C1", "value": "10u 50V NP", "package": "C_Radial_D5.0mm"}, "bipolar"),
        ({"ref": "C1", "value": "1000u 25V", "description": "3 A ripple"}, "low-ESR"),
        ({"ref": "C1", "value": "10u", "package": "0805", "mpn": "MADE-UP-106"}, "part number"),
        ({"ref": "R1", "value": "10k", "package": "0603", "mpn": "MADE-UP-1002"}, "part number"),
        ({"ref": "R1", "value": "10k 10ppm", "package": "0603"}, "low-TCR"),
        ({"ref": "R1", "value": "10k 25ppm", "package": "R_Axial_DIN0207"}, "low-TCR"),
        ({"ref": "R1", "value": "10k B3950", "package": "0805"}, "thermistor"),
    ],
)
def test_what_an_ordinary_part_would_lack_makes_a_part_special(cells, special):
    assert special in read(**cells).special


@pytest.mark.parametrize(
    "cells",
    [
        {"ref": "CX1", "value": "22p", "package": "0603"},
        {"ref": "C1", "value": "1n NP0", "package": "0603"},
        {"ref": "C1", "value": "1u", "package": "C_Rect_L7.2mm_W2.5mm_P5.00mm_FKP2_MKS2"},
        {"ref": "C1", "value": "10u X5R", "package": "0805", "mpn": "MADE-UP-106"},
        {"ref": "C1", "value": "100n", "package": "0603", "mpn": "TCC0603X7R104K500CT"},
        {"ref": "R1", "value": "10k", "package": "0603", "mpn": "FRC0603F1002TS"},
        {"ref": "R1", "value": "10k", "package": "0603", "mpn": "C25804"},
        {"ref": "R1", "value": "10k ±100ppm/°C", "package": "0603"},
    ],
)
def test_parts_that_only_look_special_are_ordinary(cells):
    assert read(**cells).special == ""


def test_a_high_voltage_capacitor_with_no_package_may_be_film():
    assert "film" in read("C1", "100nF 400V").special
    assert read("C1", "100nF 400V", "1812").special == read("C1", "100nF 50V").special == ""


@pytest.mark.parametrize(
    "cells",
    [
        {"ref": "R1", "description": "10k", "mpn": "Y162410K0000T9R"},
        {"ref": "C1", "value": "2.2uF", "package": "Radial"},
        {"ref": "C1", "value": "47uF", "remarks": ("Non polarized",)},
        {"ref": "C1", "value": "220uF/35V", "description": "低ESR电解"},
    ],
)
def test_a_part_that_the_row_leaves_in_doubt_is_special(cells):
    assert read(**cells).special


def test_chinese_words():
    assert read("C1", "10µF/16V", description="贴片电解电容").technology == "aluminium"
    assert read("R1", "10D471", description="压敏电阻").technology == "varistor"


def test_figures_that_are_not_the_parts_own():
    assert read("R1", "R0805").value is None
    assert read("R1", "R010").value == 0.01
    assert read("C1", "47u", description="MLCC, X5R, 4 – 50 VDC").ratings == {}
    assert read("C1", "47u", description="MLCC 1210 - 50 V").ratings == {"voltage_v": 50}
    old = read("C1", "0.047mF")
    assert (old.value, len(old.warnings)) == (None, 1)
    assert read("C1", "4.7mF").value == pytest.approx(4.7e-3)


def test_a_chip_of_low_tcr_is_thin_film():
    spec = read("R1", "10k 25ppm", "0603")
    assert (spec.technology, spec.special) == ("thin-film", "")


@pytest.mark.parametrize(
    ("ref", "value", "footprint", "package", "pins"),
    [
        ("C1", "10u", "A/3216-18R", "CASE-A", 2),
        ("R1", "10k", "R_AXIAL-0.4", "AXIAL-0207", 2),
        ("U1", "SRAM", "tsop2-44", "TSOP-44", 44),
        ("U1", "SRAM", "TSOP-II-44_10.16x18.41mm_P0.8mm", "TSOP-44", 44),
        ("U1", "74HC4067", "Texas_RGY_R-PVQFN-N24", "QFN-24", 24),
        ("D1", "1N4007", "", "DO-41", 2),
        ("D1", "1N4007", "D_SMA", "SMA", 2),
        ("D1", "BAV99", "", "SOT-23", 3),
        ("Q1", "IRF540N", "", "TO-220", 3),
    ],
)
def test_the_package_comes_from_the_footprint_or_else_the_series(
    ref, value, footprint, package, pins
):
    spec = read(ref, value, footprint)
    assert (spec.package, spec.pins) == (package, pins)


@pytest.mark.parametrize(
    ("ref", "text", "family", "technology"),
    [
        ("U1", "LM358", "ic", "linear"),
        ("U1", "LM317", "ic", "regulator"),
        ("C1", "Capacitor Eletrolítico 10uF x 25 V", "capacitor", "aluminium"),
    ],
)
def test_names_that_resemble_others(ref, text, family, technology):
    assert (read(ref, text).family, read(ref, text).technology) == (family, technology)
