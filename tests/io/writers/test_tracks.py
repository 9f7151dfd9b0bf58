"""BED, bedGraph and GFF3. The rules on names are those that bedtools and GenomeTools enforce."""

import io
import re
import shutil
import subprocess
from urllib.parse import unquote

import pytest
from handmade import dna, result, written
from hypothesis import given, settings
from hypothesis import strategies as st

import dyadnb as dy

GAPPED = dna("N" * 100 + "AAAC" + "N" * 99 + "A" + "N" * 100 + "AAA" + "N" * 150 + "GGCT" + "N" * 100, [457])
NAMES = [
    "tracker",
    "Browser1",
    "chrom",
    "#1",
    "a b",
    "a\tb\n",
    "é",
    ">x",
    "50%d",
    "gi|1|ref|NC_1.1|",
    "a;b=c",
]


def fields(text):
    return [line.split("\t") for line in text.splitlines() if not line.startswith(("#", "track "))]


def test_long_gaps_are_left_out_and_short_ones_kept():
    assert written(GAPPED, "bed") == (
        "chr1\t100\t204\tsegment_1\t125\t.\nchr1\t304\t307\tsegment_1\t125\t.\nchr1\t457\t461\tsegment_2\t750\t.\n"
    )
    assert written(GAPPED, "bedgraph") == (
        'track type=bedGraph name="GC content"\n'
        "chr1\t100\t204\t0.125\nchr1\t304\t307\t0.125\nchr1\t457\t461\t0.75\n"
    )
    text = written(GAPPED, "gff3")
    assert text.startswith("##gff-version 3\n##sequence-region chr1 1 561\n")
    places = [(row[3], row[4], row[8].split(";")[0]) for row in fields(text)]
    assert places == [("101", "204", "ID=s1"), ("305", "307", "ID=s1"), ("458", "461", "ID=s2")]


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(st.sampled_from(["A", "GC", "N" * 50, "N" * 99, "N"]), max_size=12), st.data())
def test_tracks_cover_each_position_outside_long_gaps_once(parts, data):
    parts.insert(data.draw(st.integers(0, len(parts))), "T")
    text = "".join(parts)
    bases = [k for k, letter in enumerate(text) if letter != "N"][1:]
    cuts = [k for k in bases if data.draw(st.booleans())]
    masked = re.sub("N{100,}", lambda run: "." * len(run[0]), text)
    expected = [(k, f"segment_{1 + sum(cut <= k for cut in cuts)}") for k, x in enumerate(masked) if x != "."]
    rows = fields(written(dna(text, cuts), "bed"))
    assert [(k, row[3]) for row in rows for k in range(int(row[1]), int(row[2]))] == expected


@pytest.mark.parametrize("format", ["bed", "bedgraph"])
@pytest.mark.parametrize("name", NAMES[:8])
def test_names_that_bedtools_would_skip_or_split_are_encoded(name, format):
    with pytest.warns(dy.DyadnbWarning, match="percent-encoded"):
        (row,) = fields(written(dna("AC", name=name), format))
    assert re.fullmatch("[!-~]+", row[0]) and unquote(row[0]) == name
    assert not re.match("#|>|track|browser|chrom$", row[0], re.I)


@pytest.mark.parametrize("name", [*NAMES[8:], "chromosome1"])
def test_other_names_match_the_fasta_file(name):
    assert fields(written(dna("AC", name=name), "bed"))[0][0] == name


def test_bed_takes_the_same_further_columns_in_every_line():
    text = written(dna("AC", [1]), "bed", columns={"note": ["a b"]})
    assert [row[6:] for row in fields(text)] == [["."], ["a%20b"]]
    with pytest.raises(dy.DyadnbError, match="same columns"):
        written([(dna("AC"), {"x": [1]}), dna("AC")], "bed")


@pytest.mark.parametrize(
    ("seg", "symbol", "value"),
    [
        (dna("AAAG"), "a", "0.75"),
        (dna("ACGG"), "AG", "0.75"),
        (dna("ATTT"), "U", "0.75"),
        (result(["GC", "AT", "AT", "AT"], alphabet_name="gc"), None, "0.25"),
        (result([0, 1, 1, 1]), 0, "0.25"),
        (result([0, 1, 1, 1]), "1", "0.75"),
        (result(['a"\n', "b"]), 'a"\n', "0.5"),
    ],
)
def test_bedgraph_draws_the_chosen_symbol(seg, symbol, value):
    assert [row[3] for row in fields(written(seg, "bedgraph", symbol=symbol))] == [value]


def test_a_label_may_be_absent_from_some_records_but_not_from_all(capsys):
    results = [result("aa"), result("ab"), result("cc")]
    assert [row[3] for row in fields(written(results, "bedgraph", symbol="b"))] == ["0", "0.5", "0"]
    for given_, symbol in [(results, "B"), (results, None), (dna("AC"), "X"), (dna("AC"), "")]:
        with pytest.raises(dy.DyadnbError, match="--symbol"):
            dy.write(given_, "-", "bedgraph", symbol=symbol)
    assert capsys.readouterr().out == ""


def awkward_gff3():
    labels = result(["a;b", "c=d,&", "50%", "\t"], [2], name="labels")
    items = [GAPPED, GAPPED, dna("AC" * 400), (labels, {"Note": ["x;y"], "empty": ["", None]})]
    with pytest.warns(dy.DyadnbWarning, match="two sequences the name 'chr1'"):
        return written(items + [dna("AC", name=name) for name in NAMES], "gff3")


def test_gff3_is_escaped_and_declares_each_record_once():
    text = awkward_gff3()
    regions = [line.split()[1:] for line in text.splitlines() if line.startswith("##sequence-region")]
    assert [unquote(name) for name, _, _ in regions] == ["chr1", "chr1_3", "labels", *NAMES]
    ends, owners = {name: int(end) for name, _, end in regions}, {}
    for name, _, _, start, end, _, _, _, attributes in fields(text):
        pairs = dict(pair.split("=") for pair in attributes.split(";"))
        assert re.fullmatch(r"[a-zA-Z0-9.:^*$@!+_?|%-]+", name) and 1 <= int(start) <= int(end) <= ends[name]
        assert all(pairs.values()) and [tag for tag in pairs if tag[0].isupper()] == ["ID", "Name"]
        assert owners.setdefault(pairs["ID"], attributes) == attributes
    assert "p_a%3Bb=0.000000;p_c%3Dd%2C%26=0.000000;p_50%25=0.500000;p_%09=0.500000;x_Note=x%3By\n" in text


@pytest.mark.skipif(not shutil.which("gt"), reason="GenomeTools is not installed")
@pytest.mark.parametrize("make", [awkward_gff3, lambda: written([], "gff3")])
def test_genometools_accepts_the_gff3(tmp_path, make):
    (tmp_path / "a.gff3").write_text(make())
    run = subprocess.run(
        ["gt", "gff3validator", "-typecheck", "so", tmp_path / "a.gff3"], capture_output=True
    )
    assert (run.returncode, run.stderr) == (0, b"")


@pytest.mark.skipif(not shutil.which("bedtools"), reason="bedtools is not installed")
@pytest.mark.filterwarnings("ignore::dyadnb.DyadnbWarning")
@pytest.mark.parametrize("format", ["bed", "bedgraph"])
def test_bedtools_reads_every_line(format):
    for first in NAMES[:4]:
        results = [dna("AACC", [2], name) for name in dict.fromkeys([first, *NAMES])]
        text = written(results, format)
        merged = subprocess.check_output(["bedtools", "merge", "-i", "-"], input=text, text=True)
        assert [row[1:] for row in fields(merged)] == [["0", "4"]] * len(NAMES)


@pytest.mark.parametrize(("alphabet", "symbol", "title"), [("dna", "CG", "C+G"), ("gc", "GC", "GC")])
def test_a_sum_of_letters_is_not_named_like_a_word(alphabet, symbol, title):
    dy.write(dy.segment("ACGT", alphabet=alphabet), file := io.StringIO(), "bedgraph", symbol=symbol)
    assert file.getvalue().startswith(f'track type=bedGraph name="share of {title}"')
