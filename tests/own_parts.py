"""Losses and penalties as a user would write them, with slow definitions that share no code with the package.

Each new function is compiled into every kernel that it meets, which takes seconds. So the tests share these.
"""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

import dyadnb as dy


def roots(counts):
    """A plain function, under which a single symbol has the loss 1."""
    total = 0.0
    for count in counts:
        total += math.sqrt(count)
    return total * total


@dataclass(frozen=True)
class Tsallis:
    """A separable loss with a parameter, under which a single symbol has a negative loss."""

    q: float

    def term(self, count):
        return count**self.q

    def combine(self, size, terms):
        return -terms / size ** (self.q - 1)

    def __call__(self, counts):
        return self.combine(counts.sum(), self.term(counts).sum())


@dataclass(frozen=True)
class Marginal:
    """Minus the log of the marginal likelihood under a Dirichlet prior. A cut can raise it."""

    prior: float = 0.5

    def __call__(self, counts):
        loss = math.lgamma(counts.sum() + len(counts) * self.prior) - math.lgamma(len(counts) * self.prior)
        for count in counts:
            loss -= math.lgamma(count + self.prior) - math.lgamma(self.prior)
        return loss


class ByPhase:
    """The likelihood of each symbol, given its position's remainder after division by 3."""

    term, combine = staticmethod(dy.Likelihood.term), staticmethod(dy.Likelihood.combine)

    def __call__(self, counts):
        return dy.Likelihood()(counts)

    def recode(self, sequence):
        codes = np.arange(sequence.n) % 3 * len(sequence.alphabet) + sequence.codes
        return dy.Encoded(codes.astype(np.uint16), tuple(itertools.product(range(3), sequence.alphabet)))

    def __repr__(self):
        return "ByPhase()"


def _entropy(counts):
    return -sum(k * math.log(k / sum(counts)) for k in counts)


def _markov(order):
    return dy.Likelihood(order), _entropy, lambda y, i: tuple(y[i - order : i]) if i >= order else None


# For each name: the loss, its value on a list of positive counts, and the context of position i.
_DEFINITIONS = {
    "least squares": (dy.LeastSquares(), lambda c: sum(c) - sum(k * k for k in c) / sum(c), lambda y, i: ()),
    "order 0": _markov(0),
    "order 1": _markov(1),
    "order 2": _markov(2),
    "function": (roots, lambda c: sum(map(math.sqrt, c)) ** 2, lambda y, i: ()),
    "separable": (Tsallis(1.5), lambda c: -sum(k * (k / sum(c)) ** 0.5 for k in c), lambda y, i: ()),
    "recoded": (ByPhase(), _entropy, lambda y, i: i % 3),
}
LOSSES = {name: loss for name, (loss, _, _) in _DEFINITIONS.items()}


def slow_loss(name, y):
    """The function that gives the loss of `y[start:stop]`."""
    (_, of_counts, context), y = _DEFINITIONS[name], list(y)

    @cache
    def piece(start, stop):
        counts = defaultdict(Counter)
        for i in range(start, stop):
            counts[context(y, i)][y[i]] += 1
        return sum(of_counts(list(row.values())) for key, row in counts.items() if key is not None)

    return piece


def total(piece, boundaries):
    return sum(itertools.starmap(piece, itertools.pairwise(map(int, boundaries))))


@dataclass(frozen=True)
class WithLengths:
    """A penalty, and a cost for each segment's length."""

    penalty: Callable
    cost: Callable

    @property
    def c(self):
        return self.penalty.c

    def __call__(self, n_segments, problem):
        return self.penalty(n_segments, problem)

    def segment_cost(self, lengths, problem):
        return self.cost(lengths)


COSTS = {
    "rising": lambda m: 0.01 * m**1.5,
    "falling": lambda m: 3 / np.sqrt(m),
    "negative": lambda m: -0.4 * np.log(m) - 0.7,
    "ragged": lambda m: 1.5 * np.sin(m * m),
    "infinite": lambda m: np.where((m == 2) | (m % 5 == 0), np.inf, 0.1 * (m % 3)),
}


def chain(rng, n, stay, n_symbols=4):
    """A Markov chain that repeats its last symbol with the chance `stay`, and otherwise draws afresh."""
    fresh = np.where(rng.random(n) < stay, 0, np.arange(n))
    return rng.integers(0, n_symbols, n)[np.maximum.accumulate(fresh)]
