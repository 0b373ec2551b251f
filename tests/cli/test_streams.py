"""The terminal and the file system, when they are not as expected."""

import io
import os
import subprocess
import sys

import pytest

from relopt.report.terminal import console

PROGRAM = [sys.executable, "-c", "from relopt.cli.main import main; main()"]
HOSTILE = "ref,value,package,block\nR1,1k,0603,a\x1b]0;zz\x07\x9bb\n"


class Terminal(io.TextIOWrapper):
    def isatty(self):
        return True


@pytest.mark.parametrize("output_format", ["csv", "json"])
def test_data_cannot_drive_the_terminal(relopt, write, monkeypatch, output_format):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    run = relopt("predict", write("bom.csv", HOSTILE), "--format", output_format)
    assert run.code == 0 and "R1" in run.out and not set(run.out) & set("\x1b\x07\x9b")


def test_an_old_terminal_gets_words_for_signs(monkeypatch):
    screen = Terminal(io.BytesIO(), encoding="ascii")
    monkeypatch.setattr(sys, "stdout", screen)
    console.set_up_streams()
    print("λ 10 → 5 for P ≥ 0.99, 4.7 µF, 電", flush=True)
    assert screen.buffer.getvalue() == b"lambda 10 -> 5 for P >= 0.99, 4.7 uF, ?\n"


@pytest.mark.parametrize(
    "arguments", [["x" * 300 + ".csv"], ["--example", "flip-flop", "-o", "x" * 300 + ".csv"]]
)
def test_an_error_of_the_system_is_one_line(relopt, arguments):
    run = relopt("predict", *arguments)
    assert run.code == 1 and run.err.splitlines()[-1].startswith("error: ")


@pytest.mark.skipif(not os.access("/dev/full", os.W_OK), reason="there is no /dev/full")
@pytest.mark.parametrize("redirection", [">/dev/full", ">&-"])
def test_output_that_cannot_be_written_is_one_line(redirection):
    shell = ["sh", "-c", f'"$@" {redirection}', "sh"]
    run = subprocess.run([*shell, *PROGRAM, "derating"], capture_output=True, text=True)
    assert run.returncode == 1 and run.stderr.startswith("error: ") and run.stderr.count("\n") == 1


def test_several_outputs_are_written_all_or_none(relopt, write, tmp_path):
    bom = write("bom.csv", "ref,value,package\nR1,1k,0603\n")
    (tmp_path / "second.json").symlink_to(tmp_path / "gone" / "second.json")
    run = relopt("predict", bom, "-o", tmp_path / "first.csv", "-o", tmp_path / "second.json")
    assert run.code == 1 and "second.json" in run.err and not (tmp_path / "first.csv").exists()
