"""Turn an nbdev notebook into a page: act on its `#|` directives, and take out what needs a kernel."""

from __future__ import annotations

import ast
import json
import re
import unicodedata
from pathlib import Path
from typing import TYPE_CHECKING, Any
from zipfile import ZIP_DEFLATED, ZipFile

if TYPE_CHECKING:
    from types import UnionType

    from sphinx.application import Sphinx

Json = dict[str, Any]

DIRECTIVE = re.compile(r"^#\s*\|\s*([\w-]+).*\n?", re.MULTILINE)
# The cell tag that myst-nb or book.css acts on, for each directive that changes how a cell looks.
TAGS = {
    "default_exp": "remove-cell",
    "hide": "remove-cell",
    "export": "exported",
    "exporti": "exported",
    "code-fold": "hide-input",
}
WIDGET = "application/vnd.jupyter.widget-view+json"
WIDGET_NOTE = '<p class="needs-kernel">A widget appears here when you run the notebook.</p>'


def anchor(heading: str) -> str:
    """A heading's anchor as GitHub spells it, but without accents: "Birgé 2007" is `#birge-2007`."""
    return re.sub(r"[^\w\- ]", "", unicodedata.normalize("NFKD", heading).lower()).replace(" ", "-")


def static_output(output: Json) -> Json:
    """The output as it is, or a note in place of a widget."""
    if WIDGET not in output.get("data", {}):
        return output
    return {"output_type": "display_data", "metadata": {}, "data": {"text/html": WIDGET_NOTE}}


def _says_compiling(output: Json) -> bool:
    return bool(re.fullmatch(r"dyadnb is compiling.*\n?", "".join(output.get("text", ""))))


def _holds_only(kind: type | UnionType, source: str) -> bool:
    try:
        statements = ast.parse(source.partition("\nif TYPE_CHECKING:")[0]).body
    except SyntaxError:  # IPython's own syntax, such as %time
        return False
    return bool(statements) and all(isinstance(statement, kind) for statement in statements)


def _fold(source: str, tags: set[str], page: str) -> tuple[str, str] | None:
    """The tag that folds this cell, and the words for what it hides. In the source, asserts are the examples."""
    if "solution" in tags:
        return "hide-cell", "the solution"
    if "detail" in tags:
        return "hide-input", "the details"
    if "hide-input" in tags:
        return "hide-input", "the code"
    if _holds_only(ast.Import | ast.ImportFrom, source) and source.count("import ") > 2:
        return "hide-input", "the imports"
    if _holds_only(ast.Assert, source) and not page.startswith(("method/", "machinery/")):
        return "hide-input", "the checks"
    return None


def static_cell(cell: Json, page: str) -> Json:
    """The cell with its directives turned into tags, and folded if a reader can do without it."""
    if cell["cell_type"] != "code":
        return cell
    source = "".join(cell["source"])
    metadata = dict(cell["metadata"])
    tags = {*metadata.get("tags", []), *(TAGS[name] for name in DIRECTIVE.findall(source) if name in TAGS)}
    if fold := _fold(source, tags, page):
        tag, words = fold
        tags.add(tag)
        metadata["mystnb"] = {"code_prompt_show": f"Show {words}", "code_prompt_hide": f"Hide {words}"}
    return cell | {
        "source": DIRECTIVE.sub("", source),
        "metadata": metadata | {"tags": sorted(tags)},
        "outputs": [static_output(output) for output in cell["outputs"] if not _says_compiling(output)],
    }


def data_files(notebook: Path) -> list[Path]:
    """The files in the folder `data` beside a notebook that it names, their README among them."""
    names = set(re.findall(r"\bdata/[\w.-]*\w", notebook.read_text(encoding="utf-8")))
    return [path for name in sorted(names) if (path := notebook.parent / name).is_file()]


def download_link(notebook: Path, folder: Path) -> str:
    """A link to the notebook. One that reads data goes with them into an archive, written to `folder`."""
    if not (data := data_files(notebook)):
        return f"{{download}}`Download the notebook <{notebook.name}>`"
    folder.mkdir(parents=True, exist_ok=True)
    with ZipFile(folder / f"{notebook.stem}.zip", "w", ZIP_DEFLATED) as archive:
        for path in [notebook, *data]:
            archive.write(path, notebook.stem / path.relative_to(notebook.parent))
    return f'<p><a href="{notebook.stem}.zip" download>Download the notebook with its data</a></p>'


def static_notebook(notebook: Json, page: str, link: str) -> Json:
    """The notebook as the site shows it. nbdev-clean drops the language, which highlighting needs."""
    language = {"name": "python", "pygments_lexer": "ipython3"}
    source = f"```{{container}} notebook-download\n{link}\n```"
    download = {"cell_type": "markdown", "id": "download", "metadata": {}, "source": source}
    return notebook | {
        "cells": [download, *(static_cell(cell, page) for cell in notebook["cells"])],
        "metadata": {"language_info": language},
    }


def _on_source_read(app: Sphinx, docname: str, source: list[str]) -> None:
    if (path := Path(app.env.doc2path(docname))).suffix == ".ipynb":
        link = download_link(path, (app.outdir / docname).parent)
        source[0] = json.dumps(static_notebook(json.loads(source[0]), docname, link))


def setup(app: Sphinx) -> Json:
    app.connect("source-read", _on_source_read)
    return {"parallel_read_safe": True}
