"""Rows that are not what they seem: headings, second sources, wrapped lines, assemblies."""

import os

import pytest

from relopt.tables.errors import InputError
from relopt.tables.notices import folded


def counts(bom):
    return {" ".join(line.refs): line.quantity for line in bom.lines}


@pytest.mark.parametrize(
    "heading",
    [
        "7;;;NOT FITTED",
        "7;0;;--- DNP ---",
        "7;;No stuff;",
        ";;The parts below must not be populated.;",
        "Do not install the following;;;",
        "These components are left unpopulated;;;",
        ";;Folgende Bauteile werden nicht bestückt;",
        "Composants non montés;;;",
        ";;;Не устанавливать следующие элементы:",
        "7;;;未実装部品",
        "DNP (2);;;",
        "Leave these parts off the board:;;;",
        ";2;Not fitted;",
    ],
)
def test_a_heading_opens_a_section_of_unfitted_parts(bom, statuses, heading):
    read = bom(
        f"Pos;Qty;Ref;Value\n1;1;R1;1k\n{heading}\n8;1;R2;2k\n9;1;C9;1n\n;;Diodes;\n10;1;D1;M7"
    )
    assert statuses(read) == ("R1 D1", "R2 C9", "")
    assert not read.warnings


def test_a_heading_in_doubt_is_named(bom, statuses):
    read = bom("Ref,Value\nR1,1k\nNot fitted in production\nR2,2k")
    assert statuses(read) == ("R1", "R2", "")
    assert "is taken as a heading" in read.warnings[0]


@pytest.mark.parametrize(
    "remark",
    ["DNP = do not populate", "DNP parts are not listed", "Do not fit parts marked with a star"],
)
def test_a_remark_opens_no_section(bom, statuses, remark):
    assert statuses(bom(f"Ref,Value\nR1,1k\n{remark}\nR2,2k")) == ("R1 R2", "", "")


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Resistors (2);;", "Capacitors (1);;"),
        (";2 Widerstände;", ";1 Kondensator;"),
        ("Résistances;;", "Condensateurs;;"),
        ("2;Resistors;", "1;Capacitors;"),
        ("2 Odds and ends;;", "0 Modules;;"),
        ("抵抗;;", "コンデンサ;;"),
    ],
)
def test_headings_of_categories_pass_in_silence(bom, first, second):
    read = bom(f"Qty;Ref;Value\n{first}\n2;R1 R2;1k\n{second}\n1;C1;1n")
    assert (counts(read), read.warnings) == ({"R1 R2": 2, "C1": 1}, ())


@pytest.mark.parametrize(
    "row",
    [
        ";2;;Alternate;Murata;GRM188R71H103KA01D",
        "4;2;ALT;;Murata;GRM188R71H103KA01D",
        "4a;2;;;Murata;GRM188R71H103KA01D",
        "4.1;;;;Murata;GRM188R71H103KA01D",
        "5;2;;2nd source;Murata;GRM188R71H103KA01D",
        ";;;;;GRM188R71H103KA01D",
        ";2;;CAP CER 10000PF 50V X7R 0603;Murata;GRM188R71H103KA01D",
        ";2;;10nF 0603;Murata;GRM188R71H103KA01D",
        ";;oder;;Murata;GRM188R71H103KA01D",
        ";2;;替代料;Murata;GRM188R71H103KA01D",
        ";2;C1 C2;Substitute;Murata;GRM188R71H103KA01D",
        ";2;;10nF (alt);Murata;GRM188R71H103KA01D",
    ],
)
def test_a_second_source_is_not_counted(bom, row):
    first = "Item;Qty;Ref;Description;Mfr;MPN\n4;2;C1 C2;10nF 0603;Kemet;C0603C103K5RACTU"
    read = bom(f"{first}\n{row}\n{row}\n6;1;R1;1k;;")
    assert counts(read) == {"C1 C2": 2, "R1": 1}
    assert (read.lines[0].text.mpn, read.lines[0].text.manufacturer) == (
        "C0603C103K5RACTU",
        "Kemet",
    )
    assert ["lines 3, 4: taken as another source" in said for said in read.warnings] == [True]


@pytest.mark.parametrize(
    "row",
    [
        "5;2;;Cooling fan;Sunon;MF40101V1",
        ";2;;Cooling fan;Sunon;MF40101V1",
        ";1;;;Sunon;MF40101V1",
        ";2;;Alternate action pushbutton;;PB400",
        ";2;;CAP CER 1UF;Murata;GRM188R71A105KA61D",
    ],
)
def test_another_part_with_no_designator_is_no_second_source(bom, row):
    first = "Item;Qty;Ref;Description;Mfr;MPN\n4;2;C1 C2;10nF 0603;Kemet;C0603C103K5RACTU"
    assert list(counts(bom(f"{first}\n{row}"))) == ["C1 C2", "line3"]


@pytest.mark.parametrize(
    "text",
    [
        "Item;Qty;Ref;Part Name;Description\n1;4;R1-2;1K 0805;CHIP\n;;R5 R8;;RESISTOR, 1/8 W",
        "Item;Qty;Ref;Part Name;Description\n1;4;R1 R2;1K;CHIP\n;;R5;0805;RES\n;;R8;;\n;;;;1/8 W",
        "Qty;Ref;Value;Description\n4;R1, R2,;1K;Thick film\n;R5, R8;;resistor",
        "Qty;Ref;Value\n4;R1;1K\n;R2;1K\n;R5 R8;1K",
    ],
)
def test_designators_and_text_wrap_together(bom, text):
    read = bom(text)
    assert (counts(read), read.warnings) == ({"R1 R2 R5 R8": 4}, ())
    assert read.lines[0].text.value.startswith("1K")


def test_a_row_with_a_value_of_its_own_continues_none(bom):
    assert counts(bom("Qty;Ref;Value\n3;R1 R2;1k\n;R3;22k")) == {"R1 R2": 2, "R3": 1}


@pytest.mark.parametrize(
    ("quantity", "item"),
    [
        *(("1", item) for item in ("Antistatic bag", "Outer carton 200x100", "Silica gel sachet")),
        *(("1", item) for item in ("Quick start guide", "Battery label", "Foam insert for box")),
        *(
            ("1", item)
            for item in ("Versandkarton", "Étiquette code-barres", "Коробка", "防静电袋")
        ),
        *(("1", item) for item in ("Conformal coating", "Kapton tape", "M3 x 6 pan head screw")),
        ("0,02", "Loctite 243"),
        ("0.15", "Sn63Pb37"),
        ("0.3 m", "Heat-shrink 3 mm"),
        ("AR", "Flux, no clean"),
    ],
)
def test_packing_and_consumables_are_left_out(bom, statuses, quantity, item):
    read = bom(f"Qty;Ref;Description\n1;R1;1k\n{quantity};;{item}")
    assert (statuses(read), read.warnings) == (("R1", "", "line3"), ())


@pytest.mark.parametrize(
    "item",
    [
        "Box header 2x5",
        "Wire to board connector",
        "CAP CER 1UF tape and reel",
        "Battery box",
        "LM7805 in bag",
        "Screw terminal",
        "Wire wound 10 ohm",
    ],
)
def test_a_part_is_not_taken_for_its_packing(bom, item):
    assert not bom(f"Qty;Description\n2;{item}").excluded


def test_a_share_of_a_part_is_one_part(bom):
    read = bom("Qty;Description\n0.5;Pin header 1x40")
    assert counts(read) == {"line2": 1}
    assert "is not a count" in read.warnings[0]


@pytest.mark.parametrize("row", ["VIA3;;", "PAD2;GND;", "P7;;Solder_Pad_2mm", "E1;Via;", "LSP1;;"])
def test_bare_copper_is_left_out(bom, row):
    assert [one.reason for one in bom(f"Ref;Value;Footprint\n{row}").excluded] == ["non-electrical"]


def test_a_designator_that_says_nothing_is_named(bom):
    assert "nothing is said of ZZ1" in bom("Ref;Value\nR1;\nZZ1;").warnings[0]


@pytest.mark.parametrize(
    ("written", "item", "counted"),
    [
        ("for J1 and J2", "Shorting jumper", 0),
        ("Fitted on J1-J2", "Jumper 2.54 mm black", 0),
        ("Sockets for J1, J2", "Mating housing", 2),
        ("To go on J1, J2", "Shunt", 0),
        ("für J1, J2", "Buchsenleiste", 2),
        ("для J1, J2", "Джампер", 0),
    ],
)
def test_an_accessory_does_not_take_its_parts_designators(bom, written, item, counted):
    read = counts(bom(f"Qty;Ref;Description\n2;J1 J2;Pin header 1x2\n2;{written};{item}"))
    assert (read["J1 J2"], read.get("line3", 0)) == (2, counted)


@pytest.mark.parametrize(
    ("written", "quantity"),
    [
        ("START, STOP, RESET, MENU, UP, DOWN, LEFT, RIGHT, ENTER", ""),
        ("START STOP RESET MENU UP DOWN LEFT RIGHT ENTER", "9"),
        ("VOL UP, VOL DOWN, PLAY, PAUSE, NEXT, BACK, MUTE, MODE, POWER", "9"),
    ],
)
def test_parts_named_by_words_are_counted(bom, written, quantity):
    assert sum(counts(bom(f"Ref;Value;Qty\n{written};Tactile switch;{quantity}")).values()) == 9


@pytest.mark.parametrize("word", ["Optional", "opt.", "see note 3", "#REF!"])
def test_a_word_for_a_quantity_leaves_the_designators_to_count(bom, word):
    read = bom(f"Qty;Ref;Value\n{word};R1 R2;1k")
    assert counts(read) == {"R1 R2": 2}
    assert "is not a count" in read.warnings[0]


@pytest.mark.parametrize(
    "rows",
    [
        "IC2A;74HC00;\nIC2B;74HC00;\nIC2C;74HC00;",
        "DD1.1, DD1.2;К561ЛА7;1",
        "U3:A;TL072;1\nU3:B;TL072;1",
    ],
)
def test_gates_of_one_package_are_one_part(bom, rows):
    read = bom(f"Ref;Value;Qty\n{rows}")
    assert list(counts(read).values()) == [1]
    assert ["one package" in said for said in read.warnings] == [True]


@pytest.mark.parametrize(
    ("rows", "warns"),
    [
        ("U1A U1B;LM358;2\nR1A R1B;1k;2", False),
        ("U1A;LM358;1\nU1B;NE555;1", False),
        ("U1A U1B;LM358;2", True),
        ("Q1A;BC847;1\nQ1B;BC847;1", True),
    ],
)
def test_channels_and_counted_packages_stay_apart(bom, rows, warns):
    read = bom(f"Ref;Value;Qty\n{rows}")
    assert sum(line.quantity for line in read.lines if line.refs[0][0] != "R") == 2
    assert bool(read.warnings) == warns


@pytest.mark.parametrize(
    ("heading", "levels"),
    [("Level", "0 1 2 2 1"), ("Ebene", "1 .2 ..3 ..3 .2"), ("Item", "1 1.1 1.1.1 1.1.2 1.2")],
)
@pytest.mark.parametrize("quantities", [(2, 1), (6, 3)])
def test_a_sub_assembly_is_its_parts_times_its_copies(bom, heading, levels, quantities):
    rows = [";;Mixer", "3;;Channel", "{};R1 R2;1k", "{};;Cooling fan", "1;R1;47k"]
    lines = [f"{level};{row}" for level, row in zip(levels.split(), rows, strict=True)]
    read = bom("\n".join([f"{heading};Qty;Ref;Description", *lines]).format(*quantities))
    assert [(line.text.description, line.quantity) for line in read.lines] == [
        ("1k", 6),
        ("Cooling fan", 3),
        ("47k", 1),
    ]
    assert len({ref for line in read.lines for ref in line.refs}) == 8


@pytest.mark.parametrize(
    "rows", ["1;2;R1 R2;1k\n1.1;1;R3;2k", "1;3;;Resistors\n1.1;2;R1 R2;1k\n1.2;1;R3;2k"]
)
def test_an_inserted_item_or_a_numbered_heading_multiplies_nothing(bom, rows):
    assert counts(bom(f"Item;Qty;Ref;Value\n{rows}")) == {"R1 R2": 2, "R3": 1}


def test_a_placed_module_is_not_replaced_by_its_fixings(bom, statuses):
    read = bom("Level;Qty;Ref;Description\n1;1;U1;Radio module\n2;2;;Screw M2")
    assert statuses(read) == ("U1", "", "line3")


@pytest.mark.parametrize(
    ("written", "warns"),
    [("R1 R2 Q7", True), ("L1, C4", True), ("D1 LED2", False), ("R1 RT1", False)],
)
def test_designators_of_several_kinds_in_one_row_are_named(bom, written, warns):
    said = bom(f"Ref;Value\n{written};x1").warnings
    assert ["different kinds of part" in one for one in said] == [True] * warns


def test_values_are_found_under_an_unknown_heading(bom):
    read = bom("Ref;Arvo\nR1;4k7\nC1;22pF")
    assert [line.text.value for line in read.lines] == ["4k7", "22pF"]
    assert "'Arvo' is taken to hold the values" in read.warnings[0]


@pytest.mark.parametrize(
    "header",
    [
        "回路記号;名称;部品定数;員数;メーカー;型番",
        "참조번호;품명;값;수량;제조사;품번",
        "位號;名稱;參數;數量;廠商;型號",
        "Označení;Název;Hodnota;Počet;Výrobce;MPN",
    ],
)
def test_headings_in_other_languages(bom, header):
    read = bom(f"{header}\nR1;chip;10k;3;KOA;RK73B1JTTD103J")
    text = read.lines[0].text
    assert (text.value, text.manufacturer, text.mpn) == ("10k", "KOA", "RK73B1JTTD103J")
    assert (counts(read), read.warnings) == ({"R1": 3}, ())


def test_old_cells_of_a_written_bom_are_not_read(bom):
    text = "Ref;Value;was Value;was Voltage;Was type;Rated voltage v\nC1;1u;2u 400V;400;c-1;25"
    line = bom(text).lines[0]
    assert (line.text.remarks, line.plain) == ((), {"was_type": "c-1", "rated_voltage_v": "25"})


def test_the_columns_of_the_part_are_handed_over(bom):
    read = bom("Ref;Qty;Value;Mfr;MPN;Supplier;Datasheet;Price;Notes\nR1;1;1k;a;b;c;d;1;e")
    kinds = ("value", "maker", "mpn", "seller", "link", "price")
    assert read.part_columns == {kind: (at,) for at, kind in enumerate(kinds, 2)}


def test_warnings_of_one_kind_fold(bom):
    read = bom("Ref;Qty;Value\n" + "".join(f"R{n} R{n}0{n};3;1k\n" for n in range(1, 61)))
    assert (len(read.warnings), len(folded(read.warnings))) == (60, 1)


def test_ranges_in_remarks_have_one_limit_together(bom):
    ranges = ", ".join(f"R{n}0001-R{n}9999" for n in range(1, 60))
    with pytest.raises(InputError, match="ranges are over the limit"):
        bom("Ref;Value;Notes\n" + "".join(f"C{n};1n;DNP: {ranges}\n" for n in range(300)))


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="the system has no named pipes")
def test_a_pipe_is_refused_by_name(read, tmp_path):
    os.mkfifo(tmp_path / "bom")
    with pytest.raises(InputError, match="from a pipe"):
        read(tmp_path / "bom")
