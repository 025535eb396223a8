"""This module reads the table of measured errors, between and beyond its points.

`accuracy.csv` has one row for each simulated game and one column for each result. A cell such as
`-36/2` says that theory/simulation − 1 was −36%, give or take 2%. With `?` for a margin, the error
is at least that large. The table enters no value, and only says how far to trust one.
"""

import csv
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cache
from math import hypot, log, log1p, pi
from pathlib import Path
from typing import NamedTuple

TABLE = Path(__file__).with_name("accuracy.csv")

_NARROW_RHO = 0.01  # below it, errors depend on R
_WIDE_DELTA = 30  # below it, they depend on Δ; between the two, on ρ
_ROUNDING = 0.01  # in a logarithm: moving to the nearest odd R does not leave the table
_RUNG = 4  # the largest values of N that were measured are this factor apart


class Site(NamedTuple):
    """A site is a game with its memory, its number of agents and its R.

    `game` names the payoff, then anything else that is not the paper's, as in "step exogenous".
    """

    game: str
    m: int
    N: float
    R: float


class Discrepancy(NamedTuple):
    """A discrepancy is the `error` theory/simulation − 1 at a site, give or take a `margin`.

    Unless it is `measured` all round the site, it is carried over from the `nearest` site that was.
    If that site has far fewer agents, `lasting` is the least size that the error should still have.
    """

    error: float
    margin: float
    measured: bool
    nearest: Site
    lasting: float | None = None

    @property
    def bound(self) -> float:
        """The size of the error is at most this bound."""
        return abs(self.error) + self.margin


def _between(marks: Sequence[float], x: float) -> list[tuple[int, float]]:
    """Return the index and weight of the marks on either side of x, or of the nearest mark."""
    right = bisect_left(marks, x)
    if right in (0, len(marks)) or marks[right] == x:
        return [(min(right, len(marks) - 1), 1.0)]
    share = (x - marks[right - 1]) / (marks[right] - marks[right - 1])
    return [(right - 1, 1 - share), (right, share)]


def _covers(marks: Sequence[float], x: float) -> bool:
    return marks[0] - _ROUNDING <= x <= marks[-1] + _ROUNDING


def _bias_at(site: Site, N: float) -> float:
    """Return the R at which a game of N agents is most like the one at `site`."""
    same_delta = site.R * (N / site.N) ** 2
    if site.R <= 1 or site.N == N:
        return site.R
    if site.game.startswith("linear") or site.R >= site.N**2:
        return max(1, same_delta)
    if site.N <= 4 * N:
        # This keeps R = 1, ρ = 1 and R = N² in their places.
        return site.R ** (log(N) / log(site.N))
    same_rho = min(site.R * N / site.N, 2 * N**2 / (pi * _WIDE_DELTA**2))
    return max(min(site.R, _NARROW_RHO * N), same_rho, same_delta)


def with_memory(site: Site, m: int) -> Site:
    """Return the site of memory m that has the same α, and the same ρ or Δ."""
    shrink = 2.0 ** (m - site.m)
    R = site.R * (shrink**2 if site.game.startswith("linear") else shrink)
    return Site(site.game, m, max(site.N * shrink, 1), max(R, min(site.R, 1)))


class Ladders:
    """The measured sites of one game and memory form a ladder of R for each N."""

    def __init__(self, sites: Sequence[Site]) -> None:
        self._sizes = sorted({site.N for site in sites})
        self._size_marks = [log(N) for N in self._sizes]
        self._ladders = [sorted(site for site in sites if site.N == N) for N in self._sizes]
        self._marks = [[log1p(site.R) for site in ladder] for ladder in self._ladders]

    def around(self, site: Site) -> Iterator[tuple[Site, float, bool]]:
        """Yield up to four neighbours, each with its weight and whether the site is covered."""
        size = log(site.N)
        for i, weight in _between(self._size_marks, size):
            bias = log1p(_bias_at(site, self._sizes[i]))
            inside = _covers(self._size_marks, size) and _covers(self._marks[i], bias)
            for j, share in _between(self._marks[i], bias):
                yield self._ladders[i][j], weight * share, inside


@cache
def rows() -> dict[Site, dict[str, str]]:
    """Return the table's rows by site, as text."""
    text = TABLE.read_text(encoding="utf-8")
    return {
        Site(row["game"], int(row["m"]), int(row["N"]), int(row["R"])): row
        for row in csv.DictReader(text.splitlines())
    }


@cache
def _ladders(game: str, m: int) -> Ladders:
    return Ladders([site for site in rows() if site[:2] == (game, m)])


@cache
def discrepancies(column: str) -> dict[Site, Discrepancy]:
    """Return the error of one result at each site where it was measured."""
    cells = ((site, row[column].split("/")) for site, row in rows().items() if row.get(column))
    return {
        site: Discrepancy(int(error) / 100, int(margin.strip("?") or 0) / 100, margin != "?", site)
        for site, (error, margin) in cells
    }


@cache
def _longest_memory(column: str, game: str) -> int:
    return max((site.m for site in discrepancies(column) if site.game == game), default=0)


def look_up(column: str, site: Site) -> Discrepancy | None:
    """Return the error of one result at any site, or None if no game nearby was measured."""
    m, known = min(site.m, _longest_memory(column, site.game)), discrepancies(column)
    if not m:
        return None
    like = site if m == site.m else with_memory(site, m)
    found = _interpolated(known, like)
    if found and like.N > 2 * found.nearest.N:
        found = found._replace(lasting=_lasting(known, like, found))
    return found and found._replace(measured=found.measured and m == site.m)


def _lasting(known: dict[Site, Discrepancy], site: Site, found: Discrepancy) -> float:
    """Return how much of an error that was `found` with far fewer agents should last to `site`.

    Many errors come from having few agents. One that shrank over the last two values of N that
    were measured is taken to go on shrinking by the same power of N.
    """
    fewer, size = found.nearest.N / _RUNG, abs(found.error)
    before = _interpolated(known, site._replace(N=fewer, R=_bias_at(site, fewer)))
    if before and abs(before.error) - size > hypot(before.margin, found.margin):
        size *= (size / abs(before.error)) ** log(site.N / found.nearest.N, _RUNG)
    return size - found.margin


def _interpolated(known: dict[Site, Discrepancy], site: Site) -> Discrepancy | None:
    """Return the weighted mean of the `known` errors round a site, or None if there are none."""
    around = list(_ladders(site.game, site.m).around(site))
    found = [(weight, known[near]) for near, weight, _ in around if near in known]
    total = sum(weight for weight, _ in found)
    if not total:
        return None
    error = sum(weight * x.error for weight, x in found) / total
    # The more the neighbours disagree, the less a straight line between them can be trusted.
    margin = sum(weight * (x.margin + abs(x.error - error) / 2) for weight, x in found)
    measured = all(inside and near in known and known[near].measured for near, _, inside in around)
    return Discrepancy(error, margin / total, measured, max(found)[1].nearest)
