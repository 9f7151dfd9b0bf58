"""Runs, long tables and wide tables, and the notices that lead to them."""

import datetime
import io
import re
import shlex
import warnings
from argparse import ArgumentParser

import numpy as np
import pandas as pd
import pytest
from sample_files import edf, opened, quietly, series, table_file

import dyadnb as dy
from dyadnb.cli.options import add_input_options, read_as_asked

TABLES = ["csv", "tsv", "xlsx", "xls", "ods"]


def records(content, name="t.csv", **options):
    return {record.name: record.data for record in dy.read(opened(content, name), **options)}


def spelt(record):
    return "".join(label or "_" for label in record.data)


@pytest.mark.parametrize("format", TABLES)
def test_every_shape_in_every_format(format):
    expected = {"ann": ["W", "W", "S"], "bob": ["S", None, "W"]}
    long = [["who", "day", "state"]]
    long += [[who, day, expected[who][day]] for day in (2, 0, 1) for who in expected]
    wide = [["who", "age", "d1", "d2", "d3"], *([who, 30, *states] for who, states in expected.items())]
    runs = [["who", "start", "days", "state"], ["ann", 5, 2, "W"], ["bob", 0, 1, "S"]]
    runs += [["bob", 2, 1, "W"], ["ann", 7, 1, "S"]]
    for rows, options in [
        (long, {"index": "day", "sort": True}),
        (wide, {"rows": "d1:d3"}),
        (runs, {"duration": "days", "step": 1}),
    ]:
        assert records(table_file(rows, format), f"t.{format}", group="who", **options) == expected


@pytest.mark.parametrize(
    ("text", "options", "labels", "times"),
    [
        ("s,d\nW,60\nR,30", {"duration": "d"}, "WWR", [0, 30, 60]),
        ("W,60\nR,30", {"duration": 2}, "WWR", [0, 30, 60]),
        ("s,e\nW,60\nR,120", {"end": "e"}, "WWRR", [0, 30, 60, 90]),
        ("onset,d,s\n100,30,W\n160,30,R", {"duration": "d"}, "W_R", [100, 130, 160]),
        ("at,e,s\n100,130,W\n160,190,R", {"end": "e", "index": "at"}, "W_R", [100, 130, 160]),
        ("onset,d,s\n60,30,R\n0,60,W", {"duration": "d", "sort": True}, "WWR", [0, 30, 60]),
        ("onset,d,s\n0,30,W\n30,30,\n60,30,R", {"duration": "d"}, "W_R", [0, 30, 60]),
        ("onset,d,s\n0,60,W\n10,5,x\n60,30,R", {"duration": "d", "missing": "x"}, "WWR", None),
        ("start,e,s\n23:00,07:00,R\n07:00,23:00,W", {"end": "e", "step": 8 * 3600}, "RWW", None),
        ("s;d\nW;0,2\nR;0,1", {"duration": "d", "step": 0.1}, "WWR", [0, 0.1, 0.2]),
        ("onset,d,s\n0,0.0667,W\n0.0666,0.0333,R", {"duration": "d", "step": "1/30"}, "WWR", None),
        ("s,d\nW,0:01:00\nR,0:00:30", {"duration": "d"}, "WWR", ["00:00:00", "00:00:30", "00:01:00"]),
        (
            "start,d,s\n23:59:30,60,W\n00:00:30,30,R",
            {"duration": "d"},
            "WWR",
            ["23:59:30", "00:00:00", "00:00:30"],
        ),
        (
            "start,e,s\n11:00 PM,1:00 AM,W\n1:00 AM,2:00 AM,R",
            {"end": "e", "step": datetime.timedelta(hours=1)},
            "WWR",
            ["23:00:00", "00:00:00", "01:00:00"],
        ),
        (
            "start,e,s\n28/02/2024,01/03/2024,W\n01/03/2024,02/03/2024,R",
            {"end": "e", "step": 1},
            "WWR",
            [datetime.date(2024, 2, 28), datetime.date(2024, 2, 29), datetime.date(2024, 3, 1)],
        ),
        (
            "start,d,s\n2024-03-31T01:00+01:00,3600,W\n2024-03-31T03:00+02:00,3600,R",
            {"duration": "d", "step": 3600},
            "WR",
            [datetime.datetime(2024, 3, 31, 0), datetime.datetime(2024, 3, 31, 1)],
        ),
    ],
)
def test_runs_become_positions_with_their_times(text, options, labels, times):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*not multiples" if "missing" in options else "$^")
        record = series(text, "t.csv", **{"step": 30} | options)
    assert spelt(record) == labels
    assert times is None or record.index.values.tolist() == times


def test_a_result_of_runs_reports_times(tmp_path):
    record = series("start,d,s\n22:00:00,3600,W\n23:00:00,7200,R", "t.csv", duration="d", step=30)
    dy.write(seg := dy.segment(record), tmp_path / "night.json")
    assert (seg.index.first, seg.index.last) == (("22:00:00", "23:00:00"), ("22:59:30", "00:59:30"))
    assert dy.load(tmp_path / "night.json") == [seg]


@pytest.mark.parametrize(
    ("text", "options", "notice", "labels"),
    [
        ("s,d\nW,90\nR,60", {"step": None}, "One position is 30,", "WWWRR"),
        ("s,d\nW,50\nN,5\nR,35", {}, "not multiples of the step", "WWR"),
        ("onset,d,s\n0,60,W\n10,n/a,x\n60,30,R", {}, "1 row with no duration", "WWR"),
        ("onset,d,s\ns,s,-\n0,60,W\n60,30,R", {}, "hold no runs", "WWR"),
        ("onset,d,s\n0,30,W\n120,30,R", {}, "No run covers most", "W___R"),
        ("onset,d,s\n0,30,W\n60,30,R\n120,30,W", {}, "one step before", "W_R_W"),
        ("t,d,s\n0,30,W\n60,30,R\n90,30,W", {"column": "s"}, "--index t", "WRW"),
        ("start,e,s\n20:00,09:00,W", {"duration": None, "end": "e", "step": 23_400}, "the next day", "WW"),
        ("s,e\nW,0:01:00\nR,0:01:30", {"duration": None, "end": "e"}, "start at time 0", "WWR"),
        ("s,d\nW,00:01", {}, "hours and minutes", "WW"),
    ],
)
def test_doubtful_runs_draw_one_notice(text, options, notice, labels):
    with pytest.warns(dy.DyadnbWarning, match=notice) as notices:
        assert spelt(series(text, "t.csv", **{"duration": "d", "step": 30} | options)) == labels
    assert len(notices) == 1


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("onset,d,s\n0,60,W\n30,60,R", {"duration": "d"}, "'W' on line 2 and 'R' on line 3 overlap"),
        ("onset,d,s\n60,30,W\n0,60,R", {"duration": "d"}, "line 3 starts before.*--sort.*--group"),
        ("s,d\nW,60\nR,-30", {"duration": "d"}, "line 3 ends before it starts"),
        ("s,d\nW,60\nR,30", {"end": "d"}, "line 3 ends before it starts.*--duration"),
        ("s,d\nW,60\nR,3O\nW,9\nR,9", {"duration": "d"}, "Line 3 has '3O'"),
        ("s,d\nW,60\nR,\nW,9", {"duration": "d"}, "Line 3 has ''"),
        ("s;d\nW;1,200\nR;30", {"duration": "d"}, "'1,200'.*two ways"),
        ("s;d\nW;1.200\nR;30", {"duration": "d"}, "'1.200'.*two ways"),
        ("s,d\nW,2024-01-01", {"duration": "d"}, "--end"),
        ("s,d\nW,2024-01-01", {"end": "d"}, "no start.*--index"),
        ("s,d\nW,3600", {"duration": "d", "step": 1e-9}, "limit.*larger step"),
        ("s,d\nW,1e30", {"duration": "d", "step": 1}, "limit.*larger step"),
        ("s,d\nW,1", {"duration": "d", "step": 30}, "smaller step"),
        ("s\nW\nW", {"group": "s"}, "column of its own"),
        ("who,s\na,W\n,W", {"group": "who"}, "Line 3 .*name of its group"),
        ("t,s\n1,W\nsoon,W", {"index": "t", "sort": True}, "Line 3 has 'soon'"),
        ("t,s\n1,W\n,W", {"index": "t", "sort": True}, "Line 3 .*cannot be sorted"),
        ("t,s\n02/01/2024,W\n01/02/2024,W", {"index": "t", "sort": True}, "two ways"),
        ("t,s\n1,W", {"column": "s", "sort": True}, "--index"),
        ("a,b\nW,W", {"rows": "b:a"}, "Swap"),
        ("a,b\nW,W", {"rows": "a:c"}, "no column 'c'"),
        ("a,b\nW,W\nW,W\nW,W,W", {"rows": "a:b"}, "Line 4 has more cells"),
        ("", {"rows": "jan"}, "range of columns"),
        ("", {"rows": True, "duration": "d"}, "leave duration"),
        ("", {"duration": "d", "end": "e"}, "not both"),
        *(("", {"step": step}, "above 0") for step in (0, -1, "x", float("nan"), "1/0", "1e999999999")),
    ],
)
def test_what_cannot_be_laid_out_is_refused(text, options, message):
    with pytest.raises(dy.DyadnbError, match=message):
        quietly(records, text, **options)


def test_a_first_row_whose_group_comes_again_is_data():
    assert records("a,x\na,W\nb,W\n", column=2, group=1) == {"a": ["x", "W"], "b": ["W"]}


def test_the_header_of_a_wide_table_is_the_index():
    ann, bob = dy.read(
        io.StringIO("age,2001,id,2002,2003\n30,S,ann,S,W\n40,S,bob,W,\n"), rows="2001:", group="id"
    )
    assert ann.index.values.tolist() == [2001, 2002, 2003] and bob.index.values.tolist() == [2001, 2002]
    assert dy.segment(ann, n_segments=2).to_frame()["first_column"].tolist() == [2001, 2003]
    assert series("S,S,W\n", rows=True).index is None


def test_a_column_of_sequences_in_a_wide_table_is_noticed():
    with pytest.warns(dy.DyadnbWarning, match="'S-W-W'.*--column"):
        records("id,career\n1,S-W-W\n2,S-S-S-W\n", rows=True)


def test_edf_annotations_are_runs():
    content = edf([(0, 60, "W"), (20, None, "lights off"), (90, 30, "R")])
    with pytest.warns(dy.DyadnbWarning, match="no duration.*lights off"):
        assert records(content, "night.edf", step=30) == {"night": ["W", "W", None, "R"]}
    with pytest.raises(dy.DyadnbError, match="no annotations with a duration"):
        records(edf([(20, None, "lights off")]))
    for size in range(256, len(content), 7):
        with pytest.raises(dy.DyadnbError, match="truncated"):
            records(content[:size])


@pytest.mark.parametrize(
    "spell",
    [str, "{:.1f}".format, "visit {}".format]
    + [
        lambda k, format=format: (datetime.datetime(2023, 12, 20) + datetime.timedelta(k)).strftime(format)
        for format in ("%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y %H:%M", "%d %b %Y")
    ],
)
def test_groups_and_sorting_agree_with_pandas(spell):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame({"who": rng.choice(list("qbz"), 200), "k": rng.integers(0, 40, 200)})
    frame = frame.assign(state=rng.choice(list("ABC"), 200), when=frame.k.map(spell))
    expected = {who: list(own.sort_values("k", kind="stable").state) for who, own in frame.groupby("who")}
    found = quietly(records, frame.to_csv(), column="state", group="who", index="when", sort=True)
    assert found == expected and list(found) == list(frame.who.unique())


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("S-S-W\nS-W\n", {}, {"t_1": "SSW", "t_2": "SW"}),
        ("S S  W\n# a remark\n\nW\n", {}, {"t_1": "SSW", "t_2": "W"}),
        (",jan,feb\na,S,W\nb,S,S\n", {}, {"a": "SW", "b": "SS"}),
        ("S,S,W", {}, {"t": "SSW"}),
        ("jan,feb,mar\n,S,W\nS,,S\nS,,\n", {}, {"t_1": "_SW", "t_2": "S_S", "t_3": "S"}),
        ("id,career\na,S-S-W\nb,S-W\n", {"group": "id"}, {"a": "SSW", "b": "SW"}),
        ("a S-S-W\nb S-W\n", {"group": 1}, {"a": "SSW", "b": "SW"}),
        ("id,x,c\na,1,S - W\nb,2,W - W\n", {"group": "id", "column": "c"}, {"a": "SW", "b": "WW"}),
        ("Title\nid,1,2,3\na,1,1,2\nb,2,NA,2\n", {"group": "id"}, {"a": "112", "b": "2_2"}),
        ("id,1,2,3\na,1,1,2\n", {"group": "id", "rows": "2:4"}, {"a": "112"}),
        ("id,1990,1991,z\na,S,W,x\n", {"group": "id", "rows": (1990, 1991)}, {"a": "SW"}),
        ("id,x,08:00,08:10\na,9,S,W\n", {"group": "id", "rows": "08:00:"}, {"a": "SW"}),
    ],
)
def test_one_sequence_per_row(text, options, expected):
    found = dy.read(opened(text, "t.txt"), **{"rows": True} | options)
    assert {record.name: spelt(record) for record in found} == expected


@pytest.mark.parametrize(("header", "odd"), [("m1,m2,m3,note", "note"), ("m1,m10,m2,m3", "m2")])
def test_a_column_that_breaks_the_numbering_is_noticed(header, odd):
    with pytest.warns(dy.DyadnbWarning, match=f"'{odd}' does not follow"):
        records(f"{header}\nS,S,W,W\nS,W,S,S\n", rows=True)


NIGHT = list("W" * 12 + "N" * 20 + "R" * 8)
CAREERS = [list("S" * k + "W" * (12 - k)) for k in range(3, 9)]


def lines(*parts):
    return "".join(f"{line}\n" for part in parts for line in ([part] if isinstance(part, str) else part))


def command(path, flags):
    """The labels of each record that the flags give, and all that is said about the file."""
    add_input_options(parser := ArgumentParser())
    asked = parser.parse_args(flags)
    asked.files = [path]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            found = [record.data for record in read_as_asked(asked)]
        except dy.DyadnbError as error:
            return None, str(error)
    found = [list(data.decode()) if isinstance(data, bytes) else data for data in found]
    return found, " ".join(str(notice.message) for notice in caught)


RUNS = ["0,12,12,W", "12,20,32,N", "32,8,40,R"]
ADVICE = {
    "durations": (lines("onset,duration,x,s", RUNS), "--column s --step 1", "--duration duration", [NIGHT]),
    "ends": (lines("start,x,end,s", RUNS), "--column s --step 1", "--end end", [NIGHT]),
    "equal durations with gaps": (
        lines("onset,duration,s", "0,1,W", "1,1,W", "3,1,R"),
        "--column s --step 1",
        "--duration duration",
        [["W", "W", None, "R"]],
    ),
    "restart": (
        lines("patient,t,s", (f"{who},{k},{s}" for who in "ab" for k, s in enumerate(NIGHT))),
        "--column s --index t",
        "--group patient",
        [NIGHT] * 2,
    ),
    "interleaved": (
        lines("id,s", (f"{who},{s}" for s in NIGHT for who in "ab")),
        "--column s",
        "--group id",
        [NIGHT] * 2,
    ),
    "a counter that restarts far down": (
        lines("mouse,frame,s", (f"{who},{k},{s}" for who in "ab" for k, s in enumerate(NIGHT * 30))),
        "--column s",
        "--group mouse",
        [NIGHT * 30] * 2,
    ),
    "panel": (
        lines("country,year,s", (f"{who},{1980 + k},{s}" for k, s in enumerate(NIGHT) for who in "abc")),
        "--column s --index year",
        "--group country",
        [NIGHT] * 3,
    ),
    "newest first": (
        lines("year,s", (f"{2024 - k},{s}" for k, s in enumerate(NIGHT[::-1]))),
        "--column s",
        "--index year --sort",
        [NIGHT],
    ),
    "preamble": (lines("rate 1", "by AB", "the stages", NIGHT), "", "--column 'the stages'", [NIGHT]),
    "title": (lines("Night", "stage", NIGHT), "--input-format csv", "--column stage", [NIGHT]),
    "header": (lines("stage", NIGHT), "", "--header", [NIGHT]),
    "digits": (lines("0" * 400 + "1" * 400), "", "--input-format sequence", [list("0" * 400 + "1" * 400)]),
    "wrapped digits": (lines(["01" * 15] * 3), "", "--input-format sequence", [list("01" * 45)]),
    "one long row": (",".join(NIGHT * 20), "", "--rows", [NIGHT * 20]),
    **{f"joined by {joint!r}": (lines(map(joint.join, CAREERS)), "", "--rows", CAREERS) for joint in "-, \t"},
    "covariates": (
        lines("id,sex," + ",".join(f"m{k}" for k in range(12)))
        + lines(f"{k},{'fm'[k % 2]},{','.join(career)}" for k, career in enumerate(CAREERS)),
        "--rows",
        "--rows m0:m11",
        CAREERS,
    ),
}


@pytest.mark.parametrize("shape", ADVICE)
def test_the_advice_leads_to_the_right_answer(shape, tmp_path):
    text, flags, advice, expected = ADVICE[shape]
    (path := tmp_path / "t.txt").write_text(text)
    found, said = command(path, shlex.split(flags))
    assert found != expected and re.search(rf"\({re.escape(advice)}\)", said)
    assert command(path, shlex.split(f"{flags} {advice}")) == (expected, "")


def test_ends_that_are_read_as_durations_are_noticed():
    text = lines("s,t", (f"{'WR'[k % 2]},{k * k}" for k in range(1, 10)))
    with pytest.warns(dy.DyadnbWarning, match=r"\(--end t\)"):
        series(text, duration="t", step=1)
    assert len(series(text, end="t", step=1)) == 81


@pytest.mark.parametrize("options", [{}, {"rows": True}])
def test_pairs_of_a_state_and_a_length_are_refused(options):
    with pytest.raises(dy.DyadnbError, match="SPS"):
        series("(school,12)-(work,3)-(school,5)\n(work,20)\n", **options)


@pytest.mark.parametrize("separator", ["\t", " ", ";", ","])
def test_two_columns_in_a_file_of_labels(separator):
    text = lines(f"{stage}{separator}{k % 2}" for k, stage in enumerate(NIGHT))
    with pytest.warns(dy.DyadnbWarning, match="--column"):
        series(text)
    assert series(text, column=1).data == NIGHT


@pytest.mark.parametrize("options", [{}, {"index": 2}])
def test_runs_with_no_header_are_noticed(options):
    text = lines("file,night.edf", (f"{'WNR'[k % 3]},{30 * k * k}" for k in range(30)))
    with pytest.warns(dy.DyadnbWarning, match="no label follows itself.*--duration"):
        series(text, column=1, **options)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("time,s", lambda k: f"{(22 + k // 4) % 24}:{k % 4 * 15:02}"),
        ("onset,duration,s", lambda k: f"{30 * k},30"),
        ("id,s", str),
        ("year,month,s", lambda k: f"{2000 + k // 12},{k % 12 + 1}"),
        ("epoch,phase,s", lambda k: f"{k},{k // 10}"),
        ("time,agent,s", lambda k: f"{k // 3},{'aabab'[k % 5]}"),
    ],
)
def test_an_ordinary_table_draws_no_notice(header, row):
    text = lines(header, (f"{row(k)},{stage}" for k, stage in enumerate(NIGHT)))
    assert next(dy.read(io.StringIO(text), column="s", index=1)).data == NIGHT


@pytest.mark.parametrize("header", ["id,a,b,c\n", ""])
def test_a_column_that_is_empty_at_first_is_read(header):
    text = header + "".join(f"p{k},S,,\n" for k in range(1200)) + "last,S,,W\n"
    assert records(text, rows=True, group=1)["last"] == ["S", None, "W"]


@pytest.mark.parametrize(
    ("text", "options"), [("id,s\na,W\nb,R\nb,N\n", {}), ("id,x,y\na,W,W\nb,R,N\n", {"rows": True})]
)
def test_the_records_of_a_table_share_one_alphabet(text, options):
    found = dy.read(opened(text), group="id", missing="N", **options)
    assert [dy.encode(record).alphabet for record in found] == [("R", "W")] * 2


@pytest.mark.parametrize("separator", [",", "\t", " "])
@pytest.mark.parametrize("options", [{"column": 3}, {"column": 3, "duration": 2, "step": 1}, {"rows": "3:4"}])
def test_every_shape_has_one_rule_for_comments_and_headers(options, separator):
    rows = ["id,d,s,t", "#1,1,W,W", "# 2,1,R,R", "#note", "3,1,W,R", "4,1,R,W"]
    found = quietly(records, lines(rows).replace(",", separator), **options).values()
    assert ([labels[0] for labels in found] if "rows" in options else next(iter(found))) == list("WWR")


def test_a_group_that_is_typed_in_two_ways_is_noticed():
    with pytest.warns(dy.DyadnbWarning, match="'ann' and 'Ann'"):
        assert list(records("who,s\nann,W\nann,R\nAnn,W\n", group="who")) == ["ann", "Ann"]


def test_a_step_in_another_unit_than_the_starts_is_noticed():
    with pytest.warns(dy.DyadnbWarning, match="has one position"), pytest.warns(match="not multiples"):
        series("t,s\n45304.25,W\n45304.5,R\n", start="t", step=600)
