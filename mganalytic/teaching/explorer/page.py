"""Joining the explorer's sources and the theory into one page."""

import json
import posixpath
import re
from functools import cache
from importlib.resources import files
from string import Template

from mganalytic.teaching.explorer.curves import theory
from mganalytic.version import __version__

_IMPORT = re.compile(r'^import \{[^}]*\} from "(.+)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export ", re.MULTILINE)


def _source(name: str) -> str:
    return files(__package__).joinpath(*name.split("/")).read_text(encoding="utf-8")


def _modules(name: str, found: dict[str, str]) -> dict[str, str]:
    """The module `name` after all that it imports, each without its imports and exports.

    A browser will not import from a file on disk, so the modules share one scope in the page.
    """
    if name not in found:
        source = _source(name)
        for imported in _IMPORT.findall(source):
            _modules(posixpath.normpath(posixpath.join(name, "..", imported)), found)
        found[name] = _EXPORT.sub("", _IMPORT.sub("", source))
    return found


@cache
def page() -> str:
    data = json.dumps(theory(), ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    modules = _modules("main.js", {})
    return Template(_source("page.html")).substitute(
        version=__version__,
        style=_source("style.css") + _source("layout.css"),
        theory=data.replace("<", r"\u003c"),  # so that no text can close the element
        script="\n".join(f"// ---- {name}\n{source}" for name, source in modules.items()),
    )
