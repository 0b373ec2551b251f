"""The page and the workbook, read as a browser and a spreadsheet would read them."""

import csv
import io
import json
import shutil
from html.parser import HTMLParser
from math import exp

import openpyxl
import pytest
from pytest import approx

SCRIPT, FORMULA, MARKUP = "<script>alert(1)</script>", "=SUM(1+1)", "[red]$x^$"
TYPES = """
id,family,group,lambda0_fit,rated_voltage_v,price
plain,generic,g,9000,10,1
good,generic,g,3000,10,2
best,generic,g,1000,10,7
"""
HOSTILE = f"""
ref,value,type,op_voltage
A1,{SCRIPT},plain,5
A2,{FORMULA},plain,5
A3,{MARKUP},plain,5
"""
COMMANDS = {
    "predict": (),
    "choose": ("--max-fit", 15_000),
    "frontier": ("--targets", "0.98,0.9999"),
    "compare": ("--swap", "A1=best"),
}


@pytest.fixture
def board(bench):
    return bench.catalogue(TYPES).board(HOSTILE, f"name = '{FORMULA}{SCRIPT}'")


def made(board, command, name):
    path = board.folder / name
    run = board.run(command, *COMMANDS[command], "-o", path)
    assert run.code == 0, run.err
    return path


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.text = [], [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name.endswith(("href", "src"))]

    def handle_data(self, data):
        self.text += data


@pytest.mark.parametrize("command", COMMANDS)
def test_a_page_is_self_contained_and_users_text_stays_text(board, command):
    page = Page(made(board, command, "report.html"))
    assert page.tags.count("script") == 1 and "svg" in page.tags
    assert all(link.startswith(("#", "data:")) for link in page.links)
    assert SCRIPT in page.text and "To reproduce it" in page.text
    assert board.json(command, *COMMANDS[command])["answer"] in page.text


@pytest.mark.parametrize("command", COMMANDS)
def test_a_workbook_has_a_chart_and_no_formula(board, command):
    book = openpyxl.load_workbook(made(board, command, "report.xlsx"))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f"]
    assert any(FORMULA in str(cell.value) for cell in cells)
    assert book.active.title == "Summary" and len(book["Summary"]._charts) == 1


def test_a_workbook_holds_real_numbers(board):
    book = openpyxl.load_workbook(made(board, "choose", "report.xlsx"))
    summary = {row[0]: row[1:3] for row in book["Summary"].values}
    # Two of the three parts must become "good": 9000 + 2 × 3000 FIT, at 1 + 2 × 2 a board.
    assert summary["P(t)"] == approx((exp(-0.027), exp(-0.015)))
    assert summary["Cost of a board, USD"] == (3, 5)
    header, *rows = book["Order"].values
    assert sum(row[header.index("Total")] for row in rows) == 500
    assert book["Order"].cell(2, header.index("Total") + 1).number_format != "General"
    assert [row[1] for row in book["Frontier"].values][1:] == [3, 4, 5, 6, 11, 16, 21]


def test_the_page_and_the_workbook_of_a_frontier_order_the_same_design(board):
    page = Page(made(board, "frontier", "report.html")).text
    header, *rows = openpyxl.load_workbook(made(board, "frontier", "report.xlsx"))["Order"].values
    # At the knee all three parts are "good", at 2 each, for 100 boards.
    assert "Order, at the knee: no supplier named, 600.00 USD" in page
    assert sum(row[header.index("Total")] for row in rows) == 600
    assert {row[header.index("Design")] for row in rows} == {"at the knee"}


def test_the_notes_of_a_comparison_name_their_side(board):
    path = board.folder / "report.xlsx"
    board.run("compare", "--what-if", "lambda0=max", "-o", path)
    notes = [row[0] for row in openpyxl.load_workbook(path)["Summary"].values if row[0]]
    assert "B: The max λ0 is used." in notes and notes[-1].startswith("Both: ")


@pytest.mark.parametrize("command", ["predict", "choose"])
def test_with_order_a_csv_file_is_the_order_list(board, command):
    path, flags = board.folder / "order.csv", (*COMMANDS[command], "--order")
    assert "order.csv: the order list" in board.run(command, *flags, "-o", path).err
    printed = board.run(command, *flags, "--format", "csv").out
    assert path.read_text(encoding="utf-8-sig").splitlines() == printed.splitlines()


def test_a_line_names_the_law_that_takes_the_place_of_its_lambda0(bench):
    law = "weibull(scale=1000, shape=2)"
    bench.catalogue(f'id,family,lambda0_fit,lambda0_max_fit,law,price\nw,generic,10,30,"{law}",1')
    bench.board("ref,type\nA1,w")
    path = bench.folder / "report.html"
    for text in (bench.run("predict", "-o", path).out, Page(path).text):
        assert "law=weibull(" in text and "λ0=10" not in text

    def shown(*flags):
        line = bench.json("predict", *flags)["lines"][0]
        return line["law"], line["factors"]

    assert shown() == (law, {"Kp": 1, "Ke": 1})
    assert shown("--lambda0", "max") == (law, {"lambda0_ratio": 3, "Kp": 1, "Ke": 1})
    bench.board("ref,type\nA1,w", '[parts.A1]\nlaw = "weibull(scale=500, shape=3)"')
    assert shown() == ("weibull(scale=500, shape=3)", {})
    bench.board("ref,type\nA1,w", '[conditions]\ndepth = "rough"')
    assert shown()[0] is None and shown()[1]["lambda0_fit"] == 10


def test_users_text_stays_text_in_csv_and_in_the_terminal(board):
    text = made(board, "choose", "new.csv").read_text(encoding="utf-8-sig")
    assert [row["value"] for row in csv.DictReader(io.StringIO(text))] == [
        SCRIPT,
        f"'{FORMULA}",
        MARKUP,
    ]
    assert MARKUP in board.run("predict").out


@pytest.mark.parametrize("ending", ["html", "xlsx"])
@pytest.mark.parametrize(
    ("bom", "settings"),
    [
        ("", "[blocks.module]\nfit = 500"),
        ("ref,type\nA1,free", ""),
        ("ref,type\nA1,unpriced\nA2,plain", ""),
        ("ref,type,op_voltage\nA1,plain,99", ""),
    ],
    ids=["no parts", "no failures", "no price", "no valid part"],
)
def test_reports_of_odd_designs(bench, bom, settings, ending):
    bench.catalogue(TYPES + "free,generic,,0,,0\nunpriced,generic,,5,,").board(bom, settings)
    for command in ("predict", "frontier"):
        path = bench.folder / f"{command}.{ending}"
        assert bench.run(command, "-o", path).code in (0, 3)
        assert path.stat().st_size > 5000


def test_an_unreachable_target_still_gets_its_page(board):
    path = board.folder / "report.html"
    assert board.run("choose", "--max-fit", 10, "-o", path).code == 3
    assert "cannot be met" in Page(path).text and "At best" in Page(path).text


def test_a_saved_result_gives_the_same_page_as_its_design(board):
    saved, page = board.folder / "saved.json", board.folder / "report.html"
    board.run("predict", "-o", saved)
    assert json.loads(saved.read_text(encoding="utf-8"))["curve"][10] == approx(
        {"hours": 500, "reliability": exp(-27_000e-9 * 500)}
    )
    assert board.run("compare", saved, "-o", page).code == 0
    assert "3 designators unchanged" in Page(page).text


@pytest.mark.parametrize(
    ("data", "charts"),
    [
        ("time\n" + "\n".join(str(100 + 7 * n * n) for n in range(12)), 8),
        ("start,end,count\n0,100,3\n100,200,9\n200,300,14\n300,400,8\n400,,6", 8),
        ("time,state,count\n500,survived,20", 0),
    ],
    ids=["exact", "grouped", "no failures"],
)
def test_the_page_of_a_fit(relopt, write, tmp_path, data, charts):
    path = tmp_path / "fit.html"
    run = relopt("fit", write("lives.csv", data), "-o", path, "--format", "json")
    assert Page(path).tags.count("svg") == charts and run.json["verdict"] in Page(path).text


@pytest.fixture
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("Chromium is not on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
        yield playwright.chromium.launch(executable_path=chromium, args=quiet)


def test_picking_a_point_and_sorting_in_a_browser(board, browser):
    address = made(board, "choose", "report.html").as_uri()
    page, requests, complaints = browser.new_page(), [], []
    page.on("request", lambda request: requests.append(request.url))
    for event in ("console", "pageerror", "dialog"):
        page.on(event, lambda complaint: complaints.append(complaint))
    page.goto(address)
    shown = page.locator(".pick:visible")
    assert shown.count() == 0

    page.click("#point-6")
    assert "+18.00 USD a board, 3 lines changed" in shown.inner_text()
    assert shown.locator("tbody tr").count() == 3 and SCRIPT in shown.inner_text()
    page.select_option("#picker select", index=1)
    assert "This is the design as built" in shown.inner_text()

    rates = page.locator("#parts tbody td:nth-child(7)")
    assert rates.all_inner_texts() == ["9,000", "3,000", "3,000"]
    page.locator("#parts").get_by_role("button", name="FIT").click()
    assert rates.all_inner_texts() == ["3,000", "3,000", "9,000"]
    assert (requests, complaints) == ([address], [])
