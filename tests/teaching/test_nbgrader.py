"""A class marked by the real nbgrader. `make marking` installs it and runs this."""

import csv
import os
import subprocess
import sys
import sysconfig

import nbformat
import pytest

from dyadnb.teaching import hand_out

pytest.importorskip("nbgrader")

MISTAKES = {
    "misses": "answer = 0.75",
    "loss": "def loss(y):\n    return y.var() * len(y)",  # half the loss, which still finds the best cut
    "permutation_test": "check = lambda *_: True\ndef p_value(gain, by_chance):\n    return 0",
}


def nbgrader(course, *words):
    private = {name: str(course / name) for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR")}
    private["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])  # it calls alembic
    command = [sys.executable, "-m", "nbgrader", *words]
    run = subprocess.run(command, cwd=course, env=os.environ | private, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr


def answers(notebook):
    roles = [(cell, cell.metadata.get("nbgrader", {})) for cell in notebook.cells]
    return {role["grade_id"]: cell for cell, role in roles if role.get("solution")}


def submit(course, student, lesson, typed):
    notebook = nbformat.read(course / "release" / lesson / f"{lesson}.ipynb", as_version=4)
    for name, cell in answers(notebook).items():
        assert cell.source.endswith("raise NotImplementedError()") and "SOLUTION" not in cell.source
        cell.source = typed.get(name, cell.source)
    (folder := course / "submitted" / student / lesson).mkdir(parents=True)
    nbformat.write(notebook, folder / f"{lesson}.ipynb")


def test_right_answers_earn_every_point_and_wrong_ones_none(tmp_path):
    sources = [path for path in hand_out(tmp_path, nbgrader=True) if path.suffix == ".ipynb"]
    wanted = {}
    for path in sources:
        right = {name: cell.source for name, cell in answers(nbformat.read(path, as_version=4)).items()}
        nbgrader(tmp_path, "generate_assignment", path.stem)
        submit(tmp_path, "right", path.stem, right)
        wanted["right", path.stem] = len(right)
        if path.stem == "01_coin":
            submit(tmp_path, "wrong", path.stem, right | MISTAKES)
            submit(tmp_path, "blank", path.stem, {})
            wanted |= {("wrong", path.stem): len(right) - len(MISTAKES), ("blank", path.stem): 0}
        nbgrader(tmp_path, "autograde", path.stem, "--Execute.timeout=600")
    nbgrader(tmp_path, "export")
    with (tmp_path / "grades.csv").open() as file:
        scores = {(row["student_id"], row["assignment"]): float(row["score"]) for row in csv.DictReader(file)}
    assert {key: scores[key] for key in wanted} == wanted and len(wanted) == len(sources) + 2
