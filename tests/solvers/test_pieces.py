"""Cutting the refined search into pieces for the threads does not change its answer."""

import numpy as np
import pytest

import dyadnb as dy
from dyadnb.solvers.candidates import Objective
from dyadnb.solvers.refinement import candidates, rounds


@pytest.mark.parametrize(("c", "min_size"), [(1.5, 1), (3, 1), (3, 5), (50, 1)])
def test_overlapping_pieces_find_the_optimum_on_their_cuts(monkeypatch, c, min_size):
    monkeypatch.setattr(rounds, "_LAST_PIECE", 500)
    rng = np.random.default_rng(0)
    y, cuts = rng.random(12_000) < rng.random(400).repeat(30), np.arange(0, 12_001, 4)
    path, criterion = rounds._best(Objective(dy.encode(y), min_size), cuts, c)
    best = dy.select(y, dy.BuiltOn(cuts), c, min_size=min_size)
    assert criterion == pytest.approx(best.criterion, abs=1e-8) and len(path) == len(best.boundaries)
    assert np.diff(path).min() >= min_size


@pytest.mark.parametrize("chunk", [7, 100, 2**23])
def test_runs_are_found_across_chunks(monkeypatch, chunk):
    monkeypatch.setattr(candidates, "_RUN_CHUNK", chunk)
    rng = np.random.default_rng(1)
    lengths = rng.choice([1, 2, 30, 250], 200)
    ends, y = np.cumsum([0, *lengths]), np.repeat(np.arange(200) % 5, lengths)
    expected = np.union1d(ends[:-1][lengths >= 30], ends[1:][lengths >= 30])
    assert candidates.run_ends(dy.encode(y), c=8).tolist() == expected.tolist()
