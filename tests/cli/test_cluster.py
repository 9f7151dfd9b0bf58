"""A real Dask cluster of worker processes, on loopback."""

import socket
import subprocess
import sys
import time

import dask
import pytest
from commands import bases, fasta, segment
from distributed import Client, LocalCluster

import dyadnb as dy

RECORDS = {f"r{k}": bases(k, 1000 + k) for k in range(40)}


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    dy.intervals(dy.segment(RECORDS["r0"]))  # compile once, and not in each worker
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            processes=True,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            local_directory=str(tmp_path_factory.mktemp("dask")),
            silence_logs=100,
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


def test_the_command_prints_what_it_does_alone_with_a_penalty_the_workers_lack(client, tmp_path):
    fasta(tmp_path / "a.fa", **RECORDS, empty="", scrap="ACGT")
    (tmp_path / "local.py").write_text("def square(n_segments, problem):\n    return 4 * n_segments**2\n")
    command = [
        sys.executable,
        "-m",
        "dyadnb",
        "segment",
        "a.fa",
        "--penalty",
        "local:square",
        "--min-size",
        "9",
    ]
    alone, shared = (
        subprocess.run([*command, *more], cwd=tmp_path, capture_output=True, text=True)
        for more in ([], ["--scheduler", client.scheduler.address])
    )
    assert alone.returncode == shared.returncode == 0
    assert shared.stdout == alone.stdout and shared.stdout.count("\n") > 80
    assert shared.stderr.splitlines() == alone.stderr.splitlines()[-2:]


@pytest.mark.parametrize("method", ["auto", "islands", "regimes"])
def test_one_model_gives_the_same_bytes(client, tmp_path, method):
    genome = dy.phage_lambda().data.decode()
    path = fasta(tmp_path / "a.fa", **{f"c{k}": genome[k : k + 8000] for k in range(0, 48_000, 8000)})
    words = path, "--method", method, "--together", "--format", "json"
    alone = segment(*words)
    assert alone.status == 0 and segment(*words, "--scheduler", client.scheduler.address) == alone


def test_a_record_that_fails_on_a_worker_is_named(client):
    with pytest.raises(dy.DyadnbError, match="record 'tiny': n_segments=3"):
        list(dy.segment_many(RECORDS | {"tiny": "AC"}, client, n_segments=3))


def test_a_worker_lost_in_the_middle_of_a_record_changes_nothing(client, tmp_path):
    marker = tmp_path / "died"

    def penalty(n_segments, problem):
        import os

        if problem.n == 1020 and not marker.exists():
            marker.touch()
            os._exit(1)
        return 6.0 * n_segments

    before = set(client.nthreads())
    shared = list(dy.segment_many(RECORDS, client.get_executor(), penalty=penalty))
    assert marker.exists() and len(before - set(client.nthreads())) == 1
    assert shared == list(dy.segment_many(RECORDS, penalty=penalty))
    assert all(seg._sequence is None for seg in shared)


def test_a_scheduler_that_does_not_answer_is_one_line(tmp_path):
    with socket.socket() as deaf, dask.config.set({"distributed.comm.timeouts.connect": "0.3s"}):
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        run = segment(fasta(tmp_path / "a.fa", one="ACGT"), "--scheduler", address)
    assert run.status == 1 and len(run.said) == 1 and f"No Dask scheduler answers at {address}" in run.said[0]


def test_without_dask_the_message_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    run = segment(fasta(tmp_path / "a.fa", one="ACGT"), "--scheduler", "unused")
    assert run.status == 1 and "dask[distributed]" in run.said[0]


def test_a_scheduler_that_goes_away_is_one_line_and_no_file(client, tmp_path):
    """This comes last, since it closes the cluster."""
    fasta(tmp_path / "a.fa", **RECORDS)
    started = tmp_path / "started"
    (tmp_path / "slow.py").write_text(
        f"import pathlib, time\ndef wait(n_segments, problem):\n"
        f"    pathlib.Path({str(started)!r}).touch()\n    time.sleep(0.1)\n    return 5.0 * n_segments\n"
    )
    words = ["a.fa", "-o", "a.bed", "--penalty", "slow:wait", "--scheduler", client.scheduler.address]
    command = [sys.executable, "-m", "dyadnb", "segment", *words]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        while not started.exists():
            assert process.poll() is None
            time.sleep(0.05)
        cluster = client.cluster
        client.close()
        cluster.close()
        said = process.communicate(timeout=120)[1]
    assert process.returncode == 1 and said.count("\n") == 1, said
    assert "a.fa, record 'r" in said and "connection to it was lost" in said
    assert not list(tmp_path.glob("*a.bed*"))
