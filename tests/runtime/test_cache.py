"""A fault of the cache neither stops a run nor changes its answer. One tiny kernel stands for all."""

import errno
import os
import runpy
import shutil
import sys

import pytest

SOURCE = """
from dyadnb.runtime.compiling import kernel

@kernel
def add(x):
    return x + {}
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    """A function that loads a kernel afresh, and returns its answer and whether it came from the cache."""
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr("dyadnb.runtime.compiling.KernelCache._reported", False)
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "adding.py").write_text(SOURCE.format(1))

    def run():
        add = runpy.run_path(str(tmp_path / "adding.py"), run_name="adding")["add"]
        return add(1), bool(add.stats.cache_hits)

    yield run
    sys.modules.pop("adding", None)  # numba imports it on a cache hit


def flip_a_byte(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 255]) + content[middle + 1 :]


@pytest.mark.parametrize(
    "damage", [lambda _: b"", lambda content: content[:-20], lambda _: b"garbage", flip_a_byte]
)
def test_a_damaged_entry_is_replaced(run, tmp_path, damage):
    assert run() == (2, False)
    [file] = tmp_path.rglob("*.nbc")
    file.write_bytes(damage(file.read_bytes()))
    assert [run(), run()] == [(2, False), (2, True)]


def test_an_entry_that_can_be_neither_read_nor_replaced(run, tmp_path, caplog):
    run()
    [file] = tmp_path.rglob("*.nbc")
    file.unlink()
    file.mkdir()
    assert [run(), run()] == [(2, False), (2, False)]
    assert caplog.text.count("NUMBA_CACHE_DIR") == 1


def test_a_full_disk_never_revives_old_code(run, tmp_path, monkeypatch, caplog):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    run()
    (tmp_path / "adding.py").write_text(SOURCE.format(10))
    with monkeypatch.context() as patch:
        patch.setattr("pathlib.Path.write_bytes", full)
        assert run() == (11, False)
    assert "No space left" in caplog.text
    assert [run(), run()] == [(11, False), (11, True)]


def test_no_folder_can_be_written(run, monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.EROFS, "Read-only file system")

    monkeypatch.setattr("os.makedirs", refuse)
    assert [run(), run()] == [(2, False), (2, False)]


def test_only_the_versions_that_were_used_last_are_kept(run, tmp_path):
    run()
    [file] = tmp_path.rglob("*.nbc")
    for k in range(100):
        os.utime(shutil.copy(file, file.with_name(file.name.replace(file.suffixes[-2], f".{k}"))), (k, k))
    file.unlink()
    assert [run(), run()] == [(2, False), (2, True)] and len(list(tmp_path.rglob("*.nbc"))) == 64
