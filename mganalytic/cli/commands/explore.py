"""This command makes the explorer."""

from typing import Any

import click

import mganalytic as mg
from mganalytic.cli.commands.shared import examples, option, program

_IF_UNSEEN = "If no browser shows the page, open that file in one, or choose its place with --out."


@program.command(epilog=examples("explore", "explore --m 2 --N 255 --rho 1 --out game.html"))
@option("--out", "FILE", "Write the page to this .html file, and open no browser.")
@option("--m --M", "M", "Memory size of the game that it opens on, 1 to 3. [default: 1]")
@option("--N --n", "N", "Number of agents; it moves to the nearest on offer. [default: 1023]")
@option("--R --r", "R", "Sum of an agent's biases; it moves likewise.")
@option("--rho", "X", "Diversity R/N, in place of --R. [default: 0.5]")
@option("--delta --Delta", "X", "Kinetic step size, in place of --R.")
@option("--seed", "S", "Seed, up to 999999. [default: 122]")
def explore(out: str | None, **game: Any) -> None:
    """Watch a game in the browser, or save it as one HTML file."""
    import tempfile
    import webbrowser
    from pathlib import Path

    # Without --out this writes nothing, so that an error or Ctrl-C leaves no empty folder.
    made = mg.explore(out, **game)
    for note in made.notes:
        click.echo(note)
    if out is not None:
        click.echo(f"Wrote {made.path}")
        return

    # The file stays, since the browser may read it after this process has ended.
    path = Path(tempfile.mkdtemp(prefix="mganalytic-"), "explorer.html")
    mg.explore(path, **game)
    # webbrowser can report success and show nothing, as over ssh, so the advice is always given.
    click.echo(f"Wrote {path}\n{_IF_UNSEEN}")
    webbrowser.open(path.as_uri())
