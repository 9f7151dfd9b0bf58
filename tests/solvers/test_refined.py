"""The default method against the exact one."""

import math

import brute_force as brute
import numpy as np
import pytest

import dyadnb as dy

LAMBDA = dy.encode(dy.phage_lambda())


def gain(seg, sequence):
    return sequence.loss([0, sequence.n]) - seg.criterion + seg.penalty_value / seg.n_segments


@pytest.mark.parametrize(
    ("request_", "share"),
    [
        ({}, 0.995),
        ({"penalty": 5}, 0.99),
        ({"penalty": 3}, 0.95),
        ({"penalty": 5, "min_size": 700}, 0.99),
        ({"n_segments": 2}, 0.999999),
        ({"n_segments": 13}, 0.99),
        ({"n_segments": 20, "min_size": 1500}, 0.98),
        ({"penalty": lambda d, problem: 0.3 * d * d}, 0.99),
    ],
)
def test_it_gets_nearly_all_of_the_optimum_s_gain_on_real_dna(request_, share):
    near, exact = (dy.segment(LAMBDA, method, **request_) for method in ("refined", "exact"))
    assert near.criterion >= exact.criterion - 1e-6
    assert gain(near, LAMBDA) >= share * gain(exact, LAMBDA)


def test_a_contig_is_solved_exactly():
    for start in range(0, 32_000, 4000):
        y = LAMBDA.codes[start : start + 16_000]
        assert dy.segment(y, penalty=3).criterion == dy.segment(y, "exact", 3).criterion


def test_a_short_sequence_is_solved_exactly():
    rng = np.random.default_rng(0)
    for _ in range(10):
        y, c = brute.sample(rng, 10, 500), rng.uniform(0, 5)
        assert dy.segment(y, penalty=c).criterion == pytest.approx(brute.unpruned(y, c))


@pytest.mark.parametrize(
    "data", ["A" * 6000, "AC" * 3000, LAMBDA.codes[:6000]], ids=["constant", "period", "dna"]
)
@pytest.mark.parametrize(("size", "min_size"), [(1, 1), (2, 1), (7, 857), (60, 100), (700, 3), (6000, 1)])
def test_any_possible_number_of_segments_is_met(data, size, min_size):
    seg = dy.segment(data, n_segments=size, min_size=min_size)
    assert seg.n_segments == size and np.diff(seg.boundaries).min() >= min_size


def test_a_long_sequence_is_not_cut_where_its_pieces_meet():
    y = np.random.default_rng(1).integers(0, 4, 12_000_000, dtype=np.uint8)
    y[7_000_001:] //= 2
    y[2**23 - 30 : 2**23 + 30] = 3  # a short run, across the end of a thread's share
    change, *run = dy.segment(y).change_points
    assert abs(change - 7_000_001) < 20 and run == [2**23 - 30, 2**23 + 30]


@pytest.mark.parametrize(("c", "min_size"), [(1.5, 1), (3, 5)])
def test_thousands_of_changes_are_selected_in_pieces_that_join_up(c, min_size):
    rng = np.random.default_rng(0)
    y = rng.random(600_000) < rng.random(20_000).repeat(30)
    near, exact = (dy.segment(y, method, c, min_size=min_size) for method in ("refined", "exact"))
    assert near.n_segments > 8000 and np.diff(near.boundaries).min() >= min_size
    assert 0.99 <= gain(near, dy.encode(y)) / gain(exact, dy.encode(y)) <= 1 + 1e-9


@pytest.mark.parametrize("n_changes", [0, 100])
@pytest.mark.parametrize("request_", [{"penalty": 4}, {"penalty": 4, "min_size": 300}, {"n_segments": 12}])
def test_many_rows_of_real_numbers(n_changes, request_):
    rng = np.random.default_rng(n_changes)
    sizes = np.diff([0, *np.sort(rng.integers(0, 12_000, n_changes)), 12_000])
    vectors = rng.normal(size=(12_000, 9)) + rng.normal(0, 0.5, (n_changes + 1, 9)).repeat(sizes, axis=0)
    rows = dy.Rows.from_vectors(range(0, 120_001, 10), vectors)
    near, exact = (dy.select(rows, dy.Exhaustive(), solver=s, **request_) for s in (dy.Refined(), None))
    whole = rows.loss([0, rows.n]) + request_.get("penalty", 0)
    assert -1e-6 <= near.criterion - exact.criterion <= 0.01 * (whole - exact.criterion) + 1e-6


def test_the_penalty_sees_the_exhaustive_problem_in_every_round():
    seen = set()

    def spy(n_segments, problem):
        seen.add((problem.n, problem.max_segments))
        return 20 * n_segments**0.7

    dy.segment(LAMBDA, penalty=spy)
    assert seen == {(48_502, 48_502)}


@pytest.mark.parametrize("factor", [6, 60, 400])
def test_a_penalty_that_flattens_gets_the_lower_of_its_two_minima(factor):
    y = LAMBDA.codes[18_000:24_000]
    near, exact = (dy.segment(y, method, lambda d, p: factor * d**0.5) for method in ("refined", "exact"))
    assert near.n_segments == exact.n_segments and near.criterion == pytest.approx(exact.criterion)


def test_a_penalty_that_falls_again_ends_the_search():
    """Its hopes lie beyond the last corner, where a hurried search need not find a finer partition."""

    def counting(d, problem):
        ways = math.lgamma(problem.n) - math.lgamma(d) - math.lgamma(problem.n - d + 1)
        return 0.75 * (2 * d + 0.3 * ways)

    rng = np.random.default_rng(0)
    for _ in range(5):
        y = rng.permutation(LAMBDA.codes[:2000])
        near, exact = (dy.segment(y, method, counting) for method in ("refined", "exact"))
        assert near.criterion == pytest.approx(exact.criterion, abs=0.5)
