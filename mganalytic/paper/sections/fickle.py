"""Eqs. (57) to (63) of Sec. VI give the fickle agents in the multinomial and scaling regimes."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache, partial
from itertools import combinations, product

import sympy as sp

from mganalytic.game.sequences import winning_bits
from mganalytic.game.strategies import decisions, dot
from mganalytic.game.walk import Attractor
from mganalytic.paper.notation.agents import on_sequence, population, switches
from mganalytic.paper.notation.formulas import Meanings, pm, value
from mganalytic.paper.notation.games import GAMES, moments
from mganalytic.paper.notation.signs import (
    A,
    D,
    Omega,
    a,
    always,
    b,
    both,
    derived,
    difference,
    frac,
    itself,
    mu,
    omega,
    preference,
    sgn,
    sigma,
    square,
    state,
    t,
    xi,
)
from mganalytic.paper.sections.multinomial import reached
from mganalytic.paper.sections.worked import (
    Verification,
    Working,
    assumption,
    formula,
    holds,
    line,
    result,
    right,
    work,
)
from mganalytic.render.explanation import Step
from mganalytic.render.formula import latex, math
from mganalytic.render.table import Table
from mganalytic.render.text import Math
from mganalytic.symbolic.binomials import p
from mganalytic.symbolic.symbols import STEP, N, R

_COUNTED = "mganalytic fickle --m 1 --regime multinomial --explain"
fickle_fraction = sp.Symbol(r"f_{\mathrm{fi}}")


def _types_and_steps() -> Iterator[tuple[Meanings, bool]]:
    """Yield the meanings for each type of agent at each step at m = 1, and whether she switches."""
    for time, pair, bias in product(range(4), combinations(range(4), 2), range(-5, 6, 2)):
        at = on_sequence(result(7), time) | {a: pair[0], b: pair[1], omega: bias}
        yield at, time in switches(result(7)).get((*pair, bias), ())


def _is_fickle(at: Meanings) -> bool:
    return any(all(value(formula(57), at | {pm: sign})) for sign in (1, -1))


@work(
    57,
    lambda: both(sp.Eq(preference(t), pm), sp.Eq(difference(mu), pm * 2 * sgn(A(mu, t)))),
    "An agent is fickle if, at some step of the attractor, she prefers by one point the strategy "
    "that is about to lose.",
    _COUNTED,
    uses=(13,),
    checked="exhaustive",
)
def _who_is_fickle() -> Working:
    yield Step(
        "Read the two conditions",
        "A term of Eq. (13) is not zero only if the arguments of both its factors $δ$ vanish. Then "
        "the preference is $∓1$, and $ξ_a^μ − ξ_b^μ$ is $∓2 sgn A^μ$. The two signs go together, "
        "and we may call them both $±$.",
    )
    steps = [right(13, on_sequence(result(7), time) | {R: 5}) for time in range(4)]
    cases = list(_types_and_steps())
    yield Verification(
        "For every type of agent at each step of the sequence at $m = 1$, the conditions hold just "
        "when she changes strategy. The types that they select are the terms of Eq. (13).",
        all(_is_fickle(at) == switching for at, switching in cases)
        and all(steps[at[t]].has(population(at[a], at[b], at[omega])) == x for at, x in cases),
    )


@work(
    58,
    lambda: sp.Eq(
        omega,
        -Omega(a, t) + Omega(b, t) - frac(1, 2) * (2 * sigma(t) - 1) * difference(state(t)),
    ),
    "This is the condition of Eq. (57), solved for the bias and written with the winning bit. It "
    "applies to the pairs whose decisions differ in the historical state.",
    _COUNTED,
    uses=(57,),
    checked="exhaustive",
)
def _bias_of_fickle() -> Working:
    yield Step(
        "Remove the sign",
        "The second condition of Eq. (57) says that $±1$ is half of $(ξ_a^μ − ξ_b^μ) sgn A^μ$. The "
        "minority wins, so $sgn A^μ = −(2σ − 1)$. Put this into the first condition, and solve for "
        "$ω$. If the two decisions agree, the answer is even, and no agent has such a bias.",
    )
    yield Verification(
        "For every type of agent at each step of the sequence at $m = 1$, this holds just when "
        "Eq. (57) does.",
        all(holds(58, at) == _is_fickle(at) for at, _ in _types_and_steps()),
    )


@work(
    59,
    lambda: sp.Eq(Omega(a, t + 1), Omega(a, t) + xi(a, state(t)) * square(2 * sigma(t) - 1)),
    "This is Eq. (5) with the winning bit in place of the sign of $A$. So the sequence alone fixes "
    "the payoffs, and with them the fickle types of Tables V and VI.",
    _COUNTED,
    uses=(5,),
    checked="examples",
)
def _payoffs_along_sequence() -> Working:
    yield Step(
        "Use the winning bit",
        "The minority wins, so bit 1 wins when $A^μ$ is negative. That is, $−sgn A^μ = 2σ − 1$. "
        "Put this into Eq. (5).",
    )
    cases = [at | {a: label} for at in moments() for label in range(2 ** at[D])]
    yield Verification(
        f"{GAMES} At each step, Eqs. (5) and (59) both give the new payoff of every strategy.",
        all(holds(59, at) and holds(5, at) for at in cases),
    )


def _types_by_bias(attractors: Iterable[Attractor]) -> Counter[int]:
    """Return the number of fickle types with each |ω|, summed over these attractors."""

    @cache
    def bias(lead: int, first: int, second: int, bit: int) -> int:
        pair = {Omega: lambda x, _: lead * (x == a), xi: lambda x, _: first if x == a else second}
        return int(right(58, pair | {sigma: always(bit), state: itself}))

    found: Counter[int] = Counter()
    for attractor in attractors:
        sequence, states = attractor.sequence, len(attractor.cells)
        table = [decisions(label, states) for label in range(2**states)]
        payoffs = [[dot(x, own) for own in table] for x in attractor.payoffs()]
        types = {
            (x, y, bias(now[x] - now[y], table[x][where], table[y][where], bit))
            for now, where, bit in zip(payoffs, sequence, winning_bits(sequence), strict=True)
            for x, y in combinations(range(2**states), 2)
            if table[x][where] != table[y][where]
        }
        found.update(abs(kind[2]) for kind in types)
    return found


def _multinomial(number: int, states: int, table: str) -> Working:
    attractors = list(reached(states).elements())
    yield assumption(
        "$R$ is much less than $N$, so the game ends on an attractor of the multinomial regime, "
        "and each type of agent has its mean size. Every orthant and first state is equally "
        "likely."
    )
    counts = {x: sp.Rational(n, len(attractors)) for x, n in _types_by_bias(attractors).items()}
    sizes = sorted(counts)
    yield Step(
        "Count the types",
        "On each attractor, Eq. (58) gives a bias for every step and every pair of strategies that "
        f"differ in the historical state. Count each type once, as {table} does. The biases $ω$ "
        "and $−ω$ are equally likely, so take them together, and average over the attractors.",
        Table([Math("|ω|"), "mean number of types"], [[x, math(counts[x])] for x in sizes]),
    )
    chance = right(3, {D: states, sp.binomial: always(2**R)}) / N
    yield Step(
        "Weight the types",
        f"By Eq. (3), the share of the agents who have one type is {chance} times "
        "$2^(−R) C(R, (R − ω)/2)$. Multiply each count by that share, and add.",
    )
    yield Verification(
        "We apply Eq. (58) to every pair of strategies, at every step of every attractor.",
        holds(number, {fickle_fraction: sum(chance * n * p(R, x) for x, n in counts.items())}),
    )


for _number, _m, _table in [(60, 1, "Table V"), (61, 2, "Table VI")]:
    work(
        _number,
        lambda: sp.Eq(fickle_fraction, derived),
        f"These are the types of {_table}, each weighted by Eq. (3), and averaged over the "
        "attractors. The result is for $R ≪ N$.",
        f"mganalytic fickle --m {_m} --regime multinomial",
        uses=(3, 58),
        checked="exhaustive",
    )(partial(_multinomial, _number, 2**_m, _table))


def _scaling(number: int, source: int) -> Working:
    yield assumption(
        "$R$ is large, so by Stirling's formula every small bias has the same chance, $√(2/(πR))$. "
        "Many agents still switch at each step, which needs $Δ ≫ 1$."
    )
    terms = sp.expand(result(source), func=False)
    shares = [terms.coeff(x) for x in sorted(terms.atoms(p), key=lambda x: x.args[1])]
    yield Step(
        "Add the coefficients",
        f"Every term of Eq. ({source}) now has that factor, so only their sum matters:",
        line(" + ".join(map(latex, shares)), sum(shares)),
    )
    yield Verification(
        f"SymPy replaces each binomial chance in Eq. ({source}) by its limit.",
        holds(number, {fickle_fraction: right(source, {p: always(STEP)})}),
    )


for _number, _m, _source in [(62, 1, 60), (63, 2, 61)]:
    work(
        _number,
        lambda: sp.Eq(fickle_fraction, derived),
        f"This is Eq. ({_source}) at large $R$, where all small biases are equally common. It "
        "needs $Δ ≫ 1$.",
        f"mganalytic fickle --m {_m} --regime scaling",
        uses=(_source,),
        checked="symbolic",
    )(partial(_scaling, _number, _source))
