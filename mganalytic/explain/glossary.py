"""The glossary says what each symbol in a formula stands for."""

from collections.abc import Iterable
from typing import NamedTuple

import sympy as sp


class Meaning(NamedTuple):
    """A `symbol` is defined by a `text`, which in turn `uses` other entries."""

    symbol: str
    text: str
    uses: tuple[str, ...] = ()


# Keyed by a quantity's label, or by the name of a SymPy symbol or function; in the order shown.
MEANINGS = {
    "σ²/N": Meaning("$σ²$", "the variance over time of the number of agents who choose 1", ("N",)),
    "f_fi": Meaning("$f_fi$", "the fraction of agents who keep switching strategy"),
    "τ": Meaning("$τ$", "the number of steps before the game starts to repeat itself"),
    "τ_r": Meaning(
        "$τ_r$", "the number of steps until both bits have won in every state, less $2D$", ("D",)
    ),
    "W": Meaning("$W$", "the variance of wealth among agents who hold two copies of one strategy"),
    "H": Meaning(
        "$H$", "$N/4$ times the mean square, over states, of the average $A$ in each", ("N", "A")
    ),
    "α_c": Meaning("$α_c$", "the value of $D/N$ above which the game is predictable", ("N", "D")),
    "A": Meaning("$A$", "the fraction who would choose 1 less those who would choose 0, by state"),
    "ΔA": Meaning("$ΔA$", "the change of $A$ in one step", ("A",)),
    "k": Meaning("$k$", "the wins less the losses of decision 1 in each state"),
    "N": Meaning("$N$", "the number of agents"),
    "m": Meaning("$m$", "the memory"),
    "D": Meaning("$D = 2^m$", "the number of states", ("m",)),
    "R": Meaning("$R$", "the number of random points that bias an agent's strategies"),
    "rho": Meaning("$ρ = R/N$", "the diversity", ("N", "R")),
    "Delta": Meaning("$Δ = N √(2/(πR))$", "the kinetic step size", ("N", "R")),
    "alpha": Meaning("$α = D/N$", "the complexity", ("N", "D")),
    "c": Meaning("$c(n) = 2^(−n) C(n, n/2)$", "the chance that $n$ coin tosses split evenly"),
    "p": Meaning("$p(ω) = 2^(−R) C(R, (R − ω)/2)$", "the chance of the bias $ω$", ("R",)),
    "f": Meaning(
        "$f(ρ) = (1 − 1/D)(1/3 + Σ exp(−π³n²ρ)/(π²n²)) + 1/(4D)$, summed over $n ≥ 1$,",
        "the paper's Eq. (33)",
        ("rho", "D"),
    ),
    "V": Meaning(
        "$V(ρ) = πρ/2 + 1/12 + Σ (2πρ + 1/(π²n²)) exp(−π³n²ρ)$, summed over $n ≥ 1$,",
        "the variance of a starting cell",
        ("rho",),
    ),
    "tau": Meaning("$tau(ρ)$", "the mean of $τ$ over Gaussian starting cells", ("rho",)),
    "mean_field": Meaning(
        "$M(α, ρ)$", "the solution for $σ²/N$ of the mean-field equations", ("alpha", "rho")
    ),
    "mean_field_linear": Meaning(
        "$L(α, ρ/N)$",
        "the solution for $σ²/N$ of the linear payoff's mean-field equations",
        ("alpha", "rho"),
    ),
    "parity_factor": Meaning(
        "$J(α, ρ, D)$",
        "the factor by which $σ²$ rises because all states are visited nearly equally often",
        ("alpha", "rho"),
    ),
    "z": Meaning(
        "$z(α)$", "the root of $α = 2z² − z √(2/π) exp(−z²/2) + (1 − z²) erf(z/√2)$", ("alpha",)
    ),
    "fickle_share": Meaning("$E(α) = erf(z(α)/√2)$", "the share of fickle agents", ("z",)),
    "swing_squares": Meaning(
        "$Y(Δ, D)$",
        "the sum of $A²$ over the states that swing from side to side",
        ("Delta", "D", "A"),
    ),
    "mean_c": Meaning(
        "$ψ(n)$",
        "the mean of $c(R + 1 + 2j)^n$, where $j$ counts the heads of $D − 1$ coins",
        ("c", "R", "D"),
    ),
    "gaussian_p": Meaning(
        "$p(ω)$", "the chance that a Gaussian of variance $R$ is within 1 of $ω$", ("R",)
    ),
    "uniform_p": Meaning(
        "$p(ω)$",
        "$1/n$ for $|ω| < n$ and otherwise 0, $n$ being the even number nearest to $√(3R + 1)$",
        ("R",),
    ),
    "greatest_gaussian": Meaning("$e(s)$", "the mean of the greatest of $s$ unit Gaussians"),
    "erfinv": Meaning("$erfinv(α)$", "the inverse of $erf$", ("alpha",)),
    "n": Meaning("$n$", "summed from 1 to $∞$"),
    "x": Meaning(
        "each of $x0$, $x1$, …",
        "a state's starting cell: its first $A$, in steps, rounded down",
        ("A",),
    ),
}


def names_in(expr: sp.Basic) -> set[str]:
    """Return the glossary's keys for the symbols and functions of a formula."""
    symbols = {str(symbol).rstrip("0123456789") for symbol in expr.atoms(sp.Symbol)}
    return symbols | {type(call).__name__ for call in expr.atoms(sp.Function)}


def meanings(*exprs: sp.Basic, also: Iterable[str] = ()) -> list[str]:
    """Return the one line that says what the symbols are, or none if there are no symbols.

    >>> meanings(1 / sp.Symbol("N"), also=["m"])
    ['Here $N$ is the number of agents; $m$ is the memory.']
    """
    wanted = [name for name in set(also).union(*map(names_in, exprs)) if name in MEANINGS]
    for name in wanted:
        wanted += (used for used in MEANINGS[name].uses if used not in wanted)
    said = [f"{x.symbol} is {x.text}" for name, x in MEANINGS.items() if name in wanted]
    return [f"Here {'; '.join(said)}."] if said else []
