"""What a price list does to the offers and life cycles already stored."""

import pytest

from relopt.catalog.changes.importing import import_files

HEADER = "SKU,MPN,Description,Price (USD),Part Status\n"


def listed(price, status="", sku="A-1"):
    return f"{HEADER}{sku},TEST-R,Thick film resistor 4.7k Ohm 1% 1/8W 0805,{price},{status}\n"


def prices(ask):
    return {offer.supplier: offer.breaks[0][1] for offer in ask("offers", "TEST-R")}


@pytest.mark.parametrize("supplier", ["", "Acme"])
def test_a_supplier_named_after_a_file_is_warned_of(db, write, supplier):
    (warning,) = import_files(db, [write("jan.csv", listed(1))]).warnings
    assert "the file's name, 'jan'" in warning
    outcome = import_files(db, [write("feb.csv", listed(5))], supplier=supplier)
    assert "'jan' already sells 'TEST-R'" in outcome.warnings[-1]
    assert outcome.warnings[-1].endswith("--supplier jan")


def test_named_suppliers_may_share_a_sku(load, ask):
    load(listed(1), supplier="Acme")
    assert load(listed(5), supplier="Bolt").warnings == []
    assert prices(ask) == {"Acme": 1, "Bolt": 5}


def test_another_spelling_is_the_same_supplier(load, ask):
    load(listed(1), supplier="Acme-Parts")
    load(listed(5, sku="a-1"), supplier="acme parts")
    assert (len(ask("offers", "TEST-R")), prices(ask)) == (1, {"Acme-Parts": 5})


def test_an_older_list_leaves_the_newer_offer(load, ask):
    load(listed(5), supplier="Acme", date="2026-02-01")
    (warning,) = load(listed(1), supplier="Acme", date="2026-01-01").warnings
    assert "2026-02-01 stays" in warning
    assert prices(ask) == {"Acme": 5}
    load(listed(6), supplier="Acme", date="2026-02-01")
    assert prices(ask) == {"Acme": 6}


def test_an_offers_file_goes_back_in_time_with_a_warning(load):
    load("type,price,date\nr-0603,5,2026-02-01\n")
    assert "replaces a newer one" in load("type,price,date\nr-0603,1,2026-01-01\n").warnings[0]


@pytest.mark.parametrize(
    ("status", "lifecycle"),
    [
        ("Active", "active"),
        ("New at Mouser", "active"),
        ("Not For New Designs", "nrnd"),
        ("Last Time Buy", "eol"),
        ("End of Life", "eol"),
        ("Obsolete", "obsolete"),
    ],
)
def test_a_new_part_takes_the_life_cycle(load, ask, status, lifecycle):
    assert load(listed(1, status), supplier="Acme").warnings == []
    assert ask("require", "TEST-R").lifecycle == lifecycle
    assert load(listed(1, status), supplier="Acme").edits == []


@pytest.mark.parametrize(
    "text",
    [
        listed(2, "Obsolete"),
        listed("", "Obsolete"),
        "SKU,Price,Stock\nA-1,0,No Longer Manufactured",
    ],
)
def test_a_stored_part_becomes_obsolete_with_or_without_a_price(load, ask, text):
    load(listed(1, "Active"), supplier="Acme")
    load(text, supplier="Acme")
    assert ask("require", "TEST-R").lifecycle == "obsolete"


def test_a_list_never_improves_a_life_cycle(load, ask):
    load(listed(1, "NRND"), supplier="Acme")
    (warning,) = load(listed(1, "Active"), supplier="Acme").warnings
    assert warning.endswith("set TEST-R lifecycle=active")
    assert ask("require", "TEST-R").lifecycle == "nrnd"


def test_one_obsolete_part_does_not_retire_a_series(load, ask):
    text = "type,MPN,Description,Price (USD),Lifecycle\nr-0603,TEST-R,,1,Obsolete\n"
    (warning,) = load(text, supplier="Acme").warnings
    assert warning.endswith("set r-0603 lifecycle=obsolete")
    assert ask("require", "r-0603").lifecycle == "active"
