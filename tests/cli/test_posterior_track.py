"""`--posterior`, and `--penalty cross-validation`."""

import numpy as np
import pytest
from commands import bases, segment

import dyadnb as dy


@pytest.fixture
def fasta(tmp_path):
    (path := tmp_path / "in.fa").write_text(f">a\n{bases(0)}{'N' * 200}ACGT\n>track1\n{'ACGT' * 30}\n")
    return path


def test_the_track_holds_the_posterior_of_every_record(fasta, tmp_path):
    run = segment(fasta, "--posterior", track := tmp_path / "p.bedgraph", "--window", 50)
    assert run.status == 0 and run.out == segment(fasta).out
    head, *rows = (line.split("\t") for line in track.read_text().splitlines())
    assert head[0].startswith("track type=bedGraph")
    for record, name in zip(dy.read(fasta), ["a", "%74rack1"], strict=True):
        starts, stops, chances = np.array([row[1:] for row in rows if row[0] == name], float).T
        assert starts.tolist() == [k for k in range(0, len(record), 50) if not 600 <= k < 800]
        assert np.allclose(chances, dy.posterior(dy.segment(record)).probability(starts, stops), rtol=1e-3)


def test_the_picture_draws_it_too(fasta, tmp_path):
    segment(fasta, "--plot", plain := tmp_path / "a.html")
    segment(fasta, "--plot", drawn := tmp_path / "b.html", "--posterior", tmp_path / "p.bg")
    assert drawn.stat().st_size > plain.stat().st_size


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--window", "10"], "--posterior"),
        (["--posterior", "p.bg", "-o", "p.bg"], "its own file"),
        (["--posterior", "p.tsv"], "must end in"),
        (["--posterior", "p.bg", "--n-segments", "500"], "--n-segments"),
    ],
)
def test_a_refusal_leaves_no_track(fasta, monkeypatch, words, message):
    monkeypatch.chdir(fasta.parent)
    run = segment(fasta, *words)
    assert run.status != 0 and message in run.said[-1]
    assert [path.name for path in fasta.parent.iterdir()] == ["in.fa"]


def test_cross_validation_by_name(fasta):
    expected = [dy.segment(record, penalty=dy.CrossValidation(3)).boundaries[1:] for record in dy.read(fasta)]
    rows = segment(fasta, "--penalty", "cross-validation(3)").rows
    assert [int(row[2]) for row in rows[1:]] == np.concatenate(expected).tolist()
