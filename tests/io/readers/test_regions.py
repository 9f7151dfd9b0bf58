"""Regions keep the coordinates of the whole record, and lower case can be left out."""

import io
import json
import pickle

import numpy as np
import pytest
from sample_files import letters, opened, sequence_file, series

import dyadnb as dy

TEXT = letters(1500) + "NN" + letters(498, "AAAT") + "N" * 150 + letters(850, "GGCA", 1) + letters(900)
START, STOP = 1500, 3000
FASTA = f">other\nACGT\n>chr1\n{TEXT}\n"


def region(text="chr1:1,501-3k", content=FASTA):
    return series(content, region=text)


@pytest.mark.parametrize("format", ["fasta", "genbank", "2bit"])
@pytest.mark.parametrize(
    ("text", "start", "stop"),
    [("c.1", 0, None), ("c.1:11-20", 10, 20), ("c.1:11", 10, None), ("c.1:-20", 0, 20), ("{c.1}:7-7", 6, 7)],
)
def test_a_region_is_spelt_as_samtools_spells_it(format, text, start, stop):
    record = region(text, sequence_file(format, {"b.1": "ACGT", "c.1": TEXT}))
    assert (record.name, record.origin, record.data.decode()) == ("c.1", start, TEXT[start:stop])


@pytest.mark.parametrize("stop", [2000, STOP])
@pytest.mark.parametrize("start", [START, START + 2])
@pytest.mark.parametrize("method", ["refined", "exact", "dyadic", "hybrid", "auto"])
def test_the_result_is_that_of_the_slice_moved_to_its_place(method, start, stop):
    seg, local = dy.segment(region(f"chr1:{start + 1}-{stop}"), method), dy.segment(TEXT[start:stop], method)
    assert np.array_equal(seg.boundaries, local.boundaries + start)
    assert np.array_equal(dy.intervals(seg), dy.intervals(local) + start)
    assert np.array_equal(seg.counts, local.counts) and seg.n_missing == local.n_missing


class Listed:
    def graph(self, n):
        return dy.ExplicitGraph.from_edges(n, [(0, 520), (520, n), (0, n)])


def test_what_else_gives_positions():
    record, local = region(), TEXT[START:STOP]
    collection = dy.BuiltOn([0, 1, 520, 700, 1500])
    moved = dy.select(local, collection, 2).boundaries + START
    assert np.array_equal(dy.select(record, collection, 2).boundaries, moved)
    moved = dy.select(local, Listed(), 2).boundaries + START
    assert np.array_equal(dy.select(record, Listed(), 2).boundaries, moved)
    again = dy.segment(dy.encode(record), alphabet="gc")
    assert np.array_equal(again.boundaries, dy.segment(local, alphabet="gc").boundaries + START)


def test_a_region_is_stored_and_drawn():
    seg = dy.segment(region())
    assert "1,500 positions" in repr(seg) and pickle.loads(pickle.dumps(seg)) == seg
    dy.write(seg, saved := io.StringIO(), format="json")
    assert json.loads(saved.getvalue())["version"] == 2
    (loaded,) = dy.load(io.StringIO(saved.getvalue()))
    assert loaded == seg and np.array_equal(dy.intervals(loaded, data=region()), dy.intervals(seg))
    figure = dy.plot(seg)
    assert (figure if hasattr(figure, "get_xlim") else figure.axes[0]).get_xlim() == (START, STOP)


@pytest.mark.parametrize(
    ("format", "column", "base"), [("tsv", 1, 0), ("bed", 1, 0), ("bedgraph", 1, 0), ("gff3", 3, 1)]
)
def test_tracks_cover_the_region_and_nothing_else(format, column, base):
    dy.write(dy.segment(region()), file := io.StringIO(), format=format)
    rows = [line.split("\t") for line in file.getvalue().splitlines() if line.startswith("chr1\t")]
    covered = [k for row in rows for k in range(int(row[column]) - base, int(row[column + 1]))]
    assert covered == [k for k in range(START, STOP) if format == "tsv" or not 2000 <= k < 2150]


def test_two_regions_of_one_record_keep_its_name_in_gff3():
    results = [dy.segment(region(text)) for text in ("chr1:101-200", "chr1:301-400")]
    dy.write(results, file := io.StringIO(), format="gff3")
    assert [line.split("\t")[0] for line in file.getvalue().splitlines() if "\t" in line] == ["chr1"] * 2


def test_a_region_of_a_table_keeps_its_index():
    text = "year,sky\n" + "".join(f"{1900 + k},{'sun' if k < 50 else 'fog'}\n" for k in range(100))
    seg = dy.segment(series(text, column="sky", index="year", region="sky:21-80"))
    assert (seg.boundaries.tolist(), seg.index.first, seg.index.last) == (
        [20, 50, 80],
        (1920, 1950),
        (1949, 1979),
    )


@pytest.mark.parametrize("name", ["chr1:1501-3000", "chr1:1500-3000(+)"])
def test_a_piece_can_be_put_back_in_its_place(name):
    content = f">{name}\n{TEXT[START:STOP]}\n"
    with pytest.warns(dy.DyadnbWarning, match=r"\(--region chr1\)"):
        assert series(content).origin == 0
    assert dy.segment(region("chr1", content)) == dy.segment(region())
    assert region("chr1:1601-1610", content).data.decode() == TEXT[1600:1610]


def test_a_name_with_a_colon_and_a_region_in_one_file_of_several():
    files = [opened(">a\nACGT\n"), opened(">HLA:01\nGGCC\n")]
    assert [(record.name, record.data) for record in dy.read(files, region="HLA:01")] == [("HLA:01", b"GGCC")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("chr2:1-9", "No record holds.*'other', 'chr1'"),
        ("chr1:9000-9001", "only 3,900 positions"),
        *((text, "no range") for text in ("chr1:0-9", "chr1:9-8", "chr1:1.5-9")),
        (("chr1", 1, 9), "must be a text"),
    ],
)
def test_a_region_that_is_not_there_is_refused(text, message):
    with pytest.raises(dy.DyadnbError, match=message):
        region(text)


def test_a_region_stops_at_the_end_of_its_record():
    with pytest.warns(dy.DyadnbWarning, match="stops there"):
        assert len(region("chr1:3801-9000")) == 100


MASKED = letters(200) + letters(300, "at") + "N" + letters(200, "GC")


@pytest.mark.parametrize("alphabet", [None, "gc", {"A": "w", "T": "w", "C": "s", "G": "s"}])
def test_lower_case_is_left_out_as_n_would_be(alphabet):
    hard = dy.encode(MASKED.translate(str.maketrans("acgt", "NNNN")), alphabet)
    files = [sequence_file("fasta", {"c": MASKED}), sequence_file("2bit", {"c": MASKED})]
    found = [dy.encode(series(content, missing="lowercase"), alphabet) for content in files]
    found += [dy.encode(MASKED, alphabet, "lowercase")]
    for soft in [*found, dy.encode(found[0], missing="lowercase")]:
        assert soft.gaps == hard.gaps and np.array_equal(soft.codes, hard.codes)


def test_lower_case_where_it_cannot_be_told_or_is_a_label():
    assert dy.encode(["a", "lowercase", "B"], missing="lowercase").alphabet == ("B", "a")
    with pytest.raises(dy.DyadnbError, match="letter case"):
        dy.encode(dy.encode(MASKED), missing="lowercase")
    with pytest.warns(dy.DyadnbWarning, match="no soft masking"):
        series(sequence_file("genbank", {"c.1": MASKED}), missing="lowercase")
    with pytest.warns(dy.DyadnbWarning, match="all its positions are missing"):
        assert not list(dy.segment_many(dy.read(opened(">a\nacgtacgt\n"), missing="lowercase")))


@pytest.mark.parametrize("name", ["B:07:02", "B:07:00", "B:07:2-3"])
@pytest.mark.parametrize("order", [1, -1])
def test_a_record_with_the_very_name_wins_wherever_it_stands(name, order):
    content = "".join([">B:07\nAAAAAAAA\n", f">{name}\nCCGGT\n"][::order])
    assert region(name, content).data == b"CCGGT" and region("{B:07}:2-3", content).data == b"AA"


def test_a_place_may_have_an_exponent_or_be_in_gigabases():
    assert region("chr1:1e3-2.5E+3").data.decode() == TEXT[999:2500]
    with pytest.warns(dy.DyadnbWarning, match="stops there"):
        assert len(region("chr1:1-1G")) == len(TEXT)
