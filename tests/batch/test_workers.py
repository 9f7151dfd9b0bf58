"""Records that share the cores give what they give one at a time."""

import multiprocessing
import os
import random
import signal
import subprocess
import sys
import threading
from dataclasses import dataclass
from functools import partial

import numpy as np
import pytest
from commands import bases, fasta, segment
from own_parts import LOSSES

import dyadnb as dy
from dyadnb.batch.stateless import is_stateless
from dyadnb.batch.workers import Cores, NotCompiled

CONTIGS = [dy.Record(f"c{k}", bases(k, 9000 + 50 * k)) for k in range(40)]
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX processes")


@pytest.fixture
def assembly(tmp_path, monkeypatch):
    """A contig that starts the workers, and then reads with gaps, blank records and repeated names among them."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    texts = [bases(k, 40 + k) + "N" * (k % 3 == 0) + "A" * (k % 40) for k in range(120)]
    texts[0], texts[70], texts[90] = "ACGT" * 2**16, "NNNN", "NNNN"
    names = [f"r{k - 1 if k in (71, 89, 119) else k}" for k in range(120)]
    (path := tmp_path / "a.fa").write_text("".join(f">{a}\n{b}\n" for a, b in zip(names, texts, strict=True)))
    return path


def run(*words):
    """The command's run, and whether it had child processes."""
    import resource

    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_minflt
    found = segment(*words)
    assert not multiprocessing.active_children()
    return found, resource.getrusage(resource.RUSAGE_CHILDREN).ru_minflt > before


@posix
@pytest.mark.parametrize(
    "words", ["--format tsv", "--format json", "--method auto --format json", "--min-size 150 --format bed"]
)
def test_the_command_gives_the_same_bytes_and_notices(assembly, words):
    alone, had_workers = run(assembly, *words.split(), "--threads", 1)
    assert alone.status == 0 and "repeated" in str(alone.said) and "Skipped" in str(alone.said)
    assert not had_workers and run(assembly, *words.split(), "--threads", 3) == (alone, True)


@posix
@pytest.mark.parametrize(("ending", "named"), [(">tiny\nAC\n>r1\nACGT\n", "'tiny'"), (">p\nEFILPQ\n", "'p'")])
def test_a_failure_comes_after_the_same_lines_and_notices(assembly, ending, named):
    assembly.write_text(assembly.read_text() + ending)
    words = assembly, "--n-segments", 3, "--method", "dyadic", "--format", "bed"
    alone = segment(*words, "--threads", 1)
    assert alone.status == 1 and named in alone.said[-1] and run(*words, "--threads", 2) == (alone, True)


@posix
@pytest.mark.parametrize(
    ("name", "text", "has_workers"),
    [
        ("closure", "def make(c):\n    return lambda k, p: c * k\nown = make(9.0)", True),
        ("talking", "def own(k, p):\n    print(p.n)\n    return 9.0 * k", False),
        ("counting", "seen = {}\ndef own(k, p):\n    return 9.0 * k + len(seen.setdefault(p.n, ()))", False),
    ],
)
def test_a_penalty_of_ones_own_gets_workers_if_it_is_stateless(assembly, name, text, has_workers):
    assembly.with_name(f"{name}.py").write_text(text)
    words = assembly, "--penalty", f"{name}:own", "--method", "dyadic", "--format", "json"
    alone = segment(*words, "--threads", 1)
    assert alone.status == 0 and run(*words, "--threads", 2) == (alone, has_workers)


@posix
def test_a_small_file_starts_no_worker(tmp_path):
    assert not run(fasta(tmp_path / "a.fa", **{f"r{k}": bases(k) for k in range(50)}), "--threads", 2)[1]


@posix
def test_if_no_worker_can_start_the_run_goes_on(assembly, monkeypatch):
    def refuse():
        raise BlockingIOError("too many processes")

    monkeypatch.setattr(os, "fork", refuse)
    found = segment(assembly, "--threads", 2)
    assert (
        found[:2] == segment(assembly, "--threads", 1)[:2]
        and str(found.said).count("too many processes") == 1
    )


def test_workers_that_are_not_forked_give_the_same(assembly, monkeypatch):
    monkeypatch.setattr("dyadnb.batch.workers.START_METHOD", "spawn")
    monkeypatch.setattr("dyadnb.batch.workers._ALONE", 1)
    assert segment(assembly, "--threads", 1) == segment(assembly, "--threads", 2)


def test_a_picture_is_the_same(tmp_path):
    path = fasta(tmp_path / "a.fa", **{contig.name: contig.data for contig in CONTIGS})
    for threads in (1, 2):
        assert segment(path, "--plot", tmp_path / f"{threads}.html", "--threads", threads).status == 0
    assert (tmp_path / "1.html").read_bytes() == (tmp_path / "2.html").read_bytes()


def on_a_process(work):
    with Cores(work, 2, in_processes=True) as cores:
        cores.submit(None, [500_000])
        return cores.submit(None, [1]).exception()


@posix
def test_a_worker_gives_back_what_it_would_have_to_compile_and_its_death_is_reported():
    import numba

    assert isinstance(on_a_process(lambda _: numba.njit(lambda: 1)()), NotCompiled)
    assert "was killed" in str(on_a_process(lambda _: signal.raise_signal(signal.SIGKILL)))


BUSY = """
import time
from dyadnb.batch.workers import Cores
from dyadnb.cli.console import exit_status

def command():
    with Cores(time.sleep, 2, in_processes=True) as cores:
        cores.submit(0, [500_000])
        cores.submit(0, [1]).result(), cores.submit(0, [1]).result()
        busy = cores.submit(600, [1])
        print(flush=True)
        busy.result()

exit_status(command)
"""


@posix
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_busy_workers_end_with_their_parent(name):
    with subprocess.Popen(
        [sys.executable, "-c", BUSY],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdout.readline()
        (os.killpg if name == "SIGINT" else os.kill)(process.pid, getattr(signal, name))
        _, said = process.communicate(timeout=60)  # the pipes close only when every worker has ended
    assert said == "dyadnb: stopped by SIGINT\n" * (name == "SIGINT")


@dataclass(frozen=True)
class Power:
    exponent: float

    def __call__(self, n_segments, problem):
        return 9 * n_segments**self.exponent


class Remembering:
    def resolve(self, problem, sizes):
        self.last = problem.sequence.name
        return 9.0


@pytest.mark.parametrize(
    ("records", "options", "has_threads"),
    [
        (CONTIGS, {}, True),
        (CONTIGS, {"penalty": Power(1.1), "method": "dyadic"}, True),
        (CONTIGS, {"loss": LOSSES["separable"], "penalty": 9, "method": "dyadic"}, True),
        (CONTIGS, {"threads": 1}, False),
        (CONTIGS, {"penalty": Remembering()}, False),
        (CONTIGS, {"method": "exact"}, False),
        (["ACGTTGCA"] * 700, {}, False),
    ],
)
def test_segment_many_uses_threads_where_they_help_and_keeps_the_sequences(records, options, has_threads):
    before, most = threading.active_count(), 0
    for seg, record in zip(dy.segment_many(records, **{"threads": 2} | options), records, strict=True):
        most = max(most, threading.active_count() - before)
        alone = dy.segment(record, **options)
        assert seg == alone and dy.intervals(seg).tolist() == dy.intervals(alone).tolist()
    assert threading.active_count() <= before and bool(most) == has_threads


def test_a_penalty_with_state_sees_each_record_just_before_its_result():
    penalty, records = Remembering(), [dy.Record(f"r{k}", "ACGT" * 9) for k in range(100)]
    assert all(penalty.last == seg.name for seg in dy.segment_many(records, penalty=penalty))


def test_state_is_found_wherever_a_part_can_keep_it():
    calls, table, count = [], np.zeros(1), 0

    def counting(k, problem):
        nonlocal count
        count += 1

    def importing(k, problem):
        import logging

        logging.info(k)

    class Child(Remembering):
        pass

    class Shared:
        seen = {}  # noqa: RUF012

    stateful = [
        counting,
        importing,
        Child(),
        Shared(),
        Power(calls),
        partial(counting),
        dy.SlopeHeuristic(counting),
        lambda k, problem, memo={}: memo,
        lambda k, problem: counting(k, problem),
        lambda k, problem: table.fill(k),
        lambda k, problem: [print(j) for j in range(k)],
        lambda k, problem: sys.stdout.write("called"),
        lambda k, problem: np.random.rand(),  # noqa: NPY002
        lambda k, problem: random.gauss(0, 1),
        lambda k, problem, draw=np.random.default_rng(0).normal: draw(),  # noqa: B008
    ]
    assert not any(map(is_stateless, stateful))
    assert all(
        map(is_stateless, [*LOSSES.values(), partial(Power(2)), dy.Multiscale(), dy.AtScale(), 3, None])
    )


def test_a_generator_may_refill_one_array():
    def records():
        buffer = np.zeros(9000, np.uint8)
        for k in range(1, 60):
            buffer[: 40 * k] = 1
            yield buffer

    found = [seg.change_points.tolist() for seg in dy.segment_many(records(), threads=2)]
    assert found == [[40 * k] for k in range(1, 60)]
