"""Plots follow a result's loss, and show what the scale does."""

import pickle
from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from pictures import drawn, lines, new_axes, texts

import dyadnb as dy
from dyadnb import viz

STEPS = np.random.default_rng(0).choice([1, 2], 2000, p=[0.8, 0.2]) * np.repeat([1, -1], 1000)
WALK = "".join(np.array(list("ABC"))[STEPS.cumsum() % 3])  # only the order changes


def markov_loss(text):
    pairs, contexts = Counter(pairwise(text)), Counter(text[:-1])
    return -sum(count * np.log(count / contexts[first]) for (first, _), count in pairs.items())


@pytest.mark.parametrize("saved", [False, True])
def test_the_plot_of_a_markov_result_shows_the_words_that_change(saved):
    seg = dy.segment(WALK, loss=dy.Likelihood(1))
    ax = dy.plot(pickle.loads(pickle.dumps(seg)) if saved else seg, new_axes())
    words = [text for text in texts(ax) if len(text) == 2 and text.isalpha()]
    assert len(words) == 4 and "Markov order 1" in ax.get_title("left")
    for word, row in zip(words, drawn(ax, "words"), strict=True):
        heights, _, base = row.get_data()
        ratio = WALK[:1000].count(word) / WALK[1000:].count(word)
        assert (heights[0] - base) / (heights[1] - base) == pytest.approx(ratio, rel=0.1)


@pytest.mark.parametrize("options", [{"method": "auto"}, {"penalty": dy.ModifiedBIC()}])
def test_the_criterion_is_that_of_the_results_loss(options):
    seg = dy.segment(WALK, loss=dy.Likelihood(1), **options)
    ax = viz.plot_criterion(seg, new_axes(), max_segments=4)
    loss, penalty, criterion = (drawn(ax, name)[0].get_ydata() for name in ("loss", "penalty", "criterion"))
    gain = markov_loss(WALK) - markov_loss(WALK[:1000]) - markov_loss(WALK[1000:])
    assert loss[0] - loss[1] == pytest.approx(gain, rel=0.02) and ax.get_ylabel() == "minus log-likelihood"
    assert criterion.argmin() + 1 == seg.n_segments == 2 and penalty[1] == pytest.approx(seg.penalty_value)


def test_the_stages_and_the_path_follow_the_loss():
    left, _ = viz.plot_stages(WALK, 10, 10, [new_axes(), new_axes()], loss="likelihood")
    assert f"finds {dy.hybrid_stages(WALK, 10, 10, loss='likelihood')[0].n_segments - 1} " in left.get_title(
        "left"
    )
    ax = viz.plot_path(dy.penalty_path(WALK, low=20, high=200, loss=dy.Likelihood(1)), new_axes())
    assert [abs(line[0, 0] - 1000) < 10 for line in lines(ax, "changes")] == [True]


def test_saying_each_symbol_four_times_multiplies_the_noise_by_four():
    repeated = np.random.default_rng(1).integers(4, size=20_000).repeat(4)
    ax = viz.plot_noise(repeated, new_axes(), scales=[200, 100], loss="likelihood")
    (data,), (shuffled,) = drawn(ax, "data"), drawn(ax, "shuffled,")
    assert data.get_xdata().tolist() == [100, 200] and data.get_ydata() == pytest.approx([4, 4], rel=0.2)
    assert shuffled.get_ydata() == pytest.approx([1, 1], rel=0.2)


def test_the_pictures_of_a_whitened_result_say_so_and_measure_it_again_at_each_scale():
    seg = dy.segment(dy.phage_lambda(), loss=dy.Whitened(order=1), scale=1000)
    assert "whitened words of 2" in dy.plot(seg, new_axes()).get_title("left")
    order = dy.segment(dy.phage_lambda(), loss=dy.Likelihood("bic")).settings["order"]
    assert f"beyond Markov order {order}" in texts(viz.plot_noise(seg, new_axes(), scales=[500]))
    (row,) = drawn(viz.plot_scales(seg, new_axes(), scales=[3000]), "changes")
    again = dy.segment(dy.phage_lambda(), loss=dy.Whitened(3000, 1), scale=3000)
    assert [line[0, 0] for line in row.get_segments()] == again.change_points.tolist()


def test_each_row_holds_the_changes_of_its_scale():
    ax = viz.plot_scales(dy.phage_lambda(), new_axes(), scales=[100, 2000], annotations=[(5, 9000, "head")])
    for scale, row in zip([100, 2000], drawn(ax, "changes"), strict=True):
        found = dy.segment(dy.phage_lambda(), "auto", scale=scale).change_points
        assert [line[0, 0] for line in row.get_segments()] == found.tolist()
    assert {"100 bp", "2 kb", "head"} <= set(texts(ax))


@pytest.mark.parametrize("plot", [viz.plot_noise, viz.plot_scales])
def test_scales_that_cannot_be_measured_are_refused_and_one_symbol_is_drawn(plot):
    for data, scales, message in [("AB" * 5, None, "too few"), (WALK, [0], "1 to 400"), (WALK, 50, "scales")]:
        with pytest.raises(dy.DyadnbError, match=message):
            plot(data, new_axes(), scales=scales)
    assert texts(plot("A" * 200, new_axes()))


@pytest.mark.parametrize("seed", range(5))
def test_the_notebook_view_names_auto_for_a_slow_chain_but_not_for_as_many_real_changes(seed):
    rng = np.random.default_rng(seed)
    slow = (rng.random(10_000) < 0.01).cumsum() % 3
    pieces = np.concatenate([rng.choice(3, 100, p=shares) for shares in rng.dirichlet([1, 1, 1], 100)])
    assert "auto" in dy.segment(slow)._repr_html_() and "auto" not in dy.segment(pieces)._repr_html_()
