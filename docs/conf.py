"""The manual and the lessons as one site."""

import re
import shutil
from pathlib import Path

from pygments.lexers.special import TextLexer

import mganalytic as mg

HERE = Path(__file__).parent
LESSONS = HERE / "lessons"
OFFER = """
```{{container}} notebooks
Run it yourself: {{download}}`the notebook <plain/{name}.ipynb>`, or
{{download}}`with solutions <solved/{name}.ipynb>`.
```
"""


def gather_lessons():
    """Sphinx reads one tree, and the lessons live beside it. Each page offers its notebooks."""
    shutil.rmtree(LESSONS, ignore_errors=True)
    mg.lessons(LESSONS / "plain")
    mg.lessons(LESSONS / "solved", solutions=True)
    for source in (HERE.parent / "derivations").glob("*.md"):
        text, offer = source.read_text(encoding="utf-8"), OFFER.format(name=source.stem)
        page = re.sub(r"(?m)^# .*\n", rf"\g<0>{offer}", text, count=1)
        (LESSONS / source.name).write_text(page, encoding="utf-8")
        shutil.copystat(source, LESSONS / source.name)  # so that only a changed lesson runs again


def write_explorer(app):
    if app.builder.format == "html":
        mg.explore(out=Path(app.outdir, "_static", "explorer.html"))


gather_lessons()

project = html_title = "mganalytic"
release = mg.__version__
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.mathjax", "sphinx-mathjax-offline"]
exclude_patterns = ["_build", "lessons/plain", "lessons/solved"]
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
nb_merge_streams = True
nb_render_markdown_format = "myst"


def setup(app):
    # The usual lexer takes a LaTeX comment in a command's output for a shell prompt.
    app.add_lexer("console", TextLexer)
    app.connect("builder-inited", write_explorer)
