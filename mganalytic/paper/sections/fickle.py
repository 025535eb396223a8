"""Sec. VI, Eqs. (57) to (67): the fraction of fickle agents."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations, product

import sympy as sp

from mganalytic.game.sequences import winning_bits
from mganalytic.game.strategies import decisions, dot
from mganalytic.game.walk import Attractor
from mganalytic.paper.notation.agents import on_sequence, population, switches
from mganalytic.paper.notation.formulas import Meanings, notation, pm, value
from mganalytic.paper.notation.games import GAMES, moments
from mganalytic.paper.notation.signs import (
    A,
    D,
    Omega,
    a,
    always,
    attractor_mean,
    b,
    both,
    derived,
    difference,
    dots,
    frac,
    itself,
    mu,
    omega,
    poisson_mean,
    preference,
    r,
    sgn,
    sigma,
    square,
    state,
    sum_over,
    t,
    xi,
)
from mganalytic.paper.sections import kinetic_m1, kinetic_m2
from mganalytic.paper.sections.multinomial import reached
from mganalytic.paper.sections.poisson_sets import (
    b_of_one,
    b_of_two,
    choices,
    labels,
    over_two,
    s,
    u,
)
from mganalytic.paper.sections.sampling import flat_measure
from mganalytic.paper.sections.worked import (
    EXAMPLES,
    EXHAUSTIVE,
    SYMBOLIC,
    Check,
    Working,
    assumption,
    define,
    formula,
    holds,
    line,
    passes,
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
_KINETIC = "mganalytic fickle --m 2 --regime kinetic --explain"
_fickle, _shared = sp.Symbol(r"f_{\mathrm{fi}}"), sp.Symbol(r"b_{r_1\cdots r_i}")
_b_of_three = notation("b_{#0#1#2}")
_over_one, _over_three = sum_over("_r", choices(r)), sum_over("_{r<s<u}", choices(r, s, u))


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
    checked=EXHAUSTIVE,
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
    yield Check(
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
    checked=EXHAUSTIVE,
)
def _bias_of_fickle() -> Working:
    yield Step(
        "Remove the sign",
        "The second condition of Eq. (57) says that $±1$ is half of $(ξ_a^μ − ξ_b^μ) sgn A^μ$. The "
        "minority wins, so $sgn A^μ = −(2σ − 1)$. Put this into the first condition, and solve for "
        "$ω$. If the two decisions agree, the answer is even, and no agent has such a bias.",
    )
    yield Check(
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
    checked=EXAMPLES,
)
def _payoffs_along_sequence() -> Working:
    yield Step(
        "Use the winning bit",
        "The minority wins, so bit 1 wins when $A^μ$ is negative. That is, $−sgn A^μ = 2σ − 1$. "
        "Put this into Eq. (5).",
    )
    cases = [at | {a: label} for at in moments() for label in range(2 ** at[D])]
    yield Check(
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
    yield Check(
        "We apply Eq. (58) to every pair of strategies, at every step of every attractor.",
        holds(number, {_fickle: sum(chance * n * p(R, x) for x, n in counts.items())}),
    )


@work(
    60,
    lambda: sp.Eq(_fickle, derived),
    "These are the types of Table V, each weighted by Eq. (3), and averaged over the attractors. "
    "The result is for $R ≪ N$.",
    "mganalytic fickle --m 1 --regime multinomial",
    uses=(3, 58),
    checked=EXHAUSTIVE,
)
def _multinomial_m1() -> Working:
    return _multinomial(60, states=2, table="Table V")


@work(
    61,
    lambda: sp.Eq(_fickle, derived),
    "These are the types of Table VI, each weighted by Eq. (3), and averaged over the attractors. "
    "The result is for $R ≪ N$.",
    "mganalytic fickle --m 2 --regime multinomial",
    uses=(3, 58),
    checked=EXHAUSTIVE,
)
def _multinomial_m2() -> Working:
    return _multinomial(61, states=4, table="Table VI")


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
    yield Check(
        f"SymPy replaces each binomial chance in Eq. ({source}) by its limit.",
        holds(number, {_fickle: right(source, {p: always(STEP)})}),
    )


@work(
    62,
    lambda: sp.Eq(_fickle, derived),
    "This is Eq. (60) at large $R$, where all small biases are equally common. It needs $Δ ≫ 1$.",
    "mganalytic fickle --m 1 --regime scaling",
    uses=(60,),
    checked=SYMBOLIC,
)
def _scaling_m1() -> Working:
    return _scaling(62, source=60)


@work(
    63,
    lambda: sp.Eq(_fickle, derived),
    "This is Eq. (61) at large $R$, where all small biases are equally common. It needs $Δ ≫ 1$.",
    "mganalytic fickle --m 2 --regime scaling",
    uses=(61,),
    checked=SYMBOLIC,
)
def _scaling_m2() -> Working:
    return _scaling(63, source=61)


@work(
    64,
    lambda: sp.Eq(_fickle, derived),
    "This is the attractor average of the three groups of Eq. (40) together, divided by $N$, for "
    "$ρ ~ N$. It takes the steps to be Poisson and all positions to be equally likely. It is too "
    "low at small $Δ$, where the game waits.",
    "mganalytic fickle --m 1 --regime kinetic",
    uses=(40, 41),
    checked=SYMBOLIC,
)
def _kinetic_m1() -> Working:
    at = kinetic_m1.poisson_meanings()
    yield flat_measure()
    top = at[poisson_mean](kinetic_m1.without_chances() * sum(kinetic_m1.GROUPS))
    yield Step(
        "Weight the number of fickle agents",
        "The fickle agents are the three groups of Eq. (40) together. Put their number into that "
        "sum. A Poisson count $n$ with the mean $x$ has $⟨n²⟩ = x² + x$ and "
        "$⟨n³⟩ = x³ + 3x² + x$, so",
        line(poisson_mean(sp.Symbol(r"(a_0+a_++a_-) \Delta A^+ \Delta A^-")), sp.factor(top)),
        "Divide by the mean weight, Eq. (41), and by the $N$ agents.",
    )
    yield Check(
        "SymPy replaces each power of a group by its Poisson moment, and takes the ratio.",
        holds(64, {_fickle: top / right(41, {}) / N}),
    )


@work(
    65,
    lambda: sp.Eq(
        _fickle,
        frac(1, N)
        * attractor_mean(
            _over_one(b_of_one(r))
            - over_two(b_of_two(r, s))
            + _over_three(_b_of_three(r, s, u))
            - dots
        ),
    ),
    "Inclusion and exclusion count each agent once, however many steps she switches at. Here each "
    "$b$ is the actual number of agents common to its steps, and not their mean.",
    _KINETIC,
    uses=(),
    checked=EXHAUSTIVE,
)
def _fickle_as_union() -> Working:
    yield Step(
        "Count one agent",
        "Suppose that she switches at $n$ of the steps. The first sum counts her $n$ times, the "
        "second $C(n, 2)$ times, the third $C(n, 3)$ times, and so on. By the binomial theorem the "
        "alternating sum is $1 − (1 − 1)^n$. That is 1 if she is fickle, and 0 if she is not.",
    )

    def counts_once(own: frozenset[int]) -> bool:
        def common(*times: int) -> int:
            return int(own.issuperset(times))

        rest = sum((-1) ** n * common(*x) for n in range(4, 9) for x in combinations(range(8), n))
        at = dict.fromkeys((b_of_one, b_of_two, _b_of_three), common) | {labels: range(8)}
        return holds(65, at | {dots: rest, attractor_mean: itself, _fickle: int(bool(own)) / N})

    yield Check(
        "We evaluate the sums for one agent of every fickle type at $m = 2$, and for an agent who "
        "never switches.",
        all(map(counts_once, {frozenset[int](), *switches(result(8)).values()})),
    )


define(
    66,
    lambda: sp.Eq(
        attractor_mean(_shared),
        frac(poisson_mean(kinetic_m2.weight() * _shared), poisson_mean(kinetic_m2.weight())),
    ),
    "Each term of Eq. (65) is averaged with the weight of Eq. (48).",
    _KINETIC,
)


@work(
    67,
    lambda: sp.Eq(_fickle, derived),
    "This is Eq. (65) worked out, for $ρ ~ N$. It takes the steps to be Poisson, all positions to "
    "be equally likely, and two steps along one axis to share a midpoint. It is too low at small "
    "$Δ$, and its limit as $Δ → 0$ is invalid, as the paper says.",
    "mganalytic fickle --m 2 --regime kinetic",
    uses=(3, 8, 49, 65, 66),
    checked=SYMBOLIC,
)
def _kinetic_m2() -> Working:
    counts, F = kinetic_m2.gap_counts(), sp.Symbol("F")
    yield kinetic_m2.shared_midpoint()
    yield assumption(
        "Every position at which an attractor can lie is equally likely; we call this the flat "
        "measure. Eq. (66) then weights an attractor by the product of its gaps. That equation is "
        "linear, so we may apply it to the whole sum in Eq. (65) at once. Let $F$ be that sum, the "
        "number of fickle agents."
    )
    yield kinetic_m2.classes_of_agents()
    yield kinetic_m2.mean_of_weight()
    yield Step(
        "Put in the fickle agents",
        "An agent of any class adds 1 to $F$. So $F$ leaves the cumulant of any group of gaps "
        f"unchanged, and alone it has $κ(F) = {math(counts.cumulant(4))}$. The 52 ways to divide "
        "five factors into groups give",
        line(
            r"\langle F G_0 G_1 G_2 G_3\rangle_{\mathrm{Poi}}",
            kinetic_m2.over_integers(counts.moment(0, 1, 2, 3, 4)),
        ),
        "Divide by $Z$, and by the $N$ agents.",
    )
    average = right(66, kinetic_m2.gap_meanings(F) | {_shared: F})
    yield Check(
        "SymPy evaluates Eq. (49) for these classes, and takes the ratio in Eq. (66).",
        holds(67, {_fickle: average / N}) and passes(65),
    )
