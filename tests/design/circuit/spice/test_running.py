"""Netlists run by ngspice. Expected figures are worked out from the circuits' own formulas."""

import json
import shutil
from math import pi, sqrt

import pytest
from pytest import approx

from relopt.design.circuit.spice.simulation import simulate
from relopt.plugins.circuits import limits
from relopt.tables.errors import InputError

pytestmark = pytest.mark.skipif(not shutil.which("ngspice"), reason="ngspice is not installed")


@pytest.fixture
def run(write):
    return lambda text, **options: simulate(write("test.cir", f"title\n{text}\n.end\n"), **options)


def test_an_operating_point_inside_nested_subcircuits(run):
    found = run(
        """.param half=500
        V1 in 0 12
        R1 in mid 4k7 ; a comment
        X1 mid PAIR r={2*half}
        .subckt PAIR top r=1
        R1 top n {r}
        X2 n
        + LEG
        .ends
        .subckt LEG a
        R1 a gnd 300
        .ends"""
    )
    assert found.stresses == {
        ref: approx({"voltage_v": 0.002 * ohms, "current_a": 0.002, "power_w": 4e-6 * ohms})
        for ref, ohms in {"R1": 4700, "X1.R1": 1000, "X1.X2.R1": 300}.items()
    }
    inner = found.circuit.components[1]
    assert (inner.value, [pin.net for pin in inner.pins]) == ("1 kΩ", ["MID", "X1.N"])
    assert not found.warnings


def test_a_snubber_takes_c_v_squared_f(run):
    found = run("V1 a 0 PULSE(0 20 0 1n 1n 5u 10u)\nR1 a b 100\nC1 b 0 1n\n.tran 5n 40u 20u")
    assert found.stresses["R1"]["power_w"] == approx(1e-9 * 20**2 * 1e5, rel=0.02)


def test_a_capacitors_ripple_current(run):
    found = run("V1 a 0 SIN(5 1 1k)\nC1 a 0 10µ\n.tran 2m\n.backanno").stresses["C1"]
    ripple_a = 2 * pi * 1e3 * 10e-6 / sqrt(2)
    assert found == approx({"voltage_v": 6, "current_a": ripple_a, "power_w": 0}, rel=0.01)


def test_a_window_leaves_the_start_up_out(run):
    netlist = "V1 a 0 PWL(0 10 1m 10 1.001m 2)\nR1 a 0 1\n.tran 10u 4m"
    whole, late = run(netlist), run(netlist, window="2ms..")
    assert whole.stresses["R1"]["power_w"] == approx((100 + 3 * 4) / 4, rel=0.01)
    assert "--spice-window" in whole.warnings[0]
    assert late.stresses["R1"] == approx({"voltage_v": 2, "current_a": 2, "power_w": 4})
    assert not late.warnings


@pytest.mark.parametrize(("model", "sign"), [("NPN", ""), ("PNP", "-")])
def test_a_transistor_has_the_power_of_both_its_junctions(model, sign, run):
    netlist = f"V1 c 0 {sign}10\nI1 0 b {sign}1m\nQ1 c b 0 Q\n.model Q {model}(BF=10)"
    expected = {"voltage_v": 10, "current_a": 0.01, "power_w": 0.1 + 0.83e-3}
    assert run(netlist).stresses["Q1"] == approx(expected, rel=0.002)


@pytest.mark.parametrize(
    "sweep",
    [
        ".param v=1\n.step param v list 2 8 4",
        ".step param v 2 8 4",
        ".step oct param v 1 8 1",
        ".param v=1\n.dc V1 0 8 2",
    ],
)
def test_the_worst_step_counts(sweep, run):
    assert run(f"V1 a 0 {{v}}\nR1 a 0 2\n{sweep}").stresses["R1"]["power_w"] == approx(32)


def test_a_makers_model_is_one_part(run, write):
    section = ".lib {}\n.subckt LOAD a b\nR1 a b {}\n.ends\n.endl\n"
    library = write("makers models.lib", section.format("slow", 1) + section.format("fast", 100))
    found = run('.lib "makers models.lib" fast\nV1 a 0 10\nXD1 0 a LOAD')
    assert found.stresses == {"D1": approx({"voltage_v": 10, "current_a": 0.1, "power_w": 1})}
    assert library in found.files


@pytest.mark.parametrize(
    "script",
    [
        ".control\necho ran > {}\n.endc",
        "  .CONTROLS\necho ran > {}\n.ENDC",
        "*#echo ran > {}",
    ],
)
@pytest.mark.parametrize("is_included", [False, True])
def test_scripts_are_never_run(script, is_included, run, write, tmp_path):
    trace = tmp_path / "ran"
    script = script.format(trace)
    write(".spiceinit", f"echo ran > {trace}\n")
    write("models.inc", script)
    found = run(f"V1 a 0 3\nR1 a 0 1\n{'.include models.inc' if is_included else script}\n.op")
    assert not trace.exists()
    assert found.stresses["R1"]["power_w"] == approx(9)
    assert "never run" in found.warnings[0]


def test_a_failure_is_told_in_ngspices_words(run):
    with pytest.raises(InputError, match=r"(?i)ngspice failed: .*nomodel"):
        run("V1 a 0 3\nD1 a 0 NOMODEL")


@pytest.mark.parametrize(("limit", "value"), [("SPICE_SECONDS", 0), ("RAW_BYTES", 1000)])
def test_an_endless_run_is_stopped(limit, value, run, monkeypatch):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match=r"the limit of .* Shorten \.tran"):
        run("V1 a 0 SIN(0 1 1k)\nR1 a 0 1\n.tran 1n 100")


def test_the_reference_circuits(shared):
    folder = shared / "circuits" / "spice"
    for case in json.loads((folder / "expected.json").read_text(encoding="utf-8")):
        expected = {part.pop("ref"): approx(part, rel=0.02) for part in case["parts"]}
        assert simulate(folder / case["file"]).stresses == expected
