"""These steps say what an attractor's gaps are, who makes them, and how they weight it (Sec. V)."""

from collections.abc import Iterable, Iterator

import sympy as sp

from mganalytic.explain.kinetic import polynomials
from mganalytic.explain.labels import VARIANCE
from mganalytic.explain.shared_steps import (
    in_paper,
    indexed,
    listed,
    period_step,
    rules_step,
    sequences_step,
)
from mganalytic.game.sequences import States, payoff_path
from mganalytic.game.strategies import dot
from mganalytic.render.explanation import Shown, Step
from mganalytic.render.formula import Equation, math
from mganalytic.render.table import Table, summarised
from mganalytic.render.text import Math
from mganalytic.symbolic.symbols import N
from mganalytic.theory.derivation import KEPT, Sequences
from mganalytic.theory.kinetic.classes import fickle_classes, gap_names, merged_classes
from mganalytic.theory.kinetic.kinetic_sampling import (
    AttractorAverage,
    over_positions,
    scatter,
    variance_from_gaps,
)
from mganalytic.theory.kinetic.poisson import cumulant, distinct_partitions
from mganalytic.theory.kinetic.smallest_attractors import counted_gaps

WEIGHT, MEAN_SQUARES = Math("⟨ΠG⟩_Poi"), Math("⟨ΣG²⟩_att")

_MOST_FACTORS = 4  # of a product whose terms fit on a page

_METHODS = {
    "midpoint": "Each agent who switches at a step moves the historical $N·A$ by 2, Eq. (14). The "
    "paper takes a gap to be the mean length of the two steps made in its state, so an agent adds "
    "1 to the gap for each of those steps at which she switches.",
    "counted": "Count each gap exactly. An agent adds $2d$ more to $N·A$ on strategy $a$ than on "
    "$b$. If she plays $a$ only at the visit that bit 0 wins, she adds that state's component of "
    "$2d$ to the gap. If she plays $a$ only at the other visit, she takes the same amount away. "
    "Otherwise she adds nothing.",
}


def opening_steps(m: int, method: str, sequences: Sequences, *tables: Table) -> list[Step]:
    """Return the steps from the rules of the game to the weight of an attractor."""
    return [
        rules_step(m),
        sequences_step(sequences),
        period_step(sequences.first[0]),
        gap_step(m, method),
        classes_step(*tables),
        weight_step(m, method),
    ]


def gap_step(m: int, method: str) -> Step:
    """Return the step that defines the gaps, by this method."""
    exact = "At $m = 1$ the two steps undo each other, so the gap is just the length of either."
    return Step(
        "Define the gaps",
        "Each state is historical twice in a period: once with $N·A$ positive, when bit 0 wins, "
        "and once with $N·A$ negative. Let $G$ be the gap of a state: the positive value less the "
        "negative one. Write $G₀$ for that of state 0, and so on.",
        _METHODS[method],
        *([exact] if m == 1 else []),
    )


def classes_step(*shown: Shown) -> Step:
    """Return the step that sorts the agents into Poisson classes, and then shows these items."""
    return Step(
        "Sort the fickle agents into classes",
        "Call the agents with one direction and one threshold a class; exchanging $a$ and $b$ "
        "turns $d$ into $−d$, so list only one of the two. A class is fickle if its threshold, "
        "which is half an odd number, lies between the least and the greatest $k·d$ of the period.",
        "By Eq. (3) an agent holds a given pair of strategies with probability $2/4^D$, and at "
        "large $R$ a given small bias with probability $√(2/(πR)) = Δ/N$. So a class holds "
        "$2Δ/4^D$ agents on average, doubled for each zero in $d$, where both strategies may say 0 "
        "or both 1. These are rare events among $N$ agents, so the numbers are independent and "
        "Poisson.",
        *shown,
    )


def class_tables(weighed: AttractorAverage) -> Iterator[Table]:
    """Yield the first sequence's classes: one by one at m = 1, and then merged by their gaps."""
    D, sequence = 2**weighed.m, weighed.sequences.first[0]
    columns = [*(indexed("G", state) for state in range(D)), "mean number"]
    if weighed.m == 1:
        each = [
            [
                listed(x.direction),
                listed(dot(k, x.direction) for k in payoff_path(sequence)),
                math(sp.Rational(-x.bias, 2)),
                listed(sorted(x.switches)),
                *counted_gaps((x,), sequence),
                math(x.mean.as_expr()),
            ]
            for x in fickle_classes(sequence)
        ]
        caption = "The fickle classes, and what one agent of each adds to the gaps."
        own = ["$d$", "$k·d$ at each $t$", "threshold", "switches at"]
        yield Table([*own, *columns], each, caption)
    merged = merged_classes(sequence, weighed.method, gap_names(D))
    heaviest = sorted(merged, key=lambda c: -c.mean.LC)
    rows = [[*c.adds.values(), math(c.mean.as_expr())] for c in heaviest[:KEPT]]
    caption = (
        "Sums of Poisson numbers are Poisson, so merge the classes whose agents add the same to "
        "each gap."
    )
    caption += in_paper(weighed.m, "Eq. (39)", "Table IV, which counts the agents that steps share")
    yield summarised(Table(columns, rows, caption), len(heaviest))


def weight_step(m: int, method: str) -> Step:
    """Return the step that weights an attractor by its number of positions, Eq. (37)."""
    provisos = "Both also average over the sequences; the tables are for the first sequence."
    if method == "midpoint":
        provisos += " Where the mean of two steps gives an odd gap, $G/2$ is only approximate."
    return Step(
        "Weight each attractor by its number of positions",
        "$N$ is odd, so $N·A$ is odd, and the positive value at a state is one of "
        "$1, 3, …, G − 1$. That makes $G/2$ positions for each state. If the game is as likely to "
        "reach any position as any other, an attractor's chance is its Poisson probability times "
        "$ΠG$, the product of its gaps, Eq. (37): long steps trap the game more often.",
        "Let $⟨ ⟩_Poi$ be the average over the Poisson numbers, and let $⟨ ⟩_att$ be the average "
        "over the attractors. To find the second, multiply by $ΠG$, take the Poisson average, and "
        "divide by $⟨ΠG⟩_Poi$, as in Eq. (38).",
        *([provisos] if m > 1 else []),
    )


MOMENT_RULE = (
    "For a group of factors, take each class's mean number times what one of its agents adds to "
    "every factor, and sum over the classes; call this the group's cumulant. By Eq. (49), the "
    "Poisson average of a product is the sum, over all ways to split its factors into groups, of "
    "the product of the groups' cumulants."
)


def moment_tables(sequence: States, method: str, factors: Iterable[str]) -> Iterator[Table]:
    """Yield the terms of Eq. (49) for one product, as a table of its groupings, if they are few."""
    names = tuple(sorted(factors))
    if 1 < len(names) <= _MOST_FACTORS:
        classes, rows = merged_classes(sequence, method, names), []
        for groups, ways in distinct_partitions(names):
            split = Math("".join(f"({polynomials.product(group)})" for group in groups))
            cumulants = [cumulant(classes, group).as_expr() for group in groups]
            each = Math(listed(map(math, cumulants)))
            rows.append([split, ways, each, math(sp.Mul(ways, *cumulants))])
        yield Table(["groups", "ways", "cumulants", "term"], rows)


def position_steps(m: int) -> list[Step]:
    """Return the steps that lead from the attractor average of ΣG² to the variance."""
    D, squares = 2**m, sp.Symbol("L")
    averages = over_positions(D, squares)
    paper = in_paper(m, "Eq. (45)", "Eq. (47), whose constant 16 should read $16/N²$")
    return [
        Step(
            "Average one state over its positions",
            "Let $C_μ$ be the centre of the two values of $N·A$ in state $μ$, which are then "
            "$C_μ ± G/2$. As the positive value runs over $1, 3, …, G − 1$, the centre takes $G/2$ "
            "values, 2 apart and symmetric about 0. So its mean is 0, and its mean square is "
            "$((G/2)² − 1)/3$. Sum this over the $D$ states, and average over the attractors. For "
            "short, let $L = ⟨ΣG²⟩_att$.",
            Equation(
                Math("mean of C_μ²", r"\text{mean of } C_\mu^2"), scatter(sp.Symbol("G") ** 2)
            ),
            Equation(Math("mean of ΣC_μ²", r"\text{mean of } \Sigma C_\mu^2"), averages.scatter),
        ),
        Step(
            "Average the positions over a period",
            "The $2D$ historical values give $⟨(N·A)²⟩_t = Σ(C_μ² + G²/4)/D$ and "
            "$⟨N·A⟩_t = ΣC_μ/D$, as in Eq. (44). The centres of different states are independent "
            "with mean 0, so $(⟨N·A⟩_t)²$ has the same mean as $ΣC_μ²/D²$. Put in the mean of "
            "$ΣC_μ²$.",
            Equation(
                Math("mean of ⟨(N·A)²⟩_t", r"\text{mean of } \langle (NA)^2 \rangle_t"),
                averages.mean_square,
            ),
            Equation(
                Math("mean of (⟨N·A⟩_t)²", r"\text{mean of } \langle NA \rangle_t^2"),
                averages.squared_mean,
            ),
        ),
        Step(
            "Subtract",
            "The number who choose 1 is $(N + N·A)/2$, so $σ²$ is a quarter of the first mean less "
            f"the second, Eq. (10). Divide by $N$.{paper}",
            Equation(VARIANCE, sp.factor(variance_from_gaps(D, squares) / N)),
        ),
    ]
