"""What all the design commands have in common, and `compare`."""

import csv
import io
import subprocess
import sys

import pytest
import typer
from pytest import approx

from relopt.cli.main import app

EXAMPLE = ("--example", "strain-gauge")
TYPES = (
    "id,family,group,lambda0_fit,ke_table\na,generic,g,100,e\nb,generic,g,40,e\nfar,generic,,1,e"
)
KE = "ke_table,environment,ke\ne,lab,1\ne,mobile,3"
OFFERS = "type,price_breaks,supplier\na,1:2;1000:1,North\na,1:2.5,South\nb,1:5,North\nfar,1:1,North"


def all_commands(command=None, path=()):
    command = command or typer.main.get_command(app)
    yield path
    for name, inner in getattr(command, "commands", {}).items():
        yield from all_commands(inner, (*path, name))


@pytest.mark.parametrize("path", list(all_commands()), ids=" ".join)
def test_every_help_has_an_example_and_fits_the_screen(relopt, path):
    run = relopt(*path, "--help")
    assert run.code == 0 and "Example" in run.out
    assert max(map(len, run.out.splitlines())) <= 80


@pytest.mark.parametrize(
    "command",
    [
        ("predict", "--all", "--order"),
        ("choose", "--target", 0.99, "--order"),
        ("choose", "--target", 0.99999),
        ("frontier",),
        ("frontier", "--targets", "0.9,0.99,0.99999"),
        ("compare", "--what-if", "temp=60"),
    ],
)
def test_screens_fit_80_columns_with_no_escape_codes_when_piped(relopt, command):
    out = relopt(*command, *EXAMPLE).out
    assert 60 < max(map(len, out.splitlines())) <= 80 and "\x1b" not in out


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        (("choose", "missing.csv", "--target", 0.9), 1, "missing.csv"),
        (("choose", *EXAMPLE, "--target", 1.5), 1, "such as 0.99"),
        (("choose", *EXAMPLE, "--target", 0), 1, "such as 0.99"),
        (("choose", *EXAMPLE, "--target", "nan"), 1, "target cannot be"),
        (("choose", *EXAMPLE), 2, "give a goal"),
        (("choose", *EXAMPLE, "--target", 0.9, "--time-limit", 0), 2, "above 0"),
        (("choose", *EXAMPLE, "--target", 0.9, "--solver", "magic"), 1, "highs"),
        (("predict", *EXAMPLE, "--env", "moon"), 1, "lab, portable, mobile"),
        (("predict", *EXAMPLE, "--hours", "soon"), 1, "soon"),
        (("predict", *EXAMPLE, "--qty", 0), 1, "quantity cannot be 0"),
        (("predict", *EXAMPLE, "--method", "mil217"), 1, "mil217f"),
        (("predict", *EXAMPLE, "--column", "ref"), 2, "ROLE=NAME"),
        (("predict", *EXAMPLE, "-o", "result.pdf"), 1, ".html"),
        (("predict", *EXAMPLE, "-o", "nowhere/result.json"), 1, "does not exist"),
        (("predict", "--example", "strain"), 1, "strain-gauge"),
        (("frontier", *EXAMPLE, "--targets", "0.9,2"), 1, "such as 0.99"),
        (("frontier", *EXAMPLE, "--points", 1), 1, "2 to"),
        (("compare", *EXAMPLE), 2, "second design"),
        (("compare", *EXAMPLE, "--what-if", "tmp=5"), 2, "'temp'"),
    ],
)
def test_bad_arguments(relopt, tmp_path, monkeypatch, arguments, code, words):
    monkeypatch.chdir(tmp_path)
    run = relopt(*arguments)
    assert (run.code, run.out) == (code, "") and words in run.err
    assert not list(tmp_path.iterdir())


def test_csv_holds_the_same_numbers_as_json(relopt):
    rows = csv.DictReader(io.StringIO(relopt("predict", *EXAMPLE, "--format", "csv").out))
    total = relopt("predict", *EXAMPLE, "--format", "json").json["failure_rate_fit"]
    assert sum(float(row["failure_rate_fit"]) for row in rows) == approx(total, rel=1e-12)


@pytest.mark.parametrize(
    ("arguments", "absent"),
    [
        (["--help"], {"sqlmodel", "numpy", "pydantic", "pulp"}),
        (["choose", *EXAMPLE, "--target", "0.99"], {"scipy", "alembic", "jinja2", "xlsxwriter"}),
    ],
)
def test_heavy_libraries_are_imported_only_when_needed(relopt, arguments, absent):
    relopt("predict", *EXAMPLE)  # Making the catalogue needs Alembic, once.
    code = "from relopt.cli.main import main; main()"
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-c", code, *arguments], capture_output=True, text=True
    )
    imported = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert run.returncode == 0 and "typer" in imported and not imported & absent


@pytest.fixture
def pair(bench):
    return bench.catalogue(TYPES, KE, OFFERS).board("ref,type\nA1 A2,a\nA3,b")


@pytest.mark.parametrize(
    ("flags", "extra_fit", "extra_cost", "refs"),
    [
        (("--swap", "A2=b"), -60, 3, [["A2"]]),
        (("--what-if", "qty=500"), 0, -2, [["A1", "A2"]]),
        (("--what-if", "env=mobile"), 480, 0, [["A1", "A2"], ["A3"]]),
        (("--what-if", "supplier=South"), 0, None, [["A1", "A2"], ["A3"]]),
    ],
)
def test_what_if(pair, flags, extra_fit, extra_cost, refs):
    result = pair.json("compare", *flags)
    assert (result["extra_fit"], result["extra_cost"]) == approx((extra_fit, extra_cost))
    assert [line["refs"] for line in result["lines"]] == refs


def test_a_swap_that_choose_would_refuse_is_flagged(pair):
    assert "far may not work at A1: not in its group" in pair.run("compare", "--swap", "A1=far").err


def test_a_design_against_a_saved_result(pair, tmp_path):
    pair.run("choose", "--max-fit", 120, "-o", tmp_path / "saved.json")
    result = pair.json("compare", tmp_path / "saved.json")
    assert (result["extra_fit"], result["extra_cost"], result["unchanged"]) == approx((-120, 6, 1))
    (tmp_path / "other.json").write_text('{"format": 1}')
    run = pair.run("compare", tmp_path / "other.json")
    assert run.code == 1 and "not a saved result" in run.err


def test_frontier_targets_and_knee(bench):
    # The third type lies off the convex hull, and the second is the knee.
    rows = [
        f"t{n},generic,g,{fit},{price}"
        for n, (fit, price) in enumerate([(1000, 1), (300, 2), (280, 6), (100, 9)])
    ]
    bench.catalogue("\n".join(["id,family,group,lambda0_fit,price", *rows])).board(
        "ref,type\nA1,t0"
    )
    result = bench.json("frontier", "--targets", "0.9995,0.99999")
    assert ([point["cost"] for point in result["points"]], result["knee"]) == ([1, 2, 6, 9], 1)
    assert result["points"][2]["cost_per_fit"] == approx(4 / 20)
    assert [row["cost"] for row in result["targets"]] == [2, None]
