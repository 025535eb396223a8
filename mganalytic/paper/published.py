"""This is what Phys. Rev. E 71, 066103 (2005) prints. Only the audit and tests may read it."""

from typing import Any, NamedTuple

import sympy as sp

from mganalytic.symbolic.binomials import c, p
from mganalytic.symbolic.symbols import Delta, N, R, rho

Q, pi = sp.Rational, sp.pi
A, D, x, y = sp.symbols("A D x y")
G = sp.symbols("G:4")  # the gaps in A; N·G is the gap in N·A
c1, c3, c5, c7 = (c(R + j) for j in (1, 3, 5, 7))
step = sp.sqrt(2 / (pi * R))
weight_m2 = 32 * Delta**3 + 84 * Delta**2 + Q(169, 4) * Delta + 2

# Cells are separated by spaces, and a dot is an empty cell.
_TABLES = {
    "I": """
        (a) 0 -1 -1 -c(R+3)  -c(R+3)*
        (a) 1 -1 0  -c(R+1)* 0+
        (a) 2 0  0  0+*      0±
        (a) 3 -1 0  -c(R+1)  0+*
        (b) 0 0  -1 0±       -c(R+1)*
        (b) 1 0  0  0-*      0+
        (b) 2 1  0  c(R+1)*  0±
        (b) 3 0  0  0-       0+*
        (c) 0 0  0  0±       0-*
        (c) 1 0  1  0-*      c(R+1)
        (c) 2 1  1  c(R+3)*  c(R+3)
        (c) 3 0  1  0-       c(R+1)*
        (d) 0 -1 0  -c(R+1)  0-*
        (d) 1 -1 1  -c(R+3)* c(R+3)
        (d) 2 0  1  0+*      c(R+1)
        (d) 3 -1 1  -c(R+3)  c(R+3)*
    """,
    "II": """
        0 0 0 0 0 0-*     0±      0±      0±
        1 1 0 0 0 c(R+1)  0-*     0±      0±
        2 1 1 0 0 c(R+3)  c(R+3)  0±      0-*
        3 1 1 0 1 c(R+5)  c(R+5)  0±      c(R+5)*
        4 1 1 0 0 c(R+3)  c(R+3)  0-*     0±
        5 1 1 1 0 c(R+5)  c(R+5)* c(R+5)  0±
        6 1 0 1 0 c(R+3)  0±      c(R+3)* 0±
        7 1 0 0 0 c(R+1)* 0±      0±      0±
    """,
    "III, left": """
        μ*(0)=0 0-     0-      0-      0-      0-      0-      0-      0-
        μ*(1)=1 0-     0-      0-      0-      -c(R+3) -c(R+5) -c(R+5) -c(R+7)
        μ*(2)=3 0-     -c(R+5) 0-      -c(R+7) 0-      -c(R+3) 0-      -c(R+5)
        μ*(3)=3 c(R+5) 0+      c(R+7)  0+      c(R+3)  0+      c(R+5)  0+
        μ*(4)=2 0-     0-      -c(R+5) -c(R+7) 0-      0-      -c(R+3) -c(R+5)
        μ*(5)=1 c(R+5) c(R+7)  c(R+3)  c(R+5)  0+      0+      0+      0+
        μ*(6)=2 c(R+3) c(R+5)  0+      0+      c(R+5)  c(R+7)  0+      0+
        μ*(7)=0 c(R+1) c(R+3)  c(R+3)  c(R+5)  c(R+3)  c(R+5)  c(R+5)  c(R+7)
    """,
    "III, right": """
        -c(R+1) -c(R+3) -c(R+3) -c(R+5) -c(R+3) -c(R+5) -c(R+5) -c(R+7)
        0-      0-      0-      0-      -c(R+1) -c(R+3) -c(R+3) -c(R+5)
        0-      -c(R+3) 0-      -c(R+5) 0-      -c(R+1) 0-      -c(R+3)
        c(R+3)  0+      c(R+5)  0+      c(R+1)  0+      c(R+3)  0+
        0-      0-      -c(R+3) -c(R+5) 0-      0-      -c(R+1) -c(R+3)
        c(R+3)  c(R+5)  c(R+1)  c(R+3)  0+      0+      0+      0+
        c(R+1)  c(R+3)  0+      0+      c(R+3)  c(R+5)  0+      0+
        0+      0+      0+      0+      0+      0+      0+      0+
    """,
    "IV": """
        Δ/2     b0,b1,b2,b4,b5,b6
        Δ/4     b15,b46
        Δ/8     b01,b06,b12,b14,b16,b24,b45,b56
        3Δ/32   b02,b04,b05,b25,b26
        Δ/16    b015,b046,b125,b246
        Δ/32    b012,b014,b016,b056,b124,b126,b245
        3Δ/128  b024,b026
        Δ/64    b025
        Δ/128   b0124,b0126
        Δ/64    b0125,b0246
    """,
    "V": """
        -3    1 0 0 0 1
        -1    5 4 0 3 12
        1     1 3 6 3 13
        3     0 0 1 1 2
        Total 7 7 7 7 .
    """,
    "VI": """
        -7    0   0   0   0   0   0   0   0   0   0   0   0   0   0   0   1   1
        -5    0   0   0   0   0   2   0   3   0   1   1   4   0   6   4   9   30
        -3    0   3   5   10  8   16  16  23  7   20  22  28  24  33  33  38  286
        -1    19  42  42  54  52  59  69  66  76  73  76  75  91  84  94  85  1057
        1     120 87  92  71  93  70  66  59  90  72  72  60  75  55  54  49  1185
        3     48  50  44  46  37  37  36  33  21  25  20  24  4   15  9   11  460
        5     7   11  10  12  4   9   7   9   0   3   3   3   0   1   0   1   80
        7     0   1   1   1   0   1   0   1   0   0   0   0   0   0   0   0   5
        Total 194 194 194 194 194 194 194 194 194 194 194 194 194 194 194 194 .
    """,
    "VII": """
        ⟨Ω₀⟩   -1 -1 1    0    -1   0
        ⟨Ω₁⟩   1  -1 -1/2 1/2  -1/2 -3/2
        ⟨Ω₂⟩   -1 1  1/2  -1/2 1/2  3/2
        ⟨Ω₃⟩   1  1  -1   0    1    0
        ⟨⟨Ω⟩²⟩ .  .  5/8  1/8  5/8  9/8
    """,
}


def _cells(name: str) -> list[list[str]]:
    rows = [line.split() for line in _TABLES[name].strip().splitlines()]
    return [[cell.strip(".").replace(",", ", ") for cell in row] for row in rows]


TABLES = {name: _cells(name) for name in _TABLES if "," not in name} | {
    "III": [a + b for a, b in zip(_cells("III, left"), _cells("III, right"), strict=True)]
}


# Where each case of the convergence time applies; x is the cell of state 1, and y of state 0.
TIME_CASES = {
    "a": (x >= 0) & (y >= -x - 1),
    "b": (y <= -2) & (y <= -x - 2),
    "c": (x <= -2) & (y >= -1),
    "d": sp.Eq(x, -1) & (y >= 0),
    "e": sp.Eq(x, -1) & sp.Eq(y, -1),
}

RESULTS: dict[str, dict[str, Any]] = {
    "II": {
        "bias-moments-s3": (R / 3, R * (3 - 1) / 3**2),
        "type-population-m2": N / 2 ** (2 * 4 - 1) * p(R, 1),
        "period": tuple(2 * 2**m for m in (1, 2, 3)),
        "sequence-m1": (0, 1, 1, 0),
        "sequence-m2-first": (0, 1, 3, 3, 2, 1, 2, 0),
        "sequence-m2-second": (0, 1, 2, 1, 3, 3, 2, 0),
        "sequences-conjugate": True,
        "prefer-ones-rule": True,
        "sequence-count": tuple(2 ** (2**m) // (2 * 2**m) for m in range(1, 6)),
        "agents-choosing-1": N * (1 - A) / 2,
        "random-variance": Q(1, 4),
        "step-size": sp.sqrt(2 * N / (pi * rho)),
        "switching-signs": -2,
    },
    "III": {
        "cluster-sizes": (N / 8, N / 16),
        "attractor-count-m1": 4,
        "first-quadrant-payoffs": ((0, 0), (-1, 0), (-1, -1), (-1, 0)),
        "unit-position": -c(R + 1 + 2 * 2),
        "multinomial-variance-m1": N / 128 * (7 * c1**2 - 2 * c1 * c3 + 7 * c3**2),
        "multinomial-limit-m1": 3 / (16 * pi * rho),
        "attractor-count-m2": 16,
        "multinomial-variance-m2": N
        / 1024
        * (
            (14 * c7**2 + 41 * c5**2 + 42 * c3**2 + 15 * c1**2)
            + (2 * c7 * c5 - 2 * c7 * c3 + 2 * c5 * c3 - 2 * c5 * c1)
        ),
        "multinomial-limit-m2": 7 / (32 * pi * rho),
        "periodic-average-a": -(c1 + c3) / 2,
        "periodic-average-mean": 0,
    },
    "IV": {
        "scaling-steps": (-step, 0),
        "first-appearances": (0, 1, 4, 2),
        "scaling-prefactor": 1 / (2 * pi * rho),
        "f-small-rho": (1 - 1 / (2 * D)) / 2,
        "f-large-rho": (1 - 1 / (4 * D)) / 3,
        "f-range-m1": (Q(3, 8), Q(7, 24)),
        "scaling-large-m": 1 / (6 * pi * rho),
    },
    "V": {
        "switchers-per-step": Delta / 2,
        "class-means-m1": (Delta / 8, 3 * Delta / 8, 3 * Delta / 8),
        "poisson-weight-m1": 4 / N**2 * (16 * (Delta / 8) ** 2 + Delta / 8),
        "poisson-numerator-m1": 16
        / N**4
        * (256 * (Delta / 8) ** 4 + 240 * (Delta / 8) ** 3 + 40 * (Delta / 8) ** 2 + Delta / 8),
        "attdelta": (2 * Delta**3 + 15 * Delta**2 + 20 * Delta + 4) / (N**2 * (2 * Delta + 1)),
        "attvar": (7 * (N * G[0]) ** 2 + 7 * (N * G[1]) ** 2 - 8) / (192 * N),
        "m1kinetic": (14 * Delta**3 + 105 * Delta**2 + 132 * Delta + 24)
        / (96 * N * (2 * Delta + 1)),
        "kinetic-large-delta-m1": 7 / (48 * pi * rho),
        "kinetic-small-delta-m1": 1 / (4 * N),
        "lone-agent-strategies": ((1, 2),),
        "positions-per-step-sum": Q(1, 4),
        "m2var": N / 256 * (sum(5 * gap**2 for gap in G) - 16),
        "step-6-formula": 0,
        "b2-b6-b26": (Delta / 2, Delta / 2, 3 * Delta / 32),
        "identical-steps": ((3, 4), (6, 7)),
        "poisson-weight-m2": Delta * weight_m2 / (8 * N**4),
        "m2kinetic": (
            (160 * Delta**5 + 1680 * Delta**4 + 4772 * Delta**3)
            + (Q(272061, 64) * Delta**2 + Q(7583, 8) * Delta + 17)
        )
        / (64 * N * weight_m2),
        "both-sequences-agree": True,
        "kinetic-large-delta-m2": 5 / (32 * pi * rho),
        "kinetic-small-delta-m2": 17 / (128 * N),
        "lowest-variance": 1 / (4 * N),
        "positions-restated": Q(1, 2),
    },
    "VI": {
        "fickle-type-count-m1": 7,
        "mean-types-m1": (Q(25, 4), Q(3, 4)),
        "m1fickle": Q(25, 32) * p(R, 1) + Q(3, 32) * p(R, 3),
        "fickle-type-count-m2": 194,
        "m2fickle": (1121 * p(R, 1) + 373 * p(R, 3) + 55 * p(R, 5) + 3 * p(R, 7)) / 1024,
        "m1scale": Q(7, 8) * step,
        "m2scale": Q(97, 64) * step,
        "m1ficklek": (14 * Delta**2 + 39 * Delta + 8) / (8 * N * (2 * Delta + 1)),
        "fickle-limits-m1": (Q(7, 8) * step, 1 / N),
        "m2ficklek": (
            1552 * Delta**4 + 8170 * Delta**3 + Q(80905, 8) * Delta**2 + 2801 * Delta + 64
        )
        / (32 * N * weight_m2),
        "fickle-limits-m2": (Q(97, 64) * step, 1 / N),
        "fewest-agents-m2": 2,
        "two-agent-example": True,
    },
    "VII": {
        "quadrant-times": (2, 0, 0, 1),
        "time-distribution": (Q(1, 2), Q(1, 4), Q(1, 4)),
        "multinomial-time": Q(3, 4),
        "time-case-a": 3 * x + y + 2,
        "time-case-b": -x - 3 * y - 4,
        "time-case-c": -x + y - 1,
        "time-case-d": y,
        "time-case-e": 0,
        "continuum-times": (-x - 3 * y, -x + y, 3 * x + y),
        "scaling-time": (2 + sp.sqrt(2)) * sp.sqrt(rho),
    },
    "VIII": {
        "multinomial-wealth": Q(5, 8),
        "strategy-wealth": (x + y + 1, -x + y - Q(1, 2), x - y + Q(1, 2), -x - y - 1),
        "wealth-polynomial": x**2 + y**2 + 3 * x / 2 + y / 2 + Q(5, 8),
        "scaling-wealth": pi * rho,
    },
    "IX": {"critical-alpha": 1 / pi, "payoffs-return": True, "nash-single-agent": True},
}

CITED = {"critical-alpha-linear": "0.3374"}

TRANSITION = 0.3  # "around" this α

SIMULATED: dict[str, Any] = {
    "waiting-limit": 0.43,
    "preference-peak-m1": -1,
    "preference-peak-m2": -1,
    "variance-minimum": 0.3,
}


class Erratum(NamedTuple):
    """An erratum says what a misprint should read, where it stands, and why it is wrong."""

    corrected: Any
    where: str
    why: str
    misread: tuple[str, str] = ("", "")  # a piece of the right formula in LaTeX, and as printed


# The audit accepts a misprint only if it derives the correction.
ERRATA = {
    "agents-choosing-1": Erratum(
        N * (1 + A) / 2,
        "The sentence before Eq. (10)",
        "$A$ is the share choosing 1 less the share choosing 0, so the sign is plus. The variance "
        "is unaffected.",
    ),
    "switching-signs": Erratum(
        2,
        "The text after Eq. (14), and Eq. (57)",
        "The paper pairs a preference of $±1$ with $∓2 sgn A$, here and in the text after "
        "Eq. (14). An agent switches when the strategy that she prefers loses, so the signs must "
        "match. Eqs. (13), (14) and (58) have it right.",
        (r"= \pm 2", r"= \mp 2"),
    ),
    "periodic-average-a": Erratum(
        -(c1 + c3) / 4,
        "The remark on attractor (a) of Table I, after Eq. (27)",
        "The period has four steps, not two.",
    ),
    "m2var": Erratum(
        N / 256 * (sum(5 * gap**2 for gap in G) - 16 / N**2),
        "Eq. (47)",
        "The steps are in units of $A$, so the constant needs $1/N²$. Eq. (56) has it.",
    ),
    "step-6-formula": Erratum(
        Delta / 2,
        "Eq. (53)",
        "The last factor subtracts the decision of strategy $a$ from itself, so that it selects no "
        "agent. The second decision must be that of $b$.",
        (r"\xi_{b}^{2} + 2 r'", r"\xi_{a}^{2} + 2 r'"),
    ),
    "identical-steps": Erratum(
        ((2, 3), (7, 0)),
        "The caption of Table IV",
        "It names the wrong steps: those that undo each other are the two at state 3 and the two "
        "at state 0. The table itself is right.",
    ),
    "positions-restated": Erratum(
        Q(1, 4),
        "The text after Eq. (56)",
        "It gives the positions along $A¹$ as half of $NΔA(1) + NΔA(5)$. They lie two apart, so it "
        "is a quarter, as in the text before Eq. (47).",
    ),
    "time-case-c": Erratum(
        -x + y + 1,
        "Case (c) in the text before Eq. (68)",
        "The walk from $x = −2$, $y = −1$ takes 2 steps, not 0.",
    ),
}
