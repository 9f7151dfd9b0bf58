"""The screen gives what `segment` gives, and leaves alone what it cannot answer for."""

import numpy as np
import pytest

import dyadnb as dy
from dyadnb.batch import sharing
from dyadnb.batch.screening import Screen
from dyadnb.cli.main import main


def reads(seed, count=300):
    """Reads of many lengths and compositions. Some lack a base, and some have a change, an N or lower case."""
    rng, found = np.random.default_rng(seed), []
    for k in range(count):
        sizes = rng.integers(1, rng.choice([4, 200]), 1 + (k % 4 == 0))
        text = "".join("".join(rng.choice(list("ACGT"), n, p=rng.dirichlet([0.7] * 4))) for n in sizes)
        text = (text.lower() if k % 7 == 0 else text) + "N" * (k % 11 == 0)
        found.append(dy.Record(f"r{k}", text.encode(), "dna"))
    return found


@pytest.mark.parametrize(
    "options", [{}, {"penalty": dy.FalseAlarm(0.3)}, {"penalty": dy.Linear(2)}, {"penalty": dy.Linear(0)}]
)
def test_it_passes_the_plain_records_with_no_change_and_gives_their_results(options):
    records = reads(0)
    found = Screen(options)(records).results()
    expected = {k: dy.segment(r, **options) for k, r in enumerate(records) if b"N" not in r.data}
    assert found == {k: expected[k] for k in found}
    if options.get("penalty") != dy.Linear(0):  # where every tie is left to segment
        assert len(found) >= 0.95 * sum(seg.n_segments == 1 for seg in expected.values()) > 50


@pytest.mark.parametrize("options", [{}, {"penalty": dy.Linear(0)}, {"penalty": dy.Linear(2), "min_size": 3}])
def test_with_changes_it_answers_every_plain_record(options):
    genome = dy.phage_lambda().data
    contigs = [dy.Record(f"c{n}", genome[20_000 : 20_000 + n], "dna") for n in (3000, 4096, 4097, 2**14)]
    records = [r for r in reads(3) + contigs if len(r) >= options.get("min_size", 1)]
    found = Screen(options, changes=True)(records).results()
    assert found == {k: dy.segment(r, **options) for k, r in enumerate(records) if b"N" not in r.data}
    assert all(seg.n_segments > 1 for seg in list(found.values())[-4:])
    last = found[len(records) - 1]
    assert not any(part.flags.writeable for part in (last.boundaries, last.counts, last.probabilities))


def test_contigs_pass_only_if_no_cut_at_all_would_pay():
    rng, records = np.random.default_rng(2), []
    for k in range(40):
        text = rng.choice(list("ACGT"), rng.integers(400, 2**14 if k % 5 == 0 else 6000))
        start = rng.integers(len(text) - 20)
        text[start : start + k % 2 * rng.integers(14, 21)] = "A"  # a run that the coarse search may miss
        records.append(dy.Record(f"c{k}", "".join(text).encode(), "dna"))
    found = Screen({})(records).results()
    assert found == {k: dy.segment(records[k]) for k in found}
    assert list(found) == [k for k, r in enumerate(records) if dy.segment(r, "exact").n_segments == 1]
    assert 20 <= len(found) < 35


@pytest.mark.parametrize(
    "words",
    [
        *(["--format", name] for name in ("tsv", "bed", "bedgraph", "gff3", "json")),
        ["--penalty", "3"],
        ["--penalty", "modified-bic"],
        ["--min-size", "30"],
        ["--min-size", "30", "--format", "bed"],
        ["--missing", "lowercase"],
        ["--alphabet", "gc"],
        ["--loss", "likelihood"],
    ],
    ids=" ".join,
)
def test_the_command_writes_the_same_with_and_without_it(tmp_path, capsys, monkeypatch, words):
    (path := tmp_path / "reads.fa").write_text("".join(f">{r.name}\n{r.data.decode()}\n" for r in reads(1)))
    command, batches, screen = ["segment", str(path), "--threads", "1", *words], [], Screen.__call__
    monkeypatch.setattr(Screen, "__call__", lambda self, batch: batches.append(batch) or screen(self, batch))
    unscreened = main(command), *capsys.readouterr()
    assert unscreened[0] == 0 and not batches
    monkeypatch.setattr(sharing, "_ALONE", 0)
    assert (main(command), *capsys.readouterr()) == unscreened
    assert bool(batches) == (words[0] in ("--format", "--min-size") or words[1] == "3")
