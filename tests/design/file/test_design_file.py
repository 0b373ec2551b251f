"""Mistakes in a design get one message that says where they are and what to do."""

import pytest
from pytest import approx

BOM = "ref,value,package\nR1,10k,0603\nR2,1k,0603\nC1,100n,0603\nR9,DNP,0603"


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ("[conditions]\nhuors = 5", ["line 3", "huors", "Did you mean 'hours'"]),
        ("[conditons]\nhours = 5", ["line 2", "Did you mean 'conditions'"]),
        ("[conditions]\n\nhours = -5", ["line 4", "hours cannot be"]),
        ("[conditions]\nhours = true", ["hours cannot be"]),
        ("[conditions]\ntemp_c = nan", ["temp_c cannot be"]),
        ('[conditions]\nenvironment = "labb"', ["line 3", "labb", "lab, portable, mobile"]),
        ("[goal]\ntarget = 99", ["line 3", "such as 0.99"]),
        ("[parts.R1]\npowr = 1", ["line 3", "Did you mean 'power'"]),
        ('[parts.R1]\npower = "5 V"', ["line 3", "power"]),
        ("[parts.R1]\npower = -1", ["line 3", "power cannot be -1"]),
        ("[parts.R11]\npower = 1", ["line 2", "R11 is not in the BOM", "'R1'"]),
        ('[parts."L*"]\nlock = true', ["no fitted part matches 'L*'"]),
        ('[parts.R1]\ntype = "nothing"', ["relopt.toml, line 2", "nothing"]),
        ('[parts.R1]\ngroups = ["nothing"]', ["no group 'nothing'"]),
        ('[parts.R1]\nmodes = ["lightened"]', ["no mode 'lightened'"]),
        ('[parts.R1]\narrangement = "quad"\nunits = 3', ["a quad has 4 units"]),
        ("[blocks.psu]\nunits = 2", ["block 'psu' is empty"]),
        ('[blocks.a]\nparts = "R1"\nparent = "a"', ["inside itself"]),
        ('[blocks.a]\nparts = "R1"\n[blocks.b]\nparts = "R*"', ["R1 is in both"]),
        ('[blocks.a]\ndesign = "relopt.toml"', ["includes itself"]),
        ('[blocks.a]\nlaw = "weibull(scale=1)"', ["line 3", "shape"]),
        (
            '[blocks.a]\nlaw = "weibull(scale=9, shape=2)"\nunits = 2\nspares = "cold"',
            ["not constant"],
        ),
        ('[measures.fan]\ncost = 1\nblock = "psu"', ["no block 'psu'"]),
        ("[measures.fan]\ntemp_drop_c = 1", ["'cost' is missing"]),
        ("format = 2", ["newer release"]),
        ("[conditions\n", ["line 2"]),
    ],
)
def test_bad_design_file(bench, settings, expected):
    run = bench.board(BOM, settings).run("predict")
    assert (run.code, run.out) == (1, "")
    for words in [".toml" if "mode" not in settings and "quad" not in settings else "", *expected]:
        assert words in run.err


@pytest.mark.parametrize(
    ("column", "cell"),
    [("op_power", "lots"), ("op_power", "-1"), ("op_temp", "warm"), ("op_powr", "1"),
     ("lock", "perhaps"), ("redundancy", "triple"), ("max_units", "0"), ("max_units", "2.5"),
     ("type", "no-such-type"),
     ("group", "no-such-group")],
)  # fmt: skip
def test_bad_bom_cell_names_file_line_and_column(bench, column, cell):
    run = bench.board(f"ref,value,{column}\nR1,1k,\nR2,1k,{cell}").run("predict")
    assert run.code == 1 and f"bom.csv, line 3, column {column}:" in run.err


def test_a_stress_for_an_unfitted_part_is_no_error(bench):
    assert bench.board(BOM, '[parts."R1, R9"]\npower = 0.01').run("predict").code == 0


def test_flags_override_the_file(bench):
    bench.board(BOM, '[conditions]\nhours = "2y"\ntemp_c = 50\n[goal]\ntarget = 0.5')
    assert bench.json("choose")["hours"] == 17520
    conditions = bench.json("predict", "--hours", 10)["provenance"]["conditions"]
    assert (conditions["hours"], conditions["temp_c"]) == (10, 50)


def test_init_writes_a_file_that_changes_nothing_until_it_is_filled_in(
    relopt, write, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    write("bom.csv", BOM + '\nQ1,"BC547\n[x]",TO-92')
    assert "relopt init" in relopt("choose", "--target", 0.9).err
    assert relopt("init", "--hours", "5y").code == 0
    bare = relopt("predict", "bom.csv", "--hours", "5y", "--format", "json").json
    assert relopt("predict", "--format", "json").json["reliability"] == bare["reliability"]
    text = (tmp_path / "relopt.toml").read_text(encoding="utf-8")
    assert text.index('[parts."Q1"]') < text.index('[parts."R1"]')
    write("relopt.toml", text.replace('# voltage = "', 'voltage = "'))
    filled = relopt("predict", "--format", "json").json
    assert filled["reliability"] == approx(bare["reliability"], rel=1e-4)
    assert [line["assumed_stresses"] for line in filled["lines"] if line["refs"] == ["C1"]] == [[]]
    assert relopt("init").code == 1
