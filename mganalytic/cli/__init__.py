"""The command line parses the `commands`, calls the public functions, and prints the `output`.

This module imports nothing slow, so that Ctrl-C is answered from the first moment.
"""

import atexit
import gc
import os
import sys
from collections.abc import Sequence
from typing import NoReturn


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Run the command that the arguments name, or that the process was given, and exit."""
    if arguments is None:  # the process is ours, and collecting would mostly walk SymPy's objects
        gc.set_threshold(100_000)
        atexit.register(gc.freeze)
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are too small for threads
    try:
        from mganalytic.cli.signals import stopping_cleanly

        with stopping_cleanly(whole_process=arguments is None):
            from mganalytic.cli.running import run

            status = run(sys.argv[1:] if arguments is None else list(arguments))
    except KeyboardInterrupt as stop:
        word, status = getattr(stop, "ending", ("interrupted", 130))
        print(f"Error: {word}", file=sys.stderr)
    sys.exit(status)
