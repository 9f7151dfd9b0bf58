"""What ten times the input costs, on the inputs and requests that could make a search quadratic."""

import contextlib
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

import dyadnb as dy

from .isolation import Call, measure
from .run import OUT_OF_TIME, Row, Run, as_dna
from .signals import Codes, Floats, changing

METHODS = ("refined", "dyadic", "hybrid")
REFINED = ("refined",)

Prepare = Callable[[Any, str], Call]


@dataclass(frozen=True)
class Corner:
    """`make(n)` is the input, and `prepare(input, method)` the call to time. `n` is the larger size."""

    data: str
    request: str
    n: int
    make: Callable[[int], Any]
    prepare: Prepare
    methods: tuple[str, ...] = METHODS


def _segment(**options: Any) -> Prepare:
    return lambda data, method: lambda: dy.segment(data, method, threads=1, **options).n_segments


def _intervals(data: Any, method: str) -> Call:
    seg = dy.segment(data, method, threads=1)
    return lambda: len(dy.intervals(seg)) + 1


def _posterior(data: Any, method: str) -> Call:
    seg = dy.segment(data, method, threads=1)
    return lambda: round(dy.posterior(seg).expected_changes) + 1


def _half_of_the_runs(codes: Codes, method: str) -> Call:
    return _segment(n_segments=max(1, len(codes) // 20))(codes, method)


def _hellinger(counts: Floats) -> float:
    """A user's loss, which is only a function of the counts."""
    return float(np.sqrt(counts).sum() ** 2 - counts.sum())


def _convex(n_segments: int, problem: dy.Problem) -> float:
    return 8 * n_segments + 10_000 * n_segments**2 / problem.n


def _runs_of_ten(n: int) -> Codes:
    steps = np.random.default_rng(0).integers(1, 4, n // 10)
    return np.repeat((np.cumsum(steps) % 4).astype(np.uint8), 10)


def _labels(n: int) -> Any:
    """1,000 labels. Each stretch of 50,000 draws on a random tenth of them."""
    rng = np.random.default_rng(0)
    stretches = [rng.choice(rng.choice(1000, 100).astype(np.uint16), 50_000) for _ in range(n // 50_000 + 1)]
    return np.concatenate([np.arange(1000, dtype=np.uint16), *stretches])[:n]


def _short_labels(n: int) -> Any:
    """1,000 labels in 20 stretches, each of which draws on a random tenth of them."""
    rng = np.random.default_rng(0)
    return np.concatenate([rng.choice(rng.choice(1000, 100), -(-n // 20)) for _ in range(20)])[:n]


def listed(run: Run) -> list[Corner]:
    """Return the corners. A quick run shrinks each to a hundredth."""
    name, codes = run.chromosome()
    whole = len(codes) * (100 if run.quick else 1)

    def dna(request: str, prepare: Prepare, methods: tuple[str, ...] = REFINED, n: int = whole) -> Corner:
        return Corner(name, request, n, lambda n: as_dna(codes[:n]), prepare, methods)

    def period(n: int) -> Codes:
        return np.resize(np.arange(3, dtype=np.uint8), n)

    often, both = "a change every ten symbols", ("refined", "exact")
    return [
        dna("", _segment(), ("refined", "auto", "islands", "regimes")),
        dna("`Likelihood(0)`", _segment(loss=dy.Likelihood(0)), n=10**7),
        dna("`Likelihood(2)`", _segment(loss=dy.Likelihood(2)), n=10**7),
        dna("a user's loss, `penalty=100`", _segment(loss=_hellinger, penalty=100), n=10**7),
        dna("`ModifiedBIC()`, a penalty on lengths", _segment(penalty=dy.ModifiedBIC()), n=10**7),
        dna("`SlopeHeuristic()`", _segment(penalty=dy.SlopeHeuristic()), n=10**7),
        dna("`n_segments=20`", _segment(n_segments=20), METHODS),
        dna("`n_segments=5000`", _segment(n_segments=5000)),
        dna("`min_size=10_000`", _segment(min_size=10_000), METHODS),
        dna("`LogHybrid(5, 1)`", _segment(penalty=dy.LogHybrid(5, 1)), METHODS),
        dna("a user's convex penalty", _segment(penalty=_convex)),
        dna("`CrossValidation()`", _segment(penalty=dy.CrossValidation()), ("dyadic",), n=10**7),
        dna("`intervals`", _intervals),
        dna("`posterior`", _posterior, ("auto",)),
        dna("`posterior`, many changes", _posterior, n=3_000_000),
        Corner("no change", "", 30_000_000, lambda n: changing(n, 4, 1, 0), _segment(), (*METHODS, "auto")),
        Corner("a constant sequence", "", 30_000_000, lambda n: np.zeros(n, np.uint8), _segment()),
        Corner("a period of 3", "", 30_000_000, period, _segment()),
        Corner(often, "`penalty=2`", 3_000_000, _runs_of_ten, _segment(penalty=2)),
        Corner(often, "`n_segments` of half the runs", 300_000, _runs_of_ten, _half_of_the_runs, REFINED),
        Corner("1,000 labels", "", 10_000_000, _labels, _segment(), (*METHODS, "auto")),
        Corner("1,000 labels", "`n_segments=10`", 6000, _short_labels, _segment(n_segments=10), both),
        Corner("1,000 labels", "`n_segments=100`", 1_000_000, _labels, _segment(n_segments=100), REFINED),
    ]


def _rehearse(corner: Corner, method: str, sample: Any) -> None:
    with contextlib.suppress(dy.DyadnbError):  # a request may be too much for so small an input
        corner.prepare(sample, method)()


def _measure(run: Run, corner: Corner, method: str, data: Any, sample: Any) -> Row:
    if run.seconds_left < run.limit:
        return OUT_OF_TIME
    row = measure(
        partial(corner.prepare, data, method),
        run.limit,
        lambda found: {"n_segments": found},
        time.process_time,
        partial(_rehearse, corner, method, sample),
    )
    if row["status"] == "ok":
        row["bytes"] += getattr(data, "codes", data).nbytes
    return row


def growth(run: Run, corner: Corner) -> Iterator[Row]:
    """Yield a row for each method, at a tenth of the corner's size and at all of it."""
    small = max(corner.n // (1000 if run.quick else 10), 60)
    sample = corner.make(min(small, 30_000))
    for method in corner.methods:
        _rehearse(corner, method, sample)  # loads the kernels for every process to come
    for n in (small, 10 * small):
        data = corner.make(n)
        for method in corner.methods:
            row = _measure(run, corner, method, data, sample)
            yield {"data": corner.data, "request": corner.request, "method": method, "n": n} | row


def corners(run: Run) -> Iterator[Row]:
    """Yield the rows of every corner."""
    for corner in listed(run):
        yield from growth(run, corner)
