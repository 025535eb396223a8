"""Writing files whole or not at all."""

import errno
import os
import secrets
import stat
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
def _explained(path: Path) -> Iterator[None]:
    try:
        if path.is_dir():
            raise InputError(f"cannot write {str(path)!r}: it is a folder")
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        blocked = isinstance(error, FileExistsError | NotADirectoryError)
        reason = "a file stands where a folder is needed" if blocked else error.strerror
        raise InputError(f"cannot write {str(path)!r}: {reason}") from error


def _existing(path: Path) -> os.stat_result | None:
    """The file that `path` leads to, if there is one; refuses one that may not be written."""
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    if not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    return status


def _replaceable(target: Path, status: os.stat_result) -> bool:
    """A pipe, a device, or a file with other names or in a closed folder is written in place."""
    plain = stat.S_ISREG(status.st_mode) and status.st_nlink == 1
    return plain and os.access(target.parent, os.W_OK)


@contextmanager
def _beside(target: Path) -> Iterator[Path]:
    """A scratch file next to `target`, removed afterwards however things end."""
    scratch = target.parent / f".mganalytic-{secrets.token_hex(6)}.tmp"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        scratch.touch()
        yield scratch
    finally:
        with suppress(OSError):
            scratch.unlink()


def check_writable(path: Path) -> None:
    """Fail now, and not after minutes of work."""
    with _explained(path):
        if _existing(path) is None:
            with _beside(Path(os.path.realpath(path))):
                pass


def write_atomically(path: Path, content: str | bytes) -> None:
    """Write through any symbolic link, and keep an existing file's mode and owner."""
    data = content if isinstance(content, bytes) else f"{content}\n".encode()
    with _explained(path):
        status, target = _existing(path), Path(os.path.realpath(path))
        if status is not None and not _replaceable(target, status):
            path.write_bytes(data)
            return
        with _beside(target) as scratch:
            with scratch.open("wb") as file:
                if status is not None:
                    with suppress(OSError, AttributeError):  # not everyone may give a file away
                        os.chown(scratch, status.st_uid, status.st_gid)
                    scratch.chmod(stat.S_IMODE(status.st_mode))
                file.write(data)
            scratch.replace(target)
