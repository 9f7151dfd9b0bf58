"""Data with coordinates are drawn at them, and counts by their shares."""

import pickle

import numpy as np
import pytest
from pictures import drawn, lines, new_axes, texts
from viewing import records

import dyadnb as dy
from dyadnb import viz

PLACES = np.r_[1000 + 10 * np.arange(40), 9000 + 500 * np.arange(24)]
MARKERS = dy.encode(["het"] * 40 + ["hom"] * 24, positions=PLACES)


@pytest.mark.parametrize("saved", [False, True])
def test_a_segment_runs_from_its_first_coordinate_to_its_last(saved):
    seg = dy.segment(MARKERS)
    seg = pickle.loads(pickle.dumps(seg)) if saved else seg
    ax = dy.plot(seg, new_axes(), annotations=[(5000, 6000, "gene")], truth=[40])
    (fit,) = lines(ax, "fit")
    assert fit[~np.isnan(fit[:, 1])].tolist() == [[999, 0], [1390, 0], [8999, 1], [20_500, 1]]
    assert ax.get_xlim() == (999, 20_500) and "gene" in texts(ax)
    assert drawn(ax, "true changes")[0].get_xdata().tolist() == [8999]
    ((result, _),) = records(dy.view(seg).to_html())
    assert (result["start"], result["lengths"], result["spaces"]) == (999, [391, 11_501], [7609])


def test_zoom_intervals_and_the_other_pictures_use_the_coordinates():
    seg = dy.segment(MARKERS)
    ((low, _), (high, _)) = lines(dy.plot(seg, new_axes(), zoom=(2000, 3000)), "intervals")[0]
    assert low <= 1390 and high >= 8999
    path = viz.plot_path(dy.penalty_path(MARKERS, low=1, high=10), new_axes())
    assert [line[0, 0] for line in lines(path, "changes")] == [8999]
    explorer = dy.explore(MARKERS)
    assert explorer.controls["zoom"].value == (999, 20_500) and "8,999" in explorer.children[-1].value


def test_a_cohort_is_drawn_by_its_shares_in_each_column():
    rng = np.random.default_rng(0)
    cells = np.where(rng.random((400, 30)) < np.repeat([0.2, 0.7], 15), "work", "school")
    seg = dy.segment(dy.aligned(cells.tolist()))
    (data,) = lines(dy.plot(seg, new_axes()), "data")
    assert data[:, 1] == pytest.approx((cells == "work").mean(axis=0))
    ((_, data),) = records(dy.view(seg).to_html())
    assert data["counts"][1] == (cells == "work").sum(axis=0).tolist()
