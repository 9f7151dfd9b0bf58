"""Coordinates, counts and aligned records in files."""

import io

import numpy as np
import pytest

import dyadnb as dy


def read(text, **options):
    return list(dy.read(io.StringIO(text), **options))


def table_of(record):
    sequence = dy.encode(record)
    first = sequence.gaps.origin
    return sequence.counts(sequence.gaps.to_observed(np.arange(first, first + len(record) + 1))).tolist()


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        (["99999", "1e+05", "1.5e+07"], [99_999, 100_000, 15_000_000]),
        (["8.00E+02", "4.1121E+04"], [800, 41_121]),
        (["7.0", "8,00", "8"], [7, 8, 8]),
        (["950", "12.000", "1.200.000"], [950, 12_000, 1_200_000]),
        (["1 200", "3'400"], [1200, 3400]),
    ],
)
def test_spellings_of_whole_numbers(cells, numbers):
    text = "".join(f"{cell}\tAA\n" for cell in cells)
    for header in ("", "bp\tcall\n"):
        (record,) = read(header + text, column=2, position=1)
        assert record.coordinates.values.tolist() == numbers


def test_groups_order_and_regions_of_markers():
    text = "chrom,pos,id,gt\nc1,30,rs3,B\nc2,5,rs4,A\nc1,10,rs1,A\nc1,20,rs2,A\nc1,40,rs5,B\n"
    options = {"column": "gt", "position": "pos", "group": "chrom", "index": "id", "sort": True}
    assert [each.coordinates.values.tolist() for each in read(text, **options)] == [[10, 20, 30, 40], [5]]
    (part,) = read(text, region="c1:20-35", **options)
    seg = dy.segment(part, "exact", 0.1)
    assert (seg.spans.tolist(), seg.index.first) == ([[19, 20], [29, 30]], ("rs2", "rs3"))
    with pytest.raises(dy.DyadnbError, match="No row of 'c1'"):
        read(text, region="c1:21-29", **options)


def test_counts_with_and_without_a_header():
    body = "c1\t7\t4\t3\nc1\t9\t0\t0\nc1\t12\tNA\t.\nc1\t15\t1\t70000\nc2\t3\t0\t0\nc2\t4\t0\t0\n"
    for header, counts, symbols in [("", "3,4", ("3", "4")), ("#chr\tpos\tC\tT\n", [3, 4], ("C", "T"))]:
        first, empty = read(
            header + body, counts=counts, position=2, group=1, header=None if header else False
        )
        assert table_of(first) == [[4, 3], [0, 0], [0, 0], [1, 70_000]] and empty.data == [None, None]
        assert dy.encode(first).alphabet == symbols
    (part,) = read("ref,alt\n9,1\n0,0\nref,alt\n2,8\n3,7\n", counts="alt,ref", region="data:2-3")
    assert table_of(part) == [[0, 0], [8, 2]] and dy.segment(part).boundaries.tolist() == [1, 3]
    assert table_of(*read("9,1\n3,7\n", counts="1,2")) == [[9, 1], [3, 7]]


VCF = "##fileformat=VCFv4.2\n" + '##INFO=<ID=DP,Description="Depth, in reads">\n' * 1500
VCF += "#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT Ann\n".replace(" ", "\t")
VCF += "".join(
    f"1\t{k}0\t.\tA\tG\t.\t.\t.\tGT:AD\t{gt}:{k},3\n" for k, gt in enumerate(["0/0", "./.", "0/1"], 1)
)


def test_a_vcf_is_read_by_the_options_that_its_notice_names():
    with pytest.warns(dy.DyadnbWarning) as said, pytest.raises(dy.DyadnbError):
        read(VCF, column="Bob")
    assert "--column SAMPLE --position POS --group CHROM" in str(said[0].message)
    (record,) = read(VCF, column="Ann", position="POS", group="CHROM")
    assert (record.data, record.coordinates.values.tolist()) == (["0/0", None, "0/1"], [10, 20, 30])


def test_aligned_records_are_one():
    (wide,) = read("id,jan,feb,mar\n1,S,S,W\n2,S,W,\n", rows="jan:mar", group="id", aligned=True)
    assert table_of(wide) == [[2, 0], [1, 1], [0, 1]] and wide.index.values.tolist() == ["jan", "feb", "mar"]
    (long,) = read("id,state\n1,S\n2,S\n1,S\n2,W\n", group="id", aligned=True)
    assert table_of(long) == [[2, 0], [1, 1]]
    (part,) = read(">a\nACGTAC\n>b\nAC-TTC\n", aligned=True, alphabet="gc", region="data:3-5")
    assert table_of(part) == [[0, 1], [2, 0], [2, 0]] and dy.encode(part).alphabet_name == "gc"


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("p,g\n5,A\n9,A\n2,B\n", {"position": "p"}, "Line 4 .* after 9 on line 3.*--group.*--sort"),
        ("p,g\n0,A\n9,A\n", {"position": "p"}, "Line 2 .* from 1"),
        ("p,g\n1,A\n,A\n", {"position": "p"}, "Line 3 .* whole numbers"),
        ("p,g\n1,A\n2.5,A\n", {"position": "p"}, "Line 3 .* whole numbers"),
        ("p,g\n1.200,A\n1.300,A\n", {"position": "p"}, "Line 2 .* decimals or thousands"),
        ("p,g\n1,A\n1.23E+08,A\n", {"position": "p"}, "Line 3 .* rounded"),
        ("a,b\n1,2\n3,-4\n", {"counts": "a,b"}, "Line 3.* negative"),
        ("a,b\n1,2\n0.5,4\n", {"counts": "a,b"}, "Line 3.* whole number"),
        ("a,b\n1,2\n3\n", {"counts": "b,a"}, "Line 3.* Write 0"),
        ("a,b\n1,2\nx,4\n", {"counts": "a,b"}, "Line 3 .* no number"),
        ("a,b\n1,2\n", {"counts": "a"}, "two or more"),
        ("a,b\n1,2\n", {"counts": "a,a"}, "in use"),
        ("a,b\n1,2\n", {"counts": "a,c"}, r"no column 'c'.*\(--counts\)"),
        ("a,b\n1,2\n", {"counts": "a,b", "column": "a"}, "not both"),
        ("a,b\n1,2\n", {"format": "csv"}, "--aligned.*--counts"),
        (">a\nACGT\n>b\nACG\n>c\nACGT\n", {"aligned": True}, "'b' has 3 positions"),
        (
            "id,t,s\na,1,S\na,2,S\nb,2,S\nb,3,W\n",
            {"group": "id", "index": "t", "aligned": True},
            "same positions",
        ),
        ("CLUSTAL W\n\na ACGT\n", {}, "--aligned"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*too short")
def test_refusals(text, options, words):
    with pytest.raises(dy.DyadnbError, match=words):
        read(text, **options)


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("meth,coverage\n3,10\n9,9\n", {"counts": "meth,coverage"}, "'coverage' .* each row's total"),
        ("chr,pos,gt\n1,10,A\n1,25,A\n", {"column": "gt"}, "--position pos"),
        ("site,a,b\nx,1,2\ny,3,4\nTotal,4,6\n", {"counts": "a,b"}, "row of totals"),
    ],
)
def test_notices(text, options, words):
    with pytest.warns(dy.DyadnbWarning, match=words):
        read(text, **options)


def test_a_track_of_row_numbers_draws_a_notice():
    (record,) = read("bp,gt\n100,A\n250,A\n", index="bp")
    for format in ("bed", "gff3"):
        with pytest.warns(dy.DyadnbWarning, match="count rows.*--position"):
            dy.write(dy.segment(record), io.StringIO(), format)
    (counted,) = read("row,gt\n1,A\n2,A\n", index="row")
    dy.write(dy.segment(counted), text := io.StringIO(), "bed")
    assert text.getvalue().split()[1:3] == ["0", "2"]
