"""On simulated sequences: the changes found, false alarms, the coverage of intervals, and regimes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.random import Generator

import dyadnb as dy

from . import peers
from .contest import OURS, Case, Task, scores
from .run import Row, Run
from .signals import (
    Codes,
    Floats,
    Ints,
    Signal,
    alternating,
    hidden,
    markov,
    random_boundaries,
    reordered,
    sticky,
    uniform,
    wandering,
)

Draw = Callable[[Generator, Ints], Codes]


@dataclass(frozen=True)
class Kind:
    """`draw(rng, boundaries)` gives the symbols. The peers may count words of up to `longest_word`."""

    draw: Draw
    n_segments: int
    shortest: int
    n: int = 5000
    longest_word: int = 1
    island: int = 0  # if given, each change is undone after so many symbols

    def case(self, rng: Generator, n_segments: int) -> Case:
        boundaries = random_boundaries(rng, self.n, n_segments, self.shortest)
        boundaries = np.union1d(boundaries, boundaries[1:-1] + self.island)
        return Case(self.draw(rng, boundaries), boundaries[1:-1])

    def task(self, name: str, runs: int) -> Task:
        rng = np.random.default_rng(0)
        cases, nulls = ([self.case(rng, size) for _ in range(runs)] for size in (self.n_segments, 1))
        return Task(name, cases, self.n // 200, self.longest_word, nulls)


def _repeating(draw: Draw, repeat: float) -> Draw:
    return lambda rng, boundaries: sticky(rng, draw(rng, boundaries), repeat)


def _by_turns(first: list[float], second: list[float]) -> Draw:
    return lambda rng, boundaries: alternating(boundaries, first, second).sample(rng)


def _wandering(n_symbols: int, distance: float) -> Draw:
    return lambda rng, boundaries: wandering(rng, boundaries, n_symbols, distance).sample(rng)


KINDS = {
    "2 symbols": Kind(_wandering(2, 0.15), 10, 100),
    "4 symbols": Kind(_wandering(4, 0.2), 10, 100),
    "20 symbols": Kind(_wandering(20, 0.15), 10, 100),
    "short islands": Kind(_by_turns([0.3, 0.2, 0.2, 0.3], [0.1, 0.4, 0.4, 0.1]), 5, 400, island=100),
    "one weak change": Kind(_by_turns([0.28, 0.22, 0.22, 0.28], [0.22, 0.28, 0.28, 0.22]), 2, 1000),
    "a rare symbol": Kind(_by_turns([0.333, 0.333, 0.333, 0.001], [0.32, 0.32, 0.32, 0.04]), 6, 300),
    "order alone": Kind(reordered, 6, 300, longest_word=3),
    "order alone, two back": Kind(partial(reordered, lag=2), 6, 300, longest_word=3),
    "a quick chain": Kind(_repeating(_wandering(4, 0.2), 0.5), 6, 600, 10_000, 3),
    "a slow chain": Kind(_repeating(_wandering(4, 0.2), 0.9), 6, 3000, 50_000, 3),
    "a hidden chain": Kind(hidden, 6, 6000, 100_000, 3),
}


def quality(run: Run) -> Iterator[Row]:
    """Yield a row for each kind of sequence and each method."""
    for name, kind in KINDS.items():
        yield from scores(
            kind.task(name, 3 if run.quick else min(100, max(20, 500_000 // kind.n))), run.saved
        )


def _constant(weights: Floats | list[float]) -> Draw:
    return lambda rng, boundaries: Signal(boundaries, np.array([weights]) / np.sum(weights)).sample(rng)


SOURCES: dict[str, dict[str, Draw]] = {
    "independent symbols": {
        "a fair coin": _constant(uniform(2)),
        "a symbol at 10%": _constant([9, 1]),
        "a symbol at 1%": _constant([99, 1]),
        "4 equal symbols": _constant(uniform(4)),
        "DNA at 20% GC": _constant([4, 1, 1, 4]),
        "20 equal symbols": _constant(uniform(20)),
        "50 labels with Zipf's shares": _constant(1 / np.arange(1, 51)),
        "200 labels with Zipf's shares": _constant(1 / np.arange(1, 201)),
    },
    "Markov chains": {
        "4 symbols, 30% repeats": _repeating(_constant(uniform(4)), 0.3),
        "2 symbols, 80% repeats": _repeating(_constant(uniform(2)), 0.8),
        "5 symbols, 95% repeats": _repeating(_constant(uniform(5)), 0.95),
        "10 symbols, random transitions": lambda rng, b: markov(rng, b, rng.dirichlet([0.3] * 10, (1, 10))),
        "4 symbols, order 2": partial(reordered, lag=2),
    },
    "a hidden chain": {"a hidden chain": hidden},
}
RUNS = {20: 100, 200: 100, 2000: 60, 20_000: 25}  # of each source, at each length


def alarms(run: Run) -> Iterator[Row]:
    """Yield the share of sequences with no change in which one is reported, by source, length and method."""
    for family, sources in SOURCES.items():
        for name, draw in sources.items():
            for n, runs in RUNS.items():
                rng = np.random.default_rng([n, *name.encode()])
                samples = [draw(rng, np.array([0, n])) for _ in range(3 if run.quick else runs)]
                for label, method in OURS.items():
                    rate = float(np.mean([dy.segment(codes, method).n_segments > 1 for codes in samples]))
                    row = {"family": family, "data": name, "n": n, "method": label}
                    yield row | {"runs": len(samples), "rate": rate}


_GC_STEP = _by_turns([0.35, 0.15, 0.15, 0.35], [0.2, 0.3, 0.3, 0.2])
CHANGES: dict[str, tuple[int, Draw]] = {
    "a coin, 40% to 60%": (2000, _by_turns([0.6, 0.4], [0.4, 0.6])),
    "a rare symbol, 1% to 5%": (2000, _by_turns([0.99, 0.01], [0.95, 0.05])),
    "DNA, 45% to 55% GC": (2000, _by_turns([0.275, 0.225, 0.225, 0.275], [0.225, 0.275, 0.275, 0.225])),
    "DNA, 30% to 60% GC": (2000, _GC_STEP),
    "the same with 90% repeats": (20_000, _repeating(_GC_STEP, 0.9)),
    "order alone": (2000, reordered),
    "a hidden chain": (50_000, hidden),
}


def coverage(run: Run) -> Iterator[Row]:
    """Yield, for one change in the middle 80%, how often "auto" reports any, reports more, and covers it."""
    for name, (n, draw) in CHANGES.items():
        rng, sizes, hits = np.random.default_rng(list(name.encode())), [], []
        for _ in range(5 if run.quick else 200 if n <= 2000 else 100):
            boundaries = random_boundaries(rng, n, 2, n // 10)
            seg, change = dy.segment(draw(rng, boundaries), "auto"), boundaries[1]
            sizes.append(seg.n_segments)
            if seg.n_segments > 1:
                low, high = dy.intervals(seg, level=0.95)[np.abs(seg.change_points - change).argmin()]
                hits.append(low <= change <= high)
        row = {"data": name, "n": n, "runs": len(sizes), "reported": len(hits) / len(sizes)}
        yield row | {"extra": float(np.mean(np.array(sizes) > 2)), "coverage": float(np.mean(hits or [0]))}


def regimes(run: Run) -> Iterator[Row]:
    """Yield the scores on 30 segments that share a few distributions, each favouring its own symbol."""
    for n_laws, n_symbols, distance in [(2, 2, 0.15), (3, 4, 0.17), (4, 20, 0.12)]:
        rng = np.random.default_rng(n_laws)
        steps = np.eye(n_laws, n_symbols) - 1 / n_symbols
        laws = 1 / n_symbols + distance * steps / np.linalg.norm(steps[0])
        labels = np.cumsum(rng.integers(1, n_laws, 30)) % n_laws
        signal = dy.theory.piecewise_constant(random_boundaries(rng, 10_000, 30, 100), laws[labels])
        methods = {"regimes": "regimes", "auto": "auto", "hmmlearn": partial(peers.hidden_markov, n_laws)}
        name = f"{n_laws} regimes of {n_symbols} symbols"
        for row in dy.compare(methods, {name: signal}, 3 if run.quick else 20, 25, rng).rows:
            status = "failed" if row["failures"] else "ok"
            yield {
                "data": name,
                "method": row["estimator"],
                "status": status,
                "f1": row["f1"],
                "error": row["f1_se"],
            }
