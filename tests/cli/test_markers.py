"""--position, --counts and --aligned."""

from commands import fasta, segment


def test_counts_and_their_intervals_are_reported_in_coordinates(tmp_path):
    calls = ["19\t1"] * 20 + ["1\t19"] * 10 + ["19\t1"] * 20
    rows = [f"c\t{100 * k}\t{call}\n" for k, call in enumerate(calls, 1)]
    (path := tmp_path / "calls.cov").write_text("".join(rows))
    words = "--no-header --group 1 --position 2 --counts 3,4 --method auto"
    header, _, middle, _ = segment(path, *words.split()).rows
    found = dict(zip(header, middle, strict=True))
    wanted = {"start": "2099", "stop": "3000", "observed": "200", "start_low": "2000", "start_high": "2099"}
    assert wanted.items() <= found.items()
    run = segment(path, *words.split(), "--min-size", 11, "--region", "c:1-3000", "--format", "bed")
    assert [row[1:3] for row in run.rows] == [["99", "1900"], ["1999", "3000"]]


def test_an_alignment_is_one_record(tmp_path):
    path = fasta(
        tmp_path / "genes.fa", **{f"s{k}": "AT" * 15 + "-" * k + "GC" * (15 - k) + "G" * k for k in range(3)}
    )
    run = segment(path, "--aligned", "--alphabet", "gc", "--format", "bed")
    assert [row[:3] for row in run.rows] == [["genes", "0", "30"], ["genes", "30", "60"]]
    run = segment(fasta(path, a="ACGT", b="ACG", c="ACGT"), "--aligned")
    assert run.status and "'b' has 3 positions" in run.said[-1]
