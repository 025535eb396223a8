"""Compiling with numba. Its cache on disk may save time, and may never do anything else."""

from contextlib import suppress
from functools import cache
from hashlib import sha256
from importlib.resources import files
from typing import Any

from numba import njit
from numba.core.caching import FunctionCache

from mganalytic.simulation.stopping import interrupts_repeated


@cache
def _sources() -> str:
    """A digest of this folder, which holds all that a compiled function is made from."""
    modules = (file for file in files(__package__).iterdir() if file.name.endswith(".py"))
    return sha256(b"".join(sorted(file.read_bytes() for file in modules))).hexdigest()


class _ForgivingCache(FunctionCache):
    def _index_key(self, sig: Any, codegen: Any) -> Any:
        # numba watches only the function's own file, and not those of what it calls.
        return (*super()._index_key(sig, codegen), _sources())

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):  # a full disk, or a damaged index that cannot be replaced
            super().save_overload(sig, data)


_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}


def compiled(function: Any) -> Any:
    """A function that Python calls."""
    dispatcher: Any = njit(function, nogil=True, **_OPTIONS)
    with suppress(RuntimeError, OSError):  # nowhere to keep a cache
        # As cache=True does, which offers no choice of the class.
        dispatcher._cache = _ForgivingCache(function)  # noqa: SLF001
    dispatcher.compile = interrupts_repeated()(dispatcher.compile)
    return dispatcher


def inlined(function: Any) -> Any:
    """A part of a compiled function, which is cached with it."""
    options: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True}
    return njit(function, forceinline=True, **options)
