from math import inf

import pytest

from relopt.design.lifedata.reader import read_life_data
from relopt.tables.errors import InputError
from relopt.tables.writing import xlsx_bytes

CENSORED = [(10.5, 10.5, 2), (20, 20, 1), (30, inf, 1)]
GROUPED = [(0, 100, 3), (100, 200, 0), (200, 300, 2), (300, inf, 5)]


@pytest.fixture
def read(write):
    return lambda text, **options: read_life_data(write("lives.csv", text), **options)


def spans(data):
    return [(each.start, each.end, each.count) for each in data.sample.lives]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("time,state,count\n10.5,failed,2\n30,survived,1\n20,failed,1\n", {}),
        ("Lamp test\n\nQty;Life;Status\n2;10,5;F\n1;20;F\n1;30;S\n", {}),
        ("time,censored\n10.5,0\n10.5,no\n20,0\n30,1\n", {}),
        ("time,failed\n10.5,1\n10.5,1\n20,yes\n30,0\n", {}),
        ("start,end,count\n10.5,10.5,2\n20,20,1\n30,,1\n", {}),
        ("time,start,end,count\n10.5,,,2\n20,,,1\n,30,,1\n", {}),
        ("Наработка;Состояние\n10,5;отказ\n10,5;отказ\n20;отказ\n30;исправен\n", {}),
        ("10.5\n20\n10.5\n30+\n", {}),
        ("time\n10,5\n20\n10,5\n", {"units": 4, "duration": "30"}),
    ],
)
def test_exact_and_censored_times_in_every_layout(read, text, options):
    assert spans(read(text, **options)) == CENSORED


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("start,end,count\n0,100,3\n100,200,0\n200,300,2\n300,,5\n", {}),
        ("from,to,failures\n,100,3\n100,200,0\n200,300,2\n", {"units": 10}),
        ("time,failures\n0,0\n100,3\n200,0\n300,2\n", {"units": 10}),
        ("end,count\n100,3\n200,0\n300,2\n", {"units": 10}),
        ("time,cumulative\n100,3\n200,3\n300,5\n", {"units": 10}),
        ("time,failures,removed\n100,3,\n200,0,0\n300,2,5\n", {}),
        ("interval,count\n0-100,3\n100 – 200,0\n200..300,2\n>300,5\n", {}),
        ("failures\n3\n0\n2\n", {"units": 10, "interval": "100"}),
        ("interval,failures\n1,3\n2,0\n3,2\n", {"units": 10, "interval": "100"}),
    ],
)
def test_grouped_data_in_every_layout(read, text, options):
    assert spans(read(text, **options)) == GROUPED


def test_workbook(tmp_path):
    path = tmp_path / "lives.xlsx"
    rows = [[10.5, "failed", 2], [20, "failed", 1], [30, "survived", 1]]
    path.write_bytes(xlsx_bytes({"Test": (["time", "state", "count"], rows)}))
    assert spans(read_life_data(path)) == CENSORED


@pytest.mark.parametrize(
    ("text", "stated", "unit", "time"),
    [
        ("time\n48\n", "", "", 48),
        ("time\n48\n", "days", "d", 48),
        ("Hours\n48\n", "", "h", 48),
        ("time_min\n48\n", "", "min", 48),
        ("Cycles to failure\n48\n", "", "cycles", 48),
        ("Life (1000 h)\n48\n", "", "1000 h", 48),
        ("Time [h]\n2 d\n", "", "h", 48),
        ("48h\n2d\n", "", "h", 48),
    ],
)
def test_the_unit_is_only_ever_what_is_stated(read, text, stated, unit, time):
    data = read(text, time_unit=stated)
    assert (data.unit, [each.end for each in data.sample.lives]) == (unit, [time])


def test_repair_log_with_two_units_and_a_spell_still_running(read):
    data = read("up (h),down (min)\n800,90\n700,30\n250,\n")
    assert spans(data) == [(250, inf, 1), (700, 700, 1), (800, 800, 1)]
    assert data.down_times == {1.5: 1, 0.5: 1}


def test_what_is_passed_over_or_assumed_is_said(read):
    notes = read("serial,time,still ok\nA,5,y\nB,7,n\n").notes
    assert "column 'still ok' is not used" in notes
    assert "all 2 units failed; if more were on test, give --units" in notes


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("time\n5\n-7\n", {}, "line 3, column time: a time cannot be negative"),
        ("5\n-7\n", {}, "line 2, column time: a time cannot be negative"),
        ("time\n5\n0\n", {}, "line 3: a failure at time 0"),
        ("time\nnan\n1e999\n", {}, "2 problems"),
        ("time,state\n5,failed\n7,\n", {}, "line 3, column state"),
        ("time,censor\n5,1\n", {}, "does not say whether"),
        ("time,count\n5,1.5\n", {}, "column count: '1.5' is not a number of units"),
        ("time,count\n5,-1\n", {}, "not a number of units"),
        ("time,count\n,3\n", {}, "the time is missing"),
        ("time,count\n5,0\n", {}, "lists no units"),
        ("time\n", {}, "lists no units"),
        ("n,time\n1,5\n2,7\n3,9\n", {}, "row numbers or counts"),
        ("time,life\n1,5\n", {}, "both give the time"),
        ("start,end,count\n9,5,1\n", {}, "ends at 5, before 9"),
        ("start,end,state\n9,,failed\n", {}, "has no end"),
        ("start,end,count\n0,5,8\n5,9,4\n", {"units": 10}, "12 failures, more than the 10 units"),
        ("time,failures\n5,8\n9,4\n", {}, "Give --units"),
        ("time,failures\n9,8\n5,4\n", {"units": 20}, "does not come after"),
        ("time,cumulative\n5,8\n9,4\n", {"units": 20}, "falls from 8 to 4"),
        ("time,failed\n5,1\n9,0\n12,1\n", {"units": 20}, "failures or a state"),
        ("time\n5\n9\n", {"units": 5, "duration": "7"}, "cannot have ended at 7"),
        ("failures\n5\n9\n", {"units": 20}, "--interval"),
        ("time (h)\n5\n", {"time_unit": "d"}, "--time-unit says d"),
        ("time\n5\n9 h\n", {}, "some times state a unit"),
        ("time\n5\n", {"time_unit": "huors"}, "unknown unit of time"),
        ("up,down (min)\n500,30\n", {}, "some times state a unit"),
        ("100,5\n200,3\n", {}, "Title the columns"),
        ("ref,value\nR1,10k\n", {}, "'ref', 'value'"),
    ],
)
def test_bad_data_are_refused_with_their_place(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)
