"""These entries serve the linear payoff, an exogenous history, more strategies and other biases."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from mganalytic.catalogue import fickle, variance
from mganalytic.catalogue.entry import (
    NEW,
    SOLVED,
    Biases,
    Derived,
    Entry,
    Failure,
    Reach,
    whole_point,
)
from mganalytic.catalogue.moved_points import moved, past_zero
from mganalytic.game.rules import BIASES, EXOGENOUS, STRATEGIES, Rules
from mganalytic.inputs.limits import MAX_M
from mganalytic.notes import Note
from mganalytic.theory.default import borders

if TYPE_CHECKING:
    from mganalytic.catalogue.question import Question

# The linear payoff


def _cascade(question: "Question") -> Derived:
    from mganalytic.explain.other_games import cascade as words
    from mganalytic.theory.other_games import cascade as theory

    return theory.variance(question.memory, question.point).told_by(words.variance, words.remarks)


def _closer(question: "Question") -> Derived:
    from mganalytic.explain.default import linear_payoff as words
    from mganalytic.theory.default import linear_payoff as theory

    return theory.variance(question.memory, question.point).told_by(words.variance, words.remarks)


def _named_for_larger_part(question: "Question") -> "Question":
    """Return the question in the regime, cascade or mean field, that counts for more here."""
    if borders.cascade(question.memory).at({"N": question.point.N or 0}):
        question = moved(question, *past_zero(question.point))
    share = _closer(question).working.share
    return replace(question, regime="cascade" if share >= 0.5 else "mean-field")


def _mixture(question: "Question", found: Derived, alone: bool) -> Iterator[Note]:
    """Yield a note if the value mixes the cascade with the mean field."""
    from mganalytic.explain.default.linear_payoff import mixture

    if found.working.weight not in (0, 1):
        yield Note("calibrated", mixture(found.working, alone))


_NEXT_TO_ONSET = Failure(
    lambda at: 1 <= at["Delta"] <= 2.5 and (20 * at["alpha"] < 1 or 3 * at["N"] > 4 ** at["m"]),
    "The linear payoff starts to oscillate at $Δ = 2$. Next to that, games differ widely, and this "
    "value can be far from their mean: use simulate.",
)
_QUIET = Failure(
    lambda at: at["Delta"] < 2 and at["m"] < 6 and at["alpha"] < 0.27,
    "Below $Δ = 2$ no state swings, and with so few states the mean field can be far too low: use "
    "simulate.",
)
_AT_REST = Failure(
    lambda at: at["Delta"] <= 2,
    "Up to $Δ = 2$ no state swings, and the cascade leaves out the fluctuations that remain: leave "
    "out --regime for the mean field's value.",
)
_TOO_FEW = Failure(
    lambda at: at["N"] < 0.99 * borders.cascade(int(at["m"])).end,
    "With so few agents for each state the swings drown in fluctuations, and the cascade is too "
    "high: leave out --regime for the closer of this and the mean field.",
)
_CASCADE = Entry(
    variance.VARIANCE,
    "cascade",
    _cascade,
    Reach(0, MAX_M, SOLVED),
    assumes=(
        "Exact as $N → ∞$ at fixed $m$ and $Δ$, with the states starting to swing one at a time. "
        "No constant is fitted.",
    ),
    reads=whole_point,
    games=variance.LINEAR_FIELD.games,
    biases=Biases.NOT_ZERO,
    takes_zero=True,
    dense_up_to=0,
    failures=(_AT_REST, _TOO_FEW, _NEXT_TO_ONSET),
)
# Without a regime, the answer is the closer of the two theories, or a mixture of them.
_CLOSER = [
    replace(
        entry,
        derive=_closer,
        only_by_default=True,
        settle=_named_for_larger_part,
        failures=(variance.FEW_AGENTS, variance.NEAR_TRANSITION, _NEXT_TO_ONSET, _QUIET),
        column="variance:closer",
        provisos=_mixture,
    )
    for entry in (variance.LINEAR_FIELD, _CASCADE)
]

# An exogenous history


def _exogenous(question: "Question") -> Derived:
    from mganalytic.explain.other_games import exogenous_history as words
    from mganalytic.theory.other_games import exogenous_history as theory

    return theory.variance(question.memory).told_by(words.variance)


_SAME_STEPS = (
    "With an exogenous history the steps are as long as in the paper's game, so at large $R$ that "
    "game's variance carries over."
)
# tests/benchmarks/exogenous_fickle.py measures these ratios.
_MORE_FICKLE = (
    "The fickle fraction does not carry over: in games at $m ≤ 4$, an exogenous history makes 1.2 "
    "to 2.2 times as many agents fickle."
)


def _with_same_steps(entry: Entry) -> Entry:
    """Return the entry that gives a result of the paper's game for an exogenous history."""
    return replace(
        entry,
        games=(EXOGENOUS,),
        assumes=(*entry.assumes, _SAME_STEPS),
        cautions=lambda m: [*entry.cautions(m), _MORE_FICKLE] if m <= 4 else entry.cautions(m),
    )


_EXOGENOUS = [
    replace(
        variance.MULTINOMIAL,
        derive=_exogenous,
        reach=Reach(MAX_M, MAX_M),
        games=(EXOGENOUS,),
        source=None,
    ),
    *map(_with_same_steps, (variance.SCALING, variance.KINETIC, variance.CROSSOVER)),
]

# More strategies, and other biases


def _rescaled(question: "Question") -> Derived:
    """Derive the result for the paper's strategies and biases, and carry it over to this game."""
    from mganalytic.explain.other_games import effective_R as words
    from mganalytic.theory.other_games import effective_R as theory

    if not theory.has_steps(question.rules):
        return words.no_steps()
    rules = Rules(question.m, history=question.rules.history)
    papers = replace(question, rules=rules, point=question.effective)
    found = theory.rescaled(papers.entry.derive(papers), question.rules)
    if question.entry.effective:
        return found.told_by(words.rescaled, words.remarks)
    return found.told_by(partial(words.multinomial, label=question.entry.quantity.label))


def _effective_R(question: "Question", found: Derived, alone: bool) -> Iterator[Note]:
    from mganalytic.explain.other_games.effective_R import note

    R = question.effective.approximate().get("R") if alone else None
    yield Note("effective-R", note(question.rules, R))


_MANY_STATES = Failure(
    lambda at: at["alpha"] > (0.07 if at["s"] <= 8 else 0.035),
    "The effective $R$ takes the biases to be much wider than all that the states add to them. "
    "With so few agents for each state they are not, and this value can be far off: use simulate.",
)
_NARROW = Failure(
    lambda at: at["R"] < 30,
    "With more than two strategies and so little diversity, agents tie often, and this value is "
    "too low: use simulate.",
)
_UNEVEN = Failure(
    lambda at: bool(at["uneven"]),
    "The effective $R$ takes your biases to have the shape of the binomial law, as far out as the "
    "game can drift. They do not, and this value can be far off: use simulate.",
)
# Up to m = 3 the default has the law's own chances, and is right for as long as the game stays put.
_UNEVEN_AND_DRIFTING = _UNEVEN._replace(
    applies=lambda at: (
        bool(at["uneven"])
        and not (
            at["m"] <= variance.CROSSOVER.reach.exact and variance.NARROW_START.holds(at["rho"])
        )
    )
)


def _through_effective_R(entry: Entry) -> list[Entry]:
    """Return the entries that give this result for more strategies, and for other biases."""
    same = replace(
        entry,
        derive=_rescaled,
        effective=True,
        source=None,
        credit=lambda m: NEW,
        provisos=_effective_R,
    )
    failures = (_MANY_STATES, *entry.failures)
    return [
        replace(same, games=(STRATEGIES, STRATEGIES | EXOGENOUS), failures=(*failures, _NARROW)),
        replace(
            same,
            games=(BIASES, BIASES | EXOGENOUS),
            failures=(*failures, _UNEVEN_AND_DRIFTING if entry.spans_regimes else _UNEVEN),
            biases=Biases.WHOLE,
        ),
    ]


ENTRIES = [
    _CASCADE,
    *_CLOSER,
    *_EXOGENOUS,
    *(
        replace(
            x,
            derive=_rescaled,
            reach=Reach(x.reach.exact, x.reach.exact),
            games=(BIASES,),
            biases=Biases.WHOLE,
            source=None,
        )
        for x in (variance.MULTINOMIAL, fickle.MULTINOMIAL)
    ),
    *(
        x
        for regime in (variance.SCALING, variance.KINETIC, variance.CROSSOVER)
        for x in _through_effective_R(regime)
    ),
]
