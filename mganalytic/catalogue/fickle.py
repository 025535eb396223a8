"""The fickle fraction. It has the variance's range and assumptions, regime by regime."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from mganalytic.catalogue import variance
from mganalytic.catalogue.entry import SAMPLED, Biases, Entry, Recipe, RecipeFor, Route, Source
from mganalytic.explain import labels
from mganalytic.game.rules import EXOGENOUS, LINEAR, PAPERS

if TYPE_CHECKING:
    from mganalytic.catalogue.request import Request

FICKLE = replace(
    variance.VARIANCE,
    name="fickle",
    title="Fraction of fickle agents",
    label=labels.FICKLE,
    summary="The fraction of fickle agents.",
    example="--m 2 --regime multinomial --R 3",
    possible=lambda N: (1 / N, 1),
    fallbacks=("mean-field", "multinomial", "scaling"),
)


def _multinomial(ask: "Request") -> Recipe[Any]:
    from mganalytic.explain import fickle as words
    from mganalytic.theory import fickle as theory

    if ask.sampled:
        sample = partial(theory.sampled_multinomial, ask.memory, int(ask.point.value), ask.sampling)
        return Recipe(sample, words.sampled_multinomial)
    return Recipe(partial(theory.multinomial, ask.memory), words.multinomial)


def _scaling(ask: "Request") -> Recipe[Any]:
    from mganalytic.explain import fickle as words
    from mganalytic.theory import fickle as theory

    if ask.sampled:
        sample = partial(theory.sampled_scaling, ask.memory, ask.sampling)
        return Recipe(sample, words.sampled_scaling, words.scaling_remarks)
    return Recipe(partial(theory.scaling, ask.memory), words.scaling, words.scaling_remarks)


def _kinetic(ask: "Request") -> Recipe[Any]:
    from mganalytic.explain.kinetic import kinetic_sampling as words
    from mganalytic.theory.kinetic import kinetic_sampling as theory

    derive = partial(theory.fickle, ask.memory, ask.method)
    return Recipe(derive, words.fickle, words.fickle_remarks)


def _crossover(ask: "Request") -> Recipe[Any]:
    from mganalytic.explain.default import crossover as words
    from mganalytic.theory.default import crossover as theory

    if ask.memory == 1:
        return Recipe(partial(theory.fickle_at_m1), words.fickle_at_m1)
    return Recipe(partial(theory.fickle_fraction, ask.memory), words.fickle_fraction)


def _waiting(ask: "Request") -> Recipe[Any]:
    from mganalytic.explain.kinetic import waiting as words
    from mganalytic.theory.kinetic import waiting as theory

    if not ask.sampled:
        return Recipe(partial(theory.fickle, bool(ask.point.name)), words.fickle, words.remarks)
    from mganalytic.catalogue import waiting_from_games as games

    derive = partial(games.fickle, ask.memory, bool(ask.point.name), ask.sampling)
    return Recipe(derive, words.fickle, words.remarks)


def _mean_field(ask: "Request") -> Recipe[Any]:
    from mganalytic.explain.mean_field import both_phases as words
    from mganalytic.theory.mean_field import both_phases as theory

    return Recipe(partial(theory.fickle, ask.m, ask.point, ask.payoff), words.fickle, words.remarks)


def _like(regime: Entry, recipe: RecipeFor, cites: tuple[int, ...], *routes: Route) -> Entry:
    source = Source("VI", 2, cites=tuple(f"Eq. ({n})" for n in cites)) if cites else None
    return replace(regime, quantity=FICKLE, recipe=recipe, routes=routes, source=source)


ENTRIES = [
    _like(variance.MULTINOMIAL, _multinomial, (60, 61), Route(3), Route(10, SAMPLED, needs_R=True)),
    _like(variance.SCALING, _scaling, (62, 63), Route(3), Route(10, SAMPLED)),
    _like(variance.KINETIC, _kinetic, (64, 67), Route(3)),
    Entry(
        FICKLE,
        "crossover",
        _crossover,
        (Route(3),),
        assumes=("An approximation that joins the regimes at the limits that they share.",),
        holds=lambda m: [] if m == 1 else [variance.no_waiting(m)],
        biases=Biases.AT_LEAST_ONE,
        spans_regimes=True,
    ),
    _like(variance.WAITING, _waiting, (), *variance.WAITING.routes),
    replace(
        _like(variance.FIELD, _mean_field, (), *variance.FIELD.routes),
        assumes=(
            "The solution of Challet, Marsili and Zecchina, Phys. Rev. Lett. 84, 1824 (2000), for "
            "large N and D at a fixed α = D/N above α_c.",
        ),
        cautions=lambda m: (),
        games=(PAPERS, LINEAR, LINEAR | EXOGENOUS),
        failures=(variance.FEW_AGENTS, variance.NEAR_TRANSITION),
        above_transition=True,
    ),
]
