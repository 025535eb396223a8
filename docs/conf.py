"""The manual and the lessons as one site."""

import shutil
from pathlib import Path

from pygments.lexers.special import TextLexer

from mganalytic import __version__

HERE = Path(__file__).parent

# Sphinx reads one tree, and the lessons live beside it.
shutil.rmtree(HERE / "lessons", ignore_errors=True)
shutil.copytree(
    HERE.parent / "derivations", HERE / "lessons", ignore=shutil.ignore_patterns(".*", "*.ipynb")
)

project = html_title = "mganalytic"
release = __version__
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.mathjax", "sphinx-mathjax-offline"]
exclude_patterns = ["_build"]
html_theme = "furo"
html_show_copyright = False
html_static_path = ["_static"]
html_css_files = ["manual.css"]

default_role = "code"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 2

nb_execution_mode = "force"
nb_execution_timeout = 120
nb_execution_raise_on_error = True
nb_render_markdown_format = "myst"
nb_code_prompt_show = "Show the solution"
nb_code_prompt_hide = "Hide the solution"


def setup(app):
    # The usual lexer takes a LaTeX comment in a command's output for a shell prompt.
    app.add_lexer("console", TextLexer)
