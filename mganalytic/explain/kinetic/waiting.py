"""These steps explain the waiting limit, and its continuation to finite Δ."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from mganalytic.explain.kinetic import kinetic_sampling
from mganalytic.explain.labels import FICKLE, VARIANCE
from mganalytic.explain.shared_steps import Narrator, listed, named, rules_step, sample_step
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation
from mganalytic.render.table import Table, fraction_cell, summarised
from mganalytic.render.text import Math
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.kinetic.waiting import Corrected, Played, Trapped

_WAITS = Step(
    "See why the game waits",
    "As $Δ → 0$ hardly any threshold holds an agent. At most steps nobody switches, so $A$ stands "
    "still while $k$ drifts on to the next threshold. The game ends on a cycle, called an "
    "attractor, that a few fickle agents carry. Its positions are not equally likely, as Eq. (37) "
    "takes them to be, so we need the chance of each attractor.",
)
_COLUMN = {VARIANCE: "$σ²$", FICKLE: "agents"}
_MEASURED = {
    VARIANCE: "A cycle's $σ²$ is a quarter of the variance of its historical $N·A$, Eq. (10).",
    FICKLE: "Count the fickle agents of each cycle.",
}


def _derived_limit(label: Math, found: Derivation[Trapped]) -> list[Step]:
    """Return the steps to the waiting limit at m = 1, where every route can be listed."""
    crossings = [
        [
            *(listed(line.direction) for line in field.lines),
            listed(line.level + Fraction(1, 2) for line in field.lines),
            listed(field.background),
            fraction_cell(chance),
        ]
        for field, chance in found.working.crossings.items()
    ]
    ends = [
        [
            " ".join(map(str, trap.agents)),
            fraction_cell(trap.variance) if label == VARIANCE else len(trap.agents),
            fraction_cell(weight),
        ]
        for trap, weight in found.working.traps.items()
    ]
    return [
        rules_step(1),
        _WAITS,
        Step(
            "Draw each agent as a line",
            "In the plane of $k$ an agent is the line on which $k·d$ equals her threshold. The "
            "lines are few and placed at random. A direction with a zero belongs to two pairs of "
            "strategies, so its lines are twice as dense.",
            "Crossing a line changes $N·A$ by $2d$. So where two lines cross, the four values of "
            "$N·A$ are the corners of a parallelogram: its centre, plus or minus each of the two "
            "directions. These parallelograms tile the plane of $N·A$.",
        ),
        Step(
            "Find the last crossing that the walk meets",
            "One component of $A$ reaches zero first, say that of state 0. The walk then slides "
            "along, with that component hopping across zero, while the other falls, say from "
            "above. It ends at the crossing whose parallelogram covers the point just above the "
            "origin. List those with odd corners. The chance of each is proportional to the "
            "product of its lines' densities; the two diagonals can cross the lattice of $k$ in "
            "two ways.",
            Table(["first $d$", "second $d$", "thresholds", "centre", "probability"], crossings),
        ),
        Step(
            "Play the game through each crossing",
            "Start far out on the slide, and step $k$ by the signs of $N·A$. The walk is either "
            "trapped at the crossing, or slides on along one line until a fresh line cuts it. "
            "Draw that line in proportion to its density times the rate at which the slide "
            "changes its $k·d$, and play on. Add up the chances of each ending.",
            _MEASURED[label],
            Table(["directions of the agents", _COLUMN[label], "weight"], ends),
        ),
        Step(
            "Average over the attractors",
            "The other ways in are mirror images, and give the same values. Average with these "
            "weights, and divide by $N$.",
            Equation(label, found.expr),
        ),
    ]


def _sampled_limit(label: Math, found: Derivation[Played]) -> list[Step]:
    """Return the steps to a waiting limit whose weights come from games."""
    played = found.working
    shares: dict[Any, float] = defaultdict(float)
    for (variance, agents), share in played.shares.items():
        shares[variance if label == VARIANCE else agents] += share
    rows = [[fraction_cell(value), share] for value, share in shares.items()]
    draw = (
        "A draw is one game's value, carried to $Δ = 0$ by undoing the formula for finite $Δ$. "
        "Divide the mean by $N$."
    )
    return [
        rules_step(played.m),
        _WAITS,
        Step(
            "Sample the weights of the attractors",
            "With more than two states the walk has too many routes to list, so play games at "
            f"$N = {played.N}$ and $Δ = {played.Delta}$. {_MEASURED[label]} The weight is the "
            "share of the games that end in each way.",
            summarised(Table([_COLUMN[label], "weight"], rows)),
        ),
        sample_step(found, label, draw),
    ]


def steps(label: Math, narrate_curve: Narrator, found: Derivation[Any]) -> list[Step]:
    """Return the steps to a limit, derived or sampled, or to a curve corrected to meet one."""
    working = found.working
    if isinstance(working, Trapped):
        return _derived_limit(label, found)
    if isinstance(working, Played):
        return _sampled_limit(label, found)
    return [
        *narrate_curve(working.curve),
        *steps(label, narrate_curve, working.limit),
        Step(
            "Correct for waiting",
            "Call this limit, less the kinetic one at $Δ → 0$, the shortfall. It comes from the "
            "attractors with the fewest agents, whose share is the lowest power of $Δ$ in "
            "$⟨ΠG⟩_Poi$, over the whole of $⟨ΠG⟩_Poi$. Add the shortfall times the share to the "
            "result for finite $Δ$. This is right at both ends of the range, and an approximation "
            "between them.",
            Equation(named("shortfall"), working.shortfall),
            Equation(named("share"), working.share),
            Equation(label, found.expr),
        ),
    ]


def variance(found: Derivation[Any]) -> list[Step]:
    """Return the steps to the variance with waiting."""
    return steps(VARIANCE, kinetic_sampling.variance, found)


def fickle(found: Derivation[Any]) -> list[Step]:
    """Return the steps to the fraction of fickle agents with waiting."""
    return steps(FICKLE, kinetic_sampling.fickle, found)


def remarks(found: Derivation[Any]) -> Iterator[str]:
    """Yield sentences that say where the weights come from, and whether this is the limit."""
    finite = isinstance(found.working, Corrected)
    limit = found.working.limit.working if finite else found.working
    if isinstance(limit, Played):
        yield f"The weights come from games at $N = {limit.N}$ and $Δ = {limit.Delta}$."
    if finite:
        yield "This interpolates between the limit $Δ → 0$ and the counted kinetic result."
    else:
        yield "This is the limit $Δ → 0$; give a diversity for a finite $Δ$."
