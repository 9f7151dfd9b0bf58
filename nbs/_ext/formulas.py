"""Turn formulas into MathML while the site is built, so that they show with no script and no network."""

from typing import Any

from docutils import nodes
from math_core import LatexError, LatexToMathML
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.writers.html5 import HTML5Translator

CONVERTER = LatexToMathML(allow_unreliable_rendering=True, fancy_error=False)


def _visit(html: HTML5Translator, node: nodes.math | nodes.math_block) -> None:
    displayed = isinstance(node, nodes.math_block)
    try:
        formula = CONVERTER.convert_with_local_state(node.astext(), displaystyle=displayed)
    except LatexError as error:
        logging.getLogger(__name__).warning(f"cannot set {node.astext()!r}: {error}", location=node)
        formula = html.encode(node.astext())
    # The word joiner keeps a full stop on the formula's line.
    html.body.append(f'<div class="math">{formula}</div>' if displayed else f"{formula}&NoBreak;")
    raise nodes.SkipNode


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_html_math_renderer("mathml", (_visit, None), (_visit, None))
    return {"parallel_read_safe": True}
