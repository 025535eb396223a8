"""Drawing in one style for print, whatever the user's matplotlib settings are."""

import locale
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import RLock
from typing import Any

from mganalytic.errors import InputError, require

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
    """Matplotlib's own defaults and ours, in place of the user's, which return afterwards."""
    import matplotlib

    defaults = matplotlib.rcParamsDefault
    settings: dict[Any, Any] = {key: defaults[key] for key in defaults if key != "backend"}
    with _SETTINGS, matplotlib.rc_context(settings | _PRINT):
        yield
