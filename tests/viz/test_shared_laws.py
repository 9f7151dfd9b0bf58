"""Islands, regimes and posteriors in the plot, the picture of many records and the explorer."""

import pytest
from commands import bases
from pictures import drawn, new_axes, texts

import dyadnb as dy


def test_a_posterior_is_drawn_as_its_probability_in_each_window():
    post = dy.posterior(dy.segment(bases(0, 2000)))
    ax = dy.plot(post, new_axes(), zoom=(500, 1500))
    heights, edges, base = drawn(ax, "posterior")[0].get_data()
    chances = post.probability(edges[:-1], edges[1:])
    assert (heights - base) / (heights - base).max() == pytest.approx(chances / chances.max(), abs=1e-9)
    assert (edges[0], edges[-1]) == (500, 1500) and "probability of a change, by 5 bp" in texts(ax)
    explorer = dy.explore(bases(0, 2000))
    explorer.controls["posterior"].value = True
    assert drawn(explorer.figure.axes[0], "posterior") and "dy.posterior" in explorer.caption
