import io
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from relopt.tables.errors import InputError
from relopt.tables.reader import read_table
from relopt.tables.writing import atomic_write, check_writable, csv_text, write_all, xlsx_bytes

TEXTS = ["=1+1", "@SUM(A1)", "+5V", "-40", "'=quoted", "'plain", 'a "b", c', "two\nlines", "0402"]
TEXTS += ["<r>a & <b</r>"]


def test_csv_guards_formulas_and_reads_back(write):
    text = csv_text(["id", "x"], [[text, 0.1 + 0.2] for text in TEXTS])
    assert text.splitlines()[1:5] == [
        f"{cell},0.30000000000000004" for cell in ("'=1+1", "'@SUM(A1)", "'+5V", "-40")
    ]
    table = read_table(write("t.csv", text), lambda cells: "id" in cells)
    assert [row.cells[0] for row in table.rows] == TEXTS


def test_a_workbook_holds_text_as_text():
    content = xlsx_bytes({"a/b": (["id", "x"], [[text, 0.5] for text in TEXTS])})
    rows = list(openpyxl.load_workbook(io.BytesIO(content)).active.iter_rows(min_row=2))
    assert [(row[0].value, row[0].data_type, row[1].value) for row in rows] == [
        (text, "s", 0.5) for text in TEXTS
    ]


def test_a_failed_write_leaves_the_old_file_and_no_draft(write, tmp_path, monkeypatch):
    path = write("out.csv", "old")

    def full(*_):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch, pytest.raises(InputError, match="No space"):
        patch.setattr(Path, "replace", full)
        atomic_write(path, "new")
    assert [(one.name, one.read_text()) for one in tmp_path.iterdir()] == [("out.csv", "old")]
    atomic_write(path, "new")
    assert path.read_text() == "new"
    with pytest.raises(InputError, match="folder does not exist"):
        atomic_write(tmp_path / "none" / "out.csv", "new")


def test_a_name_that_is_not_utf8_fits_in_a_workbook():
    content = xlsx_bytes({"s": (["file"], [["b\udcff.csv"]])})
    assert openpyxl.load_workbook(io.BytesIO(content)).active["A2"].value == "b?.csv"


def test_several_files_are_written_all_or_none(write, tmp_path, monkeypatch):
    old, new, locked = write("old.csv", "old"), tmp_path / "new.csv", tmp_path / "locked.csv"
    replace = Path.replace

    def held_open(draft, target):
        if target.name == locked.name:
            raise PermissionError(13, "Used by another process")
        return replace(draft, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", held_open)
        for last in (locked, tmp_path / "none" / "x.csv"):
            with pytest.raises(InputError, match=last.name):
                write_all({old: "a", new: "b", last: "c"})
            assert {one.name: one.read_text() for one in tmp_path.iterdir()} == {"old.csv": "old"}
    write_all({old: "a", new: b"b"})
    assert sorted(one.read_text() for one in tmp_path.iterdir()) == ["a", "b"]


def test_a_protected_file_stays(write):
    path = write("out.csv", "old")
    path.chmod(0o444)
    with pytest.raises(InputError, match="write-protected"):
        atomic_write(path, "new")
    assert path.read_text() == "old"


@pytest.mark.parametrize("name", [".", "none/x.csv", "file/x.csv", "x" * 300])
def test_what_cannot_be_written_is_known_beforehand(write, tmp_path, name):
    write("file", "")
    with pytest.raises(InputError):
        check_writable(tmp_path / name)


@pytest.mark.skipif(sys.platform == "win32", reason="there a draft is removed by its age alone")
def test_the_next_write_removes_the_draft_of_a_killed_run(tmp_path):
    program = (
        "import os, sys; from relopt.tables.writing import atomic_write; "
        "os.fsync = lambda _: os._exit(9); atomic_write(sys.argv[1], 'x')"
    )
    subprocess.run([sys.executable, "-c", program, tmp_path / "a.csv"], check=False)
    assert len(list(tmp_path.glob(".relopt-*"))) == 1
    atomic_write(tmp_path / "b.csv", "x")
    assert [one.name for one in tmp_path.iterdir()] == ["b.csv"]
