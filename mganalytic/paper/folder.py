"""`reproduce` writes its files through this module, which replaces only our own unedited files."""

from collections.abc import Iterable, Mapping
from hashlib import sha256
from pathlib import Path

from mganalytic.errors import InputError
from mganalytic.render.files import check_writable, write_atomically

COMPANION = "results.tex"
_RECORD = ".mganalytic-written"  # a line with the digest and the name of each file that we wrote
_PATTERNS = (COMPANION, "audit.json", "tables/*", "formulas/*", "equations/*", "figures/*")
_SIGNATURE = b"This companion was made by mganalytic"


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes() if path.is_file() else b""
    except OSError as error:
        raise InputError(f"cannot read {str(path)!r}: {error.strerror}") from error


def _entry(name: str, content: bytes) -> bytes:
    return f"{sha256(content).hexdigest()} {name}".encode()


def _record(folder: Path) -> set[bytes]:
    """Return an entry for each file that we have written in the folder.

    A folder from a release that kept no record is known by its companion, and is taken as it is.
    """
    if (folder / _RECORD).is_file() or _SIGNATURE not in _read(folder / COMPANION):
        return set(_read(folder / _RECORD).splitlines())
    paths = (path for pattern in _PATTERNS for path in folder.glob(pattern))
    return {_entry(path.relative_to(folder).as_posix(), _read(path)) for path in paths}


def check_folder(folder: Path, names: Iterable[str]) -> None:
    """Raise an error unless each of these files can be written without losing anyone's work."""
    record, paths = _record(folder), {name: folder / name for name in names}
    for name, path in paths.items():
        content = _read(path)
        if content and _entry(name, content) not in record:
            raise InputError(
                f"{str(path)!r} was not written by reproduce, or has been edited since, so nothing "
                "was replaced: move or delete it, or give --out another folder"
            )
    one_per_folder = {path.parent: path for path in paths.values()}
    for path in {*one_per_folder.values(), *filter(Path.exists, paths.values())}:
        check_writable(path)


def write_files(folder: Path, files: Mapping[str, bytes]) -> list[Path]:
    """Write the files and return their paths. They are recorded first, in case we are stopped."""
    check_folder(folder, files)
    new = {_entry(name, content) for name, content in files.items()}
    write_atomically(folder / _RECORD, b"\n".join(sorted(_record(folder) | new)))
    for name, content in files.items():
        write_atomically(folder / name, content)
    return [folder / name for name in files]
