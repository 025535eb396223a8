"""A run is refused before it starts if it needs more memory than it may have."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from mganalytic.errors import LimitError
from mganalytic.simulation.plain import Setup

_ROOT = Path("/")
_UNKNOWN = 8 * 2**30


def _physical() -> int:
    with suppress(AttributeError, ValueError, OSError):
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return _UNKNOWN


def _group_limits() -> Iterator[int]:
    """Yield the limits on memory of a container or a batch job, from their control groups."""
    groups = {Path()}
    with suppress(OSError):
        for line in (_ROOT / "proc/self/cgroup").read_text().splitlines():
            _, controllers, name = line.split(":", 2)
            if not controllers or "memory" in controllers:
                own = Path(name.lstrip("/"))
                groups |= {own, *own.parents}
    for group in groups:
        for file in (group / "memory.max", "memory" / group / "memory.limit_in_bytes"):
            with suppress(ValueError, OSError):
                yield int((_ROOT / "sys/fs/cgroup" / file).read_text())


def _process_limits() -> Iterator[int]:
    """Yield the limits on memory that `ulimit -v` and `ulimit -d` set."""
    if sys.platform != "win32":
        import resource

        for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA):
            if (limit := resource.getrlimit(kind)[0]) > 0:
                yield limit


def usable_memory() -> int:
    """Return half of the bytes that this process could have."""
    return min(_physical(), *_group_limits(), *_process_limits(), sys.maxsize) // 2


def game_bytes(setup: Setup) -> int:
    """Return the bytes of one game: its decisions twice, its scores eight times, and its sums."""
    return setup.N * (setup.rules.s * (2 * setup.D + 64) + 48) + 768 * setup.D


def games_that_fit(setup: Setup, records: int = 0, fewer: str = "--samples") -> int:
    """Return how many such games fit in memory beside `records` bytes, or refuse if none does."""
    game, usable = game_bytes(setup), usable_memory()
    if game + records > usable:
        advice = f"lower {fewer}" if records > game else "lower --N or --m, or use the theory"
        raise LimitError(
            f"this run needs about {(game + records) / 1e9:.3g} GB, past the limit of "
            f"{usable / 1e9:.3g} GB (half of the memory that it could have); {advice}"
        )
    return (usable - records) // game
