import array
import collections
import enum
import io
import sys
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from Bio.Seq import MutableSeq, Seq
from Bio.SeqRecord import SeqRecord
from hypothesis import given, settings
from hypothesis import strategies as st

import dyadnb as dy
from dyadnb.encoding.alphabet import PIECE
from dyadnb.encoding.encode import is_blank

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=150)


def decoded(sequence):
    """The symbol at each original position, or None where it is missing."""
    lost = set().union(*map(range, sequence.gaps.starts, sequence.gaps.stops))
    symbols = iter(sequence.codes.tolist())
    return [None if k in lost else sequence.alphabet[next(symbols)] for k in range(sequence.length)]


def spelled(data, **options):
    return " ".join("_" if symbol is None else str(symbol) for symbol in decoded(dy.encode(data, **options)))


TEXT = list("xzyxz")
STRING_TYPES = ["U1", ">U1", "U5", "S1", object, np.dtypes.StringDType()]


@pytest.mark.parametrize(
    "data",
    [
        "xzyxz",
        b"xzyxz",
        bytearray(b"xzyxz"),
        np.str_("xzyxz"),
        TEXT,
        tuple(TEXT),
        collections.deque(TEXT),
        *(np.array(TEXT, dtype) for dtype in STRING_TYPES),
        np.repeat(TEXT, 2)[::2],
        *(pd.Series(TEXT, dtype=dtype) for dtype in (object, "string", "category")),
        pd.Categorical(TEXT),
        pd.Index(TEXT),
        pd.CategoricalIndex(TEXT),
        dy.Record("name", TEXT),
    ],
    ids=lambda data: f"{type(data).__name__} {getattr(data, 'dtype', '')}",
)
def test_every_container_of_text(data):
    sequence = dy.encode(data)
    assert (sequence.alphabet, sequence.codes.tolist()) == (("x", "y", "z"), [0, 2, 1, 0, 2])
    assert {type(symbol) for symbol in sequence.alphabet} == {str}


@pytest.mark.parametrize(
    "make",
    [
        list,
        iter,
        lambda values: array.array("i", values),
        lambda values: list(np.array(values)),
        lambda values: list(map(Decimal, values)),
        *(lambda values, t=t: np.array(values, t) for t in ["i1", "u1", ">i2", "u8", "f2", "f8", object]),
        *(lambda values, t=t: pd.Series(values, dtype=t) for t in ["int64", "Int8", "Float64", "category"]),
        lambda values: pd.Series(values, dtype="Sparse[int]"),
    ],
)
def test_every_container_of_numbers(make):
    sequence = dy.encode(make([100, 3, 20, 3]))
    assert (sequence.alphabet, sequence.codes.tolist()) == ((3, 20, 100), [2, 0, 1, 0])
    assert {type(symbol) for symbol in sequence.alphabet} == {int}


@seeded
@given(st.data(), st.sampled_from(["i1", "u1", "i2", "u2", "i4", "i8", "u8"]))
def test_integers_of_any_range_come_back(data, dtype):
    limits = np.iinfo(dtype)
    low = data.draw(st.integers(limits.min, limits.max) | st.just(limits.min))
    high = min(limits.max, low + data.draw(st.sampled_from([1, 255, 256, 65_535, 65_536, 2**64])))
    values = [high, low, *data.draw(st.lists(st.integers(low, high), max_size=8))]
    sequence = dy.encode(np.array(values, dtype))
    assert decoded(sequence) == values and sequence.alphabet == tuple(sorted(set(values)))


Stage = enum.Enum("Stage", "WAKE REM")


@pytest.mark.parametrize(
    "labels", [[True, False, True], [Stage.REM, Stage.WAKE], [(1, "a"), (0, "b")], [1, "1", "a"], ["晴", "🌧"]]
)
def test_any_hashable_value_is_a_label(labels):
    assert list(map(repr, decoded(dy.encode(labels)))) == list(map(repr, labels))


@pytest.mark.parametrize(
    "data",
    [
        *(
            [1, hole, 2, hole]
            for hole in (None, float("nan"), np.float32("nan"), pd.NA, pd.NaT, np.ma.masked, "")
        ),
        [1, float("nan"), 2, float("nan")],
        np.array([1, np.nan, 2, np.nan]),
        np.array([1, None, 2, pd.NA], object),
        np.array(["1", "", "2", ""]),
        np.array(["1", None, "2", None], np.dtypes.StringDType(na_object=None)),
        np.ma.array([1, 7, 2, 1], mask=[0, 1, 0, 1]),
        np.ma.array([1, 0.5, 2, 0.25], mask=[0, 1, 0, 1]),
        *(pd.Series([1, None, 2, None], dtype=dtype) for dtype in (float, "Int64", object, "category")),
        pd.Series(["1", None, "2", None], dtype="string"),
    ],
)
def test_every_way_to_be_missing(data):
    assert spelled(data) == "1 _ 2 _"
    assert len(dy.encode(data).alphabet) == 2


@seeded
@given(
    st.lists(st.sampled_from(["a", "b", "NA", "9", None]), min_size=1),
    st.sets(st.sampled_from(["a", "NA", 9])),
)
def test_labels_come_back_without_the_missing_ones(labels, missing):
    expected = [None if label in map(str, missing) else label for label in labels]
    assert is_blank(labels, missing=missing) == (not any(expected))
    if any(expected):
        assert decoded(dy.encode(labels, missing=missing)) == expected
        assert decoded(dy.encode(dy.encode(labels), missing=missing)) == expected


@pytest.mark.parametrize("make", [str, str.encode, Seq, MutableSeq, lambda text: SeqRecord(Seq(text))])
@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, "A C G T T _ _ _ A C G"),
        ({"missing": "a"}, "_ C G T T _ _ _ _ C G"),
        ({"alphabet": "GC"}, "AT GC GC AT AT _ _ _ AT GC GC"),
        ({"alphabet": "purine"}, "AG CT AG CT CT _ _ _ AG CT AG"),
        ({"alphabet": "protein", "missing": "N"}, "A C G T _ _ R _ A C G"),
        ({"alphabet": "labels"}, "A c G t U N R - A C G"),
        ({"alphabet": {"A": 1, "C": 1, "G": 0, "T": None}}, "1 1 0 _ _ _ _ _ 1 1 0"),
    ],
)
def test_the_alphabets(make, options, expected):
    assert spelled(make("AcGtUNR-ACG"), **options) == expected


@pytest.mark.parametrize(
    ("data", "name", "size"),
    [
        ("AAAA", "dna", 4),
        ("ACGU", "dna", 4),
        ("TTTHTTTTTTTT", "labels", 2),
        ("0110", "labels", 2),
        ("MKVLAAGIVEQW", "labels", 10),
        (Seq("MKVLAAGIVEQW"), "protein", 20),
        (SeqRecord(Seq("GATTACA"), annotations={"molecule_type": "protein"}), "protein", 20),
        (list("AANN"), "labels", 2),
    ],
    ids=lambda value: type(value).__name__,
)
def test_the_alphabet_that_is_chosen(data, name, size):
    sequence = dy.encode(data)
    assert (sequence.alphabet_name, len(sequence.alphabet)) == (name, size)


def test_the_order_of_the_symbols():
    assert dy.encode(["10", "9", "-1"]).alphabet == ("-1", "9", "10")
    assert dy.encode(pd.Categorical(["low"], ["low", "mid", "high"])).alphabet == ("low", "mid", "high")


@pytest.mark.parametrize(("size", "itemsize"), [(255, 1), (256, 2), (257, 2)])
@pytest.mark.parametrize("make", [list, pd.Categorical, lambda values: np.array(values, float)])
def test_a_symbol_takes_a_byte_up_to_255_symbols(make, size, itemsize):
    values = [*range(size), None, 0]
    sequence = dy.encode(make(values), "labels")
    assert decoded(sequence) == values and sequence.codes.itemsize == itemsize


def test_a_gap_across_pieces_is_one_gap_and_a_late_symbol_is_seen():
    sequence = dy.encode("A" * (PIECE - 2) + "N" * (PIECE + 2) + "CN")
    assert sequence.gaps.starts.tolist() == [PIECE - 2, 2 * PIECE + 1]
    assert sequence.gaps.stops.tolist() == [2 * PIECE, 2 * PIECE + 2]
    assert dy.encode(np.array([0, 9] * PIECE + [4])).alphabet == (0, 4, 9)


@pytest.mark.parametrize("n_labels", [3, 255, 256, 300])
def test_threads_translate_as_one_pass_does(monkeypatch, n_labels):
    monkeypatch.setattr(sys.modules["dyadnb.encoding.encode"], "_CHUNK", 1000)
    values = np.random.default_rng(n_labels).integers(0, n_labels + 1, 20_000)[::-2]
    assert decoded(dy.encode(values, missing=1)) == [None if x == 1 else x for x in values.tolist()]


def test_names_and_the_index_are_carried():
    sequence = dy.encode(pd.Series(["a", None, "b"], pd.Index([1990, 1991, 1992], name="year"), name="sky"))
    assert (sequence.name, sequence.index.name) == ("sky", "year")
    assert sequence.index.values.tolist() == [1990, 1991, 1992]
    assert dy.encode(pd.Series(["a", "b"])).index is None
    assert dy.encode(SeqRecord(Seq("ACGT"), id="phage")).name == "phage"


def test_the_data_are_neither_shared_nor_changed():
    data = np.array([0, 1, 1], np.uint8)
    assert not np.shares_memory(dy.encode(data).codes, data)
    assert data.flags.writeable and data.tolist() == [0, 1, 1]


def test_an_encoded_sequence_may_be_encoded_again():
    sequence = dy.encode("NNACNGT")
    assert dy.encode(sequence) is sequence
    assert spelled(sequence, alphabet="gc") == "_ _ AT GC _ GC AT"


@pytest.mark.parametrize(
    ("data", "options", "notice"),
    [
        (["Sun", "sun"], {}, "letter case"),
        ("ACGT\nACGT", {}, "line breaks"),
        ("GATTACAGATＴACA", {}, r"'Ｔ' \(fullwidth latin capital letter t\) at position 10"),
        ("MKVLАQIVEQW", {"alphabet": "protein"}, "cyrillic capital letter a"),
        ("MKVLAAQIVEQW", {"alphabet": "dna"}, "does not fit the dna alphabet"),
    ],
)
def test_a_doubt_draws_a_notice(data, options, notice):
    with pytest.warns(dy.DyadnbWarning, match=notice):
        dy.encode(data, **options)


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        *((empty, {}, "empty") for empty in ("", b"", [], np.array([]), pd.Series([]), Seq(""))),
        *((lost, {}, "only missing") for lost in ("NNN", [None], np.full(2, np.nan), np.ma.masked_all(2))),
        *((floats, {}, "not measurements") for floats in ([1, 0.5], np.array([np.inf]), pd.Series([0.5]))),
        (np.linspace(0, 1, 200_000), {}, "not measurements"),
        (np.arange(2**16), {}, "65,535 different"),
        (np.eye(3), {}, "one-dimensional.*argmax"),
        ([[0, 1], [1, 0]], {}, "one-dimensional"),
        (pd.Series([[0, 1], [1, 0]]), {}, "one-dimensional"),
        (pd.DataFrame({"sky": [1], "day": [1]}), {}, "'sky'.*one of its columns"),
        *((other, {}, "sequence of symbols") for other in (None, 3, np.array(3), {1, 2}, {"a": 1})),
        *((file, {}, "dy.read") for file in ("phage.fa.gz", Path("phage"), io.BytesIO(), ">a\nACGT")),
        ([dy.Record("a", b"ACGT")], {}, "segment_many"),
        (SeqRecord(Seq(None, 10), id="contig"), {}, "'contig' has no sequence"),
        ("ACGT", {"alphabet": "ACGT"}, "must be one of dna"),
        ("ACGT", {"missing": "NA"}, "single characters"),
        ("ACGT", {"missing": [["N"]]}, "a label or a list"),
        (["sun"], {"alphabet": "gc"}, "single letters"),
        (["sun", "fog"], {"alphabet": {"sun": 1}}, "'fog'.*mapping lacks"),
        ("ACGT", {"alphabet": {"A": 1}}, "'C'.*mapping lacks"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_refusals(data, options, message):
    with pytest.raises(dy.DyadnbError, match=message):
        dy.encode(data, **options)
