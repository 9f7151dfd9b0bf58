"""What the site does to a notebook before Sphinx reads it. `make docs` checks the rest."""

import json
import re
import runpy
import shutil
from pathlib import Path

import pytest

NBS = Path(__file__).parents[1] / "nbs"
PAGES = runpy.run_path(str(NBS / "_ext/notebook_pages.py"))


def shown(source, tags=(), outputs=(), kind="code", page="paper/index"):
    cell = {"cell_type": kind, "source": source, "metadata": {"tags": tags}, "outputs": outputs}
    return PAGES["static_notebook"]({"cells": [cell]}, page, "")["cells"][-1]


@pytest.mark.parametrize(
    ("directive", "tags"),
    [
        ("export", ["exported"]),
        ("hide", ["remove-cell"]),
        ("default_exp a.b", ["remove-cell"]),
        ("code-fold: true", ["hide-input"]),
        ("eval: false", []),
    ],
)
def test_a_directive_becomes_a_tag(directive, tags):
    cell = shown([f"#| {directive}\n", "# why\n", "x = 1"])
    assert (cell["source"], cell["metadata"]["tags"]) == ("# why\nx = 1", tags)


def test_prose_about_a_directive_stays():
    assert shown("#| export", kind="markdown")["source"] == "#| export"


def test_a_solution_is_folded_and_so_is_a_detail_of_the_source():
    assert shown("#| export\nx = 1", ["detail"])["metadata"]["tags"] == ["detail", "exported", "hide-input"]
    assert "hide-cell" in shown("x = 1", ["solution"])["metadata"]["tags"]


@pytest.mark.parametrize(
    ("source", "page", "folded"),
    [
        ("import a\nimport b\n\nfrom c import d", "machinery/core/loss", True),
        ("import a\nimport b\n\nif TYPE_CHECKING:\n    import c", "method/02_loss", True),
        ("import dyadnb as dy", "tutorials/genome", False),
        ("import a\nimport b\nimport c\n\nx = 1", "tutorials/genome", False),
        ("assert x\nassert y", "paper/index", True),
        ("assert x\nassert y", "machinery/core/loss", False),
        ("assert x\nx", "paper/index", False),
        ("%time x = 1", "paper/index", False),
    ],
)
def test_cells_of_imports_and_of_checks_fold_by_themselves(source, page, folded):
    assert ("hide-input" in shown(source, page=page)["metadata"]["tags"]) == folded


def test_a_page_links_to_its_own_notebook(tmp_path):
    assert "<01_coin.ipynb>" in PAGES["download_link"](NBS / "lessons/01_coin.ipynb", tmp_path)


@pytest.mark.parametrize("name", ["genome", "labels", "phage"])
def test_a_downloaded_case_study_has_the_files_that_its_code_opens(tmp_path, name):
    assert f"{name}.zip" in PAGES["download_link"](NBS / f"tutorials/{name}.ipynb", tmp_path)
    shutil.unpack_archive(tmp_path / f"{name}.zip", tmp_path)
    cells = json.loads((tmp_path / name / f"{name}.ipynb").read_bytes())["cells"]
    code = "".join(line for cell in cells if cell["cell_type"] == "code" for line in cell["source"])
    opened = re.findall(r'"(data/.+?)"', code)
    assert opened and all((tmp_path / name / path).is_file() for path in [*opened, "data/README.md"])


def test_a_heading_has_an_anchor_without_accents():
    assert PAGES["anchor"]("Birgé 2007") == "birge-2007"
    assert PAGES["anchor"]("What is min_size?") == "what-is-min_size"


def test_the_notice_of_compiling_goes_and_other_notices_stay():
    compiling, other = ({"text": [text]} for text in ("dyadnb is compiling its kernels ...\n", "Skipped.\n"))
    assert shown("segment()", outputs=[compiling, other])["outputs"] == [other]


def test_a_widget_becomes_a_note_and_a_picture_stays():
    widget = {"data": {"application/vnd.jupyter.widget-view+json": {}, "text/plain": "VBox(children=...)"}}
    picture = {"data": {"image/png": "..."}}
    note, kept = shown("explore()", outputs=[widget, picture])["outputs"]
    assert kept == picture and "VBox" not in str(note) and "run the notebook" in str(note)
