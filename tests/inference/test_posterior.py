"""The posterior, against a sum over all partitions."""

import math
import pickle
from collections import Counter
from itertools import pairwise

import brute_force as brute
import numpy as np
import pytest

import dyadnb as dy


def every_partition(y, order, min_size, hazard, a):
    """Each partition's probability, from the urn that draws a segment's symbols one by one."""
    words = [tuple(y[i - order : i + 1]) if i >= order else () for i in range(len(y))]
    totals, contexts = Counter(words), Counter(word[:-1] for word in words if word)

    def marginal(start, stop):
        seen, chance = [], 1.0
        for word in filter(None, words[start:stop]):
            alike = [other for other in seen if other[:-1] == word[:-1]]
            chance *= (alike.count(word) + a * totals[word] / contexts[word[:-1]]) / (len(alike) + a)
            seen.append(word)
        return chance

    weights = {
        tuple(cuts): (hazard / (1 - hazard)) ** len(cuts) * math.prod(marginal(*s) for s in pairwise(cuts))
        for cuts in brute.built_on(range(len(y) + 1))
        if min(np.diff(cuts)) >= min_size
    }
    total = sum(weights.values())
    return {cuts: weight / total for cuts, weight in weights.items()}


@pytest.mark.parametrize(("order", "min_size"), [(0, 1), (0, 3), (1, 1), (1, 2)])
def test_it_is_the_sum_over_all_partitions(order, min_size):
    rng = np.random.default_rng(order + min_size)
    for _ in range(3):
        y = rng.permutation([0, 0, 0, 0, 1, 1, 1, 2, 2, 2])
        post = dy.posterior(dy.segment(y, loss=dy.Likelihood(order), min_size=min_size))
        expected = every_partition(y, order, min_size, post.hazard, post.concentration)
        assert post.exact and "exact" in repr(post)
        for start in range(11):
            for stop in range(start, 11):
                holding = sum(p for cuts, p in expected.items() if any(start <= t < stop for t in cuts[1:-1]))
                assert post.probability(start, stop) == pytest.approx(holding, abs=1e-12)
        sizes = np.bincount([len(cuts) - 1 for cuts in expected], list(expected.values()))
        assert np.allclose(np.append(post.size_probabilities(), np.zeros(11))[: len(sizes)], sizes)
        assert post.expected_changes == pytest.approx(sizes @ np.arange(len(sizes)) - 1)
        drawn = Counter(tuple(cuts.tolist()) for cuts in post.sample(4000, rng))
        assert drawn.keys() <= expected.keys()
        assert max(abs(drawn[cuts] / 4000 - p) for cuts, p in expected.items()) < 0.03


def test_the_mean_averages_each_partitions_estimate():
    y, a = np.array([0, 0, 0, 1, 0, 1, 1, 2, 2]), 1.5
    expected, rows = np.zeros((9, 3)), np.eye(3)[y]
    for cuts, p in every_partition(y, 0, 1, 0.2, a).items():
        for start, stop in pairwise(cuts):
            expected[start:stop] += p * (rows[start:stop].sum(0) + a * rows.mean(0)) / (stop - start + a)
    assert np.allclose(dy.posterior(dy.segment(y), hazard=0.2, concentration=a).fitted(), expected)


@pytest.mark.parametrize("n_segments", [1, 8, 400])
def test_cells_come_close_to_the_exact_sum_whatever_the_result_found(n_segments):
    y = dy.theory.sample(dy.theory.stand_in("s_f", 2000).signal, 0)
    seg, prior = dy.segment(y, n_segments=n_segments), {"hazard": 0.005, "concentration": 8}
    exact, close = (dy.posterior(seg, n_cells=n_cells, **prior) for n_cells in (2000, 512))
    assert exact.exact and not close.exact and "cells" in repr(close)
    assert close.cells[0] == 0 and close.cells[-1] == 2000 and len(close.cells) < 1200
    assert np.abs(exact.windows(25)[1] - close.windows(25)[1]).max() < 0.1
    assert np.abs(exact.fitted() - close.fitted()).mean() < 0.003
    assert close.expected_changes == pytest.approx(exact.expected_changes, rel=0.05)


def test_a_long_sequence_with_many_changes():
    rng = np.random.default_rng(0)
    y = rng.random(400_000) < np.tile(np.repeat([0.2, 0.8], 500), 400)
    post = dy.posterior(dy.segment(y, min_size=50))
    changes = np.arange(500, 400_000, 500)
    assert post.probability(changes - 30, changes + 30).mean() > 0.99
    assert post.probability(changes + 100, changes + 400).mean() < 0.2  # the prior gives 0.45
    sizes = post.size_probabilities()
    assert sizes @ np.arange(len(sizes)) == pytest.approx(post.expected_changes + 1, abs=0.5)
    assert min(np.diff(cuts).min() for cuts in post.sample(20, 0)) >= 50


def test_it_finds_a_sharp_change_that_the_result_lacks():
    post = dy.posterior(dy.segment("A" * 77_777 + "C" * 100_000, n_segments=1))
    assert post.probability(77_777, 77_778) > 0.9 and post.expected_changes < 1.1


def test_gaps_move_the_answers_and_nothing_else():
    whole, gapped = (dy.posterior(dy.segment(text)) for text in ("AAAAACCCCC", "NAAAAANNNCCCNCC"))
    places = np.array([1, 2, 3, 4, 5, 9, 10, 11, 13, 14])
    assert np.allclose(gapped.windows(1)[1][places], whole.windows(1)[1])
    assert gapped.probability(6, 9) == 0 and gapped.probability(-5, 99) == whole.probability(0, 10)
    assert np.allclose(gapped.fitted()[places], whole.fitted())
    assert np.allclose(gapped.fitted()[6:9], whole.fitted()[4])
    for plain, moved in zip(whole.sample(9, 0), gapped.sample(9, 0), strict=True):
        assert moved.tolist() == [0, *places[plain[1:-1]], 15]


def test_a_region_keeps_its_coordinates(tmp_path):
    (path := tmp_path / "a.fa").write_text(">a\n" + "A" * 150 + "C" * 150 + "\n")
    [record] = dy.read(path, region="a:106-200")
    post = dy.posterior(dy.segment(record))
    assert post.windows(50)[0].tolist() == [105, 150, 200] and post.probability(150, 151) > 0.9
    assert len(post.fitted()) == 95 and post.sample(rng=0)[0][[0, -1]].tolist() == [105, 200]


def test_excess_noise_is_not_taken_for_changes():
    rng = np.random.default_rng(0)
    y = rng.random(60_000) < np.repeat(rng.uniform(0.2, 0.8, 1500), 40)
    assert dy.posterior(dy.segment(y)).expected_changes > 100
    assert dy.posterior(dy.segment(y, "auto")).expected_changes < 2


@pytest.mark.parametrize("text", ["A", "AAAA", "A" * 2000])
def test_one_symbol_has_no_change(text):
    post = dy.posterior(dy.segment(text, alphabet="labels"))
    assert post.probability(0, len(text)) == 0 and post.size_probabilities().tolist() == [0, 1]
    assert (post.fitted() == 1).all() and post.sample()[0].tolist() == [0, len(text)]


def test_a_pickled_result_needs_its_data_and_a_posterior_does_not():
    seg = dy.segment(text := "AB" * 30 + "B" * 30)
    stored, post = pickle.loads(pickle.dumps((seg, dy.posterior(seg))))
    with pytest.raises(dy.DyadnbError, match="data="):
        dy.posterior(stored)
    assert np.array_equal(dy.posterior(stored, data=text).fitted(), post.fitted())


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda seg: dy.posterior("AB"), "needs a Segmentation"),
        (lambda seg: dy.posterior(seg, hazard=1), "between 0 and 1"),
        (lambda seg: dy.posterior(seg, concentration=0), "concentration is 0"),
        (lambda seg: dy.posterior(seg, n_cells=0), "n_cells"),
        (lambda seg: dy.posterior(seg).probability(3, 2), "Swap"),
        (lambda seg: dy.posterior(seg).probability(0.5, 2), "whole numbers"),
        (lambda seg: dy.posterior(seg).probability([0, 1], [1, 2, 3]), "as many"),
        (lambda seg: dy.posterior(seg).windows(0), "width"),
        (lambda seg: dy.posterior(seg).sample(1, "x"), "rng"),
    ],
)
def test_bad_requests_are_refused(call, message):
    with pytest.raises(dy.DyadnbError, match=message):
        call(dy.segment("AABB"))


def test_a_whitened_result_is_judged_on_its_rows():
    rng = np.random.default_rng(0)
    is_gc = rng.random(60_000) < np.where(np.cumsum(rng.random(60_000) < 0.025) % 2, 0.8, 0.2)
    noise = np.where(is_gc, rng.integers(1, 3, 60_000), 3 * rng.integers(0, 2, 60_000))
    quiet = np.where((noise == 0) & (np.arange(60_000) >= 25_000) & (rng.random(60_000) < 0.2), 3, noise)
    flat, changed = (dy.segment(y, loss=dy.Whitened()) for y in (noise, quiet))
    assert dy.posterior(flat).probability(0, 60_000) < 0.5
    post = dy.posterior(changed)
    assert post.probability(23_000, 27_000) > 0.9 and post.expected_changes < 1.5 and not post.exact
    assert np.abs(post.fitted() - changed.fitted()).mean() < 0.005
    pvalues = [dy.homogeneity_test(seg, rng=0, n_permutations=99).pvalue for seg in (flat, changed)]
    assert pvalues[0] > 0.05 and pvalues[1] == 0.01
