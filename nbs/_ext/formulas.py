"""Turn formulas into MathML while the site is built, so that they show with no script and no network."""

from typing import Any

from docutils import nodes
from math_core import LatexError, LatexToMathML
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.writers.html5 import HTML5Translator

CONVERTER = LatexToMathML(allow_unreliable_rendering=True, fancy_error=False)


def _take_punctuation(app: Sphinx, page: nodes.document, docname: str) -> None:
    """Move a comma or a full stop in with its formula, or a browser may start a line with it."""
    for node in list(page.findall(nodes.math)):
        after = node.next_node(descend=False, siblings=True)
        if isinstance(after, nodes.Text) and after.startswith(tuple(".,:;)?")):
            node["punctuation"] = after[0]
            node.parent.children[node.parent.index(node) + 1] = rest = nodes.Text(after[1:])
            rest.parent = node.parent


def _visit(html: HTML5Translator, node: nodes.math | nodes.math_block) -> None:
    displayed = isinstance(node, nodes.math_block)
    try:
        formula = CONVERTER.convert_with_local_state(node.astext(), displaystyle=displayed)
    except LatexError as error:
        logging.getLogger(__name__).warning(f"cannot set {node.astext()!r}: {error}", location=node)
        formula = html.encode(node.astext())
    tag = "div" if displayed else "span"
    html.body.append(f'<{tag} class="math">{formula}{node.get("punctuation", "")}</{tag}>')
    raise nodes.SkipNode


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_html_math_renderer("mathml", (_visit, None), (_visit, None))
    app.connect("doctree-resolved", _take_punctuation)
    return {"parallel_read_safe": True}
