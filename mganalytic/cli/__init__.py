"""The command line: it parses the `commands`, and prints the `output` of `sweeps` and `games`.

This module imports nothing slow, so that Ctrl-C is answered from the first moment.
"""

import sys
from collections.abc import Sequence
from typing import NoReturn


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    try:
        from mganalytic.cli.signals import stopping_cleanly

        with stopping_cleanly(whole_process=arguments is None):
            from mganalytic.cli.running import run

            status = run(sys.argv[1:] if arguments is None else list(arguments))
    except KeyboardInterrupt as stop:
        word, status = getattr(stop, "ending", ("interrupted", 130))
        print(f"Error: {word}", file=sys.stderr)
    sys.exit(status)
