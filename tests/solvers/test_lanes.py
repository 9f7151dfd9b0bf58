"""Sixteen stops at a time give what one at a time gives, for any loss of plain arithmetic."""

import math
from unittest.mock import Mock

import brute_force as brute
import numpy as np
import pytest

import dyadnb as dy
from dyadnb.core.compiled_loss import form_of
from dyadnb.solvers.complete import OverBudget
from dyadnb.solvers.search import complete


@pytest.fixture
def one_at_a_time(monkeypatch):
    def run(call):
        with monkeypatch.context() as patch:
            patch.setattr(complete, "advance_in_lanes", Mock(side_effect=OverBudget))
            return call()

    return run


@pytest.mark.parametrize("min_size", [1, 2, 15, 17, 40])
def test_it_reaches_the_least_criterion_whatever_the_last_block_holds(min_size):
    rng = np.random.default_rng(min_size)
    for n in [*range(min_size, min_size + 35), 700, 5001]:
        y, c = brute.sample(rng, n, n, (2, 4, 5, 40)), rng.uniform(0.2, 4)
        found = dy.segment(y, "exact", c, min_size=min_size)
        assert found.criterion == pytest.approx(brute.unpruned(y, c, min_size), abs=1e-8)


@pytest.mark.parametrize("options", [{"penalty": 0.5}, {"penalty": 1, "min_size": 3}, {"n_segments": 4}])
def test_ties_go_the_same_way(options, one_at_a_time):
    rng = np.random.default_rng(0)
    samples = [brute.sample(rng, 12, 200, (2, 3)) for _ in range(150)]

    def results():
        return [dy.segment(y, "exact", **options).boundaries.tolist() for y in samples]

    assert results() == one_at_a_time(results)


def test_over_its_budget_the_approximate_search_begins_again(monkeypatch, one_at_a_time):
    drift = dy.encode(np.diff((np.linspace(0, 1, 20_001) ** 2 * 10_000).astype(int)))
    search = complete.CompleteSearch(drift, dy.CompleteGraph(range(drift.n + 1)), approximate=True)
    expected = one_at_a_time(lambda: search.distances(2.0))
    monkeypatch.setattr(complete, "_advance", again := Mock(wraps=complete._advance))
    np.testing.assert_array_equal(search.distances(2.0), expected)
    assert again.called


class Separable:
    def __init__(self, term):
        self.term = term

    @staticmethod
    def combine(size, terms):
        return size - terms / (size * size)

    def __call__(self, counts):
        return self.combine(counts.sum(), sum(map(self.term, counts)))


def test_a_users_loss_of_plain_arithmetic_gets_lanes():
    loss, y = Separable(lambda k: k * k * k), brute.sample(np.random.default_rng(3), 150, 150, (3,))
    table, least = np.vstack([np.zeros(3), np.eye(3)[y].cumsum(axis=0)]), [0.0]
    for t in range(1, len(y) + 1):
        least.append(min(least[s] + loss(table[t] - table[s]) for s in range(t)) + 2)
    found = dy.segment(y, "exact", 2, loss=loss)
    assert form_of(loss).recipe.in_lanes
    assert found.n_segments > 2 and found.criterion == pytest.approx(least[-1])


@pytest.mark.parametrize(
    "term",
    [
        lambda k: k * math.log(k + 1),
        lambda k: k * k if k else 1.0,
        lambda k: 1.0 if k == 0 else k,
        lambda k: max(k, 1.0),
        lambda k: np.sqrt(k),
        lambda k: 1.0,
    ],
)
def test_any_other_loss_goes_one_stop_at_a_time(term):
    assert not form_of(Separable(term)).recipe.in_lanes
