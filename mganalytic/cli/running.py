"""One command is taken here from its words to its exit status."""

import io
import os
import re
import sys
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor

import click

from mganalytic.cli.commands import program
from mganalytic.cli.output import fits_encoding, warn
from mganalytic.errors import InputError
from mganalytic.render.text import ascii_only

_BAD_INPUT, _PIPE_CLOSED = 2, 141
_SWEPT = ("m", "N", "alpha", "R", "rho", "delta")
_LEADING_MINUS = (
    "a polynomial that starts with a minus sign goes last, after --, as in: "
    "mganalytic average --m 1 -- -G0"
)


def run(arguments: list[str]) -> int:
    """Run one command and return its exit status, in ASCII if the output cannot hold more."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    previous = ascii_only.set(not fits_encoding(sys.stdout))
    try:
        return _status(arguments or ["--help"])
    finally:
        ascii_only.reset(previous)


def _status(arguments: list[str]) -> int:
    try:
        with program.make_context("mganalytic", list(arguments)) as context:
            warn(_repeats(context, *arguments))
            return program.invoke(context) or 0
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "mganalytic"
        if command.endswith(" average") and re.match(r"-[^-]", getattr(error, "option_name", "")):
            return _fail(_LEADING_MINUS)
        return _fail(f"{error.format_message()} See '{command} --help'.")
    except InputError as error:
        return _fail(str(error))
    except (MemoryError, BrokenExecutor):
        return _fail("out of memory, or a worker was stopped; try fewer --workers")
    except OSError as error:
        # Python would try the failed output again at exit, and print a traceback.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED if isinstance(error, BrokenPipeError) else _fail(str(error))


def _repeats(parent: click.Context, name: str, *words: str) -> Iterator[str]:
    """Yield a warning for each option that is given again, since only its last value counts."""
    if (command := program.get_command(parent, name)) is None:
        return
    context = click.Context(command, parent, name, resilient_parsing=True)
    values, _, order = command.make_parser(context).parse_args(list(words))
    sweeps = {"N", "alpha"} <= {option.name for option in command.params}
    for option, times in Counter(order).items():
        if times > 1 and isinstance(option, click.Option) and not option.is_flag:
            flag, last = option.opts[0], values[option.name or ""]
            advice = f" A list is written {flag} A,B." if sweeps and option.name in _SWEPT else ""
            yield f"{flag} is given {times} times, and only the last, {last}, is used.{advice}"


def _fail(message: str) -> int:
    click.echo(f"Error: {' '.join(message.splitlines())}", err=True)
    return _BAD_INPUT
