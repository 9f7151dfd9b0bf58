"""The checks, as a student meets them: with right answers, usual mistakes and odd input."""

import math
from fractions import Fraction
from importlib import import_module
from itertools import pairwise

import numpy as np
import pytest

import dyadnb as dy
from dyadnb import teaching
from dyadnb.teaching import check
from dyadnb.teaching.marking import Function, Value

KEYS = [import_module(f"dyadnb.teaching.keys.{module}").KEY for module in teaching._KEYS]
EXERCISES = {name: exercise for key in KEYS for name, exercise in key.items()}
CLOSED = [name for name, exercise in EXERCISES.items() if isinstance(exercise, Function | Value)]


def test_no_two_exercises_share_a_name():
    assert len(EXERCISES) == sum(map(len, KEYS))


@pytest.mark.parametrize("name", CLOSED)
def test_every_mistake_is_rejected_with_its_own_hint(name):
    assert EXERCISES[name].mistakes
    for hint, mistake in EXERCISES[name].mistakes.items():
        verdict = check(name, mistake)
        assert verdict.status == "wrong" and verdict.message.endswith(hint)


def loss(y):
    return Fraction(2 * int(sum(y)) * int(len(y) - sum(y)), len(y))


def totals(y):
    return [loss(y[:k]) + loss(y[k:]) for k in range(1, len(y))]


def stops_at_the_first_rise(losses, c):
    size = 1
    while size < len(losses) and losses[size - 1] - losses[size] > c:
        size += 1
    return size


def forgets_to_sort(n, edges):
    best = {0: 0}
    for (i, j), weight in edges.items():
        best[j] = min(best.get(j, math.inf), best.get(i, math.inf) + weight)
    return best[n]


@pytest.mark.parametrize(
    ("name", "answer", "hint"),
    [
        ("loss", lambda y: np.var(y) * len(y), "half"),
        ("loss", lambda y: 2 * y.sum() * (len(y) - y.sum()) // len(y), "rounds down"),
        ("best_cut", lambda y: np.argmin(totals(y)), "one short"),
        ("best_cut", lambda y: min(totals(y)), "Return the cut"),
        ("fresh_loss", lambda old, new, b: sum(loss(new[i:j]) for i, j in pairwise(b)), "peeking"),
        ("p_value", lambda gain, gains: (gains > gain).mean(), "ties"),
        ("permutation_test", lambda gain, gains: (gains >= gain).mean(), "real order"),
        ("choose", stops_at_the_first_rise, "rise and then fall"),
        ("shortest", forgets_to_sort, "Sort"),
        ("fall", lambda sizes, losses: np.polyfit(sizes, losses, 1)[0], "negative"),
        ("jump", lambda prices, sizes, cap: prices[1:][np.argmin(np.diff(sizes))], "cap"),
        ("markov_loss", lambda t: -np.sum(t[t > 0] * np.log(t[t > 0] / t.sum())), "each row"),
        ("markov_loss", lambda t: -np.sum(t * np.log(t / t.sum(axis=1, keepdims=True))), "0 * ln(0)"),
        ("test_loss", lambda old, new, b: np.float64(0) / 0, "NaN comes from"),
        ("noise_ratio", lambda y, m: np.var(np.diff(np.cumsum([0, *y])[::m])) / m / y.var(), "neighbour"),
        ("counting", lambda d, problem: d * (1 + np.log(problem.n / d)), "max_segments"),
    ],
)
def test_a_mistake_is_recognised_however_it_is_written(name, answer, hint):
    verdict = check(name, answer)
    assert not verdict and hint in verdict.message.splitlines()[-1]


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("misses", Fraction(3, 2)),
        ("misses", np.float32(1.5)),
        ("c_range", np.array([2.0, 7.0])),
        ("loss", loss),
        ("is_dyadic", lambda a, b: int(b - a in (1, 2, 4, 8, 16, 32) and a % (b - a) == 0)),
        ("permutation_test", lambda gain, gains: (sum(x >= gain for x in gains) + 1) / (len(gains) + 1)),
        ("p_value", lambda gain, gains: (sum(x >= gain for x in gains) + 1) / (len(gains) + 1)),
        ("p_value", lambda gain, gains: sum(x >= gain for x in gains) / len(gains)),
        ("price", 2),
    ],
)
def test_a_right_answer_passes_in_any_form(name, answer):
    assert check(name, answer)


def test_the_best_cut_is_never_a_matter_of_rounding():
    assert all(totals(y).count(min(totals(y))) == 1 for (y,) in EXERCISES["best_cut"].cases)


@pytest.mark.parametrize("name", EXERCISES)
def test_nonsense_gets_a_verdict_and_never_passes(name):
    odd = [None, ..., "1.5", math.nan, -1, [], [[1], [1, 2]], {1: 2}, 1j, 10**400, object(), np.ones((2, 2))]
    for value in odd:
        for answer in (value, lambda *_, value=value: value):
            verdict = check(name, answer)
            assert not verdict and verdict.message
    assert check(name, lambda: 1).status == "wrong"


def test_an_error_shows_the_students_own_line():
    def best_cut(tosses):
        return np.argmin([tosses[k + 1] for k in range(len(tosses))])

    message = check("best_cut", best_cut).message
    assert message.startswith("best_cut([0, 0, 1, 1, 1]) raised IndexError") and "tosses[k + 1]" in message


def test_leaning_on_an_open_exercise_is_pointed_out():
    assert "not answered yet" in check("best_cut", lambda y: print(end="") + 1).message


def test_a_branch_without_a_return_is_wrong_and_not_unanswered():
    for answer in (lambda a, b: True if b - a == 1 else None, lambda a, b: None if b - a == 1 else True):
        verdict = check("is_dyadic", answer)
        assert verdict.status == "wrong" and "without a return" in verdict.message


def test_a_function_that_changes_its_input_does_not_spoil_the_next_try():
    assert not check("loss", lambda y: y.fill(0) or 0)
    assert check("loss", loss) and not check("loss", lambda y: 0)


def test_a_students_text_does_not_become_markup():
    assert "<b>x" not in check("misses", "<b>x")._repr_html_()


def test_no_single_constant_meets_the_specification():
    # A higher constant never raises more alarms, so one that errs both ways rules out all the others.
    message = check("monitor", 4.5).message
    assert "too low" in message and "too high" in message


def floor_plus(a, b):
    return lambda d, problem: (a + b * (1 - sum(problem.frequencies**2)) * math.log(problem.n)) * d


@pytest.mark.parametrize(
    ("a", "b", "hint"), [(0, 2, "floor of about 2"), (2.2, 0.3, "Raise"), (2, 3, "Lower"), (2, 1.3, "meets")]
)
def test_the_hints_lead_from_the_lessons_first_try_to_a_right_penalty(a, b, hint):
    verdict = check("monitor", floor_plus(a, b))
    assert hint in verdict.message and bool(verdict) == (hint == "meets")


@pytest.mark.parametrize(
    "answer", [dy.FalseAlarm(), dy.FalseAlarm(0.02), lambda d, problem: dy.FalseAlarm().constant(problem) * d]
)
def test_the_packages_own_penalty_is_not_an_answer(answer):
    verdict = check("monitor", answer)
    assert not verdict and "your own" in verdict.message
