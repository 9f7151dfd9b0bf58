"""Annotations: read as NCBI and UCSC write them, matched to records, and drawn."""

import bz2
import gzip
import io
import re

import pytest
from Bio.Seq import Seq
from Bio.SeqFeature import SeqFeature, SimpleLocation
from Bio.SeqRecord import SeqRecord
from commands import LAMBDA, segment
from pictures import lines, new_axes, texts

import dyadnb as dy
from dyadnb.io.annotations import read_annotations

NCBI = """##gff-version 3
#!processor NCBI annotwriter
##sequence-region NC_1.1 1 1000
NC_1.1|RefSeq|region|1|1000|.|+|.|ID=NC_1.1:1..1000;Is_circular=true;gbkey=Src
NC_1.1|RefSeq|exon|11|30|.|+|.|ID=exon-a;Parent=rna-a
NC_1.1|RefSeq|gene|11|90|.|+|.|ID=gene-a;Name=thr%3BA;gbkey=Gene
NC_1.1|RefSeq|mRNA|11|90|.|+|.|ID=rna-a;Parent=gene-a
NC_1.1|RefSeq|CDS|201|260|.|-|0|ID=cds-b;Parent=left-out;product=a protein
NC_1.1|RefSeq|cDNA_match|1|500|.|+|.|ID=aln0;Target=NM_1 1 500 +
NC_1.1|RefSeq|origin_of_replication|991|1005|.|.|.|ID=id-1;Note=oriC
###
##FASTA
>NC_1.1
ACGT
""".replace("|", "\t")
UCSC = """browser position chr7:100-200
track name="pairs" description="Two clones" useScore=1
#chrom chromStart chromEnd
chr7 100 500 cloneA 960 + 100 500 0 2 56,48, 0,352

chr7\t20\t20
chr8\t1\t2\trévisé x\t0\t.
"""


def read(text):
    return read_annotations(io.BytesIO(text if isinstance(text, bytes) else text.encode()))


@pytest.mark.parametrize("text", [NCBI, NCBI.split("\n", 3)[3]], ids=["whole", "no header"])
def test_gff3_gives_each_outermost_feature_counted_from_zero(text):
    assert [one[:4] for one in read(text).on("NC_1.1")] == [
        (0, 5, "oriC", ""),
        (10, 90, "thr;A", "+"),
        (200, 260, "a protein", "-"),
        (990, 1000, "oriC", ""),
    ]


@pytest.mark.parametrize(
    "save",
    [
        str.encode,
        lambda text: gzip.compress(text.encode()),
        lambda text: bz2.compress(text.replace(" 100 500 c", ' "100" 500.0 c').encode()),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    ],
)
def test_bed_is_read_however_it_was_saved(save):
    assert read(save(UCSC)).by_record == {
        "chr7": [(20, 20, "", "", ""), (100, 500, "cloneA", "+", "")],
        "chr8": [(1, 2, "révisé x", "", "")],
    }


def test_the_numbers_of_r_and_names_in_latin_1_are_read():
    with pytest.warns(dy.DyadnbWarning, match="Latin-1"):
        assert read("c\t1e+05\t1.1e+07\tgène".encode("latin-1")).on("c")[0][:3] == (
            100_000,
            11_000_000,
            "gène",
        )


@pytest.mark.parametrize("name", ["x.bed", "x.gff3.gz"])
def test_our_own_tracks_are_read_back(tmp_path, name):
    dy.write(seg := dy.segment(dy.phage_lambda()), tmp_path / name)
    assert [one.stop for one in read_annotations(tmp_path / name).on(seg.name)] == seg.boundaries[1:].tolist()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("# a\nc 1 2\nc 1\n", "Line 3: BED needs"),
        ("c 1 2\nc 1,000 2,000\n", "Line 2: .* whole numbers"),
        ("c -1 2\n", "Line 1: .* whole numbers"),
        ("c 1 2\n\nc 9 2\n", "Line 3: The start, 9"),
        (NCBI.replace("\t201\t", "\t0\t"), "Line 8: The start, 0"),
        (NCBI[:180], "Line 5: GFF3 needs 9"),
        ('c\tx\texon\t1\t2\t.\t+\t.\tgene_id "a";\n', "Line 1 is GTF"),
        (gzip.compress(UCSC.encode())[:-9], "truncated"),
        (b"\xeb\xf2\x89\x87\x04\x00\x00\x00\x07\x00" + bytes(40), "binary"),
    ],
)
def test_a_broken_file_is_refused_with_its_line(content, message):
    with pytest.raises(dy.DyadnbError, match=message):
        read(content)


@pytest.mark.parametrize("given", [3, [(5, 1)], [(0.5, 2)], ["ab"], [1, 2], "no such file.bed"])
def test_what_is_no_annotation_is_refused(given):
    with pytest.raises(dy.DyadnbError, match="annotations"):
        dy.plot(dy.segment("AACC"), new_axes(), annotations=given)


@pytest.mark.parametrize(
    ("name", "found", "notice"),
    [
        ("7", 2, "'chr7' is taken for '7'"),
        ("chr9", 0, "on 'chr9', .* 'chr7', 'chr8'"),
        ("", 0, "without a name"),
    ],
)
def test_a_name_that_differs_draws_a_notice(name, found, notice):
    with pytest.warns(dy.DyadnbWarning, match=notice):
        read(UCSC).check([name])
    assert len(read(UCSC).on(name)) == found


def test_the_plot_draws_overlapping_features_in_lanes_of_their_own():
    features = [(1000, 20_000, r"$\head$"), (15_000, 30_000, "tail"), (45_000, 46_000, "out of view")]
    ax = dy.plot(dy.segment(dy.phage_lambda()), new_axes(), zoom=(0, 40_000), annotations=features)
    head, tail = lines(ax, "features")
    assert (head[:, 0].min(), head[:, 0].max()) == (1000, 20_000)
    assert ax.get_ylim()[0] < tail[:, 1].min() < tail[:, 1].max() < head[:, 1].min()
    assert {r"$\head$", "tail"} <= set(texts(ax))


def test_the_command_refuses_before_it_writes_and_notices_other_names(tmp_path):
    (bed := tmp_path / "a.bed").write_text("chr1 1 2\nchr1 x 3\n")
    picture = ["--plot", tmp_path / "a.png"]
    for words, message in [(picture, "a.bed: Line 2"), ([], "Add --plot"), ([*picture, "-o", bed], "a.bed")]:
        run = segment(LAMBDA, "--annotations", bed, *words)
        assert run.status != 0 and message in run.said[0] and list(tmp_path.iterdir()) == [bed]
    bed.write_text("chr1 1 2\n")
    run = segment(LAMBDA, "--annotations", bed, *picture)
    assert run.status == 0 and len(run.said) == 1 and "only 'chr1'" in run.said[0]


def gff3(*lines):
    return read("##gff-version 3\n" + "".join(line.replace(" ", "\t") + "\n" for line in lines))


def test_only_the_line_of_the_whole_record_is_left_out_and_makes_it_a_circle():
    found = gff3(
        "c Bakta region 1 900 . + . ID=c;Name=c",
        "c x region 1 40 . + . ID=r1;Name=leader",
        "c x gene 51 100 . + . ID=g1;Is_circular=true",
        "c x gene 301 400 . + . ID=g2",
    )
    assert [one[:3] for one in found.on("c")] == [(0, 40, "leader"), (50, 100, "g1"), (300, 400, "g2")]


@pytest.mark.parametrize("line", ["c 5 9\tlac Z\t0\t-", "c\t5 9\tlac Z\t0\t-", "c\t5\t9 lac Z\t0\t-"])
def test_bed_may_mix_its_separators(line):
    assert read(line).on("c") == [(5, 9, "lac Z", "-", "")]


@pytest.mark.filterwarnings("ignore:A BED line cannot start")
@pytest.mark.parametrize("format", ["bed", "gff3"])
@pytest.mark.parametrize("name", ["Zürich B", "=SUM(A1)", "@x", "+a", "track 1", "50%25"])
def test_our_own_tracks_match_their_records_and_hold_no_formula(name, format):
    dy.write(dy.segment(dy.Record(name, b"ACGT")), file := io.StringIO(), format)
    assert len(read(file.getvalue()).on(name)) == 1
    assert not any(line[0] in "=+-@" for line in file.getvalue().splitlines())


@pytest.mark.parametrize(("ours", "theirs"), [("chrM", "MT"), ("MT", "chrM"), ("chrMT", "chrM")])
def test_the_mitochondrion_has_several_names(ours, theirs):
    found = read(f"{theirs} 1 2\nchr1 3 4\n")
    with pytest.warns(dy.DyadnbWarning, match="is taken for"):
        found.check([ours])
    assert found.on(ours) == [(1, 2, "", "", "")]


@pytest.mark.parametrize("format", ["genbank", "embl"])
def test_the_features_of_an_entry_that_biopython_wrote(format):
    def feature(kind, strand, *spans, **qualifiers):
        parts = [SimpleLocation(*span, strand) for span in spans][::strand]
        return SeqFeature(sum(parts[1:], parts[0]), kind, qualifiers=qualifiers)

    entry = SeqRecord(Seq("ACGT" * 250), "AB1.2", "AB1", annotations={"molecule_type": "DNA"})
    entry.features = [
        feature("source", 1, (0, 1000)),
        feature("gene", 1, (20, 90), gene="thrA", locus_tag="b1"),
        feature("CDS", 1, (23, 90), locus_tag="b1", translation="MK" * 90),
        feature("CDS", -1, *((k, k + 5) for k in range(200, 400, 10)), product="a long name " * 7 + "/end"),
        feature("rep_origin", -1, (990, 1000), (0, 10)),
    ]
    text = entry.format(format)
    (record,) = dy.read(io.StringIO(text))
    expected = [
        (0, 10, "rep_origin", "-", "rep_origin"),
        (20, 90, "thrA", "+", "gene"),
        (200, 395, "a long name " * 7 + "/end", "-", "CDS"),
        (990, 1000, "rep_origin", "-", "rep_origin"),
    ]
    without_sequence = re.sub(r"(?s)\n(ORIGIN|SQ ).*", "\n//\n", text)
    for content in (text, gzip.compress(text.encode()), without_sequence):
        assert read(content).by_record == {record.name: expected}
    with pytest.raises(dy.DyadnbError, match="truncated"):
        read(text[: text.index("rep_origin")])
