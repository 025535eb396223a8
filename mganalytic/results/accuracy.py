"""How far each result was measured to be from simulation."""

import csv
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from mganalytic.request import Request
from mganalytic.results.notes import Note
from mganalytic.results.validity import zone


@cache
def accuracy_rows() -> list[dict[str, str]]:
    text = files("mganalytic.results").joinpath("accuracy.csv").read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))


def accuracy(request: Request) -> tuple[float, int] | None:
    """The measured bound on the relative error here, and the N at which it was measured.

    That is the largest measured N not above this one.
    """
    point = request.point
    if not point.complete or request.quantity not in accuracy_rows()[0]:
        return None
    key = (request.regime, str(request.m), zone(request.memory, point))
    rows = [
        row
        for row in accuracy_rows()
        if (row["regime"], row["m"], row["zone"]) == key and int(row["N"]) <= (point.N or 0)
    ]
    return (float(rows[-1][request.quantity]) / 100, int(rows[-1]["N"])) if rows else None


class Measured(NamedTuple):
    """The `bound` on |theory/simulation − 1| where one was measured, and what to say of it."""

    bound: float | None = None
    notes: tuple[Note, ...] = ()
    warnings: tuple[Note, ...] = ()


def measured(request: Request) -> Measured:
    if found := accuracy(request):
        bound, size = found
        text = f"Within {bound:.1%} of simulation in this zone, as measured at N = {size}."
        return Measured(bound, (Note("accuracy", text),))
    if request.entry.spans_regimes and request.point.complete:
        text = "Its accuracy has not been measured at this m and N; compare with simulate."
        return Measured(notes=(Note("accuracy", text),))
    return Measured()
