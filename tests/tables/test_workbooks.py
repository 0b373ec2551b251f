"""A cell's type, format, error, merging and hidden row, in each kind of workbook."""

import zipfile
from datetime import timedelta

import openpyxl
import pytest
import xlsxwriter
import xlwt

from relopt.tables.cell_errors import is_error
from relopt.tables.errors import InputError
from relopt.tables.formats.number_formats import number_text
from relopt.tables.reader import read_table

# id, the stored value, its format, and the text that must come of it.
CELLS = [
    ("percent", 0.07, "0%", "7%"),
    ("money", 1.505, "[$€-407] #,##0.00", "1.505 EUR"),
    ("unit", 25, '0 "mW"', "25 mW"),
    ("scaled", 4700, '0.0,"k"', "4.7k"),
    ("padded", 603, "0000", "0603"),
    ("duration", 835.5 / 24, "[h]:mm", "835:30"),
]
ODS_CELLS = [
    ('o:value-type="percentage" o:value="0.07"', "7 %"),
    ('o:value-type="currency" o:currency="EUR" o:value="1.505"', "1,51 €"),
    ('o:value-type="float" o:value="25"', "25 mW"),
    ('o:value-type="float" o:value="4700"', "4,7k"),
    ('o:value-type="float" o:value="603"', "0603"),
    ('o:value-type="time" o:time-value="PT835H30M00S"', "835:30"),
]
ODS = """<office:document-content xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
 xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0"
 xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0"><office:body><office:spreadsheet
><table:table table:name="S">{}</table:table></office:spreadsheet></office:body
></office:document-content>"""


def read(path, **options):
    return read_table(path, lambda cells: sum(one in ("id", "value") for one in cells), **options)


def xlsx(path):
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.append(["id", "value"])
    for name, value, code, _ in CELLS:
        sheet.append([name, timedelta(value) if name == "duration" else value])
        sheet.cell(sheet.max_row, 2).number_format = code
    for row in (["top", 3], ["below"], ["error", "#N/A"]):
        sheet.append(row)
    sheet.merge_cells("B8:B9")
    sheet.row_dimensions[3].hidden = True
    book.save(path)


def xls(path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    for at, name in enumerate(["id", *(one[0] for one in CELLS), "top", "below", "error"]):
        sheet.write(at, 0, name)
    sheet.write(0, 1, "value")
    for at, (_, value, code, _) in enumerate(CELLS, 1):
        sheet.write(at, 1, value, xlwt.easyxf(num_format_str=code))
    sheet.write_merge(7, 8, 1, 1, 3)
    sheet.row(9).set_cell_error(1, "#N/A!")
    sheet.row(2).hidden = True
    book.save(path)


def ods(path):
    def cell(attributes, text):
        attributes = attributes.replace("o:", "office:")
        return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"

    def row(name, second):
        hidden = ' table:visibility="filter"' * (name == "money")
        first = cell('o:value-type="string"', name)
        return f"<table:table-row{hidden}>{first}{second}</table:table-row>"

    rows = [
        row("id", cell('o:value-type="string"', "value")),
        *(row(one[0], cell(*shown)) for one, shown in zip(CELLS, ODS_CELLS, strict=True)),
        row("top", cell('o:value-type="float" o:value="3" table:number-rows-spanned="2"', 3)),
        row("below", "<table:covered-table-cell/>"),
        row("error", cell('table:formula="of:=NA()" o:value-type="float" o:value="0"', "#N/A")),
    ]
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", ODS.format("".join(rows)))


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_each_kind_of_workbook_gives_the_same_text(tmp_path, save):
    save(tmp_path / "book")
    table = read(tmp_path / "book")
    expected = [one[3] for one in CELLS] + ["3", "3", "#N/A"]
    assert [row.cells[1] for row in table.rows] == expected
    assert {row.number: row.merged for row in table.rows if row.merged} == {9: {1}}
    (note,) = table.notes
    assert "line 3: the row is hidden" in note
    with pytest.raises(InputError, match=r"line 10, column value: .* error '#N/A'"):
        table.number(table.rows[-1], 1)


@pytest.mark.parametrize(
    ("value", "code", "text"),
    [
        (0.001, "0.00%", "0.1%"),
        (5, '0"%"', "5%"),
        (1234.5678, "#,##0.00", "1234.5678"),
        (1234000, "#,##0,", "1234000"),
        (1e-7, "0.00E+00", "1e-07"),
        (0.25, '# ?/4" W"', "0.25 W"),
        (0.5, '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)', "0.5 $"),
        (0.5, "[$$-1009]#,##0.00", "0.5 CAD"),
        (12, "#,##0.00\\ [$kr-41D]", "12 SEK"),
        (12, '#,##0.00\\ "zł";[Red]\\-#,##0.00\\ "zł"', "12 PLN"),
        (-40, "0\\ \\°\\C;[Red]0", "-40 °C"),
        (2.2e6, '[>=1000000]0.0,,"M";[>=1000]0.0,"k";0"R"', "2.2M"),
        (47, '[>=1000000]0.0,,"M";[>=1000]0.0,"k";0"R"', "47R"),
        (7, '"R"General', "R7"),
        (12345, "000\\-0000", "001-2345"),
        (402, "@", "402"),
    ],
)
def test_number_formats(value, code, text):
    assert number_text(value, code) == text


def test_errors_are_known_in_other_languages():
    assert all(map(is_error, ["#DIV/0!", "#NAME?", "#WERT!", "#ЗНАЧ!", "#¡VALOR!", "Err:502"]))
    assert not any(map(is_error, ["#", "#4", "#PWR01", "# note!", "N/A"]))


def test_a_formula_with_no_result_is_refused_where_it_is_read(tmp_path):
    book = openpyxl.Workbook()
    for row in (["id", "value"], ["a", "=12*12"]):
        book.active.append(row)
    book.save(tmp_path / "blank.xlsx")
    for name, result in (("zero.xlsx", 0), ("stored.xlsx", 144)):
        with xlsxwriter.Workbook(tmp_path / name) as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, ["id", "value"])
            sheet.write_formula(1, 1, "=12*12", None, result)
    for name in ("blank.xlsx", "zero.xlsx"):
        table = read(tmp_path / name)
        with pytest.raises(InputError, match=r"line 2, column value: .* no stored result"):
            table.number(table.rows[0], 1)
    assert read(tmp_path / "stored.xlsx").rows[0].cells[1] == "144"


def test_a_stray_cell_matters_only_on_a_sheet_that_is_read(tmp_path):
    book = openpyxl.Workbook()
    for row in (["id"], ["a"]):
        book.active.append(row)
    stray = book.create_sheet("Old")
    stray["A1"], stray["XFD1048576"], stray.sheet_state = "id", "far", "hidden"
    book.save(tmp_path / "t.xlsx")
    assert read(tmp_path / "t.xlsx").rows[0].cells == ("a",)
    with pytest.raises(InputError, match=r"sheet Old: .* limit .* stray cells .* --sheet"):
        read(tmp_path / "t.xlsx", sheet="Old")


@pytest.mark.parametrize(
    "text",
    [
        "<table><tr><td>id<td>value<tr><td rowspan=2>a<td>5%<tr><td>x</table>",
        '<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" '
        'xmlns:s="urn:schemas-microsoft-com:office:spreadsheet"><Styles><Style s:ID="p">'
        '<NumberFormat s:Format="Percent"/></Style></Styles><Worksheet s:Name="S"><Table><Row>'
        "<Cell><Data>id</Data></Cell><Cell><Data>value</Data></Cell></Row><Row>"
        '<Cell s:MergeDown="1"><Data>a</Data></Cell><Cell s:StyleID="p"><Data s:Type="Number">0.05'
        '</Data></Cell></Row><Row><Cell s:Index="2"><Data>x</Data></Cell></Row></Table>'
        "</Worksheet></Workbook>",
    ],
    ids=["html", "xml"],
)
def test_pages_that_pass_for_workbooks(write, text):
    rows = read(write("t.xls", text)).rows
    assert [(row.cells, row.merged) for row in rows] == [(("a", "5%"), set()), (("a", "x"), {0})]
