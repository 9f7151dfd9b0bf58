"""Records that share the cores give what they give one at a time."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import warnings
from concurrent.futures import BrokenExecutor
from functools import partial

import numpy as np
import pytest
from commands import bases

import dyadnb as dy
from dyadnb.batch import processes, sharing
from dyadnb.batch.records import each_record
from dyadnb.cli.main import main
from dyadnb.runtime.compiling import kernel
from dyadnb.runtime.threads import thread_count

CONTIGS = [dy.Record(f"c{k}", bases(k, 5000 + 50 * k)) for k in range(60)]
READS = [dy.Record(f"r{k}", bases(k, 60)) for k in range(30)]


@pytest.fixture(autouse=True)
def soon(monkeypatch):
    monkeypatch.setattr(sharing, "_ALONE", 2000)


@pytest.fixture
def started(monkeypatch):
    """The sizes of the pools of processes that were started."""
    counts, start = [], sharing.InProcesses.start
    monkeypatch.setattr(sharing.InProcesses, "start", lambda self, n: counts.append(n) or start(self, n))
    return counts


@pytest.fixture
def assembly(tmp_path, monkeypatch):
    """Short and long records, with gaps, blank records and repeated names among them."""
    monkeypatch.setattr(sharing, "_LONG", 5000)
    texts = [bases(k, 6000 if k % 50 == 49 else 40 + k) + "N" * (k % 3) + "A" * (k % 40) for k in range(120)]
    texts[70] = texts[90] = "NNNN"
    names = [f"r{k - 1 if k in (71, 89, 119) else k}" for k in range(120)]
    (path := tmp_path / "a.fa").write_text("".join(f">{a}\n{b}\n" for a, b in zip(names, texts, strict=True)))
    return path


def run(capsys, path, *words):
    return main(["segment", str(path), *map(str, words)]), *capsys.readouterr()


@pytest.mark.parametrize(
    "words",
    [
        *(["--format", name] for name in ("tsv", "bed", "bedgraph", "gff3", "json")),
        ["--method", "auto", "--format", "json"],
        ["--min-size", 150],
    ],
)
def test_the_command_gives_the_same_bytes_and_notices(capsys, assembly, started, words):
    alone = run(capsys, assembly, *words, "--threads", 1)
    assert not started and alone[0] == 0 and "repeated" in alone[2] and "Skipped" in alone[2]
    assert run(capsys, assembly, *words, "--threads", 3) == alone
    assert started == [3] and not multiprocessing.active_children()


@pytest.mark.parametrize(("ending", "named"), [(">tiny\nAC\n>r1\nACGT\n", "'tiny'"), (">p\nEFILPQ\n", "'p'")])
def test_a_failure_comes_after_the_same_lines_and_notices(capsys, assembly, started, ending, named):
    assembly.write_text(assembly.read_text() + ending)
    alone = run(capsys, assembly, "--n-segments", 3, "--format", "bed", "--threads", 1)
    assert alone[0] == 1 and named in alone[2].splitlines()[-1]
    assert run(capsys, assembly, "--n-segments", 3, "--format", "bed", "--threads", 2) == alone
    assert started == [2] and not multiprocessing.active_children()


def test_workers_that_are_not_forked_give_the_same(capsys, assembly, started, monkeypatch):
    monkeypatch.setattr(processes, "START_METHOD", "spawn")
    assert run(capsys, assembly, "--threads", 1) == run(capsys, assembly, "--threads", 2) and started == [2]


def test_a_picture_is_the_same(capsys, tmp_path):
    (path := tmp_path / "a.fa").write_text("".join(f">{c.name}\n{c.data}\n" for c in CONTIGS))
    for threads in (1, 2):
        assert run(capsys, path, "--plot", tmp_path / f"{threads}.html", "--threads", threads)[0] == 0
    assert (tmp_path / "1.html").read_bytes() == (tmp_path / "2.html").read_bytes()


def test_a_small_file_and_a_penalty_of_ones_own_start_no_worker(capsys, assembly, started, monkeypatch):
    (own := assembly.with_name("talking.py")).write_text(
        "def own(k, p):\n    print(p.n)\n    return 9.0 * k\n"
    )
    monkeypatch.setattr(sys, "path", list(sys.path))
    assert run(capsys, assembly, "--penalty", f"{own}:own", "--threads", 2)[0] == 0
    monkeypatch.setattr(sharing, "_ALONE", 10**6)
    assert run(capsys, assembly, "--threads", 2)[0] == 0 and not started


def test_if_no_worker_can_start_the_run_goes_on(capsys, assembly, monkeypatch):
    def refuse(*_):
        raise BlockingIOError("too many processes")

    monkeypatch.setattr(processes.Processes, "_start_worker", refuse)
    status, out, said = run(capsys, assembly, "--threads", 2)
    assert (status, out) == run(capsys, assembly, "--threads", 1)[:2] and said.count(
        "too many processes"
    ) == 1


def place(sequence):
    return os.getpid(), thread_count()


def test_short_records_get_one_core_of_a_worker_and_long_ones_all_of_ours(monkeypatch):
    monkeypatch.setattr(sharing, "_LONG", 2000)
    first, *_, short, long = each_record(place, [*READS, CONTIGS[0]], sharing.InProcesses(), threads=3)
    assert first == long == (os.getpid(), 3) and short[0] != os.getpid() and short[1] == 1


def fresh_kernel(sequence):
    if sequence.name == "r20":
        namespace = {"__name__": "__main__"}
        exec("def one(): return 1", namespace)
        kernel(namespace["one"])()
    return os.getpid()


def test_only_the_parent_compiles():
    places = list(each_record(fresh_kernel, READS, sharing.InProcesses(), threads=2))
    assert places[20] == os.getpid() != places[10]


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
def test_a_killed_worker_is_reported():
    with processes.Processes(1) as pool, pytest.raises(BrokenExecutor, match="was killed"):
        pool.submit(partial(signal.raise_signal, signal.SIGKILL)).result()


BUSY = """
import time
from functools import partial
from dyadnb.batch.queueing import Processes
from dyadnb.cli.console import exit_status

def command():
    with Processes(2) as pool:
        pool.submit(int).result(), pool.submit(int).result()
        busy = pool.submit(partial(time.sleep, 600))
        print(flush=True)
        busy.result()

exit_status(command)
"""


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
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


def workers_while(records, **options):
    before, results, most = threading.active_count(), [], 0
    for seg in dy.segment_many(records, **options):
        results.append(seg)
        most = max(most, threading.active_count() - before)
    assert threading.active_count() <= before
    return results, most


def test_segment_many_uses_threads_and_keeps_the_sequences():
    found, workers = workers_while(CONTIGS, threads=2)
    assert workers and found == [dy.segment(record) for record in CONTIGS]
    assert all(seg._sequence.n == len(record) for seg, record in zip(found, CONTIGS, strict=True))


@pytest.mark.parametrize(
    ("records", "options"),
    [
        (CONTIGS, {"threads": 1}),
        (
            CONTIGS,
            {"threads": 2, "penalty": lambda n_segments, problem: 9.0 * n_segments, "method": "dyadic"},
        ),
        (CONTIGS, {"threads": 2, "method": "exact"}),
        (READS * 5, {"threads": 2}),
    ],
)
def test_segment_many_stays_on_the_callers_thread(records, options):
    assert not workers_while(records, **options)[1]


def test_a_generator_may_refill_one_array():
    def records():
        buffer = np.zeros(9000, np.uint8)
        for k in range(1, 60):
            buffer[: 40 * k] = 1
            yield buffer

    with warnings.catch_warnings(action="error"):
        found = [seg.change_points.tolist() for seg in dy.segment_many(records(), threads=2)]
    assert found == [[40 * k] for k in range(1, 60)]
