"""The command line: it parses the `commands`, and prints the `output` of `sweeps` and `games`."""

import io
import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from typing import NoReturn

import click

from mganalytic.cli.commands import program
from mganalytic.cli.output import fits_encoding
from mganalytic.errors import InputError
from mganalytic.render.text import ascii_only

_BAD_INPUT, _INTERRUPTED, _PIPE_CLOSED, _TERMINATED = 2, 130, 141, 143


class _Terminated(KeyboardInterrupt):
    """SIGTERM ends a run as Ctrl-C does: workers are stopped, and finished rows are kept."""


@contextmanager
def _terminating_cleanly() -> Iterator[None]:
    def terminate(*_: object) -> NoReturn:
        raise _Terminated

    in_main = threading.current_thread() is threading.main_thread()
    if not in_main or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        yield
        return
    signal.signal(signal.SIGTERM, terminate)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    previous = ascii_only.set(not fits_encoding(sys.stdout))
    try:
        sys.exit(_run(sys.argv[1:] if arguments is None else list(arguments)))
    finally:
        ascii_only.reset(previous)


def _run(arguments: list[str]) -> int:
    try:
        with (
            _terminating_cleanly(),
            program.make_context("mganalytic", arguments or ["--help"]) as context,
        ):
            return program.invoke(context) or 0
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "mganalytic"
        return _fail(f"{error.format_message()} See '{command} --help'.", _BAD_INPUT)
    except InputError as error:
        return _fail(str(error), _BAD_INPUT)
    except _Terminated:
        return _fail("terminated", _TERMINATED)
    except KeyboardInterrupt:
        return _fail("interrupted", _INTERRUPTED)
    except (MemoryError, BrokenExecutor):
        return _fail("out of memory, or a worker was stopped; try fewer --workers", _BAD_INPUT)
    except OSError as error:
        # Python would try the failed output again at exit, and print a traceback.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED if isinstance(error, BrokenPipeError) else _fail(str(error), _BAD_INPUT)


def _fail(message: str, status: int) -> int:
    click.echo(f"Error: {' '.join(message.splitlines())}", err=True)
    return status
