"""Short records that are joined get what `segment` gives each of them."""

import pickle

import numpy as np
import pytest
from commands import segment
from handmade import written
from own_parts import LOSSES

import dyadnb as dy


def reads(seed, count=150):
    """Reads of many lengths and compositions. Some lack a base, and some have a change, an N or lower case."""
    rng, found = np.random.default_rng(seed), []
    for k in range(count):
        sizes = rng.integers(3, rng.choice([6, 100, 400]), 1 + (k % 4 == 0))
        text = "".join("".join(rng.choice(list("ACGT"), n, p=rng.dirichlet([2] * 4))) for n in sizes)
        text = "C" + (text.lower() if k % 7 == 0 else text) + "N" * (k % 11 == 0)
        found.append(dy.Record(f"r{k}", text.encode(), "dna"))
    return found


class ByLength:
    def resolve(self, problem, sizes):
        return 2 + np.log(problem.n) / 2 + problem.sequence.codes[-1]


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"penalty": 0},
        {"penalty": 2, "min_size": 3, "method": "exact"},
        {"penalty": dy.FalseAlarm(0.3), "alphabet": "gc"},
        {"penalty": ByLength()},
        {"penalty": lambda n_segments, problem: 3 * n_segments**1.2, "method": "dyadic"},
        {"n_segments": 2},
        {"scale": 1},
        {"loss": "likelihood"},
        {"loss": "likelihood", "penalty": dy.ModifiedBIC()},
        {"loss": LOSSES["separable"], "penalty": 2},
    ],
    ids=lambda options: ",".join(options),
)
@pytest.mark.filterwarnings("ignore::dyadnb.DyadnbWarning")
def test_results_are_those_of_segment_and_come_from_shared_tables(options):
    records = reads(0)
    found, expected = list(dy.segment_many(records, threads=1, **options)), []
    for seg, record in zip(found, records, strict=True):
        expected.append(alone := dy.segment(record, **options))
        assert seg == alone and list(seg.settings) == list(alone.settings)
        assert (seg.advice, dy.intervals(seg).tolist()) == (alone.advice, dy.intervals(alone).tolist())
        assert not any(part.flags.writeable for part in (seg.boundaries, seg.counts, seg.probabilities))
    assert pickle.loads(pickle.dumps(found)) == expected
    assert len({id(seg.counts.base) for seg in found}) < 0.8 * len(found)


@pytest.mark.parametrize(
    "options",
    [{"method": "auto"}, {"loss": dy.Likelihood(1)}, {"method": "dyadic"}, {"missing": "lowercase"}],
)
@pytest.mark.filterwarnings("ignore::dyadnb.DyadnbWarning")
def test_so_are_those_that_cannot_be_joined(options):
    records = reads(1, 60)
    assert list(dy.segment_many(records, **options)) == [dy.segment(record, **options) for record in records]


def test_records_of_different_kinds_keep_their_own_alphabets():
    rng = np.random.default_rng(2)
    kinds = [
        lambda y: "".join(np.array(list("ACGT"))[y]),
        lambda y: dy.Record("", "".join(np.array(list("ACGT"))[y]), "labels"),
        lambda y: dy.Record("", "".join(np.array(list("ACGT"))[y]), "protein"),
        lambda y: dy.Record("", "".join(np.array(list("ACGT"))[y]), origin=7),
        lambda y: y % 2,
        lambda y: y % 2 == 1,
        lambda y: dy.encode(y.tolist()),
    ]
    records = [kinds[k % len(kinds)](np.sort(rng.integers(0, 4, 40))) for k in range(200)]
    found, expected = list(dy.segment_many(records, threads=1)), list(map(dy.segment, records))
    assert found == expected and [repr(seg.alphabet) for seg in found] == [
        repr(seg.alphabet) for seg in expected
    ]


def test_a_penalty_that_fails_on_one_of_them_names_it():
    class Picky:
        def resolve(self, problem, sizes):
            return 9 / (problem.sequence.name != "r101")

    with pytest.raises(dy.DyadnbError, match="record 'r101': ZeroDivisionError"):
        list(dy.segment_many(reads(0), penalty=Picky()))


def test_the_command_writes_the_table_of_each_read(tmp_path):
    records, expected = reads(3), []
    (path := tmp_path / "a.fa").write_text("".join(f">{r.name}\n{r.data.decode()}\n" for r in records))
    for seg in map(dy.segment, records):
        low, high = dy.intervals(seg).T
        expected.append((seg, {"start_low": low, "start_high": high, "strength": dy.strengths(seg).round(4)}))
    assert segment(path, "--alphabet", "dna")[:2] == (0, written(expected, "tsv"))
