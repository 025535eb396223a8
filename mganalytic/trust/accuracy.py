"""This module says how far a result was measured to be from simulated games."""

from functools import cache
from math import ceil, log2
from typing import NamedTuple

from mganalytic import catalogue
from mganalytic.catalogue.question import Question
from mganalytic.game.parameters import Point
from mganalytic.game.rules import Rules
from mganalytic.inputs.limits import MAX_N, MAX_R
from mganalytic.notes import Note
from mganalytic.trust.measured_errors import Discrepancy, Site, look_up
from mganalytic.trust.verdicts import TOLERANCE

TRUSTED = 0.15  # a value that may be further than this from the game gets a warning

_LARGE_M = 16  # stands for the memory of a question in α alone
_LASTING = ("convergence", "wealth")  # the table shows that their errors do not shrink with N
_UNMEASURED = Note(
    "accuracy",
    "Its accuracy has not been measured at this $m$, $N$ and diversity; compare with simulate.",
)


class Measured(NamedTuple):
    """Games put this `bound` on |theory/simulation − 1|, with these notes and warnings."""

    bound: float | None = None
    notes: tuple[Note, ...] = ()
    warnings: tuple[Note, ...] = ()


@cache
def column(quantity: str, regime: str, method: str) -> str:
    """Return the table's name for a result. Regimes that share a derivation share a column."""
    entries = catalogue.ENTRIES[quantity]
    first = next(entry for entry in entries.values() if entry.derive is entries[regime].derive)
    own_method = first.has_methods and catalogue.METHODS[method].regime is not None
    return f"{quantity}:{first.regime}:{method}" if own_method else f"{quantity}:{first.regime}"


def game_name(rules: Rules) -> str:
    """Return the table's name for a game, such as "step exogenous"."""
    others = {name: x for name, x in rules.departures().items() if name != "payoff"}
    words = (
        f"s={x}" if name == "s" else x if isinstance(x, str) else "own"
        for name, x in others.items()
    )
    return " ".join([rules.payoff, *words])


def _site(question: Question) -> Site:
    """Return the game that a value describes; without N or m, that is a large game."""
    point, m, N, game = question.point, question.m, question.point.N, game_name(question.rules)
    if m is None:
        alpha = float(point.alpha or 1)
        m = _LARGE_M if N is None else max(1, round(log2(alpha * N)))
        N = N or ceil(2**m / alpha)
    N = N or MAX_N
    if point.name is not None:
        with_N = point if point.N else Point(N, point.name, point.value)
        return Site(game, m, N, with_N.approximate()["R"])
    # Without a diversity, a value is the limit at whichever end of it the regime holds.
    wide = any(bound[:2] == ("Delta", "≤") for bound in question.entry.holds(m))
    return Site(game, m, N, MAX_R * N**2 if wide else 1)


def discrepancy(question: Question) -> Discrepancy | None:
    """Return the measured error of the value that answers this question."""
    if question.cells is not None:
        return None  # one walk, which averages over no games
    name = question.entry.column or column(question.quantity, question.regime, question.method)
    found = look_up(name, _site(question))
    if found and (question.point.N is None or question.quantity in _LASTING):
        found = found._replace(lasting=None)
    if found and not (question.m and question.point.complete):
        return found._replace(measured=False)
    return found


def _size(found: Discrepancy) -> str:
    """Return the words that compare a value with the games, such as "20% below"."""
    if found.error > 1:
        return f"{float(f'{1 + found.error:.2g}'):g} times the value of"
    return f"{abs(found.error):.0%} {'below' if found.error < 0 else 'above'}"


def _why(found: Discrepancy, question: Question) -> str:
    """Return any sentences that explain a value below the games', with a space before them."""
    why = question.entry.quantity.if_too_low
    return f" {why}" if why and found.error < 0 else ""


def _at_nearest(found: Discrepancy) -> str:
    """Return the words for an error that was measured at another site."""
    _, m, N, R = found.nearest
    where = f"$m = {m}$, $N = {N}$, $R = {R:g}$"
    return f"about {_size(found)} the nearest simulated games ({where})"


def _warning(found: Discrepancy, question: Question) -> Note:
    """Return the warning that a value is far from the games."""
    if found.measured:
        text = (
            f"Measured here to be {_size(found)} simulated games, give or take {found.margin:.0%}"
        )
    else:
        text = f"Not measured here, but {_at_nearest(found)}"
    return Note("inaccurate", f"{text}: use simulate for a closer value.{_why(found, question)}")


def measured(question: Question) -> Measured:
    """Return what games have shown of a value that is a number, within its regime's range."""
    found, unmeasured = discrepancy(question), (_UNMEASURED,) if question.point.complete else ()
    if found is None:
        return Measured(notes=unmeasured)
    bound = ceil(round(1000 * found.bound, 6)) / 1000
    if bound > TRUSTED and abs(found.error) > TOLERANCE:
        if found.lasting is None or found.lasting > TRUSTED:
            return Measured(
                bound if found.measured else None, warnings=(_warning(found, question),)
            )
        text = (
            f"Its accuracy has not been measured for so many agents. It is {_at_nearest(found)}, "
            "but errors like that one usually shrink as $N$ grows; compare with simulate."
        )
        return Measured(notes=(Note("accuracy", text),))
    # A small error with a wide margin shows a lack of games, and not a fault of the theory.
    if bound > TRUSTED or not found.measured:
        return Measured(notes=unmeasured)
    text = f"Within {bound:.1%} of simulation, as measured around this point."
    return Measured(bound, (Note("accuracy", text),))


def sized(warning: Note, question: Question) -> Note:
    """Return an out-of-range warning with the size of the error, if games have shown it."""
    found = discrepancy(question) if question.point.complete else None
    if not found or not found.measured or found.margin > abs(found.error) / 2:
        return warning
    in_percent = found.margin >= 0.01 and found.error <= 1
    spread = f", give or take {found.margin:.0%}" if in_percent else ""
    size = f"Here it is about {_size(found)} simulated games{spread}."
    return warning._replace(text=f"{warning.text} {size}{_why(found, question)}")
