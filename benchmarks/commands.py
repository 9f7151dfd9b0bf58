"""The command line as a user meets it: the first run, later runs, a genome beside gzip, and many records."""

import gzip
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np
from xopen import xopen

from .isolation import RSS_UNIT
from .run import LAMBDA, OUT_OF_TIME, Row, Run
from .signals import Codes

# A child's peak memory starts at its parent's, so a small process starts the command and reports on it.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
try:
    code = subprocess.run(sys.argv[2:], stdout=subprocess.DEVNULL, timeout=float(sys.argv[1])).returncode
except subprocess.TimeoutExpired:
    code = "timeout"
print(code, time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
_LIMIT = 60.0  # seconds
DYADNB = Path(sys.executable).with_name("dyadnb")


def best_of(repeats: int, command: Sequence[str | Path], run: Run, cache: Path | None = None) -> Row:
    """Return the least time of a command, and its peak memory. Kernels are kept in `cache`, if given."""
    environment = os.environ | ({"NUMBA_CACHE_DIR": str(cache)} if cache else {})
    found = []
    for _ in range(repeats):
        if (limit := min(_LIMIT, run.seconds_left)) < 1:
            return OUT_OF_TIME
        launch = [sys.executable, "-c", _LAUNCHER, str(limit), *map(str, command)]
        done = subprocess.run(launch, env=environment, capture_output=True)
        code, *figures = done.stdout.decode().split() or ["none: it could not be started"]
        if code == "timeout":
            return {"status": "timeout", "limit": limit}
        if code != "0":
            sys.stderr.write(done.stderr.decode())
            return {"status": "failed", "reason": f"exit code {code}"}
        found.append((float(figures[0]), int(figures[1]) * RSS_UNIT))
    seconds, peak = min(found)
    return {"status": "ok", "seconds": seconds, "bytes": peak}


def _gzipped(path: Path, folder: Path) -> Path:
    with path.open("rb") as file:
        if file.read(2) == b"\x1f\x8b":
            return path
    with xopen(path, "rb") as source, gzip.open(folder / "genome.fa.gz", "wb", 6) as target:
        shutil.copyfileobj(source, target)
    return folder / "genome.fa.gz"


def commands(run: Run) -> Iterator[Row]:
    """Yield a row for each command. Each method compiles into an empty cache, which its later runs use."""
    genome = run.genomes[-1]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        archive = None if genome.is_bundled else _gzipped(genome.path, folder)
        if archive:
            yield {"data": genome.name, "command": "gzip"} | best_of(3, ["gzip", "-dc", archive], run)
        for method in ("refined", "auto"):
            timed = partial(best_of, run=run, cache=folder / method)
            segment: list[str | Path] = [DYADNB, "segment", "--method", method, "-o", folder / "out.bed"]
            yield {"command": "first", "method": method} | timed(1, [*segment, LAMBDA])
            yield {"command": "warm", "method": method} | timed(3, [*segment, LAMBDA])
            if archive:
                row = {"data": genome.name, "command": "genome", "method": method}
                yield row | timed(3, [*segment, archive])
        yield {"command": "help"} | best_of(3, [DYADNB, "--help"], run)


BASES = 24_000_000
# The shortest and the longest record of each layout.
LAYOUTS = {"one record": (BASES, BASES), "contigs": (1000, 10_000), "reads": (150, 150)}


def write_fasta(path: Path, codes: Codes, shortest: int, longest: int) -> int:
    """Cut the bases into records of random lengths, write them, and return their number."""
    text = np.frombuffer(b"ACGT", np.uint8)[codes].tobytes()
    ends = np.random.default_rng(0).integers(shortest, longest + 1, len(text) // shortest).cumsum()
    cuts = [0, *ends[ends < len(text)].tolist(), len(text)]
    with path.open("wb") as file:
        file.writelines(b">r%d\n%b\n" % (start, text[start:stop]) for start, stop in pairwise(cuts))
    return len(cuts) - 1


def records(run: Run) -> Iterator[Row]:
    """Yield a row for each layout of a tenth of the bases, and of all."""
    name, codes = run.chromosome()
    most = min(BASES, len(codes))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "records.fa")
        for layout, lengths in LAYOUTS.items():
            for n in (most // 10, most):
                row = {
                    "data": name,
                    "layout": layout,
                    "n": n,
                    "records": write_fasta(path, codes[:n], *lengths),
                }
                yield row | best_of(2, [DYADNB, "segment", path, "-o", path.with_suffix(".bed")], run)
