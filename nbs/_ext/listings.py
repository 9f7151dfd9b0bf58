"""Lists that follow the source, so that a new page or public name appears without being listed."""

import ast
import inspect
import json
import re
import textwrap
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, Protocol

from docutils import nodes
from docutils.statemachine import StringList
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.directives.other import TocTree
from sphinx.util import docname_join
from sphinx.util.docutils import SphinxDirective
from sphinx.util.matching import patfilter

NBS = Path(__file__).parent.parent


class Pages(TocTree):
    """A hidden table of contents. A pattern stands for the pages not yet listed here, and may match none."""

    def run(self) -> list[nodes.Node]:
        here, listed = self.env.docname, self.env.current_document.setdefault("listed pages", [])
        before = len(listed)
        for entry in filter(None, self.content):
            name = docname_join(here, entry)
            found = sorted(patfilter(self.env.found_docs, name)) if "*" in name else [name]
            listed += [page for page in found if page != here and page not in listed]
        self.content = StringList([f"/{page}" for page in listed[before:]])
        self.options["hidden"] = None
        return super().run()


class Notebooks(Pages):
    """The same, with a table of each page's title and the question under it. Use it in Markdown."""

    def run(self) -> list[nodes.Node]:
        (wrapper,) = super().run()
        rows = ["| Notebook | Answers |", "|---|---|"]
        for docname in next(wrapper.findall(addnodes.toctree))["includefiles"]:
            path = self.env.doc2path(docname)
            self.env.note_dependency(path)
            rows.append(f"| {{doc}}`/{docname}` | {_question(path)} |")
        return [wrapper, *self.parse_text_to_nodes("\n".join(rows))]


def _question(page: Path) -> str:
    text = page.read_text(encoding="utf-8")
    if page.suffix == ".ipynb":
        text = "".join(json.loads(text)["cells"][0]["source"])
    found = re.search(r"^> (.+)", text, re.MULTILINE)
    without_links = re.sub(r"\[([^]]*)\]\([^)]*\)", r"\1", found[1] if found else "")
    return without_links.replace("|", r"\|")


class Public(SphinxDirective):
    """Document the given names of a package. `*` is every public name that the page has not yet shown."""

    required_arguments = 1
    has_content = True

    def run(self) -> list[nodes.Node]:
        package = import_module(self.arguments[0])
        shown = self.env.current_document.setdefault(f"shown in {package.__name__}", set())
        lines = [f".. currentmodule:: {package.__name__}"]
        for word in " ".join(self.content).split():
            for name in sorted(set(package.__all__) - shown) if word == "*" else [word]:
                shown.add(name)
                lines.append(_entry(name, getattr(package, name)))
        return self.parse_text_to_nodes("\n\n".join(lines))


def _entry(name: str, value: object) -> str:
    if Protocol in getattr(value, "__bases__", ()):
        return f".. autoclass:: {name}()\n   :undoc-members:\n   :special-members: __call__"
    if inspect.isclass(value):
        return f".. auto{'exception' if issubclass(value, Exception) else 'class'}:: {name}"
    if inspect.isfunction(value):
        return f".. autofunction:: {name}"
    # A constant or a type alias has no docstring of its own, so its value speaks for it.
    shown = re.sub(r"\b(?:\w+\.)+(?=[A-Za-z_])", "", repr(tuple(value) if isinstance(value, dict) else value))
    return f".. py:data:: {name}\n\n   {'Keys: ' * isinstance(value, dict)}``{shown}``"


@cache
def _notebook_of_module() -> dict[str, str]:
    found = {}
    for path in NBS.rglob("*.ipynb"):
        module = re.search(r'"#\| default_exp ([\w.]+)', path.read_text(encoding="utf-8"))
        if module and ".ipynb_checkpoints" not in path.parts:
            found[f"dyadnb.{module[1]}"] = path.relative_to(NBS).with_suffix("").as_posix()
    return found


def _link_to_notebook(app: Sphinx, what: str, name: str, value: Any, options: Any, lines: list[str]) -> None:
    page = _notebook_of_module().get(getattr(value, "__module__", ""))
    if page and what in ("function", "class", "exception"):
        lines += ["", f"Explained in :doc:`/{page}`.", ""]


def _as_written(app: Sphinx, what: str, name: str, value: Any, *_: Any) -> tuple[str, str] | None:
    """A function's signature from its source, since aliases such as ArrayLike expand past reading."""
    if what == "class" and any(field.startswith("_") for field in getattr(value, "__dataclass_fields__", ())):
        return "", ""  # only the package makes one
    if what not in ("function", "method"):
        return None
    (function,) = ast.parse(textwrap.dedent(inspect.getsource(value))).body
    arguments = re.sub(r"^(self|cls)\b(, )?", "", ast.unparse(function.args))
    return f"({arguments})", ast.unparse(function.returns).strip("'")


def _keep_colons(app: Sphinx, what: str, name: str, value: Any, options: Any, lines: list[str]) -> None:
    if what == "property" and lines:  # napoleon takes what stands before the first colon for a type
        lines[0] = f": {lines[0]}"


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_directive("pages", Pages)
    app.add_directive("notebooks", Notebooks)
    app.add_directive("public", Public)
    app.connect("autodoc-process-signature", _as_written)
    app.connect("autodoc-process-docstring", _keep_colons, priority=400)  # before napoleon
    app.connect("autodoc-process-docstring", _link_to_notebook, priority=600)  # after napoleon
    return {"parallel_read_safe": True}
