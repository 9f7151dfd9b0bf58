"""Sphinx settings. `make docs` builds the site from the outputs that the notebooks have stored."""

import sys
from importlib.metadata import version as installed_version
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent / "_ext"))

project = html_title = "dyadnb"
release = installed_version("dyadnb")

extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx_copybutton"]
extensions += ["notebook_pages", "listings", "formulas"]
exclude_patterns = ["**/.ipynb_checkpoints", ".ipynb_checkpoints"]

nb_execution_mode = "off"
nb_merge_streams = True
myst_enable_extensions = ["dollarmath", "amsmath"]
myst_dmath_double_inline = True
myst_heading_anchors = 3
myst_heading_slug_func = "notebook_pages.anchor"
html_math_renderer = "mathml"
copybutton_selector = "div:not(.output) > div.highlight pre"
smartquotes_action = "D"  # dashes only: a quoted option in a docstring must be fit to paste

default_role = "py:obj"
autodoc_default_options = {"members": True}
autodoc_inherit_docstrings = False
autodoc_member_order = "bysource"
autodoc_typehints = "none"  # listings.py shows them as the source spells them
napoleon_google_docstring = False
napoleon_custom_sections = [("Attributes", "params_style")]
napoleon_attr_annotations = False
napoleon_use_param = False
napoleon_use_rtype = False
python_maximum_signature_line_length = 90
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_static_path = ["_static"]
html_css_files = ["book.css"]
html_copy_source = False
html_show_copyright = False
