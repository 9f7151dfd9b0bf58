import gc
import pickle
import weakref

import pytest
from matplotlib.colors import to_hex
from matplotlib.patches import Patch

import dyadnb as dy


def record(name, n):
    return dy.segment(dy.Record(name, b"A" * n + b"G" * n))


def names(figure):
    return [ax.get_title("left").split(":")[0] for ax in figure.axes]


def test_a_few_records_are_all_shown_with_or_without_their_sequence():
    view = dy.viz.Overview()
    view.add(record("here", 30))
    view.add(pickle.loads(pickle.dumps(record("away", 50))), intervals=[(48, 52)])
    assert names(view.figure()) == ["here", "away"] and view.note == view.figure().get_suptitle() == ""


def test_of_many_the_longest_are_shown_in_order_and_the_picture_says_so():
    view = dy.viz.Overview(limit=3)
    for k, n in enumerate([20, 70, 10, 90, 70, 70, 80, 5]):
        view.add(record(f"r{k}", n))
    figure = view.figure()
    assert names(figure) == ["r1", "r3", "r6"] and figure.get_suptitle() == "The 3 longest of 8 records"


def test_no_sequence_is_kept_and_the_size_is_bounded():
    view, seg = dy.viz.Overview(limit=2), record("long", 500_000)
    sequence = weakref.ref(seg._sequence)
    for _ in range(50):
        view.add(seg)
    del seg
    gc.collect()
    assert sequence() is None and len(pickle.dumps(view)) < 200_000


def test_a_label_keeps_one_colour_in_every_panel():
    view = dy.viz.Overview()
    for career in (["job", "school", "army"], ["school", "training"], ["army", "training", "college"]):
        view.add(dy.segment(career))
    pairs = {
        (text.get_text(), to_hex(key.get_facecolor() if isinstance(key, Patch) else key.get_color()))
        for legend in (ax.get_legend() for ax in view.figure().axes)
        for text, key in zip(legend.get_texts(), legend.legend_handles, strict=True)
        if " " not in text.get_text()
    }
    assert len(pairs) == len(dict(pairs)) == len({colour for _, colour in pairs}) == 5


def test_tall_panels_make_room_by_showing_fewer():
    view, seg = dy.viz.Overview(), dy.segment(list(range(50)) * 40)
    for _ in range(24):
        view.add(seg)
    assert view.note == "The 8 of 24 records with the strongest changes"


def test_nothing_to_show_is_refused():
    with pytest.raises(dy.DyadnbError, match="nothing to plot"):
        dy.viz.Overview().figure()
