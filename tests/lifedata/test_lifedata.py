from math import inf

import openpyxl
import pytest

from relopt.lifedata.reader import read_life_data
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
        ("hours,F/S,qty\n10.5,F,2\n20,F,1\n30,S,1\n", {}),
        (",time\nfail,10.5\nfail,10.5\nfail,20\npass,30\n", {}),
        ("time,survived\n10.5,0\n10.5,0\n20,0\n30,1\n", {}),
        ("time,failed,survived\n10.5,1,0\n10.5,1,0\n20,1,0\n30,0,1\n", {}),
        ("time,status (1 = failed)\n10.5,1\n10.5,1\n20,1\n30,0\n", {}),
        ("Number in State,State F or S,Time to F or S (hr)\n2,F,10.5\n1,F,20\n1,S,30\n", {}),
        ("time,state,count\n10.5,Exact,2\n20,Exact,1\n30,RC,1\n", {}),
        ("time,kind\n10.5,failure\n10.5,failure\n20,failure\n30,Right-Censored\n", {}),
        ("time,CensoringType,qty\n10.5,uncensored,2 pcs\n20,uncensored,1\n30,right,1\n", {}),
        ("time,count\n10:30,2\n20:00:00,1\n30:00+,1\n", {}),
        ("time,state,count,ratio\n10.5,F,2,#DIV/0!\n20,F,1,#DIV/0!\n30,S,1,#N/A\n", {}),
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
        *(
            (f"{titles},count\n{start},100,3\n100,200,0\n200,300,2\n300,{end},5\n", {})
            for titles, start, end in [
                ("Lower limit,Upper limit", "-Infinity", "+Inf"),
                ("left_endpoint_h,right_endpoint_h", "NA", "None"),
                ("StartTime,StopTime", "null", "nan"),
                ("Start of interval [h],End of interval [h]", "−∞", "still running"),
                ("Left end,Right end", "*", "*"),
                ("t_from,t_until", ".", "\\N"),
            ]
        ),
        ("interval,count\n<100,3\n100-200,0\n200-300,2\n≥300,5\n", {}),
        ("from,to,failures\n,100,3\n100,200,0\n200,300,2\n", {"units": 10}),
        ("time,failures\n0,0\n100,3\n200,0\n300,2\n", {"units": 10}),
        ("end,count\n100,3\n200,0\n300,2\n", {"units": 10}),
        ("time,cumulative\n100,3\n200,3\n300,5\n", {"units": 10}),
        ("time,failures,removed\n100,3,\n200,0,0\n300,2,5\n", {}),
        ("interval,count\n0-100,3\n100 – 200,0\n200..300,2\n>300,5\n", {}),
        ("time,survivors\n100,7\n200,7\n300,5\n", {"units": 10}),
        ("time,still working\n0,10\n100,7\n200,7\n300,5\n", {}),
        ("time,survivors\n0,10\n100,7\n200,7\n300,5\n", {"units": 10}),
        ("time,failed,survived\n100,3,7\n200,0,7\n300,2,5\n", {}),
        ("time,failures,cumulative,removed,survivors\n100,3,3,,7\n200,0,3,,7\n300,2,5,5,0\n", {}),
        ("survivors\n7\n7\n5\n", {"units": 10, "interval": "100"}),
        (
            "Number in State,Last Inspected (hr),State F or S,State End Time (hr),Subset ID 1\n"
            "3,0,F,100,a\n0,100,F,200,a\n2,200,F,300,a\n5,300,S,300,a\n",
            {},
        ),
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
    notes = read("serial,time\nA,5\nB,7\n").notes
    assert "column 'serial' is not used" in notes
    assert "all 2 units failed; if more were on test, give --units" in notes


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("Serial No.", "1041 1042 1050"),
        ("#", "1 2 3"),
        ("lot", "C C F"),
        ("note", "ok F S"),
        ("temp (°C)", "85 85 85"),
        ("failure mode", "open short open"),
        ("drift", "0.12 0.5 0.31"),
    ],
)
def test_a_column_that_cannot_change_the_result_is_passed_over(read, title, cells):
    rows = (f"{time},{cell}" for time, cell in zip((5, 7, 9), cells.split(), strict=True))
    data = read("\n".join([f"time,{title}", *rows]))
    assert data.sample.failures == 3 and f"column '{title}' is not used" in data.notes


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("time,flag\n5,1\n7,0\n", {}, "line 1: column 'flag' .* not which way round"),
        ("time,still ok\n5,y\n7,n\n", {}, "not which way round"),
        ("time,Zustand\n5,defekt\n7,defekt\n9,intakt\n", {}, "may say which units failed"),
        ("time,F/S\n5,F\n7,S\n9,X\n", {}, "may say which units failed"),
        ("time,F/S\n5,F\n7,\n", {}, "line 3, column F/S"),
        ("time,failure mode\n5,open\n7,\n", {}, "may say which units failed"),
        ("time,comment\n5,burnt\n7,was still running\n", {}, "may say which units failed"),
        ("time,visual,electrical\n5,ok,fail\n", {}, "both give the state"),
        ("time,state,Anzahl\n5,F,2\n7,S,20\n", {}, "may count units"),
        ("time,failures,at risk\n5,2,50\n7,1,40\n", {"units": 50}, "may count units"),
        ("time,state,temp\n5,F,85\n7,F,125\n", {}, "different conditions"),
        ("time,state,unit\n5,F,h\n7,F,d\n", {}, "unit of the times"),
        ("time,state,censored\n5,F,1\n", {}, "line 2, column censored: .* disagree"),
        ("time,state,failed\n5,F,no\n", {}, "disagree"),
        ("time,status (0 = failed)\n5,0\n", {}, "does not say whether"),
        ("time,failures,visual\n5,2,ok\n", {"units": 9}, "its state is a survivor's"),
        ("time,failures (total)\n5,2\n", {"units": 9}, "plain number of units"),
        ("time,survivors %\n5,90\n", {"units": 200}, "plain number of units"),
        ("start,time\n2,5\n", {}, "what 'start' means beside a time"),
        ("time,survivors\n5,8\n9,4\n", {}, "Give --units"),
        ("time,survivors\n5,8\n9,9\n", {"units": 10}, "column survivors: there cannot be 9"),
        ("time,survivors\n5,12\n", {"units": 10}, "12 survivors, of 10"),
        ("time,survivors\n0,8\n9,4\n", {"units": 10}, "starts with 8 units, and --units says 10"),
        ("time,failed,survived\n5,2,0\n9,3,40\n", {}, "name it 'removed'"),
        ("time,survivors,removed\n5,8,1\n", {"units": 10}, "include the units removed"),
        ("time,failures,cumulative\n5,2,2\n9,3,6\n", {"units": 10}, "cumulative count rises by 4"),
        ("Menge,Art,Zeit\n1,F,100\n20,S,1000\n", {}, "Title the columns"),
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
        ("time,failed\n5,1\n9,0\n12,1\n", {"units": 20}, "units or a state"),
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


@pytest.mark.parametrize(
    "text",
    [
        "time,status\n15,Left\n40,Exact\n60,Right\n",
        "time,failed,censoring\n15,1,left_censored\n40,1,uncensored\n60,0,right_censored\n",
        "time\n<15\n40\n>60\n",
        "start,end,state\n,15,LC\n40,40,F\n60,,RC\n",
    ],
)
def test_a_left_censored_unit_failed_by_its_time(read, text):
    assert spans(read(text)) == [(0, 15, 1), (40, 40, 1), (60, inf, 1)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,side\n10,left\n20,right\n30,left\n", "column 'side' is not known"),
        ("time,state\n10,interval censored\n", "have one time"),
        ("start,end\n0,10\n10,#N/A\n", "line 3, column end: .* error '#N/A'"),
        ("start,end\n0,10\n#REF!,20\n", "line 3, column start: .* error '#REF!'"),
        ("time,state\n10,F\n20,#NAME?\n", "line 3, column state: .* error"),
        ("start,end\nNULL,NULL\n", "'NULL' is not a number"),
        ("time (min)\n12:30\n", "hours and minutes, or minutes and seconds"),
    ],
)
def test_a_cell_that_could_be_misread_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_merged_count_is_not_given_to_each_row(tmp_path):
    book = openpyxl.Workbook()
    for row in (["time", "count"], [10, 2], [20]):
        book.active.append(row)
    book.active.merge_cells("B2:B3")
    book.save(tmp_path / "lives.xlsx")
    with pytest.raises(InputError, match="line 3, column count: the count is merged"):
        read_life_data(tmp_path / "lives.xlsx")
