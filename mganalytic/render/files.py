"""A file is written whole or not at all, and never over another kind of file."""

import errno
import os
import secrets
import stat
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from mganalytic.errors import InputError

PathLike = str | os.PathLike[str]


def as_path(option: str, value: PathLike) -> Path:
    """Return the path that was given for `--option`, with any ~ expanded."""
    if not isinstance(value, str | os.PathLike) or not os.fspath(value).strip():
        raise InputError(f"--{option} takes a path, not {value!r}")
    return Path(os.path.expanduser(value))


def file_to_write(option: str, value: PathLike, suffixes: Sequence[str], name: str) -> Path:
    """Return the file that `--option` names, having checked that writing it loses no work.

    A path that ends in a slash is a folder, and the file in it is called `name`. A file that holds
    something is replaced only if its extension is one of `suffixes`, those that fit the content.
    """
    path = as_path(option, value)
    if os.path.basename(value) in ("", os.curdir, os.pardir):
        path /= name
    with _explained(path):
        status = _existing(path)
    suffix = (Path(os.path.realpath(path)).suffix or path.suffix).lower()
    if status and stat.S_ISREG(status.st_mode) and status.st_size and suffix not in suffixes:
        raise InputError(
            f"{str(path)!r} is another kind of file, so it was not replaced: "
            f"give --{option} a name that ends in {' or '.join(suffixes)}"
        )
    check_writable(path)
    return path


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    """Turn any failure to write `path` into a one-line error."""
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
    """Return the status of the file at `path`, if any. Raise an error if it is read-only."""
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    if not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    return status


def _replaceable(target: Path, status: os.stat_result) -> bool:
    """Return whether a new file can be moved onto `target`.

    A pipe, a device, or a file with other names or in a closed folder is written in place.
    """
    plain = stat.S_ISREG(status.st_mode) and status.st_nlink == 1
    return plain and os.access(target.parent, os.W_OK)


@contextmanager
def _beside(target: Path) -> Iterator[Path]:
    """Yield a scratch file next to `target`, and remove it afterwards however things end."""
    scratch = target.parent / f".mganalytic-{secrets.token_hex(6)}.tmp"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        scratch.touch()
        yield scratch
    finally:
        with suppress(OSError):
            scratch.unlink()


def check_writable(path: Path) -> None:
    """Raise an error if `path` cannot be written, so that it comes before minutes of work."""
    with _explained(path):
        if _existing(path) is None:
            with _beside(Path(os.path.realpath(path))):
                pass


def write_atomically(path: Path, content: str | bytes) -> None:
    """Write the file whole, through any symbolic link, keeping its mode and its owner."""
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
