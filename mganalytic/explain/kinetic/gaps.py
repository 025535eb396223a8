"""The gaps of an attractor: what they are, who makes them, and how they weight it (Sec. V)."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import sympy as sp

from mganalytic.explain.labels import VARIANCE
from mganalytic.explain.shared_steps import in_paper, indexed, listed
from mganalytic.game.sequences import payoff_path, visits
from mganalytic.game.strategies import dot
from mganalytic.render.explanation import Shown, Step
from mganalytic.render.formula import Equation, math
from mganalytic.render.table import Table, summarised
from mganalytic.render.text import Math, raised
from mganalytic.symbolic.symbols import N
from mganalytic.theory.derivation import KEPT
from mganalytic.theory.kinetic.classes import counted_gaps, fickle_classes
from mganalytic.theory.kinetic.kinetic_sampling import Weighed, mean_number, over_positions, scatter
from mganalytic.theory.kinetic.poisson import groupings

WEIGHT = Math("E[ΠG]", r"E[\Pi G]")
SQUARES = Math("E[ΣG² ΠG]", r"E[\Sigma G^2\, \Pi G]")

_MOST_FACTORS = 4  # of a product whose terms fit on a page

_METHODS = {
    "midpoint": "Each agent who switches at a step moves the historical N·A by 2, Eq. (14). The "
    "paper takes a gap to be the mean length of the two steps made in its state, so an agent adds "
    "1 to the gap for each of those steps at which she switches.",
    "counted": "Count each gap exactly. An agent adds 2d more to N·A on strategy a than on b. "
    "So she adds that state's component of 2d to the gap if she is on strategy a only at the visit "
    "that bit 0 wins, minus that if only at the other visit, and otherwise nothing.",
}


def gap_step(m: int, method: str) -> Step:
    exact = "At m = 1 the two steps undo each other, so the gap is just the length of either."
    return Step(
        "Define the gaps",
        "Each state is historical twice in a period: once with N·A positive, when bit 0 wins, and "
        "once with N·A negative. Let G be the gap of a state: the positive value less the "
        "negative one. Write G₀ for that of state 0, and so on.",
        _METHODS[method],
        *([exact] if m == 1 else []),
    )


def classes_step(*shown: Shown) -> Step:
    return Step(
        "Sort the fickle agents into classes",
        "Call the agents with one direction and one threshold a class; exchanging a and b turns d "
        "into −d, so list only one of the two. A class is fickle if its threshold, which is half "
        "an odd number, lies between the least and the greatest k·d of the period.",
        "By Eq. (3) an agent holds a given pair of strategies with probability 2/4^D, and at "
        "large R a given small bias with probability √(2/(πR)) = Δ/N. So a class holds 2Δ/4^D "
        "agents on average, doubled for each zero in d, where both strategies may say 0 or both "
        "1. These are rare events among N agents, so the numbers are independent and Poisson.",
        *shown,
    )


def class_tables(weighed: Weighed) -> Iterator[Table]:
    D, sequence = 2**weighed.m, weighed.sequences.first[0]
    columns = [*(indexed("G", state) for state in range(D)), "mean number"]
    if weighed.m == 1:
        classes, times = fickle_classes(sequence), visits(sequence)
        each = [
            [
                listed(x.direction),
                listed(dot(k, x.direction) for k in payoff_path(sequence)),
                math(sp.Rational(-x.bias, 2)),
                listed(x.steps()),
                *counted_gaps(x, times),
                math(mean_number(x.weight, D)),
            ]
            for x in classes
        ]
        caption = "The fickle classes, and what one agent of each adds to the gaps."
        yield Table(["d", "k·d at each t", "threshold", "switches at", *columns], each, caption)
    heaviest = weighed.mean.classes.most_common()
    rows = [[*gaps, math(mean_number(weight, D))] for gaps, weight in heaviest[:KEPT]]
    caption = (
        "Sums of Poisson numbers are Poisson, so merge the classes whose agents add the same to "
        "each gap."
    )
    caption += in_paper(weighed.m, "Eq. (39)", "Table IV, which counts the agents that steps share")
    yield summarised(Table(columns, rows, caption), len(heaviest))


def weight_step(m: int, method: str) -> Step:
    provisos = "E includes the mean over the sequences; the tables are for the first."
    if method == "midpoint":
        provisos += " Where the mean of two steps gives an odd gap, G/2 is only approximate."
    return Step(
        "Weight each attractor by its number of positions",
        "N is odd, so N·A is odd, and the positive value at a state is one of 1, 3, …, G − 1. "
        "That makes G/2 positions for each state. If the game is as likely to reach any position "
        "as any other, an attractor's chance is its Poisson probability times ΠG, the product of "
        "its gaps, Eq. (37): long steps trap the game more often.",
        "Let E[ ] be the average over the Poisson numbers. To average anything over "
        "the attractors, multiply it by ΠG, take E, and divide by E[ΠG], as in Eq. (38).",
        *([provisos] if m > 1 else []),
    )


MOMENT_RULE = (
    "For a group of factors, take each class's mean number times what one of its agents adds to "
    "every factor, and sum over the classes; call this the group's cumulant. By Eq. (49), E of a "
    "product is the sum, over all ways to split its factors into groups, of the product of the "
    "groups' cumulants."
)


def _group(factors: Sequence[int], D: int) -> Math:
    """Such as (G₀² G₁). Factor number D is the number of fickle agents."""
    text, latex = [], []
    for factor, repeats in groupby(factors):
        name, power = Math("F") if factor == D else indexed("G", factor), len(list(repeats))
        text.append(name + (raised(power) if power > 1 else ""))
        latex.append(name.latex + (f"^{power}" if power > 1 else ""))
    return Math(f"({' '.join(text)})", f"({' '.join(latex)})")


def moment_working(weighed: Weighed, extra: Sequence[int] = ()) -> Iterator[Shown]:
    """E of ΠG times the `extra` factors, term by term, if the terms are few."""
    D = 2**weighed.m
    factors = sorted([*range(D), *extra])
    if len(factors) > _MOST_FACTORS:
        return
    classes = {(*gaps, 1): weight for gaps, weight in weighed.mean.classes.items()}
    rows, terms = [], []
    for groups, ways, weights in groupings(classes, factors):
        names = [_group(group, D) for group in groups]
        cumulants = [mean_number(weight, D) for weight in weights]
        terms.append(sp.Mul(ways, *cumulants))
        split = Math("".join(names), "".join(name.latex for name in names))
        cells = [math(cumulant) for cumulant in cumulants]
        each = Math(listed(cells), r",\ ".join(cell.latex for cell in cells))
        rows.append([split, ways, each, math(terms[-1])])
    yield Table(["groups", "ways", "cumulants", "term"], rows)
    if extra and D not in extra:
        whole = _group(factors, D)
        yield Equation(Math(f"E[{whole[1:-1]}]", f"E[{whole.latex[1:-1]}]"), sp.Add(*terms))


def position_steps(m: int) -> list[Step]:
    """From S, the attractor average of ΣG², to the variance."""
    averages = over_positions(2**m, sp.Symbol("S"))
    paper = in_paper(m, "Eq. (45)", "Eq. (47), whose constant 16 should read 16/N²")
    return [
        Step(
            "Average one state over its positions",
            "Let Y be the midpoint of a state's two values of N·A, which are then Y + G/2 and "
            "Y − G/2. As the positive value runs over 1, 3, …, G − 1, Y takes G/2 values, 2 apart "
            "and centred on 0. So Y has mean 0, and its mean square is ((G/2)² − 1)/3. Sum this "
            "over the D states, and average over the attractors, which turns ΣG² into S.",
            Equation(Math("mean of Y²", r"\text{mean of } Y^2"), scatter(sp.Symbol("G") ** 2)),
            Equation(Math("mean of ΣY²", r"\text{mean of } \Sigma Y^2"), averages.scatter),
        ),
        Step(
            "Average the positions over a period",
            "The 2D historical values Y ± G/2 give ⟨(N·A)²⟩ = Σ(Y² + G²/4)/D and ⟨N·A⟩ = ΣY/D, as "
            "in Eq. (44). The Y of different states are independent with mean 0, so ⟨N·A⟩² has "
            "the same mean as ΣY²/D². Put in the mean of ΣY².",
            Equation(
                Math("mean of ⟨(N·A)²⟩", r"\text{mean of } \langle (NA)^2 \rangle"),
                averages.mean_square,
            ),
            Equation(
                Math("mean of ⟨N·A⟩²", r"\text{mean of } \langle NA \rangle^2"),
                averages.squared_mean,
            ),
        ),
        Step(
            "Subtract",
            "The number who choose 1 is (N + N·A)/2, so σ² is a quarter of the first mean less "
            f"the second, Eq. (10). Divide by N.{paper}",
            Equation(VARIANCE, sp.factor(averages.variance / N)),
        ),
    ]
