"""`dyadnb lessons`: what it writes, and what it leaves alone."""

import errno
import os
import re
from pathlib import Path

import nbformat
import pytest

import dyadnb as dy
from dyadnb.cli.main import main
from dyadnb.teaching import hand_out

ROOT = Path(__file__).parents[2]
SOURCE = ROOT / "nbs" / "lessons"
NAMES = sorted(path.name for path in SOURCE.glob("*.ipynb"))


def cells(path):
    return nbformat.read(path, as_version=4).cells


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_students_get_valid_notebooks_with_no_answer_in_them(tmp_path):
    written = hand_out(tmp_path / "new" / "café")
    assert [path.name for path in written] == NAMES == sorted(contents(written[0].parent)) != []
    for path in written:
        nbformat.validate(nbformat.read(path, as_version=4))
        assert not re.search(r"Solution|<details|assert |#\||image/png", path.read_text(encoding="utf-8"))
        assert not any(cell.get("outputs") or cell.metadata.get("tags") for cell in cells(path))
        answers = ("# Solution", "<details>", "#| hide")
        rest = [cell.id for cell in cells(SOURCE / path.name) if not cell.source.startswith(answers)]
        assert [cell.id for cell in cells(path)] == rest


def test_teachers_get_the_guide_and_the_solutions_folded(tmp_path):
    assert [path.name for path in hand_out(tmp_path, solutions=True)] == [*NAMES, "teachers.md"]
    for name in NAMES:
        solutions = [cell for cell in cells(tmp_path / name) if cell.source.startswith("# Solution")]
        assert solutions and all(cell.metadata.jupyter.source_hidden for cell in solutions)


@pytest.mark.parametrize("kind", [{}, {"solutions": True}, {"nbgrader": True}])
def test_no_link_is_dead(tmp_path, kind):
    written = hand_out(tmp_path, **kind)
    links = [
        path.parent / to for path in written for to in re.findall(r"\]\(([^)#]+)", path.read_text("utf-8"))
    ]
    assert all(link.is_file() for link in links) and bool(links) != ("nbgrader" in kind)


def test_nbgraders_source_has_an_answer_cell_and_a_test_for_each_exercise(tmp_path):
    assert main(["lessons", str(tmp_path), "--nbgrader"]) == 0
    for name in NAMES:
        found = cells(tmp_path / "source" / Path(name).stem / name)
        answers, tests = (
            [cell for cell in found if cell.metadata.get("nbgrader", {}).get(role)]
            for role in ("solution", "grade")
        )
        assert len(answers) == len(tests) == sum(cell.source.count("### Exercise") for cell in found)
        assert all(re.search(r"BEGIN SOLUTION\n.+### END SOLUTION\Z", cell.source, re.S) for cell in answers)
        assert not any(cell.source.startswith(("# Solution", "<details>")) for cell in found)


def test_nothing_is_overwritten_and_what_is_missing_comes_back(tmp_path, capsys):
    folder = tmp_path / "class"
    work, lost, linked, *_ = hand_out(folder)
    work.write_text("an evening's work")
    before = lost.read_bytes()
    lost.unlink()
    linked.unlink()
    linked.symlink_to(tmp_path / "elsewhere")
    assert main(["lessons", str(folder)]) == 0
    out, err = capsys.readouterr()
    assert out.split() == [str(lost)] and work.name in err and lost.name not in err
    assert work.read_text() == "an evening's work" and lost.read_bytes() == before
    assert not (tmp_path / "elsewhere").exists()


@pytest.mark.parametrize(
    ("name", "cause"), [("file", "is not a folder"), ("file/below", "Not a directory"), ("", "Name a folder")]
)
def test_a_bad_folder_is_refused_in_one_line(tmp_path, monkeypatch, capsys, name, cause):
    monkeypatch.chdir(tmp_path)
    Path("file").write_text("mine")
    assert main(["lessons", name]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line and name in line and contents(tmp_path) == {"file": b"mine"}


def test_a_full_disk_leaves_no_half_lesson(tmp_path, monkeypatch):
    def open_on_a_full_disk(path, mode="r", *others, real=Path.open, **options):
        file = real(path, mode, *others, **options)
        if "x" in mode and path.name == NAMES[1]:
            file.write = full
        return file

    def full(data):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(Path, "open", open_on_a_full_disk)
    with pytest.raises(dy.DyadnbError, match=f"{NAMES[1]}: No space"):
        hand_out(tmp_path)
    assert list(contents(tmp_path)) == NAMES[:1]
