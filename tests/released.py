"""What a release promises, in a form that can be stored. The tests in release/ compare with it.

To freeze a release, check it out and run `python tests/released.py tests/release/COMMIT`.
"""

import inspect
import json
import pickle
import sys
import tempfile
import warnings
from importlib import import_module
from pathlib import Path

import numpy as np
from commands import LAMBDA, segment

import dyadnb as dy
from dyadnb.cli.main import _parsers

PACKAGES = ["dyadnb", "dyadnb.viz", "dyadnb.theory", "dyadnb.testing", "dyadnb.teaching"]


def parameters(function):
    """Each parameter's name, kind and default, or None for what cannot be called."""
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in found]


def own_members(cls):
    ours = [base for base in cls.__mro__ if base.__module__.startswith("dyadnb")]
    names = {name for base in ours for name in [*vars(base), *vars(base).get("__annotations__", ())]}
    return sorted(name for name in names if not name.startswith("_"))


def names():
    found = {}
    for package in map(import_module, PACKAGES):
        for name in package.__all__:
            value = getattr(package, name)
            found[f"{package.__name__}.{name}"] = parameters(value)
            for member in own_members(value) if inspect.isclass(value) else ():
                method = getattr(value, member, None)
                found[f"{package.__name__}.{name}.{member}"] = inspect.isroutine(method) and parameters(
                    method
                )
    return found


def flags():
    return {
        f"{command} {flag}": [repr(action.default), list(action.choices or ())]
        for command, parser in _parsers()[1].items()
        for action in parser._actions
        for flag in action.option_strings
    }


def signal(seed, n, n_symbols):
    """Six segments, from the legacy generator, whose stream NumPy keeps for ever."""
    rng = np.random.RandomState(seed)
    sizes = np.diff([0, *np.sort(rng.randint(0, n, 5)), n])
    return np.concatenate([rng.choice(n_symbols, m, p=rng.dirichlet([8] * n_symbols)) for m in sizes])


def square_root(n_segments, problem):
    return n_segments * (6 + n_segments**0.5)


def misclassified(counts):
    return counts.sum() - counts.max()


def first_results():
    """Those that JSON version 1 can hold."""
    phage, gappy = dy.phage_lambda(), "AAT" * 90 + "N" * 150 + "GGC" * 70
    found = {
        "lambda": dy.segment(phage),
        "lambda, gc": dy.segment(phage, alphabet="gc", min_size=2000),
        "lambda, dyadic": dy.segment(phage, "dyadic"),
        "lambda, three": dy.segment(phage, n_segments=3),
        "lambda, slope": dy.segment(phage, penalty=dy.SlopeHeuristic()),
        "lambda, function": dy.segment(phage, penalty=square_root),
        "gaps": dy.segment(gappy),
        "shape": dy.select(signal(0, 900, 3), dy.Dyadic(), dy.SlopeHeuristic(dy.LogHybrid(2.5, 1))),
        "hybrid": dy.hybrid(signal(1, 5000, 4), 2.5, 4.0),
        "bellman": dy.select(
            signal(2, 600, 3), dy.BuiltOn(range(0, 601, 20)), dy.LogHybrid(2, 1), dy.Bellman()
        ),
        "exact": dy.segment(signal(3, 3000, 4), "exact"),
    }
    for n, n_symbols in [(700, 2), (20_000, 2), (20_000, 20), (300_000, 4)]:
        found[f"{n} of {n_symbols}"] = dy.segment(signal(4, n, n_symbols))
    return found


def results():
    phage, y = dy.phage_lambda(), signal(6, 3000, 4)
    [region] = dy.read(LAMBDA, region="gi|9626243|ref|NC_001416.1|:20,001-30,000")
    return first_results() | {
        "lambda, auto": dy.segment(phage, "auto"),
        "lambda, scale": dy.segment(phage, "auto", scale=2000),
        "lambda, auto of order 1": dy.segment(phage, "auto", loss=dy.Likelihood(1)),
        "lambda, auto in four": dy.segment(phage, "auto", n_segments=4),
        "lambda, likelihood": dy.segment(phage, loss="likelihood"),
        "lambda, region": dy.segment(region),
        "chain": dy.segment(y, "exact", 9.0, loss=dy.Likelihood(1)),
        "pooled": dy.segment(signal(7, 2000, 12), "dyadic", 8.0, loss=dy.Likelihood(0, 5)),
        "lengths": dy.segment(y, "exact", dy.ModifiedBIC(), loss="likelihood"),
        "multiscale": dy.segment(y, "exact", dy.Multiscale(), loss="likelihood"),
        "own loss": dy.segment(y[:800], "exact", 6.0, loss=misclassified),
    }


def parts():
    """An object of each public class that a program may have pickled."""
    penalties = [dy.AtScale(500), dy.FalseAlarm(), dy.Exactly(2), dy.ModifiedBIC(), dy.Multiscale()]
    penalties += [dy.Linear(2.0), dy.LogHybrid(2, 1), dy.SlopeHeuristic()]
    solvers = [dy.Bellman(), dy.Refined(), dy.ShortestPath(), dy.Sweep()]
    collections = [dy.BuiltOn([0, 2, 4]), dy.Dyadic(), dy.Exhaustive()]
    graphs = [*(c.graph(4) for c in collections), dy.ExplicitGraph.from_edges(4, [(0, 4)])]
    data = [dy.encode("ACGTNNACGT" * 3), dy.Record("r", b"ACGT"), dy.Contrast(("A",), 0.1, 0.2)]
    others = [dy.LeastSquares(), dy.Likelihood(1), dy.DyadnbError("no"), dy.theory.stand_in("s_a")]
    return [*penalties, *solvers, *collections, *graphs, *data, *others]


def summary(seg):
    return {
        "boundaries": seg.boundaries.tolist(),
        "counts": seg.counts.tolist(),
        "loss": round(seg.loss, 5),
        "criterion": round(seg.criterion, 5),
        "strengths": dy.strengths(seg).round(5).tolist(),
        "settings": json.loads(json.dumps(dict(seg.settings))),
        "repr": repr(seg),
    }


def others():
    y = signal(5, 2000, 3)
    return {"test": dy.homogeneity_test(y[:150], 0), "path": dy.penalty_path(y, max_segments=6)}


def answers():
    found, (test, path) = results(), others().values()
    return {
        **{name: summary(seg) | {"intervals": dy.intervals(seg).tolist()} for name, seg in found.items()},
        **{name: segment(LAMBDA, "--format", name).out for name in ["tsv", "csv", "bed", "bedgraph", "gff3"]},
        "test": [round(test.statistic, 5), test.change_point],
        "path": [[round(step.low, 5), step.boundaries.tolist()] for step in path],
    }


def lessons():
    """The code of each lesson, as a student gets it."""
    with tempfile.TemporaryDirectory() as folder:
        books = {path.stem: json.loads(path.read_bytes())["cells"] for path in dy.teaching.hand_out(folder)}
    return {
        k: ["".join(c["source"]) for c in cells if c["cell_type"] == "code"] for k, cells in books.items()
    }


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    target = Path(sys.argv[1])
    for part in (names, flags, answers, lessons):
        rows = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in part().items())
        (target / f"{part.__name__}.json").write_text("{\n" + ",\n".join(rows) + "\n}\n")
    (target / "results.pickle").write_bytes(pickle.dumps((results(), others())))
    (target / "parts.pickle").write_bytes(pickle.dumps(parts()))
    dy.write(list(results().values()), target / "results.json")
