import pytest

from relopt.tables.errors import InputError


@pytest.mark.parametrize(
    ("column", "cell"),
    [
        *(("DNP", cell) for cell in ("DNP", "x", "1", "TRUE", "Do not place")),
        ("${DNP}", "DNP"),
        ("Exclude from BOM", "Excluded from BOM"),
        ("Fitted", "Not Fitted"),
        ("Fit", "no"),
        ("Populate", "0"),
        ("Place (YES/NO)", "NO"),
        ("Config", "dnf"),
        ("Install Option", "DNI"),
        ("MPN", "NP"),
        ("Qty", "0"),
        ("Quantity Per PCB", "1 (DNF)"),
        ("Notes", "do not populate"),
        ("Примітка", "Не встановлювати"),
        ("Примечание", "не устанавливать"),
        ("Anything", "DNP"),
    ],
)
def test_a_column_marks_a_part_unfitted(bom, statuses, column, cell):
    read = bom(f"Ref;Value;{column}\nR1;10k;{cell}\nR2;1k;\n")
    assert statuses(read) == ("R2", "R1", "")
    assert not read.warnings


@pytest.mark.parametrize(
    "value", ["DNP", "nc", "N.M.", "10k DNP", "10k_DNI", "10k/NC", "NC(0R)", "open"]
)
def test_the_value_marks_a_part_unfitted(bom, statuses, value):
    assert statuses(bom(f"Ref;Value\nR1;{value}\nR2;1k\n")) == ("R2", "R1", "")


@pytest.mark.parametrize(
    ("row", "warns"),
    [
        ("C1;22pF NPO;;", False),
        ("C1;10uF NP;;", False),
        ("C1;100 NF;;", False),
        ("M1;JTAG-SMT3-NC;;", False),
        ("U1;TPS7A85;Texas_DNP0012A;", False),
        ("U1;LDO;;low no load current", False),
        ("SW1;NC;;", True),
        ("R1;10k;;DNP if the sensor is external", True),
        ("R1;10k;;do not place near the heater", False),
        ("R1;10k;;R2 is DNP", True),
    ],
)
def test_what_only_looks_like_a_marker(bom, row, warns):
    read = bom(f"Ref;Value;Footprint;Notes\n{row}\nR2;1k;;\n")
    assert (len(read.lines), bool(read.warnings)) == (2, warns)


@pytest.mark.parametrize(
    "text",
    [
        "Ref;Value;Qty;Notes\nR1-R3;1k;3;NF(R2)",
        "Ref;Value;Qty;Notes\nR1-R3;1k;2;R2 не устанавливать",
        "Ref;Value;DNP\nR1-R3;1k;R2",
        "Ref;Value\nR1, R2 (DNP), R3;1k",
        "Ref;Value\nR1, R2 DNP, R3;1k",
        "Ref;Value\nR1-R3;1k\n\nDNP: R2",
        "Ref;Value\nR1,R3;1k\nOptional components (DNF):\nRef;Value\nR2;1k",
    ],
)
def test_some_designators_of_a_row_are_unfitted(bom, statuses, text):
    read = bom(text)
    assert statuses(read) == ("R1 R3", "R2", "")
    assert not read.warnings


@pytest.mark.parametrize(
    "row",
    [
        "FID1;;;",
        "H1;M3;;",
        "MK1;Mounting_Hole;;",
        "U$4;;OSHW-LOGO-S;",
        "U$5;FIDUCIAL1X2;FIDUCIAL-1X2;",
        "TP1;5V;;",
        "J9;GND;TestPoint:TestPoint_Pad_D1.5mm;",
        "JP1;SB;Jumper:SolderJumper-2_P1.3mm_Open;",
        "SJ1;;SJ;SMD solder JUMPER",
        "X3;M3x6 screw;;",
        "XP2;Spacer m2.5;;Стойка М2.5",
        "SH1;RFI Shield clip;;",
        "JMP1;SPC02SYAN;;CONN JUMPER SHORTING GOLD FLASH",
        "HS1;Heatsink;;",
        "H2;DNP;MountingHole:MountingHole_3.2mm;",
        "-;PCB rev B;;",
        "PASS1;MARK1;;Passmarke",
        "H3;M2 mounting hardware;;",
    ],
)
def test_rows_that_are_not_electrical(bom, row):
    read = bom(f"Ref;Value;Footprint;Description\n{row}\nR9;1k;;\n")
    assert [one.reason for one in read.excluded] == ["non-electrical"]


@pytest.mark.parametrize(
    "row",
    [
        "R1;Shunt;;",
        "SH1;0.01R;2512;Current shunt",
        "SH2;Shunt;;75 mV 50 A",
        "J1;Screw_Terminal_01x02;;",
        "X1;AK500/2;SCREW-2P-5MM;",
        "J2;2 pin;SCREWTERMINAL-3.5MM-2;",
        "L1;10uH;;Shielded inductor",
        "JP1;Jumper2;PIN_HEADER_1x2;",
        "JP2;0R;Jumper:SolderJumper-2_P1.3mm_Open;",
        "H1;Header-Male-2.54_1x4;HDR-TH_4P;",
        "J3;DB9;Connector_Dsub:DSUB-9_Housed_MountingHolesOffset;",
        "A1;Arduino shield;;",
        "U1;ESP32;;Module with RF shield",
        "U2;LOGO!8;DIN;",
        "HS1;A1302;;Hall sensor",
        "ТР1;ТПП-245;;Трансформатор",
        "MK1;CMA-4544;;Microphone",
        "D1;LED_Logo;LED_0603;",
        "NT1;10k;0603;",
        "Q1;IRF540;TO-220;Heatsink required",
        "ANT1;2.4 GHz;;PCB antenna",
        "J4;Conn_01x04;;Through hole header",
    ],
)
def test_real_parts_are_never_taken_for_hardware(bom, row):
    assert not bom(f"Ref;Value;Footprint;Description\n{row}\n").excluded


def test_a_catalogue_type_or_group_outweighs_the_prefix(bom, statuses):
    read = bom("ref,type,group\nTP1,transformer-signal,\nMP1,,pumps\nTP2,SMD,\n")
    assert statuses(read) == ("TP1 MP1", "", "TP2")


def test_the_excluded_column_decides_outright(bom, statuses):
    text = "Ref,Value,DNP,excluded\nTP1,DNP,x,no\nR1,1k,,dnp\nR2,1k,,non-electrical\nR3,DNP,,\n"
    assert statuses(bom(text)) == ("TP1", "R1 R3", "R2")
    with pytest.raises(InputError, match=r"line 2, column excluded.*Did you mean 'dnp'"):
        bom("Ref,Value,excluded\nR1,1k,dpn\n")


def test_a_device_is_kept_whatever_its_description_tells_of_its_use(bom, statuses):
    text = (
        "Ref,Value,Description\nU1,LM7805,Heatsink required\nU2,XQ771,Enclosure temperature\n"
        "A1,TDA2030,Screw to chassis\nHS1,LM7805,Heatsink\nU3,,Heatsink\nX1,M3,Screw"
    )
    assert statuses(bom(text)) == ("U1 U2 A1", "", "HS1 U3 X1")


@pytest.mark.parametrize(
    "value", ["0R N.C.", "10k (N.M.)", "10k (No Load)", "10k N/F", "10k OMIT", "1k n.b."]
)
def test_a_marker_after_the_value(bom, statuses, value):
    assert statuses(bom(f"Ref,Value\nR1,{value}\nC1,10 nF")) == ("C1", "R1", "")


@pytest.mark.parametrize("value", ["10K(NL)", "0.1R 5W NI"])
def test_a_doubtful_marker_after_the_value_is_named(bom, statuses, value):
    read = bom(f"Ref,Value\nR1,{value}")
    assert statuses(read) == ("R1", "", "")
    assert "counted as fitted" in str(read.warnings)


def test_not_assembled(bom, statuses):
    text = "Ref,Value\nR1,NA(10k/R0402)\nR2,NA/R0402\nJ1,NA(HN1x10)\nU1,NA555"
    assert statuses(bom(text)) == ("U1", "R1 R2 J1", "")


def test_words_beside_a_designator_are_no_part(bom, statuses):
    read = bom("Ref,Qty,Value\nX4; fan connector,1,22-27-2031")
    assert statuses(read) == ("X4", "", "")
    assert "'fan connector' is taken as a remark" in str(read.warnings)


@pytest.mark.parametrize(
    ("row", "outcome"),
    [
        ("U1;LM338;Do not fit the mounting screw", "fitted"),
        ("Q1;IRF540;Heat sink not fitted", "fitted"),
        ("U1;7805;Kühlkörper nicht bestücken", "fitted"),
        ("U1;7805;Не устанавливать радиатор", "fitted"),
        ("C1;10u;Don't mount close to the regulator", "fitted"),
        ("Y1;8MHz;Do not place on the bottom side", "fitted"),
        ("R1;1k;Do not mount flush, leave 3 mm", "fitted"),
        ("R1;1k;Не устанавливать рядом с трансформатором", "fitted"),
        ("D1;Green 525 NM;", "fitted"),
        ("D1;IR 940NM;", "fitted"),
        ("R1;1k;Do not place in the keep-out zone", "fitted"),
        ("R1;1k;Do not place on the prototype", "unfitted"),
        ("J1;NS(HN1x10);", "unfitted"),
        ("J1;Header;Pin 3 not populated", "doubtful"),
        ("U1;27C256;Do not install socket", "doubtful"),
        ("U1;27C256;Do not install bootloader", "doubtful"),
        ("R1;470 NM;", "unfitted"),
        ("R1;0R;Do not fit jumper", "unfitted"),
        ("R1;1k;Do not fit this resistor", "unfitted"),
        ("R1;1k;Do not populate in production", "unfitted"),
        ("R1;1k;Do not fit - keep near the edge", "unfitted"),
        ("U1;LM75 (NI);", "unfitted"),
        ("C1;1n;non monté", "unfitted"),
        ("C1;1n;未実装", "unfitted"),
    ],
)
def test_a_marker_counts_only_where_it_is_about_the_part(bom, row, outcome):
    read = bom(f"Ref;Value;Notes\n{row}")
    assert ("unfitted" if read.excluded else "doubtful" if read.warnings else "fitted") == outcome


@pytest.mark.parametrize("column", ["Notes", "Description", "DNP"])
@pytest.mark.parametrize(
    "remark",
    [
        "Was DNI on the prototype",
        "no longer DNP",
        "Changed from DNP to 4k7",
        "DNP -> 4k7",
        "Cleared the DNP flag",
        "DNP flag removed",
        "Never DNP",
        "Formerly not populated, now needed",
        "DNP in rev A, fitted from rev B",
    ],
)
def test_a_remark_on_the_past_leaves_a_part_fitted(bom, statuses, column, remark):
    read = bom(f"Ref;Value;{column}\nR1;4k7;{remark}\nR2;1k;\n")
    assert statuses(read) == ("R1 R2", "", "")
    assert "counted as fitted" in read.warnings[0]


@pytest.mark.parametrize(
    "remark",
    [
        "Changed from 4k7 to DNP",
        "Was fitted, now DNP",
        "was 4k7 now DNP",
        "DNP (was 4k7)",
        "Removed in rev B, DNP",
        "Not needed DNP",
        "DNP from rev B",
    ],
)
def test_a_change_to_unfitted_holds(bom, statuses, remark):
    assert statuses(bom(f"Ref;Value;Notes\nR1;4k7;{remark}\nR2;1k;\n")) == ("R2", "R1", "")


@pytest.mark.parametrize(
    ("title", "unfitted"),
    [
        ("== No load ==", "R2"),
        ("Components omitted from this version", "R2"),
        ("Leave these footprints open", "R2"),
        ("Omitted", ""),
        ("Leave unused inputs open", ""),
        ("No longer DNP", ""),
    ],
)
def test_a_heading_in_other_words_is_followed_with_a_warning(bom, statuses, title, unfitted):
    read = bom(f"Ref,Value,Qty\nR1,1k,1\n{title},,\nR2,2k,1\n")
    assert statuses(read)[1] == unfitted
    assert title in read.warnings[0]


def test_edge_fingers_are_copper(bom, statuses):
    read = bom("Ref,Value,Package\nE1,,EDGE_FINGER\nE2,,GoldFingers_2x10\nE3,,Spring_Finger\n")
    assert statuses(read) == ("E3", "", "E1 E2")


def test_a_supply_may_be_named_beside_its_value(bom, statuses):
    read = bom(
        "Ref,Qty,Component,Value\nR1,1,Resistor,1k\n-,1,Hook-up wire,green\n-,1,Stripboard,50x80\n"
        "-,1,Steel enclosure,90x60\n-,1,Key cap,white\n-,1,Wire antenna,868 MHz\n"
    )
    assert statuses(read) == ("R1 line7", "", "line3 line4 line5 line6")


def test_a_comment_does_not_name_a_supply(bom, statuses):
    read = bom("Ref,Qty,Value,Comment\nR1,1,1k,\n-,1,XY-77,fix with glue\n-,1,XY-78,needs glue\n")
    assert statuses(read) == ("R1 line3 line4", "", "")
