"""Every loss and cost of lengths, with every solver on every shape of graph, against enumeration."""

import itertools
import math
from dataclasses import dataclass

import brute_force as brute
import numpy as np
import pytest
from own_parts import COSTS, LOSSES, WithLengths, slow_loss, total

import dyadnb as dy
from dyadnb.estimators.validation import with_loss
from dyadnb.solvers.candidates import Objective
from dyadnb.solvers.rounds import refine
from dyadnb.solvers.tree import TreeSearch

pytestmark = pytest.mark.filterwarnings("ignore:The last .* cannot be cut")
every_loss = pytest.mark.parametrize("name", LOSSES)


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


@every_loss
@pytest.mark.parametrize("cost", [None, *COSTS])
def test_the_best_partition_wins(name, cost):
    rng = np.random.default_rng(list(f"{name} {cost}".encode()))
    for y, collection, partitions in (case for _ in range(2) for case in collections(rng)):
        piece, min_size = slow_loss(name, y), int(rng.choice([1, 1, 2, 3]))
        allowed = [path for path in partitions if min(np.diff(path)) >= min_size]
        for plain in penalties(rng):
            penalty = plain if cost is None else WithLengths(plain, COSTS[cost])
            least = min((criterion(piece, penalty, path) for path in allowed), default=math.inf)
            solvers = [None, dy.Bellman(), dy.Sweep()]
            solvers += [dy.ShortestPath(), dy.Refined()] if isinstance(plain, dy.Linear) else []
            for solver in solvers:
                request = {"min_size": min_size, "loss": LOSSES[name]}
                if least == math.inf:
                    with pytest.raises(dy.DyadnbError):
                        dy.select(y, collection, penalty, solver, **request)
                    continue
                seg = dy.select(y, collection, penalty, solver, **request)
                assert seg.boundaries.tolist() in allowed
                assert criterion(piece, penalty, seg.boundaries) == pytest.approx(least, abs=1e-8)
                assert seg.criterion == pytest.approx(least, abs=1e-8)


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


@every_loss
@pytest.mark.parametrize(("method", "slow", "n"), [("exact", unpruned, 400), ("dyadic", folded, 14_000)])
def test_pruning_loses_nothing(name, method, slow, n):
    rng = np.random.default_rng(list(name.encode()))
    for cost in [None, *COSTS.values()]:
        y, c, min_size = brute.sample(rng, n // 2, n), rng.uniform(0.5, 5), int(rng.choice([1, 1, 3, 11]))
        sequence = dy.segment(y, "dyadic", 1e9, loss=LOSSES[name])._sequence
        penalty = c if cost is None else WithLengths(dy.Linear(c), cost)
        least = slow(sequence, c, cost or np.zeros_like, min_size)
        seg = dy.segment(y, method, penalty, min_size=min_size, loss=LOSSES[name])
        assert seg.criterion == pytest.approx(least, abs=1e-6)


def test_the_polish_never_loses_and_sometimes_gains():
    bases, gains = dy.encode(dy.phage_lambda()).codes, []
    for start in range(0, 40_000, 5000):
        seg = dy.segment(bases[start : start + 8000], loss="likelihood", penalty=7)
        path, _ = refine(objective := Objective(seg._sequence), 7)
        gains.append(objective(path) + 7 * (len(path) - 1) - seg.criterion)
    assert min(gains) > -1e-8 and max(gains) > 0.01


@pytest.mark.parametrize("order", [0, 2])
def test_nodes_of_negligible_gain_are_left_whole(order):
    sequence = with_loss(dy.encode(dy.encode(dy.phage_lambda()).codes[:4096]), dy.Likelihood(order))
    c, tree = sequence.noise / 2, dy.DyadicTree(4096)
    exact, coarse = (TreeSearch(sequence, tree, negligible=gain).solve(c)[0] for gain in (c, 200.0))
    assert exact.tolist() == dy.select(sequence, dy.Dyadic(), c).boundaries.tolist()
    parents = [(a - a % (2 * (b - a)), 2 * (b - a)) for a, b in itertools.pairwise(coarse.tolist())]
    assert 2 < len(coarse) < len(exact)
    assert min(sequence.loss([start, start + width]) for start, width in parents) > 200
