"""What a circuit's findings do to the lines of a design."""

import pytest
from pytest import approx

from relopt import api

MCU = "U1 STM32G031 | VDD=+3V3 VSS=GND PA0=IO PA1=IO2\n"


def line_of(design, ref):
    return next(line for line in design.lines if ref in line.refs)


def violations(design):
    return {part.ref: part.violations for part in api.stress(design).parts if part.violations}


def test_equal_parts_are_split_only_where_their_stresses_differ(board):
    design = board(
        MCU + "C1 100nF 50V | +12V GND\nC2 100nF 50V | +3V3 GND\nC3 100nF 50V | GND +12V\n"
        "R1 10 | IO IO2\nR2 10 | IO X\nJ1 Conn_01x02 | X GND"
    )
    assert {"C1, C3", "C2", "R1, R2"} <= {line.label for line in design.lines}
    assert line_of(design, "C1").quantity == 2


def test_a_stated_stress_beats_the_circuit(drawn, write, catalog):
    drawn("R1 10k | +12V GND\nR2 10k | +12V GND")
    design = api.load_design(
        write("relopt.toml", 'circuit = "board.net"\n[parts.R1]\npower = "40 mW"'), catalog
    )
    stated, found = line_of(design, "R1"), line_of(design, "R2")
    assert (stated.stresses["voltage_v"], stated.stress_sources["voltage_v"]) == (20, "stated")
    assert (found.stresses["voltage_v"], found.stress_sources["voltage_v"]) == (12, "circuit")
    assert {part.ref: part.source for part in api.stress(design).parts}["R1"] == "stated"


def test_only_a_safe_bound_lets_the_rating_fall(board):
    circuit = MCU + "C1 100nF 50V | IO GND\n"
    safe, unsafe = (line_of(board(circuit + more), "C1") for more in ("", "C2 1uF | VIN GND"))
    for line in (safe, unsafe):
        assert (line.stresses, line.stress_sources) == ({"voltage_v": 3.3}, {"voltage_v": "bound"})
    assert (safe.floors, safe.assumed) == ({}, set())
    assert (unsafe.floors, unsafe.assumed) == ({"voltage_v": 50}, {"voltage_v"})


def test_a_bound_above_the_rating_is_shown_but_proves_nothing(board):
    design = board("U1 XYZ123 | VIN=+48V GND=GND REG=X EN=Y\nC1 1uF 10V | X GND")
    line = line_of(design, "C1")
    assert (line.stresses, line.stress_sources) == ({"voltage_v": 5}, {"voltage_v": "assumed"})
    assert line.floors == {"voltage_v": 10} and not violations(design)
    part = next(part for part in api.stress(design).parts if part.ref == "C1")
    assert (part.source, part.stresses, part.load) == ("bound", {"voltage_v": 48}, approx(4.8))


def test_overstress_needs_a_rating_that_is_no_guess(board):
    design = board(
        "C1 100nF 50V | +60V GND\nC2 100nF | +60V GND\nR1 10k | +60V GND\n"
        "Q1 ZZ123 MOSFET | G=G D=+400V S=GND\nC3 1uF | +400V GND"
    )
    # 60 V across 10 kΩ is 0.36 W, and the footprint settles a resistor's rating.
    assert violations(design).keys() == {"C1", "R1"}
    assert line_of(design, "C2").built.part.ratings["voltage_v"] == 100
    for ref in ("C2", "C3", "Q1"):
        assert any("was not checked" in note for note in line_of(design, ref).assumptions)


def test_a_stress_with_no_rating_to_meet_is_said_to_be_unchecked(write, catalog):
    bom = write("bom.csv", "ref,value,op_voltage\nD1,Diode,2\nD2,1N4007,2")
    lines = api.load_design(bom, catalog).lines
    assert ["was not checked" in " ".join(line.assumptions) for line in lines] == [True, False]


def test_a_written_bom_keeps_sources_and_roles(board, catalog, tmp_path):
    design = board(
        MCU + "R1 10k | +3V3 IO\nR2 10k | IO2 GND\nY1 8MHz | IO2 X\nC1 18pF | X GND\n"
        "C2 100nF | +60V GND\nC3 1uF | VIN GND"
    )
    choice = api.choose(api.load_design(design.files[0], catalog, target=0.5))
    api.write(choice, tmp_path / "new.csv")
    again = api.load_design(tmp_path / "new.csv", catalog)
    for line in design.lines:
        read = line_of(again, line.refs[0])
        assert (read.stress_sources, read.assumed) == (line.stress_sources, line.assumed)
        assert (read.stresses, read.role) == (approx(line.stresses), line.role)


@pytest.mark.parametrize(
    ("recorded", "net", "volts"),
    [("circuit", "+3V3", 3.3), ("simulated", "+3V3", 2), ("bound", "IO", 3.3)],
)
def test_a_recorded_stress_gives_way_to_a_fresh_one(drawn, write, catalog, recorded, net, volts):
    bom = write("bom.csv", f"ref,value,op_voltage,op_source\nC1,1uF 50V,2,voltage={recorded}")
    design = api.load_design(drawn(f"{MCU}C1 1uF | {net} GND"), catalog, bom=bom)
    assert design.lines[0].stresses == {"voltage_v": volts}


def test_a_bad_source_cell_is_refused(write, catalog):
    bom = write("bom.csv", "ref,value,op_voltage,op_source\nC1,1uF,5,voltage=measured")
    with pytest.raises(api.InputError, match="line 2, column op_source"):
        api.load_design(bom, catalog)


def test_designators_that_only_one_file_has_are_reported(drawn, write, catalog):
    circuit = drawn("R1 x | +12V A\nR2 10k | A GND\nR9 DNP | A GND")
    bom = write("bom.csv", "ref,value,package\nR1,30k,0603\nR3,1k,0603\nR9,DNP,0603")
    design = api.load_design(bom, catalog, circuit=circuit)
    assert line_of(design, "R1").stresses["voltage_v"] == 9
    assert [warning.split()[-1] for warning in design.warnings] == ["R3", "R2"]
    with pytest.raises(api.InputError, match="shares no designator"):
        api.load_design(write("other.csv", "ref,value\nC1,1uF"), catalog, circuit=circuit)


def test_an_included_design_brings_its_own_rails(drawn, write, catalog):
    drawn("C1 1uF 50V | VIN GND\nJ1 Conn_01x02 | VIN GND")
    write("inner.toml", 'bom = "board.net"\n[rails]\nJ1.1 = "24 V"')
    report = api.stress(
        api.load_design(write("all.toml", '[blocks.psu]\ndesign = "inner.toml"'), catalog)
    )
    assert (report.rails[0].net, report.parts[0].ref) == ("psu:VIN", "psu:C1")
    assert report.parts[0].stresses == {"voltage_v": 24}


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"rails": {"VIN": 5}}, "no circuit is given"),
        ({"rails": ["VIN=5"]}, "Give a dictionary"),
        ({"circuit": "none.kicad_pcb"}, "no such file"),
        ({"circuit": "bom.csv"}, "no plugin reads connections"),
        ({"spice_window": "1ms..2ms"}, "no simulation"),
    ],
)
def test_a_setting_that_could_do_nothing_is_refused(write, catalog, monkeypatch, settings, message):
    bom = write("bom.csv", "ref,value\nC1,1uF")
    monkeypatch.chdir(bom.parent)
    with pytest.raises(api.InputError, match=message):
        api.load_design(bom, catalog, **settings)


def test_values_that_differ_from_the_circuit_s_are_named_in_one_warning(drawn, write, catalog):
    circuit = drawn("R1 10k | +12V GND\nR2 4k7 | +12V GND\nC1 1uF | +12V GND")
    bom = write("bom.csv", "ref,value,package\nR1,1k,0603\nR2,4700,0603\nC1,100n,0603")
    design = api.load_design(bom, catalog, circuit=circuit)
    (warning,) = design.warnings
    assert warning.endswith("R1 (1 kΩ against 10 kΩ), C1 (100 nF against 1 µF)")
    assert line_of(design, "R1").stresses["power_w"] == approx(0.144)


def test_a_part_simulated_with_another_value_keeps_its_assumed_stress(write, catalog):
    write("run.cir", "Two loads\nV1 a 0 12\nR1 a 0 10k\nR2 a 0 1meg\n.op\n.end\n")
    raw = write(
        "run.raw",
        "Title: Two loads\nPlotname: Operating Point\nFlags: real\nNo. Variables: 1\n"
        "No. Points: 1\nVariables:\n\t0\tv(a)\tvoltage\nValues:\n0\t12\n",
    )
    bom = write("bom.csv", "ref,value,package\nR1,100,0603\nR2,1M,0603")
    design = api.load_design(bom, catalog, spice=raw)
    sources = [line_of(design, ref).stress_sources["power_w"] for ref in ("R1", "R2")]
    assert sources == ["assumed", "simulated"]
    (warning,) = design.warnings
    assert "R1 (100 Ω against 10 kΩ);" in warning
