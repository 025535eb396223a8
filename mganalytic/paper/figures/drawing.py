"""Figures are drawn and saved in one style for print, whatever the user's settings."""

import io
import locale
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from threading import RLock
from typing import TYPE_CHECKING, Any

from mganalytic.errors import InputError, require
from mganalytic.render.table import Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(repr=False, eq=False)
class Drawing:
    """A drawing holds the matplotlib `figure`, and in `data` a table of everything plotted."""

    figure: "Figure"
    data: Table

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return encoded(self, ".png"), {"width": int(100 * self.figure.get_figwidth())}


def encoded(drawing: Drawing, suffix: str) -> bytes:
    """Return the contents of a file with this suffix: the picture, or for ".csv" its numbers."""
    if suffix == ".csv":
        return (drawing.data.render("csv") + "\n").encode()
    undated = {".pdf": {"CreationDate": None}, ".svg": {"Date": None}}.get(suffix)
    buffer = io.BytesIO()
    with print_style():
        drawing.figure.savefig(buffer, format=suffix[1:], dpi=200, metadata=undated)
    return buffer.getvalue()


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
