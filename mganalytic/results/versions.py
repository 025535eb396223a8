"""The versions that fix what a seed gives."""

from mganalytic.version import __version__


def versions() -> dict[str, str]:
    import numpy

    return {"mganalytic": __version__, "numpy": numpy.__version__}
