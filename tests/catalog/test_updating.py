"""Merging a newer release's starter data."""

import pytest

from relopt.catalog import edition
from relopt.catalog.changes import starter
from relopt.catalog.changes.history import undo
from relopt.catalog.changes.updating import update_starter
from relopt.catalog.storage.address import address_of

TYPES = "id,family,lambda0_fit,lambda0_max_fit,mass_g,price,ke_table\n"
FIRST = {
    "types.csv": TYPES + "".join(f"{name},generic,1,2,1,1,\n" for name in "abcde"),
    "ke.csv": "ke_table,environment,ke\nair,lab,1\nair,ship,2\nsea,lab,1\nsea,ship,2\n",
    "settings.csv": "setting,value\npart_cost,1\nchange_cost,1\n",
}
SECOND = {
    "types.csv": TYPES + "".join(f"{name},generic,5,6,7,8,\n" for name in "abcdf"),
    "ke.csv": "ke_table,environment,ke\nair,lab,1.5\nsea,lab,1.5\nsea,ship,3\n",
    "settings.csv": "setting,value\npart_cost,2\nchange_cost,2\nrespin_cost,2\n",
}


@pytest.fixture(params=["file", "server"])
def db(request, tmp_path, monkeypatch):
    """A catalogue made by one release, now opened by the next."""
    monkeypatch.setattr(edition, "STARTER", tmp_path / "seeds")
    edition.STARTER.mkdir()
    address = tmp_path / "parts.db"
    if request.param == "server":
        postgres = request.getfixturevalue("postgres")
        address = address_of(postgres.url(postgres.new_database()))
    for release in (FIRST, SECOND):
        for name, text in release.items():
            (edition.STARTER / name).write_text(text)
        starter.create_catalog(address)
    return address


def test_new_figures_come_in_and_the_users_edits_stay(db, command, ask):
    for words in (
        "set b lambda0_fit=1.5",
        "set c price=3",
        "remove d",
        "costs change_cost=9",
        "set sea environment=ship ke=9",
    ):
        assert command(*words.split()).code == 0
    outcome = update_starter(db)
    parts = {part.id: part for part in ask("series", "generic")}
    assert {
        name: (
            part.lambda0_fit,
            part.lambda0_max_fit,
            part.mass_g,
            ask("offers", name)[0].breaks[0][1],
        )
        for name, part in parts.items()
    } == {
        "a": (5, 6, 7, 8),
        "b": (1.5, 2, 7, 8),
        "c": (5, 6, 7, 3),
        "e": (1, 2, 1, 1),
        "f": (5, 6, 7, 8),
    }
    assert (ask("ke_table", "air").ke, ask("ke_table", "sea").ke) == (
        {"lab": 1.5},
        {"lab": 1, "ship": 9},
    )
    assert [warning.split(":")[0] for warning in outcome.warnings] == [
        "sea",
        "b",
        "c",
        "change_cost",
    ]
    assert [cost.amount for cost in ask("stored_costs").values()] == [2, 9, 2]
    assert update_starter(db).edits == []


def test_an_update_can_be_tried_undone_and_made_again(db, ask, contents):
    before, planned = contents(), update_starter(db, dry_run=True).edits
    assert contents() == before
    assert update_starter(db).edits == planned
    undo(db)
    assert ask("require", "a").lambda0_fit == 1
    assert update_starter(db).edits == planned


def test_one_line_tells_of_newer_data_until_it_is_merged(command):
    def is_told():
        return command("list").err.count("catalog update")

    assert [is_told(), command("update").code, is_told()] == [1, 0, 0]
    assert [command("undo").code, is_told()] == [0, 1]


def test_an_earlier_release_does_not_take_the_data_back(command, monkeypatch):
    monkeypatch.setattr(edition, "_own_release", lambda: "0.9")
    assert command("list").err == ""
    assert "later release" in command("update").err
