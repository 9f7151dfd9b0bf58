"""Time, peak memory and criterion of each method and peer, as the input grows; threads; and the optimum."""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise, product
from typing import Any

import numpy as np

import dyadnb as dy

from . import peers
from .isolation import Call, measure
from .run import OUT_OF_TIME, Genome, Row, Run, as_dna
from .signals import Codes, Floats, Ints, changing

HEADLINE = "4 symbols, 20 segments"
SIZES = (10**3, 10**4, 30_000, 10**5, 10**6, 10**7, 10**8)


@dataclass(frozen=True)
class Contender:
    """`prepare(codes, c)` makes the call to time, which returns boundaries. It runs up to `longest`."""

    name: str
    prepare: Callable[[Codes, float], Call]
    longest: int = SIZES[-1]


def _ours(method: str, fixed: bool = False) -> Callable[[Codes, float], Call]:
    return lambda codes, c: lambda: dy.segment(codes, method, c if fixed else None, threads=1).boundaries


def _peer(search: Callable[[Floats, float], Ints]) -> Callable[[Codes, float], Call]:
    return lambda codes, c: partial(search, peers.one_hot(codes), c)


PAIR = [Contender("default", _ours("refined")), Contender("Binseg", _peer(peers.binseg), 10**7)]
EVERYONE = [
    *PAIR,
    Contender("dyadic, fixed penalty", _ours("dyadic", fixed=True)),
    Contender("dyadic, slope heuristic", _ours("dyadic")),
    Contender("hybrid", _ours("hybrid")),
    Contender("exact", _ours("exact"), 10**6),
    Contender("fastcpd", _peer(peers.fastcpd_mean), 30_000),
    Contender("ruptures", _peer(peers.kernel_cpd), 30_000),
]


@dataclass(frozen=True)
class Input:
    """A kind of sequence, the length up to which it is made, and who runs on it."""

    name: str
    make: Callable[[int], Codes]
    longest: int
    contenders: list[Contender]


def _real(genome: Genome, contenders: list[Contender]) -> Input:
    return Input(genome.name, lambda n: genome.codes[:n], len(genome.codes), contenders)


def _many_changes(n_symbols: int, n: int) -> Codes:
    return changing(n, n_symbols, max(2, n // 2000), 0.15)


def inputs(run: Run) -> Iterator[Input]:
    """Yield the inputs, those that matter most first."""
    *others, longest = run.genomes
    yield Input(HEADLINE, lambda n: changing(n, 4, 20, 0.05), SIZES[-1], EVERYONE)
    yield _real(longest, EVERYONE)
    for r in (2, 4, 20):
        none = partial(changing, n_symbols=r, n_segments=1, distance=0)
        yield Input(f"{r} symbols, many changes", partial(_many_changes, r), 10**6, PAIR)
        yield Input(f"{r} symbols, no change", none, 10**6, PAIR)
    yield from (_real(genome, PAIR) for genome in others)


def criterion(codes: Codes, boundaries: Ints, c: float) -> float:
    """Return the least-squares loss plus `c` per segment, computed without dyadnb."""
    squares = [
        np.square(np.bincount(codes[start:stop]), dtype=float).sum() for start, stop in pairwise(boundaries)
    ]
    return float(len(codes) - (squares / np.diff(boundaries)).sum() + c * len(squares))


def default_constant(codes: Codes) -> float:
    """Return the penalty constant that `dy.segment(codes)` uses."""
    sequence = dy.encode(codes)
    return dy.FalseAlarm().constant(dy.Problem.of(sequence, dy.DyadicTree(sequence.n)))


def _describe(codes: Codes, c: float, boundaries: Any) -> Row:
    return {"n_segments": len(boundaries) - 1, "criterion": criterion(codes, boundaries, c)}


def _measure(run: Run, contender: Contender, codes: Codes, c: float) -> Row:
    if run.seconds_left < run.limit:
        return OUT_OF_TIME
    row = measure(
        partial(contender.prepare, codes, c),
        run.limit,
        partial(_describe, codes, c),
        rehearse=lambda: contender.prepare(codes[:1000], c)(),
    )
    return row | {"c": c, "bytes": row["bytes"] + codes.nbytes} if row["status"] == "ok" else row


def _warm_up() -> None:
    """Import every peer and load every kernel once, for all the processes to come."""
    for n_symbols in (2, 4, 20):
        for contender in EVERYONE:
            with contextlib.suppress(Exception):  # it fails again when measured, and is reported then
                contender.prepare(_many_changes(n_symbols, min(contender.longest // 30, 200_000)), 8.0)()


def speed(run: Run) -> Iterator[Row]:
    """Yield a row for each input, size and contender."""
    _warm_up()
    for kind in inputs(run):
        longest = min(kind.longest, 10**4 if run.quick else SIZES[-1])
        for n in [*(n for n in SIZES if n < longest), longest]:
            c = default_constant(codes := kind.make(n))
            for contender in kind.contenders:
                if n <= contender.longest:
                    row = {"data": kind.name, "n": n, "method": contender.name}
                    yield row | _measure(run, contender, codes, c)


def _in_threads(codes: Codes, method: str, threads: int) -> Call:
    return partial(dy.segment, as_dna(codes), method, threads=threads)


def threads(run: Run) -> Iterator[Row]:
    """Yield the time of a chromosome for each method, on one thread and on two."""
    name, codes = run.chromosome()
    for method, count in product(("refined", "auto"), (1, 2)):
        row = OUT_OF_TIME
        if run.seconds_left >= run.limit:
            rehearsal = _in_threads(codes[:200_000], method, count)
            row = measure(partial(_in_threads, codes, method, count), run.limit, rehearse=rehearsal)
        yield {"data": name, "method": method, "n": len(codes), "threads": count} | row


def optimum(run: Run) -> Iterator[Row]:
    """Yield the share of the exact optimum's gain that the default and Binseg get, in even windows of real DNA."""
    width, most = (10_000, 1) if run.quick else (48_000, 4)
    for genome, c in product(run.genomes, (4.0, 8.0, 16.0)):
        n, gains = len(genome.codes), np.zeros(3)
        for start in np.linspace(0, max(0, n - width), max(1, min(most, n // width))).astype(int):
            y = genome.codes[start : start + width]
            found = [dy.segment(y, method, c).boundaries for method in ("exact", "refined")]
            whole = criterion(y, np.array([0, len(y)]), c)
            gains += [whole - criterion(y, cuts, c) for cuts in [*found, peers.binseg(peers.one_hot(y), c)]]
        for method, gain in zip(("default", "Binseg"), gains[1:] if gains[0] else [], strict=False):
            yield {"data": genome.name, "c": c, "method": method, "share": float(gain / gains[0])}
