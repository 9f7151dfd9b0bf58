"""The explorer's logic, with its controls set from code."""

import gzip
import html
import math
import re

import ipywidgets as widgets
import numpy as np
import pytest
from pictures import upload

import dyadnb as dy

DNA = "".join(
    np.concatenate(
        [
            np.random.default_rng(k).choice(list("ACGT"), 400, p=np.roll([0.55, 0.15, 0.15, 0.15], k))
            for k in range(4)
        ]
    )
)


@pytest.fixture(autouse=True)
def beside_a_notebook(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def move(explorer, **values):
    for name, value in values.items():
        explorer.controls[name].value = value


def assert_reproduced(explorer, **variables):
    assert not explorer.error
    again, seg = eval(explorer.code, {"dy": dy, **variables}), explorer.result
    assert again.boundaries.tolist() == seg.boundaries.tolist()
    assert (again.alphabet, again.criterion, again.index) == (seg.alphabet, seg.criterion, seg.index)


def table(explorer):
    rows = re.findall("<tr>(.*?)</tr>", explorer.children[-1].value)
    return [re.findall("<t[dh]>(.*?)</t[dh]>", row) for row in rows]


def test_it_opens_on_lambda_with_the_default():
    explorer, usual = dy.explore(), dy.segment(dy.phage_lambda())
    assert isinstance(explorer, widgets.Widget) and explorer.result == usual
    assert explorer.code == "dy.segment(dy.phage_lambda())"
    assert explorer.controls["constant"].value == usual.penalty.c
    assert explorer.controls["n_segments"].value == usual.n_segments == len(table(explorer)) - 1


def test_a_slider_takes_over_and_the_other_follows():
    explorer = dy.explore(DNA)
    before = explorer.image.value
    move(explorer, constant=1.77827941)
    assert explorer.result == dy.segment(DNA, penalty=1.78) and explorer.image.value != before
    assert explorer.controls["n_segments"].value == explorer.result.n_segments
    move(explorer, n_segments=2)
    assert explorer.result == dy.segment(DNA, n_segments=2)
    assert explorer.controls["penalty"].value == "number of segments"


@pytest.mark.parametrize("method", ["refined", "auto", "dyadic", "hybrid", "exact"])
def test_the_code_reproduces_every_penalty(method):
    def concave(n_segments, problem):
        return 3 * n_segments + 9 * math.sqrt(n_segments)

    explorer = dy.explore(DNA)
    with explorer.holding():
        move(explorer, method=method, min_size=3, factor=0.7079, level=0.1995, alphabet="purine")
    assert explorer.controls["penalty"].options[-1] == "concave"
    for penalty in reversed(explorer.controls["penalty"].options):
        move(explorer, penalty=penalty)
        assert_reproduced(explorer, DNA=DNA, concave=concave)
        assert explorer.result.settings["method"] == method


def test_auto_says_what_it_chose_and_each_choice_can_be_replaced():
    sticky = np.random.default_rng(0).integers(3, size=1000).repeat(4)
    explorer = dy.explore(sticky)
    assert '"auto"' in explorer.caption and explorer.result.advice in explorer.caption
    move(explorer, method="auto")
    order, scale = (explorer.result.settings[name] for name in ("order", "scale"))
    assert (
        f"Markov order {order}, scale {scale} positions" in explorer.caption
        and "auto" not in explorer.caption
    )
    assert explorer.code == "dy.segment(sticky, method='auto')" and explorer.controls["scale"].value == scale
    for values, code in [
        ({"scale": 199.53}, "scale=200)"),
        ({"order": 0}, "loss=dy.Likelihood(order=0))"),
        ({"loss": "least-squares"}, "loss='least-squares')"),
        ({"method": "dyadic", "loss": "likelihood", "order": "bic"}, "loss=dy.Likelihood(order='bic'))"),
    ]:
        move(explorer, **values)
        assert explorer.code.endswith(code)
        assert_reproduced(explorer, sticky=sticky)


def test_what_has_no_name_is_written_out_or_reached_through_the_explorer():
    explorer = dy.explore(DNA * 2, penalties={"flat": lambda d, _: 3.0 * d, "slope": dy.SlopeHeuristic()})
    move(explorer, penalty="flat")
    assert re.fullmatch(r"dy.segment\(DNA \* 2, penalty=.*\.penalties\['flat'\]\)", explorer.code)
    assert_reproduced(explorer, DNA=DNA)
    assert dy.explore(["it's", None, "b"]).code == """dy.segment(["it's", None, 'b'])"""
    explorer = dy.explore(symbol for symbol in DNA * 2)
    assert_reproduced(explorer)
    assert explorer.result.boundaries[-1] == 2 * len(DNA)


def test_a_variable_that_was_reassigned_is_not_named():
    variables = {"dy": dy, "data": DNA * 2}
    exec("widget = dy.explore(data)", variables)
    assert variables["widget"].code == "dy.segment(data)"
    variables["data"] = "ACGT"
    assert variables["widget"].code == "dy.segment(widget.given[0])"


@pytest.mark.parametrize(
    ("cell", "start"),
    [
        ("dy.explore(table['bases'][:900])", "dy.segment(table['bases'][:900])"),
        ("dy.explore(dy.read('two.fa'))", "dy.segment(next(dy.read('two.fa')))"),
        ("records = list(dy.read('two.fa'))\ndy.explore(records)", "dy.segment(records[0])"),
        ("records = dy.read('two.fa')\ndy.explore(records)", "dy.segment(dy.viz.Explorer.opened["),
        ("dy.explore(rng.integers(2, size=3000))", "dy.segment(dy.viz.Explorer.opened["),
        ("del dy\nimport dyadnb\ndyadnb.explore()", "import dyadnb as dy\n"),
    ],
)
def test_the_code_on_show_runs_though_no_variable_holds_the_explorer(tmp_path, cell, start):
    (tmp_path / "two.fa").write_text(f">a\n{DNA}\n>b\n{DNA[::-1]}\n")
    (script := tmp_path / "cell.py").write_text(cell)
    variables = {"dy": dy, "table": {"bases": list(DNA)}, "rng": np.random.default_rng(0)}
    exec(compile(cell, script, "exec"), variables)
    explorer = dy.viz.Explorer.opened[max(dy.viz.Explorer.opened)]
    shown = html.unescape(re.sub("<.*?>", "", explorer.children[-2].value))
    *imports, expression = shown.split("\n")
    exec("".join(imports), variables)
    assert shown.startswith(start) and eval(expression, variables) == explorer.result


def test_an_upload_that_is_not_beside_the_notebook_is_not_read_from_there(tmp_path):
    (tmp_path / "a.fa").write_text(">a\nTTTT\n")
    explorer = dy.explore("HHTT")
    upload(explorer, "a.fa", b">a\nACGT\n")
    assert_reproduced(explorer)
    assert explorer.result.counts.tolist() == [[1, 1, 1, 1]]


def test_a_line_of_code_keeps_its_meaning_after_more_data_come():
    explorer, lines = dy.explore(symbol for symbol in DNA * 2), []
    for act in (
        lambda: None,
        lambda: upload(explorer, "a.fa", f">a\n{DNA}\n".encode()),
        lambda: upload(explorer, "a.fa", f">a\n{DNA[::-1]}\n".encode()),
        lambda: move(explorer, paste="01" * 900 + "1" * 900),
        lambda: move(explorer, paste="sun, , rain, " * 200 + "fog, " * 200 + "fog"),
    ):
        act()
        lines.append((explorer.code, explorer.result))
    assert all(eval(code, {"dy": dy, "explorer": explorer}) == seg for code, seg in lines)
    assert all(eval(code, {"dy": dy}) == seg and "opened" not in code for code, seg in lines[1:])
    assert [seg.boundaries[-1] for _, seg in lines[3:]] == [2700, 801]
    assert dy.viz.Explorer.opened[max(dy.viz.Explorer.opened)].data is explorer.data


def test_a_pasted_table_takes_the_column_and_a_notice_gives_the_code_that_it_asks_for():
    explorer = dy.explore(dy.Record("mine", DNA))
    move(explorer, paste="onset,duration,stage\n0,600,W\n600,900,N2\n1500,30,W\n")
    assert "column" in explorer.error + "".join(explorer.notices)
    move(explorer, column="stage")
    assert explorer.result.boundaries[-1] == 3 and not explorer.error
    line = re.search(r"dy\.explore\(.*\)", explorer.notices[0])[0]
    assert eval(line, {"dy": dy}).result.boundaries[-1] == 51


def test_no_menu_goes_blank():
    explorer = dy.explore(DNA)
    for value in ("likelihood", None):
        move(explorer, loss=value, alphabet=value and "gc")
    assert [explorer.controls[name].index for name in ("loss", "alphabet")] == [0, 0]
    assert explorer.code == "dy.segment(DNA)"


@pytest.mark.parametrize(("slider", "value"), [("scale", 143), ("n_segments", 30)])
def test_a_value_that_a_short_sequence_cut_down_comes_back(slider, value):
    explorer = dy.explore(DNA)
    move(explorer, **{slider: value})
    move(explorer, paste="HT" * 10)
    assert explorer.controls[slider].value < value
    move(explorer, paste=DNA)
    assert explorer.code.endswith(f"{slider}={value})")


def test_the_table_has_the_interval_and_the_strength_of_each_change():
    head, first, second = table(dy.explore(["a"] * 10 + [None] * 2 + ["c"] * 30))
    assert head[4:6] == ["95% interval of start", "strength"]
    assert first[4:6] == ["", ""] and second[4:6] == ["10 to 13", "15.0"]  # 2 * 10 * 30 / 40
    assert (head[6], second[6]) == ("contrast", "a 100% to 0%")


def test_annotations_that_match_no_record_draw_a_notice(tmp_path):
    (tmp_path / "genes.bed").write_text("other\t1\t5\n")
    explorer = dy.explore(dy.Record("mine", DNA), annotations=tmp_path / "genes.bed")
    assert "'mine'" in explorer.notices[0] and "'other'" in explorer.notices[0] and not explorer.error


def test_zooming_changes_the_view_and_segments_nothing():
    explorer = dy.explore(DNA)
    seg = explorer.result
    move(explorer, zoom=(600, 1000))
    assert explorer.result is seg and explorer.figure.axes[0].get_xlim() == (600, 1000)
    assert [row[:2] for row in table(explorer)[1:]] == [
        [f"segment_{k + 1}", str(seg.boundaries[k])] for k in (1, 2)
    ]
    move(explorer, zoom=(1600, 1600))
    assert explorer.figure.axes[0].get_xlim() == (1599, 1600)


def test_an_upload_offers_its_records(tmp_path):
    content = gzip.compress(f">a\n{DNA[:800]}\n>empty\n>it's\n{DNA}\n".encode())
    (tmp_path / "it's.fa.gz").write_bytes(content)
    explorer = dy.explore("HHTT")
    upload(explorer, "it's.fa.gz", content)
    assert_reproduced(explorer)
    assert [label for label, _ in explorer.controls["record"].options] == ["a", "it's"]
    move(explorer, zoom=(0, 10))
    explorer.controls["record"].index = 1
    assert_reproduced(explorer)
    assert explorer.result.name == "it's" and explorer.controls["zoom"].value == (0, 1600)


def test_the_same_file_can_be_uploaded_again():
    explorer = dy.explore("HHTT")
    upload(explorer, "a.fa", b">a\nACGT\n")
    move(explorer, paste="HHHT")
    upload(explorer, "a.fa", b">a\nACGT\n")
    assert explorer.result.name == "a"


def test_a_table_asks_for_its_column(tmp_path):
    content = "year,wet\n" + "".join(f"{1900 + k},{'yes' if k < 30 else 'no'}\n" for k in range(50))
    (tmp_path / "rain.csv").write_text(content)
    explorer = dy.explore("HHTT")
    upload(explorer, "rain.csv", content.encode())
    assert "wet" in explorer.error and explorer.data == "HHTT"
    move(explorer, column="wet", index="year")
    assert_reproduced(explorer)
    assert table(explorer)[2][4] == "1930 to 1949"


def test_the_records_of_read_are_offered_up_to_a_limit(tmp_path):
    (tmp_path / "many.fa").write_text("".join(f">r{k}\nACGT\n" for k in range(501)))
    explorer = dy.explore(dy.read(tmp_path / "many.fa"))
    assert len(explorer.controls["record"].options) == 500 and "first 500 records" in explorer.notices[0]
    assert_reproduced(explorer, tmp_path=tmp_path)


@pytest.mark.parametrize(
    ("text", "length", "alphabet"),
    [
        ("0011100", 7, ("0", "1")),
        ("H T T H\n", 4, ("H", "T")),
        ("sun, rain,, sun", 4, ("rain", "sun")),
        ("wet\ndry\nwet", 3, ("dry", "wet")),
        ("acgtacgtac ggt", 13, tuple("ACGT")),
        (f">name\n{DNA}\n{DNA}", 3200, tuple("ACGT")),
    ],
    ids=["word", "words", "commas", "lines", "blocks", "fasta"],
)
def test_pasted_text(text, length, alphabet):
    explorer = dy.explore("AB")
    move(explorer, paste=text)
    assert (explorer.result.boundaries[-1], explorer.result.alphabet) == (length, alphabet)
    assert_reproduced(explorer)


def test_bad_input_shows_a_message_and_the_widget_keeps_working():
    explorer = dy.explore([0.5, 1.7], penalties={"nan": lambda d, p: math.nan, "zero": lambda d, p: 1 / 0})
    assert "bin" in explorer.error.lower() and explorer.result is None and explorer.code == ""
    for bad, message, good in [
        ({"paste": "NNNNNNNNNN N"}, "missing", {"paste": DNA}),
        ({"penalty": "nan"}, "returned NaN", {"penalty": "linear"}),
        ({"penalty": "zero"}, "ZeroDivisionError", {"penalty": "false alarm"}),
        ({"min_size": 0}, "at least 1", {"min_size": 2}),
    ]:
        move(explorer, **bad)
        assert (
            message in explorer.error and explorer.result is explorer.figure is None and not table(explorer)
        )
        move(explorer, **good)
        assert_reproduced(explorer, DNA=DNA)
    seg = explorer.result
    upload(explorer, "photo.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(50))
    assert "photo.png" in explorer.error and "the earlier one" in explorer.error and explorer.result is seg


def test_it_opens_even_when_nothing_can_be_read(tmp_path):
    (tmp_path / "empty.fa").touch()
    explorer = dy.explore(dy.read(tmp_path / "empty.fa"))
    assert "empty.fa" in explorer.error and explorer.data is None
    move(explorer, paste=DNA)
    assert explorer.result.n_segments == 4


def test_a_search_that_would_freeze_it_is_declined():
    explorer = dy.explore(DNA * 130)
    move(explorer, method="exact")
    assert "refined" in explorer.error


@pytest.mark.parametrize("penalties", [len, "linear", [lambda d: d]])
def test_what_is_no_list_of_penalties_is_refused(penalties):
    with pytest.raises(dy.DyadnbError, match="penalt"):
        dy.explore(DNA, penalties=penalties)
