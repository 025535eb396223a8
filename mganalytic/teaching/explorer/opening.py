"""The page offers a fixed set of games, and opens on the one that is chosen here."""

from fractions import Fraction
from math import log
from typing import NamedTuple

from mganalytic import inputs
from mganalytic.game.parameters import Point
from mganalytic.inputs import Number
from mganalytic.inputs.limits import MAX_N
from mganalytic.inputs.points import Allowed, read_point

MEMORIES = (1, 2, 3)
POPULATIONS = (15, 63, 255, 1023, 4095)
LAST_SEED = 999_999


def offered_biases(N: int) -> list[int]:
    """Return R = 1, 3, 7, … up to 16 N², where Δ = 0.2 and the curve has levelled off."""
    return [2**power - 1 for power in range(1, 2 * N.bit_length() + 5)]


class Opening(NamedTuple):
    """A page opens on this game. The defaults are those of the Scaling preset."""

    m: int = 1
    N: int = 1023
    R: int = 511
    seed: int = 122

    @property
    def address(self) -> str:
        """Return the end of the page's address, which names this game."""
        return "#" + "&".join(f"{name}={value}" for name, value in self._asdict().items())


def _nearest(offered: list[int] | tuple[int, ...], wanted: Fraction) -> int:
    """Return the offered number that is nearest by ratio, as on the page's sliders."""
    return min(offered, key=lambda number: abs(log(number / wanted)))


def read_opening(
    m: Number | None, N: Number | None, seed: Number | None, **diversity: Number | None
) -> tuple[Opening, list[str]]:
    """Return the nearest game that the page offers, and a note on each number that moved.

    >>> game, notes = read_opening(2, 250, None, rho=1)
    >>> game.address, notes[0]
    ('#m=2&N=255&R=255&seed=122', 'The page does not offer N = 250, so it opens on N = 255.')
    """
    usual, notes = Opening(), []
    past_m = "the page plays no larger game, but simulate does"
    memory = usual.m if m is None else inputs.integer("m", m, 1, MEMORIES[-1], past_m)
    first_seed = usual.seed if seed is None else inputs.integer("seed", seed, 0, LAST_SEED)
    asked = usual.N if N is None else inputs.integer("N", N, 1, MAX_N)
    agents = _nearest(POPULATIONS, Fraction(asked))
    if agents != asked:
        notes.append(f"The page does not offer N = {asked}, so it opens on N = {agents}.")

    point = read_point(Allowed(), "the page opens on one diversity", N=agents, **diversity)
    wanted = point.bias()
    R = _nearest(offered_biases(agents), wanted or Fraction(usual.R * agents, usual.N))
    if wanted and wanted != R:
        shown = Point(agents, "R", Fraction(R)).approximate()
        notes.append(
            f"The nearest diversity that the page offers is R = {R}, "
            f"where ρ = {shown['rho']:.3g} and Δ = {shown['Delta']:.3g}."
        )
    return Opening(memory, agents, R, first_seed), notes
