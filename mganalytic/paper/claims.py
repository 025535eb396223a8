"""This module says what the audit's claims are called, where they are, and how each is written."""

from typing import NamedTuple

from mganalytic.paper.sections import CONTENTS


class Wording(NamedTuple):
    """How the audit presents one of the paper's claims.

    `template` is LaTeX with @0, @1, ... for the parts of the value, and @@ for all of them. The
    claim is Eq. (`near`) itself if it is `numbered`, and otherwise stands in the text after it.
    """

    near: int
    title: str
    template: str = ""
    numbered: bool = False
    elsewhere: str = ""

    @property
    def equation(self) -> int | None:
        """Return the number of the equation that makes the claim, if an equation does."""
        return self.near if self.numbered else None

    @property
    def place(self) -> str:
        """Return where the paper makes the claim."""
        return self.elsewhere or f"{'' if self.numbered else 'After '}Eq. ({self.near})"


def _table(near: int, numeral: str, title: str) -> Wording:
    return Wording(near, title, elsewhere=f"Table {numeral}")


def _discussion(title: str, template: str = "") -> Wording:
    return Wording(70, title, template, elsewhere="Sec. IX")


_IN_THE_TEXT = {
    "bias-moments-s3": Wording(2, "Mean and variance of a bias, $s = 3$", "@@"),
    "period": Wording(5, "The period at $m = 1$, 2 and 3", "@@"),
    "sequences-conjugate": Wording(9, "The two sequences are conjugate"),
    "prefer-ones-rule": Wording(9, "Trying bit 1 first gives a sequence, to $m = 5$"),
    "sequence-count": Wording(9, "The number of sequences at $m = 1$ to 5", "@@"),
    "agents-choosing-1": Wording(
        9, "The number of agents who choose 1", "@0", elsewhere="Before Eq. (10)"
    ),
    "random-variance": Wording(10, "The variance of random play", r"\frac{\sigma^2}{N} = @0"),
    "phase-transition": Wording(10, "The value of $α$ at the phase transition"),
    "variance-minimum": Wording(10, "Where the variance is least"),
    "cluster-sizes": Wording(24, "Agents of one pair, and one bias, $m = R = 1$", "@@"),
    "attractor-count-m1": Wording(24, "The number of attractors, $m = 1$", "@0"),
    "first-quadrant-payoffs": Wording(24, "Payoffs $(k₁, k₀)$ from the first quadrant", "@@"),
    "table-I": _table(25, "I", "The four attractors, $m = 1$"),
    "multinomial-limit-m1": Wording(
        26, "Multinomial variance, $m = 1$, at large $R$", r"\frac{\sigma^2}{N} \to @0"
    ),
    "attractor-count-m2": Wording(26, "The number of attractors of a sequence, $m = 2$", "@0"),
    "table-II": _table(26, "II", "One attractor, $m = 2$"),
    "table-III": _table(26, "III", "The sixteen attractors, $m = 2$"),
    "multinomial-limit-m2": Wording(
        27, "Multinomial variance, $m = 2$, at large $R$", r"\frac{\sigma^2}{N} \to @0"
    ),
    "periodic-average-a": Wording(
        27, "The mean decision on attractor (a)", r"\langle A^\mu(t)\rangle = @0"
    ),
    "periodic-average-mean": Wording(27, "The mean decision over all attractors", "@0"),
    "first-appearances": Wording(
        29, "Each state's first visit in Eq. (8)", "t_0, t_1, t_2, t_3 = @@"
    ),
    "scaling-prefactor": Wording(
        31, "The variance over the scaling function", r"\frac{\sigma^2}{N f(\rho)} = @0"
    ),
    "f-small-rho": Wording(34, "The scaling function at small $ρ$", r"f \to @0"),
    "f-large-rho": Wording(34, "The scaling function at large $ρ$", r"f \to @0"),
    "f-range-m1": Wording(34, "Both limits of $f$ at $m = 1$", "@@"),
    "scaling-large-m": Wording(
        34, "The variance at large $ρ$ and $D$", r"\frac{\sigma^2}{N} \to @0"
    ),
    "switchers-per-step": Wording(
        34, "Mean number who switch at a step", "@0", elsewhere="Before Eq. (35)"
    ),
    "preference-peak-m1": Wording(34, "The peak in the preferences, $m = 1$", elsewhere="Fig. 6"),
    "preference-peak-m2": Wording(34, "The peak in the preferences, $m = 2$", elsewhere="Fig. 7"),
    "kinetic-large-delta-m1": Wording(
        46, "Kinetic variance, $m = 1$, at large $Δ$", r"\frac{\sigma^2}{N} \to @0"
    ),
    "kinetic-small-delta-m1": Wording(
        46, "Kinetic variance, $m = 1$, as $Δ → 0$", r"\frac{\sigma^2}{N} \to @0"
    ),
    "lone-agent-strategies": Wording(
        46, "The strategies of an agent who is fickle alone", "(a, b) = @0"
    ),
    "waiting-limit": Wording(46, "The limit of $σ²$ with waiting, $m = 1$"),
    "positions-per-step-sum": Wording(
        46,
        "The positions along $A¹$",
        r"@0 [N\Delta A(1)+N\Delta A(5)]",
        elsewhere="Before Eq. (47)",
    ),
    "table-IV": _table(54, "IV", "Agents common to several steps, $m = 2$"),
    "identical-steps": Wording(
        54, "The pairs of identical steps", "t = @@", elsewhere="Table IV, caption"
    ),
    "both-sequences-agree": Wording(56, "Both sequences give Eq. (56)"),
    "kinetic-large-delta-m2": Wording(
        56, "Kinetic variance, $m = 2$, at large $Δ$", r"\frac{\sigma^2}{N} \to @0"
    ),
    "kinetic-small-delta-m2": Wording(
        56, "Kinetic variance, $m = 2$, as $Δ → 0$ (invalid)", r"\frac{\sigma^2}{N} \to @0"
    ),
    "lowest-variance": Wording(
        56, "The least variance of any attractor", r"\frac{\sigma^2}{N} = @0"
    ),
    "positions-restated": Wording(
        56, "The positions along $A¹$, restated", r"@0 [N\Delta A(1)+N\Delta A(5)]"
    ),
    "exogenous-scaling": Wording(56, "An exogenous history scales alike"),
    "table-V": _table(59, "V", "Types of fickle agent, $m = 1$"),
    "fickle-type-count-m1": Wording(59, "Fickle types on each attractor, $m = 1$", "@0"),
    "mean-types-m1": Wording(59, "Mean types with $ω = ±1$, and with $ω = ±3$", "@@"),
    "table-VI": _table(60, "VI", "Types of fickle agent, $m = 2$"),
    "fickle-type-count-m2": Wording(60, "Fickle types on each attractor, $m = 2$", "@0"),
    "fickle-limits-m1": Wording(64, "Fickle limits at large and small $Δ$, $m = 1$", "@@"),
    "fickle-limits-m2": Wording(67, "Fickle limits, $m = 2$ (the second is invalid)", "@@"),
    "fewest-agents-m2": Wording(67, "The fewest fickle agents, $m = 2$", "@0"),
    "two-agent-example": Wording(67, "Two agents can make steps 0 to 4 and 5 to 7"),
    **{
        name: Wording(67, title, template, elsewhere="Before Eq. (68)")
        for name, title, template in [
            ("quadrant-times", "Multinomial times from the four quadrants", r"\tau = @@"),
            ("time-distribution", "The chances of the times 0, 1 and 2", "@@"),
            ("multinomial-time", "Multinomial convergence time, $m = 1$", r"\tau = @0"),
            *(
                (f"time-case-{x}", f"The time from a cell, case ({x})", r"\tau = @0")
                for x in "abcde"
            ),
        ]
    },
    "table-VII": _table(69, "VII", "The wealth of the strategies, $m = 1$"),
    **{
        name: Wording(69, title, template, elsewhere="Before Eq. (70)")
        for name, title, template in [
            ("multinomial-wealth", "Multinomial wealth spread, $m = 1$", "W = @0"),
            ("strategy-wealth", "Each strategy's wealth from the cell $(x, y)$", "@@"),
            ("wealth-polynomial", "The wealth spread from the cell $(x, y)$", "W = @0"),
        ]
    },
    "critical-alpha": _discussion("The $α$ at which the steps vanish", r"\alpha_c = @0"),
    "critical-alpha-linear": _discussion("The transition for the linear payoff"),
    "longer-periods": _discussion("Longer periods grow commoner with $m$"),
    "longer-periods-alpha": _discussion("Longer periods grow commoner with $α$, at fixed $m$"),
    "payoffs-return": _discussion("Every strategy gains nothing over a period"),
    "nash-single-agent": _discussion("One fickle agent makes a Nash equilibrium"),
    "nash-waiting": _discussion("Waiting keeps some games from a Nash equilibrium"),
    "nash-diversity": _discussion("Diversity brings games towards a Nash equilibrium"),
}

# The claims that only games can test, each with its section.
NEED_GAMES = {
    "variance-minimum": "II",
    "preference-peak-m1": "V",
    "preference-peak-m2": "V",
    "waiting-limit": "V",
    "exogenous-scaling": "V",
    "longer-periods": "IX",
    "longer-periods-alpha": "IX",
    "nash-diversity": "IX",
}

WORDINGS = {
    listed.claim: Wording(listed.number, listed.title, numbered=True)
    for listed in CONTENTS.values()
    if listed.claim
} | _IN_THE_TEXT
_RANKS = {name: rank for rank, name in enumerate(WORDINGS)}


def order(name: str) -> tuple[int, int]:
    """Return a key that sorts claims in the order in which the paper makes them."""
    return WORDINGS[name].near, _RANKS[name]
