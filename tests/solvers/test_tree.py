"""The tree kernel against plain recursion and against the algorithm on listed edges."""

from fractions import Fraction

import brute_force as brute
import numpy as np
import pytest

import dyadnb as dy


def test_the_tree_and_its_listed_edges_give_the_answer_of_plain_recursion():
    rng = np.random.default_rng(0)
    for _ in range(60):
        y, c = brute.sample(rng, 1, 70), Fraction(int(rng.integers(0, 31)), 10)
        sequence, tree, expected = dy.encode(y), dy.DyadicTree(len(y)), brute.folded(y, c)
        for graph in (tree, tree.explicit()):
            assert dy.ShortestPath().solve(sequence, graph, dy.Linear(float(c))).tolist() == expected


@pytest.mark.parametrize(("n", "symbols"), [(4096, 2), (4097, 4), (12_345, 20), (9000, 200), (9000, 700)])
def test_blocks_join_up_for_any_length_and_alphabet(n, symbols):
    y = brute.sample(np.random.default_rng(n), n, n, [symbols])
    for c in (Fraction(9, 10), Fraction(3, 2)):
        assert dy.segment(y, "dyadic", float(c)).boundaries.tolist() == brute.folded(y, c)


@pytest.mark.parametrize("min_size", [3, 100, 5000])
def test_min_size_across_blocks(min_size):
    y = brute.sample(np.random.default_rng(5), 30_000, 30_000)
    sequence, tree = dy.encode(y), dy.DyadicTree(len(y), min_size)
    found, listed = (dy.ShortestPath().solve(sequence, g, dy.Linear(0.8)) for g in (tree, tree.explicit()))
    assert found.tolist() == listed.tolist() and np.diff(found).min() >= min_size


@pytest.mark.filterwarnings("ignore:The slope heuristic found no drop")
def test_counts_whose_squares_pass_32_bits_do_not_overflow():
    y = np.repeat(np.array([0, 1], np.uint8), 2**21)
    for method in ("dyadic", "hybrid", "refined"):
        seg = dy.segment(y, method, 5)
        assert seg.change_points.tolist() == [2**21] and seg.loss == 0


def test_the_loss_of_the_longest_sequence_does_not_overflow():
    assert dy.encode([0, 1]).losses(np.array([[2**32, 0], [2**31, 2**31]])).tolist() == [0, 2**31]


@pytest.mark.parametrize(("n", "symbols"), [(2**14, 2), (2**14 + 4099, 4), (2**14 + 1, 200)])
def test_a_staircase_from_one_pass_is_that_of_separate_passes(n, symbols):
    y = dy.encode(brute.sample(np.random.default_rng(n), n, n, [symbols]))
    evidence = dy.segment(y, "dyadic").penalty.evidence
    assert list(evidence.sizes) == [dy.segment(y, "dyadic", c).n_segments for c in evidence.constants]
