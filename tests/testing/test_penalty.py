"""check_penalty accepts every sound penalty, and each of its checks catches a broken one."""

import math
import threading
from dataclasses import dataclass
from functools import partial

import numpy as np
import pytest
from own_parts import COSTS, WithLengths

import dyadnb as dy
from dyadnb.testing import check_penalty, penalty_checks


def bic(n_segments, problem, weight=0.5):
    return weight * (problem.n_symbols - 1) * n_segments * math.log(problem.n)


@dataclass
class Power:
    c: object
    exponent: float = 1
    extra: float = 0

    def __call__(self, n_segments, problem):
        return 2 * n_segments**self.exponent + self.extra


class Recipe:
    def __init__(self, resolve):
        self.resolve = resolve


class Locked:
    def __init__(self):
        self.lock = threading.Lock()

    def __call__(self, n_segments, problem):
        return n_segments


class RemembersTheFirstProblem:
    constant = None

    def resolve(self, problem, sizes):
        self.constant = self.constant or 1 + math.log(problem.n)
        return dy.Linear(self.constant)


class LinearButForOneSize:
    c = 2

    def __call__(self, n_segments, problem):
        return 2 * n_segments + (n_segments == 777)


SOUND = [
    2.5,
    dy.Linear(0),
    dy.LogHybrid(2.5, 1),
    dy.LogHybrid(0, 1),
    dy.Exactly(1),
    dy.Exactly(777),
    dy.FalseAlarm(),
    dy.SlopeHeuristic(),
    dy.SlopeHeuristic(dy.LogHybrid(2.5, 1), max_segments=10),
    bic,
    partial(bic, weight=1),
    lambda d, p: np.sqrt(np.float32(d)),
    lambda d, p: d if d <= 5 else math.inf,
    lambda d, p: 2.0**d,
    Power(2, extra=7),
    Locked(),
    Recipe(lambda problem, sizes: 1 + int(sizes([2.0])[0])),
]

noise = np.random.default_rng(0)
BROKEN = [
    (lambda n_segments: 1, "takes_the_right_arguments", "two arguments: n_segments, problem"),
    (lambda d, p, weight: 1, "takes_the_right_arguments", "Give any others a default"),
    (dy.Linear, "takes_the_right_arguments", "is a class"),
    (dy.FalseAlarm, "takes_the_right_arguments", "is a class"),
    ("bic", "takes_the_right_arguments", "a number or a function"),
    (Recipe(lambda problem: 1), "takes_the_right_arguments", "resolve .* two arguments"),
    (Recipe(lambda problem, sizes: None), "resolves_to_a_penalty", "not None"),
    (Recipe(lambda problem, sizes: dy.SlopeHeuristic()), "resolves_to_a_penalty", "an ordinary penalty"),
    (Recipe(lambda problem, sizes: sizes([-1])), "resolves_to_a_penalty", "is negative"),
    (Recipe(lambda problem, sizes: math.nan), "resolves_to_a_penalty", "is NaN"),
    (-1, "returns_a_price", "is negative"),
    (lambda d, p: math.nan, "returns_a_price", "returned NaN"),
    (lambda d, p: math.nan if d == p.max_segments > 1000 else 1, "returns_a_price", "n_segments=5000"),
    (lambda d, p: 30 - d, "returns_a_price", "negative value .* for n_segments=31"),
    (lambda d, p: None, "returns_a_price", "returned None"),
    (lambda d, p: "1", "returns_a_price", "must return a number"),
    (lambda d, p: d * p.frequencies, "returns_a_price", "must return a number"),
    (lambda problem, size: size * math.log(problem.n), "returns_a_price", "AttributeError"),
    (lambda d, p: d / math.log(p.n), "returns_a_price", "n=1,.*pass lengths="),
    (lambda d, p: -d * math.log(p.frequencies.min()), "returns_a_price", r"frequencies=\[.*, 0\.0\]"),
    (lambda d, p: d + noise.random(), "is_repeatable", "fixed seed"),
    (Recipe(lambda problem, sizes: noise.random()), "is_repeatable", "fixed seed"),
    (RemembersTheFirstProblem(), "is_repeatable", "Keep nothing"),
    (lambda d, p: math.inf, "allows_some_size", "infinity for every size"),
    (Power(2, exponent=0.5), "is_linear_if_it_says_so", "rename the attribute"),
    (Power(3), "is_linear_if_it_says_so", "c=3, but charges 2 for 1 segment and 4 for 2"),
    (Power("2"), "is_linear_if_it_says_so", "not a number"),
    (LinearButForOneSize(), "is_linear_if_it_says_so", "for 777"),
    (Recipe(lambda problem, sizes: Power(2, exponent=2)), "is_linear_if_it_says_so", "c=2"),
    (Recipe(lambda p, s: dy.Linear(1, evidence=[3, 1])), "keeps_evidence_as_a_staircase", "Make it a"),
    (
        Recipe(lambda p, s: dy.Linear(1, evidence=dy.Staircase((0, 1), (5,), 5, 1))),
        "keeps_evidence_as_a_staircase",
        "one size for each constant",
    ),
]


@pytest.mark.parametrize("penalty", SOUND)
def test_a_sound_penalty_passes(penalty):
    assert check_penalty(penalty) == [check.name for check in penalty_checks(penalty)]


@pytest.mark.parametrize(("penalty", "name", "advice"), BROKEN)
def test_a_broken_penalty_fails_the_check_for_its_fault(penalty, name, advice):
    with pytest.raises(AssertionError, match=f"fails {name}\\. .*{advice}"):
        check_penalty(penalty)


def test_every_check_is_seen_to_fail():
    assert {name for _, name, _ in BROKEN} == {check.name for check in penalty_checks(dy.FalseAlarm())}


def test_a_later_check_run_alone_also_fails_with_an_assertion():
    for penalty in (None, lambda n_segments: 1, Recipe(lambda problem, sizes: None)):
        (check,) = (check for check in penalty_checks(penalty) if check.name == "is_repeatable")
        with pytest.raises(AssertionError, match="fails is_repeatable"):
            check()


def test_lengths_choose_the_problems():
    assert check_penalty(lambda d, p: d / math.log(p.n), lengths=[2, 100])
    assert check_penalty(dy.Exactly(6000), lengths=[7000])
    with pytest.raises(AssertionError, match="up to 100"):
        check_penalty(dy.Exactly(777), lengths=[100])


def test_a_penalty_without_costs_of_lengths_gets_the_checks_of_the_release():
    shared = ["returns_a_price", "is_repeatable", "allows_some_size", "is_linear_if_it_says_so"]
    first, last = "takes_the_right_arguments", "keeps_evidence_as_a_staircase"
    assert check_penalty(bic) == [first, *shared]
    assert check_penalty(dy.FalseAlarm()) == [first, "resolves_to_a_penalty", *shared, last]


@pytest.mark.parametrize("loss", [None, dy.Likelihood(), dy.Likelihood("bic"), dy.Likelihood(2)])
@pytest.mark.parametrize(
    "penalty", [dy.FalseAlarm(), dy.AtScale(), dy.AtScale(10), dy.ModifiedBIC(), dy.Multiscale()], ids=repr
)
def test_the_built_in_penalties_pass_under_each_loss(penalty, loss):
    assert check_penalty(penalty, loss=loss)


def test_the_problems_have_the_loss_that_was_asked_for():
    seen = set()
    check_penalty(lambda d, p: seen.add(p.sequence and p.sequence.loss_function) or d, loss="likelihood")
    assert dy.Likelihood() in seen


def test_a_penalty_that_reads_the_sequence_meets_dependent_symbols():
    def by_repeats(n_segments, problem):
        codes, p = problem.sequence.codes, problem.frequencies
        return n_segments * (1 + 3 * ((codes[1:] == codes[:-1]).mean() - p @ p))

    with pytest.raises(AssertionError, match=r"returns_a_price.*two symbols in turn"):
        check_penalty(by_repeats, lengths=[300])


@pytest.mark.parametrize("cost", COSTS.values(), ids=list(COSTS))
def test_a_sound_cost_of_lengths_passes(cost):
    assert "charges_each_length_by_itself" in check_penalty(WithLengths(dy.Linear(1), cost))


@pytest.mark.parametrize(
    ("cost", "name", "advice"),
    [
        (lambda m: 1.0, "returns_a_cost_for_each_length", "an array with a number for each length"),
        (lambda m: m[1:], "returns_a_cost_for_each_length", "for 5,000 lengths"),
        (math.log, "returns_a_cost_for_each_length", "np.log"),
        (lambda m: np.where(m == 777, np.nan, 0), "returns_a_cost_for_each_length", "nan for the length 777"),
        (lambda m: np.where(m == 1, -np.inf, 0), "returns_a_cost_for_each_length", "-inf for the length 1"),
        (lambda m: np.inf * m, "returns_a_cost_for_each_length", "infinity for every length"),
        (lambda m: np.log(m / m.sum()), "charges_each_length_by_itself", "not a partition"),
        (lambda m: m / m.max(), "charges_each_length_by_itself", "problem.n"),
        (np.sort, "charges_each_length_by_itself", "its own length"),
    ],
)
def test_a_broken_cost_of_lengths_fails_even_behind_resolve(cost, name, advice):
    penalty = WithLengths(dy.Linear(1), cost)
    with pytest.raises(AssertionError, match=f"fails {name}\\. .*{advice}"):
        check_penalty(penalty)
    with pytest.raises(AssertionError, match=f"fails resolves_to_a_penalty\\. .*{advice}"):
        check_penalty(Recipe(lambda problem, sizes: penalty))


def test_evidence_may_be_a_noise_of_sound_numbers():
    assert check_penalty(Recipe(lambda p, s: dy.Linear(1, evidence=dy.Noise(9, 4, 1.0, 1.0, 3.0))))
    with pytest.raises(AssertionError, match="Noise of finite numbers"):
        check_penalty(Recipe(lambda p, s: dy.Linear(1, evidence=dy.Noise(9, 4, math.nan, 1.0, 3.0))))
