"""add, set, remove, history and undo."""

import getpass

import pytest


def test_add_set_and_remove_a_type(command, ask):
    assert command("add", "psu", "family=generic", "mtbf_hours=2e6", "price=18").code == 0
    assert ask("require", "psu").lambda0_fit == 500
    assert "lambda0_fit: 500 → 350" in command("set", "psu", "lambda0_fit=350").out
    assert "1 type removed, 1 offer removed" in command("remove", "psu").out
    assert (ask("get", "psu"), ask("offers", "psu")) == (None, ())


def test_add_set_and_remove_an_offer(command, ask):
    command("add", "r-0603", "supplier=Acme", "sku=A-1", "price_breaks=1:2;10:1")
    command("set", "r-0603", "supplier=Acme", "stock=40")
    own, acme = ask("offers", "r-0603")
    assert (own.stock, acme.stock, acme.sku) == (None, 40, "A-1")
    command("remove", "r-0603", "supplier=Acme")
    assert ask("offers", "r-0603") == (own,)


def test_add_set_and_remove_a_table(command, ask):
    command("add", "sealed", "environment=lab", "ke=1")
    command("set", "sealed", "environment=ship", "ke=2")
    command("remove", "sealed", "environment=lab")
    assert ask("ke_table", "sealed").ke == {"ship": 2}
    command("remove", "sealed")
    assert ask("ke_table", "sealed") is None


@pytest.mark.parametrize(
    ("words", "code", "message"),
    [
        ("remove film", 1, "in use by r-0603"),
        ("remove air", 1, "in use by"),
        ("remove r-0604", 1, "'r-0603'"),
        ("remove r-0603 supplier=Nobody", 1, "no such offer"),
        ("remove r-0603 pins=2", 1, "To clear a field"),
        ("add r-0603 family=resistor lambda0_fit=1", 1, "exists already"),
        ("add r-0603 price=1", 1, "exists already"),
        ("add x family=generic", 1, "no λ0"),
        ("set r-0604 pins=2", 1, "'r-0603'"),
        ("set r-0603 colour=red", 1, "unknown field 'colour'"),
        ("set r-0603 lambda0_fit=-1", 1, "negative"),
        ("set r-0603 lambda0_fit=", 1, "no λ0"),
        ("set r-0603 id=other", 1, "cannot be changed"),
        ("set r-0603 supplier=Nobody stock=1", 1, "no such offer"),
        ("set flim load=1 temperature_c=25 kp=1", 1, "'film'"),
        ("set film load=1 kp=1", 1, "temperature_c is missing"),
        ("set r-0603 pins", 2, "FIELD=VALUE"),
        ("rate USD 2", 1, "own currency"),
        ("rate EUR 0", 1, "above 0"),
        ("currency dollars", 1, "not a currency"),
    ],
)
def test_refusals_change_nothing(command, contents, words, code, message):
    before = contents()
    run = command(*words.split())
    assert (run.code, contents()) == (code, before)
    assert message in run.err


def test_a_name_that_an_export_would_lose_is_refused(command):
    assert "remark" in command("add", "# 1", "family=generic", "lambda0_fit=1").err


def test_a_series_in_use_stays(command):
    command("add", "part", "family=resistor", "series=r-0805")
    assert "in use by part" in command("remove", "r-0805").err


def test_set_does_not_guess_among_offers(command, load):
    load("type,supplier,price\nr-0603,,1\nr-0603,A,1\nr-0603,B,1\n")
    command("remove", "r-0603", "supplier=")
    assert "supplier=A" in command("set", "r-0603", "stock=1").err


def test_history_tells_who_when_and_what(command):
    command("set", "r-0805", "lambda0_fit=4", "--reason", "field returns")
    command("set", "r-0603", "pins=3")
    entry, imported = command("history", "r-0805", "--format", "json").json["history"]
    assert entry["user"] in (getpass.getuser(), f"keeper ({getpass.getuser()})")
    assert entry["reason"] == "field returns"
    assert entry["time"] >= imported["time"]
    assert entry["changes"][0]["fields"]["lambda0_fit"] == {"old": 3, "new": 4}
    assert "lambda0_fit: 3 → 4" in command("history").out


def test_undo_steps_back_through_every_revision(command, ask):
    revisions = []
    for words in ("set r-0603 pins=3", "remove r-0805", "rate EUR 1.1"):
        revisions.append(ask("revision"))
        command(*words.split())
    assert len(set(revisions)) == 3
    for revision in reversed(revisions):
        command("undo")
        assert ask("revision") == revision
    assert (ask("require", "r-0603").pins, len(ask("offers", "r-0805"))) == (2, 1)
    assert "(undone)" in command("history").out
    command("undo")
    assert ask("groups") == ()
    assert "nothing to undo" in command("undo").err


@pytest.mark.parametrize(
    ("stored", "change", "cleared"),
    [
        ("law=weibull(scale=1000, shape=2)", "lambda0_fit=4", "law="),
        ("law=weibull(scale=1000, shape=2)", "mtbf_hours=2.5e8", "law="),
        ("maker_fit=7", "lambda0_fit=4", "maker_fit="),
        ("maker_fit=7", "law=weibull(scale=1000, shape=2)", "maker_fit="),
    ],
)
def test_set_warns_of_a_figure_that_is_overruled(command, stored, change, cleared):
    assert "overrules" not in command("set", "r-0805", stored).err
    assert "overrules" not in command("set", "r-0805", "pins=3").err
    assert f"relopt catalog set r-0805 {cleared}" in command("set", "r-0805", change).err
    assert command("set", "r-0805", "lambda0_fit=5", "law=", "maker_fit=").err == ""
