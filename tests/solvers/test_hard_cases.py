"""Data and penalties that mislead an approximate search, at lengths where the default is not exact."""

import math

import brute_force as brute
import numpy as np
import pandas as pd
import pytest

import dyadnb as dy

N = 18_000
both_losses = pytest.mark.parametrize("loss", ["least-squares", "likelihood"])


def periodic(rng):
    """A repeated motif, or blocks of one symbol, with some positions redrawn."""
    n_symbols, width = int(rng.choice([2, 4, 20])), int(rng.choice([1, 2, 3, 5, 8]))
    y = np.resize(rng.integers(0, n_symbols, rng.integers(2, 40)).repeat(width), N + rng.integers(1000))
    return np.where(rng.random(len(y)) < rng.uniform(0, 0.3), rng.integers(0, n_symbols, len(y)), y)


def short_runs(rng, n_symbols, length):
    """Noise with twelve runs of one label each, and the boundaries that set them apart."""
    y, starts = rng.integers(0, n_symbols, N), np.arange(1, 13) * 900 + rng.integers(0, 500, 12)
    for start in starts:
        y[start : start + length] = rng.integers(n_symbols)
    return y, sorted([0, *starts, *(starts + length), N])


def stepped(rng, n_segments, n_symbols=4):
    """Equally long segments, each with its own distribution."""
    laws = rng.dirichlet(np.full(n_symbols, 0.7), n_segments)
    return np.concatenate([rng.choice(n_symbols, N // n_segments, p=p) for p in laws])


@both_losses
def test_the_default_is_never_worse_than_no_cut(loss):
    rng = np.random.default_rng(0)
    for _ in range(30):
        y, penalty = periodic(rng), rng.choice([None, rng.uniform(1, 8)])
        seg, whole = dy.segment(y, penalty=penalty, loss=loss), dy.segment(y, n_segments=1, loss=loss)
        assert seg.criterion <= whole.loss + seg.penalty.c + 1e-6


@pytest.mark.parametrize(("n_symbols", "length"), [(100, 6), (300, 5), (300, 9), (800, 6)])
def test_short_runs_among_many_labels_are_found(n_symbols, length):
    y, planted = short_runs(np.random.default_rng(n_symbols), n_symbols, length)
    seg = dy.segment(y, penalty=(c := 1.5))
    whole = brute.loss(y, [0, N]) + c
    possible = whole - brute.loss(y, planted) - c * (len(planted) - 1)
    assert whole - seg.criterion >= 0.99 * possible > 0


@pytest.mark.parametrize("loss", [None, dy.Likelihood(), dy.Likelihood("bic")], ids=repr)
@pytest.mark.parametrize("penalty", [None, 2.0, dy.AtScale(), dy.ModifiedBIC()], ids=repr)
def test_unused_categories_change_nothing(loss, penalty):
    y = 100 * stepped(np.random.default_rng(1), 40, 6)
    plain, padded = (
        dy.segment(pd.Categorical(y, categories), penalty=penalty, loss=loss)
        for categories in (np.unique(y), range(700))
    )
    assert len(padded.alphabet) == 700 and plain.n_segments > 1
    assert padded.boundaries.tolist() == plain.boundaries.tolist()
    assert padded.criterion == pytest.approx(plain.criterion)


@pytest.mark.filterwarnings("ignore:The slope heuristic")
@pytest.mark.parametrize("shape", [None, dy.LogHybrid(2.5, 1)], ids=["pen2", "pen1"])
def test_the_hybrid_does_not_take_real_changes_for_the_jump(shape):
    rng, signal = np.random.default_rng(2), dy.theory.stand_in("s_f").signal
    second = dy.SlopeHeuristic() if shape is None else dy.SlopeHeuristic(shape)
    sizes = [dy.hybrid(dy.theory.sample(signal, rng), second=second).n_segments for _ in range(20)]
    assert sizes.count(1) <= 3 and 5 <= np.median(sizes) <= 12


def in_logs(d, problem):
    return d * math.log(problem.n) - math.lgamma(d + 1)


@pytest.mark.parametrize("method", ["refined", "dyadic"])
@pytest.mark.parametrize(
    "overflowing",
    [
        lambda d, problem: math.log(float(problem.n) ** d) - math.lgamma(d + 1),
        lambda d, problem: np.log(np.float64(problem.n) ** d) - math.lgamma(d + 1),
    ],
    ids=["math", "numpy"],
)
@pytest.mark.filterwarnings("ignore:overflow encountered")
def test_an_overflow_is_reported_only_if_it_bounds_the_winner(method, overflowing):
    rng = np.random.default_rng(3)
    with pytest.warns(dy.DyadnbWarning, match="overflows from 73 segments"):  # 18,000**73 > 1.8e308
        dy.segment(stepped(rng, 150), method, overflowing)
    y = stepped(rng, 3)
    assert dy.segment(y, method, overflowing).n_segments == dy.segment(y, method, in_logs).n_segments


class Wrapped:
    """A solver of one's own that passes on every attribute of another."""

    def __init__(self, solver):
        self.solver = solver

    def __getattr__(self, name):
        return getattr(self.solver, name)


class Delegating:
    """A solver of one's own that has nothing but `solve`."""

    def __init__(self, solver):
        self.solve = solver.solve


class Flat:
    c = 6.0

    def __call__(self, n_segments, problem):
        return 6.0 * n_segments


def five(n_segments, problem):
    return 0.0 if n_segments == 5 else math.inf


@pytest.mark.parametrize(
    ("built_in", "own"),
    [
        ((dy.Exactly(5), dy.Refined()), (five, dy.Refined())),
        ((dy.Linear(6), dy.Refined()), (Flat(), dy.Refined())),
        ((dy.LogHybrid(2.5, 1), dy.Refined()), (lambda d, p: dy.LogHybrid(2.5, 1)(d, p), dy.Refined())),
        ((dy.FalseAlarm(), dy.Refined()), (dy.FalseAlarm(), Delegating(dy.Refined()))),
        ((dy.Exactly(5), dy.Refined()), (dy.Exactly(5), Delegating(dy.Refined()))),
        ((dy.SlopeHeuristic(), dy.Refined()), (dy.SlopeHeuristic(), Wrapped(dy.Refined()))),
        ((dy.Linear(6), None), (dy.Linear(6), Delegating(dy.ShortestPath()))),
    ],
)
@pytest.mark.filterwarnings("ignore:The slope heuristic")
def test_a_part_of_one_s_own_gets_the_answer_of_a_built_in_one(built_in, own):
    y = stepped(np.random.default_rng(4), 12)
    first, second = (dy.select(y, dy.Exhaustive(), *parts) for parts in (built_in, own))
    assert second.boundaries.tolist() == first.boundaries.tolist()


def test_a_steady_drift_which_defeats_pruning_still_gets_nearly_all_of_the_gain():
    y = np.diff((np.linspace(0, 1, 20_001) ** 2 * 10_000).astype(int))
    near, exact = (dy.segment(y, method, 2.0) for method in ("refined", "exact"))
    assert 0 <= near.criterion - exact.criterion < 0.001 * (dy.encode(y).loss([0, len(y)]) - exact.criterion)


@both_losses
def test_the_default_is_one_call_of_select(loss):
    y = stepped(np.random.default_rng(5), 30)
    seg, spelled = (
        dy.segment(y, loss=loss),
        dy.select(y, dy.Exhaustive(), dy.FalseAlarm(), dy.Refined(), loss=loss),
    )
    assert (seg.boundaries.tolist(), seg.criterion) == (spelled.boundaries.tolist(), spelled.criterion)


@both_losses
@pytest.mark.parametrize("penalty", [dy.ModifiedBIC(), dy.Multiscale()], ids=repr)
def test_with_costs_of_lengths_it_gets_nearly_all_of_the_optimum_s_gain(loss, penalty):
    y = stepped(np.random.default_rng(6), 60)
    near, exact = (dy.segment(y, method, penalty, loss=loss) for method in ("refined", "exact"))
    whole = dy.segment(y, n_segments=1, loss=loss).loss
    assert -1e-6 <= near.criterion - exact.criterion <= 0.01 * (whole - exact.criterion)
