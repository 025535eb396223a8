"""The variance in the scaling regime, and the cells in which its transient starts."""

import sympy as sp

from mganalytic.explain.common import named, rules_step
from mganalytic.explain.labels import VARIANCE
from mganalytic.render.explanation import Step
from mganalytic.render.formula import Equation
from mganalytic.render.text import Math
from mganalytic.theory.derivation import Derivation
from mganalytic.theory.scaling import Hops
from mganalytic.theory.symbols import STEP, rho

LARGE_RHO_ONLY = "This is the law at large ρ; give ρ, or N and R, for a finite ρ."

_START = Equation(Math("Var X", r"\operatorname{Var} X"), sp.pi * rho / 2)


def rectilinear_steps(m: int) -> list[Step]:
    return [
        rules_step(m),
        Step(
            "Let the biases spread wide",
            "At large R every threshold is equally populated, so each step has one length and "
            "moves only the historical component of A.",
            Equation(named("step"), STEP),
        ),
    ]


def cell_steps(m: int) -> list[Step]:
    return [
        *rectilinear_steps(m),
        Step(
            "Divide the phase space into cells one step wide",
            "The winner depends only on the sign of A, so the whole transient depends only on "
            "the starting cells x, the whole parts of Gaussian positions X.",
            _START,
        ),
    ]


def variance(found: Derivation[Hops]) -> list[Step]:
    return [
        *rectilinear_steps(found.working.m),
        Step(
            "Find where each component ends",
            "A component that starts X steps from zero ends hopping between frac X and "
            "frac X − 1, whichever sequence is followed; X is Gaussian.",
            _START,
        ),
        Step(
            "Average the hops over X",
            "The square (frac X − 1/2)² is periodic, and a Gaussian damps each of its Fourier "
            "terms by exp(−π³n²ρ).",
            Equation(Math("f(ρ)", r"f(\rho)"), found.working.mean_square.doit()),
        ),
        Step(
            "Restore the units",
            "σ²/N is N/4 times the squared step times f.",
            Equation(VARIANCE, found.expr),
        ),
    ]
