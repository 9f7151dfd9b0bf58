from contextlib import nullcontext

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyfaidx
import pytest

import dyadnb as dy

STAGES = ["wake", None, "REM", "wake", None]
NULL_IN_DICTIONARY = pa.DictionaryArray.from_arrays([0, 1, 2, 0, None], ["wake", None, "REM"])


def parts(data, **options):
    sequence = dy.encode(data, **options)
    return sequence.alphabet, sequence.codes.tolist(), sequence.gaps.starts.tolist(), sequence.length


@pytest.mark.parametrize(
    "column",
    [
        *(pa.array(STAGES, kind) for kind in (pa.string(), pa.large_string(), pa.string_view(), pa.binary())),
        pa.array(STAGES).dictionary_encode(),
        pa.array(["N1", *STAGES]).dictionary_encode()[1:],
        pa.chunked_array([STAGES[:2], [], STAGES[2:]], pa.string()),
        pa.chunked_array([pa.array(part).dictionary_encode() for part in (STAGES[:2], STAGES[2:])]),
        NULL_IN_DICTIONARY,
        dy.Record("night", pa.array(STAGES)),
        dy.Record("night", np.array(STAGES)[:, None]),
        pa.table({"stage": STAGES}),
        pa.record_batch({"stage": STAGES}),
        *(pl.Series(STAGES, dtype=kind) for kind in (pl.String, pl.Categorical, pl.Enum(["wake", "REM"]))),
        pl.DataFrame({"stage": STAGES}),
        pd.Series(STAGES, dtype=pd.ArrowDtype(pa.string())),
        pd.Series(pd.arrays.ArrowExtensionArray(NULL_IN_DICTIONARY)),
        pd.DataFrame({"stage": STAGES}),
        np.array(STAGES)[:, None],
        np.array(STAGES)[None],
        np.ma.array([["wake"], ["x"], ["REM"], ["wake"], ["x"]], mask=[0, 1, 0, 0, 1]),
    ],
    ids=lambda column: type(column).__name__,
)
def test_nulls_are_missing_in_every_column(column):
    assert parts(column) == (("REM", "wake"), [1, 0, 1], [1, 4], 5)


@pytest.mark.parametrize("make", [pa.array, pl.Series, lambda x: pd.arrays.ArrowExtensionArray(pa.array(x))])
@pytest.mark.parametrize("labels", [(False, True), (2**60, 2**60 + 1), (1.0, 2.0)])
def test_a_null_changes_no_other_label(make, labels):
    assert parts(make([labels[1], None, labels[0]])) == (labels, [1, 0], [1], 3)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (pa.nulls(3), "only missing"),
        (pl.Series([None, None]), "only missing"),
        (pa.chunked_array([], pa.string()), "empty"),
        (np.zeros((0, 1)), "empty"),
        (pa.array([[1, 2], None, [3]]), "one-dimensional"),
        (pl.Series([[1, 2], None], dtype=pl.Array(pl.Int8, 2)), "one-dimensional"),
        (pa.table({"a": [1], "b": [2]}), "'a', 'b'.*one of its columns"),
        (pl.DataFrame({"a": [1], "b": [2]}), "'a', 'b'.*one of its columns"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_refusals(data, message):
    with pytest.raises(dy.DyadnbError, match=message):
        dy.encode(data)


def test_pyfaidx(tmp_path):
    (tmp_path / "two.fa").write_text(">one x\nACGT\nNNac\ngt\n>two\nGGCC\n")
    with pyfaidx.Fasta(tmp_path / "two.fa") as genome:
        assert parts(genome["one"]) == (tuple("ACGT"), [0, 1, 2, 3] * 2, [4], 10)
        assert parts(genome["one"][3:7]) == (tuple("ACGT"), [3, 0], [1], 4)
        assert [seg.name for seg in dy.segment_many(genome)] == ["one", "two"]
        with pytest.raises(dy.DyadnbError, match="segment_many"):
            dy.segment(genome)
        with pytest.raises(dy.DyadnbError, match="use segment"):
            dy.segment_many(genome["one"])


def test_scikit_bio():
    skbio = pytest.importorskip("skbio")  # too large to install for one test
    assert (
        parts(skbio.RNA("ACNGU")) == parts(skbio.Sequence("ACNGT")) == (tuple("ACGT"), [0, 1, 2, 3], [2], 5)
    )
    peptide = dy.encode(skbio.Protein("GATTACA", metadata={"id": "p1"}))
    assert (peptide.name, peptide.alphabet_name) == ("p1", "protein")


BASES = list("ACGTNNNTGCA")


@pytest.mark.parametrize(
    ("data", "notice"),
    [
        *((make(BASES), 'alphabet="dna"') for make in (list, np.array, pd.Series, pa.array)),
        (np.array(BASES, "S1"), 'alphabet="dna"'),
        (list("ACGTacgt"), 'alphabet="dna"'),
        (np.frombuffer(b"ACGTNNN", np.uint8), "as text"),
        *((text, "only one base") for text in ("NNAANN", b"ttnn", "A--A")),
        *((digits, "nearly the same") for digits in (["1", "１"], [1, "１"], "0110１", ["\xe9", "e\u0301"])),
    ],
    ids=lambda value: type(value).__name__,
)
def test_data_with_two_readings_draw_a_notice_until_one_is_chosen(data, notice):
    with pytest.warns(dy.DyadnbWarning, match=notice) as caught:
        dy.encode(data)
    assert len(caught) == 1
    assert dy.encode(data, "labels").gaps.total == 0


def test_the_advice_leads_to_dna():
    assert parts(np.array(BASES, "S1"), alphabet="dna") == parts("".join(BASES))
    assert (
        parts("NNAANN", alphabet="dna") == parts("NNAANN", missing="n") == (tuple("ACGT"), [0, 0], [0, 4], 6)
    )


@pytest.mark.parametrize("labels", [list("ACGT"), list("ABCD"), list("NAVN"), list("WNRS"), ["１", "２"]])
def test_other_labels_draw_no_notice(labels):
    assert dy.encode(labels).alphabet == tuple(sorted(set(labels)))


DAYS = pd.date_range("2021-03-01", periods=30)
SHUFFLED = np.random.default_rng(0).permutation(30)


@pytest.mark.parametrize(
    ("index", "notice"),
    [
        (DAYS[SHUFFLED], "sort_index"),
        (DAYS[::-1].tz_localize("UTC"), "sort_index"),
        (DAYS.to_period("D")[SHUFFLED], "sort_index"),
        (DAYS.strftime("%d.%m.%Y")[SHUFFLED], "sort_index"),
        (pd.Index(1990 + SHUFFLED, name="year"), "sort_index"),
        (pd.MultiIndex.from_product([[7, 8], DAYS[:15]]), "level=0"),
        (pd.MultiIndex.from_product([DAYS[:15], ["ann", "bob"]]), "level=1"),
        (DAYS, None),
        (DAYS.insert(3, pd.NaT)[:30], None),
        (pd.date_range("2021-10-31", periods=30, freq="20min", tz="Europe/Paris"), None),
        (pd.Index([f"{(20 + k // 4) % 24}:{k % 4 * 15:02}" for k in range(30)]), None),
        (pd.Index(SHUFFLED), None),
        (pd.MultiIndex.from_product([[2020, 2021, 2022], range(10)], names=["year", "month"]), None),
    ],
)
def test_an_index_that_shows_disorder_or_subjects_draws_a_notice(index, notice):
    with pytest.warns(dy.DyadnbWarning, match=notice) if notice else nullcontext():
        assert dy.encode(pd.Series(["up", "down"] * 15, index)).n == 30


def test_rounded_measurements_draw_a_notice():
    readings = np.random.default_rng(0).normal(5e4, 2e3, 100).round()
    with pytest.warns(dy.DyadnbWarning, match="bin them"):
        dy.encode(readings)
    assert dy.encode(readings, "labels").n == dy.encode(readings // 1000).n == 100
