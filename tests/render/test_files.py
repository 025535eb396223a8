"""Output goes where the path leads, and leaves what is there as it was."""

import os
import stat
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from mganalytic.errors import InputError
from mganalytic.render.files import check_writable, file_to_write, write_atomically

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="these are POSIX files")


@pytest.mark.parametrize("exists", [True, False])
def test_a_symbolic_link_is_written_through(tmp_path, exists):
    link, target = tmp_path / "link", tmp_path / "target"
    link.symlink_to("target")
    if exists:
        target.write_text("old")
    write_atomically(link, "new")
    assert link.is_symlink() and target.read_text() == "new\n"
    assert len(list(tmp_path.iterdir())) == 2


def test_a_file_keeps_its_mode_and_its_other_names(tmp_path):
    path, other = tmp_path / "path", tmp_path / "other"
    path.touch()
    path.chmod(0o750)
    write_atomically(path, "first")
    assert stat.S_IMODE(path.stat().st_mode) == 0o750
    other.hardlink_to(path)
    write_atomically(path, "second")
    assert other.read_text() == "second\n"


def test_a_figure_goes_into_a_fifo(tmp_path, run):
    fifo = tmp_path / "picture.svg"
    os.mkfifo(fifo)
    keep_open = os.open(fifo, os.O_RDWR)  # so that the reader ends, whatever the program does
    with fifo.open("rb") as reader, ThreadPoolExecutor(1) as pool:
        received = pool.submit(reader.read)
        try:
            assert run(["figure", "midpoint-steps", "--out", str(fifo)]).status == 0
        finally:
            os.close(keep_open)
    assert fifo.is_fifo() and received.result().rstrip().endswith(b"</svg>")


def test_only_a_file_of_the_same_kind_is_replaced(tmp_path):
    for name in ("mine.ipynb", "notes", "old.HTML"):
        (tmp_path / name).write_text("work")
    (tmp_path / "link.html").symlink_to("mine.ipynb")
    for name in ("mine.ipynb", "notes", "link.html"):
        with pytest.raises(InputError, match="not replaced"):
            file_to_write("out", tmp_path / name, [".html"], "page.html")
    for name in ("old.HTML", "new.htm"):
        assert file_to_write("out", tmp_path / name, [".html"], "page.html") == tmp_path / name


@pytest.mark.parametrize("ending", ["/", "/."])
def test_a_trailing_slash_means_a_folder(tmp_path, ending):
    path = file_to_write("out", f"{tmp_path}/new{ending}", [".html"], "page.html")
    assert path == tmp_path / "new" / "page.html" and path.parent.is_dir()


def test_a_loop_of_links_is_refused_before_the_work(tmp_path):
    (tmp_path / "loop").symlink_to("loop")
    with pytest.raises(InputError, match="cannot write"):
        check_writable(tmp_path / "loop")
