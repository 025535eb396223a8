"""These steps explain a relaxation time."""

from mganalytic.explain.labels import RELAXATION
from mganalytic.explain.multinomial import walk_steps
from mganalytic.explain.transient import convergence
from mganalytic.game.walk import Arrival
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.multinomial import Followed
from mganalytic.theory.transient.convergence import Started

_TIME = (
    "A state is won by the same bit until its cell has reached the origin, and only then by the "
    "other. Count the steps until every state has been won by both bits. Take off $2D$, the "
    "number of steps that this needs on an attractor."
)


def multinomial(found: Derivation[Followed]) -> list[Step]:
    """Return the steps to the mean time over the starts next to the origin."""
    same = Step(
        "See that the two times agree",
        "From these starts the two bits take turns at each state. The walk goes round ever longer "
        "loops, each containing the one before, until a loop holds both wins of every state. The "
        "$2D$ steps that end with the last new win are then the first whole cycle. So $τ_r$ is "
        "the number of steps before the cycle, which is the time in the table.",
    )
    return [*walk_steps(found.working), same, convergence.mean_step(found, RELAXATION)]


def from_cells(found: Derivation[Arrival]) -> list[Step]:
    """Return the steps to the time of one walk."""
    why = f"{_TIME} Here the count is {found.working.all_won}."
    return [
        *convergence.arrival_steps(found.working),
        Step("Read off the time", why, Equation(RELAXATION, found.expr)),
    ]


def sampled_scaling(found: Derivation[Started]) -> list[Step]:
    """Return the steps to the mean time over a sample of Gaussian cells."""
    return convergence.timed_from_gaussian_cells(found, RELAXATION, _TIME)
