"""A point is moved to the nearest one at which a result is defined, with a note that says so."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING

from mganalytic import inputs
from mganalytic.catalogue.entry import Biases
from mganalytic.errors import LimitError
from mganalytic.game.parameters import Point, nearest_odd
from mganalytic.inputs.limits import MAX_N
from mganalytic.notes import Note

if TYPE_CHECKING:
    from mganalytic.catalogue.question import Question

Moved = tuple[Point, tuple[Note, ...]]

# What a sweep says once, in place of each point's note of this kind.
IN_A_SWEEP = {
    "nearest-odd-N": "Each $N$ is the odd number nearest to $2^m/α$.",
    "nearest-odd-R": "Each $R$ is the nearest odd one.",
    "least-R": "$R = 1$ stands for any smaller $R$.",
}


def moved(question: "Question", point: Point, notes: tuple[Note, ...]) -> "Question":
    """Return the question at another point, remembering the point that was asked for."""
    if point is question.point:
        return replace(question, moves=question.moves + notes) if notes else question
    return replace(question, point=point, typed=question.asked, moves=question.moves + notes)


def to_whole_N(m: int | None, point: Point, most: int = MAX_N) -> Moved:
    """Return the point with the nearest odd N in place of α, if the memory is known."""
    if m is None or point.alpha is None:
        return point, ()
    wanted, asked = 2**m / point.alpha, f"α = {float(point.alpha):.6g}"
    if (N := nearest_odd(wanted)) > most:
        raise LimitError(
            f"--N is limited to {inputs.short(most)}, and {asked} at m = {m} needs more; "
            "raise --alpha, or lower --m"
        )
    text = (
        f"$N$ must be odd, so the nearest odd $N = {N}$, with $α = {2**m / N:.6g}$, stands for "
        f"${asked}$."
    )
    return replace(point, N=N, alpha=None), () if wanted == N else (Note("nearest-odd-N", text),)


def to_odd_R(point: Point) -> Moved:
    """Return the nearest point whose R is odd, and refuse an even R that was typed as such."""
    if point.name == "R" and not point.swept:
        inputs.odd("R", int(point.value), "so that no two strategies tie")
    wanted, moved = point.bias(), point.with_odd_R()
    if wanted is None or wanted == moved.value:
        return moved, ()
    text = (
        f"$R$ must be odd, so the nearest odd $R = {moved.value}$ stands for "
        f"$R = {float(wanted):.6g}$."
    )
    return moved, (Note("nearest-odd-R", text),)


def to_at_least_one(point: Point) -> Moved:
    """Return the point with R raised to 1 if it is less, since no game without ties has less."""
    bias = point.approximate().get("R", 1)
    if point.value and bias < 1:
        text = f"$R$ must be at least 1, so $R = 1$ stands for $R = {bias:.3g}$."
        return replace(point, name="R", value=Fraction(1)), (Note("least-R", text),)
    if 0 < bias < 100 and round(bias, 9) % 2 != 1:
        text = f"$R = {bias:.4g}$ is not odd, so this interpolates between odd values."
        return point, (Note("interpolated", text),)
    return point, ()


def past_zero(point: Point) -> Moved:
    """Return the point with R = 1 in place of R = 0."""
    if point.name is None or point.value:
        return point, ()
    text = "$R$ must be at least 1, so $R = 1$ stands for $R = 0$."
    return replace(point, name="R", value=Fraction(1)), (Note("least-R", text),)


MOVES: dict[Biases, Callable[[Point], Moved]] = {
    Biases.ODD: to_odd_R,
    Biases.AT_LEAST_ONE: to_at_least_one,
    Biases.WHOLE: lambda point: (
        (point, ()) if point.name == "R" and not point.swept else to_odd_R(point)
    ),
    Biases.NOT_ZERO: past_zero,
    Biases.POSITIVE: lambda point: (point, ()),
}
