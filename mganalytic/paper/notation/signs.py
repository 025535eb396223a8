"""Several sections of the paper use these symbols, functions and sums."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from math import prod
from typing import Any

import sympy as sp

from mganalytic.game.strategies import decisions
from mganalytic.paper.notation.formulas import Cases, Meanings, Notation, notation, pm, same
from mganalytic.symbolic.symbols import N, R

a, b, m, r, t, D, mu, nu, lam, omega, theta = sp.symbols("a b m r t D mu nu lambda omega theta")
dots = sp.Symbol(r"\cdots")  # the terms that the paper leaves out, which a check must supply
derived = sp.Symbol("@0")  # the right-hand side of a result, which is never typed in
period = sp.Symbol("period")  # the number of steps in a time average
held = sp.Symbol("held")  # the only pairs that a sum need visit, if a check knows them


def mean_of(terms: Sequence[Any]) -> Any:
    """Return the exact mean of some numbers or expressions."""
    return sp.S(sum(terms)) / len(terms)


def itself(inside: Any) -> Any:
    """Return the argument: the meaning of a bracket, or of an average that a check leaves open."""
    return inside


def always(found: Any) -> Callable[..., Any]:
    """Return the meaning of a function that has one value, whatever its arguments are."""
    return lambda *_: found


frac = notation(r"\frac{#0}{#1}", lambda top, bottom: sp.S(top) / bottom)
rounded = notation(r"\left(#0\right)", itself)
square = notation(r"\left[#0\right]", itself)
curly = notation(r"\left\{#0\right\}", itself)
chain = notation("#0 = #1 = #2", lambda *sides: same(*sides[:2]) and same(*sides[1:]))
both = notation(r"#0 \quad \text{and} \quad #1", lambda *parts: parts)
mean = notation(r"\left\langle #0\right\rangle")
attractor_mean = notation(r"\left\langle #0\right\rangle_{\mathrm{att}}")
poisson_mean = notation(r"\langle #0\rangle_{\mathrm{Poi}}")
angular_mean = notation(r"\int_0^{2\pi} \frac{d\theta}{2\pi} #0")
sgn = notation(r"\operatorname{sgn} #0", lambda x: 1 if x > 0 else -1)
Theta = notation(r"\Theta[#0]", lambda x: 1 if x > 0 else 0)
delta = notation(r"\delta(#0)", lambda n: int(n == 0))

state = notation(r"\mu^*")
sigma = notation(r"\sigma")
xi = notation(r"\xi_{#0}^{#1}")
Omega = notation(r"\Omega_{#0}")
k = notation("k_{#0}")
S = notation("S_{#0#1}")
A = notation("A^{#0}")
dA = notation(r"\Delta A^{#0}")
step_at = notation(r"\Delta A")  # the length of the step at one time
variance = sp.Symbol(r"\frac{\sigma^2}{N}")


def difference(where: Any) -> sp.Expr:
    """Return ξ_a − ξ_b in one state."""
    return xi(a, where) - xi(b, where)


def preference(*time: Any) -> sp.Expr:
    """Return ω + Ω_a − Ω_b, by which an agent prefers strategy a to strategy b."""
    return omega + Omega(a, *time) - Omega(b, *time)


def step_length() -> sp.Expr:
    """Return √(2/πR), the length of a step at large R."""
    return sp.sqrt(frac(2, sp.pi * R))


def strategies(states: int) -> Meanings:
    """Return the meanings of D and of the decisions ξ, for strategies labelled as in Eq. (2)."""
    table = [decisions(label, states) for label in range(2**states)]
    return {D: states, xi: lambda label, where: table[label][where]}


def each(symbol: sp.Symbol, values: Callable[[Meanings], Any]) -> Cases:
    """Return the cases in which one index takes each of its values."""
    return lambda at: ({symbol: one} for one in values(at))


def pairs(at: Meanings) -> Iterator[Meanings]:
    """Yield each pair of strategies a < b."""
    return ({a: x, b: y} for x, y in at.get(held) or combinations(range(2 ** at[D]), 2))


def states_but(*left_out: sp.Symbol, index: sp.Symbol) -> Cases:
    """Return the cases in which an index runs over the states, apart from those left out."""
    return each(index, lambda at: sorted(set(range(at[D])) - {at[x] for x in left_out}))


def _nested(outer: Cases, *inner: Cases) -> Cases:
    if not inner:
        return outer
    return lambda at: (one | rest for one in outer(at) for rest in _nested(*inner)(at))


def sum_over(limits: str, *ranges: Cases) -> Notation:
    """Return a sum over every combination of the ranges, with these limits in LaTeX."""
    return notation(rf"\sum{limits} #0", sum, _nested(*ranges))


def product_over(limits: str, cases: Cases) -> Notation:
    """Return a product over the cases, with these limits in LaTeX."""
    return notation(rf"\prod{limits} #0", prod, cases)


biases = each(omega, lambda at: range(-at[R], at[R] + 1, 2))
both_signs = each(pm, lambda _: (1, -1))
over_pairs = sum_over("_{a<b}", pairs)
over_types = sum_over(r"_{a<b,\omega}", pairs, biases)
over_types_and_signs = sum_over(r"_{a<b,\omega,\pm}", pairs, biases, both_signs)
over_strategies = sum_over("_a", each(a, lambda at: range(2 ** at[D])))
over_states = sum_over(r"_{\mu=0}^{D-1}", states_but(index=mu))
over_r = sum_over(r"_{r=\pm 1}", each(r, lambda _: (1, -1)))
time_mean = notation(r"\langle #0\rangle_t", mean_of, each(t, lambda at: range(at[period])))


def switching(agents: sp.Expr) -> sp.Expr:
    """Return 2/N times a sum over the pairs of strategies: the form of every step's length."""
    return frac(2, N) * over_pairs(agents)


# Secs. V and VI name the two states of m = 1 by signs.
plus, minus, either, opposite = map(sp.Symbol, ("+", "-", r"\pm", r"\mp"))
SIGNED_STATES = [{plus: 1, minus: 0, either: x, opposite: 1 - x} for x in (1, 0)]
