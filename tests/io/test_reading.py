"""What holds for every format: archives, encodings, sources, limits and refusals."""

import bz2
import codecs
import gzip
import io
import lzma
import struct
import sys
import tarfile
import tracemalloc
import zipfile
from importlib import import_module

import pytest
from Bio import bgzf
from sample_files import RECORDS, letters, opened, sequence_file, sequences, series, workbook

import dyadnb as dy
from dyadnb.io.readers import limits


def bgzip(content):
    writer = bgzf.BgzfWriter(fileobj=(file := io.BytesIO()))
    file.close = lambda: None
    writer.write(content)
    writer.close()
    return file.getvalue()


def two_members(content):
    return gzip.compress(content[:50]) + gzip.compress(content[50:])


ARCHIVES = {"gzip": gzip.compress, "bgzip": bgzip, "bz2": bz2.compress, "xz": lzma.compress}


@pytest.mark.parametrize("pack", [*ARCHIVES.values(), two_members], ids=[*ARCHIVES, "two members"])
@pytest.mark.parametrize("format", ["fasta", "fastq", "genbank", "embl", "2bit"])
def test_every_format_in_every_archive(format, pack):
    assert sequences(pack(sequence_file(format))) == RECORDS


def test_a_compressed_table_is_known_by_the_name_inside():
    assert series(gzip.compress(b"sky\nsun\nsun\n"), "t.csv.gz").data == ["sun", "sun"]
    assert series(gzip.compress(workbook(data=[["sky"], ["sun"], ["sun"]]))).data == ["sun", "sun"]


@pytest.mark.parametrize("archive", ["gzip", "bz2", "xz"])
def test_an_archive_of_long_members_with_padding(archive):
    records = {"a": letters(1000) * 700, "b": "ACGT"}
    members = (ARCHIVES[archive](f">{name}\n{text}\n".encode()) for name, text in records.items())
    assert sequences(b"".join(member + bytes(4) for member in members)) == records


@pytest.mark.parametrize("archive", ARCHIVES)
def test_an_archive_cut_anywhere_is_refused(archive):
    whole = ARCHIVES[archive](sequence_file("fasta"))
    for size in range(10, len(whole)):
        with pytest.raises(dy.DyadnbError, match=r"^cut\.z: .*truncated"):
            sequences(whole[:size], "cut.z")


@pytest.mark.parametrize("archive", ARCHIVES)
def test_an_archive_with_a_flipped_bit_is_refused(archive):
    content = bytearray(ARCHIVES[archive](sequence_file("fasta")))
    content[len(content) // 2] ^= 4
    with pytest.raises(dy.DyadnbError, match="damaged"):
        sequences(bytes(content))


@pytest.mark.parametrize("archive", ARCHIVES)
def test_a_damaged_second_member_is_not_dropped(archive):
    first, second = (ARCHIVES[archive](f">{name}\n{letters(500)}\n".encode()) for name in "ab")
    assert list(sequences(first + second)) == ["a", "b"]
    for k in (0, 20, len(second) // 2):
        with pytest.raises(dy.DyadnbError, match="damaged"):
            sequences(first + second[:k] + bytes([second[k] ^ 4]) + second[k + 1 :])


SAVED = {
    "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-le"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "CRLF made twice": lambda text: text.replace("\n", "\r\r\n"),
    "no last line end": lambda text: text.rstrip("\n"),
    "blank lines around": lambda text: f"\n\n{text}\n\n",
    "trailing spaces": lambda text: text.replace("\n", "  \n"),
    "end-of-file byte": lambda text: text + "\x1a",
}
TEXTS = {
    **{format: (sequence_file(format).decode(), {}) for format in ["fasta", "fastq", "genbank", "embl"]},
    "sequence": (f"{letters(60)}\n{letters(9)}\n", {}),
    "labels": ("# remark\néveil\n晴\néveil\n", {}),
    "table": ('année;état\n1;"a;b"\n2;\n3;晴\n', {"column": "état"}),
}


def contents(content, **options):
    return [(record.name, record.data) for record in dy.read(opened(content), **options)]


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("format", TEXTS)
def test_text_reads_the_same_however_it_was_saved(format, saved):
    text, options = TEXTS[format]
    assert contents(SAVED[saved](text), **options) == contents(text, **options)


def test_a_western_code_page_is_read_with_a_notice():
    with pytest.warns(dy.DyadnbWarning, match="Line 2 .*Windows-1252.*--encoding"):
        assert series("sun\ngrêle\n".encode("cp1252")).data == ["sun", "grêle"]


@pytest.mark.parametrize(
    ("label", "encoding"), [("дождь", "cp1251"), ("晴天", "gbk"), ("雨です", "shift_jis")]
)
def test_another_code_page_must_be_named(label, encoding):
    content = f"{label}\n{label}\n".encode(encoding)
    with pytest.raises(dy.DyadnbError, match="--encoding"):
        series(content)
    assert series(content, encoding=encoding).data == [label, label]


def test_two_encodings_in_one_file_are_refused():
    with pytest.raises(dy.DyadnbError, match=r"Line 2 .*not in the same encoding"):
        series("grêle\n".encode() + "grêle\n".encode("cp1252"))


def test_paths_open_files_and_standard_input(tmp_path, monkeypatch):
    path = tmp_path / "a.fa"
    path.write_text(">path\nACGT\n")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(b">pipe\nACGT\n"))))
    text = io.StringIO(">téxt\nACGT\n")
    assert [record.name for record in dy.read([path, "-", text])] == ["path", "pipe", "téxt"]
    assert not text.closed and not sys.stdin.closed


def test_several_tables_are_named_after_their_files():
    files = [opened("sky\nsun\nsun\n", name) for name in ("north.csv", "south.csv")]
    assert [record.name for record in dy.read(files)] == ["north", "south"]


def test_a_missing_file_is_reported_before_any_is_read(tmp_path):
    with pytest.raises(dy.DyadnbError, match=r"gone\.fa: No such file"):
        dy.read([opened(">a\nACGT\n"), tmp_path / "gone.fa"])
    with pytest.raises(dy.DyadnbError, match="directory"):
        dy.read(tmp_path)


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (">a\nACGT\n", {}, "io.StringIO"),
        (3, {}, "a path or an open file"),
        ([], {}, "at least one"),
        (["-", "-"], {}, "at most once"),
        ("-", {"format": "bam"}, "must be one of fasta"),
        ("-", {"header": 0}, "True, False or None"),
        ("-", {"column": " "}, "needs a name"),
        ("-", {"encoding": "klingon"}, "such as utf-8"),
        ("-", {"encoding": "hex"}, "such as utf-8"),
        ("-", {"alphabet": "morse"}, "must be one of dna"),
    ],
)
def test_bad_arguments_are_refused_at_the_call(source, options, message):
    with pytest.raises(dy.DyadnbError, match=message):
        dy.read(source, **options)


def zipped():
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("a.fa", ">a\nACGT\n")
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b" \n\n", "empty"),
        (b"# only a remark\n", "empty"),
        (gzip.compress(b""), "empty"),
        (bytes(range(256)), "binary"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
        (b"%PDF-1.4\n", "PDF"),
        (b"<!DOCTYPE html>\n<p>Not found</p>\n", "web page"),
        (b">P1;crab\nA description\nMKVLEE*\n", "PIR"),
        (b"@HD\tVN:1.6\n", "samtools"),
        (gzip.compress(tarfile.TarInfo("a.fa").tobuf()), "tar archive"),
        (zipped(), "zip archive"),
        (workbook(data=[["sky"]])[:-30], "truncated"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_holds_no_symbols_is_refused(content, message):
    with pytest.raises(dy.DyadnbError, match=rf"^odd\.dat: .*{message}"):
        series(content, "odd.dat")


def test_records_come_before_the_file_ends():
    file = opened(f">a\n{letters(400)}\n" * 10_000)
    assert len(next(dy.read(file))) == 400 and file.tell() < 2**20


@pytest.mark.parametrize(
    ("start", "unit", "options"),
    [
        (b">a\n", b"ACGT" * 15 + b"\n", {}),
        (b">a\n", b"N", {}),
        (b">", b"name", {"format": "fasta"}),
        (b"", b"ACGT", {}),
        (b"#", b"remark", {}),
        (b"@a\n", b"ACGT", {}),
        (b"@a\nACGT\n+\n", b"I", {}),
        (sequence_file("genbank").partition(b"ORIGIN")[0] + b"ORIGIN\n", b"        1 acgtacgtac\n", {}),
        (b"", b"1\n", {}),
        (b"", b"1", {}),
        (b"day,sky\n", b"1,sun\n", {"column": "sky", "index": "day"}),
        (b'day,sky\n1,"', b"sun\n", {"column": "sky"}),
        (b"day,sky\n", b'"\n",', {"column": "sky"}),
        (b"PK\x03\x04", b"\0", {}),
    ],
    ids=lambda value: str(value)[:16],
)
def test_an_archive_that_unpacks_on_and_on_is_refused_before_memory_runs_out(
    monkeypatch, start, unit, options
):
    memory = 2**23
    for format in ("fastq", "genbank"):  # their imports are not to be measured
        sequences(sequence_file(format))
    monkeypatch.setattr(limits, "memory", lambda: memory)
    file = opened(gzip.compress(start) + gzip.compress(unit * (2**20 // len(unit))) * 100)
    tracemalloc.start()
    try:
        with pytest.raises(dy.DyadnbError, match="limit"):
            list(dy.read(file, **options))
        assert tracemalloc.get_traced_memory()[1] < memory
    finally:
        tracemalloc.stop()


def test_too_many_labels_and_too_long_a_label_are_refused():
    with pytest.raises(dy.DyadnbError, match="65,535 different"):
        series("".join(f"{k}\n" for k in range(2**16)))
    with pytest.raises(dy.DyadnbError, match="1,000 characters"):
        series("01" * 501)


def test_zstandard_in_frames_as_pzstd_writes_them():
    zstd = import_module("compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd")
    frames = map(zstd.compress, [b">a\nACGT\n", b">b\nGGCC\n"])
    content = b"".join(struct.pack("<3I", 0x184D2A50, 4, len(frame)) + frame for frame in frames)
    assert sequences(content) == {"a": "ACGT", "b": "GGCC"}
    with pytest.raises(dy.DyadnbError, match="truncated"):
        sequences(content[:-3])
