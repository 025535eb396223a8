"""These steps explain a wealth spread (Sec. VIII)."""

from collections.abc import Sequence

from mganalytic.explain import shared_steps
from mganalytic.explain.labels import WEALTH
from mganalytic.explain.multinomial import payoff_steps
from mganalytic.explain.scaling import cell_steps
from mganalytic.explain.transient.convergence import arrival_steps
from mganalytic.game.sequences import States, attractor_sequences
from mganalytic.game.walk import Arrival, Attractor
from mganalytic.render.explanation import Shown, Step
from mganalytic.render.formula import Equation
from mganalytic.render.table import Table, fraction_cell, summarised
from mganalytic.render.text import Math
from mganalytic.theory.derivation import Derivation, Sequences
from mganalytic.theory.multinomial import Followed

_SHOWN_STATES = 8

_CELL_VARIANCE = (
    "By symmetry a starting cell has mean $−1/2$. Let $V(ρ)$ be its variance, and let $n$ be a "
    "positive integer. The Fourier series of the sawtooth is $x + 1/2 = X + Σ sin(2πnX)/(πn)$, "
    "summed over $n$. Squaring it and taking the Gaussian mean gives $V(ρ) = πρ/2 + 1/12 + "
    "Σ (2πρ + 1/(π²n²)) exp(−π³n²ρ)$."
)


def _spread_step(*shown: Shown) -> Step:
    """Return the step that shows W to be the sum of the squared mean payoffs."""
    return Step(
        "Square the mean payoffs",
        "An agent with two copies of one strategy never switches, so her wealth is its payoff, "
        "and averages $⟨k⟩·ξ$ over a period. Across the strategies the components of $ξ$ are "
        "independent signs, so this has mean 0 and variance $W = Σ⟨k⟩²$, summed over the states.",
        *shown,
    )


def _spread_table(followed: Followed) -> Table:
    """Return the mean payoffs and W on the first few attractors, as in Table VII."""
    shown = min(2**followed.m, 4)
    means = (shared_steps.indexed("k", state) for state in range(shown))
    columns = [Math(f"⟨{k}⟩", rf"\langle {k.latex} \rangle") for k in means]
    rows = [
        [
            shared_steps.listed(x.cells, 4),
            *map(fraction_cell, (*x.mean_payoffs()[:shown], x.wealth_spread())),
        ]
        for x in followed.attractors[:4]
    ]
    caption = "The attractors of the first walks." + shared_steps.in_paper(followed.m, "Table VII")
    return Table(["starting cells", *columns, WEALTH], rows, caption)


def multinomial(found: Derivation[Followed]) -> list[Step]:
    """Return the steps to the mean of W over the starts next to the origin, or over a sample."""
    if found.draws:
        mean = shared_steps.sample_step(found, WEALTH, "A draw is $W$ for one walk.")
    else:
        why = "Give each initial condition the same weight."
        mean = Step("Average over the walks", why, Equation(WEALTH, found.expr))
    return [*payoff_steps(found.working), _spread_step(_spread_table(found.working)), mean]


def _shares_step(*shown: Shown) -> Step:
    """Return the step that writes the mean payoffs in the starting cells."""
    return Step(
        "Find the mean payoffs from the cells",
        "Let $φ$ be the share of the period that a state spends in cell $−1$, from the step after "
        "bit 0 wins there to the step at which bit 1 does. It spends the rest in cell 0, so "
        "$x + ⟨k⟩ = −φ$, and $W = Σ(x + φ)²$.",
        *shown,
    )


def _shares_table(sequences: Sequence[States]) -> Table:
    """Return the share of the period that each state spends in cell −1, on each sequence."""
    D = len(sequences[0]) // 2
    # From cell 0, ⟨k⟩ is −φ.
    shares = [Attractor(sequence, (0,) * D).mean_payoffs() for sequence in sequences]
    rows = [[state, *(fraction_cell(-k[state]) for k in shares)] for state in range(D)]
    names = [f"$φ$ on sequence {n}" for n in range(1, len(shares) + 1)] if shares[1:] else ["$φ$"]
    return summarised(Table(["state", *names], rows))


def _by_cell(found: Derivation[int] | Derivation[Arrival]) -> Equation:
    assert found.by_cell is not None
    return Equation(Math("W(x)"), found.by_cell)


def scaling(found: Derivation[int]) -> list[Step]:
    """Return the steps to the exact mean of W over Gaussian cells, and to its limits."""
    m, sequences = found.working, tuple(attractor_sequences(found.working))
    expand = shared_steps.in_paper(m, "the text before Eq. (70)") or (
        " From any cells the first states reach each sequence equally often, so average over them."
    )
    return [
        *cell_steps(m),
        shared_steps.sequences_step(Sequences(sequences, len(sequences))),
        _spread_step(),
        _shares_step(_shares_table(sequences), f"Expand the squares.{expand}", _by_cell(found)),
        Step(
            "Average over the cells",
            f"{_CELL_VARIANCE} Each $(x + φ)²$ then has mean $V(ρ) + (φ − 1/2)²$.",
            Equation(WEALTH, found.expr),
        ),
        shared_steps.Limits(
            WEALTH,
            found.limits,
            "At small $ρ$ a cell is 0 or $−1$, so $V = 1/4$. At large $ρ$, $V$ tends to $πρ/2$."
            + shared_steps.in_paper(m, "the mean of Table VII, and Eq. (70)"),
        ),
    ]


def from_cells(found: Derivation[Arrival]) -> list[Step]:
    """Return the steps to W for one walk."""
    attractor = found.working.attractor
    m = len(attractor.cells).bit_length() - 1
    return [
        *arrival_steps(found.working),
        _spread_step(),
        _shares_step(_shares_table([attractor.sequence])),
        Step(
            "Put in the cells",
            "Expand the squares, and put in the given $x$."
            + shared_steps.in_paper(m, "the text before Eq. (70)"),
            *([_by_cell(found)] if len(attractor.cells) <= _SHOWN_STATES else []),
            Equation(WEALTH, found.expr),
        ),
    ]


def sampled_scaling(found: Derivation[int]) -> list[Step]:
    """Return the steps to the mean of W over a sample of Gaussian cells."""
    steps = [
        *cell_steps(found.working),
        _spread_step(),
        _shares_step(),
        Step(
            "Split off the part that grows",
            f"{_CELL_VARIANCE} So $Σ(x + 1/2)²$ has mean $D V(ρ)$. The rest of $W$ depends on the "
            "sequence reached, and its mean stays bounded as $ρ$ grows.",
        ),
    ]
    if found.draws:
        draw = (
            "A draw is that rest, for one walk from random cells; their spread is capped where "
            "the mean stops changing. Add $D V(ρ)$ to the mean."
        )
        steps.append(shared_steps.sample_step(found, WEALTH, draw))
    why = "At large $ρ$ only $D V(ρ)$ counts, and $V$ tends to $πρ/2$, as in Eq. (70)."
    if found.limits:
        return [*steps, shared_steps.Limits(WEALTH, found.limits, why)]
    return [*steps, Step("Keep the leading term", why, Equation(WEALTH, found.expr))]
