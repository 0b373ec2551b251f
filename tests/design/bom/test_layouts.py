import openpyxl
import pytest

from relopt.tables.errors import InputError

LAYOUTS = {
    "kicad": '"Reference","Value","Footprint","Qty","DNP"\n"R1,R2","10k","0603","2",""\n'
    '"C1","100n","0603","1",""\n',
    "kicad board": '"Id";"Designator";"Package";"Quantity";"Designation";"Supplier and ref";\n'
    '1;"R1,R2";"0603";2;"10k";;;\n2;"C1";"0603";1;"100n";;;\n',
    "kibom": "Component,Description,Part,References,Value,Footprint,Quantity Per PCB\n"
    "1,Resistor,R,R1 R2,10k,0603,2\n2,,C,C1,100n,0603,1\n\n\n"
    "Component Groups:,2\nTotal Components:,3\n",
    "altium": "Comment,Designator,Footprint,LibRef,Quantity,Value\n"
    'Resistor,"R1, R2",0603,Res1,2,10k\n100n,C1,0603,Cap,1,\n,,,,3,\nApproved,Notes\n',
    "eagle by value": '"Qty";"Value";"Device";"Package";"Parts";"Description";"";\n'
    '"2";"10k";"R-EU";"0603";"R1, R2";"";"";\n"1";"100n";"C-EU";"0603";"C1";"";"";\n',
    "eagle report": "Partlist exported from a.sch\n\n"
    "Qty Value Device     Package Parts  Description\n"
    "2   10k   R-EU_R0603 0603    R1, R2 RESISTOR, European symbol\n"
    "1   100n  C-EUC0603  0603    C1     CAPACITOR, European symbol\n",
    "eagle partlist": "Partlist\n\nEAGLE Version 7\n\n"
    "Part     Value   Package  Position (mm)   Orientation\n\n"
    "R1       10k     0603     (1.2 3.4)       R90\nR2       10k     0603     (11.2 3.4)      R0\n"
    "C1       100n    0603     (1 3)           MR0\n",
    "orcad": "Amp  Revised: Monday\nBill Of Materials     May 1,2020\tPage1\n\n"
    "Item\tQuantity\tReference\tPart\tPCB Footprint\n______________\n\n"
    "1\t2\tR1,\t10k\t0603\n\t\tR2\n"
    "\fAmp  Revised: Monday\nBill Of Materials     May 1,2020\tPage2\n\n"
    "Item\tQuantity\tReference\tPart\tPCB Footprint\n2\t1\tC1\t100n\t0603\n",
    "jlcpcb": "Comment,Designator,Footprint,JLCPCB Part #（optional）\n"
    '10k,"R1,R2",603,\n100n,C1,603,\n',
    "by hand": "Pos;Wert;Gehäuse;Anzahl\nResistors\n"
    "R1-2;10k;0603;2 Stk\nC1;100n;0603;1x\nTotal;;;3\n",
    "combined headings": "Réf.,Valeur / type,Empreinte,Order Qty.\n"
    "R1-R2,10k,0603,2\nC1,100n,0603,1",
    **{
        f"kicad board, {language}": f"Id;{header};x\n1;R1,R2;0603;2;10k;\n2;C1;0603;1;100n;\n"
        for language, header in {
            "Spanish": "Identificador;Huella;Cantidad;Identificación",
            "Polish": "Oznaczenie;Obudowa;Ilość;Wartość",
            "Russian": "Обозначение;Корпус;Количество;Обозначение",
            "Japanese": "リファレンス;パッケージ;数量;値",
        }.items()
    },
}
GOST = """;Поз. обозна-чение;Наименование;Кол.;Примечание
;;Конденсаторы;;
Подп. и дата;С1...С3;К10-17 0,1 мкФ;3;
;С4, С6,;К50-35 47 мкФ;;
;С8;63 В;3;
;;Резисторы;;
;R1*;МЛТ-0,125 10 кОм;;
Инв. № подл.;;±5 %;1;Подбор
;R2, 3, 4;МЛТ-0,25 1 кОм;3;R3 не устанавливать
;VT1;КТ315Б;1;
;Изм.;Лист;№ докум.;Подп.
;Разраб.;Иванов;;
;;АБВГ.123456.001 ПЭ3;;2
"""
NETLISTS = {
    "xml": '<?xml version="1.0"?>\n<export><components>\n<comp ref="R1"><value>1k</value>'
    '<property name="dnp"/></comp>\n<comp ref="R2"><value>2k</value><fields><field name="MPN">A "1"'
    '</field></fields></comp>\n<comp ref="R3"><property name="exclude_from_bom"/></comp>'
    '<comp ref="R4"><value>1k</value><property name="dnp" value=""/></comp></components></export>',
    "net": '(export (version "E")\n(components\n'
    '(comp (ref "R1") (value "1k") (property (name "dnp")))\n'
    '(comp (ref R2) (value 2k) (fields (field (name "MPN") "A \\"1\\"")))\n'
    '(comp (ref R3) (property (name "exclude_from_bom")))'
    '(comp (ref R4) (value 1k) (property (name "dnp") (value "")))) (nets))',
}


@pytest.mark.parametrize("tool", LAYOUTS)
def test_each_tool_gives_the_same_parts(bom, tool):
    read = bom(LAYOUTS[tool])
    parts = {ref: (one.text.value, one.text.package) for one in read.lines for ref in one.refs}
    assert parts == {"R1": ("10k", "0603"), "R2": ("10k", "0603"), "C1": ("100n", "0603")}
    assert sum(line.quantity for line in read.lines) == 3
    assert not read.warnings


@pytest.mark.parametrize(
    "text",
    [
        "R1, R2: 10k 1%\nC1: 100n\n",
        "R1 R2\t\t10k 1%\n\nCapacitors\nC1\t\t100n\n",
        "- R1-R2 - 10k 1%\n- C1 = 100n\n",
    ],
)
def test_a_list_with_no_header(bom, text):
    lines = [(line.refs, line.text.value) for line in bom(text).lines]
    assert lines == [(("R1", "R2"), "10k 1%"), (("C1",), "100n")]


def test_a_part_number_after_a_designator_is_not_another_designator(bom):
    lines = bom("Q1 BC547 NPN\nU1 U2 LM358 dual\nQ2 BC557\n").lines
    assert [line.refs for line in lines] == [("Q1",), ("U1", "U2"), ("Q2",)]


def test_a_shopping_list(bom):
    lines = bom("2x 22uF 10V\n3 x 1N4148\n").lines
    assert [(one.quantity, one.text.description) for one in lines] == [
        (2, "22uF 10V"),
        (3, "1N4148"),
    ]


@pytest.mark.parametrize("text", ["R1\t1\t10k\nC1\t1\t100n", "R1,1,10k\nC1,1,100n"])
def test_columns_of_counts_need_a_header(bom, text):
    with pytest.raises(InputError, match="no header"):
        bom(text)


def test_columns_lined_up_with_runs_of_tabs(bom):
    read = bom("Ref\t\tValue\t\tPackage\nR1, R22\t10k\t\t0603\nC1\t\t100n 50V\t0805\n")
    parts = [(one.text.value, one.text.package) for one in read.lines]
    assert parts == [("10k", "0603"), ("100n 50V", "0805")]


def test_a_page_of_markdown_tables_with_different_columns(bom, statuses):
    read = bom(
        "# Resistors\n|Ref|Value|Power|\n|-|-|-|\n|R1|1k|1W|\n\nSome words.\n"
        "# Capacitors\n|Ref|Voltage|Value|Qty|\n|-|-|-|-|\n|C1|16V|1u|1|\n"
        "# Not fitted\n|Ref|Value|\n|-|-|\n|R2|2k|\n"
        "# Pins\n|Pin|Use|\n|-|-|\n|D1|relay|\n"
    )
    assert statuses(read) == ("C1 R1", "R2", "")
    assert [(one.text.value, one.text.remarks) for one in read.lines] == [
        ("1u", ("16V",)),
        ("1k", ("1W",)),
    ]
    assert read.lines[1].place.row == 4


def test_a_gost_list_with_its_frame(bom):
    read = bom(GOST)
    assert [(" ".join(one.refs), one.text.value, one.text.remarks[-1:]) for one in read.lines] == [
        ("C1 C2 C3", "К10-17 0,1 мкФ", ("Конденсаторы",)),
        ("C4 C6 C8", "К50-35 47 мкФ 63 В", ("Конденсаторы",)),
        ("R1", "МЛТ-0,125 10 кОм ±5 %", ("Резисторы",)),
        ("R2 R4", "МЛТ-0,25 1 кОм", ("Резисторы",)),
        ("VT1", "КТ315Б", ()),
    ]
    assert not read.warnings


def test_sheets_go_on_with_the_list_unless_they_repeat_it(read, statuses, tmp_path):
    book = openpyxl.Workbook()
    sheets = {
        "One": [["Ref", "Value", "Tolerance"], ["R1", "1k", 0.01], ["R3", "1k", 0.05]],
        "Two": [["", "Value", "Tolerance", "Ref"], ["", "2k", None, "R2"]],
        "Old": [["Ref", "Value", "Tolerance"], ["R1", "3k"], ["R9", "3k"]],
        "DNF": [["Ref", "Value", "Tolerance"], ["R3", "1k"], ["R4", "1k"]],
    }
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "bom.xlsx")
    bom = read(tmp_path / "bom.xlsx")
    assert statuses(bom) == ("R1 R2", "R3 R4", "")
    assert (bom.lines[0].text.remarks, bom.lines[1].place.sheet) == (("0.01%",), "Two")
    assert any("is read in per cent" in warning for warning in bom.warnings)
    assert any("'Old'" in warning and "not read" in warning for warning in bom.warnings)
    assert statuses(read(tmp_path / "bom.xlsx", sheet="Old"))[0] == "R1 R9"


@pytest.mark.parametrize("kind", NETLISTS)
def test_kicad_netlists(bom, statuses, kind):
    read = bom(NETLISTS[kind])
    assert statuses(read) == ("R2 R4", "R1 R3", "")
    assert (read.lines[0].text.value, read.lines[0].text.mpn) == ("2k", 'A "1"')
    assert read.lines[0].place.row == 4


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE e [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><export>&b;</export>', "entities"),
        ("<export>\n<components></export>", "line 2: this is not valid XML"),
        ("(export " + "(a " * 100_000, "nest"),
        ("(export (components (comp (ref R1)", "ends inside a bracket"),
        ("(kicad_sch (version 1))", "Export a BOM"),
    ],
    ids=lambda text: text[:20],
)
def test_bad_netlists_are_refused(bom, text, message):
    with pytest.raises(InputError, match=message):
        bom(text)


def test_unlike_tables_go_on_with_the_list_if_their_designators_are_new(read, write):
    page = (
        "## ICs\n\n| Ref | Part |\n|-|-|\n| U1 | NE555 |\n\n"
        "## Resistors\n\n| Designator | Value | Package |\n|-|-|-|\n| R1 | 10k | 0603 |\n\n"
        "## Places\n\n| Designator | Notes |\n|-|-|\n| R1 | top |\n"
    )
    found = read(write("bom.md", page))
    assert {line.refs: line.text.value for line in found.lines} == {
        ("U1",): "NE555",
        ("R1",): "10k",
    }
    assert "'Places' also holds a table" in str(found.warnings)


def test_subscript_designators(bom, statuses):
    assert statuses(bom("Обозначение,Номинал\nR₁,1k\nC₁₂,1n")) == ("R1 C12", "", "")
