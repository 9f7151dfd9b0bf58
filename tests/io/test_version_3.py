"""Islands and regimes in every output format, on results that are made by hand."""

import io
import json
import pickle
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import dyadnb as dy

# Files of this version must load for ever. Never rewrite it; a new version gets a file of its own.
GOLDEN = Path(__file__).parent / "golden" / "version_3.json"
WORDS = (dy.Contrast(("G",), 0.125, 0.75),)


def made(name, **fields):
    return dy.Segmentation(
        name=name,
        boundaries=np.array([0, 4, 12, 16, 24]),
        alphabet=("A", "G"),
        counts=np.array([[1, 3], [7, 1], [1, 3], [7, 1]]),
        probabilities=np.array([[0.25, 0.75], [0.875, 0.125]] * 2),
        penalty=dy.Linear(1.0),
        penalty_value=2.0,
        **fields,
    )


def with_islands(name, weak, strong):
    islands = (
        dy.Island(2, 12, 16, strong, 1, (11, 13), (16, 18), WORDS),
        dy.Island(0, 0, 4, weak, 2, (0, 0), (3, 4), WORDS),
    )
    return made(name, labels=[1, 0, 1, 0], scores=[weak, 0, strong, 0], islands=islands)


ONE, TWO = with_islands("one", 1.5, 3.0), with_islands("two", 2.0, 12.5)
CLEAN = made("clean", labels=[0] * 4, scores=[0] * 4)
REGIMES = made("night", labels=[1, 0, 1, 0])


def written(results, format, **options):
    dy.write(results, file := io.StringIO(), format, **options)
    return file.getvalue()


def cells(results, format, **options):
    return [line.split("\t") for line in written(results, format, **options).splitlines() if "\t" in line]


def test_a_table_lists_the_islands_alone_ranked_through_the_file():
    table = pd.read_csv(io.StringIO(written(iter([CLEAN, ONE, CLEAN, TWO]), "csv")))
    assert table[["record", "start", "stop", "rank", "score"]].to_numpy().tolist() == [
        ["one", 0, 4, 4, 1.5],
        ["one", 12, 16, 2, 3.0],
        ["two", 0, 4, 3, 2.0],
        ["two", 12, 16, 1, 12.5],
    ]
    assert table.loc[1, "start_low":"words"].tolist() == [11, 13, 16, 18, "G 12.5% to 75%"]
    assert table.p_G.tolist() == [0.75] * 4


def test_no_island_gives_a_header_and_no_line():
    assert cells(CLEAN, "tsv") == cells(ONE, "tsv")[:1]
    assert cells(CLEAN, "bed") == cells(CLEAN, "gff3") == cells(CLEAN, "bedgraph") == []


def test_tracks_give_an_islands_rank_and_score():
    assert [line[1:5] for line in cells([ONE, TWO], "bed")[1::2]] == [
        ["12", "16", "island_2", "300"],
        ["12", "16", "island_1", "1000"],
    ]
    assert cells(ONE, "bedgraph") == [["one", "0", "4", "1.5"], ["one", "12", "16", "3"]]
    assert [line[3] for line in cells(ONE, "bedgraph", symbol="G")] == ["0.75", "0.75"]
    line = cells([ONE, TWO], "gff3")[1]
    assert line[3:6] == ["13", "16", "3.0"]
    assert {"Name=island_2", "rank=2", "stop_high=18"} <= set(line[8].split(";"))


def test_every_format_names_the_regimes():
    assert [line[3] for line in cells(REGIMES, "bed")] == ["regime_1", "regime_0"] * 2
    assert [line[3] for line in cells(REGIMES, "bedgraph")] == ["1", "0"] * 2
    assert "Name=regime_1" in cells(REGIMES, "gff3")[0][8]
    for table in (pd.read_csv(io.StringIO(written(REGIMES, "csv"))), REGIMES.to_frame()):
        assert table.loc[1, ["label", "regime_share", "regime_length", "p_A"]].tolist() == [
            0,
            0.666667,
            8,
            0.875,
        ]


def test_the_frame_keeps_the_background_and_the_notebook_shows_the_best_first():
    frame = ONE.to_frame()
    assert frame.label.tolist() == [1, 0, 1, 0] and frame["rank"].dropna().tolist() == [2, 1]
    page = ONE._repr_html_()
    assert page.count("<tr><td>") == 2 and page.index("<tr><td>12") < page.index("<tr><td>0")
    assert "2 islands" in repr(ONE) and "2 regimes" in repr(REGIMES)


def test_features_that_overlap_are_named_and_those_that_only_touch_are_not(tmp_path):
    features = [(4, 12, "between"), (15, 20, "tail"), (13, 14), (11, 13, "head"), (16, 17, "after")]
    assert [line[-1] for line in cells(ONE, "tsv", annotations=features)] == [
        "features",
        "NA",
        "head,13-14,tail",
    ]
    (tmp_path / "other.bed").write_text("elsewhere\t1\t5\tgene\n")
    with pytest.warns(dy.DyadnbWarning, match="No feature lies on any record"):
        written(ONE, "tsv", annotations=tmp_path / "other.bed")


def test_a_column_of_the_users_cannot_hide_one_of_the_results():
    with pytest.raises(dy.DyadnbError, match="already has a column 'score'"):
        written(ONE, "tsv", columns={"score": [1, 2, 3, 4]})


def test_saved_results_come_back_whole():
    results = [ONE, CLEAN, REGIMES]
    text = written(results, "json")
    assert json.loads(text)["version"] == 3
    assert dy.load(GOLDEN) == dy.load(io.StringIO(text)) == pickle.loads(pickle.dumps(results)) == results
    assert dy.load(GOLDEN)[2].regimes == REGIMES.regimes
    assert replace(REGIMES, labels=None) != REGIMES
    for new, old in zip(
        *(json.loads(each)["segmentations"] for each in (text, GOLDEN.read_text())), strict=True
    ):
        assert new.keys() >= old.keys()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"labels":[1,0,1,0]', '"labels":[1,0,1]'),
        ('"labels":[1,0,1,0]', '"labels":[1,1,1,0]'),
        ('"scores":[1.5,', '"scores":[4.5,'),
        ('"segment":2', '"segment":9'),
        ('"rank":1', '"rank":2'),
        ("[11,13]", "[13,14]"),
        ("[11,13]", "[11,12,13]"),
    ],
)
def test_islands_that_contradict_their_result_are_refused(old, new):
    with pytest.raises(dy.DyadnbError, match="damaged"):
        dy.load(io.StringIO(written(ONE, "json").replace(old, new)))
