"""What `check` finds."""

import pytest

from relopt.catalog.storage.database import connect_catalog
from relopt.tables.errors import InputError

KP = "kp_table,load,temperature_c,kp\n"


def found(run):
    return {(one["level"], one["rule"], one["subject"]) for one in run.json["findings"]}


def test_sound_catalogues_pass(command, relopt):
    assert command("check", "--strict").code == 0
    assert relopt("catalog", "check", "--format", "json").json["errors"] == 0


@pytest.mark.parametrize(
    ("text", "rule", "subject"),
    [
        ("id,open_pct,short_pct\nr-0603,60,30", "split", "r-0603"),
        ("id,lambda0_fit\nr-0603,5", "order", "r-0603"),
        ("id,lambda0_fit\nr-0603,0.5", "order", "r-0603"),
        ("id,value_min\nr-0603,1e8", "order", "r-0603"),
        (KP + "film,1,25,0.3", "kp-falls", "film"),
        (KP + "film,0.1,85,0.3", "kp-falls", "film"),
        (KP + "film,0.5,25,0.6", "kp-holes", "film"),
    ],
)
def test_errors_import_with_a_warning_and_fail_the_check(load, command, text, rule, subject):
    assert subject in load(text).warnings[0]
    run = command("check", "--format", "json")
    assert (run.code, found(run)) == (1, {("error", rule, subject)})


@pytest.mark.parametrize(
    ("text", "rule", "subject"),
    [
        ("id,ke_table\nr-0603,", "ke-missing", "r-0603"),
        ("ke_table,environment,ke\nsealed,lab,1", "ke-missing", "sealed"),
        ("id,price\nr-0603,", "no-price", "r-0603"),
        ("type,date\nr-0603,2001-01-01", "old-price", "r-0603"),
        ("id,lambda0_fit\nr-0805,3000", "lambda0-far", "r-0805"),
        ("id,lambda0_fit\nr-0805,0.003", "lambda0-far", "r-0805"),
        ("type,currency\nr-0603,EUR", "no-rate", "EUR"),
        ("id,pins\nr-0603,1006", "pins", "r-0603"),
        (KP + "film,100,25,90\nfilm,100,85,99", "kp-loads", "film"),
        ("id,rated_ripple_a\nr-0603,1", "rating", "r-0603"),
    ],
)
def test_warnings_fail_only_a_strict_check(load, command, text, rule, subject):
    load(text)
    run = command("check", "--format", "json")
    assert (run.code, found(run)) == (0, {("warning", rule, subject)})
    assert command("check", "--strict").code == 1


def test_a_missing_plugin_is_an_error_but_its_types_can_be_kept(db, command):
    with connect_catalog(db) as connection:
        connection.exec_driver_sql("UPDATE types SET family = 'gone' WHERE id = 'ic-other'")
        connection.commit()
    assert found(command("check", "--format", "json")) == {("error", "family", "ic-other")}
    assert [command(*words.split()).code for words in ("show ic-other", "set ic-other pins=8")] == [
        0,
        0,
    ]


def test_a_table_with_holes_can_be_shown_but_not_used_at_them(load, command, ask):
    load(KP + "film,0.5,25,0.6")
    assert command("list").code == command("show", "r-0603").code == 0
    assert command("show", "film", "--format", "json").json["kp"]["kp"][1] == [0.6, None]
    with pytest.raises(InputError, match=r"'film' has holes: no Kp for load 0\.5 at 85 °C"):
        ask("require", "r-0603").kp.at(0.5, 60)


def test_a_makers_figure_that_cannot_be_read_is_an_error(command):
    assert "param_endurance_hours" in command("set", "c-16v", "param_endurance_hours=long").err
    assert ("error", "makers-figures", "c-16v") in found(command("check", "--format", "json"))
