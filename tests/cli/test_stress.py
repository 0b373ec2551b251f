"""`relopt stress`, and `relopt init` on a board."""

import csv
import os
import shutil
import sys

import pytest
from pytest import approx

from relopt import api

BOARD = api.example_path("sensor-node") / "sensor-node.kicad_pcb"
# 24 V less a Schottky diode's 0.3 V and a red LED's 1.8 V, across 4.7 kΩ.
R1_W = 21.9**2 / 4700
needs_ngspice = pytest.mark.skipif(not shutil.which("ngspice"), reason="ngspice is not installed")


def parts_of(run):
    return {part["ref"]: part for part in run.json["parts"]}


def test_json_gives_rails_and_parts_worst_first(relopt):
    run = relopt("stress", BOARD, "--rail", "J1.1=24", "--format", "json")
    rails = {rail["net"]: (rail["voltage_v"], rail["source"]) for rail in run.json["rails"]}
    assert (rails["/VIN"], rails["/VDD"]) == ((24, "declared"), (3.3, "regulator"))
    worst, parts = run.json["parts"][0], parts_of(run)
    assert (worst["ref"], worst["source"], worst["power_w"]) == (
        "R1",
        "circuit",
        approx(R1_W, 1e-5),
    )
    assert worst["violations"] and worst["overstress"]
    assert (parts["R9"]["source"], parts["R9"]["violations"]) == ("bound", [])
    assert parts["R9"]["load"] > 1
    assert (parts["L1"]["source"], parts["L1"]["current_a"]) == ("assumed", None)


def test_table_and_csv(relopt, tmp_path):
    run = relopt("stress", "--example", "sensor-node", "-o", tmp_path / "stress.csv")
    assert "1 part overstressed" in run.out
    assert max(map(len, run.out.splitlines())) <= 80
    rows = list(csv.DictReader((tmp_path / "stress.csv").read_text("utf-8-sig").splitlines()))
    assert (len(rows), rows[0]["ref"], float(rows[0]["power_w"])) == (36, "R1", approx(R1_W, 1e-5))


def test_a_bare_bom_shows_what_is_stated(relopt, write):
    bom = write("bom.csv", "ref,value,op_voltage\nC1,1uF 16V,20\nC2,1uF 16V,")
    parts = parts_of(relopt("stress", bom, "--format", "json"))
    assert (parts["C1"]["source"], parts["C1"]["overstress"]) == ("stated", True)
    assert (parts["C2"]["source"], parts["C2"]["voltage_v"]) == ("assumed", None)
    assert "--circuit" in relopt("stress", bom).out


@needs_ngspice
def test_a_simulation_beats_the_connections(relopt, write):
    deck = write("gate.cir", "gate\nV1 a 0 2\nR9 a 0 100\nR77 a 0 1k\n.op\n.end\n")
    run = relopt("stress", "--example", "sensor-node", "--spice", deck, "--format", "json")
    parts = parts_of(run)
    assert (parts["R9"]["source"], parts["R9"]["power_w"]) == ("simulated", approx(0.04))
    assert (parts["R9"]["role"], parts["R1"]["source"]) == ("a gate resistor", "circuit")
    assert parts["R77"]["current_a"] == approx(0.002) and "not in the BOM" in run.err


@needs_ngspice
def test_a_netlist_is_a_design_in_itself(relopt, write):
    deck = write("divider.cir", "divider\nV1 a 0 12\nR1 a b 3k\nR2 b 0 1k\n.op\n.end\n")
    run = relopt("stress", deck, "--format", "json")
    assert (parts_of(run)["R1"]["voltage_v"], run.json["warnings"]) == (approx(9), [])


def test_init_lists_the_supplies_to_fill_in(relopt, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(BOARD, tmp_path)
    assert "[rails]" in relopt("init").out
    file = tmp_path / "relopt.toml"
    file.write_text(file.read_text("utf-8").replace('# "VIN" =', "VIN = 24"), "utf-8")
    run = relopt("stress", "--format", "json")
    assert run.json["undeclared"] == [] and parts_of(run)["R1"]["power_w"] == approx(R1_W, 1e-5)


def test_init_keeps_the_circuit_and_the_rails_that_it_was_given(relopt, write, tmp_path):
    bom, file = write("bom.csv", "ref,value\nC1,47uF 35V"), tmp_path / "relopt.toml"
    assert relopt("init", bom, "--circuit", BOARD, "--rail", "VIN=12", "-o", file).code == 0
    assert parts_of(relopt("stress", file, "--format", "json"))["C1"]["voltage_v"] == 11.7


def test_init_names_a_bom_on_another_drive_in_full(relopt, write, tmp_path, monkeypatch):
    def on_another_drive(*_):
        raise ValueError("path is on mount 'D:', start on mount 'C:'")

    monkeypatch.setattr(os.path, "relpath", on_another_drive)
    bom, file = write("bom.csv", "ref,value\nC1,1uF"), tmp_path / "relopt.toml"
    assert relopt("init", bom, "-o", file).code == 0
    assert f'bom = "{bom.resolve().as_posix()}"' in file.read_text("utf-8")


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_init_refuses_a_name_that_it_could_not_write_down(relopt, write, tmp_path):
    bom, file = write(os.fsdecode(b"b\xff.csv"), "ref,value\nC1,1uF"), tmp_path / "relopt.toml"
    run = relopt("init", bom, "-o", file)
    assert (run.code, file.exists()) == (1, False) and "Rename the file" in run.err


def test_the_design_file_s_own_bom_is_never_written_over(relopt, write):
    own, other = (write(name, "ref,value\nC1,1uF") for name in ("bom.csv", "other.csv"))
    file = write("relopt.toml", 'bom = "bom.csv"')
    run = relopt("choose", file, "--bom", other, "--target", 0.9, "-o", own)
    assert (run.code, own.read_text("utf-8")) == (1, "ref,value\nC1,1uF")
