"""Looking things up, from the library and with list and show."""

import csv

import pytest
from sqlalchemy import event

from relopt.catalog.storage import cache
from relopt.catalog.store import open_catalog


@pytest.mark.parametrize(
    ("words", "ids"),
    [
        ("--family capacitor", ["c-16v", "c-50v"]),
        ("--group chip-* --package 0603", ["c-16v", "c-50v", "r-0603"]),
        ("THICK 0805", ["r-0805", "r-0805-auto"]),
        ("--grade automotive", ["r-0805-auto"]),
        ("--supplier acme", ["c-50v"]),
        ("A-77", ["c-50v"]),
        ("--limit 1", ["c-16v"]),
        ("%", []),
    ],
)
def test_list_filters_and_searches(command, load, words, ids):
    load("type,supplier,sku,price\nc-50v,Acme,A-77,1\n")
    listed = command("list", *words.split(), "--format", "json").json["types"]
    assert [part["id"] for part in listed] == ids


def test_show_has_figures_tables_offers_and_sources(command):
    shown = command("show", "r-0603").out
    for words in ("rated_power_w", "Kp table film", "Source: kp.csv", "2.5", "(estimate)", "0.01"):
        assert words in shown
    assert max(map(len, shown.splitlines())) <= 80
    (row,) = csv.DictReader(command("show", "r-0603", "--format", "csv").out.splitlines())
    assert float(row["rated_power_w"]) == 0.1


def test_show_tells_what_is_inherited(command):
    command("add", "part", "family=resistor", "series=r-0805", "mpn=TEST-R", "pins=2")
    shown = command("show", "test-r", "--format", "json").json
    assert shown["series"] == "r-0805"
    assert {"lambda0_fit", "pins", "group"} & set(shown["inherited"]) == {"lambda0_fit"}


def test_users_text_stays_text(command):
    command("set", "r-0603", "name=[red]x\x1b[2J")
    assert "[red]x [2J" in command("show", "r-0603").out


def test_the_offers_of_a_group_take_one_query(server_db):
    with open_catalog(server_db) as catalog:
        parts, queries = catalog.in_groups(["chip-r", "chip-?"]), []
        event.listen(
            catalog.connection, "before_cursor_execute", lambda *call: queries.append(call)
        )
        prices = [catalog.offers(part.id)[0].breaks[0][1] for part in parts]
    assert (prices, len(queries)) == ([0.02, 0.03, 0.01, 0.02, 0.05], 1)


def test_a_sku_of_two_types_names_neither(load, ask):
    load("type,supplier,sku,price\nc-16v,A,1234,1\nr-0603,B,1234,1\n")
    assert ask("by_mpn", "1234") is None


@pytest.mark.parametrize("few_records", [0, 100])
def test_a_catalogue_answers_alike_read_whole_or_by_name(db, load, monkeypatch, few_records):
    monkeypatch.setattr(cache, "FEW_RECORDS", few_records)
    rows = "".join(
        f"{mpn},resistor,r-0603,{mpn},1,sku-{mpn}\n" for mpn in ("AB1", "ab1-Q", "AB2", "A-B1")
    )
    load("id,family,series,mpn,price,sku\n" + rows)
    with open_catalog(db) as catalog:
        catalog.prefetch(["R-0805", "SKU-ab2", "", "nul\0"])
        found = catalog.by_mpn_prefixes(["Ab1", "a-", "A%", ""])
        assert {prefix: [part.id for part in parts] for prefix, parts in found.items()} == {
            "Ab1": ["AB1", "ab1-Q"],
            "a-": ["A-B1"],
            "A%": [],
            "": [],
        }
        assert (catalog.by_mpn("SKU-ab2").id, catalog.by_mpn("AB1-q").lambda0_fit) == ("AB2", 2)
        assert [part.id for part in catalog.series("capacitor")] == ["c-16v", "c-50v"]
        assert len(catalog.series("resistor")) == 4
