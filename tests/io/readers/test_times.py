"""A column's times are read in one format, or the reader stops and asks."""

import datetime
import random

import numpy as np
import openpyxl
import pytest
from sample_files import edf, ods, ods_cell, opened, quietly, saved, series

import dyadnb as dy


def spelt(text, **options):
    return "".join(label or "_" for label in series(text, "t.csv", **options).data)


def in_order(cells, **options):
    """Whether sorting shuffled rows puts `cells` back in their order."""
    rows = [f"{cell};{'ab'[k // 2 % 2]}\n" for k, cell in enumerate(cells)]
    random.Random(1).shuffle(rows)
    record = series("t;s\n" + "".join(rows), "t.csv", index="t", sort=True, **options)
    return list(map(str, record.index.values)) == cells


@pytest.mark.parametrize(
    ("cells", "time_format"),
    [
        (["20231231", "20240101", "20240130", "20240201"], None),
        ([f"2021-05-06 07:08:09.123456{k:03}" for k in range(5, 900, 99)], None),
        (["2022-10-30T02:40+02:00", "2022-10-30T02:10+01:00", "2022-10-30 01:20 UTC"], None),
        (["9:59", "10:00", "10:30"], None),
        (["1999.25", "1999.5", "2000.1"], None),
        (["visit 2", "visit 10", "visit 11"], None),
        (["1999.9", "1999.10", "2000.1"], "YYYY.MM"),
        (["1999.10", "1999.9", "2000.1"], "number"),
        (["59:00", "1:00:00", "1:20:00"], "m:ss"),
        (["02/01/2024", "01/02/2024", "03/02/2024"], "%d/%m/%Y"),
        (["30|11|2021 9h", "01|12|2021 8h", "01|12|2021 10h"], "%d|%m|%Y %Hh"),
        (["9h05", "9h30", "10h00"], "%Hh%M"),
        (["after", "before", "during"], "text"),
    ],
)
def test_times_are_sorted_by_their_value_or_the_format_is_asked_for(cells, time_format):
    assert in_order(cells, time_format=time_format)
    if time_format:
        with pytest.raises(dy.DyadnbError, match=r"Line \d.*--time-format"):
            in_order(cells)


@pytest.mark.parametrize("time_format", ["", "dd/mm", "%d %d", "%Y %Z", "%", 3])
def test_a_format_that_is_none_is_refused(time_format):
    with pytest.raises(dy.DyadnbError, match="strptime"):
        dy.read("-", time_format=time_format)


@pytest.mark.parametrize(
    ("text", "options", "labels"),
    [
        (
            "s,d\nW,1:00:00\nR,20:00",
            {"duration": "d", "step": 1200},
            {"m:ss": "WWWR", "h:mm": "WWW" + "R" * 60},
        ),
        (
            "start,e,s\n0:02,0:04,W\n0:04,0:05,R",
            {"end": "e", "step": 1},
            {"m:ss": "WWR", "h:mm": "W" * 120 + "R" * 60},
        ),
        ("start,e,s\n2020.11,2020.12,W", {"end": "e", "step": 1}, {"YYYY.MM": "W" * 30}),
        ("start,e,s\n202012,202101,W", {"end": "e", "step": 1}, {"YYYYMMDD": "W" * 31, "number": "W" * 89}),
    ],
)
def test_runs_with_two_readings_are_refused_until_one_is_named(text, options, labels):
    with pytest.raises(dy.DyadnbError, match=r"two ways.*--time-format"):
        spelt(text, **options)
    assert {name: spelt(text, time_format=name, **options) for name in labels} == labels


def test_the_standard_reading_is_taken_with_a_notice():
    text = "start,e,s\n20240228,20240301,W\n20240301,20240302,R"
    with pytest.warns(dy.DyadnbWarning, match="as dates.*as numbers"):
        record = series(text, end="e", step=1)
    assert record.data == list("WWR") and record.index.values[1] == np.datetime64("2024-02-29")
    assert len(series(text, end="e", step=1, time_format="number")) == 74


def test_a_clock_that_passes_midnight_counts_hours():
    assert spelt("start,e,s\n22:00,0:00,W\n0:00,1:00,R", end="e", step=3600) == "WWR"


def test_runs_keep_their_nanoseconds():
    text = "start,e,s\n{0}1,{0}3,W\n{0}3,{0}4,R".format("2020-01-01T00:00:00.00000000")
    record = series(text, end="e", step="1e-9")
    assert record.data == list("WWR") and (record.index.values.astype(np.int64) % 1000).tolist() == [1, 2, 3]


@pytest.mark.parametrize("absent", ["NA", "", "#N/A"])
def test_an_absent_duration_has_no_say_in_the_format(absent):
    with pytest.warns(dy.DyadnbWarning, match="1 row with no duration"):
        assert spelt(f"onset,d,s\n0,2.500,W\n1,{absent},x\n2.5,1.250,R", duration="d", step=1.25) == "WWR"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("who,at,d,s\na,5,5,W\na,20,5,R\nb,5,5,W\nb,15,5,R", {"group": "who", "step": 5}),
        ("at,d,s\n23:59:00,30,W\n23:59:30,30,R\n00:01:00,30,W", {"step": 30}),
    ],
)
def test_unused_starts_are_noticed_although_they_start_again(text, options):
    with pytest.warns(dy.DyadnbWarning, match=r"\(--index at\)"):
        list(dy.read(opened(text), column="s", duration="d", **options))


def test_inclusive_ends_are_noticed_despite_a_gap():
    with pytest.warns(dy.DyadnbWarning, match="add one step"):
        spelt("start,e,s\n1,6,W\n7,12,R\n16,20,W\n21,29,R", end="e", step=1)


CHANGES = "time,s\n23:58:00,W\n00:01:00,N\n00:02:00,R\n00:04:00,W\n00:08:00,\n"


def test_runs_with_only_starts_last_until_the_next():
    with pytest.warns(dy.DyadnbWarning, match=r"until the next one starts.*\(--start time\)"):
        spelt(CHANGES, column="s")
    assert spelt(CHANGES, start="time", step=60) == "WWWNRRWWWW"
    with pytest.warns(dy.DyadnbWarning, match="line 5 stops, so it has one position"):
        assert spelt(CHANGES.removesuffix("00:08:00,\n"), start="time", step=60) == "WWWNRRW"
    with pytest.warns(dy.DyadnbWarning, match="No row has a duration"):
        assert spelt("onset,d,s\n0,0,W\n2,0,R\n3,0,end", duration="d", step=1, missing="end") == "WWR"
    with pytest.raises(dy.DyadnbError, match="--sort"):
        spelt("t,s\n5,W\n2,R\n7,W", start="t")


def test_each_group_has_its_own_next_start():
    text = "who,t,s\na,0,W\nb,1,R\na,2,R\nb,2,W\na,3,\nb,4,"
    found = dy.read(opened(text), start="t", group="who", step=1)
    assert {record.name: "".join(record.data) for record in found} == {"a": "WWR", "b": "RWW"}


def test_start_and_stop_rows_make_one_run():
    text = "t,s,is\n0,W,START\n1,x,START\n2,W,STOP\n3,R,START\n4,x,STOP\n4,R,STOP\n"
    with pytest.warns(dy.DyadnbWarning, match=r"START and STOP.*\(--start t\)"):
        spelt(text, column="s", index="t")
    assert spelt(text, column="s", start="t", step=1, missing="x") == "WW_R"
    for broken, message in [(text, "overlap"), (text + "5,W,START", "Line 8"), (text + "5,W,STOP", "Line 8")]:
        with pytest.raises(dy.DyadnbError, match=message):
            spelt(broken, column="s", start="t", step=1)


def test_a_label_with_no_class_may_lie_on_top_of_others():
    text = "onset,d,s\n0,2,W\n1,2,snore\n2,1,R"
    assert spelt(text, duration="d", step=1, alphabet={"W": "up", "R": "down", "snore": None}) == "WWR"


@pytest.mark.parametrize("format", ["xlsx", "ods"])
def test_a_workbook_s_time_may_pass_24_hours(format):
    hours = [(22, 24, "W"), (24, 25, "R"), (25, 27, "W")]
    sheet = (book := openpyxl.Workbook()).active
    sheet.append(["start", "e", "s"])
    rows = ["".join(map(ods_cell, ["start", "e", "s"]))]
    for start, end, label in hours:
        sheet.append([start / 24, end / 24, label])
        sheet.cell(sheet.max_row, 1).number_format = sheet.cell(sheet.max_row, 2).number_format = "hh:mm:ss"
        cell = '<table:table-cell office:value-type="time" office:time-value="PT{}H00M00S"/>'
        rows.append(cell.format(start) + cell.format(end) + ods_cell(label))
    content = (
        saved(book)
        if format == "xlsx"
        else ods("".join(f"<table:table-row>{row}</table:table-row>" for row in rows))
    )
    assert series(content, end="e", step=3600).data == list("WWRWW")


def test_dates_of_1900_stay_dates():
    sheet = (book := openpyxl.Workbook()).active
    for row in [["day", "s"], [datetime.date(1900, 1, 5), "W"], [datetime.date(1900, 7, 1), "R"]]:
        sheet.append(row)
    assert series(saved(book), index="day").index.values.tolist() == ["1900-01-05", "1900-07-01"]


def recording(*records, kind="C"):
    """An EDF+ file with a signal, and these annotation lists in its data records."""
    header = "0".ljust(168) + "01.01.0000.00.00" + "768".ljust(8) + f"EDF+{kind}".ljust(44)
    header += f"{len(records):<8}1       2   " + "EEG".ljust(16) + "EDF Annotations".ljust(16)
    header += " " * 400 + "2       40      " + " " * 64
    return header.encode() + b"".join(b"+7\x14\0" + text.encode().ljust(80, b"\0") for text in records)


def test_edf_annotations_may_hold_line_feeds_and_share_a_list():
    content = edf([(0, 2, "W"), (2, 1, "R\nchecked"), (3, 1, "W")])
    assert series(content, step=1).data == ["W", "W", "R\nchecked", "W"]
    content = recording("+0\x14\x14\0+0\x152\x14W\x14light\x14\0", "+1\x14\x14\0+2\x151\x14R\x14\0")
    assert series(content, step=1, missing="light").data == list("WWR")


@pytest.mark.parametrize(("kind", "start", "first"), [("D", 600, 600), ("C", 0.25, 0)])
def test_edf_onsets_count_from_the_start_of_the_file(kind, start, first):
    record = series(recording(f"+{start}\x14\x14\0+{start}\x1560\x14W\x14\0", kind=kind), step=30)
    assert record.index.values.tolist() == [first, first + 30]


@pytest.mark.parametrize(
    "damaged", ["+3O\x1530\x14R\x14", "30\x1530\x14R\x14", "+30\x1530\x14R", "+30\x15-3\x14R\x14"]
)
def test_a_damaged_edf_annotation_is_not_dropped(damaged):
    with pytest.raises(dy.DyadnbError, match=r"damaged.*no annotation"):
        quietly(series, recording(f"+0\x14\x14\0+0\x1530\x14W\x14\0{damaged}\0+60\x1530\x14W\x14\0"))
