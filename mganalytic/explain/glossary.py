"""What the functions in a formula stand for."""

import sympy as sp

from mganalytic.theory.functions import Unfolding

_MEANINGS = {
    "c": "c(n) = 2^(−n) C(n, n/2).",
    "p": "p(ω) = 2^(−R) C(R, (R − ω)/2) is the probability of the bias ω.",
    "f": "f(ρ) = (1 − 1/D)(1/3 + Σ exp(−π³n²ρ)/(π²n²)) + 1/(4D), summed over n ≥ 1.",
    "V": "V(ρ) = πρ/2 + 1/12 + Σ (2πρ + 1/(π²n²)) exp(−π³n²ρ), summed over n ≥ 1, is the "
    "variance of a starting cell.",
    "tau": "tau(ρ) is the convergence time of the payoff walk, averaged over Gaussian cells.",
}


def meanings(*exprs: sp.Expr) -> list[str]:
    """One sentence for each function in the expressions."""
    return sorted({_MEANINGS[type(x).__name__] for expr in exprs for x in expr.atoms(Unfolding)})
