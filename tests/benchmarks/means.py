"""The means of the games behind the table of errors, which are kept in means.csv.

The file has a row for each site and quantity. Where `games` is a number, the mean is that of the
first so many games of the site's seed, and grid.py plays the same games again.

Where `games` is "recovered", the games' own mean was not kept. The row holds a mean and an error
that give back the table's cells, worked out from those cells and from the theory. The true mean
lies within the share `rounding` of it. A recovered mean is blank where the theory was 0, since an
error of −100% says only that the games gave more.
"""

import csv
from pathlib import Path
from typing import NamedTuple

FILE = Path(__file__).with_name("means.csv")
RECOVERED = "recovered"

_COLUMNS = "game m N R quantity mean relative_error games lower_bound rounding"


class Mean(NamedTuple):
    """A mean with its relative standard `error`. A `value` of 0 says that games cannot tell it."""

    value: float | None
    error: float
    games: int | str
    lower_bound: bool = False  # since some games had not finished
    rounding: float = 0

    @property
    def recovered(self):
        return self.games == RECOVERED


def read():
    """Return the means, keyed by the site and the quantity."""
    with FILE.open(encoding="utf-8", newline="") as file:
        _, *rows = csv.reader(file)
    return {
        ((game, int(m), int(N), int(R)), quantity): Mean(
            float(mean) if mean else None,
            float(error),
            games if games == RECOVERED else int(games),
            bool(lower_bound),
            float(rounding or 0),
        )
        for game, m, N, R, quantity, mean, error, games, lower_bound, rounding in rows
    }


def write(means):
    """Replace the file in one move, so that an interrupted run loses nothing."""
    draft = FILE.with_suffix(".part")
    with draft.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(_COLUMNS.split())
        for (site, quantity), x in sorted(means.items()):
            value = "" if x.value is None else f"{x.value:.5g}"
            rest = "yes" if x.lower_bound else "", f"{x.rounding:.1g}" if x.rounding else ""
            writer.writerow([*site, quantity, value, f"{x.error:.3g}", x.games, *rest])
    draft.replace(FILE)
