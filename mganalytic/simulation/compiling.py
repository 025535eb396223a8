"""The kernel is compiled by numba, whose cache on disk may save time but never changes a run."""

from contextlib import suppress
from functools import cache
from hashlib import sha256
from importlib.resources import files
from typing import Any

from numba import njit
from numba.core.caching import FunctionCache

from mganalytic.simulation.stopping import interrupts_kept


@cache
def _sources() -> str:
    """Return a digest of this folder, which holds all that a compiled function is made from."""
    modules = (file for file in files(__package__).iterdir() if file.name.endswith(".py"))
    return sha256(b"".join(sorted(file.read_bytes() for file in modules))).hexdigest()


class _ForgivingCache(FunctionCache):
    """This cache treats a stale, damaged or unwritable file as if it were missing."""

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
    """Compile a function that Python calls, and keep it on disk where that is possible."""
    dispatcher: Any = njit(function, nogil=True, **_OPTIONS)
    with suppress(RuntimeError, OSError):  # nowhere to keep a cache
        # As cache=True does, which offers no choice of the class.
        dispatcher._cache = _ForgivingCache(function)  # noqa: SLF001
    dispatcher.compile = interrupts_kept(at_once=True)(dispatcher.compile)
    return dispatcher


def inlined(function: Any) -> Any:
    """Compile a function as a part of its compiled callers, with which it is cached."""
    options: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True}
    return njit(function, forceinline=True, **options)
