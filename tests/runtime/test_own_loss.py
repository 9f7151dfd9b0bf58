"""A user's loss is compiled once, and again whenever anything that it reads has changed."""

import ctypes
import os
import subprocess
import sys
from types import SimpleNamespace

import numba
import numpy as np

import dyadnb as dy

PROGRAM = """
import sys
from types import ModuleType, SimpleNamespace
import numba, numpy as np
import dyadnb as dy

def losses(w):
    settings = ModuleType("settings")
    settings.weight = w
    names = {"numba": numba, "NUMBER": w, "TABLE": np.full(2, w), "settings": settings}
    exec(f'''
def in_the_code(counts): return {w} * counts[0]
def in_a_global(counts): return NUMBER * counts[0]
def in_a_module(counts): return settings.weight * counts[0]
@numba.njit
def helper(count): return TABLE[1] * count
def in_a_helper(counts): return helper(counts[0])
''', names)

    class InSelf:
        weight = w
        def __call__(self, counts): return self.weight * counts[0]

    named = [value for name, value in names.items() if name.startswith("in_")]
    return [*named, InSelf(), lambda counts: w * counts[0], lambda counts, w=w: w * counts[0]]

uncut = SimpleNamespace(solve=lambda sequence, graph, penalty: [0, graph.n])
for w in map(float, sys.argv[1:]):
    print(*{dy.select([0, 0, 0, 1], dy.Exhaustive(), 1, uncut, loss=loss).loss for loss in losses(w)})
"""
UNCUT = SimpleNamespace(solve=lambda sequence, graph, penalty: [0, graph.n])


def test_the_next_process_loads_it_unless_it_has_changed(tmp_path):
    def run(*weights):
        command, cache = [sys.executable, "-c", PROGRAM, *weights], {"NUMBA_CACHE_DIR": str(tmp_path)}
        done = subprocess.run(command, env=os.environ | cache, capture_output=True, text=True, check=True)
        return done.stdout.split(), "compiling" in done.stderr

    assert run("1") == (["3.0"], True)
    assert run("2") == (["6.0"], True)
    assert run("1", "2") == (["3.0", "6.0"], False)


def test_a_change_within_a_process_is_seen():
    weights = np.ones(2)

    def weighted(counts):
        return weights[0] * counts[0]

    assert dy.select([0, 0, 0, 1], dy.Exhaustive(), 1, UNCUT, loss=weighted).loss == 3
    weights[0] = 2
    assert dy.select([0, 0, 0, 1], dy.Exhaustive(), 1, UNCUT, loss=weighted).loss == 6


def test_a_loss_that_calls_what_cannot_be_saved_still_works():
    double = ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_double)(lambda x: 2 * x)
    triple = numba.njit("float64(float64)")(lambda x: 3 * x)
    seg = dy.select([0, 0, 0, 1], dy.Exhaustive(), 1, UNCUT, loss=lambda counts: double(triple(counts[0])))
    assert seg.loss == 18
