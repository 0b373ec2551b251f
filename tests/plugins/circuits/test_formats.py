import os
import random
import re

import pytest

from relopt.design.bom.reader import read_bom
from relopt.plugins import Pin
from relopt.plugins.circuits import limits
from relopt.plugins.circuits.table import table_of
from relopt.plugins.registry import load_registry
from relopt.tables.errors import InputError

DIVIDER = {"VIN": "R1.1", "OUT": "C1.1 R1.2", "GND": "C1.2"}


def test_every_format_gives_the_same_circuit_whatever_the_files_name(name, sample, read, nets):
    circuit = read(sample(name, to="design"))
    assert nets(circuit) == DIVIDER
    assert not circuit.warnings
    if name.endswith((".ipc", ".PcbDoc")):
        with pytest.raises(InputError, match="--circuit"):
            table_of(circuit)
    else:
        assert [row.cells[:2] for row in table_of(circuit).rows] == [("R1", "10k"), ("C1", "100n")]


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8-sig", "\r"), ("utf-16", "\r\n")])
def test_other_encodings_and_line_ends(name, encoding, newline, sample, read, nets):
    path = sample(name)
    if path.suffix != ".PcbDoc":
        path.write_bytes(path.read_text().replace("\n", newline).encode(encoding))
    assert nets(read(path)) == DIVIDER


@pytest.mark.parametrize(
    ("file", "fields", "tap", "is_fitted"),
    [
        ("board.kicad_pcb", {"MPN": 'RC0603 "F"'}, ("TAP", "passive"), False),
        ("netlist.net", {"MPN": "RC0603"}, ("TAP", "bidirectional"), True),
        ("netlist.xml", {}, ("TAP", "passive"), False),
        ("eagle.sch", {"MPN": "RC0603"}, ("TAP", "bidirectional"), True),
        ("eagle.brd", {}, ("", ""), False),
        ("pads.asc", {"Part Number": "RC0603FR-0710KL"}, ("", ""), True),
    ],
)
def test_fields_pin_names_and_flags(file, fields, tap, is_fitted, sample, read):
    resistor, capacitor = read(sample(file)).components
    assert (resistor.fields, resistor.pins[1]) == (fields, Pin("2", "OUT", *tap))
    assert (resistor.fitted, capacitor.fitted) == (True, is_fitted)


@pytest.mark.parametrize(
    ("board", "source", "beside"),
    [("old.kicad_pcb", "netlist.net", "old.net"), ("eagle.brd", "eagle.sch", "eagle.sch")],
)
def test_a_board_takes_what_it_lacks_from_a_file_that_agrees(board, source, beside, sample, read):
    path = sample(board)
    other = sample(source, to=beside)
    circuit = read(path)
    assert circuit.files == (path, other)
    assert circuit.components[0].fields == {"MPN": "RC0603"}
    assert circuit.components[0].pins[1].name == "TAP"

    for old, new in (("10k", "22k"), ("VIN", "VCC")):
        sample(source, to=beside, old=old, new=new)
        circuit = read(path)
        assert (circuit.components[0].value, circuit.components[0].fields) == ("10k", {})
        assert "differs from the board at R1," in circuit.warnings[0]

    other.write_text("damaged")
    assert "only the board is read" in read(path).warnings[0]


def test_a_project_is_read_from_its_schematic_or_else_its_board(sample, read, write, tmp_path):
    assert read(tmp_path) is None
    project = write("amp.kicad_pro", '{"text_variables": {"R": "47k"}}')
    with pytest.raises(InputError, match=r"no amp\.kicad_sch"):
        read(tmp_path)
    board = sample("board.kicad_pcb", to="amp.kicad_pcb")
    assert read(tmp_path).files == (board,)
    schematic = sample("drawn.kicad_sch", to="amp.kicad_sch", old="10k", new="${R}")
    assert read(tmp_path).files == read(project).files == (schematic,)
    assert read(project).components[0].value == "47k"
    write("other.kicad_pro", "{}")
    with pytest.raises(InputError, match=r"amp\.kicad_pro, other\.kicad_pro"):
        read(tmp_path)


@pytest.mark.parametrize(
    "content",
    [b"", b"Ref,Value\nR1,10k\n", b"C 1 10k\n", b"<html><table>", b"\xd0\xcf\x11\xe0 workbook"],
)
def test_other_files_are_passed_over(content, read, tmp_path):
    assert read(tmp_path / "bom.kicad_pcb") is None
    (tmp_path / "bom.kicad_pcb").write_bytes(content)
    assert read(tmp_path / "bom.kicad_pcb") is None


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="this system has no named pipes")
def test_a_bom_in_a_pipe_is_left_for_the_bom_reader(read, tmp_path):
    pipe = tmp_path / "bom.csv"
    os.mkfifo(pipe)
    assert read(pipe) is None
    with pytest.raises(InputError, match="cannot be read from a pipe"):
        read_bom(pipe, load_registry())


@pytest.mark.parametrize(
    ("content", "remedy"),
    [
        (b"EESchema Schematic File Version 4\n", r"Give the board \(.kicad_pcb\)"),
        (b"\x10\x80\x64\x00\x59\x0a", "Save it with Eagle 6"),
        (b"!PADS-POWERPCB-V9.4!\n*PCB*\n", "Export a netlist"),
        (b"\xd0\xcf\x11\xe0|HEADER=Protel for Windows - Schematic Capture", r"\.PcbDoc"),
        (b"<eagle><drawing><library/></drawing></eagle>", "not a schematic or a board"),
        (b"(kicad_pcb (module a)) (module b))", "closes the design before its end"),
        (b"(kicad_pcb (version 4))", "holds no parts"),
        (b"(kicad_pcb " + b"(zone " * 200, "nest"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_refusals_say_what_to_do(content, remedy, read, tmp_path):
    (tmp_path / "design").write_bytes(content)
    with pytest.raises(InputError, match=remedy):
        read(tmp_path / "design")


def test_a_file_that_is_cut_short_is_refused(name, sample, read):
    path = sample(name)
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 4 // 5])
    with pytest.raises(InputError, match=re.escape(name)):
        read(path)


def test_a_design_over_the_limit_is_refused(name, sample, read, monkeypatch):
    monkeypatch.setattr(limits, "COMPONENTS", 1)
    with pytest.raises(InputError, match="limit of 1 parts"):
        read(sample(name))


def test_designators_that_cannot_be_told_apart_are_reported(sample, read):
    board = read(sample("board.kicad_pcb", old='"C1"', new='"R1"'))
    assert "share the designator R1" in board.warnings[0]
    path = sample("test.ipc", old="C1    -2", new="SHUNT1-1")
    path.write_text(path.read_text().replace("C1    -1", "SHUNT1-1"))
    assert "SHUNT1" not in {one.ref for one in read(path).components}
    assert "cut short to SHUNT1" in read(path).warnings[0]


def damaged(content, chance):
    """Yield copies with pieces lost, repeated, moved or replaced."""
    strays = [b"(", b")", b'"', b"{", b"}", b"\n", b" ", b"<", b"-1", b"1e999", b"\xff\xff", b"\0"]
    for _ in range(100):
        copy = bytearray(content)
        for _ in range(chance.randint(1, 3)):
            at, source = (chance.randrange(len(content)) for _ in range(2))
            piece = content[source : source + chance.randint(0, 30)]
            piece = chance.choice([b"", piece, chance.choice(strays), chance.randbytes(1)])
            copy[at : at + chance.choice([0, len(piece), chance.randint(1, 20)])] = piece
        yield copy


def test_damage_gives_a_circuit_or_a_clear_error(name, sample, read):
    path, refused = sample(name), 0
    for content in damaged(path.read_bytes(), random.Random(name)):
        path.write_bytes(content)
        try:
            circuit = read(path)
            if circuit and circuit.has_values:
                table_of(circuit)
        except InputError:
            refused += 1
    assert refused
