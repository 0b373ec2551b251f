import csv
from math import exp, prod

import pytest

DESIGN = """
bom = "bom.csv"
[goal]
target = 0.99
[blocks.radio]
[blocks.amplifier]
parent = "radio"
[blocks.fans]
fit = 100000
units = 3
needed = 2
spares = "cold"
"""
BOM = """ref,type,fit,pins,block
U1-U3,generic-other,10000,0,radio
U4,generic-other,30000,0,amplifier
U5-U6,generic-other,1000,0,
"""


def column(run, key):
    return [block[key] for block in run.json["blocks"]]


@pytest.fixture
def allocate(relopt):
    return lambda *arguments: relopt("allocate", *arguments, "--format", "json")


def test_worked_example_12_equal_shares(allocate):
    run = allocate("--target", 0.99, "--blocks", 4)
    assert column(run, "reliability") == pytest.approx([0.997491] * 4, abs=5e-7)


def test_worked_example_13_by_part_count(allocate, relopt):
    arguments = ["--mttf", 3000, *(f"--block=b{parts}={parts}" for parts in (100, 250, 150, 200))]
    run = allocate(*arguments)
    assert column(run, "mttf_hours") == pytest.approx([21000, 8400, 14000, 10500])
    assert run.json["per_part_fit"] == pytest.approx(476.2, abs=0.05)
    assert "21,000" in relopt("allocate", *arguments).out
    rows = csv.DictReader(relopt("allocate", *arguments, "--format", "csv").out.splitlines())
    assert float(next(rows)["mttf_hours"]) == pytest.approx(21000)


@pytest.mark.parametrize(("survival", "units"), [(0.85, 4), (0.92, 3)])
def test_worked_example_20_units_needed(allocate, survival, units):
    run = allocate("--target", 0.999, "--block", f"unit,p={survival}")
    assert (column(run, "units_needed"), column(run, "spares_needed")) == ([units], [units - 1])
    assert column(run, "reliability_with_spares") == pytest.approx([1 - (1 - survival) ** units])


def test_shares_by_rate_and_kinds_of_spare(allocate):
    blocks = ("--block", "a,fit=1e6", "--block", "b,mttf=4000", "--by", "rate")
    assert column(allocate("--target", 0.9, *blocks), "share") == pytest.approx([0.8, 0.2])
    # At λt = 1 a pair gives 0.600 hot, 0.718 warm and 0.736 cold.
    one = ("--target", 0.72, "--block", "a,mttf=1000", "--spares")
    kinds = [("hot",), ("warm", "--waiting-ratio", 0.1), ("cold",)]
    assert [column(allocate(*one, *kind), "units_needed") for kind in kinds] == [[3], [3], [2]]
    poor_switch = allocate(*one, "cold", "--switch", 0.5)
    assert (poor_switch.code, poor_switch.json["out_of_reach"]) == (3, ["a"])


def test_blocks_of_a_design(allocate, relopt, write):
    write("bom.csv", BOM)
    design = write("relopt.toml", DESIGN)
    run = allocate(design)
    assert column(run, "name") == ["radio", "fans", "(rest)"]
    assert column(run, "parts") == [4, 0, 2]
    predicted = [exp(-0.06), exp(-0.2) * 1.2, exp(-0.002)]
    assert column(run, "predicted_reliability") == pytest.approx(predicted)
    assert column(run, "share")[0] == pytest.approx(30 * column(run, "share")[2])
    assert prod(column(run, "reliability")) == pytest.approx(0.99)
    # Two fans and a cold spare give 0.9825; a second spare gives 0.99885, against 0.9978.
    assert column(run, "units_needed") == [2, 4, 2]
    assert "2 + 2 cold spares" in relopt("allocate", design).out
    assert "'fans' has no part count" in allocate(design, "--by", "count").err


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        ("--blocks 4", 1, "no target"),
        ("--blocks 4 --target 1.5", 1, "target cannot be"),
        ("--blocks 4 --target 0.9 --by rate", 1, "no predicted rate"),
        ("--block a=5 --block b --target 0.9", 1, "'b' has no part count"),
        ("--block a --block a --target 0.9", 1, "given twice"),
        ("--block a=0.9 --target 0.9", 1, "psu=100,fit=2000"),
        ("--block a=1,000 --target 0.9", 1, "cannot read the block"),
        ("--block a,p=2 --target 0.9", 1, "--block a,p=2"),
        ("--block a,mtbf=2 --target 0.9", 1, "Did you mean 'mttf'"),
        ("--block a,p=0.5 --target 0.9 --spares cold --switch 3", 1, "switch reliability"),
        ("--blocks 2 --target 0.9 --spares warm", 2, "--waiting-ratio"),
        ("--blocks 2 --target 0.9 --temp 60", 2, "no conditions"),
    ],
)
def test_wrong_use(allocate, arguments, code, message):
    run = allocate(*arguments.split())
    assert (run.code, run.out) == (code, "")
    assert message in run.err
