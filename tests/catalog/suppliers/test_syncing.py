"""A sync is one change in the history, whole or not at all."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from math import nan

import pytest

from relopt import api
from relopt.catalog.suppliers import storing
from relopt.plugins.supply import SyncStoppedError


def test_a_second_list_replaces_that_seller_alone_and_both_can_be_undone(
    sync, listing, stored, listed, ask, db, monkeypatch
):
    monkeypatch.setattr(storing, "_BATCH_ROWS", 1)
    other = listing("9", seller="Other")
    sync(other)
    states = [(ask("revision"), stored())]
    sync(listing("1"), listing("2"), listing("2"))
    states.append((ask("revision"), stored()))
    result = sync(listing("2", breaks=((1, 0.5),)), listing("3"))
    assert (result.added, result.replaced, result.removed) == (1, 1, 1)
    assert stored() == (other, listing("2", breaks=((1, 0.5),)), listing("3"))
    assert len({ask("revision"), *(revision for revision, _ in states)}) == 3
    while states:
        api.undo(db)
        assert (ask("revision"), stored()) == states.pop()
    assert listed("sellers") == ("Other",)


def test_a_list_that_loses_most_listings_says_so(sync, listing):
    sync(listing("1"), listing("2"), listing("3"))
    [warning] = sync(listing("1")).warnings
    assert "2 listings" in warning
    assert "undo" in warning


def test_a_bad_listing_or_a_failing_source_changes_nothing(sync, listing, contents):
    sync(listing("1"))
    before = contents()
    for last in (
        api.InputError("the line went dead"),
        RuntimeError("a fault of the plugin"),
        listing("3", breaks=((1, 0.0),)),
        listing("3", breaks=((1, nan),)),
        listing("3", breaks=((10, 1.0), (1, 2.0))),
        listing("3", currency=""),
        listing("3", multiple=0),
        listing("3", stock=-1),
        listing("3", ratings={"power_w": nan}),
        listing("3", "half \ud800"),
        listing(""),
    ):
        with pytest.raises(api.ReloptError):
            sync(listing("2"), last)
    with pytest.raises(api.InputError, match="gave no parts"):
        sync()
    assert contents() == before


def test_only_the_latest_syncs_are_kept_for_undo(sync, listing, stored, db, monkeypatch, contents):
    monkeypatch.setattr(storing, "KEPT_BYTES", 0)
    for sku in "123":
        sync(listing(sku))
    api.undo(db)
    assert stored() == (listing("2"),)
    before = contents()
    with pytest.raises(api.InputError, match="no longer kept"):
        api.undo(db)
    assert contents() == before


def test_a_refresh_keeps_other_listings_and_good_prices(sync, listing, stored, db):
    old = [listing(sku, stock=5, date="2026-01-01") for sku in "12345"]
    sync(*old, by_number=True)
    result = sync(
        listing("1", breaks=((1, 0.2),)),
        listing("2", breaks=(), stock=0, lifecycle="eol"),
        listing("PART-3", "PART-3", breaks=(), lifecycle="obsolete"),
        by_number=True,
        numbers=["PART-1", "PART-2", "PART-3", "PART-4"],
    )
    assert (result.unmatched, result.unpriced) == (("PART-4",), ("PART-2", "PART-3"))
    assert [one for one in stored() if one.breaks] == [
        listing("1", breaks=((1, 0.2),)),
        replace(old[1], stock=0, lifecycle="eol"),
        replace(old[2], lifecycle="obsolete"),
        *old[3:],
    ]
    api.undo(db)
    assert list(stored()) == old


def test_a_stopped_refresh_keeps_what_came_and_can_go_on(sync, listing, stored):
    numbers = ["PART-0", "PART-1", "PART-2", "part 1", "PART-3"]
    stop = SyncStoppedError("the quota is used up", "Go on tomorrow.", "PART-2")
    result = sync(listing("1"), stop, by_number=True, numbers=numbers)
    assert (result.next_number, result.unmatched) == ("PART-2", ("PART-0",))
    assert stored() == (listing("1"),)
    sync(by_number=True, numbers=numbers, start_at="PART-2")
    assert sync.asked.numbers == [("PART-2", ""), ("PART-3", "")]
    with pytest.raises(api.InputError, match="not among"):
        sync(by_number=True, numbers=numbers, start_at="PART-9")


def test_the_whole_catalogue_is_its_makers_parts_and_those_refreshed_before(sync, listing, load):
    with pytest.raises(api.InputError, match="no part numbers"):
        sync(by_number=True)
    load("id,family,mpn,manufacturer,lambda0_fit\nown,ic,LM358DR,TI,10\n")
    sync(listing("1", seller="Whole"))
    sync(listing("2", manufacturer="Acme"), by_number=True)
    assert sync(by_number=True).entry is None
    assert sync.asked.numbers == [("LM358DR", "TI"), ("PART-2", "Acme")]


def test_a_whole_list_takes_no_numbers(sync, listing):
    with pytest.raises(api.InputError, match="whole list"):
        sync(listing("1"), numbers="PART-1")


def test_show_gives_a_number_its_listings_with_their_age(sync, listing, command):
    day = (datetime.now(UTC) - timedelta(days=40)).date().isoformat()
    sync(listing("C77", "AB123", date=day, moq=3000, fee=7.0))
    shown = command("show", "ab-123").out
    assert all(text in shown for text in ("C77", "40 days old", "at least 3,000", "fee 7 USD"))
    assert "sync shop" in command("history").out
