import gc
import os
import shutil
import subprocess
from types import SimpleNamespace

import pytest
from hypothesis import settings

from mganalytic.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")
gc.set_threshold(100_000)  # SymPy's caches make every collection slow


@pytest.fixture
def run(capsys):
    """Run the command line in this process; give a string to split, or a list."""

    def run(arguments):
        with pytest.raises(SystemExit) as stopped:
            main(arguments.split() if isinstance(arguments, str) else arguments)
        out, err = capsys.readouterr()
        return SimpleNamespace(status=stopped.value.code, out=out, err=err)

    return run


@pytest.fixture(scope="session")
def lacking():
    """Skip for want of a program, except in CI, which installs them all."""
    stop = pytest.fail if os.environ.get("MGANALYTIC_REQUIRE_TOOLS") else pytest.skip
    return lambda program: stop(f"{program} is not installed")


@pytest.fixture
def compile_latex(lacking):
    """Compile a document, and fail if anything is missing or sticks out of the page."""
    if shutil.which("pdflatex") is None:
        lacking("pdflatex")

    def compile_latex(path):
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", path.name]
        done = subprocess.run(
            command, cwd=path.parent, capture_output=True, text=True, errors="replace"
        )
        assert done.returncode == 0, done.stdout[-1500:]
        assert "Overfull" not in done.stdout, done.stdout[done.stdout.find("Overfull") :][:600]
        assert "too large" not in done.stdout

    return compile_latex
