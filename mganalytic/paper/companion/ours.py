"""Part 3 of the companion has our own results, each derived as its command derives it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import sympy as sp

import mganalytic as mg
from mganalytic.explain.arrangements import in_steps
from mganalytic.explain.glossary import meanings
from mganalytic.explain.labels import CRITICAL
from mganalytic.game.rules import Rules
from mganalytic.notes import quiet
from mganalytic.paper import audit
from mganalytic.paper.companion import layout
from mganalytic.paper.tables import table
from mganalytic.render.explanation import Shown, latex_run
from mganalytic.render.formula import Equation, Estimate, math
from mganalytic.render.table import Table
from mganalytic.render.text import Math, to_latex
from mganalytic.symbolic.symbols import rho
from mganalytic.theory import scaling
from mganalytic.theory.other_games.effective_R import effective_R
from mganalytic.theory.transient import shrinking_steps

_EXACT, _APPROXIMATE = "exact", "approximate"
_INTRODUCTION = (
    "These are ours, and the paper's authors are not responsible for them. A result marked exact "
    "is so within the assumptions of its regime. One marked approximate makes a further "
    "approximation. Each command gives the result, and most give the derivation with `--explain`."
)


def _formula(result: Any) -> Equation:
    return Equation(result._question.entry.quantity.label, result._derivation.expr)


def _decimal(result: Any) -> str:
    return f"{float(result):.4f}"


def _item(title: str, mark: str, command: str, *shown: Shown) -> str:
    typed = rf"\par{{\small {to_latex(f'`mganalytic {command}`')}}}"
    return layout.item(title, to_latex(f"ours; {mark}"), f"{latex_run(shown)}\n{typed}")


def _heading(title: str) -> str:
    return rf"\subsection*{{{to_latex(title)}}}"


def waiting_beside(printed: float) -> str:
    """Return a sentence that sets our exact waiting limit beside the paper's simulated one."""
    exact = mg.N * _formula(mg.variance(1, "waiting")).expr
    return (
        f"The paper reads $σ² = {printed}$ from its games, and our exact limit for many agents is "
        f"${exact} = {float(exact):.4f}$."
    )


def _longer_memories() -> Iterator[str]:
    yield _heading("The paper's regimes at longer memories")
    yield _item(
        "Multinomial variance, $m = 3$",
        _EXACT,
        "variance --m 3 --regime multinomial",
        "The counterpart of Eqs. (26) and (27). From $m = 3$ the attractors are not equally "
        "likely, so each is weighted by the number of starts that reach it.",
        _formula(mg.variance(3, "multinomial")),
    )
    fickle = _formula(mg.fickle(3, "scaling"))
    yield _item(
        "Scaling fickle fraction, $m = 3$",
        _EXACT,
        "fickle --m 3 --regime scaling",
        "The counterpart of Eqs. (62) and (63).",
        replace(fickle, arranged=in_steps(fickle.expr)),
    )
    for quantity, name, equations in [
        ("variance", "variance", "(46) and (56)"),
        ("fickle", "fickle fraction", "(64) and (67)"),
    ]:
        yield _item(
            f"Kinetic {name}, $m = 3$",
            _EXACT,
            f"{quantity} --m 3 --regime kinetic",
            f"The counterpart of Eqs. {equations}, by the paper's method, summed over all the "
            "attractor sequences. Like those, it is too low at small $Δ$.",
            _formula(getattr(mg, quantity)(3, "kinetic")),
        )
    rows = [
        [m, *(math(getattr(mg, x)(m, "multinomial").expr) for x in ("convergence", "wealth"))]
        for m in (2, 3)
    ]
    yield _item(
        "Multinomial convergence time and wealth spread",
        _EXACT,
        "convergence --m 3 --regime multinomial",
        "The paper gives these at $m = 1$.",
        Table([Math("m"), Math("τ"), Math("W")], rows),
    )


def _left_open() -> Iterator[str]:
    yield _heading("What the paper leaves open")
    yield _item(
        "Kinetic sampling with every position counted, $m = 2$",
        _EXACT,
        "variance --m 2 --method counted",
        "Eqs. (56) and (67) take two steps along one axis to share a midpoint. Counting the "
        "positions without that assumption mends both of their invalid limits. Neither count is "
        "closer to real games at every $Δ$, since the positions are not quite equally likely.",
        *(_formula(ask(2, method="counted")) for ask in (mg.variance, mg.fickle)),
    )
    yield _item(
        "The waiting limit, $m = 1$",
        "exact, but not proved",
        "variance --m 1 --regime waiting",
        "As $Δ → 0$ the game waits, with $A$ fixed, until the payoffs reach the next agent who can "
        "switch. Weighting each attractor by the chance of ending on it gives the limit that the "
        "paper finds in simulation after Eq. (46). "
        + waiting_beside(audit.read_from_games("waiting-limit")),
        *(_formula(ask(1, "waiting")) for ask in (mg.variance, mg.fickle)),
    )
    f = scaling.f(rho, sp.Symbol("D", positive=True))
    yield _item(
        "The scaling function in closed form",
        _EXACT,
        "variance --m 2 --regime scaling",
        "A Fourier series does the integrals of Eq. (34), at any memory.",
        Equation(Math("f(ρ)"), f.spelled(*f.args)),
    )
    wealth = _formula(mg.wealth(1, "scaling"))
    yield _item(
        "The wealth spread at any $ρ$, $m = 1$",
        _EXACT,
        "wealth --m 1 --regime scaling",
        "This joins the multinomial value to Eq. (70). A starting cell is the first value of a "
        "component of $A$, in steps, rounded down.",
        wealth,
        *meanings(wealth.expr),
    )
    mean = mg.average("G0", 1)
    yield _item(
        "Any attractor average",
        _EXACT,
        "average G0 --m 1",
        "The method of Eqs. (38) and (49) averages any polynomial in the steps and the number of "
        "fickle agents. For example, the mean length of a step of $N·A$ on an attractor at $m = 1$ "
        "is",
        Equation(Math("⟨N ΔA⟩_att"), _formula(mean).expr),
    )
    law: Any = mg.distribution("gap", 1).expr
    (chance, _), n = law.args[0], sp.Symbol("n", positive=True)
    chance = chance.xreplace({x: 2 * n for x in chance.free_symbols if str(x) == "x"})
    yield _item(
        "Whole distributions",
        _EXACT,
        "distribution gap --m 1",
        "The same weight gives the whole law of a step, of $N·A$, and of the number of fickle "
        "agents, to $m = 2$. At $m = 1$, a step on an attractor has the length $2n$ in $N·A$, for "
        "$n = 1$, 2, …, with the chance",
        Equation(Math("P(2n)"), sp.factor_terms(chance)),
    )
    yield _item(
        "Predictability in the scaling regime, $m = 1$",
        _EXACT,
        "predictability --m 1 --regime scaling",
        "A state's two values of $A$ do not average to zero. Let $H$ be $N/4$ times the mean "
        "square, over the states, of that average.",
        _formula(mg.predictability(1, "scaling")),
    )
    yield _item(
        "One curve across the regimes",
        _APPROXIMATE,
        "variance --m 1 --regime crossover",
        "Each regime's formula tends to a limit of the next. So multiply the multinomial result "
        "by each of the others, over that shared limit. A further term makes up the waiting "
        "limit. At $m = 1$:",
        _formula(mg.variance(1, "crossover")),
    )


def _any_memory() -> Iterator[str]:
    yield _heading("Any memory")
    alphas, diversities = [sp.Rational(1, n) for n in (64, 16, 4)], [sp.Rational(1, 4), 1, 4, 16]
    rows = [
        [math(alpha), *(_decimal(mg.variance(alpha=alpha, rho=x)) for x in diversities)]
        for alpha in alphas
    ]
    yield _item(
        "The variance below the transition",
        _APPROXIMATE,
        "variance --alpha 1/16 --rho 1",
        "The game descends a convex function of the payoffs, but its steps are finite, so it "
        "never rests. If it wanders as though at some temperature, four equations fix the "
        "variance for large $N$ and $D$ at a given $α = D/N$, with no fitted constant. They have "
        "no closed solution; here is $σ²/N$.",
        Table([Math("α"), *(Math(f"ρ = {x}") for x in diversities)], rows),
    )
    yield _item(
        "The steps shrink as the complexity grows",
        _APPROXIMATE,
        "critical --method steps",
        "In Eq. (23) the payoffs act as extra biases. If we replace the squared length of the "
        "start by its mean, the step on the attractor follows. It vanishes at the paper's "
        "$α_c = 1/π$, where the convergence time and the wealth diverge.",
        Equation(Math("(ΔA)²"), shrinking_steps.step_squared()),
    )
    yield layout.item(
        "The transition",
        "after Challet, Marsili and Zecchina",
        latex_run(
            [
                "Above the transition diversity does not matter. We derive again the solution of "
                "Phys. Rev. Lett. 84, 1824 (2000), which is exact for the linear payoff with an "
                "exogenous history. That work's $σ²/N$ is four times the paper's.",
                Estimate(CRITICAL, round(mg.critical().value, 12)),
            ]
        ),
    )


def _other_games() -> Iterator[str]:
    yield _heading("Other games")
    onsets = table("cascade", 3).rows
    cascades: dict[int, Any] = {m: mg.variance(m, "cascade") for m in (1, 2, 3)}
    limits = [[m, math(each.limits["Delta -> oo"])] for m, each in cascades.items()]
    yield _item(
        "The linear payoff with many agents",
        "exact as $N → ∞$",
        "variance --m 2 --regime cascade",
        "At fixed $m$ and $Δ$, a component of $A$ either rests at zero or swings from side to "
        "side. The states start to swing one at a time, at values of $Δ$ that do not depend on "
        "$m$. Cascades in this game were reported by Yang, Ting and Wong, arXiv:0706.3122; the "
        "numbers here are ours.",
        Table(
            ["states that swing", *(str(n) for n, _ in onsets)],
            [["from $Δ$", *(f"{x:.5g}" for _, x in onsets)]],
        ),
        "As $Δ → ∞$ each swing is half of the one before, and the variance has these limits.",
        Table([Math("m"), Math("σ²/N")], limits),
    )
    yield _item(
        "An exogenous history, at small $R$",
        _EXACT,
        "variance --m 4 --regime multinomial --history exogenous",
        "If each state is drawn at random, the payoff components are independent, and the "
        "multinomial variance has a closed form at any memory. At $m = 1$ it is Eq. (26) again. At "
        "$m = 4$, with $ψ(n)$ the mean of $c(R + 1 + 2j)^n$, where $j$ counts the heads of $D − 1$ "
        "coins:",
        _formula(mg.variance(4, "multinomial", history="exogenous")),
    )
    yield _item(
        "Any symmetric law of bias, at small $R$",
        _EXACT,
        "variance --m 1 --regime multinomial --bias uniform",
        "With $p(ω)$ the chance of the bias $ω$, and $p(1) > 0$, Eq. (26) becomes",
        _formula(mg.variance(1, "multinomial", bias="uniform")),
    )
    effective = Math("R_eff")
    yield _item(
        "More strategies, or other biases, at large $R$",
        _APPROXIMATE,
        "variance --m 2 --s 3 --N 1023 --rho 1",
        "In the scaling and kinetic regimes a game enters through its mean step alone. So it "
        "acts as the paper's game does at the effective $R$ that gives the same step. For three "
        "strategies, and for any wide law of bias, that is",
        *(Equation(effective, effective_R(rules)) for rules in (Rules(s=3), Rules(bias="uniform"))),
    )


def our_results() -> list[str]:
    """Return the items of Part 3, in LaTeX."""
    with quiet():  # each item says in words where it holds
        return [
            to_latex(_INTRODUCTION),
            *_longer_memories(),
            *_left_open(),
            *_any_memory(),
            *_other_games(),
        ]
