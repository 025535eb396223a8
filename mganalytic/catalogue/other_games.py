"""The linear payoff, an exogenous history, more strategies and other biases."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from mganalytic.catalogue import fickle, variance
from mganalytic.catalogue.entry import SOLVED, Biases, Entry, Failure, Recipe, Route
from mganalytic.game.rules import BIASES, EXOGENOUS, LINEAR, STRATEGIES, Rules
from mganalytic.inputs.limits import MAX_M
from mganalytic.theory.default import borders

if TYPE_CHECKING:
    from mganalytic.catalogue.request import Request

# The linear payoff


def _cascade(ask: "Request") -> Recipe[Any]:
    from mganalytic.explain.other_games import cascade as words
    from mganalytic.theory.other_games import cascade as theory

    return Recipe(partial(theory.variance, ask.memory, ask.point), words.variance, words.remarks)


def _closer(ask: "Request") -> Recipe[Any]:
    from mganalytic.explain.default import linear_payoff as words
    from mganalytic.theory.default import linear_payoff as theory

    return Recipe(partial(theory.variance, ask.memory, ask.point), words.variance, words.remarks)


_linear = partial(Failure, payoffs=("linear",))
_NEXT_TO_ONSET = _linear(
    lambda at: 1 <= at["Delta"] <= 2.5 and (20 * at["alpha"] < 1 or 3 * at["N"] > 4 ** at["m"]),
    "The linear payoff starts to oscillate at Δ = 2. Next to that, games differ widely, and this "
    "value can be far from their mean: use simulate.",
)
_QUIET = _linear(
    lambda at: at["Delta"] < 2 and at["m"] < 6 and at["alpha"] < 0.27,
    "Below Δ = 2 no state swings, and with so few states the mean field can be far too low: use "
    "simulate.",
)
_AT_REST = _linear(
    lambda at: at["Delta"] <= 2,
    "Up to Δ = 2 no state swings, and the cascade leaves out the fluctuations that remain: leave "
    "out --regime for the mean field's value.",
)
_TOO_FEW = _linear(
    lambda at: at["N"] < 0.99 * borders.cascade(int(at["m"])).end,
    "With so few agents for each state the swings drown in fluctuations, and the cascade is too "
    "high: leave out --regime for the closer of this and the mean field.",
)
_CASCADE = Entry(
    variance.VARIANCE,
    "cascade",
    _cascade,
    (Route(MAX_M, SOLVED),),
    assumes=(
        "Exact as N → ∞ at fixed m and Δ, with the states starting to swing one at a time. No "
        "constant is fitted.",
    ),
    biases=Biases.NOT_ZERO,
    games=(LINEAR, LINEAR | EXOGENOUS),
    takes_zero=True,
    dense_up_to=0,
    failures=(_AT_REST, _TOO_FEW, _NEXT_TO_ONSET),
)
# Without a regime, a result is named for the theory that has the larger part in it.
CLOSER = {
    entry.regime: replace(
        entry,
        recipe=_closer,
        games=_CASCADE.games,
        failures=(variance.FEW_AGENTS, variance.NEAR_TRANSITION, _NEXT_TO_ONSET, _QUIET),
        column="variance:closer",
    )
    for entry in (variance.FIELD, _CASCADE)
}

# An exogenous history


def _exogenous(ask: "Request") -> Recipe[Any]:
    from mganalytic.explain.other_games import exogenous_history as words
    from mganalytic.theory.other_games import exogenous_history as theory

    return Recipe(partial(theory.variance, ask.memory), words.variance)


_SAME_STEPS = "With an exogenous history the steps are as long as in the paper's game."
_EXOGENOUS = [
    replace(
        variance.MULTINOMIAL,
        recipe=_exogenous,
        routes=(Route(MAX_M),),
        games=(EXOGENOUS,),
        source=None,
    ),
    replace(variance.SCALING, games=(EXOGENOUS,), assumes=(*variance.SCALING.assumes, _SAME_STEPS)),
    *(
        replace(x, games=(EXOGENOUS,), assumes=(*x.assumes, _SAME_STEPS), source=None)
        for x in (variance.KINETIC, variance.CROSSOVER)
    ),
]

# More strategies, and other biases


def _in_papers_terms(ask: "Request") -> Recipe[Any]:
    papers = replace(ask, rules=Rules(ask.m, history=ask.rules.history), point=ask.effective)
    return papers.entry.recipe(papers)


def _then(change: Callable[[Any, Any], Any], how: Any, derive: Any, *arguments: Any) -> Any:
    """One derivation after another, as a call whose arguments show what both depend on."""
    return change(derive(*arguments), how)


def _any_law(ask: "Request") -> Recipe[Any]:
    from mganalytic.explain.other_games import effective_R as words
    from mganalytic.theory.other_games import other_biases as theory

    first, narrate, _ = _in_papers_terms(ask)
    return Recipe(
        partial(_then, theory.multinomial, ask.rules.bias, first.func, *first.args),
        partial(words.multinomial, narrate=narrate, label=ask.entry.quantity.label),
    )


def _effective(ask: "Request") -> Recipe[Any]:
    from mganalytic.explain.other_games import effective_R as words
    from mganalytic.theory.other_games import effective_R as theory

    first, narrate, remarks = _in_papers_terms(ask)
    return Recipe(
        partial(_then, theory.rescaled, ask.rules, first.func, *first.args),
        partial(words.rescaled, narrate=narrate),
        lambda found: remarks(found.working.papers),
    )


_MANY_STATES = Failure(
    lambda at: at["alpha"] > 0.07,
    "The effective R takes the biases to be much wider than all that the states add to them. With "
    "so few agents for each state they are not, and this value can be far off: use simulate.",
)
_NARROW = Failure(
    lambda at: at["R"] < 30,
    "With more than two strategies and so little diversity, agents tie often, and this value is "
    "too low: use simulate.",
)
_UNEVEN = Failure(
    lambda at: bool(at["uneven"]) and not variance.NARROW_START.holds(at["rho"]),
    "The effective R takes the chances of the smallest biases to be nearly equal. Yours are not, "
    "and with so few agents at ω = ±1 this value can be far off: use simulate.",
)


def _through_effective_R(entry: Entry) -> list[Entry]:
    same = replace(entry, recipe=_effective, source=None, effective=True)
    failures = (_MANY_STATES, *entry.failures)
    return [
        replace(same, games=(STRATEGIES, STRATEGIES | EXOGENOUS), failures=(*failures, _NARROW)),
        replace(
            same,
            games=(BIASES, BIASES | EXOGENOUS),
            failures=(*failures, _UNEVEN),
            biases=Biases.WHOLE,
        ),
    ]


ENTRIES = [
    _CASCADE,
    *_EXOGENOUS,
    *(
        replace(
            x,
            recipe=_any_law,
            routes=x.routes[:1],
            games=(BIASES,),
            biases=Biases.WHOLE,
            source=None,
        )
        for x in (variance.MULTINOMIAL, fickle.ENTRIES[0])
    ),
    *(
        x
        for regime in (variance.SCALING, variance.KINETIC, variance.CROSSOVER)
        for x in _through_effective_R(regime)
    ),
]
