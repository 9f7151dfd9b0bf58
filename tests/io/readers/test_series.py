"""Labels a line, tables and workbooks."""

import csv
import datetime
import io

import openpyxl
import pandas as pd
import pytest
import xlwt
from sample_files import ods, ods_cell, saved, series, table_file, workbook

import dyadnb as dy

SKY = ["sun", "rain", "sun", "light, snow"]
ROWS = [["year", "sky", "note"], *([str(1990 + k), sky, f'a "{k}"; b'] for k, sky in enumerate(SKY))]


def table(rows=ROWS, **dialect):
    csv.writer(file := io.StringIO(), **dialect).writerows(rows)
    return file.getvalue()


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("W\nN1\nW", ["W", "N1", "W"]),
        ("# scored\n\n W \nN1  # woke\n# later\nW\n\n\n", ["W", "N1", "W"]),
        ("C#\nRoom #3\n#N/A\n", ["C#", "Room #3", None]),
        ("1\nNA\n0\nn/a\n#DIV/0!\n０\n", ["1", None, "0", None, None, "0"]),
        ("１\n２\n", ["１", "２"]),
        ('"a b"\n""\n"say ""hi"""\n', ["a b", None, 'say "hi"']),
        ("ré\nre\u0301\u200b\n晴\n", ["ré", "ré", "晴"]),
        ("1.0\n1\n2.000e+00\nnan\n007\n", ["1", "1", "2", None, "007"]),
        (">50\n<50\n>50\n<50\n", [">50", "<50", ">50", "<50"]),
        ("@home\n@work\n@home\n", ["@home", "@work", "@home"]),
    ],
)
def test_a_label_a_line(text, labels):
    record = series(text, "night.txt")
    assert (record.name, record.data, record.alphabet) == ("night", labels, "labels")


def test_labels_have_a_header_only_on_request():
    assert series("stage\n1\n2\n").data == ["stage", "1", "2"]
    record = series("stage\n1\n2\n", header=True)
    assert (record.name, record.data) == ("stage", ["1", "2"])


def test_measurements_are_refused_unless_they_are_called_labels():
    with pytest.raises(dy.DyadnbError, match=r"250\.1.*--alphabet labels"):
        series("250.1\n250.10\n")
    assert series("250.1\n250.10\n", alphabet="labels").data == ["250.1", "250.10"]


@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("name", ["t.csv", "t.tsv", "t.txt"])
@pytest.mark.parametrize("separator", ",;\t|")
def test_every_separator_under_every_name(separator, name, quoting):
    record = series(table(delimiter=separator, quoting=quoting), name, column="sky", index="year")
    assert (record.name, record.data) == ("sky", SKY)
    assert (record.index.name, record.index.values.tolist()) == ("year", [1990, 1991, 1992, 1993])


@pytest.mark.parametrize(
    "above",
    [
        "Weather\n",
        "Weather,,\n,,\n",
        "Weather\nStation 4\n\n",
        "# made by hand, in 1994\n",
        "sep=,\n",
        "\n\n",
    ],
)
@pytest.mark.parametrize("column", ["sky", "SKY", 2])
def test_what_stands_above_the_header_is_skipped(above, column):
    assert series(above + table(), "t.csv", column=column).data == SKY


@pytest.mark.parametrize(
    ("text", "options", "name", "labels"),
    [
        ("sky\nsun\nrain\n", {}, "sky", ["sun", "rain"]),
        ("sun\nrain\nsun\n", {}, "t", ["sun", "rain", "sun"]),
        ("fog\nsun\nsun\n", {"header": False}, "t", ["fog", "sun", "sun"]),
        ("sun\nrain\nsun\n", {"header": True}, "sun", ["rain", "sun"]),
        ("Weather\n\nsky\nsun\nsun\n", {}, "sky", ["sun", "sun"]),
        ("Weather\nsky\nsun\nsun\n", {"column": "sky"}, "sky", ["sun", "sun"]),
        ('Weather\n""\nsky\nsun\nsun\n', {"column": "sky"}, "sky", ["sun", "sun"]),
        ("1,sun\n2,rain\n3,sun\n", {"column": 2}, "t", ["sun", "rain", "sun"]),
        ("day,sky\n1,sun\n2,\n3, \n4,sun\n", {"column": "sky"}, "sky", ["sun", None, None, "sun"]),
        ("day,sky\n1,sun\nday,sky\n2,fog\n", {"column": "sky"}, "sky", ["sun", "fog"]),
        ('day,sky\n1,"sun\nfog"\n2,fog\n,\n\n', {"column": "sky"}, "sky", ["sun\nfog", "fog"]),
        ("1990\nstage 1\nstage 2\n", {"column": "1990"}, "1990", ["stage 1", "stage 2"]),
        ('a\tb\n1\t"x\ty"\n2\t"x\ty"\n', {"column": "b"}, "b", ["x\ty", "x\ty"]),
        ('# by hand\n"a" "b"\n7 "x"\n8 "x"\n', {"column": 2}, "b", ["x", "x"]),
        ("#f00\nred\n#f00\n", {}, "t", ["#f00", "red", "#f00"]),
        ("tag,sky\n#1,sun\n#2,fog\n", {"column": "sky"}, "sky", ["sun", "fog"]),
    ],
)
def test_which_rows_are_data(text, options, name, labels):
    record = series(text, "t.csv", **options)
    assert (record.name, record.data) == (name, labels)


@pytest.mark.parametrize("index", [False, True])
def test_what_pandas_saves(index):
    text = pd.Series([2, None, 1, 2], name="stage").to_csv(index=index)
    assert series(text, "t.csv", column="stage").data == ["2", None, "1", "2"]


@pytest.mark.parametrize("cells", [["007", "8"], ["2024-01-01 10:00", ""], ["1.50", "2.0"]])
def test_an_index_keeps_its_spelling(cells):
    text = table([["at", "sky"], *([cell, "sun"] for cell in cells)])
    assert series(text, column="sky", index="at").index.values.tolist() == cells


LONG = "".join(f"{day},sun\n" for day in range(30))


@pytest.mark.parametrize(
    ("text", "name", "options", "notice", "length"),
    [
        ("W\n\n\nN1\n\n", "t.txt", {}, "2 blank rows between the data, from line 2", 2),
        ("day,sky\n1,sun\n,\n2,sun\n", "t.csv", {"column": "sky"}, "1 blank row .* line 3", 2),
        (f"day,sky\n{LONG * 2}\n{LONG}\n", "t.csv", {"column": "sky"}, "1 blank row .* line 62", 90),
        ("day,sky\n1,sun\n2\n3,sun\n", "t.csv", {"column": "sky"}, "Line 3 is too short", 3),
        ("Sun\nsun\n", "t.txt", {}, "'Sun' and 'sun' differ only in letter case", 2),
        ("sky\n" + "sun\n" * 30, "t.txt", {}, "'sky', never comes again.*--header", 31),
        ('Weather\n""\nsky\n' + "sun\n" * 30, "t.csv", {}, "'sky', never comes again.*--column", 32),
        ("Weather\nsky\n" + "sun\n" * 30 + "End\n", "t.csv", {}, "'sky', never comes again", 32),
        (f"Oslo, 1990\nday,sky\n{LONG}", "t.csv", {"column": 2}, "Line 2 is unlike", 31),
        ("0 1 1 0\n", "t.txt", {}, "whole sequences.*--rows", 1),
        ("#ff0000\nred\n" * 3, "t.txt", {}, "3 comments of one word.*--input-format", 3),
        ("LeftHemisphereAwakeStage\n" * 4, "t.txt", {}, "lines repeat.*--input-format", 96),
        (LONG, "t.txt", {}, "several columns.*--column", 30),
        ("".join(f"w{k}\n" for k in range(30)), "t.txt", {}, "Nearly every label is different", 30),
        ("EU\nNA\nEU\n", "t.txt", {}, "NA is counted as a label.*--missing NA", 3),
        ("N1\nＮ１\n", "t.txt", {}, "nearly the same", 2),
        ("ill\nill.\n", "t.txt", {}, "nearly the same", 2),
        ('a,b\n",x\n1,x\n2,x\n",x\n', "t.csv", {"column": "b"}, "Lines 2 to 5 were read as one row", 1),
        (f"day,sky\n{LONG}Total,30\n", "t.csv", {"column": "sky"}, "Line 32 .*'Total'", 31),
        (f"day,sky\n,(kind)\n{LONG}", "t.csv", {"column": "sky"}, "Line 2 .*units", 31),
        (">a\nACGT\n", "t.csv", {"column": "sky"}, "--column.* has no effect", 4),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_doubt_draws_one_notice(text, name, options, notice, length):
    with pytest.warns(dy.DyadnbWarning, match=f"^{name}: .*{notice}") as notices:
        assert len(series(text, name, **options)) == length
    assert len(notices) == 1


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (table(), {}, "3 columns: 'year', 'sky', 'note'.*--column"),
        (table(), {"column": "wind"}, "no column 'wind'.*'year', 'sky', 'note'"),
        (table(), {"column": 4}, "from 1 to 3"),
        (table(), {"column": 0}, "from 1 to 3"),
        (table(), {"column": "sky", "index": "day"}, "no column 'day'.*--index"),
        ("sky,sky\na,b\n", {"column": "sky"}, "both called 'sky'"),
        ("2,1\na,b\n", {"column": 1}, "number, or its name.*--no-header"),
        ("day,sky\n1,sun\n2,light, snow\n3,sun\n", {"column": "sky"}, "Line 3 has more cells"),
        ('day,sky\n1,sun\n2,"sun\n3,sun\n', {"column": "sky"}, "line 3.*quote is not closed"),
        ("day;mm\n1;0,5\n2;1,25\n", {"column": "mm"}, "not whole, such as 0,5"),
        ("day,sky\n", {"column": "sky"}, "no data"),
        (",\n,\n", {}, "empty"),
    ],
)
def test_an_ambiguous_table_is_refused(text, options, message):
    with pytest.raises(dy.DyadnbError, match=rf"^t\.csv: .*{message}"):
        series(text, "t.csv", **options)


@pytest.mark.parametrize("name", ["t.xlsx", "t.csv", "t"])
def test_a_workbook_is_a_table(name):
    rows = [["Weather"], [], *([None, *row] for row in ROWS)]
    record = series(workbook(empty=[], data=rows), name, column="sky", index="year")
    assert (record.data, record.index.values.tolist()) == (SKY, [1990, 1991, 1992, 1993])


def test_a_workbook_s_cells_are_read_as_they_are_shown():
    cells = [1, 2.0, True, datetime.date(2024, 2, 1), datetime.datetime(2024, 2, 1, 9, 30), None, "#N/A"]
    record = series(workbook(data=[["row", "value"], *enumerate(cells)]), column="value")
    assert record.data == ["1", "2", "TRUE", "2024-02-01", "2024-02-01 09:30:00", None, None]


@pytest.mark.parametrize("numbered", [False, True])
@pytest.mark.parametrize("format", ["xlsx", "xls", "ods"])
def test_merged_cells_and_errors_keep_their_rows(format, numbered):
    cells = ["sky", "#DIV/0!", "sun", None, "#DIV/0!", "fog", None, None]
    rows = [[k] * numbered + [cell] for k, cell in enumerate(cells)]
    content = table_file(rows, format, merged=[(2, 3, int(numbered)), (5, 7, int(numbered))])
    assert series(content, column="sky").data == [None, "sun", "sun", None, "fog", "fog", "fog"]


def test_cells_merged_along_a_row_of_a_wide_table():
    book = openpyxl.load_workbook(io.BytesIO(workbook(data=[["id", "a", "b", "c"], [7, "S", None, "W"]])))
    book["data"].merge_cells("B2:C2")
    assert series(saved(book), rows=True, group="id").data == ["S", "S", "W"]


def test_the_cells_of_an_xls_file_are_read_as_they_are_shown():
    sheet = (book := xlwt.Workbook()).add_sheet("data")
    cells = [(2.0, ""), (True, ""), (45323, "yyyy-mm-dd"), (0.5, "hh:mm"), (1.5, "[h]:mm:ss")]
    for k, (value, format) in enumerate(cells):
        sheet.write(k, 0, value, xlwt.easyxf(num_format_str=format or None))
    assert series(saved(book), header=False).data == [
        "2",
        "TRUE",
        "2024-02-01",
        "12:00:00",
        "1 day, 12:00:00",
    ]
    sheet.write(65535, 255, "stray")
    with pytest.raises(dy.DyadnbError, match=r"2 columns|Line 65536"):
        series(saved(book))


@pytest.mark.parametrize("token", ['"', '"Up" (live)', '"open', 'say "hi"', '5"'])
@pytest.mark.parametrize("column", ["token", "tag"])
def test_a_bare_quote_in_a_tsv_file_is_a_character(token, column):
    rows = [["token", "tag"], *[["a", "N"], [token, "P"], ["b", "N"]] * 3]
    record = series("".join("\t".join(row) + "\n" for row in rows), "t.tsv", column=column)
    assert record.data == [row[column == "tag"] for row in rows[1:]]


def test_nothing_inside_a_quoted_cell_is_changed():
    labels = ['a "b" , c', 'a "b", c', 'x\n  \n# "y" ,z']
    assert series(table([["k", "v"], *enumerate(labels)]), column="v").data == labels


@pytest.mark.parametrize("separator", ["\t", " ", ","])
def test_the_row_names_of_r(separator):
    text = '"day" "sky"\n"1" 7 "sun"\n"2" 8 "fog"\n'.replace(" ", separator)
    with pytest.warns(dy.DyadnbWarning, match="row names"):
        record = series(text, column="sky", index="day")
    assert (record.data, record.index.values.tolist()) == (["sun", "fog"], [7, 8])


def test_a_mapping_may_give_a_class_to_what_would_be_missing():
    assert series("1\nNA\n2\n", alphabet={1: "a", 2: "a", "NA": "b"}).data == ["1", "NA", "2"]


def test_the_sheet_is_found_or_asked_for():
    content = workbook(notes=[["text"], ["x"]], north=ROWS, south=ROWS[:3])
    assert series(content, column="text").data == ["x"]
    assert series(content, column="sky", sheet="South").data == SKY[:2]
    assert series(content, column="sky", sheet=2).data == SKY
    for options in ({}, {"column": "sky"}, {"sheet": "west"}):
        with pytest.raises(dy.DyadnbError, match=r"'notes', 'north', 'south'.*--sheet"):
            series(content, **options)


def repeated(rows):
    row = '<table:table-row table:number-rows-repeated="{}">{}</table:table-row>'
    return ods("".join(row.format(times, ods_cell(text)) for text, times in rows))


def test_an_ods_workbook():
    assert series(repeated([("sky", 1), ("sun", 2), ("fog", 1)])).data == ["sun", "sun", "fog"]


def test_a_small_workbook_with_a_vast_sheet_is_refused():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "sky", "stray"
    for content in (saved(book), repeated([("sun", 10**9)])):
        with pytest.raises(dy.DyadnbError, match="A sheet passes the limit"):
            series(content)


@pytest.mark.parametrize("quote", ["", '"'])
def test_a_cell_may_be_very_long(quote):
    note = quote + f"word{', ' if quote else ' '}" * 40_000 + quote
    assert series(f"note,sky\n{note},sun\nx,fog\n", "t.csv", column="sky").data == ["sun", "fog"]
    assert (
        len(series(f"id,career\n7,{quote}{'-'.join('SW' * 50_000)}{quote}\n", rows=True, group="id")) == 10**5
    )
