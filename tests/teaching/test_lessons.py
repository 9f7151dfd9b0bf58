"""The lessons as a student gets them. Their solutions run with all the other notebooks."""

import ast
import re
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import pytest
from nbconvert import SlidesExporter

import dyadnb
from dyadnb import teaching, viz

LESSONS = sorted((Path(__file__).parents[2] / "nbs" / "lessons").glob("*.ipynb"))
each_lesson = pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)


def cells(path):
    return nbformat.read(path, as_version=4).cells


def is_solution(cell):
    return "solution" in cell.metadata.get("tags", [])


def checked(some_cells):
    code = "\n".join(cell.source for cell in some_cells if cell.cell_type == "code")
    return re.findall(r'\bcheck\("(\w+)"', code)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return teaching.hand_out(tmp_path_factory.mktemp("class"))[0].parent


@each_lesson
@pytest.mark.filterwarnings("ignore:yours had a failure")  # lesson 6 compares a penalty not yet written
def test_it_runs_unanswered_and_no_check_passes(lesson, folder, monkeypatch):
    verdicts, widgets, names, check = {}, [], {}, teaching.check
    monkeypatch.setattr(teaching, "check", lambda name, answer: verdicts.update({name: check(name, answer)}))
    monkeypatch.chdir(folder)
    with plt.rc_context():
        plt.switch_backend("agg")
        for cell in cells(folder / lesson.name):
            if cell.cell_type == "code" and cell.source.startswith(("viz.live", "viz.explore")):
                widgets.append(eval(cell.source, names))
            elif cell.cell_type == "code":
                exec(cell.source, names)
                plt.close("all")
    assert list(verdicts) == checked(filter(is_solution, cells(lesson))) and len(verdicts) >= 3
    assert {verdict.status for verdict in verdicts.values()} == {"unanswered"}
    assert widgets and not any(widget.error for widget in widgets)


@each_lesson
def test_each_exercise_is_followed_by_a_folded_solution_that_asserts_its_check(lesson):
    found = cells(lesson)
    exercises = [k for k, cell in enumerate(found) if checked([cell]) and not is_solution(cell)]
    assert len(exercises) == sum(cell.source.count("### Exercise") for cell in found)
    for k in exercises:
        solution, (name,) = found[k + 1], checked([found[k]])
        assert checked([solution]) == [name] and re.search(r"^assert (check|verdict)", solution.source, re.M)
        assert {"solution", "hide-cell"} <= set(
            solution.metadata.tags
        ) and solution.metadata.jupyter.source_hidden
    assert all(
        cell.metadata.jupyter.outputs_hidden for cell in filter(is_solution, found) if cell.get("outputs")
    )
    assert all(is_solution(cell) == cell.source.startswith(("# Solution", "<details>")) for cell in found)


@each_lesson
def test_each_widget_has_a_figure_and_a_question_before_it_and_an_answer_after(lesson):
    found = cells(lesson)
    places = [k for k, cell in enumerate(found) if cell.source.startswith(("viz.live", "viz.explore"))]
    assert places
    for k in places:
        assert "**Predict, then try.**" in found[k - 1].source and found[k + 1].source.startswith("<details>")
        outputs = [output for cell in found[max(k - 6, 0) : k] for output in cell.get("outputs", [])]
        assert any("image/png" in output.get("data", {}) for output in outputs)


@each_lesson
def test_it_needs_only_public_names_and_what_a_plain_install_brings(lesson):
    code = ast.parse("\n".join(cell.source for cell in cells(lesson) if cell.cell_type == "code"))
    nodes = list(ast.walk(code))
    imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    imported |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    assert imported <= {"itertools", "math", "numpy", "matplotlib.pyplot", "dyadnb", "dyadnb.teaching"}
    public = {"dy": dyadnb, "viz": viz, "theory": dyadnb.theory, "testing": dyadnb.testing}
    for node in nodes:
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", None) in public:
            assert node.attr in public[node.value.id].__all__


@each_lesson
def test_as_slides_no_answer_comes_with_its_question_and_no_widget_leaves_a_blank(lesson):
    steps = [(cell, cell.metadata.get("slideshow", {}).get("slide_type")) for cell in cells(lesson)]
    for cell, step in steps:
        if cell.source.startswith(("viz.live", "viz.explore", "#| hide")):
            assert step == "skip"
        elif cell.source.startswith(("# ", "## ", "### ")) and cell.cell_type == "markdown":
            assert step in ("slide", "subslide")
        elif is_solution(cell):
            assert step in ("fragment", "subslide")
    html, _ = SlidesExporter().from_filename(lesson)
    assert html.count("<section") > 15 and "#|" not in html.partition("<main>")[2]
