"""Secs. VI to VIII, Eqs. (57) to (70): fickle agents, the convergence time and the wealth."""

from mganalytic.paper.numbering.entry import DEFINITION, result, step
from mganalytic.paper.numbering.kinetic import ASSUMES, WEIGHT

_COUNTED = ("fickle", 1, "multinomial")
_KINETIC = ("fickle", 2, "kinetic")
_TIME = ("convergence", 1, "scaling")
_SHARED = r"b_{r_1\cdots r_i}"

ENTRIES = [
    step(
        57,
        "Which agents are fickle",
        r"\omega+\Omega_a(t)-\Omega_b(t) = \pm 1 \quad \text{and} \quad \xi_a^\mu-\xi_b^\mu "
        r"= @0 \sgn A^\mu(t)",
        "An agent is fickle if, at some step of the attractor, she prefers by one point the "
        "strategy that is about to lose.",
        _COUNTED,
        "switching-signs",
    ),
    step(
        58,
        "The bias of a fickle agent",
        r"\omega = -\Omega_a(t)+\Omega_b(t) - \frac{1}{2} (2\sigma(t)-1) "
        r"(\xi_a^{\mu^*(t)}-\xi_b^{\mu^*(t)})",
        "The same condition, solved for the bias and written with the winning bit σ.",
        _COUNTED,
    ),
    step(
        59,
        "The payoffs along a sequence",
        r"\Omega_a(t+1) = \Omega_a(t) + \xi_a^{\mu^*(t)} [2\sigma(t)-1]",
        "Eq. (5) with the winning bit in place of the sign of A, so that the sequence alone "
        "fixes the fickle types of Tables V and VI.",
        _COUNTED,
    ),
    result(
        60,
        "Multinomial fickle fraction, m = 1",
        r"\fickle",
        "The types of Table V, each weighted by Eq. (3), averaged over the attractors. It is for "
        "R ≪ N.",
        "m1fickle",
        _COUNTED,
    ),
    result(
        61,
        "Multinomial fickle fraction, m = 2",
        r"\fickle",
        "The types of Table VI, each weighted by Eq. (3), averaged over the attractors. It is "
        "for R ≪ N.",
        "m2fickle",
        ("fickle", 2, "multinomial"),
    ),
    result(
        62,
        "Scaling fickle fraction, m = 1",
        r"\fickle",
        "Eq. (60) at large R, where all small biases are equally common. It needs Δ ≫ 1.",
        "m1scale",
        ("fickle", 1, "scaling"),
    ),
    result(
        63,
        "Scaling fickle fraction, m = 2",
        r"\fickle",
        "Eq. (61) at large R. It needs Δ ≫ 1.",
        "m2scale",
        ("fickle", 2, "scaling"),
    ),
    result(
        64,
        "Kinetic fickle fraction, m = 1",
        r"\fickle",
        "The attractor average of the three groups of Eq. (40) together, over N, for ρ ~ N. "
        f"{ASSUMES}",
        "m1ficklek",
        ("fickle", 1, "kinetic"),
    ),
    step(
        65,
        "The fickle agents as a union",
        r"\fickle = \frac{1}{N} \left\langle\sum_r b_r - \sum_{r<s} b_{rs} + "
        r"\sum_{r<s<u} b_{rsu} - \cdots\right\rangle\att",
        "Inclusion and exclusion count each agent once, at however many steps she switches.",
        _KINETIC,
    ),
    step(
        66,
        "The attractor average of shared agents",
        rf"\langle {_SHARED}\rangle\att = \frac{{\langle{WEIGHT} "
        rf"\, {_SHARED}\rangle\Poi}}{{\langle{WEIGHT}\rangle\Poi}}",
        "Each term of Eq. (65) has the weight of Eq. (48).",
        _KINETIC,
        kind=DEFINITION,
    ),
    result(
        67,
        "Kinetic fickle fraction, m = 2",
        r"\fickle",
        f"Eq. (65) worked out, for ρ ~ N. {ASSUMES} Its limit as Δ → 0 is invalid, as the paper "
        "says.",
        "m2ficklek",
        _KINETIC,
    ),
    step(
        68,
        "The convergence time as an integral",
        r"\tau = \sqrt{\frac{\pi R}{2N}} \left\{\int_0^\infty Dx \int_{-x}^\infty Dy (@2) + "
        r"\int_{-\infty}^0 Dy \int_{-\infty}^{-y} Dx (@0) + \int_{-\infty}^0 Dx "
        r"\int_0^\infty Dy (@1)\right\}",
        "Far from the origin, the time is linear in the starting position within each of three "
        "sectors; the three forms are derived here. The measures D are those of unit Gaussians.",
        _TIME,
        "continuum-times",
    ),
    result(
        69,
        "Convergence time at large ρ, m = 1",
        r"\tau",
        "The value of Eq. (68): the mean number of steps before the game reaches its attractor, "
        "for ρ ≫ 1.",
        "scaling-time",
        _TIME,
    ),
    result(
        70,
        "Wealth spread at large ρ, m = 1",
        r"W = \frac{\pi R}{2N} \int Dx \int Dy (x^2+y^2)",
        "The variance of wealth among agents who hold one strategy twice, for ρ ≫ 1. It is the "
        "mean square number of steps from the start to the origin.",
        "scaling-wealth",
        ("wealth", 1, "scaling"),
    ),
]
