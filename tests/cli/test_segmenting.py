import io
import re
import sys
import tracemalloc
from pathlib import Path

import pandas as pd
import pytest
from commands import LAMBDA, bases, fasta, segment
from handmade import names_in, written

import dyadnb as dy
from dyadnb.cli import options
from dyadnb.cli.main import main
from dyadnb.encoding import alphabet
from dyadnb.io.readers.options import FORMATS as READABLE


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    fasta(tmp_path / "two.fa", one=bases(1), two="N" * 150 + bases(2))
    return tmp_path


def table(run):
    assert run.status == 0, run.said
    return pd.read_csv(io.StringIO(run.out), sep="\t")


def test_the_table_holds_each_change_with_its_interval_and_strength():
    run, seg = segment(LAMBDA, "--level", 0.9), dy.segment(dy.phage_lambda())
    found = table(run)
    assert not run.said and seg.n_segments > 3
    assert [*found.start, found.stop.iloc[-1]] == seg.boundaries.tolist()
    assert found[["start_low", "start_high"]][1:].to_numpy().tolist() == dy.intervals(seg, 0.9).tolist()
    assert found.strength[1:].tolist() == pytest.approx(dy.strengths(seg).tolist(), abs=1e-4)
    assert run.rows[1][-3:] == ["NA"] * 3


@pytest.mark.parametrize(
    ("words", "asked"),
    [
        ("", {}),
        ("--method dyadic --penalty 2.5", {"method": "dyadic", "penalty": 2.5}),
        ("--method hybrid --penalty 3", {"method": "hybrid", "penalty": 3}),
        (
            "--method exact --n-segments 4 --min-size 0.05k",
            {"method": "exact", "n_segments": 4, "min_size": 50},
        ),
        ("--alphabet purine --threads 2", {"alphabet": "purine"}),
        ("--alphabet A=w,T=w,C=s,G=", {"alphabet": {"A": "w", "T": "w", "C": "s", "G": None}}),
        ('--alphabet {"A":0,"T":0,"C":1,"G":1}', {"alphabet": {"A": 0, "T": 0, "C": 1, "G": 1}}),
        ("--missing A", {"missing": ["A"]}),
    ],
)
def test_options_mean_what_they_do_in_python(words, asked):
    assert segment("two.fa", "-o", "out.json", *words.split()) == (0, "", [])
    assert dy.load("out.json") == [dy.segment(record, **asked) for record in dy.read("two.fa")]


@pytest.mark.parametrize("format", ["bed", "bedgraph", "gff3", "GFF"])
def test_tracks_are_those_that_python_writes(format):
    run = segment("two.fa", "--format", format)
    assert run == (0, written(dy.segment_many(dy.read("two.fa")), format), [])


def test_files_and_options_come_in_any_order_and_stdin_is_a_file(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO(f">piped\n{bases(3)}\n"))
    assert list(table(segment("-", "--n-segments", 1, "two.fa")).record) == ["piped", "one", "two"]


def test_the_options_for_tables_reach_the_reader(folder):
    rows = [f"{1900 + k};{'?' if k == 3 else 'да' if k < 30 else 'нет'};x\n" for k in range(60)]
    (folder / "a.dat").write_bytes("".join(["year;vote;other\n", *rows]).encode("cp1251"))
    words = "a.dat --column vote --index year --encoding cp1251 --missing ? --input-format csv --header"
    found = table(segment(*words.split()))
    assert found[["first_year", "last_year", "observed", "p_да"]].to_numpy().tolist() == [
        [1900, 1929, 29, 1],
        [1930, 1959, 30, 0],
    ]
    (folder / "b.csv").write_text("first\na\na\n")
    assert [table(segment("b.csv", *flag)).stop[0] for flag in ([], ["--no-header"])] == [2, 3]
    with pd.ExcelWriter("c.xlsx") as book:
        for name in ("x", "y"):
            pd.DataFrame({"state": [name] * 5}).to_excel(book, sheet_name=name, index=False)
    assert "p_y" in table(segment("c.xlsx", "--sheet", "y"))


def test_the_help_lists_what_the_package_takes():
    assert (options.ALPHABETS, options.INPUT_FORMATS) == (alphabet.NAMES, READABLE)
    for format in options.FORMATS:
        assert segment("two.fa", "--format", format).status == 0


@pytest.mark.parametrize("method", [name for name in options.METHODS if name != "islands"])
def test_a_scrap_among_records_is_kept_whole(folder, method):
    fasta(folder / "a.fa", scrap="AAAAACCCCC", long=bases(1), masked="N" * 500 + "A")
    run = segment("a.fa", "--min-size", 50, "--method", method, "--penalty", 3)
    found = table(run).groupby("record", sort=False).size()
    assert found.scrap == found.masked == 1 and found.long > 1
    assert len(run.said) == 2 and "'scrap': Kept as one segment" in run.said[0]


def test_blank_records_are_skipped_with_a_notice(folder):
    run = segment(fasta(folder / "a.fa", good=bases(1), empty="", gap="NNNN").name, "--format", "bed")
    assert {row[0] for row in run.rows} == {"good"} and run.status == 0
    assert run.said == [
        "dyadnb: notice: a.fa, record 'empty': Skipped, because it is empty.",
        "dyadnb: notice: a.fa, record 'gap': Skipped, because all its positions are missing.",
    ]


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("absent.fa", 1, "absent.fa: No such file"),
        ("two.fa absent.fa --format bed", 1, "absent.fa: No such file"),
        ("blank.fa -o out.bed", 1, "blank.fa: There is nothing to segment"),
        ("two.fa cut.fa.gz -o out.bed --plot out.png", 1, "cut.fa.gz: "),
        ("one.fa --min-size 11", 1, "one.fa: --min-size 11 is more than the 10"),
        ("two.fa --n-segments 601", 1, "two.fa, record 'one': --n-segments 601"),
        ("two.fa --n-segments 7 --min-size 100", 1, "two.fa, record 'one': --n-segments 7 of --min-size 100"),
        ("two.fa --n-segments 2 --penalty 3", 2, "not allowed with"),
        ("two.fa --penalty -1", 1, "negative"),
        ("two.fa --penalty nan", 1, "NaN"),
        ("two.fa --min-size 0", 2, "at least 1"),
        ("two.fa --threads nan", 2, "at least 1"),
        ("two.fa --level 95", 2, "between 0 and 1"),
        ("two.fa --alphabet rna", 2, "one of dna"),
        ("two.fa --alphabet A=1,A=2", 2, "each symbol once"),
        ("two.fa --method best", 2, "refined"),
        ("two.fa --n-seg 2", 2, "unrecognized"),
        ("two.fa --symbol A", 1, "bedGraph"),
        ("two.fa --alphabet purine -o out.bedgraph", 1, "--symbol"),
        ("two.fa --n_segments=2", 2, "Did you mean --n-segments?"),
        ("two.fa -o out.png", 1, "use --plot out.png"),
        ("two.fa -o out.xlsx", 1, "implies no format"),
        ("two.fa -o nowhere/out.bed", 1, "nowhere/out.bed: its folder does not exist"),
        ("two.fa -o out.bed --plot nowhere/a.png", 1, "nowhere/a.png: its folder"),
        ("two.fa --plot a.doc", 1, "must end in .png"),
        ("two.fa -o two.fa --format bed", 1, "would be lost"),
        ("two.fa -o link.png --format bed", 1, "would be lost"),
        ("two.fa --plot link.png", 1, "would be lost"),
        ("two.fa -o a.png --format bed --plot ./a.png", 1, "its own file"),
        ("", 2, "FILE"),
    ],
)
def test_a_refusal_is_one_line_and_leaves_no_trace(folder, words, status, message):
    fasta(folder / "one.fa", one="ACGTACGTAC")
    fasta(folder / "blank.fa", gap="NNNN")
    (folder / "link.png").symlink_to("two.fa")
    (folder / "cut.fa.gz").write_bytes(Path(LAMBDA).read_bytes()[:5000])
    before = {path: path.read_bytes() for path in folder.iterdir()}
    run = segment(*words.split())
    (error,) = [line for line in run.said if not line.startswith("dyadnb: notice: ")]
    assert (run.status, run.out) == (status, "") and error.startswith("dyadnb: error: ") and message in error
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


@pytest.mark.parametrize(
    ("error", "message"), [("MemoryError", "not enough memory"), ("KeyError", "KeyError")]
)
def test_unforeseen_failures_are_one_line_too(folder, monkeypatch, error, message):
    monkeypatch.setattr(sys, "path", list(sys.path))
    (folder / f"raising_{error}.py").write_text(f"def own(k, problem):\n    raise {error}('a\\nb')\n")
    run = segment("two.fa", "--penalty", f"raising_{error}:own")
    assert run.status == 1 and len(run.said) == 1 and message in run.said[0]


@pytest.mark.parametrize(("name", "start"), [("a.PNG", b"\x89PNG"), ("a.svg", b"<?xml"), ("a.pdf", b"%PDF")])
def test_a_picture_comes_beside_the_results(folder, name, start):
    assert segment("two.fa", "--plot", name, "-o", "a.bed") == (0, "", [])
    assert (folder / name).read_bytes().startswith(start) and names_in(folder) == sorted(
        [name, "a.bed", "two.fa"]
    )


def test_a_picture_says_what_it_leaves_out(folder, monkeypatch):
    monkeypatch.setattr("dyadnb.viz.overview.Overview.__init__.__defaults__", (1,))
    assert segment("two.fa", "--plot", "a.png").said == [
        "dyadnb: notice: The picture shows the 1 of 2 records with the strongest changes."
    ]


def test_a_terminal_gets_the_same_cells_lined_up(monkeypatch):
    monkeypatch.setattr(sys, "stdout", screen := io.StringIO())
    screen.isatty = lambda: True
    assert main(["segment", "two.fa"]) == 0
    lines = screen.getvalue().splitlines()
    assert [line.split() for line in lines] == segment("two.fa").rows and len(set(map(len, lines))) == 1


def test_memory_follows_the_longest_record_and_not_the_file(folder):
    def peak(count):
        fasta(folder / "big.fa", **{f"r{k}": "ACGT" * 2**21 for k in range(count)})
        tracemalloc.start()
        assert segment("big.fa", "--method", "dyadic", "--penalty", 3, "--threads", 1).status == 0
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    peak(1)  # loads the kernels
    assert peak(4) < peak(1) + 2**22  # half a record


def test_only_someone_who_watches_is_told_what_was_written():
    assert segment("two.fa", "--n-segments", 3, "-o", "a.bed").said == []
    assert segment("two.fa", "--n-segments", 3, watched=True).said == []
    said = segment("two.fa", "--n-segments", 3, "-o", "a.bed", watched=True).said
    assert said == ["dyadnb: done: 6 segments of 2 records in a.bed."]


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("two.fa", 2, "Did you mean 'dyadnb segment two.fa'?"),
        ("segmnet two.fa", 2, "Did you mean segment?"),
        ("help segment", 0, "'false-alarm(0.01)'"),
        ("help", 0, "COMMAND"),
    ],
)
def test_a_slip_in_the_first_word_gets_help(capsys, words, status, message):
    with pytest.raises(SystemExit) as stop:
        main(words.split())
    assert stop.value.code == status and message in "".join(capsys.readouterr())


def test_the_manual_has_every_option():
    manual = (Path(__file__).parents[2] / "nbs/reference/command-line.md").read_text()
    flags = set(re.findall(r"--[a-z][a-z-]+", segment("--help").out)) - {"--help"}
    assert flags == set(re.findall(r"--[a-z][a-z-]+", manual.partition("## Handing out")[0]))


@pytest.mark.parametrize("words", [["--missing", "-9,-99"], ["--alphabet", "-9=,-99=,1=1,2=2"]])
def test_a_value_may_begin_with_a_dash(folder, words):
    (folder / "survey.txt").write_text("1\n" * 20 + "-9\n-99\n" + "2\n" * 20)
    run = segment(*words, "survey.txt")
    assert [row[1:4] for row in run.rows[1:]] == [["0", "22", "20"], ["22", "42", "20"]]


@pytest.mark.parametrize("words", [["-o", "out.bed"], ["-oout.bed"], ["--no-header"]])
def test_an_option_is_not_taken_for_a_forgotten_value(words):
    run = segment(LAMBDA, "--missing", *words)
    assert run.status == 2 and "--missing: expected one argument" in run.said[0]
