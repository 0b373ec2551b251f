import csv
import json
from math import exp, log

import pytest

from relopt.catalog.store import open_catalog

BATHTUB = (
    "50 40 32 25 20 17 16 16 15 14 15 14 14 13 14 13 13 13 14 12 12 13 12 13 14 16 20 25 30 40"
)
# NIST/SEMATECH e-Handbook of Statistical Methods, 8.4.1.3: Weibull, scale 606.528, shape 1.7208.
NIST = "hours\n54\n187\n216\n240\n244\n335\n361\n373\n375\n386\n" + "500+\n" * 10
NIST_RATE = 10 / 7771


@pytest.fixture
def bathtub(write):
    rows = (f"{100 * n},{100 * n + 100},{count}\n" for n, count in enumerate(BATHTUB.split()))
    return write("ics.csv", "start,end,count\n" + "".join(rows))


def test_worked_example_25_repair_log(relopt, write):
    log_file = write("log.csv", "up,down\n800,1.5\n700,2.0\n1200,1.3\n600,1.4\n500,2.2\n")
    found = relopt("fit", log_file, "--format", "json").json
    assert found["constant_rate"]["mtbf"] == pytest.approx(760)
    assert found["repairs"]["mean_time"] == pytest.approx(1.68)
    assert found["repairs"]["availability"] == pytest.approx(0.997794, abs=5e-7)
    assert "MTBF 760; mean repair time 1.68; availability 0.99779" in relopt("fit", log_file).out


@pytest.mark.parametrize("test", [("--units", 10, "--duration", "2500h"), ("--total-time", 25000)])
def test_worked_example_26_test_with_repair(relopt, test):
    found = relopt("fit", *test, "--failures", 16, "--format", "json").json["constant_rate"]
    means = [found[key] for key in ("mtbf", "mtbf_lower", "mtbf_upper")]
    assert means == pytest.approx([1562.5, 1028.8, 2491.0], abs=0.05)
    assert found["failure_rate_fit"] == pytest.approx(640_000)


def test_worked_example_27_grouped_test(relopt, write):
    table = write("lab.csv", "failures\n7\n6\n5\n5\n4\n3\n")
    fits = relopt("fit", table, "--units", 50, "--interval", 835, "--format", "json").json["fits"]
    assert fits[0]["law"] == "exponential"
    assert 1 / fits[0]["parameters"]["rate"] == pytest.approx(5472.6, abs=0.05)


def test_worked_example_28_bathtub(relopt, bathtub):
    found = relopt("fit", bathtub, "--units", 10000, "--format", "json").json
    table, periods = found["life_table"], found["periods"]
    assert [table[n]["reliability"] for n in (9, 29)] == pytest.approx([0.9755, 0.9425])
    rates = [1e6 * table[n]["rate"] for n in (0, 14, 29)]
    assert rates == pytest.approx([50, 14.434, 42.261], abs=5e-4)
    assert (periods["run_in_end"], periods["wear_out_start"]) == (600, 2500)
    assert periods["flat"]["rate"] == pytest.approx(14e-6, rel=0.02)
    assert found["best"] is None
    shown = relopt("fit", bathtub, "--units", 10000, "--life-table").out
    assert "None of the laws fits" in shown
    assert "not truncated" in shown
    assert "…" not in shown


def test_reference_sets_from_files(relopt, write, shared):
    for case in json.loads((shared / "cases/lifedata.json").read_text())["datasets"]:
        rows = [f"{time},failed,,,1" for time in case["failures"]]
        rows += [f"{time},survived,,,{count}" for time, count in case["right_censored"]]
        rows += [f",failed,{start},{end},{count}" for start, end, count in case["intervals"]]
        path = write("set.csv", "\n".join(["time,state,start,end,count", *rows]))
        fits = relopt("fit", path, "--format", "json").json["fits"]
        found = {fit["law"]: fit["loglik"] for fit in fits if fit["law"] != "dn"}
        expected = {law: peers["surpyval"]["loglik"] for law, peers in case["fits"].items()}
        assert found == pytest.approx(expected, abs=1e-6)


def test_files_and_formats_agree(relopt, write, tmp_path):
    data, saved, table = write("nist.csv", NIST), tmp_path / "fit.json", tmp_path / "fit.csv"
    run = relopt("fit", data, "--format", "json", "-o", saved, "-o", table)
    assert json.loads(saved.read_text()) == run.json
    assert {fit["law"]: list(fit["parameters"]) for fit in run.json["fits"]} == {
        "exponential": ["rate"],
        "weibull": ["scale", "shape"],
        "normal": ["mu", "sigma"],
        "lognormal": ["mu", "sigma"],
        "dn": ["mean", "cv"],
    }
    first = next(csv.DictReader(table.read_text("utf-8-sig").splitlines()))
    assert (first["law"], float(first["estimate"])) == ("weibull", pytest.approx(606.528))
    assert relopt("fit", data, "-o", data).code == 1
    assert data.read_text() == NIST


def test_no_failures_give_a_bound_and_no_estimate(relopt, write):
    data = write("none.csv", "time_h,state,count\n1000,survived,77\n")
    run = relopt("fit", data, "--confidence", 0.6, "--format", "json")
    found = run.json["constant_rate"]
    assert (run.json["fits"], found["rate"], found["mtbf"], found["mtbf_upper"]) == (
        [],
        *[None] * 3,
    )
    assert found["failure_rate_upper_one_sided_fit"] == pytest.approx(-log(0.4) / 77000 * 1e9)
    assert "Too few failures" in run.err
    assert "Too few failures" in relopt("fit", data).out


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        ((), 2, "give a file"),
        (("--failures", 1, "--units", 5), 2, "--duration"),
        (("--failures", 1, "--total-time", 5, "--temp", 60), 2, "--save-to"),
        (("--failures", -1, "--total-time", 5), 1, "--failures must be"),
        (("--failures", 1, "--total-time", 0), 1, "above 0"),
        (("--failures", 1, "--total-time", 5, "--confidence", 90), 1, "0.9 for 90 %"),
        (("nowhere.csv",), 1, "nowhere.csv"),
    ],
)
def test_wrong_use(relopt, arguments, code, message):
    run = relopt("fit", *arguments)
    assert (run.code, run.out) == (code, "")
    assert message in run.err


@pytest.fixture
def catalog(relopt, write, tmp_path, monkeypatch):
    """Two resistors that can replace each other. At load 0.5, 75 °C, mobile, Kp · Ke = 2 · 2.5."""
    path = tmp_path / "own.db"
    monkeypatch.setenv("RELOPT_CATALOG", str(path))
    files = [
        write(
            "types.csv",
            "id,family,group,lambda0_fit,kp_table,ke_table,rated_power_w,price,factors,estimated,"
            "source\ncheap,resistor,r,10,kp,ke,1,0.01,,lambda0_fit;rated_power_w,A sheet\n"
            "dear,resistor,r,10,kp,ke,1,0.50,,,A sheet\n"
            "banded,resistor,,10,kp,ke,1,1,KR,,A sheet\n",
        ),
        write(
            "kp.csv",
            "kp_table,load,temperature_c,kp\nkp,0.5,25,0.5\nkp,1,25,1\nkp,0.5,75,2\nkp,1,75,4\n",
        ),
        write("ke.csv", "ke_table,environment,ke\nke,lab,1\nke,mobile,2.5\n"),
    ]
    assert relopt("catalog", "init", "--empty").code == 0
    assert relopt("catalog", "import", *files).code == 0
    return path


TEST = ("--load", 0.5, "--temp", 75, "--env", "mobile")


def stored(path, type_id="cheap"):
    with open_catalog(path) as catalog:
        return catalog.require(type_id)


def test_saved_data_change_the_choice(relopt, write, catalog):
    bom = write("bom.csv", "ref,value,type,op_power\nR1,10k,cheap,0.3\n")

    def chosen():
        return relopt("choose", bom, "--target", 0.999, "--format", "json").json["lines"][0]["type"]

    assert chosen() == "cheap"
    assert (
        "Saved to cheap" in relopt("fit", write("nist.csv", NIST), "--save-to", "cheap", *TEST).out
    )
    assert chosen() == "dear"
    part = stored(catalog)
    assert part.lambda0_fit == pytest.approx(NIST_RATE * 1e9 / 5)
    # χ²(0.05; 20) and χ²(0.95; 22), from printed tables.
    bounds = [chi2 / 2 / 7771 * 1e9 / 5 for chi2 in (10.851, 33.924)]
    assert [part.lambda0_min_fit, part.lambda0_max_fit] == pytest.approx(bounds, rel=1e-4)
    assert part.estimated == ("rated_power_w",)
    assert "nist.csv" in part.source and part.source.endswith("A sheet")
    assert "nist.csv" in relopt("catalog", "history").out
    assert relopt("catalog", "undo").code == 0
    assert chosen() == "cheap"


def test_saved_law_predicts_the_test_back_and_a_later_rate_replaces_it(relopt, write, catalog):
    data = write("nist.csv", NIST.replace("hours", "days"))
    bom = write("bom.csv", "ref,value,type,op_power\nR1,10k,cheap,0.5\n")

    def predicted():
        conditions = (*TEST[2:], "--hours", "300d", "--format", "json")
        return relopt("predict", bom, *conditions).json["reliability"]

    assert relopt("fit", data, "--save-to", "cheap", "--save-as", "best", *TEST).code == 0
    assert predicted() == pytest.approx(exp(-((300 / 606.528) ** 1.7208)), rel=1e-5)
    assert "is removed" in relopt("fit", data, "--save-to", "cheap", *TEST).err
    assert predicted() == pytest.approx(exp(-300 * NIST_RATE))
    assert stored(catalog).source.count("nist.csv") == 1


def test_saving_the_flat_part_and_a_test_without_failures(relopt, bathtub, catalog):
    data = (bathtub, "--units", 10000, "--time-unit", "h", "--save-to", "cheap", *TEST)
    assert "against a constant rate" in relopt("fit", *data).err
    assert "no best law" in relopt("fit", *data, "--save-as", "best").err
    assert relopt("fit", *data, "--save-as", "flat-rate").code == 0
    assert stored(catalog).lambda0_fit == pytest.approx(14_000 / 5, rel=0.02)
    totals = ("--total-time", 1e6, "--failures", 0, "--save-to", "banded", "--value", "470k", *TEST)
    assert relopt("fit", *totals).code == 0
    # KR is 2 from 100 kΩ.
    assert stored(catalog, "banded").lambda0_fit == pytest.approx(log(10) * 1000 / 5 / 2)


@pytest.mark.parametrize(
    ("title", "arguments", "message"),
    [
        ("time", ("cheap", *TEST), "no stated unit"),
        ("cycles", ("cheap", *TEST), "lives in cycles"),
        ("hours", ("cheep", *TEST), "Did you mean 'cheap'"),
        ("hours", ("cheap", "--temp", 25), "--load"),
        ("hours", ("cheap", "--load", 1, "--temp", 125), "not extrapolated"),
        ("hours", ("cheap", "--load", 1, "--env", "orbit"), "no environment 'orbit'"),
        ("hours", ("cheap", *TEST, "--save-as", "flat-rate"), "no flat part"),
        ("hours", ("banded", *TEST), "--value"),
    ],
)
def test_what_cannot_be_converted_is_not_saved(relopt, write, catalog, title, arguments, message):
    run = relopt("fit", write("nist.csv", NIST.replace("hours", title)), "--save-to", *arguments)
    assert run.code == 1
    assert message in run.err
    assert [stored(catalog, name).lambda0_fit for name in ("cheap", "banded")] == [10, 10]


def test_saving_removes_a_makers_life_test(relopt, write, catalog):
    figures = ("param_test_device_hours=1e9", "param_test_failures=0", "param_test_temp_c=55")
    assert relopt("catalog", "set", "cheap", *figures, "param_colour=red").code == 0
    run = relopt("fit", write("nist.csv", NIST), "--save-to", "cheap", *TEST)
    assert "param_test_device_hours" in run.err
    assert stored(catalog).parameters == {"colour": "red"}
    assert stored(catalog).lambda0_fit == pytest.approx(NIST_RATE * 1e9 / 5)
