"""Writing files whole or not at all."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from mganalytic.errors import InputError

PathLike = str | os.PathLike[str]


def as_path(option: str, value: PathLike) -> Path:
    if not isinstance(value, str | os.PathLike) or not os.fspath(value).strip():
        raise InputError(f"--{option} takes a path, not {value!r}")
    return Path(os.path.expanduser(value))


@contextmanager
def _beside(path: Path) -> Iterator[Path]:
    """A scratch file next to `path`, removed afterwards however things end."""
    scratch = path.parent / f".mganalytic-{secrets.token_hex(6)}.tmp"
    try:
        if path.is_dir():
            raise InputError(f"cannot write {str(path)!r}: it is a folder")
        path.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
    except OSError as error:
        blocked = isinstance(error, FileExistsError | NotADirectoryError)
        reason = "a file stands where a folder is needed" if blocked else error.strerror
        raise InputError(f"cannot write {str(path)!r}: {reason}") from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def check_writable(path: Path) -> None:
    """Fail now, and not after minutes of work."""
    with _beside(path) as scratch:
        scratch.touch()


def write_atomically(path: Path, content: str | bytes) -> None:
    with _beside(path) as scratch:
        scratch.write_bytes(content if isinstance(content, bytes) else f"{content}\n".encode())
        scratch.replace(path)
