"""The command that makes the explorer."""

import click

import mganalytic as mg
from mganalytic.cli.commands.shared import examples, option, program
from mganalytic.cli.output import warn


@program.command(epilog=examples("explore", "explore --out game.html"))
@option("--out", "FILE", "Write the page here, and open no browser.")
def explore(out: str | None) -> None:
    """A game to watch in the browser, as one HTML file."""
    if out is not None:
        click.echo(f"Wrote {mg.explore(out).path}")
        return

    import tempfile
    import webbrowser
    from pathlib import Path

    mg.explore()  # the slow part first, so that Ctrl-C leaves no empty folder
    # The file stays, since the browser may read it after this process has ended.
    path = Path(tempfile.mkdtemp(prefix="mganalytic-"), "explorer.html")
    click.echo(f"Wrote {mg.explore(path).path}")
    if not webbrowser.open(path.as_uri()):
        warn(["No browser could be opened. Open that file in one, or choose its place with --out."])
