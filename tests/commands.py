"""Running the command line in tests, and small inputs for it."""

import io
import re
from contextlib import redirect_stderr, redirect_stdout
from importlib import resources
from typing import NamedTuple

import numpy as np

from dyadnb.cli.main import main

LAMBDA = str(resources.files("dyadnb") / "data" / "lambda.fa.gz")


class Run(NamedTuple):
    status: int
    out: str
    said: list[str]

    @property
    def rows(self):
        return [line.split("\t") for line in self.out.splitlines()]


def segment(*words, watched=False):
    """Run `dyadnb segment` in this process. If it is `watched`, standard error is a terminal."""
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as errors:
        errors.isatty = lambda: watched
        try:
            status = main(["segment", *map(str, words)])
        except SystemExit as stop:
            status = stop.code
    lines = errors.getvalue().splitlines()
    if watched:  # progress bars come and go between the messages
        lines = re.findall(r"dyadnb: .*", errors.getvalue())
    said = [line for line in lines if "compiling" not in line]
    return Run(status, out.getvalue(), said)


def bases(seed, size=600):
    """DNA that turns from AT-rich to GC-rich somewhere in its middle half."""
    rng = np.random.default_rng(seed)
    at = int(rng.integers(size // 4, 3 * size // 4))
    sides = [(at, [0.4, 0.1, 0.1, 0.4]), (size - at, [0.1, 0.4, 0.4, 0.1])]
    return "".join(np.concatenate([rng.choice(list("ACGT"), n, p=p) for n, p in sides]))


def fasta(path, **records):
    path.write_text("".join(f">{name} a description\n{text}\n" for name, text in records.items()))
    return path
