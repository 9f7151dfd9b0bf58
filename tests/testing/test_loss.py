"""check_loss accepts every sound loss, and each of its checks catches a broken one."""

from dataclasses import dataclass

import numpy as np
import pytest
from own_parts import LOSSES, ByPhase, Marginal, roots

import dyadnb as dy
from dyadnb.testing import check_loss, loss_checks


def able(base=dy.Likelihood, **methods):
    """A loss with some methods replaced. It keeps the kernels of its base."""
    return type("Mine", (base,), {name: staticmethod(method) for name, method in methods.items()})()


@dataclass
class Weighted:
    weights: np.ndarray

    def __call__(self, counts):
        return sum([self.weights[k] * counts[k] * (1 - counts[k] / counts.sum()) for k in range(len(counts))])


class Half:
    term = staticmethod(dy.LeastSquares.term)

    def __call__(self, counts):
        return 0.0


class Contrary(dy.Likelihood):
    def __call__(self, counts):
        return 1.0


def words(alphabet):
    return lambda sequence: dy.Encoded(np.zeros(sequence.n, np.uint8), alphabet)


noise = np.random.default_rng(0)
BROKEN = [
    (dy.Likelihood, "takes_the_right_arguments", "is a class"),
    ("entropy", "takes_the_right_arguments", "a function of a segment"),
    (dy.Linear(2), "takes_the_right_arguments", "one argument: counts"),
    (Half(), "takes_the_right_arguments", "both, or neither"),
    (able(noise=lambda: 1), "takes_the_right_arguments", "noise .* one argument"),
    (able(resolve=lambda sequence: None), "resolves_to_a_loss", "not None"),
    (able(resolve=lambda s: dy.Likelihood(int(noise.integers(3)))), "resolves_to_a_loss", "fixed seed"),
    (lambda counts: counts, "compiles", "not one number"),
    (lambda counts: roots(counts), "compiles", "numba.njit"),
    (
        lambda counts: -counts[0] * np.log(counts[0]),
        "is_finite",
        r"nan for the counts \[0,.*skip counts of 0",
    ),
    (Weighted(np.ones(4)), "is_finite", "20 counts.*n_symbols="),
    (lambda counts: np.random.random(), "is_repeatable", "counts alone"),  # noqa: NPY002
    (Contrary(), "agrees_with_its_call", "term and combine"),
    (able(dy.LeastSquares, term=lambda count: count * count + 1), "agrees_with_its_call", r"term\(0\) is 1"),
    (
        lambda counts: counts[0] * counts[-1] / -counts.sum(),
        "never_rises_with_a_cut",
        "lower for a better fit",
    ),
    (lambda counts: 1.0, "never_rises_with_a_cut", "into the penalty"),
    (able(ByPhase, recode=lambda sequence: sequence.codes), "recodes_into_words", "return an Encoded"),
    (able(ByPhase, recode=words(("a", "b"))), "recodes_into_words", "must be a tuple"),
    (able(ByPhase, recode=words(((0, 0), (1, 0), (0, 1)))), "recodes_into_words", "Sort them"),
    (able(noise=lambda sequence: -1), "knows_its_noise", "negative"),
    (able(noise=lambda sequence: 1 / (sequence.n - 1)), "knows_its_noise", "ZeroDivisionError"),
    (able(false_alarm_constant=lambda problem, level: np.nan), "knows_its_false_alarm_constant", "NaN"),
    (able(false_alarm_constant=lambda problem, level: level), "knows_its_false_alarm_constant", "larger"),
]


@pytest.mark.parametrize("loss", [*LOSSES.values(), dy.Likelihood("bic"), dy.Likelihood(1, 3), "likelihood"])
def test_a_sound_loss_passes(loss):
    assert check_loss(loss) == [check.name for check in loss_checks(loss)]


@pytest.mark.parametrize(("loss", "name", "advice"), BROKEN)
def test_a_broken_loss_fails_the_check_for_its_fault(loss, name, advice):
    with pytest.raises(AssertionError, match=f"fails {name}\\. .*{advice}"):
        check_loss(loss)


@pytest.mark.parametrize("prior", [0.1, 0.5, 1.0, 10.0])
def test_a_marginal_likelihood_keeps_within_the_bound_that_the_searches_assume(prior):
    assert "never_rises_with_a_cut" in check_loss(Marginal(prior), n_symbols=[2, 5])


def test_every_check_is_seen_to_fail():
    assert {name for _, name, _ in BROKEN} == {check.name for check in loss_checks(dy.Likelihood())}


def test_n_symbols_chooses_the_alphabets():
    assert check_loss(Weighted(np.ones(4)), n_symbols=4) == check_loss(Weighted(np.ones(4)), n_symbols=[2, 4])
    for bad in (0, [], "4"):
        with pytest.raises(dy.DyadnbError, match="n_symbols must"):
            check_loss(roots, n_symbols=bad)
