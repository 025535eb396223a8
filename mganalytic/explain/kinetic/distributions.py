"""These steps explain the law of a gap, of the number of fickle agents, or of the attendance."""

from typing import NamedTuple

import sympy as sp

from mganalytic.explain.kinetic import gaps, polynomials
from mganalytic.explain.shared_steps import indexed
from mganalytic.game.sequences import count_sequences
from mganalytic.render.explanation import Shown, Step
from mganalytic.render.formula import Equation, inline, math
from mganalytic.render.table import Table
from mganalytic.render.text import Math
from mganalytic.theory.derivation import Sequences
from mganalytic.theory.kinetic.distributions import Attendance, Law

_POISSON, _TAIL = sp.symbols("q r")
_N_A = Math("N·A")
_ATTENDANCE = "the number of agents who choose 1, less the number who choose 0"


class Subject(NamedTuple):
    """The distributed quantity has a `name` for titles, a `symbol`, and what that `means`."""

    name: str
    symbol: Math
    means: str


def subject(quantity: str, state: int | None) -> Subject:
    """Return the words for a distributed quantity, in one state or in all."""
    if quantity == "fickle":
        return Subject("the number of fickle agents", Math("F"), polynomials.MEANINGS["F"])
    if quantity == "gap":
        means = polynomials.MEANINGS["G"].replace("$μ$", str(state))
        return Subject(f"the gap of state {state}", indexed("G", str(state)), means)
    where = "" if state is None else f" in state {state}"
    return Subject(f"the attendance{where}", _N_A, _ATTENDANCE)


def formula(law: Law, symbol: Math) -> list[Shown]:
    """Return a sentence that defines the letters, and then the law."""
    mean = inline(law.count.mean)
    poisson = f"Let $q = λ^n exp(−λ)/n!$ be the Poisson chance of $n$ at the mean $λ = {mean}$"
    if isinstance(law, Attendance):
        tail = "and let $r$ be the chance of more than $n$"
        words = f"{poisson}, {tail}. Then for $x = ±(2n + 1)$ and $n = 0, 1, …$,"
        return [words, _summed(law, symbol)]
    label = _chance(symbol, "n" if law.unit == 1 else f"{law.unit}n")
    return [f"{poisson}. Then for $n = 1, 2, …$,", Equation(label, law.count.tilt * _POISSON)]


def _summed(law: Attendance, symbol: Math) -> Equation:
    """Return the law of the attendance, in the Poisson chance q and its tail r."""
    return Equation(_chance(symbol, "x"), law.summed(_POISSON, _TAIL))


def _spread(law: Attendance) -> Step:
    """Return the step that leads from the law of a gap to the law of the attendance."""
    return Step(
        "Spread each gap over its positions",
        "Given a gap $G$, the positive value of $N·A$ is equally likely to be $1, 3, …, G − 1$, "
        "and the negative one is $G$ less. So each odd number smaller in size than $G$ has the "
        "chance $1/G$. Let $u$ be the chance of $G = 2n$, divided by $2n$.",
        Equation(Math("u"), law.term * _POISSON),
        "Let $x = ±(2n + 1)$ be a value of $N·A$. Its chance is the sum of $u$ over every greater "
        "$n$. Let $r$ be the Poisson chance of more than $n$. Since $n q$ is $λ$ times the chance "
        "of $n − 1$, the sum is a multiple of $r$ plus a multiple of $q$.",
        _summed(law, _N_A),
    )


def _chance(symbol: Math, value: str) -> Math:
    return Math(
        f"Pr({symbol} = {value})",
    )


def steps(law: Law, m: int, state: int | None) -> list[Step]:
    """Return the steps to a law, in one `state` or in all."""
    count, sequences = law.count, Sequences.listed(m, count_sequences(m))
    counted = "the number of fickle agents" if law.unit == 1 else f"half the gap of state {state}"
    if law.unit == 2 and state is None:
        counted = "half the gap of a state picked at random, since all are visited equally often"
    rows = [[j, math(x)] for j, x in enumerate(count.extra) if x != 0]
    return [
        *gaps.opening_steps(m, "counted", sequences),
        Step(
            "Mark the agents who are counted",
            f"Let $K$ be {counted}. It counts the agents of certain classes, one each. Let $λ$ be "
            "its mean without the weight, and let $z$ be any number.",
            Equation(Math("λ"), count.mean),
            "Multiplying a Poisson probability by $z^K$ is the same as multiplying the means of "
            "those classes by $z$, and the whole by $exp(λ(z − 1))$. So $⟨z^K ΠG⟩_Poi$ is that "
            "factor times $⟨ΠG⟩_Poi$ with the changed means, which Eq. (49) gives as a polynomial "
            "in $z$. Let $j$ be a power of $z$, and let $w$ be its coefficient.",
            Table(["$j$", "$w$"], rows),
            Equation(gaps.WEIGHT, count.weight),
        ),
        Step(
            "Read off the law",
            "The factor $exp(λ(z − 1))$ belongs to a Poisson number. So on the attractors $K$ is a "
            "Poisson number of mean $λ$, plus $j$ with the chance $w/⟨ΠG⟩_Poi$. Let $n$ be a value "
            "of $K$, and let $q = λ^n exp(−λ)/n!$ be its Poisson chance. The Poisson chance of "
            "$n − j$ is $q n(n − 1)…(n − j + 1)/λ^j$. Let $Pr( )$ be a chance on the attractors, "
            "and sum over $j$.",
            Equation(_chance(Math("K"), "n"), count.tilt * _POISSON),
        ),
        *([_spread(law)] if isinstance(law, Attendance) else []),
    ]
