"""check_collection accepts every sound collection, and each of its checks catches a broken one."""

from dataclasses import replace

import numpy as np
import pytest

import dyadnb as dy
from dyadnb.testing import check_collection, collection_checks


class Made:
    def __init__(self, graph):
        self.graph = graph


def steps(*sizes):
    return Made(lambda n: dy.ExplicitGraph.from_successors(n, lambda start: np.add(start, sizes)))


def by_hand(cuts, offsets, targets):
    return Made(lambda n: dy.ExplicitGraph(np.array([*cuts, n]), np.array(offsets), np.array(targets)))


SOUND = [
    dy.Dyadic(),
    dy.Exhaustive(),
    dy.BuiltOn([0, 1]),
    dy.BuiltOn([0, 3, 7, 10]),
    dy.BuiltOn([0, 5, 70_000_000]),
    Made(lambda n: dy.CompleteGraph([*range(0, n, 3), n])),
    Made(lambda n: dy.CompleteGraph(range(n + 1), min_size=100)),
    steps(2, 3),
    steps(*range(100, 501)),
    by_hand([0], [0, 1, 1], [1]),
]

noise = np.random.default_rng(0)
BROKEN = [
    (dy.Dyadic, "has_a_graph_method", "is a class"),
    (lambda n: dy.DyadicTree(n), "has_a_graph_method", r"needs a method graph\(n\)"),
    (Made(lambda n, frame: None), "has_a_graph_method", "must take one argument: n"),
    (Made(lambda n: [0, n]), "returns_a_graph", "must return a CompleteGraph"),
    (Made(lambda n: dy.DyadicTree(n + 1)), "returns_a_graph", "of length 1024"),
    (Made(lambda n: dy.CompleteGraph(range(0, n + 1, 3))), "returns_a_graph", r"graph\(4\).*of length 3"),
    (Made(lambda n: dy.CompleteGraph([*range(0, n + 1, 3), n])), "returns_a_graph", "n=3.*3 follows 3"),
    (Made(lambda n: dy.CompleteGraph([0, n], min_size=0)), "returns_a_graph", "min_size"),
    (by_hand([0], [0, 1, 1], [9]), "returns_a_graph", "forward edges"),
    (by_hand([0], [0, 0, 1], [0]), "returns_a_graph", "forward edges"),
    (by_hand([0], [0, 1], [1]), "returns_a_graph", "forward edges"),
    (by_hand([0], [0, 2, 2], [1, 1]), "returns_a_graph", "forward edges"),
    (by_hand([-1], [0, 1, 1], [1]), "returns_a_graph", "start at 0"),
    (Made(lambda n: dy.ExplicitGraph.from_edges(n, [])), "has_a_path", "no path from 0 to 1023"),
    (steps(3), "has_a_path", "no path from 0 to 4"),
    (Made(lambda n: replace(steps(1).graph(n), min_size=2)), "has_a_path", "no path"),
    (Made(lambda n: dy.CompleteGraph([0, n], min_size=n + 1)), "has_a_path", "no path"),
    (
        Made(lambda n: dy.CompleteGraph(sorted({0, n, *noise.integers(0, n, 3)}))),
        "is_repeatable",
        "different graphs",
    ),
]


@pytest.mark.parametrize("collection", SOUND)
def test_a_sound_collection_passes(collection):
    assert check_collection(collection) == [check.name for check in collection_checks(collection)]


@pytest.mark.parametrize(("collection", "name", "advice"), BROKEN)
def test_a_broken_collection_fails_the_check_for_its_fault(collection, name, advice):
    with pytest.raises(AssertionError, match=f"fails {name}\\. .*{advice}"):
        check_collection(collection)


def test_every_check_is_seen_to_fail():
    assert {name for _, name, _ in BROKEN} == {check.name for check in collection_checks(dy.Dyadic())}


def test_a_collection_for_one_length_is_checked_at_that_length():
    genes = Made(dy.BuiltOn([0, 700, 2000]).graph)
    with pytest.raises(AssertionError, match="as lengths="):
        check_collection(genes)
    assert check_collection(genes, lengths=[2000])


def test_lengths_that_are_named_must_all_work():
    with pytest.raises(AssertionError, match="no path from 0 to 1,"):
        check_collection(steps(2, 3), lengths=[1, 10])
