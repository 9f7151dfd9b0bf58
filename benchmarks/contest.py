"""Score every method on sequences whose changes are known. The peers are tuned on the answers."""

import math
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Any, TypeAlias

import numpy as np

import dyadnb as dy

from . import peers, splitting
from .run import Row, as_dna
from .signals import Codes, Floats, Ints

THRESHOLDS = 2 ** (np.arange(-8, 64) / 4)
LEVELS = (0.005, 0.01, 0.02, 0.05, 0.1, 0.2)  # of changeforest's test, whose p-values are multiples of 0.005
OURS = {"auto": "auto", "default": "refined"}  # the name on the page, and the method
PEERS = ("Binseg", "Jensen-Shannon", "changeforest")
FOREST_PILOT = 3  # changeforest is slow, so it chooses its words and depth on so many cases


@dataclass(frozen=True)
class Case:
    """A sequence and its true change points.

    `ruler` gives the place of each position in the units of the margin, if those are not symbols.
    """

    codes: Codes
    truth: Ints
    ruler: Ints | None = None

    def matches(self, found: Ints, margin: int) -> int:
        ruler = self.ruler
        truth, found = (self.truth, found) if ruler is None else (ruler[self.truth], ruler[found])
        return dy.theory.count_matches(truth, found, margin)

    def in_symbols(self, distance: int) -> float:
        return distance if self.ruler is None else distance * len(self.codes) / (np.ptp(self.ruler) + 1)


@dataclass(frozen=True)
class Task:
    """Cases of one kind. A change is found if one is reported within `margin`.

    The peers may count words of up to `longest_word` symbols. `nulls` are cases of the same kind with
    no change. With `dna`, dyadnb is told that the codes are bases, as it would see in a FASTA file.
    """

    name: str
    cases: Sequence[Case]
    margin: int
    longest_word: int = 1
    nulls: Sequence[Case] = ()
    dna: bool = False
    forest_cases: int = 20  # the most on which changeforest is scored

    def data(self, case: Case) -> Any:
        return as_dna(case.codes) if self.dna else case.codes

    def digest(self) -> int:
        """Return a checksum of the inputs, by which the peers' saved figures are known to hold."""
        parts = [
            zlib.crc32(array.tobytes()) for c in [*self.cases, *self.nulls] for array in (c.codes, c.truth)
        ]
        return zlib.crc32(repr([self.margin, self.longest_word, parts]).encode())

    def min_sizes(self) -> list[int]:
        """Return the minimum sizes to try: none, and 30% and 90% of the shortest true segment."""
        shortest = min(int(np.diff([0, *case.truth, len(case.codes)]).min()) for case in self.cases)
        return sorted({max(1, int(share * shortest)) for share in (0, 0.3, 0.9)})


# A search runs once on a case, and returns the change points for each of several thresholds.
Found: TypeAlias = dict[str, Ints]
Search: TypeAlias = Callable[[Case], Found]


def _untuned(task: Task, method: str, case: Case) -> Found:
    return {"": dy.segment(task.data(case), OURS[method]).change_points}


def _above(cuts: Ints, strengths: Floats) -> Found:
    return {f"gain over {threshold:.3g}": cuts[strengths > threshold] for threshold in THRESHOLDS}


def _binary(task: Task, loss: splitting.Loss, word: int, min_size: int, case: Case) -> Found:
    block = 1 if task.longest_word == 1 else max(1, int(case.in_symbols(task.margin) / 10))
    table = splitting.word_counts(case.codes, word, block)
    cuts, strengths = splitting.split(table, loss, max(1, min_size // block), 3 * len(case.truth) + 20)
    return _above(cuts * block, strengths)


def _forest(task: Task, depth: int, word: int, min_size: int, case: Case) -> Found:
    fine_enough = case.in_symbols(task.margin) / (5 if task.longest_word == 1 else 3)
    block = max(1, int(min(fine_enough, len(case.codes) / 200)))  # a forest needs many rows to learn from
    table = splitting.word_counts(case.codes, word, block)
    cuts, gains, p_values = peers.forest(table, max(1, min_size // block), depth)
    by_level = {f"level {level:g}": block * cuts[p_values <= level + 1e-9] for level in LEVELS}
    return by_level | _above(block * cuts, gains)


def _tuned(task: Task) -> dict[str, dict[str, Search]]:
    """Return each tuned method's searches, by their settings."""
    words, sizes = range(1, task.longest_word + 1), task.min_sizes()
    losses = {"Binseg": splitting.least_squares, "Jensen-Shannon": splitting.entropy}
    found: dict[str, dict[str, Search]] = {}
    for name, loss in losses.items():
        found[name] = {
            f"words of {word}, minimum size {size:,}": partial(_binary, task, loss, word, size)
            for word, size in product(words, sizes)
        }
    found["changeforest"] = {
        f"words of {word}, depth {depth}, minimum size {sizes[-1]:,}": partial(
            _forest, task, depth, word, sizes[-1]
        )
        for word, depth in product(words, (2, 8))
    }
    return found


def pooled_f1(cases: Sequence[Case], found: Sequence[Ints], margin: int) -> tuple[float, float]:
    """Return the F1 score of all the cases taken together, and its standard error."""
    counted = [
        (c.matches(cuts, margin), len(c.truth) + len(cuts)) for c, cuts in zip(cases, found, strict=True)
    ]
    (pairs, totals), n = np.array(counted).T, len(counted)
    score = 2 * pairs.sum() / max(totals.sum(), 1)
    spread = np.linalg.norm(2 * pairs - score * totals) * (n / max(n - 1, 1)) ** 0.5
    return float(score), float(spread / max(totals.sum(), 1))


def best(cases: Sequence[Case], margin: int, searches: dict[str, Search]) -> tuple[str, str, list[Ints]]:
    """Return the search and the threshold with the best F1 on the cases, and what they find in each."""
    outcomes = []
    for setting, search in searches.items():
        found = [search(case) for case in cases]
        outcomes += [(setting, threshold, [each[threshold] for each in found]) for threshold in found[0]]
    return max(reversed(outcomes), key=lambda outcome: pooled_f1(cases, outcome[2], margin)[0])


def _row(task: Task, searches: dict[str, Search]) -> Row:
    setting, threshold, found = best(task.cases, task.margin, searches)
    f1, error = pooled_f1(task.cases, found, task.margin)
    row: Row = {"runs": len(found), "true": sum(len(case.truth) for case in task.cases)}
    row |= {"found": sum(map(len, found)), "f1": f1, "error": error}
    if task.nulls:
        row["alarms"] = float(np.mean([len(searches[setting](case)[threshold]) > 0 for case in task.nulls]))
    return row | ({"setting": f"{setting}, {threshold}"} if setting else {})


def score(task: Task, method: str) -> Row:
    """Return a method's row of figures."""
    untuned: dict[str, Search] = {"": partial(_untuned, task, method)}
    searches = untuned if method in OURS else _tuned(task)[method]
    if method == "changeforest":
        task = replace(task, cases=task.cases[: task.forest_cases], nulls=task.nulls[: task.forest_cases])
        pilot = task.cases[:: math.ceil(len(task.cases) / FOREST_PILOT)]
        setting = best(pilot, task.margin, searches)[0]
        searches = {setting: searches[setting]}
    return {"data": task.name, "method": method} | _row(task, searches)


def scores(task: Task, saved: Sequence[Row]) -> Iterator[Row]:
    """Yield a row for each method. A peer's saved row stands if it had the same inputs."""
    digest = task.digest()
    known = {row["method"]: row for row in saved if row.get("inputs") == digest}
    yield from (score(task, method) for method in OURS)
    yield from (known.get(peer) or score(task, peer) | {"inputs": digest} for peer in PEERS)
