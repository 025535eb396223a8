__version__ = "1.2.0"


def versions() -> dict[str, str]:
    """The versions that fix what a seed gives."""
    import numpy

    return {"mganalytic": __version__, "numpy": numpy.__version__}
