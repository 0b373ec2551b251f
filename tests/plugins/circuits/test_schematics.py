"""Expected nets follow the rules in KiCad's manual for its schematic editor."""

import pytest

from relopt.tables.errors import InputError

LIBRARY = """(lib_symbols
  (symbol "TP" (symbol "TP_1_1" (pin passive line (at 0 0) (name "~") (number "1"))))
  (symbol "Corner" (symbol "Corner_1_1" (pin passive line (at 2 1) (name "~") (number "1"))))
  (symbol "VCC" (power) (symbol "VCC_1_1" (pin power_in line (at 0 0) (name "VCC") (number "1"))))
  (symbol "Dual"
    (symbol "Dual_0_1" (pin power_in line (at 0 5) hide (name "VCC") (number "8")))
    (symbol "Dual_1_1" (pin output line (at 0 0) (name "OUT") (number "1")
      (alternate "SW" passive)))
    (symbol "Dual_1_2" (pin output line (at 0 9) (name "OUT") (number "1")))
    (symbol "Dual_2_1" (pin output line (at 0 0) (name "OUT") (number "7")))))"""


def symbol(ref, x, y, kind="TP", more="", angle=0):
    return f'(symbol (lib_id "{kind}") (at {x} {y} {angle}) (property "Reference" "{ref}") {more})'


def line(*corners, kind="wire"):
    return f"({kind} (pts {' '.join(f'(xy {x} {y})' for x, y in corners)}))"


def label(text, x, y, kind="label"):
    return f'({kind} "{text}" (at {x} {y} 0))'


def probe(ref, text, x, kind="label"):
    return symbol(ref, x, 50) + label(text, x, 50, kind)


def box(name, file="inner.kicad_sch", more=""):
    fields = f'(property "Sheetname" "{name}") (property "Sheetfile" "{file}")'
    return f'(sheet (uuid "{name}") {fields} {more})'


@pytest.fixture
def draw(write):
    def sheet(*items, file="top", version=20231120):
        text = f'(kicad_sch (version {version}) (uuid "{file}") {LIBRARY}\n{" ".join(items)})'
        return write(f"{file}.kicad_sch", text)

    return sheet


@pytest.mark.parametrize(
    ("angle", "mirror", "x", "y"),
    [
        (0, "", 12, 9), (90, "", 9, 8), (180, "", 8, 11), (270, "", 11, 12), (0, "x", 12, 11),
        (0, "y", 8, 9), (90, "x", 9, 12), (90, "y", 11, 8),
    ],
)  # fmt: skip
def test_a_pin_turns_and_mirrors_with_its_symbol(angle, mirror, x, y, draw, read, nets):
    path = draw(symbol("J1", 10, 10, "Corner", f"(mirror {mirror})", angle), label("A", x, y))
    assert nets(read(path)) == {"/A": "J1.1"}


def test_wires_that_cross_join_only_at_a_junction(draw, read, nets):
    ends = (symbol("A1", 0, 0), symbol("B1", 9, 9), symbol("C1", 0, 6), symbol("D1", 6, 0))
    cross = (*ends, line((0, 0), (9, 9)), line((0, 6), (6, 0)), symbol("E1", 5, 5))
    assert set(nets(read(draw(*cross))).values()) == {"A1.1 B1.1", "C1.1 D1.1"}
    joined = read(draw(*cross, "(junction (at 3 3))"))
    assert nets(joined) == {"Net-(A1-Pad1)": "A1.1 B1.1 C1.1 D1.1"}


@pytest.mark.parametrize(("version", "net"), [(20230121, "VCC"), (20231120, "+5V")])
def test_a_power_symbol_is_named_by_its_pin_and_later_by_its_value(version, net, draw, read, nets):
    power = symbol("#PWR1", 0, 0, "VCC", '(property "Value" "+5V")')
    circuit = read(draw(power, symbol("A1", 0, 0), probe("B1", net, 9), version=version))
    assert nets(circuit) == {net: "A1.1 B1.1"}


def test_the_units_of_a_part_are_one_part_and_its_nets_answer_to_kicads_names(draw, read, nets):
    first = symbol("U1", 0, 0, "Dual", '(unit 1) (pin "1" (alternate "SW"))')
    second = symbol("U1", 9, 0, "Dual", '(unit 2) (property "MPN" "LM358") (dnp yes)')
    circuit = read(draw(first, second, symbol("A1", 0, 0), symbol("B1", 9, 0)))
    assert nets(circuit) == {
        "VCC": "U1.8",
        "Net-(U1A-SW)": "A1.1 U1.1",
        "Net-(U1B-OUT)": "B1.1 U1.7",
    }
    assert {"Net-(A1-Pad1)", "Net-(U1-Pad1)"} <= set(circuit.aliases["Net-(U1A-SW)"])
    assert (circuit.components[0].fields, circuit.components[0].fitted) == ({"MPN": "LM358"}, False)


@pytest.mark.parametrize("version", [6, 7])
def test_a_sheet_used_twice_has_its_own_parts_and_local_nets(version, draw, read, nets):
    def twice(letter, x):
        paths = "".join(f'(path "/top/{use}" (reference "{letter}{use}"))' for use in "12")
        more = f'(instances (project "top" {paths}))' * (version == 7)
        return symbol("?", x, 0, more=f'(uuid "{letter}") {more}')

    names = (label("IN", 1, 0, "hierarchical_label"), label("a/b", 2, 0))
    draw(*map(twice, "ABC", (1, 2, 3)), *names, label("G", 3, 0, "global_label"), file="inner")
    listed = [f'(path "/{use}/{one}" (reference "{one}{use}"))' for use in "12" for one in "ABC"]
    circuit = read(
        draw(
            box("1", more='(pin "IN" input (at 7 50))'),
            box("2", more='(pin "IN" input (at 8 8)) (dnp yes)'),
            probe("J1", "FEED", 7),
            f"(symbol_instances {''.join(listed)})" * (version == 6),
        )
    )
    assert nets(circuit) == {
        "/FEED": "A1.1 J1.1",
        "/2/IN": "A2.1",
        "/1/a{slash}b": "B1.1",
        "/2/a{slash}b": "B2.1",
        "G": "C1.1 C2.1",
    }
    assert circuit.aliases["/FEED"] == ("/1/IN",)
    assert circuit.aliases["/1/a{slash}b"] == ("/1/a/b",)
    assert {one.ref for one in circuit.components if not one.fitted} == {"A2", "B2", "C2"}


@pytest.mark.parametrize(
    ("outer", "port", "outside", "inside", "other"),
    [
        ("D[0..3]", "D[0..3]", "D2", "D2", "D1"),
        ("D[4..7]", "Q[3..0]", "D5", "Q1", "Q2"),
        ("USB{DP DM}", "{DM DP}", "USB.DP", "DP", "DM"),
        ("A{PORT}", "B{PORT}", "A.P1", "B.P1", "B.~{CS}"),
    ],
)
def test_a_bus_carries_its_members_into_a_sheet(
    outer, port, outside, inside, other, draw, read, nets
):
    entry = label(port, 0, 0, "hierarchical_label")
    draw(entry, probe("B1", inside, 1), probe("C1", other, 2), file="inner")
    top = draw(
        '(bus_alias "PORT" (members "P[0..1]" "~{CS}"))',
        box("S", more=f'(pin "{port}" input (at 9 0))'),
        line((0, 0), (9, 0), kind="bus"),
        label(outer, 4, 0),
        probe("A1", outside, 1),
    )
    found = nets(read(top))
    assert found.pop(f"/{outside}") == "A1.1 B1.1"
    assert list(found.values()) == ["C1.1"]


def test_a_global_bus_makes_global_nets(draw, read, nets):
    bus = label("D[0..1]", 0, 0, "global_label")
    draw(bus, probe("B1", "D1", 1), file="inner")
    assert nets(read(draw(box("S"), bus, probe("A1", "D1", 1)))) == {"D1": "A1.1 B1.1"}


def test_one_sheet_of_a_design_is_read_with_a_warning(draw, read):
    assert "larger design" in read(draw(probe("A1", "IN", 1, "hierarchical_label"))).warnings[0]


@pytest.mark.parametrize(
    ("items", "message"),
    [
        (box("S", "gone.kicad_sch"), "line 11: the sheet's file 'gone.kicad_sch' is missing"),
        (box("S", "top.kicad_sch"), "contains itself"),
        (symbol("R?", 0, 0) + symbol("R?", 1, 1), "Annotate"),
        (symbol("R1", 0, 0, "Unknown"), "lacks the pins"),
        (symbol("R1", "nan", 0), "position"),
        (label("D[0..99999999]", 0, 0), "members in a bus"),
    ],
)
def test_faults_are_refused(items, message, draw, read):
    with pytest.raises(InputError, match=message):
        read(draw(items))


def test_sheets_that_multiply_are_refused(draw, read):
    draw(file="level30")
    for depth in range(30):
        path = draw(
            *(box(name, f"level{30 - depth}.kicad_sch") for name in "ab"), file=f"level{29 - depth}"
        )
    with pytest.raises(InputError, match="limit of 2,000 sheets"):
        read(path)
