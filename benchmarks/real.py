"""On real data, which are given by path: the changes found, their steadiness, and islands."""

import csv
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

import numpy as np
from xopen import xopen

import dyadnb as dy

from .contest import OURS, Case, Task, pooled_f1, scores
from .run import ISLANDS, LOGS, NOISY_LOGS, PROPHAGES, SERIES, SPLICED, Row, Run, as_dna, bases
from .signals import Codes, Ints


def spans(fasta: Path, kind: str) -> Ints:
    """Return the start and stop of each feature in `NAME.KIND.bed`, which lies beside `NAME.fa.gz`."""
    bed = fasta.with_name(fasta.name.removesuffix(".gz")).with_suffix(f".{kind}.bed")
    try:
        return np.loadtxt(bed, np.int64, comments=("#", "track", "browser"), usecols=(1, 2), ndmin=2)
    except (OSError, ValueError) as error:
        raise dy.DyadnbError(f"{fasta.name} needs the BED file {bed}: {error}") from None


def prophage_case(fasta: Path) -> Case:
    """Return a genome whose changes are the ends of its prophages."""
    sequence = bases(fasta)
    truth = np.unique(sequence.gaps.to_observed(spans(fasta, "prophages").ravel()))
    return Case(np.asarray(sequence.codes, np.uint8), truth[(truth > 0) & (truth < sequence.n)])


def spliced_cases(genomes: Sequence[Codes], runs: int) -> list[Case]:
    """Return sequences of eight pieces of 20 to 100 kb. Neighbouring pieces come from different genomes."""
    if len(genomes) < 2 or min(map(len, genomes)) < 100_000:
        raise dy.DyadnbError("--splice needs two or more genomes, each of at least 100 kb.")
    rng, cases = np.random.default_rng(0), []
    for _ in range(runs):
        source, pieces = int(rng.integers(len(genomes))), []
        for size in rng.integers(20_000, 100_000, 8):
            source = int(rng.choice([k for k in range(len(genomes)) if k != source]))
            pieces.append(genomes[source][rng.integers(len(genomes[source]) - size) :][:size])
        cases.append(Case(np.concatenate(pieces), np.cumsum([len(piece) for piece in pieces[:-1]])))
    return cases


def table_cases(path: Path) -> list[Case]:
    """Return each series of a CSV table. Its ruler counts cases, or without those thousandths of its length."""
    with xopen(path, "rt", encoding="utf-8-sig", threads=0) as stream:
        reader = csv.reader(stream)
        header = ["symbol" if name == "activity" else name for name in next(reader, [])]
        if not {"series", "symbol", "truth"} <= set(header):
            raise dy.DyadnbError(f"{path} must be a CSV table with the columns series, symbol and truth.")
        cases, series = [], header.index("series")
        for name, rows in groupby(reader, lambda row: row[series]):
            columns = dict(zip(header, np.array(list(rows)).T, strict=True))
            labels, codes = np.unique(columns["symbol"], return_inverse=True)
            if len(labels) > 256:
                raise dy.DyadnbError(f"{name} has {len(labels)} symbols. The benchmark takes up to 256.")
            truth, ruler = columns["truth"], np.arange(len(codes)) * 1000 // len(codes)
            if "case" in columns:
                ruler = np.cumsum(np.append(False, columns["case"][1:] != columns["case"][:-1]))
            cases.append(Case(codes.astype(np.uint8), np.flatnonzero(truth[1:] != truth[:-1]) + 1, ruler))
    return cases


def _paths(run: Run, name: str) -> Sequence[Path]:
    return run.annotated.get(name, [])[: 2 if run.quick else None]


def tasks(run: Run) -> Iterator[Task]:
    """Yield a task for each set of data that was given."""
    if paths := _paths(run, SPLICED):
        genomes = [np.asarray(bases(path).codes, np.uint8) for path in paths]
        yield Task(SPLICED, spliced_cases(genomes, 2 if run.quick else 30), 1000, 3, dna=True)
    if paths := _paths(run, PROPHAGES):
        yield Task(PROPHAGES, [prophage_case(path) for path in paths], 5000, 3, dna=True)
    for name, margin, word, most in [(LOGS, 200, 2, 20), (NOISY_LOGS, 200, 2, 20), (SERIES, 10, 3, 100)]:
        if cases := [case for path in _paths(run, name) for case in table_cases(path)]:
            yield Task(name, cases[: 2 if run.quick else None], margin, word, forest_cases=most)


def real(run: Run) -> Iterator[Row]:
    """Yield a row for each method, on each set of data that was given."""
    for task in tasks(run):
        yield from scores(task, run.saved)


def steadiness(run: Run) -> Iterator[Row]:
    """Yield how well each method's changes agree with its own, after a trim and on the other strand."""
    genomes = [np.asarray(bases(path).codes, np.uint8) for path in _paths(run, PROPHAGES)]
    trims = np.random.default_rng(0).integers(1000, 20_000, len(genomes))
    for label, method in [*OURS.items(), ("islands", "islands")] if genomes else []:
        cases, trimmed, flipped = [], [], []
        for codes, trim in zip(genomes, trims, strict=True):
            whole, rest, other = (
                dy.segment(as_dna(part), method).change_points
                for part in (codes, codes[trim:], 3 - codes[::-1])
            )
            cases.append(Case(codes, whole))
            trimmed.append(rest + trim)
            flipped.append(len(codes) - other)
        row = {"data": PROPHAGES, "method": label, "runs": len(cases)}
        yield row | {
            "trimmed": pooled_f1(cases, trimmed, 5000)[0],
            "flipped": pooled_f1(cases, flipped, 5000)[0],
        }


def by_base(pairs: Sequence[tuple[Ints, Ints]]) -> Row:
    """Return the precision, recall and F1 over the bases that lie in true and in found spans."""
    both = true = found = 0
    for pair in pairs:
        inside = np.zeros((2, max(some.max(initial=0) for some in pair)), np.bool_)
        for row, some in zip(inside, pair, strict=True):
            for start, stop in some:
                row[start:stop] = True
        both, true, found = both + inside.all(axis=0).sum(), true + inside[0].sum(), found + inside[1].sum()
    return {
        "precision": both / max(found, 1),
        "recall": both / max(true, 1),
        "f1": 2 * both / max(true + found, 1),
    }


def islands(run: Run) -> Iterator[Row]:
    """Yield the scores of the method "islands", and on the known islands those of Alien Hunter."""
    for name, kind in [(ISLANDS, "islands"), (PROPHAGES, "prophages")]:
        if not (paths := _paths(run, name)):
            continue
        results = [dy.segment(bases(path), "islands") for path in paths]
        found = {"islands": [np.array([(i.start, i.stop) for i in seg.islands], np.int64) for seg in results]}
        if name == ISLANDS:
            found["Alien Hunter"] = [spans(path, "alien_hunter") for path in paths]
        for method, predicted in found.items():
            pairs = [(spans(path, kind), some) for path, some in zip(paths, predicted, strict=True)]
            yield {"data": name, "method": method, "runs": len(paths)} | by_base(pairs)
