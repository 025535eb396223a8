"""The wealth spread."""

from collections.abc import Iterator

from mganalytic.explain.common import sample_step, sequences_step
from mganalytic.explain.labels import WEALTH
from mganalytic.explain.multinomial import payoff_steps
from mganalytic.explain.scaling import LARGE_RHO_ONLY, cell_steps
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation
from mganalytic.render.text import Math
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.multinomial import Followed
from mganalytic.theory.wealth import Squared


def _spread_step(*shown: Equation | str) -> Step:
    return Step(
        "Square the periodic means of the payoffs",
        "An agent with two copies of one strategy has wealth k·ξ, and the ξ are independent "
        "signs, so its variance over the strategies is Σ⟨k⟩².",
        *shown,
    )


def _by_cell(found: Derivation[Squared]) -> Equation:
    assert found.by_cell is not None
    return Equation(Math("W(x)"), found.by_cell)


def multinomial(found: Derivation[Followed]) -> list[Step]:
    return [*payoff_steps(found.working), _spread_step(Equation(WEALTH, found.expr))]


def sampled_multinomial(found: Derivation[Followed]) -> list[Step]:
    return [*payoff_steps(found.working), _spread_step(), sample_step(found)]


def scaling(found: Derivation[Squared]) -> list[Step]:
    assert found.working.sequences is not None
    return [
        *cell_steps(found.working.m),
        sequences_step(found.working.sequences),
        _spread_step(_by_cell(found)),
        Step(
            "Average over the cells",
            "Each cell has mean −1/2 and variance V(ρ), and the sequences are equally likely.",
            Equation(WEALTH, found.expr),
        ),
    ]


def from_cells(found: Derivation[Squared]) -> list[Step]:
    square = _spread_step(_by_cell(found), Equation(WEALTH, found.expr))
    return [*cell_steps(found.working.m), square]


def sampled_scaling(found: Derivation[Squared]) -> list[Step]:
    split = _spread_step("W = Σ(x + 1/2)² + a bounded rest; the first is D·V(ρ).")
    steps = [*cell_steps(found.working.m), split]
    return [*steps, sample_step(found)] if found.draws else steps


def scaling_remarks(found: Derivation[Squared]) -> Iterator[str]:
    if found.sampled_at is None:
        yield LARGE_RHO_ONLY
