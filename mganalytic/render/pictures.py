"""Pictures are drawn and saved in one style for print, whatever the user's settings."""

import io
import locale
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import RLock
from typing import TYPE_CHECKING, Any

from mganalytic import inputs
from mganalytic.errors import InputError, require
from mganalytic.render.files import PathLike, as_path, file_to_write

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SUFFIXES = (".png", ".svg", ".pdf")
_PRINT: dict[Any, Any] = {
    "font.size": 10,
    "axes.titlesize": 10,
    "legend.fontsize": 8.5,
    "legend.title_fontsize": 8.5,
    "legend.frameon": False,
    "lines.linewidth": 1.2,
    "lines.markersize": 4,
    "xtick.direction": "in",
    "ytick.direction": "in",
    "pdf.fonttype": 42,
    "svg.hashsalt": "mganalytic",
}

# Matplotlib's settings are global, so two threads must not swap them at once.
_SETTINGS = RLock()


def require_plotting() -> None:
    """Import matplotlib, which by itself fails on an MPLBACKEND that it does not know.

    A file is drawn without any backend. One that is valid stays the user's choice for pyplot.
    """
    require("matplotlib", "all", "drawing a figure")
    with _SETTINGS:
        if "matplotlib" in sys.modules:
            return
        backend = os.environ.pop("MPLBACKEND", None)
        try:
            import matplotlib
        except (UnicodeError, locale.Error, OSError) as error:
            raise InputError(
                f"matplotlib cannot start ({error}); mend your matplotlibrc, or move it away"
            ) from error
        finally:
            if backend is not None:
                os.environ["MPLBACKEND"] = backend
        if backend:
            with suppress(ValueError):
                matplotlib.rcParams["backend"] = backend


@contextmanager
def print_style() -> Iterator[None]:
    """Use matplotlib's defaults and ours inside the block, in place of the user's settings."""
    import matplotlib

    defaults = matplotlib.rcParamsDefault
    settings: dict[Any, Any] = {key: defaults[key] for key in defaults if key != "backend"}
    with _SETTINGS, matplotlib.rc_context(settings | _PRINT):
        yield


def picture_file(option: str, value: PathLike, stem: str) -> Path:
    """Return the file that `--option` names for a picture. In a folder it is `stem`.png."""
    path = as_path(option, value)
    if os.path.basename(value).strip(".") and path.suffix.lower() not in _SUFFIXES:
        raise InputError(inputs.refusal(option, "a file ending in .png, .svg or .pdf", path.name))
    require_plotting()
    return file_to_write(option, value, _SUFFIXES, f"{stem}.png")


def picture_bytes(figure: "Figure", suffix: str) -> bytes:
    """Return the contents of a picture's file, which holds no date and so is the same each time."""
    suffix = suffix.lower()
    undated = {".pdf": {"CreationDate": None}, ".svg": {"Date": None}}.get(suffix)
    buffer = io.BytesIO()
    with print_style():
        figure.savefig(buffer, format=suffix[1:], dpi=200, metadata=undated)
    return buffer.getvalue()
