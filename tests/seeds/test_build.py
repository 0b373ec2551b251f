"""The committed catalogue against its script, and the script against the published formulas."""

import csv
from math import exp

import pytest

from relopt.seeds.build.files import CATALOG, catalog_files


def test_the_committed_files_are_what_the_script_writes():
    committed = {path.name: path.read_text("utf-8") for path in CATALOG.glob("*.csv")}
    committed.pop("settings.csv", None)  # It is written by hand.
    built = catalog_files()
    stale = [name for name in {*committed, *built} if committed.get(name) != built.get(name)]
    assert not stale, "run: python -m relopt.seeds.build"


@pytest.mark.parametrize(
    ("table", "printed"),
    [
        ("resistor-film", (0.35, 1.00, 0.64, 0.57, 1.36)),
        ("resistor-carbon", (0.27, 0.99, 0.65, 0.59, 1.67)),
        ("resistor-wirewound", (0.14, 1.00, 0.39, 0.30, 1.70)),
    ],
)
def test_resistor_tables_give_the_handbooks_printed_cells(kp_tables, table, printed):
    points = ((0.1, 25), (1.0, 25), (0.5, 40), (0.3, 55), (1.0, 55))
    assert [kp_tables[table].at(*point) for point in points] == pytest.approx(printed, abs=0.0055)


def capacitor(a, b, nt, g, ns):
    return lambda s, t: a * (1 + (s / ns) ** 3) * exp(b * ((273 + t) / nt) ** g)


def two_rows(cool, hot):
    return lambda s, t: hot(s, t) if t > 85 else cool(s, t)


def junction(a, nt, power, top_c):
    """The handbook's form, with s over the full rating and the knee at 25 °C."""

    def kp(s, t):
        kelvin = 273 + t + (175 - top_c) + 150 * s * (top_c - 25) / 150
        return a * exp(nt / kelvin + (kelvin / 448) ** power)

    return kp


def of_allowed_power(kp):
    """The table's load is over the allowed power, which is zero at 150 °C."""
    return lambda s, t: kp(s * (150 - t) / 125, t)


def led(s, t):
    s = max(s, 0.1)
    return s**1.5 * exp(0.6 / 8.625e-5 * (1 / 318 - 1 / (273 + t + 20 * s)))


# Typed again from the transcriptions, apart from the script.
PUBLISHED = {
    "capacitor-ceramic": capacitor(5.909e-7, 14.3, 398, 1, 0.3),
    "capacitor-mica": capacitor(9.885e-8, 16, 358, 1, 0.4),
    "capacitor-paper": capacitor(0.0569, 2.5, 358, 18, 0.4),
    "capacitor-tantalum": capacitor(0.0105, 5.5, 398, 2.5, 0.55),
    "capacitor-aluminium": two_rows(
        capacitor(0.0359, 4.09, 358, 5.9, 0.55), capacitor(0.24, 4.09, 398, 5.9, 0.55)
    ),
    "capacitor-film": two_rows(
        capacitor(0.055, 2.5, 358, 18, 0.4), capacitor(0.462, 2.5, 398, 18, 0.4)
    ),
    "diode": junction(44.1025, -2138, 17.7, 175),
    "thyristor": junction(37.2727, -2050, 9.6, 175),
    "limiter": junction(2.1935, -800, 14, 175),
    "zener": of_allowed_power(junction(2.1935, -800, 14, 150)),
    "transistor": of_allowed_power(junction(5.2, -1162, 13.8, 150)),
    "led": led,
    "winding": lambda s, t: 0.894 * exp(((273 + t + 35.85 * s) / 364) ** 8.7),
}


@pytest.mark.parametrize("table", PUBLISHED)
def test_each_cell_is_the_published_formula(table):
    with (CATALOG / "kp.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["kp_table"] == table]
    expected = [PUBLISHED[table](float(row["load"]), float(row["temperature_c"])) for row in rows]
    assert rows
    assert [float(row["kp"]) for row in rows] == pytest.approx(
        [min(kp, 1000) for kp in expected], rel=6e-4
    )


@pytest.mark.parametrize("table", PUBLISHED)
def test_interpolation_stays_near_the_formula_where_designs_work(kp_tables, table):
    points = [(load / 100, temp_c) for load in range(0, 81, 3) for temp_c in range(25, 86, 4)]
    # Past a junction of 175 °C the formulas of the current-loaded parts shoot up.
    points = [point for point in points if PUBLISHED[table](*point) < 5]
    found = [kp_tables[table].at(*point) for point in points]
    assert found == pytest.approx([PUBLISHED[table](*point) for point in points], rel=0.05)


def test_kp_is_about_one_at_full_load_and_25_c(kp_tables):
    """That is where λ0 is defined, so this catches a mistyped constant."""
    # The winding's own heat comes on top of its 25 °C.
    for name in kp_tables.keys() - {"winding"}:
        assert kp_tables[name].at(1, 25) == pytest.approx(1, abs=0.07), name


def test_ics_follow_arrhenius_at_0_4_ev(kp_tables):
    expected = exp(0.4 / 8.617333e-5 * (1 / 298.15 - 1 / 358.15))
    assert kp_tables["ic"].at(1, 85) == pytest.approx(expected, rel=0.005)
    assert kp_tables["ic"].source.startswith("Estimate")
