"""--method auto, --loss, --order and --scale."""

import numpy as np
import pytest
from commands import bases, fasta, segment
from own_parts import chain, roots

import dyadnb as dy


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("dyadnb.cli.plugins.local_modules", [])
    sticky = np.array(list("ACGT"))[chain(np.random.default_rng(0), 2500, 0.8)]
    fasta(tmp_path / "plain.fa", plain=bases(1))
    fasta(tmp_path / "sticky.fa", sticky="".join(sticky))


@pytest.mark.parametrize(
    ("words", "asked"),
    [
        ("--method auto", {"method": "auto"}),
        ("--method auto --scale 0.03k", {"method": "auto", "scale": 30}),
        ("--method auto --order 0", {"method": "auto", "loss": dy.Likelihood(0)}),
        ("--method auto --loss least-squares", {"method": "auto", "loss": "least-squares"}),
        ("--scale 30", {"scale": 30}),
        ("--loss likelihood --penalty modified-bic", {"loss": "likelihood", "penalty": dy.ModifiedBIC()}),
        ("--order 2", {"loss": dy.Likelihood(2)}),
        ("--loss likelihood --order bic", {"loss": dy.Likelihood("bic")}),
        ("--loss own_parts:roots --n-segments 2", {"loss": roots, "n_segments": 2}),
    ],
)
def test_the_flags_mean_what_they_do_in_python(words, asked):
    assert segment("plain.fa", "sticky.fa", "-o", "out.json", *words.split()) == (0, "", [])
    records = [*dy.read("plain.fa"), *dy.read("sticky.fa")]
    assert dy.load("out.json") == [dy.segment(record, **asked) for record in records]


def test_the_table_says_what_differs_across_each_change():
    head, first, second = segment("plain.fa", "--method", "auto").rows
    ((greatest, *_),) = dy.contrasts(dy.segment(bases(1), "auto"))
    assert [row[head.index("contrast")] for row in (first, second)] == ["NA", str(greatest)]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--loss likelyhood", "likelihood"),
        ("--loss own_parts:nothing", "nothing"),
        ("--loss own_parts:total", "must take one argument"),
        ("--loss least-squares --order 1", "--order belongs to the likelihood"),
        ("--order 1.5", "0, 1, 2"),
        ("--order 40", "Lower the order"),
        ("--scale 0", "--scale"),
        ("--scale 30 --penalty 2", "not allowed with"),
    ],
)
def test_a_refusal_is_one_line_that_names_the_cause(words, message):
    run = segment("plain.fa", *words.split())
    assert run.status != 0 and not run.out and len(run.said) == 1 and message in run.said[0]


@pytest.mark.parametrize(
    ("words", "ending"),
    [
        ("sticky.fa", "may be noise: --method auto allows for that."),
        ("sticky.fa plain.fa", "may be noise: --method auto allows for that."),
        ("sticky.fa --method auto", "It used order 1 and scale 50."),
        ("sticky.fa plain.fa --method auto", "in a.bed."),
        ("plain.fa " * 10 + "--method auto", "add --together."),
        ("plain.fa " * 10 + "--method auto --no-together", "in a.bed."),
        ("sticky.fa sticky.fa --method auto --scale 50 --together", "It used order 1 and scale 50."),
        ("sticky.fa --penalty 5", "in a.bed."),
        ("plain.fa", "in a.bed."),
    ],
)
def test_the_closing_line_advises_auto_or_says_what_it_chose(words, ending):
    assert segment(*words.split(), "-o", "a.bed", watched=True).said[-1].endswith(ending)


def test_the_closing_line_speaks_when_loud_noise_hid_every_change(tmp_path):
    rng = np.random.default_rng(0)
    gc = np.repeat(rng.choice([0.1, 0.9], 400), 10)
    fasta(tmp_path / "loud.fa", loud="".join(np.where(rng.random(len(gc)) < gc, "G", "A")))
    assert "No change was found" in segment("loud.fa", "--scale", 200, "-o", "a.bed", watched=True).said[-1]
