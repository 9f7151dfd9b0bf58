"""The main plot shows the numbers that a plain count of the data gives."""

import datetime
import pickle
import subprocess
import sys
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.text import Text
from pictures import drawn, lines, new_axes, texts

import dyadnb as dy
from dyadnb.viz import profiles


def at(data, *cuts):
    return dy.select(data, dy.BuiltOn([0, *cuts, len(data)]), n_segments=len(cuts) + 1)


def random_dna(n, seed=0):
    return "".join(np.random.default_rng(seed).choice(list("ACGT"), n))


def ticks(ax):
    texts(ax)
    return {label.get_text(): label.get_position()[0] for label in ax.get_xticklabels()}


def test_each_segment_is_drawn_at_its_share():
    ax = new_axes()
    assert dy.plot(at("HHHT" * 5 + "HTTT" * 10, 20), ax) is ax
    assert lines(ax, "fit")[0].tolist() == [[0, 0.75], [20, 0.75], [20, 0.25], [60, 0.25]]
    assert [line[0, 0] for line in lines(ax, "changes")] == [20]
    assert {"share of H", "position", "2 segments in 60 positions"} <= set(texts(ax))


def curves(ax, gid):
    """Return the positions, and a column of heights for each curve."""
    (collection,) = drawn(ax, gid)
    found = np.array([path.vertices for path in collection.get_paths()])
    return found[0, :, 0], found[:, :, 1].T


def test_the_sliding_window_counts_observed_symbols():
    text = random_dna(3000) + "N" * 500 + random_dna(3000, 1)
    ax = dy.plot(at(text, 1000), new_axes())
    assert "data, by 100 bp" in texts(ax)
    for middle, shares in zip(*curves(ax, "data"), strict=True):
        if text[start := int(middle) - 5] == "N":
            assert np.isnan(shares).all()
        else:
            window = text[max(start - 50, 0) : start + 50].replace("N", "")
            assert shares == pytest.approx([window.count(base) / len(window) for base in "ACGT"])


@pytest.mark.parametrize(("gap", "blank"), [(99, []), (100, [500, 600])])
def test_only_long_gaps_are_blank(gap, blank):
    x, heights = curves(
        dy.plot(at(random_dna(500) + "N" * gap + random_dna(500), 200), new_axes(), symbols="A"), "fit"
    )
    assert x[np.isnan(heights[:, 0])].tolist() == blank


def test_many_segments_are_averaged_exactly_and_the_plot_says_so():
    seg = dy.segment(random_dna(20_000), "dyadic", 0.7)
    ax, fitted = dy.plot(seg, new_axes()), seg.fitted()
    assert seg.n_segments > 2000 and {"mean over 200 bp", "middle 80%", "density of changes"} <= set(
        texts(ax)
    )
    assert curves(ax, "fit")[1][::2] == pytest.approx(fitted.reshape(-1, 200, 4).mean(axis=1))
    x, heights = curves(dy.plot(seg, new_axes(), zoom=(5000, 5100), symbols="A"), "fit")
    assert heights[::2, 0] == pytest.approx(fitted[x[::2].astype(int), 0])


def test_an_interval_is_drawn_though_its_change_is_out_of_view():
    seg = at("A" * 100 + "C" * 100 + "G" * 100, 100, 200)
    ax = dy.plot(seg, new_axes(), zoom=(110, 190), intervals=[(90, 120), (195, 210)])
    assert [line[:, 0].tolist() for line in lines(ax, "intervals")] == [[90, 120]]


def test_intervals_are_those_of_the_changes_on_view():
    seg = dy.segment(dy.phage_lambda(), penalty=7.8)
    ax = dy.plot(seg, new_axes(), zoom=(25_000, 40_000))
    assert [line[:, 0].tolist() for line in lines(ax, "intervals")] == dy.intervals(seg)[4:7].tolist()
    assert ax.get_xlim() == (25_000, 40_000) and ax.get_title("left").endswith("4 of 9 segments")
    assert not drawn(dy.plot(seg, new_axes(), intervals=False), "intervals")


def test_intervals_that_need_a_long_pass_wait_to_be_asked_for(monkeypatch):
    monkeypatch.setattr(profiles, "MAX_SCANNED", 500)
    seg = at("A" * 100 + "C" * 100 + "G" * 100 + "T" * 700, 100, 200, 300)
    for options, number in [({}, 0), ({"zoom": (0, 150)}, 1), ({"intervals": True}, 3)]:
        found = lines(dy.plot(seg, new_axes(), **options), "intervals")
        assert [line[:, 0].tolist() for line in found] == dy.intervals(seg)[:number].tolist()
    with pytest.raises(dy.DyadnbError, match="without its sequence"):
        dy.plot(pickle.loads(pickle.dumps(seg)), new_axes(), intervals=True)


def test_a_sliver_does_not_set_the_scale_and_is_marked():
    ax = dy.plot(at(random_dna(20_000) + "A" * 20 + random_dna(20_000, 1), 20_000, 20_020), new_axes())
    above, below = (marks.get_offsets()[:, 0].tolist() for marks in drawn(ax, "off scale"))
    assert above == [20_010] and below == [20_010] * 3
    assert ax.get_ylim()[1] < 0.5 and "off the scale" in texts(ax)


@pytest.mark.parametrize("options", [{}, {"loc": "left"}, {"size": 14}])
def test_your_own_title_replaces_ours_above_the_legend(options):
    ax = dy.plot(at("ACGT" * 5, 10), new_axes(3))
    title = ax.set_title("mine: $c$", **options)
    assert not any("segments" in text for text in texts(ax)) and title.get_parse_math()
    assert title.get_window_extent().y0 >= ax.get_legend().get_window_extent().y1
    assert pickle.loads(pickle.dumps(ax)).get_title("left") == "mine: $c$"


def test_a_loaded_result_is_drawn_without_its_data(tmp_path):
    seg = dy.segment(dy.phage_lambda())
    dy.write(seg, tmp_path / "saved.json")
    (loaded,) = dy.load(tmp_path / "saved.json")
    ax = dy.plot(loaded, new_axes(), intervals=dy.intervals(seg))
    np.testing.assert_array_equal(lines(ax, "fit"), lines(dy.plot(seg, new_axes()), "fit"))
    assert not drawn(ax, "data") and len(lines(ax, "intervals")) == seg.n_segments - 1


def test_the_truth_is_lined_up_with_the_symbols_that_occur():
    truth = np.repeat([[0.5, 0.1, 0.4], [0.1, 0.1, 0.8]], [12, 8], axis=0)
    ax = dy.plot(at([0, 2] * 10, 10), new_axes(), truth=truth)
    assert set(lines(ax, "truth")[0][:, 1]) == {0.4, 0.8} and "share of 2" in texts(ax)
    assert drawn(ax, "true changes")[0].get_xdata().tolist() == [12]
    ax = dy.plot(at([0, 2] * 10, 10), new_axes(), truth=[0, 7, 20])
    assert drawn(ax, "true changes")[0].get_xdata().tolist() == [7]


@pytest.mark.parametrize(
    ("n", "unit", "label"), [(900, "bp", "400"), (40_000, "kb", "20"), (4 * 10**6, "Mb", "2")]
)
def test_dna_is_measured_in_bases(n, unit, label):
    ax = dy.plot(dy.segment("ACGT" * (n // 4), "dyadic", 5), new_axes())
    assert ax.get_xlabel() == f"position ({unit})"
    assert ticks(ax)[label] == int(label) * {"bp": 1, "kb": 1000, "Mb": 10**6}[unit]


@pytest.mark.parametrize(
    ("index", "label", "position"),
    [
        (pd.Index(range(1851, 1971)), "1900", 49),
        (pd.date_range("2024-03-01 09:30", periods=120, freq="2min"), "11:00", 45),
        (pd.date_range("2024-03-01 09:30", periods=120, freq="2min", tz="Asia/Tokyo"), "11:00", 45),
        (pd.Index([datetime.date(1901 + k, 1, 1) for k in range(120)]), "1940", 39),
        (pd.Index([f"week {k}" for k in range(120)]), "week 20", 20),
        (pd.Index(range(120, 0, -1)), "100", 20),
        (pd.to_timedelta(range(120), unit="min"), "00:30", 30),
        (pd.Index([f"{(1390 + k) // 60 % 24}:{(1390 + k) % 60:02}" for k in range(120)]), "00:30", 80),
        (pd.Index(47 * np.arange(120), name="when_s"), "01:00", 3600 / 47),
    ],
)
def test_an_index_labels_the_axis(index, label, position):
    ax = dy.plot(at(pd.Series(list("ab") * 60, index.rename(index.name or "when")), 50), new_axes())
    assert ticks(ax)[label] == pytest.approx(position + 0.5) and ax.get_xlabel().startswith("when")


def test_a_pickled_result_is_labelled_where_it_knows_its_index():
    seg = at(pd.Series(list("ab") * 50, pd.Index(range(1900, 2000), name="year")), 40)
    ax = dy.plot(pickle.loads(pickle.dumps(seg)), new_axes())
    assert ticks(ax) == {"1900": 0.5, "1940": 40.5, "1999": 99.5}


@pytest.mark.parametrize(("size", "height", "rows"), [(50, 7.6, 50), (120, 7.6, 50), (50, 2, 10)])
def test_many_labels_get_rows_that_do_not_overlap(size, height, rows):
    seg = at(np.random.default_rng(0).permutation(np.arange(6000) % size), 2000)
    ax = dy.plot(seg, new_axes(9, height))
    texts(ax)
    labels = ax.get_yticklabels()
    assert len(labels) == rows and (labels[-1].get_text() == f"{size - rows + 1} others") == (size > rows)
    boxes = [label.get_window_extent() for label in labels]
    assert all(upper.y0 >= lower.y1 - 1.5 for upper, lower in pairwise(boxes))


def test_sleep_stages_stand_as_in_a_hypnogram_and_long_words_leave_room_for_the_axis_label():
    stages = [f"Sleep stage {stage}" for stage in "WR123"]
    night = np.array(stages)[np.r_[np.arange(400) // 4 % 5, np.arange(400) % 5]]
    ax = dy.plot(dy.segment(night, loss=dy.Likelihood(1)), new_axes())
    assert [label.get_text() for label in ax.get_yticklabels()] == stages
    words = [text for text in texts(ax) if " > " in text]
    lefts = [
        text.get_window_extent().x0
        for text in ax.figure.findobj(Text)
        if text.get_visible() and text.get_text() in words
    ]
    assert words and 0 <= ax.yaxis.label.get_window_extent().x1 <= min(lefts)


def test_symbols_keep_their_colours():
    def tints(data, **options):
        return list(map(tuple, drawn(dy.plot(at(data), new_axes(), **options), "fit")[0].get_colors()))

    assert tints(random_dna(100), symbols="GC") == [tints(random_dna(100))[k] for k in (2, 1)]
    assert len(tints(["sun", "rain"] * 5, symbols="rain")) == 1
    assert len(set(tints(list(range(20)) * 5, symbols=[0, 8, 16]))) == 3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"zoom": (5, 5)}, "zoom must be"),
        ({"zoom": (-1, 5)}, "zoom must be"),
        ({"zoom": (20, 30)}, "zoom must be"),
        ({"zoom": 5}, "zoom must be"),
        ({"symbols": ["U"]}, "symbols must list"),
        ({"symbols": []}, "symbols must list"),
        ({"intervals": [(1, 2), (3, 4)]}, "each of the 1 changes"),
        ({"truth": [99]}, "from 0 to 20"),
        ({"truth": np.ones((4, 20))}, r"\(20, 4\)"),
        ({"truth": np.full(20, 0.5)}, "whole numbers"),
        ({"ax": "left"}, "one matplotlib Axes"),
        ({"seg": "ACGT"}, "needs a Segmentation"),
    ],
)
def test_bad_arguments_are_refused(options, message):
    with pytest.raises(dy.DyadnbError, match=message):
        dy.plot(**{"seg": at("ACGT" * 5, 10), "ax": new_axes()} | options)


@settings(derandomize=True, max_examples=20, deadline=None)
@given(
    st.lists(st.tuples(st.sampled_from([*"abcdefg", None]), st.sampled_from([1, 3, 150])), max_size=9),
    st.data(),
)
def test_any_stretch_of_any_series_can_be_drawn(runs, data):
    labels = ["a", *(label for label, length in runs for _ in range(length))]
    start = data.draw(st.integers(0, len(labels) - 1))
    stop = data.draw(st.integers(start + 1, len(labels)))
    ax = dy.plot(dy.segment(labels), new_axes(), zoom=(start, stop))
    assert texts(ax) and ax.get_xlim() == (start, stop) and np.isfinite(ax.get_ylim()).all()


def test_plotting_loads_neither_widgets_nor_pyplot():
    script = (
        "import sys, dyadnb as dy; dy.plot, dy.viz.plot_tree, dy.viz.plot_stages;"
        "view = dy.viz.Overview(); view.add(dy.segment('AAAACCCC')); view.figure().draw_without_rendering();"
        "print(sorted({'ipywidgets', 'matplotlib.pyplot'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"
