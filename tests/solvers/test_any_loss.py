"""Every loss and cost of lengths, with every solver on every shape of graph, against enumeration."""

import itertools
import math
from dataclasses import dataclass
from functools import cache
from types import SimpleNamespace

import brute_force as brute
import numpy as np
import pytest
from own_parts import COSTS, LOSSES, Marginal, WithLengths, slow_loss, total

import dyadnb as dy

pytestmark = pytest.mark.filterwarnings("ignore:The last .* cannot be cut")


@dataclass
class Listed:
    edges: list

    def graph(self, n):
        return dy.ExplicitGraph.from_edges(n, self.edges)


def collections(rng):
    """Data, a collection and all of its partitions, for each shape of graph."""
    y = brute.sample(rng, 1, 14)
    yield y, dy.Dyadic(), list(brute.dyadic(len(y)))
    y = brute.sample(rng, 1, 9)
    yield y, dy.Exhaustive(), list(brute.built_on(range(len(y) + 1)))
    y = brute.sample(rng, 10, 90)
    cuts = [0, *sorted(rng.choice(np.arange(1, len(y)), 7, replace=False).tolist()), len(y)]
    yield y, dy.BuiltOn(cuts), list(brute.built_on(cuts))
    edges = {(a, b) for a in cuts for b in cuts if a < b and rng.random() < 0.6}
    yield y, Listed(sorted(edges)), [p for p in brute.built_on(cuts) if set(itertools.pairwise(p)) <= edges]


def penalties(rng):
    """A linear penalty, and one that is not."""
    c, table = rng.uniform(0, 2), rng.uniform(0, 5, 20)
    others = [
        lambda d, problem: c * math.sqrt(d),
        lambda d, problem: c * d * d / 5,
        lambda d, problem: table[d],
        dy.Exactly(int(rng.integers(1, 6))),
    ]
    return dy.Linear(c), others[rng.integers(4)]


def criterion(piece, penalty, path):
    costs = penalty.cost(np.diff(path)).sum() if isinstance(penalty, WithLengths) else 0
    return total(piece, path) + penalty(len(path) - 1, None) + costs


def marginal_loss(y):
    """The loss of `y[start:stop]`, from the chance of each symbol given those before it."""
    y, r = list(y), len(set(y))

    @cache
    def piece(start, stop):
        return -sum(
            math.log((y[start:i].count(y[i]) + 0.5) / (i - start + r / 2)) for i in range(start, stop)
        )

    return piece


@pytest.mark.parametrize("name", [*LOSSES, "marginal"])
@pytest.mark.parametrize("cost", [None, *COSTS])
def test_the_best_partition_wins(name, cost):
    loss = LOSSES.get(name, Marginal())
    rng = np.random.default_rng(list(f"{name} {cost}".encode()))
    for y, collection, partitions in (case for _ in range(2) for case in collections(rng)):
        piece = slow_loss(name, y) if name in LOSSES else marginal_loss(y)
        min_size = int(rng.choice([1, 1, 2, 3]))
        allowed = [path for path in partitions if min(np.diff(path)) >= min_size]
        for plain in penalties(rng):
            penalty = plain if cost is None else WithLengths(plain, COSTS[cost])
            least = min((criterion(piece, penalty, path) for path in allowed), default=math.inf)
            solvers = [None, dy.Bellman(), dy.Sweep()]
            solvers += [dy.ShortestPath(), dy.Refined()] if isinstance(plain, dy.Linear) else []
            for solver in solvers:
                request = {"min_size": min_size, "loss": loss}
                if least == math.inf:
                    with pytest.raises(dy.DyadnbError):
                        dy.select(y, collection, penalty, solver, **request)
                    continue
                seg = dy.select(y, collection, penalty, solver, **request)
                assert seg.boundaries.tolist() in allowed
                assert criterion(piece, penalty, seg.boundaries) == pytest.approx(least, abs=1e-8)
                assert seg.criterion == pytest.approx(least, abs=1e-8)


def carrying(y, loss):
    """The sequence that a solver is handed."""
    seen = []
    solver = SimpleNamespace(solve=lambda sequence, graph, penalty: seen.append(sequence) or [0, graph.n])
    dy.select(y, dy.Exhaustive(), 1, solver, loss=loss)
    return seen[0]


def unpruned(sequence, c, cost, min_size):
    """The least criterion over all partitions, trying every start for every stop."""
    table = sequence.words.prefix_counts(np.arange(sequence.n + 1))
    least = np.append(0.0, np.full(sequence.n, np.inf))
    for stop in range(min_size, sequence.n + 1):
        starts = np.arange(stop - min_size + 1)
        least[stop] = (
            least[starts] + sequence.losses(table[stop] - table[starts]) + cost(stop - starts)
        ).min() + c
    return least[-1]


def folded(sequence, c, cost, min_size):
    """The least criterion over the dyadic partitions, a level at a time."""
    best, width = None, 1
    while best is None or len(best) > 1:
        edges = np.append(np.arange(0, sequence.n, width), sequence.n)
        whole = sequence.losses(sequence.words.counts(edges)) + cost(np.diff(edges)) + c
        whole[np.diff(edges) < min_size] = np.inf
        best = whole if best is None else np.minimum(whole, np.add.reduceat(best, np.arange(0, len(best), 2)))
        width *= 2
    return best[0]


@pytest.mark.parametrize("loss", [*LOSSES.values(), Marginal()], ids=[*LOSSES, "marginal"])
@pytest.mark.parametrize(("method", "slow", "n"), [("exact", unpruned, 400), ("dyadic", folded, 14_000)])
def test_pruning_loses_nothing(loss, method, slow, n):
    rng = np.random.default_rng(n)
    for cost in [None, *COSTS.values()]:
        y, c, min_size = brute.sample(rng, n // 2, n), rng.uniform(0.5, 5), int(rng.choice([1, 1, 3, 11]))
        sequence = carrying(y, loss)
        penalty = c if cost is None else WithLengths(dy.Linear(c), cost)
        least = slow(sequence, c, cost or np.zeros_like, min_size)
        seg = dy.segment(y, method, penalty, min_size=min_size, loss=loss)
        assert seg.criterion == pytest.approx(least, abs=1e-6)


@pytest.mark.parametrize("size", [2, 5, 9])
def test_a_marginal_likelihood_in_more_segments_than_it_wants(size):
    y = brute.sample(np.random.default_rng(size), 150, 150, (3,))
    sequence, least = carrying(y, Marginal()), np.append(0.0, np.full(150, np.inf))
    table = sequence.prefix_counts(range(151))
    for _ in range(size):
        rows = ((least[:t] + sequence.losses(table[t] - table[:t])).min() for t in range(1, 151))
        least = np.array([np.inf, *rows])
    for solver in (dy.Bellman(), dy.Sweep(), dy.Refined()):
        seg = dy.select(y, dy.Exhaustive(), None, solver, n_segments=size, loss=Marginal())
        assert seg.loss == pytest.approx(least[-1])


def test_the_refined_search_under_a_marginal_likelihood():
    rng = np.random.default_rng(0)
    y = np.concatenate([rng.choice(4, 600, p=p) for p in rng.dirichlet(np.full(4, 8), 10)])
    y[2500:2520] = 3
    near, exact = (dy.segment(y, method, 5, loss=Marginal()) for method in ("refined", "exact"))
    assert exact.n_segments > 8 and near.criterion == pytest.approx(exact.criterion, abs=0.5)


class Holed(dy.LeastSquares):
    """Least squares, but 0 / 0 for a segment of 37 symbols. It is plain arithmetic, so it runs in lanes."""

    @staticmethod
    def combine(size, terms):
        return size - terms / size + 0 / (size - 37)


@pytest.mark.parametrize(
    ("collection", "solver"),
    [
        (dy.Exhaustive(), None),
        (dy.Exhaustive(), dy.Bellman()),
        (Listed([(0, 37), (37, 100), (0, 100)]), None),
    ],
)
def test_a_loss_that_is_nan_on_some_segments_is_refused(collection, solver):
    with pytest.raises(dy.DyadnbError, match="NaN or infinite"):
        dy.select("A" * 37 + "C" * 63, collection, 3, solver, loss=Holed())


def test_counts_need_not_be_whole():
    assert dy.encode([0, 1]).losses([[1.5, 1.0], [0.25, 0.25]]) == pytest.approx([2.5 - 3.25 / 2.5, 0.25])


class Allowing:
    c = 8.0

    def __init__(self, allowed, otherwise=np.inf):
        self.segment_cost = lambda lengths, problem: np.where(allowed(lengths), 0.0, otherwise)

    def __call__(self, n_segments, problem):
        return self.c * n_segments


@pytest.mark.parametrize(
    ("penalty", "expected"),
    [
        (Allowing(lambda m: m % 3 == 0), [90_000]),
        (Allowing(lambda m: m % 3 == 0, otherwise=500), [90_000]),
        (Allowing(lambda m: m % 1000 == 0), [90_000]),
        (Allowing(lambda m: m % 70_000 == 0), [70_000, 140_000]),
        (Allowing(lambda m: m <= 119_999), [90_001]),
        (Allowing(lambda m: m >= 99_999), [99_999]),
        (Allowing(lambda m: (m != 90_001) & (m != 90_002)), [90_000]),
    ],
)
def test_lengths_are_forbidden_exactly_in_a_long_sequence(penalty, expected):
    y = np.append(np.arange(90_001) % 2, np.full(119_999, 2))
    assert dy.segment(y, penalty=penalty).change_points.tolist() == expected


def test_a_long_sequence_can_be_cut_into_short_segments():
    y = np.random.default_rng(0).integers(0, 4, 200_000)
    assert np.diff(dy.segment(y, penalty=Allowing(lambda m: m <= 30)).boundaries).max() == 30
    with pytest.raises(dy.DyadnbError, match="no partition whose lengths"):
        dy.segment(y, penalty=Allowing(lambda m: m % 3 == 0))
