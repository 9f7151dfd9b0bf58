"""Annotations: read as NCBI and UCSC write them, matched to records, and drawn."""

import bz2
import gzip
import io

import pytest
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
