"""`live`, and the four teaching widgets that are built on it."""

import gc

import ipywidgets as widgets
import numpy as np
import pytest
from pictures import drawn, lines

import dyadnb as dy
from dyadnb import theory, viz
from dyadnb.runtime.errors import warn


def button(widget, name):
    if isinstance(widget, widgets.Button) and widget.description == name:
        return widget
    return next(filter(None, (button(child, name) for child in getattr(widget, "children", ()))), None)


def changes(ax):
    return [line[0, 0] for line in lines(ax, "changes")]


def test_live_draws_once_for_each_move():
    calls = []
    widget = viz.live(lambda ax, n=3, kind="b": calls.append((n, kind)), n=(1, 9), kind=["a", "b"])
    widget.controls["n"].value = 5
    assert calls == [(3, "b"), (5, "b")] and widget.image.value[:4] == b"\x89PNG"


def test_live_shows_errors_and_notices_and_recovers():
    def draw(ax, n=1):
        warn(f"n is {n}")
        return str(6 // n)

    widget = viz.live(draw, n=(0, 3))
    widget.controls["n"].value = 0
    assert widget.error.startswith("ZeroDivisionError") and widget.image.layout.display == "none"
    widget.controls["n"].value = 2
    assert (widget.error, widget.notices, widget.caption) == ("", ["n is 2"], "3")
    assert widget.image.layout.display is None


def test_an_interrupted_drawing_leaves_no_stale_picture():
    def draw(ax, n=1):
        if n == 2:
            raise KeyboardInterrupt

    widget = viz.live(draw, n=(0, 3))
    with pytest.raises(KeyboardInterrupt):
        widget.controls["n"].value = 2
    assert "Interrupted" in widget.error and widget.image.layout.display == "none" and gc.isenabled()
    widget.controls["n"].value = 3
    assert widget.figure and not widget.error


def test_a_mistake_in_making_a_widget_is_raised():
    with pytest.raises(TypeError, match="unexpected keyword"):
        viz.live(lambda ax: None, n=(0, 3))
    with pytest.raises(dy.DyadnbError, match="The control n"):
        viz.live(lambda ax, n: None, n=None)


def test_a_question_hides_the_picture_until_it_is_tried():
    widget = viz.live(lambda ax, n: None, n=(0, 3), question="How many?", panels=2)
    assert widget.display not in widget.children and len(widget.figure.axes) == 2
    button(widget, "Now try it").click()
    assert widget.display in widget.children


@pytest.mark.parametrize("symbols", ["AAAACCCA", "HHHHTHHHTTTTTTHT"])
def test_the_stepper_ends_at_the_dyadic_estimate(symbols):
    stepper = viz.explore_shortest_path(symbols, c=0.7)
    button(stepper, "Back").click()
    button(stepper, "Next").click()
    assert stepper.figure.axes[0].get_title("left") == f"Edge 1 of {2 * len(symbols) - 1}"
    button(stepper, "End").click()
    path = " ← ".join(map(str, dy.segment(symbols, "dyadic", 0.7).boundaries[::-1]))
    assert f": {path}." in stepper.caption


def test_the_stepper_follows_its_sequence_and_its_collection():
    stepper = viz.explore_shortest_path()
    button(stepper, "End").click()
    stepper.controls["symbols"].value = "A" * 40
    assert "at most 32" in stepper.error
    stepper.controls["symbols"].value = "AA CC"
    assert stepper.caption.endswith("So [0, 2), [2, 4).")
    stepper.controls["collection"].index = 1
    assert stepper.controls["step"].max == 10 + 1


def test_the_cap_sets_the_slope_heuristic():
    data = theory.sample(theory.stand_in("s_f").signal, 3)
    widget = viz.explore_slope_heuristic(data)
    assert changes(widget.figure.axes[1]) == dy.segment(data, "dyadic").change_points.tolist()
    widget.controls["cap"].value = 1024
    loose = dy.segment(data, "dyadic", dy.SlopeHeuristic(max_segments=1024))
    assert f"gives {loose.n_segments:,} segments" in widget.caption
    assert drawn(widget.figure.axes[0], "used")[0].get_xdata()[0] == loose.penalty.c


@pytest.mark.filterwarnings("ignore:The slope heuristic found two")
def test_the_hybrid_starts_automatic_and_a_slider_takes_over():
    data = dy.phage_lambda()
    widget = viz.explore_hybrid(data)
    assert changes(widget.figure.axes[1]) == dy.hybrid(data).change_points.tolist()
    widget.controls["second"].value = 9.0
    by_hand = dy.hybrid(data, None, 9.0).change_points.tolist()
    assert changes(widget.figure.axes[1]) == by_hand and not widget.controls["automatic"].value


def test_the_second_stage_throws_out_the_noise_that_a_low_first_constant_lets_in():
    for widget in (viz.explore_hybrid(), viz.explore_hybrid(first=2.0, second=3.0)):
        widget.controls["first"].value = 0.6
        assert widget.caption.endswith("96 segments after stage 1, and 3 after stage 2.")


def test_the_simulator_shows_its_sample_and_the_risks():
    widget = viz.explore_simulation([[0.9, 0.1], [0.3, 0.7]], runs=5)
    with widget.holding():
        widget.controls["n"].value, widget.controls["seed"].value = 256, 7
    widget.controls["c"].value = 2.5
    truth = np.repeat([[0.9, 0.1], [0.3, 0.7]], 128, axis=0)
    seg, (left, right) = dy.segment(theory.sample(truth, 7), "dyadic", 2.5), widget.figure.axes
    assert changes(left) == seg.change_points.tolist()
    assert drawn(right, "error")[0].get_ydata()[0] == pytest.approx(((seg.fitted() - truth) ** 2).sum())
    assert right.get_xticklabels()[1].get_text().endswith(f"{2 * 0.9 * 0.1 + 2 * 0.3 * 0.7:.3g}")


def test_the_simulator_takes_every_method_on_its_shortest_signal():
    widget = viz.explore_simulation(runs=2)
    with widget.holding():
        widget.controls["n"].value = 32
    for method, signal in [("hybrid", "s_d"), ("refined", "s_h"), ("exact", "s_f")]:
        with widget.holding():
            widget.controls["signal"].value = signal
        widget.controls["method"].value = method
        assert widget.caption and not widget.error
