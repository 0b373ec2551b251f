import io
import zipfile

import openpyxl
import pytest

from relopt.tables import limits
from relopt.tables.errors import InputError
from relopt.tables.reader import read_table, read_tables
from relopt.tables.text import read_text
from relopt.tables.toml import read_toml

ROWS = [("a1", "4.7 k", "two words"), ("b2", "", "x")]
UNITS = ("10μF 25V", "4.7kΩ", "100Ω")
ODS = """<office:document-content xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
 xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0"
 xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0"><office:body><office:spreadsheet
><table:table table:name="S">{}</table:table></office:spreadsheet></office:body
></office:document-content>"""


def score(cells):
    return sum(cell.lower() in ("id", "value", "part note") for cell in cells)


def cells(path, **options):
    return [row.cells for row in read_table(path, score, **options).rows]


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def ods(path, rows):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", ODS.format(rows))
    return path


@pytest.mark.parametrize(
    "text",
    [
        "id,value,part note\na1,4.7 k,two words\nb2,,x",
        "A title, with a comma\n\n id ;value;part note;;\n\na1;4.7 k;two words;;\n;;\nb2;;x\n",
        "```csv\nid,value,part note\na1,4.7 k,two words\nb2,,x\n```\n",
        "sep=^\nid^value^part note\na1^4.7 k^two words\nb2^^x\n",
        "id\tvalue\tpart note\ra1\t4.7 k\ttwo words\rID\tValue\tPart note\rb2\t\tx\r",
        "id,value,part note\na1,4.7 k,two words\npart note,id,value\nx,b2,\n",
        'id, value, part note\n"a1" , "4.7 k", "two\u200e words"\n="b2",,x\n',
        "# Parts\n\n| **id** | value | part note |\n|:--|--:|---|\n"
        "|`a1`|4.7 k|[two words](u)|\n|b2||x|",
        "Report\n\nid value  part note\n-- -----  ---------\na1 4.7 k  two words\nb2        x\n",
        "id      value   part note\na1      4.7 k   two words\nb2              x\n",
        "<html><table><tr><th>id<th>value<th>part note<tr><td>a1<td>4.7&nbsp;k<td>two<br>words"
        "<tr><td colspan=2>b2<td>x</table>",
        '<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" '
        'xmlns:s="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet s:Name="S"><Table><Row>'
        "<Cell><Data>id</Data></Cell><Cell><Data>value</Data></Cell><Cell><Data>part note</Data>"
        "</Cell></Row><Row><Cell><Data>a1</Data></Cell><Cell><Data>4.7 k</Data></Cell><Cell><Data>"
        'two words</Data></Cell></Row><Row><Cell><Data>b2</Data></Cell><Cell s:Index="3"><Data>x'
        "</Data></Cell></Row></Table></Worksheet></Workbook>",
    ],
)
def test_every_layout_gives_the_same_rows(write, text):
    assert cells(write("table.xls", text)) == ROWS


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        *((name, "47µF кОм") for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        ("cp1252", "47µF"),
        ("cp1252", "Würth ±5% 85°C Größe"),
        ("cp1251", "330к"),
        ("cp1251", "4,7 мкФ ±10%"),
        ("cp1251", "не встановлювати, ємність"),
        ("cp866", "Резистор 10 кОм"),
        ("koi8-r", "Резистор 10 кОм"),
        ("gbk", "10KΩ ±1% 贴片电阻"),
        ("cp932", "10kΩ チップ抵抗"),
        *((name, text) for name in ("cp1253", "big5", "cp949", "gbk", "cp932") for text in UNITS),
        ("cp949", "후막 저항기 정격 전력"),
        ("cp949", "전해 커패시터"),
        ("cp949", "47\u2126"),
        ("gbk", "电容"),
        ("gbk", "肖特基二极管"),
        ("big5", "晶片電阻 精密"),
        ("cp1250", "Wartość, ilość"),
        ("cp1250", "Počet součástek"),
        ("cp1250", "Odpor, čtyři vývody"),
        ("cp1252", "Résistance à couche épaisse, modèle"),
        ("cp1252", "Tolerância, descrição"),
        ("cp1253", "Αντίσταση ισχύος"),
        ("cp1254", "Direnç değeri, açıklama"),
    ],
)
def test_encodings(tmp_path, encoding, text):
    path = tmp_path / "table.csv"
    path.write_bytes(f"id;value\r\nR1;{text}\r\n".encode(encoding))
    assert cells(path) == [("R1", text)]


def test_an_unsure_code_page_is_named(tmp_path):
    path = tmp_path / "table.csv"
    path.write_bytes("id;value\nR1;뱀뿔 솥뚜껑".encode("cp949"))
    assert "guessed to be cp949" in read_table(path, score).notes[0]
    path.write_bytes("id;value\nR1;47µF Würth".encode("cp1252"))
    assert not read_table(path, score).notes
    path.write_bytes("Część;Ilość\nR1;1".encode("cp1250"))
    with pytest.raises(InputError, match=r"'Część', 'Ilość' .* cp1250"):
        cells(path)


@pytest.mark.parametrize(
    ("other", "first"),
    [
        ("25/11/2026", "2026-03-04"),
        ("11/25/2026 9:30", "2026-04-03"),
        ("06/05/2026", "04/03/2026"),
        ("25/11/2026\nc,11/25/2026", "04/03/2026"),
    ],
)
def test_a_column_settles_the_order_of_its_dates(write, other, first):
    assert cells(write("t.csv", f"id,value\na,04/03/2026\nb,{other}"))[0][1] == first


@pytest.mark.parametrize(
    ("column", "first"),
    [
        ("3/4/26 11/25/26", "2026-03-04"),
        ("3/4/26 25/11/26", "2026-04-03"),
        ("3/4/26 11/25/2026", "2026-03-04"),
        ("3/4/26 5/6/26", "3/4/26"),
        ("26/03/04 26/11/25", "26/03/04"),
        ("6/12/24 12/24/48 5", "6/12/24"),
        ("3.4.26 11.25.26", "3.4.26"),
    ],
)
def test_a_year_of_two_digits_counts_where_it_is_clear(write, column, first):
    rows = "".join(f"\na,{cell}" for cell in column.split())
    assert cells(write("t.csv", f"id,value{rows}"))[0][1] == first


def test_a_stray_windows_byte_leaves_the_utf8_around_it_whole(tmp_path):
    path = tmp_path / "table.csv"
    path.write_bytes("id;value\nR1;330к ".encode() + b"Zo\xeb\nC1;1\xb5F\nC2;" + "1мк".encode())
    assert cells(path) == [("R1", "330к Zoë"), ("C1", "1µF"), ("C2", "1мк")]


def test_a_point_that_may_group_thousands_is_noted(write):
    table = read_table(write("t.csv", "id;value\na;500\nb;1.250\n"), score)
    assert "line 3: '1.250' is read with a decimal point" in table.notes[0]
    assert not read_table(write("t.csv", "id;value\na;0.5\nb;1.250\n"), score).notes


def test_places_count_lines_as_an_editor_does(write):
    table = read_table(write("t.csv", 'Title\nid,value\n"a\nb",1\n\nc,oops\n'), score)
    assert table.number(table.rows[0], 1) == 1
    with pytest.raises(InputError, match="line 6, column value: 'oops' is not a number"):
        table.number(table.rows[1], 1)


@pytest.mark.parametrize(("other", "number"), [("0,5", 1.234), ("0.5", 1234)])
def test_the_rest_of_the_file_settles_a_comma(write, other, number):
    table = read_table(write("t.csv", f"id;value\na;1,234\nb;{other}\n"), score)
    assert table.number(table.rows[0], 1) == number


def test_a_single_column_keeps_its_decimal_commas(write):
    assert cells(write("t.csv", "value\n1,5\n2,25\n")) == [("1,5",), ("2,25",)]


def test_a_footer_is_passed_over_with_a_note(write):
    table = read_table(write("t.csv", "id,value\na,1\n\nTotal,1\nPrinted on Monday\n"), score)
    assert [row.cells for row in table.rows] == [("a", "1")]
    assert len(table.notes) == 2


def test_inch_marks_that_an_exporter_left_bare(write):
    path = write("t.csv", '"id","value"\n"J1","0.1" header, 2 pin"\n"J2","1""\n"J3","x"\n')
    assert cells(path) == [("J1", '0.1" header, 2 pin'), ("J2", '1"'), ("J3", "x")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("foo;bar\n1;2\n", "the columns are 'foo', 'bar'"),
        ('id,value\na,"1\nb,2\nc,"3"\n', "line 2: a quote is never closed"),
        ("id,value\na,1\nb,1,5\n", "line 3: the row has 3 cells but the header has 2"),
        ("id,value\n" + "a," * 3000, "over the limit"),
        ("\x7fELF\0\0\1\0\0\0abc", "not a text file"),
        ("PK\x03\x04 cut short", "damaged"),
    ],
    ids=lambda text: text[:20],
)
def test_bad_files_are_explained(write, text, message):
    with pytest.raises(InputError, match=message):
        cells(write("t.csv", text))


def test_files_that_cannot_be_read(tmp_path, write):
    for path, message in [(tmp_path, "folder"), (tmp_path / "none", "no such file")]:
        with pytest.raises(InputError, match=message):
            read_text(path)
    with pytest.raises(InputError, match="over the limit"):
        read_text(write("big", "12345"), limit_bytes=4)


def test_sheets(tmp_path):
    first, second = [["Title"], ["id", "value"], ["a", 1.234], ["4,7", 3]], [["id"], ["b"]]
    path = workbook(tmp_path / "book.csv", First=first, Second=second)
    table = read_table(path, score)
    assert table.number(table.rows[0], 1) == 1.234
    assert str(table.place(table.rows[1], 1)).endswith("sheet First, line 4, column value")
    assert "'Second'" in table.notes[0]
    assert [one.sheet for one in read_tables(path, score)] == ["First", "Second"]
    assert cells(path, sheet="second") == [("b",)]
    with pytest.raises(InputError, match="Did you mean 'First'"):
        cells(path, sheet="Frist")


def test_a_cell_merged_down_belongs_to_each_row(tmp_path):
    book = openpyxl.Workbook()
    for row in (["id", "value"], ["a", "10k"], ["b"]):
        book.active.append(row)
    book.active.merge_cells("B2:B3")
    book.save(tmp_path / "t.xlsx")
    assert cells(tmp_path / "t.xlsx") == [("a", "10k"), ("b", "10k")]


def test_a_sparse_giant_sheet_is_refused(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "id", "far"
    book.save(tmp_path / "t.xlsx")
    with pytest.raises(InputError, match="limit"):
        cells(tmp_path / "t.xlsx")


def test_ods_is_read_and_endless_repeats_are_refused(tmp_path):
    row = (
        '<table:table-row table:number-rows-repeated="{}"><table:table-cell office:value-type='
        '"string" table:number-columns-repeated="{}"><text:p>{}</text:p></table:table-cell>'
        "</table:table-row>"
    )
    path = ods(tmp_path / "t.ods", row.format(1, 1, "id") + row.format(2, 1, "a"))
    assert cells(path) == [("a",), ("a",)]
    with pytest.raises(InputError, match="workbook"):
        cells(ods(path, row.format(1_000_000, 16_000, "id")))


def test_an_archive_that_unpacks_too_far_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.MIB)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 2 * limits.MIB)
    (tmp_path / "t.xlsx").write_bytes(content.getvalue())
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MiB"):
        cells(tmp_path / "t.xlsx")


def test_toml_in_any_encoding_and_its_faults(tmp_path, write):
    (tmp_path / "a.toml").write_bytes('name = "блок"\r\n'.encode("utf-16"))
    assert read_toml(tmp_path / "a.toml") == {"name": "блок"}
    with pytest.raises(InputError, match=r"line 2.*not valid TOML"):
        read_toml(write("b.toml", "a = 1\nb = 0,5\n"))
    for text in ("a = " + "[" * 5000, "a." * 5000 + "a = 1"):
        with pytest.raises(InputError, match="nest"):
            read_toml(write("c.toml", text))
