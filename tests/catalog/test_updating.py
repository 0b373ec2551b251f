"""Merging a newer release's starter data."""

import pytest

from relopt.catalog import edition
from relopt.catalog.changes import starter
from relopt.catalog.changes.history import undo
from relopt.catalog.changes.updating import update_starter

TYPES = "id,family,lambda0_fit,lambda0_max_fit,mass_g,price,ke_table\n"
FIRST = {
    "types.csv": TYPES + "".join(f"{name},generic,1,2,1,1,\n" for name in "abcde"),
    "ke.csv": "ke_table,environment,ke\nair,lab,1\nair,ship,2\nsea,lab,1\nsea,ship,2\n",
}
SECOND = {
    "types.csv": TYPES + "".join(f"{name},generic,5,6,7,8,\n" for name in "abcdf"),
    "ke.csv": "ke_table,environment,ke\nair,lab,1.5\nsea,lab,1.5\nsea,ship,3\n",
}


@pytest.fixture
def db(tmp_path, monkeypatch):
    """A catalogue made by one release, now opened by the next."""
    monkeypatch.setattr(edition, "STARTER", tmp_path / "seeds")
    edition.STARTER.mkdir()
    for release in (FIRST, SECOND):
        for name, text in release.items():
            (edition.STARTER / name).write_text(text)
        starter.create_catalog(tmp_path / "parts.db")
    return tmp_path / "parts.db"


def test_new_figures_come_in_and_the_users_edits_stay(db, command, ask):
    for words in (
        "set b lambda0_fit=1.5",
        "set c price=3",
        "remove d",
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
    assert [warning.split(":")[0] for warning in outcome.warnings] == ["sea", "b", "c"]
    assert update_starter(db).edits == []


def test_an_update_can_be_tried_undone_and_made_again(db, ask):
    before, planned = db.read_bytes(), update_starter(db, dry_run=True).edits
    assert db.read_bytes() == before
    assert update_starter(db).edits == planned
    undo(db)
    assert ask("require", "a").lambda0_fit == 1
    assert update_starter(db).edits == planned
