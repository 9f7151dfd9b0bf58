"""What a data-driven penalty may ask of its trials, and the cross-validation that is built on it."""

import brute_force as brute
import numpy as np
import pytest

import dyadnb as dy
from dyadnb.testing import check_penalty

Y = dy.theory.sample(dy.theory.stand_in("s_f", 240).signal, 0)
OUT = np.arange(1, 240, 4)


def trials_of(*arguments, **options):
    """The trials that `select` hands to a data-driven penalty."""

    class Keeping:
        def resolve(self, problem, trials):
            self.trials = trials
            return 5.0

    data, collection, *solver = arguments
    dy.select(data, collection, keeping := Keeping(), *solver, **options)
    return keeping.trials


@pytest.mark.parametrize("collection", [dy.Exhaustive(), dy.Dyadic(), dy.BuiltOn(range(0, 241, 15))])
@pytest.mark.parametrize("loss", [None, "likelihood"])
def test_trials_are_the_callers_selection_with_or_without_positions(collection, loss):
    trials = trials_of(Y, collection, loss=loss, min_size=8)
    masked = np.ma.masked_array(Y, np.isin(range(240), OUT))
    for found, data, min_size in [(trials, Y, 8), (trials.without(OUT[:9]).without(OUT[9:]), masked, 6)]:
        for shape in (None, dy.LogHybrid(1, 0)):
            expected = [dy.select(data, collection, c, loss=loss, min_size=min_size) for c in (1, 3)]
            assert found([1, 3], shape).tolist() == [seg.n_segments for seg in expected]
            for boundaries, seg in zip(found.partitions([1, 3], shape), expected, strict=True):
                assert boundaries.tolist() == seg.boundaries.tolist()
                assert found.loss(boundaries) == pytest.approx(seg.loss)


def test_trials_use_the_callers_solver_and_count_observed_symbols():
    class Halving:
        def solve(self, sequence, graph, penalty):
            return [0, graph.n // 2, graph.n]

    trials = trials_of("NNAACCNNGGTTAC", dy.Exhaustive(), Halving())
    assert trials.partitions([1])[0].tolist() == [0, 5, 10]
    assert trials.without([0, 1]).partitions([1])[0].tolist() == [0, 6, 10]
    assert trials.without([0, 1]).loss([0, 1, 6, 10]) == brute.loss(
        np.array([1, 1, 2, 2, 3, 3, 0, 1]), [0, 4, 8]
    )


def test_a_symbol_keeps_its_context_when_its_neighbour_is_left_out():
    trials = trials_of("ABC" * 40, dy.Exhaustive(), loss=dy.Likelihood(1))
    assert trials.without(range(0, 120, 4)).loss([0, 120]) == pytest.approx(0)


def test_rows_are_left_out_whole():
    heads = np.random.default_rng(0).binomial(10, np.repeat([0.05, 0.95], 10))
    rows = dy.Rows(range(0, 201, 10), np.column_stack([heads, 10 - heads]))
    assert dy.select(rows, dy.Exhaustive(), dy.CrossValidation()).change_points.tolist() == [100]
    with pytest.raises(dy.DyadnbError, match="whole blocks"):
        trials_of(rows, dy.Exhaustive()).without([3])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda trials: trials.without([240]), "between 0 and 239"),
        (lambda trials: trials.without(Y > 0), "whole numbers"),
        (lambda trials: trials.without(range(240)), "nothing to segment"),
        (lambda trials: trials.loss([0, 100]), "must end at"),
        (lambda trials: trials.without(OUT).partitions(3), "list of constants"),
        (lambda trials: dy.CrossValidation(1), "at least 2"),
        (lambda trials: dy.CrossValidation(shape=2), "must be a penalty"),
    ],
)
def test_bad_requests_are_refused(call, message):
    with pytest.raises(dy.DyadnbError, match=message):
        call(trials_of(Y, dy.Exhaustive()))


def test_its_constant_has_the_least_test_loss_of_those_near_it():
    def test_loss(c):
        folds = [dy.segment(np.ma.masked_array(Y, np.arange(240) % 3 == k), penalty=c) for k in range(3)]
        return sum(brute.loss(Y, seg.boundaries) - seg.loss for seg in folds)

    c = dy.segment(Y, penalty=dy.CrossValidation(3)).penalty.c
    assert test_loss(c) < test_loss(c / 0.8) and test_loss(c) <= min(map(test_loss, c * 0.8 ** np.arange(4)))


@pytest.mark.parametrize("method", ["refined", "exact", "dyadic", "hybrid", "auto"])
@pytest.mark.parametrize("shape", [None, dy.LogHybrid(2.5, 1)])
def test_it_finds_a_plain_change_under_every_method(method, shape):
    y = np.random.default_rng(0).random(256) < np.repeat([0.1, 0.9], 128)
    assert np.abs(dy.segment(y, method, dy.CrossValidation(shape=shape)).change_points - 128).min() <= 2


def test_it_passes_the_checks_and_takes_tiny_inputs():
    check_penalty(dy.CrossValidation(2))
    assert [dy.segment(text, penalty=dy.CrossValidation()).n_segments for text in ("A", "AC", "AAAA")] == [
        1
    ] * 3
