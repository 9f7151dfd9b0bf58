"""A run survives its peers, keeps what it measured, and is what the page shows."""

import os
import signal
from pathlib import Path

import numpy as np
import pytest

import dyadnb as dy
from benchmarks import commands, page, results
from benchmarks.isolation import measure
from benchmarks.run import LAMBDA, LOGS, OUT_OF_TIME, Run, genomes

ROOT = Path(__file__).parents[2]
PAGE = ROOT / "nbs" / "reference" / "benchmarks.md"


def test_memory_is_the_calls_own():
    held = np.ones(100_000_000, np.uint8)
    row = measure(lambda: held[:50_000_000].copy, 60, lambda copy: {"size": len(copy)})
    assert (row["status"], row["size"]) == ("ok", 50_000_000)
    assert 45e6 < row["bytes"] < 70e6


def test_a_call_that_hangs_raises_or_dies_is_reported():
    assert measure(lambda: signal.pause, 0.05) == {"status": "timeout", "limit": 0.05}
    assert "ZeroDivisionError" in measure(lambda: lambda: 1 / 0, 60)["reason"]
    assert "code 3" in measure(lambda: lambda: os._exit(3), 60)["reason"]


def test_rows_are_saved_as_they_come_and_name_no_path(tmp_path):
    def rows():
        yield {"data": "a phage", "n": 1}
        raise KeyboardInterrupt

    fasta = tmp_path / "secret.fa"
    fasta.write_text(">phage NC_123456.1\nACGT\n")
    run = Run(genomes([fasta, LAMBDA]), True, 1)
    assert run.given == {"phage": "4 bases of NC_123456.1 (given with --genome)"}
    with pytest.raises(KeyboardInterrupt):
        results.record(tmp_path / "part.json", run, rows())
    saved = results.load(tmp_path)["part"]
    assert saved["rows"] == [{"data": "a phage", "n": 1}]
    assert "secret" not in str(saved)


def test_rows_on_given_data_stay_until_they_are_measured_again(tmp_path):
    def saved_after(annotated, rows):
        results.record(tmp_path / "part.json", Run((), True, 1, annotated), rows)
        return {row["data"]: row["n"] for row in results.load(tmp_path)["part"]["rows"]}

    logs = {LOGS: [Path("events.csv")]}
    assert saved_after(logs, [{"data": LOGS, "n": 1}, {"data": "old", "n": 1}]) == {LOGS: 1, "old": 1}
    assert saved_after({}, [{"data": "new", "n": 2}]) == {LOGS: 1, "new": 2}
    assert saved_after(logs, [{"data": LOGS, "n": 3}]) == {LOGS: 3}


@pytest.mark.parametrize("lengths", [(150, 150), (100, 900), (10**6, 10**6)])
def test_every_layout_holds_the_same_bases(tmp_path, lengths):
    codes = np.random.default_rng(0).integers(0, 4, 5000, np.uint8)
    count = commands.write_fasta(tmp_path / "records.fa", codes, *lengths)
    found = [dy.encode(record, alphabet="dna").codes for record in dy.read(tmp_path / "records.fa")]
    assert len(found) == count
    assert np.concatenate(found).tolist() == codes.tolist()
    assert all(lengths[0] <= len(record) <= lengths[1] for record in found[:-1])


def cost(seconds):
    return {"status": "ok", "seconds": seconds, "bytes": 0, "n_segments": 1}


def test_the_verdict_on_growth_follows_the_figures():
    pairs = {
        "linear": [cost(1), cost(10)],
        "quadratic": [cost(0.1), cost(10)],
        "endless": [cost(1), {"status": "timeout", "limit": 30}],
        "late": [cost(1), OUT_OF_TIME],
    }
    rows = [
        {"data": name, "request": "", "method": "auto", "n": n} | row
        for name, pair in pairs.items()
        for n, row in zip((10, 100), pair, strict=True)
    ]
    verdict, _, *steep = page.corners(rows).splitlines()
    assert verdict.startswith("Of 3 cases, 2 grew") and verdict.endswith("Another 1 failed or were not run.")
    assert [line.split(",")[0] for line in steep] == ["- quadratic", "- endless"] and "100 times" in steep[0]


def test_the_verdict_on_binseg_follows_the_figures():
    rows = [
        {"data": "DNA", "n": n, "method": method, "criterion": criterion} | cost(seconds)
        for n, ours, theirs in [(1000, (9, 0), (1, 0)), (10**4, (2, 5), (1, 4)), (10**5, (1, 5), (30, 6))]
        for method, (seconds, criterion) in [("default", ours), ("Binseg", theirs)]
    ]
    verdict = page.speed(rows).splitlines()[0]
    assert "30 times the speed of Binseg from 100,000 symbols up, and 0.11 to 0.50 times" in verdict
    assert "a lower criterion in 1 of 3" in verdict


def test_the_page_shows_the_saved_results():
    text = PAGE.read_text(encoding="utf-8")
    assert {found[2] for found in page.REGION.finditer(text)} == {*page.TABLES, "setups"}
    assert page.filled(text, results.load(ROOT / "benchmarks" / "results")) == text
