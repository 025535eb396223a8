"""The explorer's sources and the theory are joined into one page here."""

import json
import posixpath
import re
from functools import cache
from html import escape
from importlib.resources import files
from string import Template

from mganalytic.teaching.explorer.curves import theory
from mganalytic.teaching.explorer.opening import Opening
from mganalytic.version import __version__

_IMPORT = re.compile(r'^import \{[^}]*\} from "(.+)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export ", re.MULTILINE)


def _source(name: str) -> str:
    return files(__package__).joinpath(*name.split("/")).read_text(encoding="utf-8")


def _modules(name: str, found: dict[str, str]) -> dict[str, str]:
    """Add to `found` the modules that `name` imports, then `name`, without imports or exports.

    A browser will not import from a file on disk, so the modules share one scope in the page.
    """
    if name not in found:
        source = _source(name)
        for imported in _IMPORT.findall(source):
            _modules(posixpath.normpath(posixpath.join(name, "..", imported)), found)
        found[name] = _EXPORT.sub("", _IMPORT.sub("", source))
    return found


@cache
def _parts() -> dict[str, str]:
    """Return the text for each slot of page.html that is the same whatever game it opens on."""
    data = json.dumps(theory(), ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    modules = _modules("main.js", {})
    return {
        "version": __version__,
        "style": _source("style.css") + _source("layout.css"),
        "theory": data.replace("<", r"\u003c"),  # so that no text can close the element
        "script": "\n".join(f"// ---- {name}\n{source}" for name, source in modules.items()),
    }


def page(opening: Opening) -> str:
    """Return the HTML of a page that opens on this game."""
    return Template(_source("page.html")).substitute(_parts(), game=escape(opening.address))
