"""method="auto": what it chooses, and the data that it must survive."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from own_parts import chain, roots

import dyadnb as dy


def turning(seed, n=6000):
    """Equal shares of four symbols throughout, with more memory in the second half."""
    rng = np.random.default_rng(seed)
    return np.append(chain(rng, n // 2, 0.2), chain(rng, n // 2, 0.6))


def test_it_finds_a_change_in_the_order_of_the_symbols_alone():
    seg = dy.segment(turning(0), "auto")
    assert seg.change_points == pytest.approx([3000], abs=50)
    assert (seg.settings["method"], seg.settings["order"], seg.settings["scale"]) == ("auto", 1, 77)


@pytest.mark.parametrize("order", [0, 1, 2])
def test_it_chooses_the_order_of_the_source_and_finds_no_change(order):
    rng = np.random.default_rng(order)
    streams = [chain(rng, 6000, 0.5 * (order > 0)) for _ in range(max(order, 1))]
    seg = dy.segment(np.column_stack(streams).ravel(), "auto")  # two chains in turn have order 2
    assert (seg.loss_function, seg.n_segments) == (dy.Likelihood(order), 1)


@pytest.mark.parametrize(
    ("first", "second"), [("HT", "HHTT"), ("ABCD", "ADCB"), ("ABC", "ACB"), ("ABCDE", "AEDCB")]
)
def test_a_cycle_is_memory(first, second):
    y = np.array([*first * (600 // len(first)), *second * (600 // len(second))])
    rng = np.random.default_rng(7)
    # With no slips, one chain of order 2 would explain both cycles.
    y[rng.choice(1200, 24)] = rng.choice(y, 24)
    assert dy.segment(y, "auto").change_points == pytest.approx([600], abs=3)


def test_changes_in_composition_are_not_taken_for_memory():
    samples = np.random.default_rng(1).random((30, 8000)) < np.repeat([0.1, 0.9, 0.2, 0.7], 2000)
    assert sum(dy.segment(y, "auto").settings["order"] > 0 for y in samples) <= 3


@pytest.mark.parametrize(
    ("given", "parts"),
    [
        ({}, {}),
        ({"scale": 40}, {"penalty": dy.AtScale(40)}),
        ({"penalty": 9}, {"penalty": 9}),
        ({"n_segments": 3}, {"penalty": dy.Exactly(3)}),
        ({"loss": "least-squares"}, {"loss": None}),
        ({"loss": roots}, {"loss": roots}),
    ],
)
def test_each_argument_replaces_one_part(given, parts):
    y, parts = turning(2), {"penalty": dy.AtScale(), "loss": dy.Likelihood("bic")} | parts
    seg, spelled = dy.segment(y, "auto", **given), dy.select(y, dy.Exhaustive(), solver=dy.Refined(), **parts)
    assert (seg.boundaries.tolist(), seg.criterion) == (spelled.boundaries.tolist(), spelled.criterion)


def test_gaps_only_move_the_boundaries():
    y = turning(3)
    places = np.sort(np.random.default_rng(3).choice(9000, len(y), replace=False))
    gappy = np.full(9000, None)
    gappy[places] = y
    plain, seg = dy.segment(y, "auto"), dy.segment(gappy, "auto")
    assert seg.change_points.tolist() == places[plain.change_points].tolist() != []
    assert seg.criterion == pytest.approx(plain.criterion)


@pytest.mark.parametrize(
    "data",
    [
        "A",
        "AC",
        "ACGTTGCAAC",
        "A" * 10,
        "A" * 6000,
        "AC" * 3000,
        "NNANNNCN",
        [None, "x"],
        [f"x{k}" for k in range(9)],
    ],
    ids=lambda data: f"{data[:3]}-{len(data)}",
)
def test_a_scrap_or_a_sequence_with_nothing_to_find_gives_one_segment_and_no_warning(data):
    seg = dy.segment(data, "auto")
    assert seg.boundaries.tolist() == [0, len(data)] and np.isfinite(seg.criterion)
    assert dy.intervals(seg).shape == (0, 2) and dy.homogeneity_test(seg, 0, n_permutations=19).pvalue > 0


def test_thousands_of_labels_are_pooled_for_the_loss_and_kept_in_the_result():
    rng, p = np.random.default_rng(4), 1 / np.arange(1, 5001)
    y = rng.choice(5000, 12_000, p=p / p.sum())
    y[7000:] = np.where(y[7000:] < 20, 19 - y[7000:], y[7000:])
    seg = dy.segment(y, "auto")
    assert seg.change_points == pytest.approx([7000], abs=25) and seg.loss_function.max_symbols == 600
    assert seg.counts.sum(axis=0).tolist() == np.unique(y, return_counts=True)[1].tolist()


def test_each_of_many_records_gets_its_own_order_and_scale():
    records = {"memory": turning(5), "none": np.random.default_rng(5).integers(0, 4, 900), "scrap": [1, 2]}
    with ThreadPoolExecutor(2) as pool:
        found = list(dy.segment_many(records, pool, method="auto"))
    assert [(seg.settings["order"], seg.settings["scale"]) for seg in found] == [(1, 77), (0, 30), (0, 1)]
    assert [seg.criterion for seg in found] == [dy.segment(y, "auto").criterion for y in records.values()]


def test_only_the_default_on_dependent_symbols_advises_it():
    rng = np.random.default_rng(6)
    dependent, independent = chain(rng, 6000, 0.8), rng.random(6000) < np.repeat([0.2, 0.8], 3000)
    assert 'method="auto"' in dy.segment(dependent).advice
    others = dy.segment(independent), dy.segment(dependent, "auto"), dy.segment(dependent, penalty=5)
    assert [seg.advice for seg in others] == [""] * 3


def test_a_few_clean_blocks_are_segments_and_not_a_chain_that_seldom_switches():
    seg = dy.segment(["AA"] * 300 + ["AB"] * 300 + ["AA"] * 300, "auto")
    assert seg.change_points.tolist() == [300, 600] and "not taken for memory" in seg.settings["why"]


@pytest.mark.parametrize("n", [3000, 9000])
def test_it_finds_where_every_label_of_a_chain_is_replaced(n):
    y = chain(np.random.default_rng(8), n, 0.4) + 4 * (np.arange(n) >= n // 3)
    assert dy.segment(y, "auto").change_points == pytest.approx([n // 3], abs=2)


def test_short_memory_is_kept_beside_strong_changes_in_composition():
    rng = np.random.default_rng(9)
    y = np.repeat(rng.random(4000) < np.repeat([0.15, 0.85], 2000), rng.choice([1, 2], 4000, p=[0.8, 0.2]))
    assert dy.segment(y, "auto").n_segments == 2


def test_the_spelling_of_one_off_labels_makes_no_change():
    rng = np.random.default_rng(10)
    common = rng.choice(list("abc"), 6000).tolist()
    rising = [f"id{k:05}" if k % 4 == 0 else label for k, label in enumerate(common)]
    respelt = [label[::-1] for label in rising]
    first, second = (dy.segment(y, "auto") for y in (rising, respelt))
    assert first.n_segments == 1 and first.criterion == pytest.approx(second.criterion)


def test_changes_that_were_taken_for_noise_draw_advice_that_helps():
    y = np.random.default_rng(11).random(30_000) < np.resize([0.2, 0.8], 100).repeat(300)
    seg = dy.segment(y, "auto")
    assert seg.n_segments == 1 and "smaller scale" in seg.advice
    assert dy.segment(y, "auto", scale=150).n_segments == 100
    assert dy.segment(np.random.default_rng(11).permutation(y), "auto").advice == ""


def test_a_larger_scale_gives_no_more_segments_of_lambda():
    phage = dy.encode(dy.phage_lambda())
    with pytest.warns(dy.DyadnbWarning, match="acts as 4850"):
        sizes = [dy.segment(phage, "auto", scale=300 * 2**k).n_segments for k in range(7)]
    assert sizes == sorted(sizes, reverse=True) and sizes[0] > sizes[-1] > 1


def test_lambda_keeps_its_changes_when_trimmed_or_read_from_the_other_strand():
    text = dy.phage_lambda().data.decode()
    found = dy.segment(text, "auto").change_points
    other = len(text) - dy.segment(text[::-1].translate(str.maketrans("ACGT", "TGCA")), "auto").change_points
    assert other[::-1] == pytest.approx(found, abs=300)
    assert dy.segment(text[130:], "auto").change_points + 130 == pytest.approx(found, abs=300)


def test_an_order_that_cannot_be_counted_is_refused_before_any_work():
    for text in ("ACGT" * 50, "A" * 200):
        with pytest.raises(dy.DyadnbError, match="Lower the order"):
            dy.segment(text, loss=dy.Likelihood(10**12))


@pytest.mark.parametrize("count", [0, 0.25, 1, 2.5, 2**15 - 0.5, 2**15, 1e12])
def test_the_likelihood_takes_counts_that_are_not_whole(count):
    assert dy.Likelihood.term(count) == pytest.approx(count * np.log(count or 1))
    assert dy.Likelihood()([count, count]) == pytest.approx(2 * count * np.log(2))
    assert np.isnan(dy.Likelihood.term(-1.0 - count))
