"""One model for all the records."""

import io
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from commands import bases, fasta, segment
from own_parts import chain

import dyadnb as dy

RECORDS = {f"r{k}": bases(k, 500 + 40 * k) for k in range(12)}


@pytest.mark.parametrize("method", ["refined", "exact", "dyadic", "auto"])
def test_each_record_gets_the_loss_and_the_penalty_of_all_of_them(method):
    whole = dy.segment("".join(RECORDS.values()), method)
    found = list(dy.segment_many(RECORDS, method=method, together=True))
    for seg, (name, text) in zip(found, RECORDS.items(), strict=True):
        alone = dy.segment(text, method, whole.penalty, loss=whole.loss_function)
        assert (seg.name, seg.penalty, seg.criterion) == (name, whole.penalty, alone.criterion)
        assert dy.intervals(seg).tolist() == dy.intervals(alone).tolist()
    with ThreadPoolExecutor(2) as pool:
        assert list(dy.segment_many(RECORDS, pool, method=method, together=True)) == found


def test_records_too_short_to_show_their_memory_learn_it_together():
    records = np.split(chain(np.random.default_rng(0), 6000, 0.7), 100)
    apart, together = (list(dy.segment_many(records, method="auto", together=flag)) for flag in (False, True))
    assert sum(seg.n_segments > 1 for seg in together) <= 5 < sum(seg.n_segments > 1 for seg in apart)
    two = dy.segment_many(records, method="auto", n_segments=2, together=True)
    assert {(seg.n_segments, seg.settings["order"]) for seg in two} == {(2, 1)}


def test_they_share_one_alphabet_and_keep_their_gaps():
    records = [["b"] * 30 + [None] * 5 + ["c"] * 20, [], ["a", "b"] * 9]
    with pytest.warns(dy.DyadnbWarning, match="record 2: Skipped"):
        first, last = dy.segment_many(records, together=True)
    assert first.alphabet == last.alphabet == ("a", "b", "c") and first.n_missing == 5
    assert (first.counts.tolist(), last.counts.tolist()) == ([[0, 30, 0], [0, 0, 20]], [[9, 9, 0]])


def test_one_record_or_none_has_nothing_to_share():
    assert list(dy.segment_many([RECORDS["r0"]], together=True)) == [dy.segment(RECORDS["r0"])]
    assert not list(dy.segment_many([], together=True))


@pytest.mark.parametrize(
    ("records", "options", "message"),
    [
        (["ACGT", "WWSS"], {}, "record 2: Its alphabet is labels, but that of record 1 is dna"),
        (["ACGT", [0.5]], {}, "record 2: "),
        (["ACGT", "ACGT"], {"scale": 3, "penalty": 2}, "only one of scale"),
        (["ACGT", "ACGT"], {"scale": 3, "n_segments": 2}, "only one of scale"),
        (["ACGT", "ACGT"], {"scale": 3, "penalty": 2, "method": "islands"}, "only one of scale"),
        (["ACGT", "ACGT"], {"min_size": "3"}, "min_size must be"),
        (["ACGT", "ACGT"], {"method": "best"}, "method must be"),
    ],
)
@pytest.mark.filterwarnings("ignore::dyadnb.DyadnbWarning")
def test_refusals_name_their_cause(records, options, message):
    with pytest.raises(dy.DyadnbError, match=message):
        list(dy.segment_many(records, together=True, **options))


def test_the_command_reads_standard_input_and_keeps_scraps(tmp_path, monkeypatch):
    path = fasta(tmp_path / "a.fa", **RECORDS, scrap="ACGT")
    words = "--method", "auto", "--together", "--min-size", 20
    found = segment(path, *words)
    monkeypatch.setattr(sys, "stdin", io.StringIO(path.read_text()))
    assert segment("-", *words) == found and found.status == 0 and found.rows[-1][:3] == ["scrap", "0", "4"]


def test_the_sample_stands_for_the_whole_file_and_memory_does_not_grow():
    class Shares:
        def resolve(self, problem, sizes):
            return 100 + problem.frequencies[0]

    def run(count):
        records = ((b"A" if 4 * k >= 3 * count else b"C") * 2**21 for k in range(count))
        tracemalloc.start()
        results = dy.segment_many(records, method="dyadic", penalty=Shares(), together=True)
        constants = {seg.penalty.c for seg in results}
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return constants, peak

    (few, low), (many, high) = run(12), run(36)
    assert few == many == {100.25} and high < low + 2**21


def test_a_scrap_is_segmented_under_the_whitening_of_the_others():
    genome = dy.phage_lambda().data
    found = list(dy.segment_many([genome, "A", "ACG", "ACGTN" * 9], method="auto", together=True))
    assert (
        isinstance(found[0].loss_function, dy.Whitened) and [seg.n_segments for seg in found[1:]] == [1] * 3
    )


def test_a_change_in_a_record_shorter_than_the_scale_has_an_interval():
    genome = dy.phage_lambda().data
    records = [genome, genome[3000:5000] + genome[23_000:25_000]]
    options = {"loss": dy.Whitened(4800, 0), "penalty": 3}
    _, seg = dy.segment_many(records, method="auto", together=True, **options)
    low, high = dy.intervals(seg).T
    assert ((low <= 2000) & (high >= 2000)).any()


def contigs():
    """Twelve contigs of a host, and among them one that is foreign."""
    rng, host, guest = np.random.default_rng(1), [0.3, 0.2, 0.2, 0.3], [0.1, 0.4, 0.4, 0.1]
    return {f"c{k}": "".join(rng.choice(list("ACGT"), 300, p=guest if k == 5 else host)) for k in range(13)}


def test_islands_and_regimes_are_shared_unless_asked_not_to():
    def mostly(method, **options):
        found = dy.segment_many(contigs(), method=method, **options)
        return [round(np.average(seg.labels, weights=np.diff(seg.boundaries))) for seg in found]

    for method in ("islands", "regimes"):
        assert mostly(method) == [k == 5 for k in range(13)] and not any(mostly(method, together=False))
    assert not any(mostly("regimes", n_regimes=1))


def test_the_command_lists_islands_with_their_features_and_names_regimes(tmp_path):
    path = fasta(tmp_path / "a.fa", **contigs(), scrap="ACGT")
    (genes := tmp_path / "genes.bed").write_text("c5\t100\t200\tintegrase\nc6\t0\t50\tother\n")
    head, row = segment(path, "--method", "islands", "--annotations", genes, "--min-size", 9).rows
    assert (row[0], row[head.index("features")]) == ("c5", "integrase")
    assert segment(path, "--method", "islands", "--no-together", "--min-size", 99, "--format", "bed")[:2] == (
        0,
        "",
    )
    track = segment(path, "--method", "regimes", "--n-regimes", 2, "--format", "bed").rows
    assert {row[0] for row in track if row[3] == "regime_1"} == {"c5"}
    for words, message in [
        (["--n-regimes", 2], "--n-regimes is for --method regimes"),
        (["--method", "islands", "--n-segments", 2], "--method islands takes no --n-segments"),
        (["--method", "islands", "--annotations", genes, "--format", "bed"], "Add --plot"),
    ]:
        assert message in segment(path, *words).said[-1]


@pytest.mark.parametrize("method", ["auto", "islands"])
def test_many_short_records_of_labels_keep_their_changes(method):
    rng = np.random.default_rng(3)
    records = rng.choice(3, (100, 500), p=[0.6, 0.3, 0.1])
    records[::2, 200:300] = rng.choice(3, (50, 100), p=[0.1, 0.3, 0.6])
    sizes = [seg.n_segments for seg in dy.segment_many(records, method=method, together=True)]
    assert sizes[::2].count(3) >= 40 and sizes[1::2].count(1) >= 48
