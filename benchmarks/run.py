"""What every part of the benchmark is given: real DNA, other data by path, and the time allowed."""

import math
import re
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from importlib.resources import files
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from xopen import xopen

import dyadnb as dy

from .signals import Codes, changing

Row: TypeAlias = dict[str, Any]

SPLICED, PROPHAGES, ISLANDS = "spliced genomes", "prophages", "known islands"
LOGS, NOISY_LOGS, SERIES = "process logs", "noisy composite logs", "sensor series"
OUT_OF_TIME: Row = {"status": "skipped", "reason": "not run"}
LAMBDA = Path(str(files("dyadnb") / "data" / "lambda.fa.gz"))
KNOWN = {
    "NC_001416": ("phage lambda", "NCBI RefSeq"),
    "NC_002737": ("S. pyogenes M1", "NCBI RefSeq"),
    "NC_000913": ("E. coli K-12", "NCBI RefSeq"),
    "BA000025": ("human MHC class I", "DDBJ/ENA/GenBank"),
    "NC_000023": ("human chromosome X", "Genome Reference Consortium, NCBI RefSeq"),
}


def as_dna(codes: Codes) -> dy.Encoded:
    """Return codes 0 to 3 as dyadnb would read them from a FASTA file."""
    return dy.Encoded(codes, tuple("ACGT"), alphabet_name="dna")


def bases(path: Path) -> dy.Encoded:
    """Return the first record of a file, as DNA."""
    record = next(dy.read(path), None)
    if record is None:
        raise dy.DyadnbError(f"{path} holds no record.")
    return dy.encode(record, alphabet="dna")


@dataclass(frozen=True)
class Genome:
    """The first record of a FASTA file. Results hold its name, never its path."""

    path: Path
    name: str
    accession: str
    credit: str
    length: int

    @classmethod
    def of(cls, path: Path) -> "Genome":
        record = bases(path)
        with xopen(path, "rb", threads=0) as stream:
            found = re.search(rb"\b([A-Z]{1,2}_?\d{5,})(\.\d+)?", stream.readline(1000))
        unknown = record.name, "given with --genome"
        name, credit = KNOWN.get(found[1].decode(), unknown) if found else unknown
        return cls(path, name, found[0].decode() if found else "", credit, record.length)

    @cached_property
    def codes(self) -> Codes:
        """Its bases as 0 to 3. Missing ones are left out, since the peers cannot take them."""
        return np.asarray(bases(self.path).codes, np.uint8)

    @property
    def is_bundled(self) -> bool:
        return self.name == KNOWN["NC_001416"][0]

    @property
    def description(self) -> str:
        return f"{self.length:,} bases of {self.accession or 'a sequence'} ({self.credit})"


def genomes(paths: list[Path]) -> tuple[Genome, ...]:
    """Return lambda and the genome of each file, each once, shortest first."""
    found = {(genome.name, genome.length): genome for genome in map(Genome.of, [*paths, LAMBDA])}
    return tuple(sorted(found.values(), key=lambda genome: genome.length))


@dataclass(frozen=True)
class Run:
    """The real DNA (shortest first), whether to use small inputs, and the time allowed.

    `limit` is the seconds that one call may take, `annotated` the files of each set of real data with
    known changes, `deadline` the `time.monotonic()` at which the part has to be over, and `saved` the
    part's rows from the run before.
    """

    genomes: tuple[Genome, ...]
    quick: bool
    limit: float
    annotated: Mapping[str, Sequence[Path]] = field(default_factory=dict)
    deadline: float = math.inf
    saved: Sequence[Row] = ()

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    @property
    def given(self) -> dict[str, str]:
        """The name and the description of all data that came by path, which another run may lack."""
        genomes = {genome.name: genome.description for genome in self.genomes if not genome.is_bundled}
        return genomes | {name: "" for name, paths in self.annotated.items() if paths}

    def chromosome(self) -> tuple[str, Codes]:
        """Return the name and the bases of the longest genome if it has 10 Mb, and else of a simulated one."""
        longest, n = self.genomes[-1], 700_000 if self.quick else 70_000_000
        if longest.length >= 10**7:
            return longest.name, longest.codes[:n] if self.quick else longest.codes
        return "a simulated chromosome", changing(n, 4, n // 2000, 0.15)
