"""One step past each limit in docs/limits.md is refused, with a message that names the limit."""

import os
import subprocess
from pathlib import Path

import openpyxl
import pytest

from relopt.tables import limits

HEADER = "Ref,Value\n"
PAGE = Path(__file__).parents[2] / "docs" / "limits.md"


def refusal(run):
    assert (run.code, run.out) == (1, "")
    return " ".join(run.err.split())


def lines(count, line):
    return "".join(line.format(at) for at in range(1, count + 1))


FILES = {
    "1,000,000 rows": lambda: HEADER + "R1,1k\n" * (limits.ROWS + 1),
    "2,000 columns": lambda: HEADER + "a," * (limits.COLUMNS + 1),
    "20,000,000 cells": lambda: HEADER + "R1,1k\n" * 10_001 + "a," * limits.COLUMNS,
    "200 sheets": lambda: lines(limits.SHEETS + 1, "|Ref|x{0}|Value|\n|-|-|\n|R{0}|1k|\n\n"),
    "32 MiB": lambda: "<export>" + " " * limits.MARKUP_BYTES,
    "50,000 rows": lambda: HEADER + lines(limits.BOM_ROWS + 1, "R{},1k\n"),
    "2,000 characters": lambda: HEADER + "R1," + "k" * (limits.BOM_CELL_CHARACTERS + 1),
    "131,072 characters": lambda: HEADER + "R" * 131_073 + ",1k",
    "10,000 designators": lambda: HEADER + "R1-R10001,1k",
    "1,000,000 parts": lambda: HEADER + lines(101, "R{0}0000-R{0}9999,1k\n"),
    "100 deep": lambda: "(export " + "(a " * limits.NESTING,
    "no header": lambda: "Title\n" * limits.ROWS_ABOVE_HEADER + HEADER + "R1,1k",
    "is not a number": lambda: "Ref,Qty,Value\nR1," + "0" * limits.NUMBER_CHARACTERS + "1,1k",
    "quotes do not pair": lambda: HEADER + "R1," + '"a"b,' * 20_000,
}
DESIGNS = {
    "32 deep": "[blocks.b0]\nfit = 1\n"
    + "".join(f"[blocks.b{at + 1}]\nparent = 'b{at}'\n" for at in range(33)),
    "200 files": lines(200, "[blocks.b{}]\ndesign = 'bom.csv'\n"),
    "16": "[parts.R1]\nredundancy = ['parallel']\nmax_units = 17",
    "256 ways": lines(9, "[measures.m{}]\ncost = 1\ntemp_drop_c = 1\n"),
    "100,000 ways": "[parts.R1]\nredundancy = ['active']\nmax_units = 16\n[limits]\nmix = true",
}


@pytest.mark.parametrize("words", FILES)
def test_a_file_past_a_limit(relopt, write, words):
    assert words in refusal(relopt("predict", write("bom.csv", FILES[words]())))


@pytest.mark.parametrize(
    ("name", "size"), [("bom.csv", limits.FILE_BYTES), ("relopt.toml", limits.TOML_BYTES)]
)
def test_a_file_that_is_too_large(relopt, write, name, size):
    path = write(name, "")
    os.truncate(path, size + 1)
    assert f"limit of {size // limits.MIB} MiB" in refusal(relopt("predict", path))


def test_a_workbook_that_takes_too_long(relopt, tmp_path, monkeypatch):
    def never_finish(command, timeout, **_):
        raise subprocess.TimeoutExpired(command, timeout)

    openpyxl.Workbook().save(tmp_path / "bom.xlsx")
    monkeypatch.setattr(subprocess, "run", never_finish)
    assert "more than 120 s" in refusal(relopt("predict", tmp_path / "bom.xlsx"))


@pytest.mark.parametrize("words", DESIGNS)
def test_a_design_past_a_limit(bench, words):
    types = "id,family,group,lambda0_fit,price\n" + lines(12, "t{0},generic,g,{0},1{0}\n")
    bench.catalogue(types).board("ref,type,group\nR1,t1,g", DESIGNS[words])
    assert words in refusal(bench.run("choose", "--target", 0.5))


def test_a_frontier_of_too_many_points(relopt):
    run = relopt("frontier", "--example", "flip-flop", "--points", 1001)
    assert "2 to 1000" in refusal(run)


def test_the_manual_gives_every_limit_on_files():
    page = PAGE.read_text(encoding="utf-8")
    stated = {
        f"{size // limits.MIB:,} MiB" if name.endswith("_BYTES") else f"| {size:,}"
        for name, size in vars(limits).items()
        if name.isupper() and name != "MIB"
    }
    assert [text for text in stated if text not in page] == []
