"""AtScale on sequences whose noise is known."""

import numpy as np
import pytest
from own_parts import chain

import dyadnb as dy

N = 20_000
both_losses = pytest.mark.parametrize("loss", ["least-squares", "likelihood"])


def wandering(rng, n=N):
    """A coin whose bias is drawn afresh every 20 tosses."""
    return rng.random(n) < rng.uniform(0.2, 0.8, n // 20).repeat(20)


@both_losses
def test_independent_symbols_get_the_false_alarm_constant(loss):
    samples = np.random.default_rng(0).choice(4, (20, N), p=[0.4, 0.3, 0.2, 0.1])
    same = [
        dy.segment(y, scale=100, loss=loss).penalty.c == dy.segment(y, loss=loss).penalty.c for y in samples
    ]
    assert sum(same) >= 18


@pytest.mark.parametrize("stay", [0.3, 0.6, 0.8])
def test_the_ratio_of_a_markov_chain_is_that_of_its_variances(stay):
    noise = dy.segment(chain(np.random.default_rng(1), 10 * N, stay), scale=400).penalty.evidence
    assert noise.scale == 400 and noise.ratio == pytest.approx((1 + stay) / (1 - stay), rel=0.2)


@both_losses
@pytest.mark.parametrize("draw", [wandering, lambda rng: chain(rng, N, 0.8)], ids=["wandering", "chain"])
def test_dependence_below_the_scale_seldom_shows_a_change(loss, draw):
    rng = np.random.default_rng(2)
    samples = [draw(rng) for _ in range(30)]
    assert sum(dy.segment(y, loss=loss).n_segments > 1 for y in samples) >= 20
    assert sum(dy.segment(y, scale=200, loss=loss).n_segments > 1 for y in samples) <= 5


@both_losses
def test_a_change_above_the_noise_is_still_found(loss):
    rng = np.random.default_rng(3)
    y = wandering(rng) & ((np.arange(N) < 12_000) | (rng.random(N) < 0.6))
    (change,) = dy.segment(y, scale=200, loss=loss).change_points
    assert abs(change - 12_000) < 300


def test_dense_real_changes_are_not_taken_for_noise():
    y = np.random.default_rng(4).random(N) < np.resize([0.3, 0.7], 25).repeat(N // 25)
    assert dy.segment(y, penalty=dy.AtScale()).change_points == pytest.approx(np.arange(1, 25) * 800, abs=40)


def test_the_scale_counts_observed_symbols():
    y = wandering(np.random.default_rng(5))
    gappy = np.ma.masked_array(y.repeat(2), np.resize([False, True], 2 * N))
    assert dy.segment(gappy, scale=200).penalty == dy.segment(y, scale=200).penalty


def test_a_lower_level_costs_more():
    y = wandering(np.random.default_rng(6))
    strict, lax = (dy.segment(y, penalty=dy.AtScale(200, level)).penalty.c for level in (0.01, 0.2))
    assert strict > lax


def test_a_scale_too_large_to_measure_acts_as_the_largest_and_says_so():
    y = wandering(np.random.default_rng(7), 1000)
    with pytest.warns(dy.DyadnbWarning, match="Use a smaller scale"):
        assert dy.segment(y, scale=5000).penalty.c == dy.segment(y, scale=100).penalty.c


@pytest.mark.parametrize(
    "asked",
    [
        {"scale": 0},
        {"scale": 2.5},
        {"scale": "20k"},
        {"scale": 9, "penalty": 2},
        {"scale": 9, "n_segments": 2},
    ],
)
def test_a_bad_scale_is_refused(asked):
    with pytest.raises(dy.DyadnbError, match="scale"):
        dy.segment("AC" * 100, **asked)
