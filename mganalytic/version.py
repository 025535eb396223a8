"""The release number is kept here."""

__version__ = "1.3.0"


def versions() -> dict[str, str]:
    """Return the versions of mganalytic and NumPy, which together fix what a seed gives."""
    import numpy

    return {"mganalytic": __version__, "numpy": numpy.__version__}
