import itertools

import numpy as np
import pytest
from own_parts import chain, roots

import dyadnb as dy

ZIPF = 1 / np.arange(1, 51)
LAWS = {
    "coin": [1, 1],
    "rare": [99, 1],
    "tenth": [9, 1],
    "dna": [3, 2, 2, 3],
    "protein": [1] * 20,
    "zipf": ZIPF,
    "many": [1] * 300,
}


@pytest.mark.parametrize("level", [0.05, 0.3])
@pytest.mark.parametrize("n", [20, 300])
@pytest.mark.parametrize("law", LAWS)
def test_noise_seldom_shows_a_change(law, n, level):
    runs, p = 200, np.divide(LAWS[law], np.sum(LAWS[law]))
    samples = np.random.default_rng(n).choice(len(p), (runs, n), p=p)
    alarms = np.mean(
        [dy.segment(y, penalty=dy.FalseAlarm(level), alphabet="labels").n_segments > 1 for y in samples]
    )
    assert alarms <= level + 2.5 * np.sqrt(level * (1 - level) / runs)


@pytest.mark.parametrize(
    ("loss", "draw"),
    [
        ("likelihood", lambda rng: rng.integers(0, 2, 300)),
        ("likelihood", lambda rng: rng.random(300) < 0.05),
        ("likelihood", lambda rng: rng.integers(0, 20, 300)),
        (dy.Likelihood(1), lambda rng: chain(rng, 300, 0.5)),
    ],
    ids=["coin", "rare", "protein", "chain"],
)
def test_the_likelihood_comes_near_its_level(loss, draw):
    rng, runs, level = np.random.default_rng(0), 150, 0.2
    alarms = [
        dy.segment(draw(rng), penalty=dy.FalseAlarm(level), loss=loss).n_segments > 1 for _ in range(runs)
    ]
    assert level / 5 <= np.mean(alarms) <= level + 2.5 * np.sqrt(level * (1 - level) / runs)


@pytest.mark.parametrize("n", [2, 3, 4, 5, 6])
def test_the_likelihood_sees_few_changes_among_all_tosses_of_a_few_coins(n):
    alarms = [dy.segment(y, loss="likelihood").n_segments > 1 for y in itertools.product([0, 1], repeat=n)]
    assert np.mean(alarms) <= 0.1


def test_the_simulated_constant_of_a_plain_function_keeps_its_level():
    samples = np.random.default_rng(0).integers(0, 4, (60, 200))
    assert sum(dy.segment(y, loss=roots).n_segments > 1 for y in samples) <= 7


def test_a_plain_change_in_twenty_positions_is_found():
    assert dy.segment([0] * 10 + [1] * 10).change_points.tolist() == [10]


def test_absent_symbols_do_not_count():
    with_absent, without = dy.Problem(500, 4, [0.3, 0, 0.7, 0], 500), dy.Problem(500, 2, [0.7, 0.3], 500)
    assert dy.FalseAlarm()(1, with_absent) == dy.FalseAlarm()(1, without)


@pytest.mark.parametrize("penalty", [dy.ModifiedBIC(), dy.Multiscale()], ids=repr)
def test_a_penalty_on_lengths_warns_where_least_squares_would_cut_noise(penalty):
    rng = np.random.default_rng(0)
    skewed = rng.choice(4, 2000, p=[0.94, 0.02, 0.02, 0.02])
    with pytest.warns(dy.DyadnbWarning, match='loss="likelihood"'):
        assert dy.segment(skewed, penalty=penalty).n_segments > 10
    assert dy.segment(skewed, penalty=penalty, loss="likelihood").n_segments == 1
    assert dy.segment(rng.integers(0, 4, 2000), penalty=penalty).n_segments == 1


def test_the_constant_of_a_large_alphabet_is_continuous_where_its_method_changes():
    def constant(size):
        p = np.append(0.5, np.full(size - 1, 0.5 / (size - 1)))
        return dy.FalseAlarm().constant(dy.Problem(10**8, size, p, 10**8))

    assert constant(65) == pytest.approx(constant(64), rel=1e-3)
