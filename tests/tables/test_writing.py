import io
from pathlib import Path

import openpyxl
import pytest

from relopt.tables.errors import InputError
from relopt.tables.reader import read_table
from relopt.tables.writing import atomic_write, csv_text, xlsx_bytes

TEXTS = ["=1+1", "@SUM(A1)", "+5V", "-40", "'=quoted", "'plain", 'a "b", c', "two\nlines", "0402"]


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
