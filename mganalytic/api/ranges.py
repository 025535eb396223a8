"""Where each regime holds, and how far the crossover was measured to be from simulation."""

import csv
from functools import cache
from importlib.resources import files

from mganalytic.game.parameters import Point
from mganalytic.limits import REACH
from mganalytic.render.text import greek

STEADY_QUANTITIES = ("variance", "fickle")  # the others belong to the transient

_SMOOTH_R = 50  # from here the bias distribution is nearly flat across an attractor
_SELF_AVERAGING = 30  # the Delta from which the steps hardly fluctuate
_NARROW_START = 0.01  # the rho up to which the game starts next to the origin
_WIDE_START = 0.1  # the rho from which it starts all over a cell
_AGENTS_PER_STATE = 20

Bound = tuple[str, str, float]


def waiting_edge(m: int) -> float:
    """The Delta below which waiting effects matter: the more states, the sooner."""
    return max(3, 0.75 * 2**m)


def _bounds(quantity: str, regime: str, m: int) -> list[Bound]:
    if quantity not in STEADY_QUANTITIES:
        return [("rho", "≤", _NARROW_START)] * (regime == "multinomial")
    kinetic: Bound = ("Delta", "≥", waiting_edge(m))
    bounds: dict[str, list[Bound]] = {
        "multinomial": [("rho", "≤", _NARROW_START), ("Delta", "≥", _SELF_AVERAGING)],
        "scaling": [("R", "≥", _SMOOTH_R), ("Delta", "≥", _SELF_AVERAGING)],
        "kinetic": [("rho", "≥", _WIDE_START), ("R", "≥", _SMOOTH_R), kinetic],
        "crossover": [kinetic] * (m > REACH[quantity]["waiting"].exact),
        "waiting": [("Delta", "≤", waiting_edge(m))],
    }
    return bounds[regime]


def _known(point: Point) -> dict[str, float]:
    """Rounded, so that moving to the nearest odd R does not carry a point over a border."""
    return {name: float(f"{value:.3g}") for name, value in point.approximate().items()}


def dominant_regime(m: int, point: Point) -> str:
    known = _known(point)
    if known.get("Delta", _SELF_AVERAGING) < _SELF_AVERAGING:
        return "waiting" if known["Delta"] < waiting_edge(m) else "kinetic"
    return "multinomial" if known.get("R", _SMOOTH_R) < _SMOOTH_R else "scaling"


def out_of_range(quantity: str, regime: str, m: int, point: Point) -> str | None:
    """A warning that names the regime that fits, if this one does not."""
    if point.N is not None and _AGENTS_PER_STATE * 2**m > point.N:
        return (
            f"Outside the range of every regime, which needs N ≥ {_AGENTS_PER_STATE} × 2^m "
            "so that the strategies are dense: use simulate."
        )
    known = _known(point)
    for name, relation, bound in _bounds(quantity, regime, m):
        if name in known and (known[name] > bound if relation == "≤" else known[name] < bound):
            symbol = greek(name)
            return (
                f"Outside the {regime} regime's range, which needs {symbol} {relation} {bound:g} "
                f"(here {symbol} = {known[name]:.3g}): {_advice(quantity, regime, m, point)}"
            )
    return None


def _advice(quantity: str, regime: str, m: int, point: Point) -> str:
    fits = dominant_regime(m, point)
    if fits == regime:
        fits = "scaling" if quantity not in STEADY_QUANTITIES else "crossover"
    effect = "waiting effects make this value too low, and " * (
        fits == "waiting" and quantity in STEADY_QUANTITIES
    )
    beyond = "; at this m only simulate reaches it" * (m > REACH[quantity][fits].most)
    return f"{effect}the {fits} regime fits here{beyond}."


@cache
def accuracy_rows() -> list[dict[str, str]]:
    text = files("mganalytic.api").joinpath("accuracy.csv").read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))


def accuracy(quantity: str, regime: str, m: int, point: Point) -> tuple[float, int] | None:
    """The measured bound on the relative error here, and the N at which it was measured.

    That is the largest measured N not above this one.
    """
    if not point.complete:
        return None
    key = (regime, str(m), dominant_regime(m, point))
    rows = [
        row
        for row in accuracy_rows()
        if (row["regime"], row["m"], row["zone"]) == key and int(row["N"]) <= (point.N or 0)
    ]
    return (float(rows[-1][quantity]) / 100, int(rows[-1]["N"])) if rows else None
