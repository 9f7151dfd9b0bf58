import contextlib
import datetime as dt
import enum
import io
import json
import math
import uuid
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from handmade import dna, result, written
from hypothesis import given, settings
from hypothesis import strategies as st

import dyadnb as dy
from dyadnb.core.segmentation import SegmentIndex
from dyadnb.core.stored import StoredPenalty

# Files of this version must load for ever. Never rewrite it; a new version gets a file of its own.
GOLDEN = Path(__file__).parent / "golden" / "version_1.json"
Stage = enum.Enum("Stage", ["WAKE", "REM"])
# The set is built in the order in which it is saved: its text, and so its column name, depends on that.
VALUES = (
    *(True, 2, 2**70, 2.5, "2", "é\n\udc80", b"\xff", (1, ("a", None)), frozenset(("a", 1)), math.inf, 3j),
    *(Decimal("0.10"), Fraction(1, 3), dt.date(1851, 3, 15), dt.time(23, 59), dt.timedelta(-1, 2, 3)),
    *(dt.datetime(2020, 1, 1, 12, tzinfo=dt.UTC), Stage.REM, uuid.UUID(int=5)),
)


def golden_results():
    stairs = dy.Staircase((0.0, 0.5, 1.0), (9, 2, 1), 3, 0.5)
    asked = {"method": "hybrid", "penalty": None, "n_segments": None, "min_size": 1}
    days = [np.datetime64("2020-01-01"), np.datetime64("2020-01-01T00:00:00.000000001")]
    return [
        (dna("NNAAACNNNGGGT", [9]), {"strength": [3.25], "note": [["a"], None]}),
        (
            result(
                ["wet", "dry", None, "dry", "wet", "wet"],
                [4],
                ("dry", "wet"),
                name="weather",
                alphabet_name="mapping",
                probabilities=[[1 / 3, 2 / 3], [0, 1]],
                penalty=StoredPenalty("Linear(c=1)", 2, 2.0, 1.0, stairs),
                penalty_value=2.0,
                index=SegmentIndex("day", tuple(days), (np.timedelta64(3, "15m"), np.nan)),
                settings=asked | {"alphabet": {1: "wet", "1": "dry", 0: None}, "missing": ("?", -1)},
            ),
            {},
        ),
        (result(VALUES), {}),
    ]


def test_the_golden_file_loads():
    assert dy.load(GOLDEN, columns=True) == golden_results()
    penalty = dy.load(GOLDEN)[1].penalty
    assert (repr(penalty), penalty.c) == ("Linear(c=1)", 1.0)
    assert penalty.evidence == golden_results()[1][0].penalty.evidence


def test_what_is_written_today_holds_all_that_version_1_promised():
    now, then = json.loads(written(golden_results(), "json")), json.loads(GOLDEN.read_text())
    assert (now["format"], now["version"]) == ("dyadnb", 1)
    for new, old in zip(now["segmentations"], then["segmentations"], strict=True):
        assert new.pop("loss") == pytest.approx(old.pop("loss"))
        assert new.items() >= old.items()


@pytest.mark.parametrize(
    "name", ["a.json", "a.json.gz", "a.json.bz2", "a.json.xz", "a.json.bgz", "a.json.zst"]
)
def test_loading_and_writing_again_changes_nothing(tmp_path, name):
    dy.write(golden_results(), tmp_path / name)
    loaded = dy.load(tmp_path / name, columns=True)
    assert loaded == golden_results()
    assert written(loaded, "json") == written(golden_results(), "json")
    assert written(loaded, "tsv") == written(golden_results(), "tsv")


def test_labels_come_back_with_their_types():
    (loaded,) = dy.load(io.StringIO(written(result(VALUES), "json")))
    assert [type(value) for value in loaded.alphabet[:-2]] == [type(value) for value in VALUES[:-2]]


@pytest.mark.parametrize(
    "value",
    [
        np.int8(3),
        np.float32(0.1),
        np.str_("a"),
        np.datetime64("2020-03"),
        pd.Timestamp("2020-01-01 10:00", tz="Europe/Paris"),
        pd.Timestamp("2020-10-25 00:30", tz="UTC").tz_convert("Europe/Paris"),
        pd.Timestamp("2020-01-01 00:00:00.000000001"),
        pd.Timedelta(1, "ns"),
        pd.Timedelta(30, "s"),
        pd.Period("2020Q1"),
        pd.Interval(0, 1),
        ("a", pd.Timestamp("2020-01-01")),
    ],
    ids=repr,
)
def test_an_index_of_numpy_or_pandas_values_comes_back_equal(value):
    seg = result("ab", index=SegmentIndex("when", (value,), (value,)))
    (loaded,) = dy.load(io.StringIO(written(seg, "json")))
    assert loaded == seg and seg == loaded


def test_the_json_is_strict():
    text = written(result([math.inf]), "json", columns={"x": [math.nan]})
    json.loads(text, parse_constant=pytest.fail)
    assert math.isnan(dy.load(io.StringIO(text), columns=True)[0][1]["x"][0])
    assert dy.load(io.StringIO(written([], "json"))) == []


def test_keys_from_a_later_release_are_passed_over():
    text = GOLDEN.read_text().replace('"loss"', '"novelty":1,"loss"').replace('"version"', '"x":[],"version"')
    assert dy.load(io.StringIO(text)) == dy.load(GOLDEN)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 4', "version 4.*Upgrade"),
        ('"version": 1', '"version": "1"', "lacks a version"),
        ('"format": "dyadnb"', '"format": "other"', "not JSON that dy.write made"),
        ("]}\n", "", "cut short"),
        ("[0,9,13]", "[0,10,13]", "segmentation 1 is damaged: its counts do not add up"),
        ("[0,9,13]", "[0,9.5,13]", "'boundaries' are not"),
        ("[0,9,13]", "[0,13,9]", "do not rise"),
        ("[3,1,0,0]", "[2,2,0,0]", "do not give its loss"),
        ("[3,1,0,0]", "[5,-1,0,0]", "'counts' are not"),
        ("0.75,0.25,0.0", "0.85,0.25,0.0", "do not add up to 1"),
        ('"A","C",', '"A",', "do not fit"),
        ('"gaps"', '"gasp"', "no 'gaps'"),
        ('"date"', '"eval"', "segmentation 3.*not a type"),
        ("[3.25]", "[1,2,3]", "wrong length"),
    ],
)
def test_a_damaged_file_is_refused_with_its_name(tmp_path, old, new, message):
    assert old in GOLDEN.read_text()
    (tmp_path / "a.json").write_text(GOLDEN.read_text().replace(old, new))
    with pytest.raises(dy.DyadnbError, match=rf"a\.json: .*{message}"):
        dy.load(tmp_path / "a.json")


@pytest.mark.parametrize(
    "content", [None, b"", b"chr1\t0\t5\n", b"\x1f\x8b\x08", b"{\xff\xfe", b'{"a":' * 10**5]
)
def test_other_files_are_refused(tmp_path, content):
    if content is not None:
        (tmp_path / "a.json").write_bytes(content)
    with pytest.raises(dy.DyadnbError, match=r"Cannot load .*a\.json"):
        dy.load(tmp_path / "a.json")


@settings(derandomize=True, max_examples=400, deadline=None)
@given(st.data(), st.sampled_from([None, -1, 2**80, 0.5, "x", [], [[]], [1, "a"], {}, {"float": 1}, True]))
def test_any_field_replaced_gives_a_refusal_or_a_usable_result(data, wrong):
    saved = json.loads(GOLDEN.read_text())
    parent, key = saved, "segmentations"
    node = parent[key]
    while isinstance(node, dict | list) and node and data.draw(st.integers(0, 5)) < 5:
        parent, key = (
            node,
            data.draw(st.sampled_from(list(node if isinstance(node, dict) else range(len(node))))),
        )
        node = parent[key]
    parent[key] = wrong
    with contextlib.suppress(dy.DyadnbError):
        for seg in dy.load(io.StringIO(json.dumps(saved))):
            assert len(seg.fitted()) == seg.counts.sum() + seg.n_missing
