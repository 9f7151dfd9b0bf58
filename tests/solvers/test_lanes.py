"""Sixteen stops at a time give what one at a time gives, for any loss of plain arithmetic."""

import brute_force as brute
import numpy as np
import pytest
from own_parts import WithLengths

import dyadnb as dy


@pytest.mark.parametrize("min_size", [1, 2, 15, 17, 40])
def test_it_reaches_the_least_criterion_whatever_the_last_block_holds(min_size):
    rng = np.random.default_rng(min_size)
    for n in [*range(min_size, min_size + 35), 700, 5001]:
        y, c = brute.sample(rng, n, n, (2, 4, 5, 40)), rng.uniform(0.2, 4)
        found = dy.segment(y, "exact", c, min_size=min_size)
        assert found.criterion == pytest.approx(brute.unpruned(y, c, min_size), abs=1e-8)


@pytest.mark.parametrize(
    ("penalty", "min_size"), [(dy.Linear(0.5), 1), (dy.Linear(1), 3), (dy.Exactly(4), 1)]
)
def test_ties_go_the_same_way(penalty, min_size):
    one_at_a_time = WithLengths(penalty, np.zeros_like)  # lanes take no costs of lengths
    rng = np.random.default_rng(0)
    for y in (brute.sample(rng, 12, 200, (2, 3)) for _ in range(100)):
        first, second = (dy.segment(y, "exact", p, min_size=min_size) for p in (penalty, one_at_a_time))
        assert first.boundaries.tolist() == second.boundaries.tolist()


class Charged(dy.LeastSquares):
    """Least squares, and a charge for each segment that grows to 3. So a cut can raise it."""

    @staticmethod
    def combine(size, terms):
        return size - terms / size + 3 * size / (size + 10)


def test_a_loss_that_a_cut_can_raise():
    rng = np.random.default_rng(3)
    for _ in range(10):
        y, c = brute.sample(rng, 200, 300, (3,)), rng.uniform(0, 1)
        table, least = np.vstack([np.zeros(3), np.eye(3)[y].cumsum(axis=0)]), np.zeros(len(y) + 1)
        for t in range(1, len(y) + 1):
            least[t] = (least[:t] + Charged()(table[t] - table[:t])).min() + c
        assert dy.segment(y, "exact", c, loss=Charged()).criterion == pytest.approx(least[-1])
