"""Importing types, tables and offers."""

import pytest

from relopt.catalog.changes.importing import import_files
from relopt.catalog.changes.starter import create_catalog
from relopt.catalog.store import open_catalog
from relopt.tables.errors import InputError, InputErrors


def test_minimal_file_goes_into_an_empty_catalogue(tmp_path, write):
    path = tmp_path / "empty.db"
    create_catalog(path, empty=True)
    import_files(path, [write("mine.csv", "id,family,lambda0_fit,price\npsu,generic,500,18\n")])
    with open_catalog(path) as catalog:
        part, (offer,) = catalog.require("psu"), catalog.offers("psu")
    assert (part.lambda0_fit, part.source) == (500, "mine.csv")
    assert (offer.breaks, offer.currency) == (((1, 18.0),), "USD")


def test_files_refer_to_each_other_in_any_order(load, ask):
    load(
        "type,price_breaks\npart,1:0.5\n",
        "id,family,series,lambda0_fit,kp_table\npart,resistor,base,,\nbase,resistor,,7,new\n",
        "kp_table,load,temperature_c,kp\nnew,1,25,1.5\n",
    )
    part = ask("require", "part")
    assert (part.lambda0_fit, part.kp.kp) == (7, ((1.5,),))
    assert ask("offers", "part")[0].breaks == ((1, 0.5),)


@pytest.mark.parametrize(
    ("column", "cell"),
    [
        ("lambda0_fit", "250"),
        ("λ0 (FIT)", "250"),
        ("lambda0_per_hour", "2.5e-7"),
        ("lambda0_per_million_hours", "0.25"),
        ("MTBF, hours", "4000000"),
    ],
)
def test_the_column_names_the_unit_of_lambda0(load, ask, column, cell):
    load(f'id,family,"{column}"\nx,generic,{cell}\n')
    assert ask("require", "x").lambda0_fit == 250


@pytest.mark.parametrize(
    ("text", "line", "column", "words"),
    [
        ("id,family,lambda0\nx,generic,1", 1, "lambda0", "never guessed"),
        ("id,family,mtbf\nx,generic,1", 1, "mtbf", "mtbf_hours"),
        ("id,rated_power\nr-0603,1", 1, "rated_power", "rated_power_w"),
        ("id,rated_power_mw\nr-0603,1", 1, "rated_power_mw", "rated_power_w"),
        ("id,voltage\nr-0603,1", 1, "voltage", "rated_voltage_v"),
        ("id,tolerance\nr-0603,1", 1, "tolerance", "tolerance_pct"),
        ("id,pakage\nr-0603,1", 1, "pakage", "package"),
        ("id,family,lambda0_fit\nx,resistr,1", 2, "family", "'resistor'"),
        ("id,lambda0_fit\nx,1", 2, "family", "no family"),
        ("id,family,lambda0_fit\nx,generic,-1", 2, "lambda0_fit", "negative"),
        ("id,family,lambda0_fit\nx,generic,nan", 2, "lambda0_fit", "nan"),
        ("id,family,lambda0_fit\nx,generic,", 2, "lambda0_fit", "no λ0"),
        ("id,family,mtbf_hours\nx,generic,0", 2, "mtbf_hours", "finite"),
        ("id,lambda0_fit,mtbf_hours\nr-0603,1,5", 2, "mtbf_hours", "only one"),
        ("id,family,lambda0_fit\n,generic,1", 2, "id", "missing"),
        ("id,kp_table\nr-0603,flim", 2, "kp_table", "'film'"),
        ("id,ke_table\nr-0603,sea", 2, "ke_table", "unknown Ke table"),
        ("id,factors\nr-0603,luck", 2, "factors", "no factor"),
        ("id,law\nr-0603,gamma(1)", 2, "law", "gamma"),
        ("id,pins\nr-0603,2.5", 2, "pins", "whole"),
        ("id,lifecycle\nr-0603,gone", 2, "lifecycle", "obsolete"),
        ("id,series\nr-0603,r-0806", 2, "series", "'r-0805'"),
        ("id,series\nr-0603,r-0603", 2, "series", "itself"),
        ("id,series\nr-0603,c-16v", 2, "family", "differ in family"),
        ("id,lambda0_fit\nr-0603,1\nr-0603,2", 3, "lambda0_fit", "line 2"),
        ("kp_table,load,temperature_c,kp\nk,1,25,0", 2, "kp", "above 0"),
        ("kp_table,load,temperature_c,kp\nk,1,25,", 2, "kp", "missing"),
        ("kp_table,load,kp\nk,1,1", 1, None, "temperature_c"),
        ("type,price_breaks\nr-0604,1:1", 2, "type", "'r-0603'"),
        ("type,price_breaks\nr-0603,1:1;1:2", 2, "price_breaks", "two prices"),
        ("type,price_breaks\nr-0603,0:1", 2, "price_breaks", "1 or more"),
        ("type,price_breaks\nr-0603,1:-1", 2, "price_breaks", "negative"),
        ("type,supplier,price_breaks\nr-0603,A,", 2, "price_breaks", "no price"),
        ("type,price,currency\nr-0603,€1,USD", 2, "price", "USD"),
        ("type,price,date\nr-0603,1,01/02/2025", 2, "date", "2026-01-31"),
    ],
)
def test_bad_input_is_located_and_writes_nothing(load, contents, text, line, column, words):
    before = contents()
    with pytest.raises(InputError) as refusal:
        load(text)
    assert (refusal.value.place.row, refusal.value.place.column) == (line, column)
    assert words in str(refusal.value)
    assert contents() == before


def test_every_bad_row_is_reported_once_and_good_rows_stay_out(load, ask):
    with pytest.raises(InputErrors) as refusal:
        load(
            "id,family,lambda0_fit\ngood,generic,1\nb,generic,-1\nc,nope,1\n",
            "type,price\nb,1\nabsent,1\n",
        )
    places = [(error.place.file[-5:], error.place.row) for error in refusal.value.errors]
    assert places == [("1.csv", 3), ("1.csv", 4), ("2.csv", 3)]
    assert ask("get", "good") is None


def test_a_column_of_the_users_own_is_named_in_a_warning(load):
    assert "shelf" in load("id,pins,shelf\nr-0603,2,B4\n").warnings[0]


def test_a_repeat_leaves_the_file_untouched(load, contents):
    text = (
        "id,family,mtbf_hours,price,rated_voltage_v\nx,generic,3e6,0.1,5\nr-0603,resistor,7e8,1,9\n"
    )
    load(text)
    before = contents()
    assert load(text).edits == []
    assert contents() == before


def test_dry_run_shows_the_difference_and_writes_nothing(command, write, contents):
    before = contents()
    run = command("import", write("a.csv", "id,lambda0_fit\nr-0805,4\n"), "--dry-run")
    assert "lambda0_fit: 3 → 4" in run.out
    assert contents() == before


def test_an_absent_column_keeps_a_figure_and_a_blank_cell_clears_it(load, ask):
    outcome = load("id,rated_voltage_v,price\nr-0603,,\n")
    assert ask("require", "r-0603").ratings == {"power_w": 0.1}
    assert ask("offers", "r-0603") == ()
    assert "rated_voltage_v" in outcome.warnings[0]


def test_a_replaced_figure_loses_its_old_provenance(load, ask):
    assert ask("offers", "r-0603")[0].estimated
    load("id,lambda0_fit,price\nr-0603,3,0.004\n")
    (offer,) = ask("offers", "r-0603")
    assert (offer.estimated, offer.source) == (False, "1.csv")
    assert ask("require", "r-0603").source == "test; λ0: 1.csv"


def test_a_new_lambda0_replaces_the_credit_for_the_old_one(load, ask, command):
    rest = "Modes: a long account of where the split of the failure modes was found."
    load(f"id,source\nr-0603,λ0: a handbook. {rest}\n")
    run = command("set", "r-0603", "lambda0_fit=3")
    assert ask("require", "r-0603").source == f"λ0: entered directly. {rest}"
    assert "source: … a handbook. … → … entered directly. …" in run.out


def test_cells_are_read_as_engineers_and_spreadsheets_write_them(load, ask):
    load(
        "ID;Family;lambda0_fit;value;rated_power_w;tolerance_pct;package;short_pct;breakdown_pct;"
        "open_pct;param_core;price\nx;Resistor;0,5;4k7;1/4W;±5 %;603;10;20;70;Ni;0,275 €\n"
    )
    part, (offer,) = ask("require", "x"), ask("offers", "x")
    assert (part.lambda0_fit, part.value_min, part.value_max) == (0.5, 4700, 4700)
    assert (part.ratings, part.tolerance_pct, part.package) == ({"power_w": 0.25}, 5, "0603")
    assert (part.family, part.short_pct, part.parameters) == ("resistor", 30, {"core": "Ni"})
    assert (offer.breaks, offer.currency) == (((1, 0.275),), "EUR")


def test_tables_are_merged_unless_replaced(load, ask):
    point = "kp_table,load,temperature_c,kp\nfilm,1,85,4\n"
    load(point)
    assert ask("kp_table", "film").kp == ((0.4, 0.8), (1, 4))
    load(point, replace_tables=True)
    assert ask("kp_table", "film").kp == ((4,),)


def test_progress_reaches_the_last_row(load):
    steps = []
    load("id,pins\nr-0603,3\nr-0805,3\n", progress=lambda *step: steps.append(step))
    assert {("Reading 1.csv", 2, 2), ("Storing types", 2, 2)} <= set(steps)


def test_scattered_points_are_refused_before_they_become_a_huge_grid(load, ask):
    with pytest.raises(InputError, match="spans over"):
        load("kp_table,load,temperature_c,kp\n" + "".join(f"k,{n},{n},1\n" for n in range(400)))
    assert ask("kp_table", "k") is None


def test_a_column_with_no_heading_is_left_out(load, ask):
    outcome = load(",id,pins,#\n,r-0603,3,1\n")
    assert ask("require", "r-0603").pins == 3
    assert "not imported: #" in outcome.warnings[0]
