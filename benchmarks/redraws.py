"""How long a slider's move takes to redraw, and how long the main plot of a chromosome takes."""

import io
import statistics
import time
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure

import dyadnb as dy
from dyadnb import viz

from .isolation import measure
from .run import OUT_OF_TIME, Row, Run, as_dna
from .signals import Codes, changing

_LIMIT = 300.0  # seconds for all the actions on one genome


def timed(action: str, calls: Iterable[Callable[[], object]]) -> Row:
    """Return the median and the worst seconds of the calls. The first may compile, so it is not counted."""
    seconds = []
    for call in calls:
        start = time.perf_counter()
        call()
        seconds.append(time.perf_counter() - start)
    return {"action": action, "median": statistics.median(seconds[1:]), "worst": max(seconds[1:])}


def _on_show(widget: Any) -> object:
    """What a move must change. The explorer would draw a figure just because it was asked for one."""
    return (widget.code, widget.controls["zoom"].value) if isinstance(widget, viz.Explorer) else widget.figure


def move(widget: Any, name: str, value: object) -> None:
    """Move a control, and make sure that a new picture is what was timed."""
    before = _on_show(widget)
    widget.controls[name].value = value
    if widget.error or _on_show(widget) == before:
        raise RuntimeError(f"{name} = {value} drew nothing. {widget.error}")


def sliders(codes: Codes) -> list[Row]:
    """Time each slider of the widgets that take data."""

    def sweep(action: str, widget: Any, control: str, values: Iterable[object]) -> Row:
        return timed(action, [partial(move, widget, control, value) for value in values])

    sequence = as_dna(codes)
    explorer, n = dy.explore(sequence), sequence.length
    rows = [sweep("explore: zoom", explorer, "zoom", [(0, n // 2**k) for k in (1, 2, 4, 6, 8, 0)])]
    for method in ("refined", "dyadic", "hybrid"):
        explorer = dy.explore(sequence)
        explorer.controls["method"].value = method
        slider = explorer.controls["constant"]
        whole_range = [70, *np.logspace(slider.min, slider.max, 9)]
        rows.append(sweep(f"explore, {method}: c", explorer, "constant", whole_range))
    rows.append(sweep("explore, refined: K", dy.explore(sequence), "n_segments", [4, 2, 3, 5, 10, 20, 50]))
    explorer = dy.explore(sequence)
    explorer.controls["method"].value = "auto"
    rows.append(sweep("explore, auto: scale", explorer, "scale", [n / k for k in (60, 2000, 500, 100, 40)]))
    slope = viz.explore_slope_heuristic(sequence)
    caps = slope.controls["cap"]
    rows.append(
        sweep("slope heuristic: cap", slope, "cap", [c for c in caps.options[8::5] if c != caps.value])
    )
    rows.append(sweep("hybrid: c of stage 2", viz.explore_hybrid(sequence), "second", [11, 2.05, 3.05, 5, 8]))
    return rows


def fifty_labels(length: int) -> dy.Segmentation:
    """Return 2,000 segments of a random series of 50 labels."""
    sequence = dy.Encoded(
        np.random.default_rng(0).integers(50, size=length, dtype=np.uint8), tuple(range(50))
    )
    return dy.select(sequence, dy.BuiltOn(np.linspace(0, length, 2001).astype(int)), penalty=0)


def picture(seg: dy.Segmentation, height: float) -> None:
    """Draw the main plot, as far as the bytes of a PNG."""
    figure = Figure(figsize=(9, height), layout="constrained")
    dy.plot(seg, figure.add_subplot())
    figure.savefig(io.BytesIO(), format="png", dpi=150)


def plots(codes: Codes) -> list[Row]:
    """Time the main plot of a chromosome, and that of as many labels."""
    seg, labels = dy.segment(as_dna(codes)), fifty_labels(len(codes))
    return [
        timed(f"plot: {seg.n_segments:,} segments", [partial(picture, seg, 3.2)] * 4),
        timed("plot: 50 simulated labels of the same length", [partial(picture, labels, 7.6)] * 4),
    ]


def _rows(run: Run, name: str, codes: Codes, actions: Callable[[Codes], list[Row]], aim: float) -> list[Row]:
    outcome = OUT_OF_TIME
    if (limit := min(run.seconds_left, _LIMIT)) >= run.limit:
        outcome = measure(lambda: partial(actions, codes), limit, lambda found: {"rows": found})
    found = outcome.get("rows", [outcome | {"action": "all"}])
    return [{"data": name, "status": "ok", "aim": aim} | row for row in found]


def redraws(run: Run) -> Iterator[Row]:
    """Yield a row for each action, with the seconds that it aims at. A genome that was not given is simulated."""
    phage = next(genome for genome in run.genomes if genome.is_bundled)
    yield from _rows(run, phage.name, phage.codes, sliders, 0.3)
    if bacteria := [genome for genome in run.genomes if 10**6 <= genome.length < 10**7]:
        yield from _rows(run, bacteria[-1].name, bacteria[-1].codes, sliders, 1.0)
    elif not run.quick:
        yield from _rows(run, "a simulated bacterium", changing(5_000_000, 4, 800, 0.15), sliders, 1.0)
    yield from _rows(run, *run.chromosome(), plots, 1.0)
